use std::fmt;
use std::sync::Arc;

use nom::IResult;
use nom::error::ErrorKind;

use super::attempt::{Attempt, Details, read_known};
use super::erased::{Erased, Seen};
use crate::pattern::{Block, Form, Match, Outline, Pattern, Recognized, Scan, Window};
use crate::source::Span;
use crate::token::Cause;

const ASTRAY: &str = "the rule's parser left a rest that is not the end of its input, so the token has no known end";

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

/// A parser of the built-in languages, whose failures speak for themselves.
pub(crate) fn text_parser(parse: fn(&str) -> IResult<&str, ()>) -> NomParser {
    NomParser::from_call(move |text, details| Attempt::of(text, parse(text), read_known, details)).built_in()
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
    /// It is nomlex's own, and has read no further than its match or its error says.
    is_built_in: bool,
}

impl NomParser {
    #[doc(hidden)]
    pub fn from_call(call: impl Fn(&str, Option<&mut Details>) -> Attempt + Send + Sync + 'static) -> Self {
        let (parse, failure) = (Erased(Arc::new(call)), "malformed token".into());
        NomParser {
            parse,
            prefix: None,
            needs_prefix: true,
            lookahead: None,
            failure,
            path: None,
            speaks: true,
            is_built_in: false,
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

    pub(crate) fn built_in(self) -> Self {
        NomParser { is_built_in: true, ..self.reported_as_a_whole() }
    }

    /// The parser, unless what it reads has to be counted.
    pub(crate) fn uncounted(&self) -> Option<Erased> {
        (!self.is_built_in).then(|| self.parse.clone())
    }

    /// The token of a run at `at`.
    fn token_of(&self, seen: Seen, text: &str, at: usize) -> Option<Match<'_>> {
        let error = match seen.attempt {
            Attempt::Matched(..) => return seen.place.map(|taken| Match { end: at + taken, error: None }),
            Attempt::Failed => &*self.failure,
            Attempt::Astray | Attempt::Adrift(()) => ASTRAY,
            Attempt::Refused | Attempt::Incomplete => return None,
        };
        let prefix_end = || self.prefix.as_ref()?.scan(text, at).found.map(|found| found.end).filter(|&end| end > at);
        let end = match seen.place {
            Some(0) if seen.attempt == Attempt::Failed => prefix_end().unwrap_or(at),
            Some(place @ 1..) => at + place,
            _ => prefix_end().unwrap_or_else(|| at + text[at..].chars().next().map_or(0, char::len_utf8)),
        };
        Some(Match { end, error: Some(error) })
    }

    fn recognize<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        self.scan(Window::whole(input.fragment()), 0).into_result(input)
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
        let seen = self.parse.see(&text[at..]);
        let found = self.token_of(seen, text, at);
        let stop = (at + seen.place.unwrap_or(0)).max(found.map_or(0, |found| found.end));
        let horizon = match (self.lookahead, seen.attempt) {
            (_, Attempt::Incomplete) => usize::MAX,
            (Some(bytes), _) if seen.kind != Some(ErrorKind::TakeUntil) => stop.saturating_add(bytes),
            _ => window_end.max(stop + 1),
        };
        Scan { found, horizon, work: if self.is_built_in { stop - at } else { 0 } }
    }

    fn in_any_case(&self) -> Option<Pattern> {
        Some(Pattern::new(self.clone().starts_with(self.prefix.as_ref()?.in_any_case()?)))
    }

    fn cause(&self, text: &str, at: usize) -> Option<Cause> {
        let rest = &text[at..];
        let place = self.parse.see(rest).place.filter(|&place| place > 0 && place < rest.len());
        self.speaks.then(|| Cause { message: self.parse.message(rest), at: place.map(|place| at + place) })
    }

    fn without_prefixes(&self) -> Option<Pattern> {
        Some(NomParser { needs_prefix: false, ..self.clone() }.into())
    }

    fn outline(&self) -> Outline<'_, Pattern> {
        let (path, prefix) = (self.path.as_deref(), self.prefix.as_ref());
        Outline::Parser { path, is_built_in: self.is_built_in, prefix, failure: &self.failure, astray: ASTRAY }
    }

    fn form(&self) -> Result<Form, String> {
        let prefix = match self.prefix.as_ref().map(Pattern::form).transpose()? {
            Some(prefix) if !prefix.is_regular() => {
                return Err("the pattern that a parser starts with must be regular".into());
            }
            Some(prefix) if self.needs_prefix => prefix.prefix(),
            _ => regex_syntax::hir::Hir::empty(),
        };
        Ok(Form {
            calls_user: true,
            lacks_promise: self.lookahead.is_none(),
            ..Form::handover(prefix, vec![self.failure.clone(), ASTRAY.into()])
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
