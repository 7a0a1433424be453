//! Six nom functions as rules, beside nom's own `alt` of the very same functions.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while, take_while1};
use nom::character::complete::{anychar, char, digit1, none_of, satisfy};
use nom::combinator::recognize;
use nom::multi::many0_count;
use nom::{IResult, Parser};
use nomlex::pattern::{NomParser, Pattern, class, regex};
use nomlex::{Grammar, Matching, Rule, Span, nom_parser};

use crate::inputs::Inputs;
use crate::suite::Suite;

macro_rules! functions {
    ($module:ident, $input:ty) => {
        mod $module {
            use super::*;

            fn space<'a>(input: $input) -> IResult<$input, $input> {
                take_while1(|c: char| c.is_ascii_whitespace()).parse(input)
            }

            fn comment<'a>(input: $input) -> IResult<$input, $input> {
                recognize((tag("//"), take_till(|c| c == '\n'))).parse(input)
            }

            fn name<'a>(input: $input) -> IResult<$input, $input> {
                let first = satisfy(|c| c.is_ascii_alphabetic() || c == '_');
                recognize((first, take_while(|c: char| c.is_ascii_alphanumeric() || c == '_'))).parse(input)
            }

            fn integer<'a>(input: $input) -> IResult<$input, $input> {
                digit1(input)
            }

            fn string<'a>(input: $input) -> IResult<$input, $input> {
                let item = alt((none_of("\"\\\n"), (char('\\'), anychar).map(|(_, c)| c)));
                recognize((char('"'), many0_count(item), char('"'))).parse(input)
            }

            fn symbol<'a>(input: $input) -> IResult<$input, $input> {
                recognize(satisfy(|c| !c.is_ascii_alphanumeric() && !c.is_ascii_whitespace() && c != '_')).parse(input)
            }

            pub fn parsers() -> [NomParser; 6] {
                [
                    nom_parser!(space),
                    nom_parser!(comment),
                    nom_parser!(name),
                    nom_parser!(integer),
                    nom_parser!(string),
                    nom_parser!(symbol),
                ]
            }

            /// Tokens of 8 bytes, in a vector with room for all `count` of them.
            pub fn by_alt<'a>(text: &'a str, count: usize) -> Vec<(u8, u32)> {
                let (mut rest, mut tokens) = (<$input>::from(text), Vec::with_capacity(count));
                let mut token = alt((
                    space.map(|_| 0),
                    comment.map(|_| 1),
                    name.map(|_| 2),
                    integer.map(|_| 3),
                    string.map(|_| 4),
                    symbol.map(|_| 5),
                ));
                while let Ok((after, kind)) = token.parse_complete(rest) {
                    tokens.push((kind, (text.len() - after.len()) as u32));
                    rest = after;
                }
                tokens
            }
        }
    };
}

functions!(over_span, Span<'a>);
functions!(over_str, &'a str);

pub fn run(suite: &mut Suite, inputs: &Inputs) {
    suite.table(
        "Six nom functions on Rust source, as a multiple of the speed of their `alt`",
        &["Functions", "bare", "with `starts_with`", "the same with a regex for one"],
    );
    row(suite, "over `Span`", &inputs.rust.text, over_span::parsers(), over_span::by_alt);
    row(suite, "over `&str`", &inputs.rust.text, over_str::parsers(), over_str::by_alt);
}

fn row(suite: &mut Suite, name: &str, text: &str, parsers: [NomParser; 6], by_alt: fn(&str, usize) -> Vec<(u8, u32)>) {
    let prefixes = [
        class(r" \t\r\n\x0c"),
        "//".into(),
        class("A-Za-z_"),
        class("0-9"),
        "\"".into(),
        class(r"^0-9A-Za-z_ \t\r\n\x0c"),
    ];
    let prefixed: Vec<Pattern> = parsers
        .iter()
        .zip(prefixes)
        .map(|(parser, prefix)| Pattern::from(parser.clone().starts_with(prefix)))
        .collect();
    let (bare, mut mixed) = (parsers.map(Pattern::from), prefixed.clone());
    mixed[2] = regex("[A-Za-z_][A-Za-z_0-9]*");
    let expected = by_alt(text, 0);
    let ratios = [("bare", &bare[..]), ("prefixed", &prefixed), ("mixed", &mixed)].map(|(sort, parsers)| {
        let rules = (0..).zip(parsers).map(|(kind, parser)| Rule::new(kind, parser.clone()));
        let lexer =
            rules.fold(Grammar::new(6u8), Grammar::rule).matching(Matching::First).build().expect("the grammar builds");
        assert!(lexer.tokens(text).map(|token| (token.kind(), token.range().end as u32)).eq(expected.iter().copied()));
        suite.ratio(
            &format!("nom rules {sort} {name}"),
            ("alt", || by_alt(text, expected.len())),
            ("nomlex", || lexer.tokenize(text)),
        )
    });
    suite.row(name, ratios);
}
