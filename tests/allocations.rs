//! What must not allocate. The counter replaces the allocator, so these tests are a program of their own.

use allocation_counter::measure;
use nom::branch::alt;
use nom::combinator::{opt, recognize};
use nom::error::context;
use nom::multi::many0_count;
use nomlex::parse::{Source, kind, label, ranged, satisfy, text, text_ignore_case};
use nomlex::{Lexer, Registry};

fn built_in(name: &str) -> Lexer {
    Registry::new().grammar(name).unwrap().build().unwrap()
}

#[test]
fn the_tokens_of_a_short_line_allocate_nothing() {
    for (grammar, line) in [
        ("json", r#"{"id": 12.5, "name": "A\u00e9", "tags": [true, null], @ "open"#),
        ("sql", "SELECT größe, 1e /* a /* b */ */ FROM t WHERE c <> 'it''s' --"),
        ("xml", "<a href='b'>c &amp; d<!-- e --></a>"),
        ("css", "a:hover { margin: -1.5em; background: url(b.png) }"),
    ] {
        let (lexer, mut count) = (built_in(grammar), 0);
        let counted = measure(|| {
            let mut tokens = lexer.tokens(line);
            while tokens.peek().is_some() {
                count += tokens.next().map_or(0, |token| token.text().len());
            }
        });
        assert_eq!((counted.count_total, count), (0, line.len()), "{grammar}");
    }
}

/// The exceptions that `Lexer::tokens` names.
#[test]
fn a_short_line_allocates_for_passes_deep_modes_words_and_blocks_that_nom_decides() {
    for (grammar, line) in [("python", "a"), ("javascript", "{{{{{{{{{{"), ("shell", "<<a"), ("rust", "r#\"a\"#")] {
        let lexer = built_in(grammar);
        assert_ne!(measure(|| _ = lexer.tokens(line).count()).count_total, 0, "{grammar}");
    }
}

#[test]
fn a_successful_parse_allocates_nothing_in_failed_branches_either() {
    let (lexer, query) = (built_in("sql"), "select a, 1 /* b */ 'c' ".repeat(100));
    let list = lexer.tokenize(&query);
    let counted = measure(|| {
        let source = Source::new(list);
        let item = alt((
            recognize((kind("number"), kind("number"))),
            recognize(text_ignore_case("keyword", "SELECT")),
            recognize(context("name", (kind("identifier"), opt(text("punctuation", ","))))),
            recognize(label("a value", satisfy("a literal", |token| token.kind() != "operator"))),
        ));
        assert_eq!(source.parse(many0_count(ranged(item))), Ok(400));
    });
    assert_eq!(counted.count_total, 0);
}

#[test]
fn parsing_a_streams_batch_does_not_copy_it() {
    let lexer = built_in("json");
    let mut stream = lexer.stream();
    stream.push(b"1 2 3");
    stream.finish();
    let batch = stream.next_batch().unwrap().unwrap();
    let counted = measure(|| assert_eq!(Source::new(batch).parse(many0_count(kind("number"))), Ok(3)));
    assert_eq!(counted.count_total, 0);
}

#[test]
fn a_list_holds_at_most_twelve_bytes_a_token() {
    let lexer = built_in("json");
    for text in
        ["[1, \"abc\"],".repeat(50_000), "1,".repeat(20_000) + &"\"a long string, for a change\",".repeat(30_000)]
    {
        let mut list = None;
        let counted = measure(|| list = Some(lexer.tokenize(&text)));
        assert!(counted.bytes_current as usize <= 12 * list.unwrap().len());
    }
}

#[test]
fn a_stream_holds_little_however_long_it_is() {
    let (lexer, chunk) = (built_in("json"), "[1, \"abc\"],\n".repeat(1000));
    let counted = measure(|| {
        let mut stream = lexer.stream();
        for _ in 0..2000 {
            stream.push(chunk.as_bytes());
            assert!(stream.next_batch().unwrap().is_some());
        }
    });
    assert!(counted.bytes_max < 1 << 20, "{}", counted.bytes_max);
}

#[test]
fn states_built_on_demand_do_not_pile_up_within_one_token() {
    let lexer =
        nomlex::Grammar::from_toml("rule = [{ kind = 'a', regex = '[ab]*a[ab]{24}' }]").unwrap().build().unwrap();
    let bits = (1..12_000u64).map(|n| n.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29).wrapping_mul(n | 1));
    let text = bits.map(|bits| format!("{bits:064b}")).collect::<String>().replace('0', "a").replace('1', "b");
    let counted = measure(|| assert_eq!(lexer.tokens(&text).next().unwrap().kind(), "a"));
    assert!(counted.bytes_max < 64 << 20, "{}", counted.bytes_max);
}

#[test]
fn loading_a_changed_grammar_again_and_again_keeps_nothing() {
    let mut registry = Registry::new();
    let mut load = |round: usize| {
        let file =
            format!("# {}\nextends = 'json'\nrule = [{{ kind = 'mine', literal = '{round:05}' }}]", "x".repeat(10_000));
        registry.add_toml("json", &file).unwrap();
        let grammar = registry.grammar("json").unwrap();
        let mut document = nomlex::Document::new(&grammar.build().unwrap(), &"[1] ".repeat(100));
        assert_eq!(document.edit(0..0, &format!("{round:05}")).unwrap().range, 0..5);
        registry.add_grammar("built", grammar);
    };
    load(0);
    assert!(measure(|| (1..300).for_each(&mut load)).bytes_current < 1000);
}

#[test]
fn a_document_of_deep_nesting_stays_in_proportion() {
    let (lexer, text, mut document) = (built_in("json-strict"), "[".repeat(2_000_000), None);
    let counted = measure(|| document = Some(nomlex::Document::new(&lexer, &text)));
    assert!((counted.bytes_current as usize) < 12 * text.len(), "{}", counted.bytes_current);
}

#[test]
fn a_peek_holds_little_however_much_trivia_comes_first() {
    let file = "rule = [{ kind = 'space', literal = ' ', trivia = true }, { kind = 'x', literal = 'x' }]";
    let lexer = nomlex::Grammar::from_toml(file).unwrap().build().unwrap();
    let text = format!("x{}x", " ".repeat(5_000_000));
    let counted = measure(|| {
        let mut tokens = lexer.tokens(&text);
        tokens.next();
        let mut tokens = tokens.without_trivia();
        assert_eq!((tokens.peek().unwrap().range().end, tokens.offset()), (text.len(), 1));
        assert_eq!(tokens.peek(), tokens.next());
    });
    assert!(counted.bytes_max < 2 << 20, "{}", counted.bytes_max);
}
