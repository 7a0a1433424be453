//! `like_logos` against logos itself, and what its users lean on.

use std::ops::Range;

use logos::Logos;
use nomlex::lint::Check;
use nomlex::pattern::regex;
use nomlex::{Filter, Grammar, Lex, LexError, Registry, Rule, Skip};
use nomlex_derive::Lex;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

/// The tokens of random texts of `pieces`, as far as logos reads them without an error.
fn assert_same<T>(name: &str, pieces: &str)
where
    T: for<'a> Logos<'a, Source = str, Extras = (), Error = ()>
        + for<'a> Lex<'a, State = ()>
        + PartialEq
        + std::fmt::Debug,
{
    let pieces: Vec<_> = pieces.split('¦').map(str::to_owned).collect();
    let texts = prop::collection::vec(prop::sample::select(pieces), 0..12).prop_map(|pieces| pieces.concat());
    let (mut runner, mut compared) = (TestRunner::deterministic(), 0);
    for round in 0..1500 {
        let text = texts.new_tree(&mut runner).unwrap().current().repeat(if round % 10 == 0 { 40 } else { 1 });
        let theirs = <T as Logos>::lexer(&text).spanned().map_while(|(token, range)| Some((token.ok()?, range)));
        let theirs: Vec<_> = theirs.collect();
        let ours = <T as Lex>::lex(&text).map_while(|(token, range)| Some((token.ok()?, range)));
        assert_eq!(ours.collect::<Vec<_>>(), theirs, "{name} on {text:?}");
        compared += theirs.len();
    }
    assert!(compared > 500, "{name} has only {compared} tokens");
}

macro_rules! both {
    ($($name:ident $pieces:literal $(skip $skip:literal)? { $($(#[$rule:meta])+ $variant:ident)* })*) => {
        #[test]
        fn like_logos_gives_the_tokens_of_logos() {$(
            #[derive(Logos, Lex, Debug, PartialEq)]
            #[logos(subpattern digits = "[0-9][0-9_]*", subpattern real = r"(?&digits)\.(?&digits)")]
            #[lex(like_logos, subpattern digits = "[0-9][0-9_]*", subpattern real = r"(?&digits)\.(?&digits)")]
            $(#[logos(skip $skip)] #[lex(trivia = regex($skip))])?
            enum $name { $($(#[$rule])+ $variant,)* }
            assert_same::<$name>(stringify!($name), $pieces);
        )*}
    };
}

both! {
    Arms "1¦25¦.¦<¦=¦ " skip " +" { #[regex(r"[0-9]+|[0-9]*\.[0-9]+")] A #[regex("<|<=|<=<")] B #[token(".")] C #[token("=")] D }
    Specific "0x¦a¦f¦z¦1¦ " skip " " { #[regex("[a-z0-9]+")] A #[regex("0x[0-9a-f]+")] B }
    Given "a¦b¦ab¦ " skip " " { #[token("ab")] A #[regex("[ab]+", priority = 5)] B #[regex("aba?", priority = 9)] C }
    Lowered "if¦i¦f¦ " skip " " { #[token("if", priority = 1)] A #[regex("[a-z]+")] B #[regex("f+", priority = 3)] C }
    Subpatterns "1¦_¦.¦e¦ " skip " " { #[regex("(?&digits)|(?&real)")] A #[regex("(?&real)e(?&digits)?")] B #[regex("[._e]")] C }
    Lazy "/*¦*/¦a¦*¦/" { #[regex(r"/\*[a*/]*?\*/")] A #[regex("a+?")] B #[regex("[*/]")] C }
    Optional "a¦b¦ab¦c" { #[regex("a?(ab)?c|a(b|bc)?")] A #[token("b")] B }
    Cases "k¦K¦\u{212a}¦é¦É¦s¦ſ¦ " skip " " {
        #[token("ks", ignore(case))] A #[regex("é+s", priority = 7, ignore(case))] B #[regex(r"\w+")] C
    }
    Bytes "é¦日¦a¦ " skip " " { #[regex("[é日a][é日a]a?")] A #[token("日")] B #[token("é日")] C #[regex("[aé]")] D }
    Counts "a¦aa¦b" { #[regex("a{2,3}")] A #[regex("[ab]{3}b?")] B #[regex("a|b")] C #[regex("(ab){2}")] D }
    Skips "#¦!¦a¦\n¦ " skip r"[ \n]|#!?a*" { #[regex("[#a!]+", priority = 1)] A #[token("#!")] B }
    SkipWins "-¦--¦a" skip "--a*" { #[regex("[-a]+")] A }
    Mark "\u{feff}¦a¦ " skip " " { #[regex("[^ ]+")] A }
    Ends "a¦b¦ ¦\n" skip "[ \n]" { #[regex("a+$", priority = 9)] A #[regex(r"[ab]b(?-u:\b)")] B #[regex("[ab]")] C }
    Back "a¦b¦c¦ab" { #[regex("(ab)+c")] A #[regex("[abc]")] B }
    Strings "\"¦\\¦a¦'" { #[regex(r#""([^"\\]|\\.)*""#)] A #[regex(r#"'.'|'\\.'"#)] #[token("''")] B #[regex(r#"["a'\\]"#)] C }
}

#[derive(Lex, Clone, Debug, PartialEq)]
#[lex(trivia = " ")]
enum Plain {
    #[regex("[a-z0-9]+")]
    Name,
    #[regex("0x[0-9a-f]+", priority = 9)]
    Hex,
    #[regex("=|==", longest)]
    Equals,
    #[token("\"")]
    Quote,
}

#[test]
fn one_rule_can_have_a_priority_or_take_its_longest_match() {
    assert_eq!(Plain::lex("0x1f 0x1g ==").split().unwrap().0, [Plain::Hex, Plain::Name, Plain::Equals]);
    Plain::check().unwrap();
}

#[test]
fn a_hidden_arm_is_reported_with_a_text_and_the_cure() {
    let findings = |rule: Rule| {
        let found = Grammar::new("error")
            .rule(rule)
            .lint()
            .unwrap()
            .into_iter()
            .filter(|it| it.check == Check::HiddenAlternative);
        found.map(|finding| finding.diagnostic.to_string()).collect::<String>()
    };
    let of = |source| findings(Rule::new("it", regex(source)));
    let partly = of(r"[0-9]+|[0-9]*\.[0-9]+");
    assert!(partly.contains(r"`[0-9]*\.[0-9]+`") && partly.contains(r#"of "0.0" it takes "0""#), "{partly}");
    assert!(of("<|<=").contains(r#"of "<=" it takes "<""#) && of("<|<=").contains("`longest`"));
    assert!(of("x(?:a|b|ac?)+").contains(r#"of "xac" it takes "xa""#));
    for quiet in ["<=|<", "(?:a|ab)c", r"/\*(?:.|\n)*?\*/", "a+|b+"] {
        assert_eq!(of(quiet), "");
    }
    assert_eq!(findings(Rule::new("it", regex("<|<=")).longest()), "");
}

#[test]
fn span_and_slice_are_those_of_the_last_token_and_peek_moves_nothing() {
    for tail in ["", &" z".repeat(2000)] {
        let text = format!("ab == c{tail}");
        let mut tokens = Plain::lex(&text);
        assert_eq!((tokens.span(), tokens.source()), (0..0, &*text));
        tokens.next();
        assert_eq!(tokens.peek(), Some(&(Ok(Plain::Equals), 3..5)));
        assert_eq!((tokens.span(), tokens.slice(), tokens.remainder()), (0..2, "ab", &text[2..]));
        let saved = (tokens.offset(), tokens.save());
        let ahead: Vec<_> = tokens.clone().collect();
        assert_eq!(tokens.by_ref().collect::<Vec<_>>(), ahead);
        assert_eq!((tokens.span(), tokens.slice()), (text.len()..text.len(), ""));
        tokens.resume(saved.0, &saved.1).unwrap();
        assert_eq!(tokens.collect::<Vec<_>>(), ahead);
    }
}

#[test]
fn a_clone_goes_on_as_the_original_does() {
    let text = "if a:\n  f'{b:{c}} d' # e\n  (1,\n 2)\n`${[g / 1]}` <h>i</h>\n".repeat(30);
    for (name, hides_trivia) in
        [("python", true), ("python", false), ("javascript", true), ("javascript", false), ("json", true)]
    {
        let lexer = Registry::new().grammar(name).unwrap().eof("end").build().unwrap();
        let start = || if hides_trivia { lexer.tokens(&text).without_trivia() } else { lexer.tokens(&text) };
        let (all, mut tokens): (Vec<_>, _) = (start().collect(), start());
        for index in 0..=all.len() {
            assert!(tokens.clone().take(40).eq(all[index..].iter().copied().take(40)), "{name} at {index}");
            assert_eq!(tokens.next().as_ref(), all.get(index));
        }
    }
}

#[test]
fn morph_goes_on_with_another_enum() {
    #[derive(Lex, Debug, PartialEq)]
    enum Inside<'a> {
        #[regex("[^\"]+")]
        Text(&'a str),
        #[token("\"")]
        Quote,
    }
    let text = "a \" b = \" c ".repeat(100);
    let mut outer = Plain::lex(&text);
    for round in 0..100 {
        outer.find(|(token, _)| *token == Ok(Plain::Quote));
        outer.peek();
        let mut inner = outer.morph::<Inside>();
        assert_eq!(inner.slice(), "\"");
        assert_eq!(inner.next(), Some((Ok(Inside::Text(" b = ")), 12 * round + 3..12 * round + 8)));
        inner.next();
        outer = inner.morph();
    }
    assert_eq!(outer.split().unwrap().0, [Plain::Name]);
}

#[derive(Clone, Debug, PartialEq)]
enum Fault {
    Unknown(Range<usize>),
    Odd,
}

impl From<LexError> for Fault {
    fn from(error: LexError) -> Self {
        Fault::Unknown(error.range())
    }
}

fn place(_: &str, lines: &mut usize, range: Range<usize>) -> (usize, usize) {
    (*lines, range.start)
}

fn raw(head: &str, rest: &str) -> Result<usize, usize> {
    rest.find(&format!("'{}", &head[..head.len() - 1])).map(|at| at + head.len()).ok_or(rest.len())
}

#[derive(Lex, Clone, Debug, PartialEq)]
#[lex(state = usize, error = Fault, trivia = " ", trivia = "\n", with_state = |_, lines| *lines += 1)]
#[allow(clippy::upper_case_acronyms)]
enum Rich<'a> {
    #[token("@", with_state = place)]
    At(usize, usize),
    #[token("^", with = |_, range| range.end)]
    End(usize),
    #[regex("[0-9]", with = |text| if text == "1" { Err(Fault::Odd) } else { text.parse().map_err(|_| Fault::Odd) })]
    Digit(u8),
    #[regex("#+'", read_on = raw)]
    Raw(&'a str),
    #[token("#'!")]
    Longer,
    #[token("~", read_on = |_, _| 1)]
    Escape,
    #[token(";", with = |_| Skip)]
    #[token("\r", rule = Rule::trivia, with_state = |_, lines| *lines += 10)]
    Comment,
    #[regex("[xy]", with = |text| text == "x")]
    COMMENT,
    #[regex("[a-c]", with = |text| match text { "a" => Ok(Rich::Digit(0)), "b" => Ok(Rich::Longer), _ => Err(Fault::Odd) })]
    Any,
    #[regex("[pq]", with = |text| if text == "p" { Filter::Emit(text) } else { Filter::Skip })]
    Kept(&'a str),
}

#[test]
fn conversions_do_what_the_callbacks_of_logos_do() {
    let items = |text| Rich::lex(text).map(|(token, _)| token).collect::<Vec<_>>();
    assert_eq!(items("\n\r\n@ ^"), [Ok(Rich::At(12, 3)), Ok(Rich::End(6))]);
    assert_eq!(items("21?"), [Ok(Rich::Digit(2)), Err(Fault::Odd), Err(Fault::Unknown(2..3))]);
    assert_eq!(items("##'a'#b'## #'!'#").first_chunk(), Some(&[Ok(Rich::Raw("##'a'#b'##")), Ok(Rich::Longer)]));
    assert_eq!(items("#'open"), [Err(Fault::Unknown(0..6))]);
    assert_eq!(items("~x~é"), [Ok(Rich::Escape), Err(Fault::Unknown(2..3)), Err(Fault::Unknown(3..5))]);
    assert_eq!(items(";x;y"), [Ok(Rich::COMMENT), Err(Fault::Unknown(3..4))]);
    assert_eq!(items("abcqp"), [Ok(Rich::Digit(0)), Ok(Rich::Longer), Err(Fault::Odd), Ok(Rich::Kept("p"))]);
    assert_eq!([Rich::Comment.kind_name(), Rich::COMMENT.kind_name()], ["comment", "comment-2"]);

    let mut tokens = Rich::lex("x;\n@");
    tokens.next();
    assert_eq!(tokens.peek(), Some(&(Ok(Rich::At(1, 3)), 3..4)));
    assert_eq!((tokens.remainder(), tokens.next()), (";\n@", Some((Ok(Rich::At(1, 3)), 3..4))));
    assert_eq!(tokens.into_state(), 1);
}

#[test]
fn a_parser_passes_over_skipped_tokens() {
    #[derive(Lex, Debug, PartialEq)]
    enum Token {
        #[token("a")]
        A,
        #[token(";", with = |_| Skip)]
        Gap,
    }
    use nomlex::parse::{Source, typed::token};
    assert_eq!(Source::lex(";a;a;").parse(nom::multi::many0_count(token(Token::A))), Ok(2));
}
