//! From a nom parser's result to the runtime's, and back.

use nom::Input;
use nom::error::{Error, ErrorKind};
use nomlex_runtime::blocks::scan;

use crate::source::Span;

/// What every block's parser returns.
pub(crate) type Recognized<'a> = nom::IResult<Span<'a>, Span<'a>>;

/// A pattern names an error by its message.
pub(crate) type Scan<'p> = scan::Scan<&'p str>;
pub(crate) type Match<'p> = scan::Match<&'p str>;
pub(crate) type Window<'a> = scan::Window<'a, str>;

/// Runs a block's own nom parser at `at`. Its `Failure` is a token with the error `malformed`.
/// It looks at most `lookahead` bytes past the place where it stops.
pub(crate) fn by_nom<'a, 'p>(
    text: &'a str,
    at: usize,
    lookahead: usize,
    malformed: &'p str,
    parse: impl FnOnce(Span<'a>) -> Recognized<'a>,
) -> Scan<'p> {
    let (rest, is_match, error) = match parse(Span::new(&text[at..])) {
        Ok((rest, _)) => (rest, true, None),
        Err(nom::Err::Failure(error)) => (error.input, true, Some(malformed)),
        Err(nom::Err::Error(error)) => (error.input, false, None),
        Err(nom::Err::Incomplete(_)) => return Scan::UNDECIDED,
    };
    let end = text.len() - rest.len();
    let found = if is_match { Some(Match { end, error }) } else { None };
    Scan { found, horizon: end + lookahead, work: end - at }
}

/// The nom result of a `scan` that began at the start of `input`.
pub(crate) fn into_result<'a>(scan: Scan<'_>, input: Span<'a>) -> Recognized<'a> {
    match scan.found {
        Some(Match { end, error: None }) => Ok(input.take_split(end)),
        Some(Match { end, .. }) => Err(malformed(input.take_from(end))),
        None => Err(nom::Err::Error(Error::new(input, ErrorKind::Fail))),
    }
}

/// The failure of a token that is malformed and ends at `rest`.
pub(crate) fn malformed(rest: Span<'_>) -> nom::Err<Error<Span<'_>>> {
    nom::Err::Failure(Error::new(rest, ErrorKind::Eof))
}
