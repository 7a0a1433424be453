//! Typed tokens by derive.

use std::borrow::Cow;
use std::num::{IntErrorKind, ParseIntError};

use nom::character::complete::{alpha1, char, digit1, u8, u16};
use nom::combinator::cut;
use nom::{IResult, Parser};
use nomlex::parse::{Source, typed};
use nomlex::pass::{Indentation, Pass};
use nomlex::pattern::*;
use nomlex::{Highlight, Lex, Mode, Registry, Span};
use nomlex_derive::Lex;

#[derive(Clone, Debug, PartialEq)]
struct Date(u16, u8, u8);

fn date(input: &str) -> IResult<&str, Date> {
    (u16, char('-'), cut((u8, char('-'), u8))).map(|(year, _, (month, _, day))| Date(year, month, day)).parse(input)
}

#[derive(Lex, Clone, Debug, PartialEq)]
#[lex(trivia = whitespace(), trivia = line_comment("//"), trivia = delimited("/*", "*/"))]
enum Token<'a> {
    #[pattern(identifier())]
    Name(&'a str),
    #[token("let")]
    Let,
    #[token("=")]
    #[token(":=")]
    Assign,
    #[regex("[0-9]+")]
    Integer(u128),
    #[pattern(quoted('"').escape('\\'))]
    Text(Cow<'a, str>),
    #[nom(date, starts_with = "[0-9]{4}-")]
    Date(Date),
}

fn all<'a, T: Lex<'a, State: Default>>(text: &'a str) -> Vec<Result<T, String>> {
    T::lex(text).map(|(token, _)| token.map_err(|error| error.to_string())).collect()
}

#[test]
fn variants_have_their_payloads_and_ranges() {
    use Token::{Assign, Integer, Let, Name, Text};
    let tokens: Vec<_> = Token::lex("let lets := 2031-04-05 // a\n\"b\\n\"=7").collect();
    let (date, text) = (Token::Date(Date(2031, 4, 5)), Text("b\n".into()));
    let expected = [
        (Let, 0..3),
        (Name("lets"), 4..8),
        (Assign, 9..11),
        (date, 12..22),
        (text, 28..33),
        (Assign, 33..34),
        (Integer(7), 34..35),
    ];
    assert_eq!(tokens, expected.map(|(token, range)| (Ok(token), range)));
    assert_eq!(Token::check(), Ok(()));
}

#[test]
fn each_fault_is_one_error_and_lexing_goes_on() {
    let text = format!("{} ?? 2031-x \"\\ud800\" a /* open", "9".repeat(40));
    let errors: Vec<_> = Token::lex(&text).filter_map(|(token, _)| token.err()).collect();
    assert_eq!(
        errors.iter().map(|error| (error.message(), error.range())).collect::<Vec<_>>(),
        [
            ("number too large to fit in target type", 0..40),
            ("no rule matches this text", 41..43),
            ("malformed token", 44..49),
            ("this text has no valid value", 51..59),
            ("unclosed `/*`, expected `*/`", 62..69),
        ]
    );
    assert_eq!(errors[0].cause::<ParseIntError>().unwrap().kind(), &IntErrorKind::PosOverflow);
    let report = errors[2].diagnostic(&text);
    assert_eq!((report.message(), report.range()), ("malformed token: expected a digit", Some(49..50)));
}

#[test]
fn payloads_come_from_text_from_str_values_and_conversions() {
    #[derive(Debug, PartialEq)]
    struct Odd;
    #[derive(Debug, PartialEq)]
    struct Shout(String);
    impl std::str::FromStr for Shout {
        type Err = ();
        fn from_str(text: &str) -> Result<Shout, ()> {
            Ok(Shout(text.strip_suffix("!!").ok_or(())?.to_uppercase()))
        }
    }
    fn tagged(input: Span) -> IResult<Span, (Span, Span)> {
        (nom::sequence::preceded(char('@'), alpha1), digit1).parse(input)
    }

    #[derive(Lex, Debug, PartialEq)]
    #[lex(trivia = " ")]
    enum Sample {
        #[pattern(number().radix_prefixes(true).separator('_').fraction(false))]
        #[regex("#[01]+", with = |text| u8::from_str_radix(&text[1..], 2))]
        #[regex("%[0-9]", with = |text| if text == "%1" { Err(Odd) } else { Ok(0) })]
        Byte(u8),
        #[regex("[a-z]+!+")]
        Shout(Shout),
        #[pattern(quoted('\'').escape('\\'))]
        Character(char),
        #[pattern(quoted('"').doubled())]
        Text(String),
        #[regex("[a-z]:[a-z]", with = |text| text.chars().next().zip(text.chars().last()))]
        Pair { left: char, right: char },
        #[nom(tagged, with = |(name, digits)| (name.len(), digits.len()))]
        Tagged(usize, usize),
        #[token("error", ignore_case)]
        Error,
    }
    use Sample::{Byte, Character, Error, Pair, Tagged, Text};
    let fault = |message: &str| Err(message.to_owned());
    assert_eq!(
        all("0x1f 1_0 #11 %2 hi!! '\\n' \"a\"\"\" a:b @ab1 eRRor"),
        [
            Byte(31),
            Byte(10),
            Byte(3),
            Byte(0),
            Sample::Shout("hi!!".parse().unwrap()),
            Character('\n'),
            Text("a\"".into()),
            Pair { left: 'a', right: 'b' },
            Tagged(2, 1),
            Error,
        ]
        .map(Ok)
    );
    assert_eq!(
        all::<Sample>("0x100 %1 hi! ?"),
        [
            fault("number too large to fit in target type"),
            fault("this is not a valid byte"),
            fault("this is not a valid shout"),
            fault("no rule matches this text"),
        ]
    );
    assert_eq!(Sample::lex("%1").next().unwrap().0.unwrap_err().cause(), Some(&Odd));
}

#[test]
fn a_conversion_runs_once_for_each_token_in_order() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(trivia = whitespace(), state = Vec<&'a str>)]
    enum Token<'a> {
        #[pattern(identifier(), with_state = |name, seen| { seen.push(name); (seen.len(), name) })]
        Name(usize, &'a str),
    }
    let text = "ab cd ".repeat(10_000);
    let mut tokens = Token::lex(&text);
    assert_eq!((tokens.nth(2).unwrap().0, tokens.state().len()), (Ok(Token::Name(3, "ab")), 3));
    assert_eq!(tokens.by_ref().count(), 19_997);
    assert!(tokens.into_state().into_iter().eq(text.split_whitespace()));

    let mut seen = Vec::new();
    let source = Source::<_, Token>::lex_with("a b", &mut seen);
    let name = || typed::variant("a name", |&Token::Name(index, _)| Some(index));
    assert_eq!(
        source.parse(nom::branch::alt((nom::multi::count(name(), 3), nom::multi::count(name(), 2)))),
        Ok(vec![1, 2])
    );
    assert_eq!(seen, ["a", "b"]);
}

#[test]
fn the_builder_is_within_reach() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(trivia = regex(" +"), rule = |rule| rule.in_modes(["main", "raw"]))]
    #[lex(grammar = |grammar| grammar
        .mode(Mode::new("raw").must_close("unclosed `<`"))
        .pass(Pass::indentation(Indentation::new("newline", "indent", "dedent")))
        .highlight("select", Highlight::Keyword))]
    enum Script<'a> {
        #[pattern(identifier(), rule = |rule| rule.keywords([("select", "select")]).ignore_keyword_case())]
        Name(&'a str),
        Select,
        #[token("<", rule = |rule| rule.push("raw").not_after(["name"]))]
        Open,
        #[token("<")]
        Less,
        #[regex("[^> ]+", rule = |rule| rule.in_modes(["raw"]))]
        Raw(&'a str),
        #[token(">", rule = |rule| rule.in_modes(["raw"]).pop())]
        Close,
        #[token("\n")]
        Newline,
        Indent,
        Dedent,
    }
    use Script::*;
    assert_eq!(
        all("SeLeCt <1 +>\n a<"),
        [Select, Open, Raw("1"), Raw("+"), Close, Newline, Indent, Name("a"), Less, Newline, Dedent].map(Ok)
    );
    assert_eq!(all::<Script>("<")[1], Err("unclosed `<`".to_owned()));
    assert_eq!(Script::lexer().tokens("select").next().unwrap().highlight(), Highlight::Keyword);
    assert_eq!((Script::check(), Open.kind_name()), (Ok(()), "open"));
}

#[test]
fn check_finds_what_the_compiler_cannot() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(grammar = |grammar| grammar.eof("end"))]
    enum Token {
        #[regex("[a-z]+")]
        Name,
        #[regex("if")]
        If,
    }
    let error = Token::check().unwrap_err();
    let messages: Vec<_> = error.diagnostics().iter().map(|mistake| mistake.message()).collect();
    assert_eq!(
        messages,
        ["the kind `end` has no variant", "rule `if` can never win: rule `name` takes its text, such as \"if\""]
    );
    assert_eq!(all::<Token>(""), [Err("the kind `end` has no variant".to_owned())]);
}

#[test]
fn the_grammar_goes_into_the_registry_and_gets_snapshots() {
    let (mut registry, folder) = (Registry::new(), tempfile::tempdir().unwrap());
    registry.add_grammar("settings", Token::grammar());
    let path = folder.path().join("tested.toml");
    std::fs::write(&path, "extends = 'settings'\nexample = [{ name = 'a', input = 'let//' }]").unwrap();
    let suite = nomlex::snapshot::Suite::load(&registry, path).unwrap();
    assert_eq!(
        suite.snapshots[0].tokens.split_whitespace().collect::<Vec<_>>(),
        ["1:1", "let", "\"let\"", "1:4", "line-comment", "\"//\"", "(trivia)"]
    );
}

#[test]
fn integers_beyond_64_bits_are_exact() {
    use nomlex::pattern::{Pattern, literals, number};

    let wide = || number().sign(true).radix_prefixes(true);
    let payload = |pattern: Pattern, text: &str| {
        let lexer = nomlex::Grammar::new("error").rule(nomlex::Rule::new("n", pattern)).build().unwrap();
        let token = lexer.tokens(text).next().unwrap();
        assert_eq!(token.text(), text);
        let unsigned = <u128 as nomlex::FromToken>::from_token(token).map_err(|error| error.to_string());
        (unsigned, <i128 as nomlex::FromToken>::from_token(token).ok())
    };
    let plain = |text: &str| payload(Pattern::from(wide().separator('_')), text);
    let both = |number: u128| (Ok(number), number.try_into().ok());

    assert_eq!(plain("0x1_0000_0000_0000_0001"), both((1 << 64) + 1));
    assert_eq!(plain("18_446_744_073_709_551_617"), both((1 << 64) + 1));
    assert_eq!(plain("0o2_000000000_000000000_001"), both((1 << 64) + 1));
    assert_eq!(plain(&format!("0b{}", "1".repeat(128))), both(u128::MAX));
    assert_eq!(plain("+0xeeee_eeee_eeee_eeee_e"), both(0xe_eeee_eeee_eeee_eeee));
    assert_eq!(plain("-0x8000_0000_0000_0000_0000_0000_0000_0000").1, Some(i128::MIN));
    assert_eq!(plain("-0x0"), both(0));
    assert_eq!(payload(Pattern::from(wide().separator('\'')), "18'446'744'073'709'551'617"), both((1 << 64) + 1));
    let suffixed = wide().suffixed(literals(["u128", "usize"]));
    assert_eq!(payload(suffixed, "0x10000000000000001usize"), both((1 << 64) + 1));
    for no_integer in ["1e30", "1_0.0", "18_446_744_073_709_551_617.5", &format!("0x1{}", "0".repeat(32))] {
        assert!(matches!(plain(no_integer), (Err(_), None)), "{no_integer}");
    }
    let javascript = crate::support::built_in("javascript");
    let big = javascript.tokens("18_446_744_073_709_551_617n").next().unwrap();
    assert_eq!(<u128 as nomlex::FromToken>::from_token(big), Ok((1 << 64) + 1));
}

#[test]
fn check_reports_trivia_that_is_meant_as_a_regex_unless_that_is_allowed() {
    #[derive(nomlex_derive::Lex)]
    #[lex(trivia = r"[ \t]+")]
    enum Mistaken {
        #[token("a")]
        A,
    }

    #[derive(nomlex_derive::Lex)]
    #[lex(allow = "unentered-mode", trivia = r"[ \t]+", allow = "regex-as-literal", trivia = "/*", trivia = r"\n")]
    enum Allowed {
        #[regex("[a-z]+|ab", allow = "hidden-alternative")]
        Name,
        #[token("1", rule = |rule| rule.in_modes(["steered"]))]
        One,
    }

    #[derive(nomlex_derive::Lex)]
    #[lex(subpattern separator = "[,;]")]
    enum InClass {
        #[regex("[^(?&separator)]+")]
        Field,
    }

    let error = Mistaken::check().unwrap_err().to_string();
    assert!(error.contains("looks like a regex") && error.contains(r#"regex("[ \\t]+")"#), "{error}");
    Allowed::check().unwrap();
    assert!(InClass::check().unwrap_err().to_string().contains("a subpattern inside a class"));
}
