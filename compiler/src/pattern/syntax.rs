//! Reads the source of a regex.

use std::ops::Range;

use regex_syntax::hir::Hir;

pub struct RegexMistake {
    pub message: String,
    /// The bytes of the regex at fault.
    pub range: Range<usize>,
}

pub fn parse_regex(source: &str, ignore_case: bool) -> Result<Hir, RegexMistake> {
    regex_syntax::ParserBuilder::new().case_insensitive(ignore_case).build().parse(source).map_err(|error| {
        let (message, span) = match &error {
            regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
            regex_syntax::Error::Translate(error) => (error.kind().to_string(), Some(error.span())),
            other => (other.to_string(), None),
        };
        RegexMistake { message, range: span.map_or(0..source.len(), |span| span.start.offset..span.end.offset) }
    })
}
