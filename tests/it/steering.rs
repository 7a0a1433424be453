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

#[test]
fn a_state_holds_what_a_rule_can_see_behind_it() {
    for hash in ["literal = '#', line_start = true", "regex = '(?m)^#'", r"regex = '\B#'"] {
        let lexer = from_toml(&format!("rule = [{{ kind = 'mark', {hash} }}, {{ kind = 'other', regex = '(?s).' }}]"));
        let after_one = |text| {
            let mut tokens = lexer.tokens(text);
            tokens.next();
            (tokens.save(), tokens.next().unwrap().kind())
        };
        let (first, second) = (after_one("\n#"), after_one("x#"));
        assert!(first.0 != second.0 && first.1 != second.1, "{hash}");
        assert_eq!(after_one("y#"), second);
    }
}

#[test]
fn a_resumed_run_never_replays_tokens_of_another_text() {
    let python = built_in("python");
    let mut tokens = python.tokens("if a:\n  bb = 1\n");
    tokens.find(|token| token.kind() == "indent");
    let state = tokens.save();
    for changed in ["if a:\n  'b' = 1\n", "if a:\n  bbc = 1\n", "if a:\n  b"] {
        assert_eq!(python.resume(changed, 8, &state).unwrap_err(), SteerError::BadOffset(8));
    }
    assert!(
        python.resume("if a:\n  bb(2)", 8, &state).unwrap().map(|token| token.text()).eq(["bb", "(", "2", ")", "", ""])
    );

    let words = from_toml("extends = 'words'\noptions.whitespace = 'append'");
    let mut tokens = words.tokens("one two three");
    tokens.next();
    assert_eq!(words.resume("one 'tw three", tokens.offset(), &tokens.save()).unwrap_err(), SteerError::BadOffset(4));
}

#[test]
fn steering_at_every_token_stays_linear() {
    let lexer = from_toml(
        "rule = [{ kind = 'a', literal = 'a', mode = ['main', 'quiet'] }, { kind = 'open', regex = '\"(?s:.*)' }, { kind = 'quote', literal = '\"', mode = 'quiet' }]",
    );
    let text = "a\"".repeat(300_000);
    let (mut tokens, mut count) = (lexer.tokens(&text), 0);
    while tokens.next().is_some() {
        tokens.push_mode("quiet").unwrap();
        count += usize::from(tokens.next().unwrap().kind() == "quote");
        tokens.pop_mode().unwrap();
    }
    assert_eq!(count, 300_000);
}

#[test]
fn a_run_resumes_where_a_pass_holds_a_push_that_was_too_deep() {
    let file =
        "limits.mode_depth = 1\npass = [{ append = 'b' }]\nrule = [{ kind = 'a', literal = 'a', push = 'main' }]";
    let (lexer, text) = (crate::support::from_toml(file), "a".repeat(1000));
    let mut tokens = lexer.tokens(&text);
    tokens.nth(5);
    assert!(lexer.resume(&text, tokens.offset(), &tokens.save()).unwrap().eq(tokens));
}
