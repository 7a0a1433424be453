//! A generated lexer that calls a nom parser, against the engine. It needs a build script, which this package has.

mod dates;
mod lexer {
    include!(concat!(env!("OUT_DIR"), "/dates.rs"));
}

#[test]
fn a_generated_lexer_calls_a_nom_parser_as_the_engine_does() {
    let (engine, mut texts) = (dates::grammar().build().unwrap(), vec![String::new()]);
    for _ in 0..6 {
        texts = texts.iter().flat_map(|text| "13- é".chars().map(move |c| format!("{text}{c}"))).collect();
        for text in &texts {
            let given = lexer::Lexer::new(text).map(|token| (token.kind().name(), token.range(), token.error()));
            let expected = engine.tokens(text).map(|token| (token.kind(), token.range(), token.error()));
            assert_eq!(given.collect::<Vec<_>>(), expected.collect::<Vec<_>>(), "{text:?}");
        }
    }
    let tokens = lexer::Lexer::new("1-3 13 1-13").without_trivia().take(3);
    let tokens: Vec<_> = tokens.map(|token| (token.kind().name(), token.error().is_some())).collect();
    assert_eq!(tokens, [("date", false), ("number", false), ("date", true)]);
}
