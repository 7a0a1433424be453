//! A match that a plain function makes longer.

use super::attempt::Attempt;
use super::rule::NomParser;
use crate::pattern::Pattern;

/// How far the function of [`Rule::read_on`](crate::Rule::read_on) has read, in bytes.
///
/// A `usize` is a good token. `None` is a token with an error that takes no more, and `Err(n)` one that takes `n` more.
pub trait Length {
    /// The length, as an `Err` if the token is malformed.
    fn length(self) -> Result<usize, usize>;
}

impl Length for usize {
    fn length(self) -> Result<usize, usize> {
        Ok(self)
    }
}

impl Length for Option<usize> {
    fn length(self) -> Result<usize, usize> {
        self.ok_or(0)
    }
}

impl Length for Result<usize, usize> {
    fn length(self) -> Self {
        self
    }
}

pub(crate) fn read_on<L: Length>(head: Pattern, read: impl Fn(&str, &str) -> L + Send + Sync + 'static) -> Pattern {
    let prefix = head.clone();
    let parser = NomParser::from_call(move |text, details| {
        let Some(found) = head.scan(text, 0).found else { return Attempt::Refused };
        let (matched, rest) = text.split_at(found.end);
        let (attempt, left) = match read(matched, rest).length().map(|n| rest.get(n..)).map_err(|n| rest.get(n..)) {
            Ok(Some(left)) => return Attempt::Matched(left.len(), ()),
            Err(Some(left)) => (Attempt::Failed, left),
            Ok(None) | Err(None) => (Attempt::Astray, rest),
        };
        if let Some(details) = details {
            details.input = Some(text.len() - left.len()..text.len());
        }
        attempt
    });
    parser.reported_as_a_whole().starts_with(prefix).into()
}
