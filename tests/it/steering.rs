use nomlex::SteerError;

use crate::support::{built_in, from_toml};

#[test]
fn a_parser_pushes_and_pops_modes_in_short_and_long_texts() {
    let lexer =
        from_toml("rule = [{ kind = 'letter', regex = '[a-z]' }, { kind = 'run', regex = 'a+', mode = 'raw' }]");
    for length in [3, 30_000] {
        let text = format!("{}aaabb", "b".repeat(length));
        let mut tokens = lexer.tokens(&text);
        assert_eq!(tokens.by_ref().take(length).count(), length);
        assert_eq!((tokens.peek().unwrap().text(), tokens.remainder()), ("a", "aaabb"));
        tokens.push_mode("raw").unwrap();
        assert_eq!((tokens.next().unwrap().text(), tokens.mode()), ("aaa", "raw"));
        tokens.pop_mode().unwrap();
        assert_eq!(tokens.pop_mode(), Err(SteerError::NothingPushed));
        assert_eq!(tokens.push_mode("none"), Err(SteerError::UnknownMode("none".to_owned())));
        assert_eq!(tokens.map(|token| token.kind()).collect::<Vec<_>>(), ["letter"; 2]);
    }
}

#[test]
fn states_meet_again_after_an_edit() {
    let lexer = built_in("python");
    let state_before = |text: &str, rest: &str| {
        let mut tokens = lexer.tokens(text);
        while tokens.remainder() != rest {
            tokens.next().unwrap();
        }
        tokens.save()
    };
    let before = state_before("if a:\n  f(1)\n  b c", " c");
    assert_eq!(before, state_before("if a:\n  g(f'{22}', 3)\n  b c", " c"));
    assert_ne!(before, state_before("if a:\n  f((1)\n  b c", " c"));
}

#[test]
fn a_state_that_does_not_fit_is_an_error() {
    let (lexer, other) = (built_in("json"), built_in("json"));
    let state = lexer.tokens("").save();
    assert_eq!(other.resume("1", 0, &state).unwrap_err(), SteerError::ForeignState);
    assert_eq!(lexer.resume("é", 1, &state).unwrap_err(), SteerError::BadOffset(1));
    assert_eq!(lexer.clone().resume("1", 2, &state).unwrap_err(), SteerError::BadOffset(2));
}
