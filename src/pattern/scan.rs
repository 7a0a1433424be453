use nom::Input;
use nom::error::{Error, ErrorKind};

use crate::source::Span;

/// What every block's parser returns.
pub(crate) type Recognized<'a> = nom::IResult<Span<'a>, Span<'a>>;

/// The result of trying a pattern at one place.
#[derive(Clone, Copy)]
pub(crate) struct Scan<'p> {
    pub found: Option<Match<'p>>,
    /// Text beyond this offset cannot change the result. A stream waits for the text up to it.
    pub horizon: usize,
    /// The bytes that have been read, each as often as it was. Those of a user's parser do not count.
    pub work: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Match<'p> {
    pub end: usize,
    pub error: Option<&'p str>,
}

impl<'p> Scan<'p> {
    pub const NOTHING: Self = Scan { found: None, horizon: 0, work: 0 };

    /// The answer of a user's parser that has to wait for more text.
    pub const UNDECIDED: Self = Scan { horizon: usize::MAX, ..Scan::NOTHING };

    /// The result of `next`, which took this scan to get to.
    pub fn then<'n>(self, next: Scan<'n>) -> Scan<'n> {
        Scan { found: next.found, horizon: self.horizon.max(next.horizon), work: self.work.saturating_add(next.work) }
    }

    /// Runs a block's own nom parser at `at`. Its `Failure` is a token with the error `malformed`.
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
            Err(nom::Err::Incomplete(_)) => return Scan::UNDECIDED,
        };
        let end = text.len() - rest.len();
        Scan { found: outcome.map(|error| Match { end, error }), horizon: end + lookahead, work: end - at }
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
