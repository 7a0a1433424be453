use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::{BYTE_ORDER_MARK, Position, floor_boundary, printable};

/// Bytes of a long line that are kept on each side of the place.
const CONTEXT: usize = 96;

/// A message about a place in some text: a lexical error, a parse error or a mistake in a grammar.
///
/// It keeps its own copy of the line, so it outlives the source. `Display` gives the whole
/// report; [`message`](Self::message) and [`range`](Self::range) are what miette or ariadne need.
///
/// ```
/// let error = nomlex::Diagnostic::new("unknown name", "x = why", 4..7).with_path("a.calc");
/// assert_eq!(error.to_string(), "\
/// error: unknown name
///  --> a.calc:1:5
///   |
/// 1 | x = why
///   |     ^^^");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    message: String,
    help: Option<String>,
    path: Option<String>,
    place: Option<Place>,
    is_note: bool,
}

#[derive(Clone, PartialEq, Eq)]
struct Place {
    range: Range<usize>,
    position: Position,
    line: String,
    marked: Range<usize>,
}

impl Diagnostic {
    /// An error at the bytes `range` of `source`. Takes time in step with `range.start`.
    pub fn new(message: impl Into<String>, source: &str, range: Range<usize>) -> Self {
        let start = floor_boundary(source, range.start);
        let range = start..floor_boundary(source, range.end).max(start);
        Self::placed(message, source, range, 0, Position::START.advance(source, 0, start))
    }

    /// An error in `text`, which begins `base` bytes into the whole source.
    pub(crate) fn placed(
        message: impl Into<String>,
        text: &str,
        range: Range<usize>,
        base: usize,
        position: Position,
    ) -> Self {
        let (line, marked) = excerpt(text, range.clone());
        let mut diagnostic = Self::unplaced(message);
        diagnostic.0.place = Some(Place { range: base + range.start..base + range.end, position, line, marked });
        diagnostic
    }

    pub(crate) fn unplaced(message: impl Into<String>) -> Self {
        Diagnostic(Box::new(Details { message: message.into(), help: None, path: None, place: None, is_note: false }))
    }

    pub(crate) fn is_note(&self) -> bool {
        self.0.is_note
    }

    pub(crate) fn into_note(mut self) -> Self {
        self.0.is_note = true;
        self
    }

    /// Names the file that the report points into.
    pub fn with_path(mut self, path: impl Into<String>) -> Self {
        self.0.path = Some(path.into());
        self
    }

    /// Adds what to do about it, which is shown beside the mark.
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The file that the report points into, if it was [named](Self::with_path).
    pub fn path(&self) -> Option<&str> {
        self.0.path.as_deref()
    }

    /// The bytes at fault. Only a mistake that has no source text, such as one in a grammar built in Rust, has none.
    pub fn range(&self) -> Option<Range<usize>> {
        self.0.place.as_ref().map(|place| place.range.clone())
    }

    /// The line and column at which [`range`](Self::range) starts.
    pub fn position(&self) -> Option<Position> {
        self.0.place.as_ref().map(|place| place.position)
    }

    /// The report that `Display` gives, in terminal colours.
    pub fn to_colored_string(&self) -> String {
        self.render(Renderer::styled())
    }

    fn render(&self, renderer: Renderer) -> String {
        let Details { message, help, path, place, is_note } = &*self.0;
        let level = if *is_note { Level::NOTE } else { Level::ERROR };
        let group = Group::with_title(level.primary_title(printable(message)));
        let help = help.as_deref().map(printable);
        let path = path.as_deref().map(printable);
        let renderer = renderer.term_width(8 * CONTEXT);
        let Some(place) = place else {
            let group = group.elements(path.map(annotate_snippets::Origin::path));
            return renderer.render(&[group.elements(help.map(|help| Level::HELP.message(help)))]);
        };
        let at = path.map_or_else(|| place.position.to_string(), |path| format!("{path}:{}", place.position));
        let mark = AnnotationKind::Primary.span(place.marked.clone()).label(help);
        let snippet = Snippet::source(&place.line).path(&at).line_start(place.position.line).fold(false);
        let report = renderer.render(&[group.element(snippet.annotation(mark))]);
        // The snippet appends a line and a column from the excerpt, whose column is wrong for a cut line.
        match report.split_once(&format!("{at}:{}:", place.position.line)) {
            Some((head, tail)) => [head, &at, tail.trim_start_matches(|c: char| c.is_ascii_digit())].concat(),
            None => report,
        }
    }
}

/// The line on which `range` starts, cut to a readable length, and the part of it to mark.
fn excerpt(text: &str, range: Range<usize>) -> (String, Range<usize>) {
    let is_break = |c: char| c == '\n' || c == '\r';
    let from = floor_boundary(text, range.start.saturating_sub(CONTEXT));
    let to = floor_boundary(text, range.start + CONTEXT);
    let before = &text[from..range.start];
    let after = &text[range.start..to];
    let before = if after.starts_with('\n') { before.strip_suffix('\r').unwrap_or(before) } else { before };
    let (lead, before) = match before.rfind(is_break) {
        Some(at) => ("", &before[at + 1..]),
        None if from > 0 => ("...", before),
        None => ("", before.trim_start_matches(BYTE_ORDER_MARK)),
    };
    let (after, tail) = match after.find(is_break) {
        Some(at) => (&after[..at], ""),
        None => (after, if to < text.len() { "..." } else { "" }),
    };
    let (marked, rest) = after.split_at(range.len().min(after.len()));
    let mut line = format!("{lead}{}", printable(before));
    let start = line.len();
    line.push_str(&printable(marked));
    let marked = start..line.len();
    line.extend([&printable(rest), tail]);
    (line, marked)
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(Renderer::plain()))
    }
}

/// The report too, as this is what `unwrap` and a failing `main` print.
impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Diagnostic {}
