//! Why a token is what it is: the rule that won, its rivals, the modes and the passes.
//!
//! ```
//! use nomlex::{Grammar, Rule, explain::Loss, pattern::regex};
//!
//! let lexer = Grammar::new("error").rule(Rule::new("if", "if")).rule(Rule::new("name", regex("[a-z]+"))).build()?;
//! let why = lexer.explain("iffy", 0)?;
//! assert_eq!(why.rule.as_ref().unwrap().kind, "name");
//! assert_eq!((why.rivals[0].rule.kind, why.rivals[0].text, &why.rivals[0].loss), ("if", "if", &Loss::Shorter));
//! assert!(why.to_string().contains("`name` is longer"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answer;
mod passes;
mod replay;
mod report;
mod rivals;

pub use answer::{Closest, Explanation, Loss, OpenMode, PassEffect, Rival, RulePlace, Source};

use crate::lexer::Lexer;
use crate::source::{Diagnostic, LineIndex, Point, Position, Unit};
use crate::token::{Token, TokenKind};
use replay::Replay;

impl<K: TokenKind> Lexer<K> {
    /// Explains the token that holds the byte `offset` of `text`, or at its very end a marker that stands there.
    ///
    /// It is an error if there is no such token. The whole text is lexed, and every rule is tried at the token.
    pub fn explain<'a>(&'a self, text: &'a str, offset: usize) -> Result<Explanation<'a, K>, Diagnostic> {
        let list = self.tokenize(text);
        let markers = || list.iter().filter(|token| token.range() == (offset..offset));
        let token = list.iter().find(|token| token.range().contains(&offset));
        let token = token.or_else(|| markers().find(|marker| marker.error().is_some())).or_else(|| markers().next());
        let token = token.ok_or_else(|| {
            Diagnostic::unplaced(format!("there is no token at byte {offset}: the text has {} bytes", text.len()))
        })?;
        Ok(self.explanation(text, token, offset))
    }

    /// Explains the token at `index` of all tokens, which reaches each marker too, such as an `indent`.
    pub fn explain_nth<'a>(&'a self, text: &'a str, index: usize) -> Result<Explanation<'a, K>, Diagnostic> {
        let list = self.tokenize(text);
        let token = list.iter().nth(index).ok_or_else(|| {
            Diagnostic::unplaced(format!("there is no token at the index {index}: the text has {} tokens", list.len()))
        })?;
        Ok(self.explanation(text, token, token.range().start))
    }

    /// Explains the token at a line and a column.
    pub fn explain_at<'a>(&'a self, text: &'a str, position: Position) -> Result<Explanation<'a, K>, Diagnostic> {
        let lines = LineIndex::new(text);
        let outside = |why: String| Diagnostic::unplaced(format!("there is no token at {position}: {why}"));
        let end = lines.position(text.len());
        if position.line == 0 || position.column == 0 {
            return Err(outside("lines and columns count from 1".to_owned()));
        }
        let start = lines.offset(Point { line: position.line - 1, column: 0 }, Unit::Utf8);
        let places = (start..=text.len()).filter(|&at| text.is_char_boundary(at)).scan(
            (start, lines.position(start)),
            |last, at| {
                *last = (at, last.1.advance(text, last.0, at));
                Some(*last)
            },
        );
        match places.take_while(|(_, place)| place.line == position.line && *place <= position).last() {
            Some((offset, place)) if place == position => {
                self.explain(text, offset).map_err(|_| outside("the text ends before it".to_owned()))
            }
            Some((_, last)) => Err(outside(format!("the line ends at {last}"))),
            None => Err(outside(format!("the text ends at {end}"))),
        }
    }

    /// `offset` says which part of the token is meant, if passes have joined it from several.
    fn explanation<'a>(&'a self, text: &'a str, token: Token<'a, K>, offset: usize) -> Explanation<'a, K> {
        let lines = LineIndex::new(text);
        let mut replay = Replay::new(self, text, offset, &lines);
        // No rule makes an empty token, so what was scanned there is the token after the marker.
        let is_before_text = token.text().is_empty() && offset < text.len();
        if is_before_text {
            replay.forget_token();
        }
        Explanation {
            token,
            position: lines.position(token.range().start),
            scanned: replay.token,
            source: if is_before_text { Source::Marker } else { replay.source() },
            rule: replay.winner().map(|rule| replay.place_of(rule)),
            rivals: rivals::rivals(&replay),
            closest: rivals::closest(&replay, &lines),
            passes: passes::effects(&replay, token.range()),
            modes: replay.modes,
        }
    }
}
