use std::borrow::Cow;

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::take_till1;
use nom::character::complete::{anychar, satisfy};
use nom::combinator::{eof, not, recognize, verify};
use nom::multi::many0_count;
use regex_syntax::hir::{Hir, Look};

use super::escape_table::EscapeForms;
use super::regex::Regular;
use super::{
    Block, Ending, EscapeTable, Escapes, FindMarker, Form, Marker, Pattern, Plain, Recognized, Scan, Window, by_nom,
    hir, line_break, malformed, unescape,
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
    let open = Marker::new(quote);
    Quoted {
        close: open.clone(),
        open,
        escape: None,
        escapes: Escapes::Standard,
        doubled: false,
        multiline: true,
        closed_only: false,
        ignores_case: false,
    }
}

/// The pattern of [`quoted`].
#[derive(Clone, Debug)]
pub struct Quoted {
    open: Marker,
    close: Marker,
    escape: Option<char>,
    escapes: Escapes,
    doubled: bool,
    multiline: bool,
    closed_only: bool,
    ignores_case: bool,
}

impl Quoted {
    /// Ends the string with `close` instead, as in `[name]`.
    pub fn close(self, close: impl Into<String>) -> Self {
        let close = Marker::new(close);
        Quoted { close: if self.ignores_case { close.in_any_case() } else { close }, ..self }
    }

    /// Matches the quotes in any case. Escapes keep theirs.
    pub fn ignore_case(self) -> Self {
        Quoted { open: self.open.in_any_case(), close: self.close.in_any_case(), ignores_case: true, ..self }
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
        if self.escape_char().is_none() {
            return Pattern::invalid("a table of escapes needs an escape character");
        }
        if self.is_doubled() && table.has_skips() && !self.multiline {
            return Pattern::invalid("a string of one line cannot have both doubled quotes and escapes that skip text");
        }
        let regular = match table.forms().and_then(|forms| self.form_with(Some(forms))) {
            Ok(form) => Regular::new(form),
            Err(mistake) => return Pattern::invalid(mistake),
        };
        Pattern::new(Escaped { regular, quoted: self, table })
    }

    /// string = open content close
    fn recognize<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        let close =
            |rest| self.close.recognize(rest).map_err(|error| if self.closed_only { error } else { malformed(rest) });
        recognize((|input| self.open.recognize(input), |input| self.content(input), close)).parse(input)
    }

    /// content = (ordinary | escape (line_break | any | end) | close close)*
    fn content<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        let close = || |input| self.close.recognize(input);
        let is_close = |c: char| self.close.starts_with(c);
        let is_special = |c| self.breaks().any(|stop| stop == c) || (is_close(c) && self.close.is_one_character());
        let escaped = (satisfy(|c| Some(c) == self.escape_char()), alt((line_break, recognize(anychar), eof)));
        let doubled = verify((close(), close()), |_| self.is_doubled());
        let other = (not(close()), satisfy(|c| !is_special(c)));
        let run = take_till1(|c| is_special(c) || is_close(c));
        recognize(many0_count(alt((run, recognize(escaped), recognize(doubled), recognize(other))))).parse(input)
    }

    fn decode<'a>(&self, text: &'a str) -> Option<Cow<'a, str>> {
        let inside = self.open.strip(text)?;
        // Only a scan can tell `"a\"` or `'a''` from a closed string.
        let is_in_doubt = |content: &str| {
            self.close.is_folded()
                || content.ends_with(|c| Some(c) == self.escape_char() || self.close.text().contains(c))
        };
        let content = match self.close.strip_last(inside) {
            Some(content) if !is_in_doubt(content) => content,
            _ => self.content(Span::new(inside)).ok()?.1.into_fragment(),
        };
        let doubled = self.doubled_quotes();
        match self.escape_char() {
            Some(escape) => self.escapes.decode(content, escape, &self.close, &doubled),
            None => unescape(content, &doubled, |quote, rest, out| {
                out.push(quote);
                Some(rest.strip_prefix(&doubled[..]).unwrap_or(rest))
            }),
        }
    }

    /// The characters that stand twice for once.
    fn doubled_quotes(&self) -> Vec<char> {
        if self.is_doubled() { self.close.firsts() } else { Vec::new() }
    }

    fn form_with(&self, escapes: Option<EscapeForms>) -> Result<Form, String> {
        if self.open.text().is_empty() || self.close.text().is_empty() {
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
        if !self.multiline && self.close.text().contains(['\n', '\r']) {
            return Err("the closing quote of a single-line string cannot hold a line break".into());
        }
        let escaped = |what: Hir| self.escape_char().map(|escape| Hir::concat(vec![hir::one_of([escape]), what]));
        let item_without = |stop: Vec<char>, after_escape: Hir| {
            let plain = hir::none_of(self.stops().chain(stop));
            let doubled = self.is_doubled().then(|| Hir::concat(vec![self.close.hir(); 2]));
            hir::either([plain].into_iter().chain(escaped(after_escape)).chain(doubled).collect())
        };
        let skipped = escapes.iter().map(|escapes| escapes.skipped.clone());
        let anything = hir::either(skipped.chain([hir::text("\r\n"), hir::any_char()]).collect());
        let any = item_without(Vec::new(), anything.clone());
        let content = |item: &Hir| {
            if self.single_close().is_some() { hir::repeat(item.clone(), 0, None) } else { hir::fewest(item.clone()) }
        };
        let closed = |content: Vec<Hir>| Hir::concat([vec![self.open.hir()], content, vec![self.close.hir()]].concat());

        let invalid = || Ending::Malformed(INVALID_ESCAPE.into());
        let mut branches = match escapes {
            None => vec![(closed(vec![content(&any)]), Ending::Token)],
            Some(EscapeForms { valid, out_of_range, .. }) => {
                let too_large = escaped(out_of_range).unwrap_or_else(Hir::fail);
                let too_large = closed(vec![
                    self.short_of_close(item_without(self.close.firsts(), anything))?,
                    too_large,
                    content(&any),
                ]);
                vec![
                    (too_large, invalid()),
                    (closed(vec![content(&item_without(Vec::new(), valid))]), Ending::Token),
                    (closed(vec![content(&any)]), invalid()),
                ]
            }
        };
        if !self.closed_only {
            let ends = [Hir::look(if self.multiline { Look::End } else { Look::EndCRLF })]
                .into_iter()
                .chain(escaped(Hir::look(Look::End)));
            let unclosed = Hir::concat(vec![self.open.hir(), hir::repeat(any, 0, None), hir::either(ends.collect())]);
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
        let length = self.close.text().chars().count() as u32;
        if !self.close.text().chars().all(|c| self.close.starts_with(c)) {
            return Err("with a table of escapes, the closing quote must be one character, or one repeated".into());
        }
        let quotes = hir::repeat(hir::one_of(self.close.firsts()), 0, Some(length - 1));
        Ok(Hir::concat(vec![hir::repeat(Hir::concat(vec![quotes.clone(), item]), 0, None), quotes]))
    }

    /// A quote that is its own escape character is a doubled quote.
    fn escapes_by_doubling(&self) -> bool {
        self.escape.is_some() && self.escape == self.single_close()
    }

    fn is_doubled(&self) -> bool {
        self.doubled || self.escapes_by_doubling()
    }

    fn escape_char(&self) -> Option<char> {
        if self.escapes_by_doubling() { None } else { self.escape }
    }

    fn single_close(&self) -> Option<char> {
        self.close.text().parse().ok()
    }

    /// The characters that cannot stand in the string by themselves.
    fn stops(&self) -> impl Iterator<Item = char> {
        let quotes = if self.close.is_one_character() { self.close.firsts() } else { Vec::new() };
        self.breaks().chain(quotes)
    }

    /// The characters other than quotes at which plain content stops.
    fn breaks(&self) -> impl Iterator<Item = char> {
        if self.multiline { "" } else { "\n\r" }.chars().chain(self.escape_char())
    }

    fn can_be_folded(&self) -> bool {
        self.open.can_be_folded() || self.close.can_be_folded()
    }
}

impl Block for Quoted {
    fn scan(&self, Window { text, .. }: Window, at: usize) -> Scan<'_> {
        by_nom(text, at, self.open.longest() + self.close.longest(), UNCLOSED, |input| self.recognize(input))
    }

    fn in_any_case(&self) -> Option<Pattern> {
        self.can_be_folded().then(|| Pattern::new(self.clone().ignore_case()))
    }

    fn describe(&self) -> Result<Plain, String> {
        self.form_with(None).map(Plain::from)
    }

    fn value(&self) -> Option<ValueFn> {
        let block = self.clone();
        Some(value_fn(move |text| block.decode(text).map(Value::Text)))
    }

    fn quote(&self) -> Option<&str> {
        Some(self.open.text())
    }
}

builder!(Quoted);

/// A string whose meaning is its regexes.
struct Escaped {
    regular: Regular,
    quoted: Quoted,
    table: EscapeTable,
}

impl Block for Escaped {
    fn scan(&self, window: Window, at: usize) -> Scan<'_> {
        self.regular.scan(window, at)
    }

    fn in_any_case(&self) -> Option<Pattern> {
        self.quoted.can_be_folded().then(|| self.quoted.clone().ignore_case().with_escapes(self.table.clone()))
    }

    fn describe(&self) -> Result<Plain, String> {
        self.regular.describe()
    }

    fn value(&self) -> Option<ValueFn> {
        let Quoted { open, close, .. } = self.quoted.clone();
        let table = self.table.clone();
        let escape = self.quoted.escape_char()?;
        let doubled = self.quoted.doubled_quotes();
        Some(value_fn(move |text| table.decode(close.strip_last(open.strip(text)?)?, escape, &doubled)))
    }

    fn quote(&self) -> Option<&str> {
        self.quoted.quote()
    }
}
