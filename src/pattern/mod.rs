//! The building blocks of rules. Each is a nom parser over a [`Span`], and each can be a [`Rule`](crate::Rule).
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
mod block;
mod char_set;
mod class;
mod delimited;
mod escapes;
mod form;
mod here_document;
mod identifier;
mod line_comment;
mod literal;
mod number;
mod paired;
mod parser;
mod quoted;
mod regex;
mod until;

use std::fmt;
use std::sync::Arc;

pub use class::{class, class_where, whitespace};
pub use delimited::{Delimited, delimited};
pub use escapes::Escapes;
pub use identifier::{Identifier, identifier};
pub use line_comment::line_comment;
pub use literal::{Literals, literal, literals};
pub use number::{Number, number};
pub use paired::paired;
pub use parser::{NomParser, parser};
pub use quoted::{Quoted, quoted};
pub use regex::regex;
pub use until::until;

pub(crate) use block::{Block, Match, Scan, malformed};
pub(crate) use char_set::CharSet;
pub(crate) use escapes::{hex, line_break, octal, unescape};
pub(crate) use form::{Ending, Form};
pub(crate) use here_document::Closer;
pub(crate) use regex::{LazyRegex, RegexMistake, parse_regex, regex_of};

use crate::source::Span;
use crate::token::{Value, ValueFn, value_fn};

/// What every block's parser returns.
pub(crate) type Recognized<'a> = nom::IResult<Span<'a>, Span<'a>>;

/// Any block, or a composition of blocks. It is cheap to clone.
///
/// Regular patterns compose as the parts of a regex do, and the result is compiled. Once a part is
/// not regular (a nom [`parser`], a nested comment), they compose as nom parsers do: each part
/// takes its match and gives nothing back.
#[derive(Clone)]
pub struct Pattern {
    block: Arc<dyn Block>,
    form: Result<Arc<Form>, Arc<str>>,
    value: Option<ValueFn>,
}

impl Pattern {
    pub(crate) fn new(block: impl Block) -> Pattern {
        Pattern { form: block.form().map(Arc::new).map_err(Arc::from), value: block.value(), block: Arc::new(block) }
    }

    pub(crate) fn invalid(mistake: impl Into<String>) -> Pattern {
        Pattern::new(block::Invalid(mistake.into()))
    }

    /// Why the pattern cannot be used, if it cannot.
    pub fn mistake(&self) -> Option<&str> {
        self.form.as_ref().err().map(|mistake| &**mistake)
    }

    /// Decodes text that this pattern matched, as [`Token::value`](crate::Token::value) does.
    pub fn decode<'a>(&self, text: &'a str) -> Option<Value<'a>> {
        self.value.as_ref().and_then(|decode| decode(text))
    }

    pub(crate) fn form(&self) -> Result<&Form, String> {
        self.form.as_deref().map_err(|mistake| mistake.to_string())
    }

    pub(crate) fn value_fn(&self) -> Option<ValueFn> {
        self.value.clone()
    }

    pub(crate) fn with_value_fn(self, value: Option<ValueFn>) -> Pattern {
        Pattern { value, ..self }
    }

    /// The same nom parser with another prefix, if this is one.
    pub(crate) fn starting_with(self, prefix: Pattern) -> Option<Pattern> {
        Some(Pattern::from(self.block.as_nom_parser()?.clone().starts_with(prefix)).with_value_fn(self.value))
    }

    pub(crate) fn ends_alike_from_inside(&self) -> bool {
        self.block.ends_alike_from_inside()
    }

    pub(crate) fn quote(&self) -> Option<&str> {
        self.block.quote()
    }

    /// Matches at `at`. The text before it serves a regex's `\b` and `^`.
    pub(crate) fn scan(&self, text: &str, at: usize) -> Scan<'_> {
        if self.form.is_err() { Scan::NOTHING } else { self.block.scan(text, at) }
    }

    pub(crate) fn scan_after_prefix(&self, text: &str, at: usize) -> Scan<'_> {
        self.block.scan_after_prefix(text, at)
    }

    fn recognize<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        self.scan(input.fragment(), 0).into_result(input)
    }
}

composable!(Pattern);

/// A text is a [`literal`].
impl From<&str> for Pattern {
    fn from(text: &str) -> Self {
        literal(text).into()
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.form {
            Ok(form) => f.debug_list().entries(form.branches.iter().map(|branch| branch.hir.to_string())).finish(),
            Err(mistake) => f.debug_tuple("Invalid").field(mistake).finish(),
        }
    }
}
