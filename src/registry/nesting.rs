//! Measures how deep a TOML text nests, before anything recurses on it.
//!
//! The parser bounds its brackets, and the parts of one key, but not both together. What it builds is too deep even to drop.

use std::ops::Range;

use toml_parser::Source;
use toml_parser::lexer::TokenKind;

/// Brackets and dots on the way to one value. A grammar needs six.
pub(super) const DEEPEST: usize = 32;

/// The first bracket or dot of `text` that is too deep.
pub(super) fn too_deep(text: &str) -> Option<Range<usize>> {
    // Each open bracket's closer, with the depth just inside it.
    let mut open: Vec<(TokenKind, usize)> = Vec::new();
    let mut depth = 0;
    for token in Source::new(text).lex() {
        let (closer, inside) = open.last().copied().unwrap_or((TokenKind::Eof, 0));
        match token.kind() {
            TokenKind::Dot => depth += 1,
            TokenKind::LeftSquareBracket => {
                depth += 1;
                open.push((TokenKind::RightSquareBracket, depth));
            }
            TokenKind::LeftCurlyBracket => {
                depth += 1;
                open.push((TokenKind::RightCurlyBracket, depth));
            }
            TokenKind::Comma => depth = inside,
            // In an inline table, a line break may stand between a key and its value.
            TokenKind::Newline if closer != TokenKind::RightCurlyBracket => depth = inside,
            kind if kind == closer => {
                open.pop();
                depth = inside.saturating_sub(1);
            }
            _ => {}
        }
        if depth > DEEPEST {
            return Some(token.span().start()..token.span().end());
        }
    }
    None
}
