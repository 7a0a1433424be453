//! Calls a parser of the user's.

use nom::error::{Error, ErrorKind};

use super::blocks::{Match, Part, Site};

/// An error that may know where it is.
pub trait Placed {
    fn input(&self) -> Option<&str>;
}

impl Placed for Error<&str> {
    fn input(&self) -> Option<&str> {
        Some(self.input)
    }
}

impl Placed for (&str, ErrorKind) {
    fn input(&self) -> Option<&str> {
        Some(self.0)
    }
}

impl Placed for () {
    fn input(&self) -> Option<&str> {
        None
    }
}

/// The token of `result`, which a parser has made of the text from `at` on. `errors` are those of a failure and of a stray rest.
pub fn token_of<O, E: Placed>(
    site: &mut Site<'_>,
    result: nom::IResult<&str, O, E>,
    prefix: Option<Part>,
    errors: [usize; 2],
    at: usize,
) -> Match {
    let text = site.text.get(at..)?;
    let (place, error) = match &result {
        Ok((rest, _)) => match place_in(text, rest) {
            Some((start, true)) => return Some((at + start, 0)),
            place => (place, errors[1]),
        },
        Err(nom::Err::Failure(error)) => (error.input().and_then(|input| place_in(text, input)), errors[0]),
        Err(_) => return None,
    };
    let mut prefix_end = || prefix.and_then(|prefix| prefix(site, at)).map(|(end, _)| end).filter(|&end| end > at);
    let end = match place {
        Some((0, _)) if result.is_err() => prefix_end().unwrap_or(at),
        Some((start @ 1.., _)) => at + start,
        _ => prefix_end().unwrap_or(at + text.chars().next().map_or(0, char::len_utf8)),
    };
    Some((end, error))
}

/// Where `input` starts in `text`, and whether it is all the rest.
fn place_in(text: &str, input: &str) -> Option<(usize, bool)> {
    let start = (input.as_ptr() as usize).wrapping_sub(text.as_ptr() as usize);
    let Some(rest) = text.get(start..).filter(|rest| rest.len() >= input.len()) else {
        return text.ends_with(input).then(|| (text.len() - input.len(), true));
    };
    // On a `&str`, `digit0` and its kin leave an empty rest at their start when they reach the end.
    let is_used_up = || rest.bytes().all(|byte| byte.is_ascii_alphanumeric()) || rest.trim_ascii().is_empty();
    Some(if input.is_empty() && is_used_up() { (text.len(), true) } else { (start, rest.len() == input.len()) })
}
