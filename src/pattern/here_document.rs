use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::combinator::eof;
use nom::{IResult, Parser};

/// The line that ends a here-document.
pub(crate) struct Closer<'c> {
    pub word: &'c str,
    /// The characters that may stand before the word.
    pub indentation: &'c str,
    /// The character that joins a line to the next, unless it is doubled.
    pub continuation: Option<char>,
    /// A character before which the word also ends the body.
    pub bracket: Option<char>,
}

impl Closer<'_> {
    /// Whether `word` was `written` with no quotes. Lines that `escape` joins are none.
    pub fn is_bare(word: &str, written: &str, escape: char) -> bool {
        word == written
            || ["\r\n", "\n", "\r"]
                .iter()
                .fold(written.to_owned(), |text, end| text.replace(&format!("{escape}{end}"), ""))
                == word
    }

    /// body = line* indentation* word (line_break | end), where lines are joined first. It gives what follows.
    pub fn after_body<'a>(&self, mut rest: &'a str) -> Option<&'a str> {
        // What the joined line must still have to be the closer, and whether it has had more than indentation.
        let (mut wanted, mut has_begun) = (Some(self.word), false);
        while !rest.is_empty() {
            let (after, line) = line(rest).ok()?;
            let text = if has_begun { line } else { line.trim_start_matches(|c| self.indentation.contains(c)) };
            let bracketed = wanted
                .and_then(|wanted| text.strip_prefix(wanted))
                .filter(|tail| tail.starts_with(|c| Some(c) == self.bracket));
            if let Some(tail) = bracketed {
                return Some(&rest[line.len() - tail.len()..]);
            }
            let is_continued = text.chars().rev().take_while(|&c| Some(c) == self.continuation).count() % 2 == 1;
            let mut piece = text.chars();
            (wanted, has_begun) = match is_continued.then(|| piece.next_back()) {
                Some(_) => (
                    wanted.and_then(|wanted| wanted.strip_prefix(piece.as_str())),
                    has_begun || !piece.as_str().is_empty(),
                ),
                None if wanted == Some(text) => return Some(after),
                None => (Some(self.word), false),
            };
            rest = after;
        }
        None
    }
}

/// line = (any - LF - CR)* (line_break | end)
fn line(input: &str) -> IResult<&str, &str> {
    let (text, rest) = input.split_at(memchr::memchr2(b'\n', b'\r', input.as_bytes()).unwrap_or(input.len()));
    alt((tag("\n"), tag("\r\n"), tag("\r"), eof)).map(|_| text).parse_complete(rest)
}
