//! The building blocks of rules. Each is a nom parser over a [`Span`](crate::Span), and each can be a [`Rule`](crate::Rule).
//!
//! ```
//! use nom::{Parser, character::complete::char, multi::separated_list1};
//! use nomlex::{Span, pattern::*};
//!
//! let (_, items) = separated_list1(char(','), quoted('"')).parse(Span::new(r#""a","b""#)).unwrap();
//! assert_eq!(*items[1].fragment(), r#""b""#);
//!
//! let mut hex = literal("0x").then(class("0-9a-f").many1());
//! assert_eq!(*hex.parse(Span::new("0xff;")).unwrap().1.fragment(), "0xff");
//! ```
//!
//! As a parser, a block gives the span that it matched. Where a rule would give a token with an
//! error, such as an unclosed string, the parser gives `nom::Err::Failure` at that token's end.
//! A block with a mistake in it, such as a bad regex, matches nothing; [`Pattern::mistake`] says
//! why, and so does building a grammar that uses it.

#[macro_use]
mod compose;
mod balance;
mod before;
mod block;
mod class;
mod composite;
mod delimited;
mod escape_code;
mod escape_table;
mod escapes;
mod fallbacks;
mod guarded;
mod here_document;
mod identifier;
mod line_comment;
mod literal;
mod marker;
mod nom_rule;
mod number;
mod paired;
mod quoted;
mod reach;
mod references;
mod regex;
mod scan;
mod until;
mod word;

pub use block::Pattern;
pub use class::{class, class_where, whitespace};
pub use delimited::{Delimited, delimited};
pub use escape_code::EscapeCode;
pub use escape_table::{EscapeTable, UnknownEscape};
pub use escapes::Escapes;
pub use identifier::{Identifier, identifier};
pub use line_comment::line_comment;
pub use literal::{Literals, literal, literals};
#[doc(hidden)]
pub use nom_rule::attempt;
pub(crate) use nom_rule::read_on;
pub use nom_rule::{Length, NomParser, ParserError, TypedParser, parser};
pub use number::{Number, number};
pub use paired::paired;
pub use quoted::{Quoted, quoted};
pub use regex::regex;
pub use until::until;
pub use word::{until_word, word};

pub(crate) use block::Block;
#[cfg(test)]
pub(crate) use block::DEPENDED_ON;
pub(crate) use escapes::{crlf_as_lf, hex, line_break, octal, surrogate_pair, unescape, unescape_to};
pub(crate) use fallbacks::Fallbacks;
pub(crate) use here_document::{is_bare, line_length};
pub(crate) use line_comment::line_comments;
pub(crate) use marker::FindMarker;
pub(crate) use nom_rule::{Erased, text_parser};
pub(crate) use nomlex_compiler::pattern::{
    CharSet, Ending, Form, Marker, Pattern as Plain, RegexMistake, Template, hir, parse_regex,
};
pub(crate) use references::{Reference, layout, name_referred_to};
pub(crate) use regex::{LazyRegex, Written, regex_of, written_regex};
pub(crate) use scan::{Match, Recognized, Scan, Window, by_nom, into_result, malformed};
