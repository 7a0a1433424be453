//! The user's own nom parsers as rules.

use nom::branch::alt;
use nom::bytes::complete::{tag, take, take_till, take_until};
use nom::character::complete::{alpha1, anychar, char, digit0, digit1, hex_digit1};
use nom::combinator::{all_consuming, cut, map_parser, opt, recognize};
use nom::error::{ErrorKind, ParseError, context};
use nom::multi::many_till;
use nom::sequence::preceded;
use nom::{IResult, Parser};
use nom_language::error::VerboseError;
use nomlex::pattern::{self, Pattern, paired, parser, regex, whitespace};
use nomlex::{Grammar, Lexer, Registry, Rule, Span, nom_parser};

use crate::support::{kinds, listing, read_listing, texts};

fn beside_words(pattern: impl Into<Pattern>) -> Lexer {
    let grammar =
        Grammar::new("error").rule(Rule::new("mine", pattern)).rule(Rule::new("space", whitespace()).trivia());
    grammar.rule(Rule::new("word", regex("[a-z]+"))).rule(Rule::new("other", regex("."))).build().unwrap()
}

fn assert_same_on_every_path(lexer: &Lexer, text: &str) {
    let list = lexer.tokenize(text);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    assert!(pool.install(|| lexer.tokenize_parallel(text)).iter().eq(&list), "threads");
    assert!(lexer.tokens(text).eq(&list), "the iterator");
    assert!(read_listing(lexer.reader(text.as_bytes())).0 == listing(lexer, text), "a stream");
    assert!(
        pool.install(|| read_listing(lexer.reader(text.as_bytes()).parallel()).0) == listing(lexer, text),
        "a parallel stream"
    );
}

#[derive(Debug)]
struct Silent;

impl<I> ParseError<I> for Silent {
    fn from_error_kind(_: I, _: ErrorKind) -> Self {
        Silent
    }

    fn append(_: I, _: ErrorKind, other: Self) -> Self {
        other
    }
}

#[test]
fn parsers_are_taken_as_people_have_them() {
    fn plain(input: &str) -> IResult<&str, u8> {
        preceded(char('#'), nom::character::complete::u8).parse(input)
    }
    fn spanned(input: Span) -> IResult<Span, Span> {
        preceded(char('#'), digit1).parse(input)
    }
    fn verbose(input: &str) -> IResult<&str, &str, VerboseError<&str>> {
        preceded(char('#'), digit1).parse(input)
    }
    fn own(input: &str) -> IResult<&str, (), Silent> {
        preceded(char('#'), digit1).map(drop).parse(input)
    }
    fn generic<'a, E: ParseError<&'a str>>(input: &'a str) -> IResult<&'a str, &'a str, E> {
        preceded(char('#'), digit1).parse(input)
    }
    let sigil = String::from("#");
    for pattern in [
        nom_parser!(plain),
        nom_parser!(spanned),
        nom_parser!(verbose),
        nom_parser!(own),
        nom_parser!(generic),
        nom_parser!((char('#'), digit0)),
        nom_parser!(move |input: &str| (tag(&*sigil), digit1).parse(input)),
        parser(|input: Span| recognize((char('#'), digit1)).parse(input)),
    ] {
        assert_eq!(texts(&beside_words(pattern.clone()), "a#1 #23"), ["a", "#1", "#23"]);
        let mut registry = Registry::new();
        registry.add_parser("mine", pattern);
        registry.add_toml("a", "rule = [{ kind = 'tag', parser = 'mine', starts_with = '#' }]").unwrap();
        assert_eq!(kinds(&registry.grammar("a").unwrap().build().unwrap(), "#1#2"), ["tag", "tag"]);
    }
}

#[test]
fn an_output_can_depend_on_what_follows_the_token() {
    let call = nom_parser!((alpha1, nom::combinator::peek(char('('))) => (&str, char));
    let lexer = beside_words(&call);
    let outputs: Vec<_> = lexer.tokens("f(x").map(|token| call.output(&token)).collect();
    assert_eq!(outputs, [Some(("f", '(')), None, None]);
}

#[test]
fn a_failure_is_reported_as_its_parser_says_and_where() {
    fn colour(input: &str) -> IResult<&str, &str, VerboseError<&str>> {
        context("a colour", preceded(char('#'), cut(hex_digit1))).parse(input)
    }
    let lexer = beside_words(nom_parser!(colour).on_failure("bad colour"));
    let list = lexer.tokenize("a #xyz");
    assert_eq!(list.errors().next().unwrap().error(), Some("bad colour"));
    let report = list.diagnostics().next().unwrap();
    assert_eq!(
        (report.message(), report.range()),
        ("bad colour: expected a hexadecimal digit, in a colour", Some(3..4))
    );
    assert_eq!(lexer.tokens("a #xyz").spanned().find_map(Result::err), Some(report.clone()));
    assert_eq!(nomlex::parse::Source::new(list).parse(nom::combinator::rest).unwrap_err(), report);
}

#[test]
fn a_long_search_gives_the_same_tokens_on_every_path() {
    let text = format!("{0}{{- {1} -}}{0}{{- {0}", "ab cd\n".repeat(30_000), "ef g\n".repeat(60_000));
    for comment in [
        nom_parser!(recognize((tag("{-"), take_until("-}"), tag("-}")))),
        nom_parser!((tag("{-"), many_till(anychar, tag("-}")))),
        nom_parser!((tag("{-"), take_till(|c| c == '-'), tag("-}"))),
        nom_parser!((char('{'), opt((char('-'), take_until("-}"), tag("-}"))))),
        nom_parser!(alt((recognize((tag("{-"), take_until("-}"), tag("-}"))), tag("{")))),
        parser(|input| recognize((tag("{-"), take_until("-}"), tag("-}"))).parse(input)),
    ] {
        let lexer = beside_words(comment.starts_with("{"));
        assert!(lexer.tokens(&text).any(|token| token.text().len() > 300_000));
        assert_same_on_every_path(&lexer, &text);
    }
}

#[test]
fn a_long_regular_part_beside_a_block_that_nom_decides() {
    let (block, rest) = (|| paired(r"/(\*)", r"\1/"), || regex(r"[a-z \n]*;"));
    let nested = || Pattern::from(pattern::delimited("/*", "*/").nested());
    let text = format!("{0}/* a */{0};/* b */{0}", "ab cd\n".repeat(30_000));
    for pattern in [
        block().then(rest()),
        nested().then(rest().optional()),
        Pattern::or(regex(r"/\* a \*/").then(rest()), block()),
        Pattern::or(block(), regex(r" cd\n;")).many1(),
        regex("/").then(pattern::until(["*/"])).then(regex(r"\*/[a-z \n]*;")),
    ] {
        assert_same_on_every_path(&beside_words(pattern), &text);
    }
}

#[test]
fn an_error_from_the_middle_ends_within_its_token() {
    let lexer = beside_words(nom_parser!((char('#'), map_parser(take(3usize), cut(all_consuming(hex_digit1))))));
    assert_eq!(texts(&lexer, "#fxf one two three four"), ["#f", "xf", "one", "two", "three", "four"]);

    let lexer =
        beside_words(nom_parser!((char('#'), map_parser(take(3usize), all_consuming(hex_digit1)))).lookahead(4));
    let mut stream = lexer.stream();
    stream.push(format!("#fxf {}", "word ".repeat(2000)).as_bytes());
    assert!(stream.next_batch().unwrap().is_some_and(|batch| batch.len() > 1000));
}

#[test]
fn a_failure_at_the_start_covers_the_prefix() {
    let lexer = beside_words(nom_parser!(cut(digit1.map_res(str::parse::<u8>))).starts_with(regex("[0-9]+")));
    let tokens: Vec<_> = lexer.tokens("300 25").map(|token| (token.text(), token.error())).collect();
    assert_eq!(tokens, [("300", Some("malformed token")), (" ", None), ("25", None)]);
}

#[test]
fn a_wrong_prefix_is_found_after_unmatched_text_too() {
    let grammar = Grammar::new("error").rule(Rule::new("name", nom_parser!(alpha1).starts_with(regex("[a-z]"))));
    assert_eq!(grammar.check_prefixes("ab?cD"), Ok(()));
    assert_eq!(grammar.check_prefixes("ab?Cd").unwrap_err().diagnostics()[0].range(), Some(3..5));
}

fn pushed(lexer: &Lexer, text: &str, finishes: bool) -> Vec<usize> {
    let (mut stream, mut lengths) = (lexer.stream(), Vec::new());
    for chunk in text.as_bytes().chunks(1000).map(Some).chain(finishes.then_some(None)) {
        match chunk {
            Some(chunk) => stream.push(chunk),
            None => stream.finish(),
        }
        while let Some(batch) = stream.next_batch().unwrap() {
            lengths.extend(batch.iter().map(|token| token.text().len()));
        }
    }
    lengths
}

#[test]
fn a_search_that_leaves_no_trace_is_not_cut_by_a_stream() {
    fn silent(input: &str) -> IResult<&str, &str, ()> {
        recognize((tag("<script>"), take_until("</script>"), tag("</script>"))).parse(input)
    }
    fn by_hand(input: &str) -> IResult<&str, &str> {
        input.split_once("</script>").map_or(tag("<").parse(input), |(body, rest)| Ok((rest, body)))
    }
    let text = format!("<script>{}</script>", "a b ".repeat(1250));
    for pattern in [nom_parser!(silent), nom_parser!(by_hand), nom_parser!((char('<'), opt(by_hand)))] {
        assert_eq!(pushed(&beside_words(pattern), &text, true), [text.len()]);
    }
}

#[test]
fn without_a_promise_tokens_come_once_the_window_has() {
    let mut limits = nomlex::Limits::default();
    (limits.parser_window, limits.token_size) = (10_000, 100);
    let grammar = Grammar::new("error").rule(Rule::new("a", nom_parser!(tag("a")))).limits(limits);
    let counts = [9_000, 50_000].map(|length| pushed(&grammar.build().unwrap(), &"a".repeat(length), false).len());
    assert!(counts[0] == 0 && (35_000..=40_001).contains(&counts[1]), "{counts:?}");
}

#[test]
fn a_rest_from_the_middle_is_an_error_and_one_that_nom_misplaces_is_none() {
    let lexer = beside_words(nom_parser!(|input: &str| {
        take(4usize).parse(input).and_then(|(_, part): (&str, &str)| preceded(char('#'), digit0).parse(part))
    }));
    for text in ["#1ab cd ef", "#123 cd ef"] {
        assert!(lexer.tokens(text).next().unwrap().error().unwrap().contains("not the end of its input"));
        assert_eq!(texts(&lexer, text).last(), Some(&"ef"));
    }
    let lexer = beside_words(nom_parser!((char('#'), digit0)));
    assert_eq!(lexer.tokens("#123").map(|token| (token.text(), token.error())).collect::<Vec<_>>(), [("#123", None)]);
}

#[test]
fn a_streaming_parser_has_no_match_at_the_end_of_the_text() {
    let name = Rule::new("name", nom_parser!(nom::character::streaming::alpha1));
    let lexer = Grammar::new("error").rule(name).rule(Rule::new("space", " ").trivia()).build().unwrap();
    assert_eq!(crate::support::kinds(&lexer, "ab cd"), ["name", "error"]);
}
