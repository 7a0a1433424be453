use std::fmt;
use std::sync::Arc;

use nom::IResult;
use nom::error::ErrorKind;
use nomlex_compiler::pattern::Parser;
use nomlex_runtime::blocks::parser::{ASTRAY, Answer};

use super::attempt::{Attempt, Details, read_known};
use super::erased::Erased;
use crate::pattern::{Block, Pattern, Plain, Recognized, Scan, Window, into_result};
use crate::source::Span;
use crate::token::Cause;

/// A nom parser from a [`Span`] to a span as a pattern. [`nom_parser!`](crate::nom_parser) takes any other.
///
/// The token is what the parser consumes; consuming nothing is no match. A `Failure`, as from
/// `cut`, gives a token with an error that ends where the failure is. The span that the parser
/// gets starts at the token, at offset 0.
///
/// ```
/// use nom::{IResult, Parser, character::complete::{char, hex_digit1}, combinator::{cut, recognize}};
/// use nomlex::{Grammar, Rule, Span, pattern::parser};
///
/// fn colour(input: Span) -> IResult<Span, Span> {
///     recognize((char('#'), cut(hex_digit1))).parse(input)
/// }
///
/// let colour = parser(colour).starts_with("#").on_failure("expected hex digits");
/// let lexer = Grammar::new("error").rule(Rule::new("colour", colour)).build()?;
/// let errors: Vec<_> = lexer.tokens("#fff#").map(|token| token.error()).collect();
/// assert_eq!(errors, [None, Some("expected hex digits")]);
/// # Ok::<(), nomlex::GrammarError>(())
/// ```
pub fn parser(parse: impl for<'a> Fn(Span<'a>) -> IResult<Span<'a>, Span<'a>> + Send + Sync + 'static) -> NomParser {
    NomParser::from_call(move |text, details| {
        Attempt::of(text, parse(Span::new(text)), read_known, details).without_output()
    })
    .reported_as_a_whole()
}

/// A parser over `&str` whose failures speak for themselves.
pub(crate) fn text_parser(parse: fn(&str) -> IResult<&str, ()>) -> NomParser {
    NomParser::from_call(move |text, details| Attempt::of(text, parse(text), read_known, details)).reported_as_a_whole()
}

/// The pattern of [`nom_parser!`](crate::nom_parser) and [`parser`].
#[derive(Clone)]
pub struct NomParser {
    parse: Erased,
    prefix: Option<Pattern>,
    /// Off only to test the prefix against.
    needs_prefix: bool,
    lookahead: Option<usize>,
    failure: Arc<str>,
    path: Option<Arc<str>>,
    /// Whether the diagnostic of a failure gives the parser's own message and place, or the token's.
    speaks: bool,
    is_counted: bool,
}

impl NomParser {
    #[doc(hidden)]
    pub fn from_call(call: impl Fn(&str, Option<&mut Details>) -> Attempt + Send + Sync + 'static) -> Self {
        NomParser {
            parse: Erased(Arc::new(call)),
            prefix: None,
            needs_prefix: true,
            lookahead: None,
            failure: "malformed token".into(),
            path: None,
            speaks: true,
            is_counted: false,
        }
    }

    /// Runs the parser only where `prefix` matches: a text, or any regular pattern. A `Failure` at the very start covers what it matched.
    ///
    /// Without one the parser runs at every token of its mode. [`Grammar::check_prefixes`](crate::Grammar::check_prefixes) tests it.
    pub fn starts_with(self, prefix: impl Into<Pattern>) -> Self {
        NomParser { prefix: Some(prefix.into()), ..self }
    }

    /// Promises that no text more than `bytes` past where the parser stops can change its answer.
    ///
    /// It stops at the end of its match, or else at the place of its error, which for an error that is no
    /// [`ParserError`](super::ParserError) is the token's start. `Incomplete`, and the error of a `take_until`, are no answer yet.
    /// [`Grammar::check_lookaheads`](crate::Grammar::check_lookaheads) tests the promise.
    ///
    /// A stream then gives the token as soon as that text has arrived. Without the promise it waits for
    /// [`Limits::parser_window`](crate::Limits::parser_window), and a document takes the parser to depend on all that follows.
    pub fn lookahead(self, bytes: usize) -> Self {
        NomParser { lookahead: Some(bytes), ..self }
    }

    /// Counts what the parser reads in vain against [`Limits::backtracking`](crate::Limits::backtracking), as a block's reading is.
    ///
    /// It is taken to have read up to where it stops, so its errors must point at how far it has got. Then a text that makes it
    /// read far at place after place ends with an error, and does not take quadratic time. Each call costs a little more.
    pub fn counted(self) -> Self {
        NomParser { is_counted: true, ..self }
    }

    /// The error of a token on which the parser gave a `Failure`.
    pub fn on_failure(self, message: &str) -> Self {
        NomParser { failure: message.into(), ..self }
    }

    /// The path by which a [generated](crate::Grammar::generate) lexer calls the parser, such as `crate::parsers::colour`.
    ///
    /// It must be a function over `&str`, whose error is nom's `Error`, `(&str, ErrorKind)` or `()`.
    pub fn path(self, path: &str) -> Self {
        NomParser { path: Some(path.into()), ..self }
    }

    pub(super) fn reported_as_a_whole(self) -> Self {
        NomParser { speaks: false, ..self }
    }

    /// The parser, unless what it reads has to be counted.
    pub(crate) fn uncounted(&self) -> Option<Erased> {
        if self.is_counted { None } else { Some(self.parse.clone()) }
    }

    fn recognize<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        into_result(self.scan(Window::whole(input.fragment()), 0), input)
    }
}

impl Pattern {
    pub(crate) fn as_nom_parser(&self) -> Option<&NomParser> {
        self.block()
    }
}

impl Block for NomParser {
    fn scan(&self, window: Window, at: usize) -> Scan<'_> {
        match self.prefix.as_ref().map(|prefix| prefix.scan_window(window, at)) {
            Some(prefix) if prefix.found.is_none() && self.needs_prefix => prefix,
            prefix => prefix.unwrap_or(Scan::NOTHING).then(self.scan_after_prefix(window, at)),
        }
    }

    fn scan_after_prefix(&self, Window { text, patience, .. }: Window, at: usize) -> Scan<'_> {
        let window_end = at.saturating_add(patience.unwrap_or(0));
        if self.lookahead.is_none() && window_end > text.len() {
            return Scan::UNDECIDED;
        }
        let call = self.parse.call(&text[at..]);
        let prefix_end = || Some(self.prefix.as_ref()?.scan(text, at).found?.end);
        let found = call.token(text, at, prefix_end, &*self.failure, ASTRAY);
        let stop = call.stop(at, &found);
        let horizon = match self.lookahead {
            _ if call.answer == Answer::Incomplete => usize::MAX,
            Some(bytes) if call.kind != Some(ErrorKind::TakeUntil) => stop.saturating_add(bytes),
            _ => window_end.max(stop + 1),
        };
        Scan { found, horizon, work: if self.is_counted { stop - at } else { 0 } }
    }

    fn in_any_case(&self) -> Option<Pattern> {
        Some(Pattern::new(self.clone().starts_with(self.prefix.as_ref()?.in_any_case()?)))
    }

    fn cause(&self, text: &str, at: usize) -> Option<Cause> {
        if !self.speaks {
            return None;
        }
        let rest = &text[at..];
        let place = self.parse.call(rest).place.filter(|&place| place > 0 && place < rest.len());
        Some(Cause { message: self.parse.message(rest), at: place.map(|place| at + place) })
    }

    fn without_prefixes(&self) -> Option<Pattern> {
        Some(NomParser { needs_prefix: false, ..self.clone() }.into())
    }

    fn describe(&self) -> Result<Plain, String> {
        Plain::parser(Parser {
            prefix: self.prefix.as_ref().map(Pattern::plain).transpose()?,
            ignores_prefix: !self.needs_prefix,
            has_lookahead: self.lookahead.is_some(),
            is_counted: self.is_counted,
            failure: self.failure.clone(),
            path: self.path.clone(),
        })
    }
}

impl fmt::Debug for NomParser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NomParser")
            .field("prefix", &self.prefix)
            .field("lookahead", &self.lookahead)
            .finish_non_exhaustive()
    }
}

builder!(NomParser);
