use nomlex::{Document, Grammar, Lexer, Limits, ReadError, Registry, Rule};

use crate::support::{errors, from_toml, kinds, read_listing};

fn registry(change: impl Fn(&mut Limits)) -> Registry {
    let mut limits = Limits::default();
    change(&mut limits);
    Registry::new().limits(limits)
}

fn refusal(file: &str) -> String {
    Grammar::from_toml(file).and_then(|grammar| grammar.build()).unwrap_err().to_string()
}

#[test]
fn mode_depth() {
    let lexer = from_toml("limits.mode_depth = 2\nrule = [{ kind = 'open', literal = '(', push = 'main' }]");
    assert_eq!(errors(&lexer, "((("), ["modes are nested past the limit `mode_depth` of 2"]);
}

#[test]
fn token_size_ends_an_endless_token() {
    let lexer = registry(|limits| limits.token_size = 100_000).grammar("json").unwrap().build().unwrap();
    let (tokens, error) = read_listing(lexer.reader(std::io::Read::chain(&b"[\n\""[..], std::io::repeat(b'a'))));
    let Some(ReadError::Limit(error)) = error else { panic!("{error:?}") };
    assert_eq!((tokens.len(), error.position().unwrap().line), (2, 2));
    assert_eq!(error.message(), "this token is longer than the limit `token_size` of 100000 bytes");
}

#[test]
fn file_size_and_include_depth() {
    let error = registry(|limits| limits.file_size = 100).grammar("json").unwrap_err();
    assert!(error.to_string().contains("`file_size` of 100"));
    let error = registry(|limits| limits.include_depth = 1).grammar("sql-mysql").unwrap_err();
    assert!(error.to_string().contains("`include_depth` of 1"));
}

#[test]
fn regex_size_stops_counts_and_fragments_that_multiply() {
    assert!(refusal("rule = [{ kind = 'a', regex = '((a{999}){999}){999}' }]").contains("`regex_size`"));
    let fragments: String = (1..60).map(|n| format!("f{n} = '(?&f{0})(?&f{0})'\n", n - 1)).collect();
    let file = format!("rule = [{{ kind = 'a', regex = '(?&f59)' }}]\n[fragments]\nf0 = 'a'\n{fragments}");
    assert!(refusal(&file).contains("`regex_size`"));
}

#[test]
fn a_grammar_whose_automaton_is_too_large_still_works() {
    let grammar = Grammar::from_toml("rule = [{ kind = 'hit', regex = '[ab]*a[ab]{30}!' }]").unwrap();
    assert_eq!(kinds(&grammar.build().unwrap(), &format!("ba{}!b!", "b".repeat(30))), ["hit", "error"]);
    assert!(grammar.lint().unwrap()[0].diagnostic.message().contains("`automaton_states`"));
}

#[test]
fn deep_nesting_in_a_grammar_file_is_an_error_and_no_overflow() {
    assert!(refusal(&format!("rule = {}", "[".repeat(100_000))).contains("invalid TOML"));
    let regex = format!("{}a{}", "(".repeat(100_000), ")".repeat(100_000));
    assert!(refusal(&format!("rule = [{{ kind = 'a', regex = '{regex}' }}]")).contains("invalid regex"));
}

#[test]
fn grammar_size_bounds_all_rules_together() {
    assert!(
        refusal(&format!("rule = [{}]", "{ kind = 'a', regex = 'a{120000}' },".repeat(400))).contains("`grammar_size`")
    );
}

#[test]
fn a_comment_can_have_thousands_of_openers() {
    let openers: String = (0..20_000).map(|n| format!("'#{n}:',")).collect();
    let lexer = from_toml(&format!("rule = [{{ kind = 'comment', line_comment = [{openers}] }}]"));
    assert_eq!(kinds(&lexer, "#19999: a\n#1"), ["comment", "error"]);
}

#[test]
fn backtracking_ends_rules_that_read_far_in_vain_everywhere() {
    let text = "a".repeat(200_000);
    for long in ["regex = '(?:a{1000})+b'".to_owned(), format!("literal = '{}b'", "a".repeat(10_000))] {
        let file =
            format!("limits.backtracking = 8\nrule = [{{ kind = 'long', {long} }}, {{ kind = 'a', literal = 'a' }}]");
        let lexer = from_toml(&file);
        let last = lexer.tokens(&text).last().unwrap();
        assert!(last.range().end == text.len() && last.error().unwrap().contains("`backtracking` of 8"));
    }
}

#[test]
fn a_confined_registry_lets_no_file_raise_a_limit() {
    let file = "limits.regex_size = 1000\nrule = [{ kind = 'a', regex = 'a{200}' }]";
    let build = |registry: Registry| registry.draft("a.toml", file).and_then(|draft| draft.grammar.build());
    assert!(build(registry(|limits| limits.regex_size = 100)).is_ok());
    assert!(
        build(registry(|limits| limits.regex_size = 100).confine(|_| true))
            .unwrap_err()
            .to_string()
            .contains("`regex_size`")
    );
}

#[test]
fn backtracking_counts_text_that_is_given_back() {
    let lexer = from_toml("limits.backtracking = 8\nrule = [{ kind = 'a', regex = 'a', before = 'a*b' }]");
    assert!(errors(&lexer, &format!("{}b", "a".repeat(100_000)))[0].contains("`backtracking`"));
}

#[test]
fn backtracking_ends_a_text_at_the_same_token_on_every_path() {
    let lexer = from_toml(
        "limits.backtracking = 16
        rule = [
            { kind = 'x', delimited = { open = '(', close = ')', nested = true }, followed_by = '!' },
            { kind = 'y', regex = '(?s:.)' },
        ]",
    );
    let text = format!("{}{}\n", "(".repeat(600), ")".repeat(600)).repeat(5);
    let whole: Vec<_> = lexer.tokenize(&text).iter().collect();
    assert!(whole.len() > 2_000 && whole.last().unwrap().error().unwrap().contains("`backtracking`"));

    let mut document = Document::new(&lexer, &text);
    for at in [1_300, 10, 2_500, text.len()] {
        document.edit(at..at, "").unwrap();
        assert!(document.tokens().eq(whole.iter().copied()), "an edit at {at}");
    }
    let mut tokens = lexer.tokens(&text);
    for given in (500..whole.len()).step_by(500) {
        tokens.nth(499);
        let state = tokens.save();
        assert!(tokens.clone().eq(whole[given..].iter().copied()), "a clone after {given}");
        assert!(lexer.resume(&text, tokens.offset(), &state).unwrap().eq(whole[given..].iter().copied()));
    }
}

#[test]
fn passes_after_passes_do_not_multiply_the_sorts_of_token() {
    let rules = "rule = [
        { kind = 'n', number = true }, { kind = 'newline', literal = ';' }, { kind = 'bad', literal = '!', error = 'no' },
        { kind = 'k0', literal = '#' }, KINDS
    ]";
    let more: String = (1..40).map(|n| format!("{{ kind = 'k{n}', literal = '<{n}>' }},")).collect();
    let lexer_with = |pass: &dyn Fn(usize) -> String| {
        let passes: String = (0..40).map(|n| format!("{{ {} }},", pass(n))).collect();
        from_toml(&format!("pass = [{passes}]\n{}", rules.replace("KINDS", &more)))
    };
    let shown = |lexer: Lexer, text: &str| lexer.tokens(text).map(|token| token.to_string()).collect::<Vec<_>>();

    assert_eq!(shown(lexer_with(&|_| "merge = 'k0'".into()), "##1"), ["k0 \"##\"", "n \"1\" = 1"]);
    assert_eq!(shown(lexer_with(&|_| "append = 'k0'".into()), "1##"), ["n \"1##\" = 1"]);
    assert_eq!(shown(lexer_with(&|n| format!("prepend = 'k{n}'")), "<39><7>#1"), ["n \"<39><7>#1\" = 1"]);
    let mixed = |n: usize| format!("{} = 'k{}'", ["prepend", "append", "merge", "trim"][n % 4], n % 13);
    assert_eq!(shown(lexer_with(&mixed), "#1<1>"), ["n \"#1<1>\" = 1"]);
    assert_eq!(kinds(&lexer_with(&|_| "indentation = {}".into()), "1;"), ["n", "newline"]);
    assert!(errors(&lexer_with(&|_| "json_structure = true".into()), "1").is_empty());
}

#[test]
fn a_counted_parser_that_reads_far_in_vain_ends_the_text_with_an_error() {
    use nom::{IResult, Parser, bytes::complete::take_till, character::complete::char};

    fn shout(input: nomlex::Span) -> IResult<nomlex::Span, char> {
        (take_till(|c| c == '!'), char('!')).map(|(_, mark)| mark).parse(input)
    }
    let mut limits = Limits::default();
    limits.backtracking = 1;
    let last_error = |parser: nomlex::pattern::NomParser| {
        let grammar = Grammar::new("error").rule(Rule::new("shout", parser)).rule(Rule::new("a", "a"));
        let lexer = grammar.limits(limits).build().unwrap();
        lexer.tokens(&"a".repeat(5000)).last().unwrap().error().map(str::to_owned)
    };
    assert_eq!(last_error(nomlex::nom_parser!(shout)), None);
    assert!(last_error(nomlex::nom_parser!(shout).counted()).unwrap().contains("`backtracking`"));
}
