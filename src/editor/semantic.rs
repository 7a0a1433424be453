//! Semantic tokens, as the Language Server Protocol has them.

use std::ops::Range;

use super::Document;
use crate::source::{Point, Unit};
use crate::token::{Highlight, TokenKind};

/// The legend of [`SemanticToken::token_type`], in the protocol's own names. There are no modifiers.
///
/// The class `constant` is `enumMember`, `name` is `variable` and `variable` is `parameter`. Tokens of the
/// classes `punctuation` and `plain` are left out.
pub const SEMANTIC_TOKEN_TYPES: [&str; 9] =
    ["keyword", "string", "number", "enumMember", "comment", "operator", "variable", "parameter", "type"];

const CLASSES: [Highlight; 9] = {
    use Highlight::*;
    [Keyword, String, Number, Constant, Comment, Operator, Name, Variable, Type]
};

/// A token in the protocol's relative form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SemanticToken {
    /// Lines since the start of the token before, or of the text.
    pub delta_line: u32,
    /// Columns since the start of that token if it is on the same line, and else of the line.
    pub delta_start: u32,
    /// In the same unit as columns.
    pub length: u32,
    /// An index into [`SEMANTIC_TOKEN_TYPES`].
    pub token_type: u32,
}

impl<K: TokenKind> Document<K> {
    /// The semantic tokens for the bytes `range`. Unless the client takes `multiline` ones, each line of a token is one.
    ///
    /// ```
    /// use nomlex::{Document, Registry, Unit};
    ///
    /// let document = Document::new(&Registry::new().grammar("sql")?.build()?, " '😀\r\nb'");
    /// let tokens = document.semantic_tokens(0..document.len(), Unit::Utf16, false);
    /// assert!(tokens.iter().map(|token| [token.delta_line, token.delta_start, token.length]).eq([[0, 1, 3], [1, 0, 2]]));
    /// # Ok::<(), nomlex::GrammarError>(())
    /// ```
    pub fn semantic_tokens(&self, range: Range<usize>, unit: Unit, multiline: bool) -> Vec<SemanticToken> {
        let mut tokens = self.tokens_in(range).peekable();
        let first = tokens.peek().map_or(0, |first| first.range().start);
        let mut encoded = Vec::new();
        let mut previous = Point::default();
        let mut at = self.point(first, unit);
        let narrow = |number: usize| u32::try_from(number).unwrap_or(u32::MAX);
        for token in tokens {
            let token_type = CLASSES.iter().position(|&class| class == token.highlight());
            let mut push = |start: Point, length: usize| {
                if length > 0
                    && let Some(token_type) = token_type
                {
                    let before = std::mem::replace(&mut previous, start);
                    let delta_start = narrow(start.column - if start.line == before.line { before.column } else { 0 });
                    let delta_line = narrow(start.line - before.line);
                    let length = narrow(length);
                    encoded.push(SemanticToken { delta_line, delta_start, length, token_type: narrow(token_type) });
                }
            };
            if multiline {
                push(at, unit.count(token.text()));
            }
            let mut taken = 0;
            for piece in token.text().split_inclusive(['\n', '\r']) {
                let length = unit.count(piece.trim_end_matches(['\n', '\r']));
                let end = taken + piece.len();
                if !multiline {
                    push(at, length);
                }
                let ends_line =
                    piece.ends_with('\n') || (piece.ends_with('\r') && !token.onward()[end..].starts_with('\n'));
                at = if ends_line {
                    Point { line: at.line + 1, column: 0 }
                } else {
                    Point { column: at.column + length, ..at }
                };
                taken = end;
            }
        }
        encoded
    }
}
