use std::sync::Arc;

use nom::Parser;
use nom::bytes::complete::{tag, take_until};
use nom::combinator::recognize;
use regex_syntax::hir::Hir;

use super::{Block, Form, LazyRegex, Match, Pattern, Recognized, Scan, Window, parse_regex};
use crate::source::Span;
use crate::token::{Value, ValueFn, value_fn};

const UNCLOSED: &str = "unclosed string";

/// A string whose closer depends on its opener. Its value is the text between them.
///
/// `open` is a regex. `close` is plain text, in which `\1` to `\9` stand for the opener's groups
/// and `\\` for a backslash. A string that never closes is one token with an error.
///
/// ```
/// use nomlex::pattern::paired;
///
/// let raw_string = paired(r#"r(#*)""#, r#""\1"#);
/// assert_eq!(raw_string.decode(r###"r##"a "# b"##"###), Some(r##"a "# b"##.into()));
/// ```
pub fn paired(open: &str, close: &str) -> Pattern {
    let hir = match parse_regex(open, false) {
        Ok(hir) => hir,
        Err(mistake) => return Pattern::invalid(format!("invalid regex `{open}`: {}", mistake.message)),
    };
    match parse_closer(close, hir.properties().explicit_captures_len()) {
        Ok(close) => {
            Pattern::new(Paired(Arc::new(Pair { open: LazyRegex::with_groups(vec![hir.clone()]), hir, close })))
        }
        Err(mistake) => Pattern::invalid(mistake),
    }
}

enum Piece {
    Char(char),
    Group(usize),
}

fn parse_closer(template: &str, groups: usize) -> Result<Vec<Piece>, String> {
    let mut pieces = Vec::new();
    let mut chars = template.chars();
    while let Some(c) = chars.next() {
        pieces.push(match (c == '\\').then(|| chars.next()) {
            None | Some(Some('\\')) => Piece::Char(c),
            Some(next) => match next.and_then(|digit| digit.to_digit(10)).map(|group| group as usize) {
                Some(group) if group <= groups => Piece::Group(group),
                Some(group) => return Err(format!("the closer uses group {group}, which the opener does not have")),
                None => return Err(r"a backslash in the closer needs a group's number or another backslash".into()),
            },
        });
    }
    if pieces.is_empty() { Err("the closer cannot be empty".into()) } else { Ok(pieces) }
}

struct Paired(Arc<Pair>);

struct Pair {
    hir: Hir,
    open: LazyRegex,
    close: Vec<Piece>,
}

impl Pair {
    /// The end of the opener at `at`, and the closer that it calls for.
    fn opener(&self, text: &str, at: usize) -> Option<(usize, String)> {
        let captures = self.open.captures(text, at)?;
        let mut closer = String::new();
        for piece in &self.close {
            match *piece {
                Piece::Char(c) => closer.push(c),
                Piece::Group(group) => {
                    closer.push_str(captures.get_group(group).map_or("", |group| &text[group.range()]))
                }
            }
        }
        Some((captures.get_match()?.end(), closer))
    }
}

fn through<'a>(closer: &str, input: Span<'a>) -> Recognized<'a> {
    recognize((take_until(closer), tag(closer))).parse(input)
}

impl Block for Paired {
    fn scan(&self, text: &str, at: usize) -> Scan<'_> {
        let Some((start, closer)) = self.0.opener(text, at) else { return Scan::NOTHING };
        match Scan::by_nom(text, start, 0, "", |input| through(&closer, input)) {
            scan if scan.found.is_some() => scan,
            _ => Scan { found: Some(Match { end: text.len(), error: Some(UNCLOSED) }), horizon: usize::MAX },
        }
    }

    fn scan_window(&self, window: Window, at: usize) -> Scan<'_> {
        let scan = self.scan(window.text, at);
        Scan { horizon: scan.horizon.max(self.0.open.reach(window.text, at)), ..scan }
    }

    fn scan_after_prefix(&self, window: Window, at: usize) -> Scan<'_> {
        self.scan(window.text, at)
    }

    fn form(&self) -> Result<Form, String> {
        if Form::regular(self.0.hir.clone()).can_be_empty() {
            return Err("the opener can match empty text".into());
        }
        Ok(Form::handover(self.0.hir.clone(), vec![UNCLOSED.into()]))
    }

    fn value(&self) -> Option<ValueFn> {
        let pair = self.0.clone();
        Some(value_fn(move |text| {
            let (start, closer) = pair.opener(text, 0)?;
            Some(Value::from(text[start..].strip_suffix(&closer).unwrap_or(&text[start..])))
        }))
    }
}
