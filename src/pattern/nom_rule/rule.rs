use std::fmt;
use std::sync::Arc;

use nom::IResult;

use super::attempt::{Attempt, Details, read_known};
use super::erased::{CLOSERS, Erased};
use crate::pattern::{Block, Form, Match, Pattern, Recognized, Scan, Window};
use crate::source::Span;
use crate::token::Cause;

const DEFAULT_LOOKAHEAD: usize = 4096;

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
    /// Whether the diagnostic of a failure gives the parser's own message and place, or the token's.
    speaks: bool,
}

impl NomParser {
    #[doc(hidden)]
    pub fn from_call(call: impl Fn(&str, Option<&mut Details>) -> Attempt + Send + Sync + 'static) -> Self {
        let (parse, failure) = (Erased(Arc::new(call)), "malformed token".into());
        NomParser { parse, prefix: None, needs_prefix: true, lookahead: None, failure, speaks: true }
    }

    /// Runs the parser only where `prefix` matches: a text, or any regular pattern. A `Failure` at the very start covers what it matched.
    ///
    /// Without one the parser runs at every token of its mode. [`Grammar::check_prefixes`](crate::Grammar::check_prefixes) tests it.
    pub fn starts_with(self, prefix: impl Into<Pattern>) -> Self {
        NomParser { prefix: Some(prefix.into()), ..self }
    }

    /// Promises that the parser looks at most `bytes` past the end of its match, or past the place
    /// of its error. A stream waits for that much text before it gives the token, 4,096 bytes by
    /// default. Without the promise, a document takes the parser to depend on all that follows.
    ///
    /// A parser that needs more can return `Incomplete`, as nom's `streaming` parsers do. At the
    /// end of the input that is no match.
    pub fn lookahead(self, bytes: usize) -> Self {
        NomParser { lookahead: Some(bytes), ..self }
    }

    /// The error of a token on which the parser gave a `Failure`.
    pub fn on_failure(self, message: &str) -> Self {
        NomParser { failure: message.into(), ..self }
    }

    pub(crate) fn reported_as_a_whole(self) -> Self {
        NomParser { speaks: false, ..self }
    }

    pub(crate) fn erased(&self) -> Erased {
        self.parse.clone()
    }

    /// What the parser matches at `at`, where its prefix is known to match.
    #[inline(always)]
    pub(crate) fn run(&self, text: &str, at: usize) -> Option<Match<'_>> {
        match self.parse.attempt(&text[at..]) {
            // A user's parser may hand back any rest at all.
            Attempt::Matched(left, ()) => {
                let end = text.len().checked_sub(left).filter(|&end| end >= at && text.is_char_boundary(end));
                end.map(|end| Match { end, error: None })
            }
            // One more test, where more arms would make a table of jumps.
            other => (other == Attempt::Failed).then(|| self.malformed(text, at)),
        }
    }

    #[cold]
    fn malformed(&self, text: &str, at: usize) -> Match<'_> {
        let prefix_end = || self.prefix.as_ref()?.scan(text, at).found.map(|found| found.end).filter(|&end| end > at);
        let end = match self.parse.see_placed(&text[at..]).place {
            Some(0) => prefix_end().unwrap_or(at),
            Some(place) => at + place,
            None => prefix_end().unwrap_or_else(|| at + text[at..].chars().next().map_or(0, char::len_utf8)),
        };
        Match { end, error: Some(&self.failure) }
    }

    fn is_ruled_out(&self, prefix: Option<Scan>) -> bool {
        self.needs_prefix && prefix.is_some_and(|prefix| prefix.found.is_none())
    }

    /// Whether text after the window could change what the parser makes of the text at `at`.
    fn depends_on_sequel(&self, window: Window, at: usize) -> bool {
        let Some(probed) = window.followed_by(&CLOSERS) else { return true };
        // An `alt` or an `opt` hides the error of a search, but not what happens when the search succeeds.
        self.parse.see(&probed[at..]) != self.parse.see(&window.text[at..])
    }

    fn recognize<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        self.scan(input.fragment(), 0).into_result(input)
    }
}

impl Pattern {
    pub(crate) fn as_nom_parser(&self) -> Option<&NomParser> {
        self.block()
    }

    /// The same nom parser with another prefix, if this is one.
    pub(crate) fn starting_with(self, prefix: Pattern) -> Option<Pattern> {
        Some(Pattern::from(self.as_nom_parser()?.clone().starts_with(prefix)).with_value_fn(self.value))
    }
}

impl Block for NomParser {
    fn scan(&self, text: &str, at: usize) -> Scan<'_> {
        let is_ruled_out = self.is_ruled_out(self.prefix.as_ref().map(|prefix| prefix.scan(text, at)));
        Scan { found: if is_ruled_out { None } else { self.run(text, at) }, horizon: usize::MAX }
    }

    fn scan_window(&self, window: Window, at: usize) -> Scan<'_> {
        let prefix = self.prefix.as_ref().map(|prefix| prefix.scan_window(window, at));
        let scan = if self.is_ruled_out(prefix) { Scan::NOTHING } else { self.scan_after_prefix(window, at) };
        Scan { horizon: scan.horizon.max(prefix.map_or(at, |prefix| prefix.horizon)), ..scan }
    }

    fn scan_after_prefix(&self, window: Window, at: usize) -> Scan<'_> {
        let (rest, lookahead) = (&window.text[at..], self.lookahead.unwrap_or(DEFAULT_LOOKAHEAD));
        let seen = self.parse.see_placed(rest);
        let found = match (seen.attempt, seen.place) {
            (Attempt::Matched(..), Some(taken)) if rest.is_char_boundary(taken) => {
                Some(Match { end: at + taken, error: None })
            }
            (Attempt::Failed, _) => Some(self.malformed(window.text, at)),
            _ => None,
        };
        let reached = (at + seen.place.unwrap_or(0)).max(found.map_or(0, |found| found.end));
        let horizon = reached.saturating_add(lookahead);
        let is_open = horizon <= window.text.len()
            && (seen.attempt == Attempt::Incomplete
                || self.parse.ran_out(rest, seen)
                || ((self.lookahead.is_none() || seen.place.is_none()) && self.depends_on_sequel(window, at)));
        Scan { found, horizon: if is_open { usize::MAX } else { horizon } }
    }

    fn cause(&self, text: &str, at: usize) -> Option<Cause> {
        let rest = &text[at..];
        let place = self.parse.see_placed(rest).place.filter(|&place| place > 0 && place < rest.len());
        self.speaks.then(|| Cause { message: self.parse.message(rest), at: place.map(|place| at + place) })
    }

    fn without_prefixes(&self) -> Option<Pattern> {
        Some(NomParser { needs_prefix: false, ..self.clone() }.into())
    }

    fn form(&self) -> Result<Form, String> {
        let prefix = match self.prefix.as_ref().map(Pattern::form).transpose()? {
            Some(prefix) if !prefix.is_regular() => {
                return Err("the pattern that a parser starts with must be regular".into());
            }
            Some(prefix) if self.needs_prefix => prefix.prefix(),
            _ => regex_syntax::hir::Hir::empty(),
        };
        Ok(Form { calls_user: true, ..Form::handover(prefix, vec![self.failure.clone()]) })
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
