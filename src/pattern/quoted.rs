use std::borrow::Cow;

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till1};
use nom::character::complete::{anychar, satisfy};
use nom::combinator::{eof, not, recognize, verify};
use nom::multi::many0_count;
use regex_syntax::hir::{Hir, Look};

use super::escape_table::EscapeForms;
use super::regex::Regular;
use super::{
    Block, Ending, EscapeTable, Escapes, Form, Pattern, Recognized, Scan, Window, form, line_break, malformed,
};
use crate::source::Span;
use crate::token::{Value, ValueFn, value_fn};

const UNCLOSED: &str = "unclosed string";
const INVALID_ESCAPE: &str = "invalid escape in string";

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

    /// Gives the [`escape`](Self::escape) character a language's own escapes. It is the last setting, as it makes the pattern.
    ///
    /// A string with an escape that is not allowed is one token, with an error and no value.
    pub fn with_escapes(self, table: EscapeTable) -> Pattern {
        let (Some(escape), doubled) = (self.escape_char(), self.single_close().filter(|_| self.is_doubled())) else {
            return Pattern::invalid("a table of escapes needs an escape character");
        };
        if self.is_doubled() && table.has_skips() && !self.multiline {
            return Pattern::invalid("a string of one line cannot have both doubled quotes and escapes that skip text");
        }
        let regular = match table.forms().and_then(|forms| self.form_with(Some(forms))) {
            Ok(form) => Regular::new(form),
            Err(mistake) => return Pattern::invalid(mistake),
        };
        let Quoted { open, close, .. } = self;
        let pattern = Pattern::new(Escaped { regular, open: open.clone() });
        pattern.value(move |text| table.decode(text.strip_prefix(&*open)?.strip_suffix(&*close)?, escape, doubled))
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

    fn form_with(&self, escapes: Option<EscapeForms>) -> Result<Form, String> {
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
        let escaped = |what: Hir| self.escape_char().map(|escape| Hir::concat(vec![form::one_of([escape]), what]));
        let item_without = |stop: Option<char>, after_escape: Hir| {
            let (plain, doubled) =
                (form::none_of(self.stops().chain(stop)), self.is_doubled().then(|| form::text(&self.close.repeat(2))));
            form::either([plain].into_iter().chain(escaped(after_escape)).chain(doubled).collect())
        };
        let skipped = escapes.iter().map(|escapes| escapes.skipped.clone());
        let anything = form::either(skipped.chain([form::text("\r\n"), form::any_char()]).collect());
        let any = item_without(None, anything.clone());
        let content = |item: &Hir| {
            if self.single_close().is_some() { form::repeat(item.clone(), 0, None) } else { form::fewest(item.clone()) }
        };
        let closed = |content: Vec<Hir>| {
            Hir::concat([vec![form::text(&self.open)], content, vec![form::text(&self.close)]].concat())
        };

        let invalid = || Ending::Malformed(INVALID_ESCAPE.into());
        let mut branches = match escapes {
            None => vec![(closed(vec![content(&any)]), Ending::Token)],
            Some(EscapeForms { valid, out_of_range, .. }) => {
                let too_large = escaped(out_of_range).unwrap_or_else(Hir::fail);
                let too_large = closed(vec![
                    self.short_of_close(item_without(self.close.chars().next(), anything))?,
                    too_large,
                    content(&any),
                ]);
                vec![
                    (too_large, invalid()),
                    (closed(vec![content(&item_without(None, valid))]), Ending::Token),
                    (closed(vec![content(&any)]), invalid()),
                ]
            }
        };
        if !self.closed_only {
            let ends = [Hir::look(if self.multiline { Look::End } else { Look::EndCRLF })]
                .into_iter()
                .chain(escaped(Hir::look(Look::End)));
            let unclosed =
                Hir::concat(vec![form::text(&self.open), form::repeat(any, 0, None), form::either(ends.collect())]);
            // With doubled quotes it comes first, or `'a''` would fall back to `'a'`.
            branches.insert(
                if self.is_doubled() { 0 } else { branches.len() },
                (unclosed, Ending::Malformed(UNCLOSED.into())),
            );
        }
        Ok(Form::of(branches))
    }

    /// Any number of `item` and quotes in which the closer does not stand, so that a later string's escape is not taken for this one's.
    fn short_of_close(&self, item: Hir) -> Result<Hir, String> {
        let (Some(quote), length) = (self.close.chars().next(), self.close.chars().count() as u32) else {
            return Ok(Hir::fail());
        };
        if self.close.chars().any(|c| c != quote) {
            return Err("with a table of escapes, the closing quote must be one character, or one repeated".into());
        }
        let quotes = form::repeat(form::one_of([quote]), 0, Some(length - 1));
        Ok(Hir::concat(vec![form::repeat(Hir::concat(vec![quotes.clone(), item]), 0, None), quotes]))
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
        self.form_with(None)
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

/// A string whose meaning is its regexes.
struct Escaped {
    regular: Regular,
    open: String,
}

impl Block for Escaped {
    fn scan(&self, text: &str, at: usize) -> Scan<'_> {
        self.regular.scan(text, at)
    }

    fn scan_window(&self, window: Window, at: usize) -> Scan<'_> {
        self.regular.scan_window(window, at)
    }

    fn form(&self) -> Result<Form, String> {
        self.regular.form()
    }

    fn quote(&self) -> Option<&str> {
        Some(&self.open)
    }
}
