use std::borrow::Cow;

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till1};
use nom::character::complete::{anychar, satisfy};
use nom::combinator::{eof, not, recognize, verify};
use nom::multi::many0_count;
use regex_syntax::hir::{Hir, Look};

use super::{Block, Ending, Escapes, Form, Recognized, Scan, form, line_break, malformed};
use crate::source::Span;
use crate::token::{Value, ValueFn, value_fn};

const UNCLOSED: &str = "unclosed string";

/// A string between two of `quote`, which may span lines. Its value is the text between them.
///
/// A string that never closes is one token with an error.
///
/// ```
/// use nomlex::pattern::{Pattern, quoted};
///
/// let sql = Pattern::from(quoted('\'').doubled());
/// assert_eq!(sql.decode("'it''s'"), Some("it's".into()));
/// ```
pub fn quoted(quote: impl Into<String>) -> Quoted {
    let open = quote.into();
    Quoted {
        close: open.clone(),
        open,
        escape: None,
        escapes: Escapes::Standard,
        doubled: false,
        multiline: true,
        closed_only: false,
    }
}

/// The pattern of [`quoted`].
#[derive(Clone, Debug)]
pub struct Quoted {
    open: String,
    close: String,
    escape: Option<char>,
    escapes: Escapes,
    doubled: bool,
    multiline: bool,
    closed_only: bool,
}

impl Quoted {
    /// Ends the string with `close` instead, as in `[name]`.
    pub fn close(self, close: impl Into<String>) -> Self {
        Quoted { close: close.into(), ..self }
    }

    /// Makes `escape` hide the character after it, a quote or a line break too.
    pub fn escape(self, escape: char) -> Self {
        Quoted { escape: Some(escape), ..self }
    }

    /// Chooses what escapes decode to.
    pub fn escapes(self, escapes: Escapes) -> Self {
        Quoted { escapes, ..self }
    }

    /// Makes two closing quotes stand for one, as in `'it''s'`.
    pub fn doubled(self) -> Self {
        Quoted { doubled: true, ..self }
    }

    /// Whether the string may span lines. If not, an unclosed one ends before the line break.
    pub fn multiline(self, multiline: bool) -> Self {
        Quoted { multiline, ..self }
    }

    /// Makes a string that never closes no match at all, so that its quote is left to other rules.
    pub fn closed_only(self) -> Self {
        Quoted { closed_only: true, ..self }
    }

    /// string = open content close
    fn recognize<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        let close = |rest| {
            tag(self.close.as_str())(rest).map_err(|error| if self.closed_only { error } else { malformed(rest) })
        };
        recognize((tag(self.open.as_str()), |input| self.content(input), close)).parse(input)
    }

    /// content = (ordinary | escape (line_break | any | end) | close close)*
    fn content<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        let close = || tag(self.close.as_str());
        let is_special = |c| self.stops().any(|stop| stop == c);
        let escaped = (satisfy(|c| Some(c) == self.escape_char()), alt((line_break, recognize(anychar), eof)));
        let doubled = verify((close(), close()), |_| self.is_doubled());
        let other = (not(close()), satisfy(|c| !is_special(c)));
        let run = take_till1(|c| is_special(c) || self.close.starts_with(c));
        recognize(many0_count(alt((run, recognize(escaped), recognize(doubled), recognize(other))))).parse(input)
    }

    fn decode<'a>(&self, text: &'a str) -> Option<Cow<'a, str>> {
        let inside = text.strip_prefix(self.open.as_str())?;
        // Only a scan can tell `"a\"` or `'a''` from a closed string.
        let is_in_doubt =
            |content: &str| content.ends_with(|c| Some(c) == self.escape_char() || self.close.contains(c));
        let content = match inside.strip_suffix(self.close.as_str()) {
            Some(content) if !is_in_doubt(content) => content,
            _ => self.content(Span::new(inside)).ok()?.1.into_fragment(),
        };
        match self.escape_char() {
            Some(escape) => self.escapes.decode(content, escape, &self.close, self.is_doubled()),
            None if self.is_doubled() && content.contains(&self.close) => {
                Some(content.replace(&self.close.repeat(2), &self.close).into())
            }
            None => Some(content.into()),
        }
    }

    /// A quote that is its own escape character is a doubled quote.
    fn escapes_by_doubling(&self) -> bool {
        self.escape.is_some() && self.escape == self.single_close()
    }

    fn is_doubled(&self) -> bool {
        self.doubled || self.escapes_by_doubling()
    }

    fn escape_char(&self) -> Option<char> {
        self.escape.filter(|_| !self.escapes_by_doubling())
    }

    fn single_close(&self) -> Option<char> {
        self.close.parse().ok()
    }

    /// The characters that cannot stand in the string by themselves.
    fn stops(&self) -> impl Iterator<Item = char> {
        let breaks = if self.multiline { "" } else { "\n\r" };
        breaks.chars().chain(self.escape_char()).chain(self.single_close())
    }
}

impl Block for Quoted {
    fn scan(&self, text: &str, at: usize) -> Scan<'_> {
        Scan::by_nom(text, at, self.open.len() + self.close.len(), UNCLOSED, |input| self.recognize(input))
    }

    fn form(&self) -> Result<Form, String> {
        if self.open.is_empty() || self.close.is_empty() {
            return Err("a quote cannot be empty".into());
        }
        if self.doubled && self.single_close().is_none() {
            return Err("only a closing quote of one character can be doubled".into());
        }
        if self.closed_only && self.is_doubled() {
            return Err("a string with doubled quotes cannot be closed-only, as `'a''` would be in doubt".into());
        }
        if self.escape_char().is_some_and(|escape| self.close.starts_with(escape)) {
            return Err("the closing quote cannot begin with the escape character".into());
        }
        if !self.multiline && self.close.contains(['\n', '\r']) {
            return Err("the closing quote of a single-line string cannot hold a line break".into());
        }
        let escape = self.escape_char().map(|escape| form::one_of([escape]));
        let mut items = vec![form::none_of(self.stops())];
        items.extend(
            escape
                .clone()
                .map(|escape| Hir::concat(vec![escape, form::either(vec![form::text("\r\n"), form::any_char()])])),
        );
        items.extend(self.is_doubled().then(|| form::text(&self.close.repeat(2))));
        let item = form::either(items);

        let mut ends = vec![Hir::look(if self.multiline { Look::End } else { Look::EndCRLF })];
        ends.extend(escape.map(|escape| Hir::concat(vec![escape, Hir::look(Look::End)])));
        let string = |content, end| Hir::concat(vec![form::text(&self.open), content, end]);
        let unclosed =
            (string(form::repeat(item.clone(), 0, None), form::either(ends)), Ending::Malformed(UNCLOSED.into()));
        let close = form::text(&self.close);
        if self.closed_only {
            return Ok(Form::regular(string(
                if self.single_close().is_some() { form::repeat(item, 0, None) } else { form::fewest(item) },
                close,
            )));
        }
        Ok(Form::of(match self.single_close() {
            // Unclosed comes first, or `'a''` would fall back to `'a'`.
            Some(_) => [unclosed, (string(form::repeat(item, 0, None), close), Ending::Token)],
            None => [(string(form::fewest(item), close), Ending::Token), unclosed],
        }))
    }

    fn value(&self) -> Option<ValueFn> {
        let block = self.clone();
        Some(value_fn(move |text| block.decode(text).map(Value::Text)))
    }

    fn quote(&self) -> Option<&str> {
        Some(&self.open)
    }
}

builder!(Quoted);
