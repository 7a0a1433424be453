//! Nothing in a grammar makes the library overflow the stack of a small thread.

use nomlex::generate::Options;
use nomlex::pattern::{Pattern, class, delimited, literal, number, regex, until};
use nomlex::{Grammar, Limits, Registry, Rule, Value, nom_parser};

use crate::support::{kinds, texts};

/// A quarter of what Rust gives a thread. A build without optimisation asks for all of it through `NOMLEX_STACK_KIB`.
fn stack() -> usize {
    std::env::var("NOMLEX_STACK_KIB").map_or(512, |kib| kib.parse().unwrap()) << 10
}

fn on_small_stack(work: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(stack()).spawn_scoped(scope, work).unwrap().join().unwrap();
    });
}

fn chain(first: impl Into<Pattern>, count: usize, link: impl Fn(Pattern, usize) -> Pattern) -> Pattern {
    (0..count).fold(first.into(), link)
}

fn grammar_of(pattern: Pattern) -> Grammar {
    Grammar::new("error").rule(Rule::new("x", pattern))
}

/// Does all that walks over a grammar's patterns.
fn exercise(grammar: &Grammar, text: &str) {
    let lexer = grammar.build().unwrap();
    for token in &lexer.tokenize(text) {
        _ = token.value();
    }
    _ = (lexer.explain(text, 0).unwrap().to_string(), format!("{grammar:?}"));
    grammar.lint().unwrap();
    grammar.check_prefixes(text).unwrap();
    _ = grammar.generate(&Options::new());
}

#[test]
fn a_long_chain_of_then_gives_its_token() {
    on_small_stack(|| {
        let appended = chain(until(["ab"]), 10_000, |chain, _| chain.then("a"));
        let text = format!("xy{}", "a".repeat(10_000));
        assert_eq!(kinds(&grammar_of(appended).build().unwrap(), &text), ["error"]);

        let comment = || Pattern::from(delimited("/*", "*/").nested());
        let wrapped = chain(comment(), 5_000, |chain, _| literal("(").then(chain).then("b"));
        let text = format!("{}/*/**/*/{}", "(".repeat(5_000), "b".repeat(5_000));
        assert_eq!(kinds(&grammar_of(wrapped.clone()).build().unwrap(), &text), ["x"]);
        assert_eq!(kinds(&grammar_of(wrapped.clone().ignore_case()).build().unwrap(), &text.to_uppercase()), ["x"]);
        exercise(&grammar_of(wrapped), "(/**/b");
    });
}

#[test]
fn the_parts_of_a_long_chain_still_give_nothing_back() {
    let stop = || Pattern::from(delimited("<", ">").nested());
    for length in 0..20 {
        let pattern = chain(stop(), length, |chain, _| chain.then(".")).then(class("a").many0()).then("a");
        let text = format!("<>{}aa", ".".repeat(length));
        assert_eq!(kinds(&grammar_of(pattern).build().unwrap(), &text), ["error"], "{length}");
    }
}

#[test]
fn a_long_chain_of_or_keeps_its_order_and_its_values() {
    on_small_stack(|| {
        let arm = |n: usize| literal(format!("<{n}>")).value(move |_| Some(Value::Integer(n as i128)));
        for first in [Pattern::from(number()), Pattern::from(delimited("/*", "*/").nested())] {
            let pattern = chain(first, 700, |chain, n| chain.or(arm(n))).or(regex("<[0-9]+>>?"));
            let grammar = grammar_of(pattern);
            let lexer = grammar.build().unwrap();
            let values: Vec<_> = lexer.tokens("<0><377><699>").map(|token| token.value()).collect();
            assert_eq!(values, [0, 377, 699].map(|n| Some(Value::Integer(n))));
            assert_eq!(texts(&lexer, "<5>><700>>"), ["<5>", ">", "<700>>"]);
            exercise(&grammar, "<5>");
        }
    });
}

#[test]
fn a_pattern_that_nests_too_deep_is_refused_and_one_just_short_of_that_works() {
    let firsts: [fn() -> Pattern; 4] = [
        || literal("a").into(),
        || number().into(),
        || until(["ab"]),
        || nom_parser!(nom::character::complete::alpha1).into(),
    ];
    let links: [fn(Pattern) -> Pattern; 7] = [
        |inner| inner.many1(),
        |inner| inner.then("b").or("c"),
        |inner| inner.optional().then("b"),
        |inner| inner.starts_with(class("a1")),
        |inner| inner.or("b").value(Value::number),
        |inner| literal("a").then(inner.or(number())),
        |inner| inner.suffixed("b").or(number()),
    ];
    on_small_stack(|| {
        for (first, link) in firsts.iter().flat_map(|first| links.map(|link| (first, link))) {
            let patterns = std::iter::successors(Some(first()), |inner| Some(link(inner.clone())));
            let mut deepest = first();
            for (depth, pattern) in patterns.take(2_000).enumerate() {
                if pattern.mistake().is_none() {
                    deepest = pattern;
                } else if depth % 500 == 0 {
                    assert!(grammar_of(pattern).build().unwrap_err().to_string().contains("more than 300 deep"));
                }
            }
            exercise(&grammar_of(deepest.ignore_case()), "a1abc");
        }
    });
}

#[test]
fn settings_that_are_repeated_do_not_pile_up() {
    on_small_stack(|| {
        let valued = chain("a", 10_000, |pattern, _| pattern.value(Value::boolean).ignore_case());
        exercise(&grammar_of(valued), "A");
        let before = chain("a", 10_000, |pattern, _| pattern.before("b"));
        assert!(before.mistake().unwrap().contains("must be regular"));
        let rule = (0..1_000).fold(Rule::new("x", "a"), |rule, _| rule.read_on(|_, _| 0));
        exercise(&Grammar::new("error").rule(rule), "a");
    });
}

#[test]
fn the_deepest_regex_works() {
    on_small_stack(|| {
        for (open, close, depth) in [
            ("(", ")", 248),
            ("", "{1,}", 248),
            ("", "+", 248),
            ("(?:", ")+", 123),
            ("(?:a", "|b)", 82),
            ("[a", "]", 120),
        ] {
            let source = format!("{}c{}", open.repeat(depth), close.repeat(depth));
            let file = format!("rule = [{{ kind = 'x', regex = '{source}', suffix = 'd', ignore_case = true }}]");
            exercise(&Grammar::from_toml(&file).unwrap(), "aacd");
            let file =
                format!("rule = [{{ kind = 'x', regex = '{source}', capture = 0, not_followed_by = '{source}' }}]");
            exercise(&Grammar::from_toml(&file).unwrap(), "aac");
        }
    });
}

#[test]
fn a_file_that_nests_too_deep_is_refused() {
    let key = vec!["a"; 50].join(".");
    let tables = format!("{}1{}", format!("{{ {key} = ").repeat(50), " }".repeat(50));
    let short_keys = format!("{}1{}", "{ a.b.c.d\n= [".repeat(39), "]}".repeat(39));
    on_small_stack(|| {
        for file in [format!("rule = {tables}"), format!("a = {short_keys}\na = 1"), format!("[{key}]")] {
            let error = Grammar::from_toml(&file).unwrap_err();
            assert!(error.to_string().contains("nest more than 32 deep"), "{error}");
            assert!(Registry::new().add_toml("deep", &file).is_err());
        }
        let error = Registry::new().grammar_with_options("split", [("delimiters", tables.as_str())]).unwrap_err();
        assert!(error.to_string().contains("`delimiters` needs a list"), "{error}");
    });
    let many = format!("x = [{}]\n{}", "1.5, ".repeat(100), "a.b = 1\n".repeat(100));
    assert!(!Grammar::from_toml(&many).unwrap_err().to_string().contains("deep"));
}

#[test]
fn the_longest_chain_of_files_loads() {
    let mut limits = Limits::default();
    limits.include_depth = usize::MAX;
    let mut registry = Registry::new().limits(limits);
    registry.add_toml("g0", "fragments.f = 'a'\nrule = [{ kind = 'x', regex = '(?&f)' }]").unwrap();
    for n in 1..200 {
        let uses = if n % 2 == 0 { "extends = 'PREVIOUS'" } else { "rule = [{ include = 'PREVIOUS' }]" };
        registry.add_toml(&format!("g{n}"), &uses.replace("PREVIOUS", &format!("g{}", n - 1))).unwrap();
    }
    on_small_stack(|| {
        exercise(&registry.grammar("g127").unwrap(), "a");
        assert!(registry.grammar("g199").unwrap_err().to_string().contains("`include_depth` of 128"));
    });
}

#[test]
fn long_chains_of_modes_and_fragments_work() {
    let modes: String = (0..1_000).map(|n| format!("m{n}.inherits = 'm{}'\n", n + 1)).collect();
    let fragments: String = (0..3_000).map(|n| format!("f{n} = 'a(?&f{})'\n", n + 1)).collect();
    let rules = "rule = [{ kind = 'x', literal = 'x', push = 'm0' }, { kind = 'y', regex = '(?&f0)', mode = 'm1000' }]";
    let file = format!("{rules}\n[modes]\n{modes}[fragments]\n{fragments}f3000 = 'b'");
    on_small_stack(|| exercise(&Grammar::from_toml(&file).unwrap(), "xab"));
}
