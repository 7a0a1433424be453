//! Calls a nom parser over `&str`, with no heap.

use nom::error::{Error, ErrorKind};

use crate::blocks::parser::{Answer, Call, Probe, place_in};
use crate::blocks::scan::Scan;

/// The bytes of stack for a copy of the text. The larger is taken only for a token that long.
const SMALL_PROBE: usize = 4 << 10;
pub const LARGE_PROBE: usize = 128 << 10;

/// An error that may know where it is.
pub trait Placed {
    fn place(&self) -> Option<(&str, ErrorKind)>;
}

impl Placed for Error<&str> {
    fn place(&self) -> Option<(&str, ErrorKind)> {
        Some((self.input, self.code))
    }
}

impl Placed for (&str, ErrorKind) {
    fn place(&self) -> Option<(&str, ErrorKind)> {
        Some(*self)
    }
}

impl Placed for () {
    fn place(&self) -> Option<(&str, ErrorKind)> {
        None
    }
}

/// What can be seen of the `result` of a parser on `text`.
pub fn call_of<O, E: Placed>(text: &str, result: nom::IResult<&str, O, E>) -> Call<ErrorKind> {
    let (answer, place) = match &result {
        Ok((rest, _)) => return Call::of_rest(text, place_in(text, rest)),
        Err(nom::Err::Incomplete(_)) => (Answer::Incomplete, None),
        Err(nom::Err::Error(error)) => (Answer::Refused, error.place()),
        Err(nom::Err::Failure(error)) => (Answer::Failed, error.place()),
    };
    Call::of_error(text, answer, place.and_then(|(input, _)| place_in(text, input)), place.map(|(_, kind)| kind))
}

/// A rule that is a parser.
pub struct ParserRule<E> {
    pub call: fn(&str) -> Call<ErrorKind>,
    /// What it reads counts against the limit `backtracking`.
    pub is_counted: bool,
    pub failure: E,
    pub astray: E,
}

impl<E: Copy> ParserRule<E> {
    /// Its token at `at`. `prefix_end` gives the end of what the rule starts with.
    pub fn scan(&self, text: &str, at: usize, prefix_end: impl FnOnce() -> Option<usize>) -> Scan<E> {
        let rest = &text[at..];
        let mut call = (self.call)(rest);
        // Where a parser has refused matters only if its reading is counted.
        if call.answer != Answer::Refused || self.is_counted {
            let Some(corrected) = call.corrected(rest, |probe| self.call_on(probe)) else { return Scan::OVERWORKED };
            call = corrected;
        }
        let found = call.token(text, at, prefix_end, self.failure, self.astray);
        let work = if self.is_counted { call.stop(at, &found) - at } else { 0 };
        Scan { found, horizon: usize::MAX, work }
    }

    fn call_on(&self, probe: Probe<'_>) -> Option<Call<ErrorKind>> {
        if probe.size() <= SMALL_PROBE {
            self.call_on_copy::<SMALL_PROBE>(probe)
        } else if probe.size() <= LARGE_PROBE {
            self.call_on_copy::<LARGE_PROBE>(probe)
        } else {
            None
        }
    }

    #[cold]
    #[inline(never)]
    fn call_on_copy<const ROOM: usize>(&self, probe: Probe<'_>) -> Option<Call<ErrorKind>> {
        let mut copy = [0; ROOM];
        let mut length = 0;
        for c in probe.characters() {
            length += c.encode_utf8(&mut copy[length..]).len();
        }
        let copy = core::str::from_utf8(&copy[..length]).ok()?;
        Some((self.call)(copy))
    }
}
