use std::fmt;
use std::sync::Arc;

use nom::IResult;

use super::{Block, Form, Pattern, Recognized, Scan};
use crate::source::Span;

pub(super) const DEFAULT_LOOKAHEAD: usize = 4096;

/// Any nom parser as a pattern. Wrap it in `recognize` if it gives something other than a span.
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
    NomParser { parse: Arc::new(parse), prefix: None, lookahead: DEFAULT_LOOKAHEAD, failure: "malformed token".into() }
}

/// The pattern of [`parser`].
#[derive(Clone)]
pub struct NomParser {
    parse: Arc<dyn for<'a> Fn(Span<'a>) -> Recognized<'a> + Send + Sync>,
    prefix: Option<Pattern>,
    lookahead: usize,
    failure: Arc<str>,
}

impl NomParser {
    /// Runs the parser only where `prefix` matches: a text, or any regular pattern.
    ///
    /// Without one it runs at every token, which takes its whole mode off the fast path.
    pub fn starts_with(self, prefix: impl Into<Pattern>) -> Self {
        NomParser { prefix: Some(prefix.into()), ..self }
    }

    /// Promises that the parser looks at most `bytes` past the end of its match, or past the place
    /// of its error. A stream waits for that much text before it gives the token. The default is 4,096.
    ///
    /// A parser that needs more can return `Incomplete`, as nom's `streaming` parsers do. At the
    /// end of the input that is no match.
    pub fn lookahead(self, bytes: usize) -> Self {
        NomParser { lookahead: bytes, ..self }
    }

    /// The error of a token on which the parser gave a `Failure`.
    pub fn on_failure(self, message: &str) -> Self {
        NomParser { failure: message.into(), ..self }
    }

    fn recognize<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        self.scan(input.fragment(), 0).into_result(input)
    }
}

impl Block for NomParser {
    fn scan(&self, text: &str, at: usize) -> Scan<'_> {
        match &self.prefix {
            Some(prefix) if prefix.scan(text, at).found.is_none() => Scan { found: None, horizon: at },
            _ => self.scan_after_prefix(text, at),
        }
    }

    fn scan_after_prefix(&self, text: &str, at: usize) -> Scan<'_> {
        Scan::by_nom(text, at, self.lookahead, &self.failure, &*self.parse)
    }

    fn as_nom_parser(&self) -> Option<&NomParser> {
        Some(self)
    }

    fn form(&self) -> Result<Form, String> {
        let prefix = match self.prefix.as_ref().map(Pattern::form).transpose()? {
            Some(prefix) if !prefix.is_regular() => {
                return Err("the pattern that a parser starts with must be regular".into());
            }
            Some(prefix) => prefix.prefix(),
            None => regex_syntax::hir::Hir::empty(),
        };
        Ok(Form::handover(prefix, vec![self.failure.clone()]))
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
