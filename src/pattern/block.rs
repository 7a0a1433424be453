use nom::Input;
use nom::error::{Error, ErrorKind};

use super::{Form, NomParser, Recognized};
use crate::source::Span;
use crate::token::ValueFn;

/// One kind of pattern: a parser, which is its meaning, and a description for the automaton.
pub(crate) trait Block: Send + Sync + 'static {
    fn scan(&self, text: &str, at: usize) -> Scan<'_>;

    /// The same, where the automaton has already seen a hand-over's prefix match.
    fn scan_after_prefix(&self, text: &str, at: usize) -> Scan<'_> {
        self.scan(text, at)
    }

    /// The description, or the mistake that makes the block unusable.
    fn form(&self) -> Result<Form, String>;

    fn value(&self) -> Option<ValueFn> {
        None
    }

    /// Whether a match from any place inside a match ends where that one does.
    fn ends_alike_from_inside(&self) -> bool {
        false
    }

    fn as_nom_parser(&self) -> Option<&NomParser> {
        None
    }

    fn quote(&self) -> Option<&str> {
        None
    }
}

/// The result of trying a pattern at one place.
#[derive(Clone, Copy)]
pub(crate) struct Scan<'p> {
    pub found: Option<Match<'p>>,
    /// Text beyond this offset cannot change the result. A stream waits for the text up to it.
    pub horizon: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Match<'p> {
    pub end: usize,
    pub error: Option<&'p str>,
}

impl<'p> Scan<'p> {
    pub const NOTHING: Self = Scan { found: None, horizon: 0 };

    /// Runs a nom parser at `at`. Its `Failure` is a token with the error `malformed`.
    /// It looks at most `lookahead` bytes past the place where it stops.
    pub fn by_nom<'a>(
        text: &'a str,
        at: usize,
        lookahead: usize,
        malformed: &'p str,
        parse: impl FnOnce(Span<'a>) -> Recognized<'a>,
    ) -> Self {
        let (rest, outcome) = match parse(Span::new(&text[at..])) {
            Ok((rest, _)) => (rest, Some(None)),
            Err(nom::Err::Failure(error)) => (error.input, Some(Some(malformed))),
            Err(nom::Err::Error(error)) => (error.input, None),
            Err(nom::Err::Incomplete(_)) => return Scan { found: None, horizon: usize::MAX },
        };
        // A user's parser may hand back any span at all.
        let end = text.len().checked_sub(rest.len()).filter(|&end| end >= at && text.is_char_boundary(end));
        let found = end.zip(outcome).map(|(end, error)| Match { end, error });
        Scan { found, horizon: end.unwrap_or(at).saturating_add(lookahead) }
    }

    /// The nom result of a scan that began at the start of `input`.
    pub fn into_result(self, input: Span<'_>) -> Recognized<'_> {
        match self.found {
            Some(Match { end, error: None }) => Ok(input.take_split(end)),
            Some(Match { end, .. }) => Err(malformed(input.take_from(end))),
            None => Err(nom::Err::Error(Error::new(input, ErrorKind::Fail))),
        }
    }
}

/// The failure of a token that is malformed and ends at `rest`.
pub(crate) fn malformed(rest: Span<'_>) -> nom::Err<Error<Span<'_>>> {
    nom::Err::Failure(Error::new(rest, ErrorKind::Eof))
}

pub(super) struct Invalid(pub String);

impl Block for Invalid {
    fn scan(&self, _: &str, _: usize) -> Scan<'_> {
        Scan::NOTHING
    }

    fn form(&self) -> Result<Form, String> {
        Err(self.0.clone())
    }
}
