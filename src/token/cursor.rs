use super::{Token, TokenKind};

/// Moves back and forth over tokens, for a parser written by hand. `next` comes from [`Iterator`].
///
/// ```
/// use nomlex::{Cursor, tokenizers::{code, CodeKind::*}};
///
/// let lexer = code().build()?;
/// let list = lexer.tokenize("f(a, (b)) c");
/// let tokens: Vec<_> = list.iter().collect();
/// let mut cursor = Cursor::new(&tokens);
/// assert_eq!(cursor.take_one(Text).unwrap().text(), "f");
/// let block = cursor.take_block(Delimiter('('), Delimiter(')')).unwrap();
/// assert_eq!(list.text_of(block), "a, (b)");
/// assert_eq!(cursor.skip_kind(Space).peek(0).unwrap().text(), "c");
/// # Ok::<(), nomlex::GrammarError>(())
/// ```
#[derive(Clone)]
pub struct Cursor<'t, 'a, K> {
    tokens: &'t [Token<'a, K>],
    index: usize,
}

impl<'t, 'a, K: TokenKind> Cursor<'t, 'a, K> {
    /// A cursor before the first of `tokens`.
    pub fn new(tokens: &'t [Token<'a, K>]) -> Self {
        Cursor { tokens, index: 0 }
    }

    /// Whether every token has been taken.
    pub fn is_done(&self) -> bool {
        self.index == self.tokens.len()
    }

    /// Steps back, and returns the token that `next` will now give.
    pub fn back(&mut self) -> Option<Token<'a, K>> {
        self.index = self.index.checked_sub(1)?;
        self.peek(0)
    }

    /// A token ahead, without moving: 0 is the next one.
    pub fn peek(&self, ahead: usize) -> Option<Token<'a, K>> {
        self.tokens[self.index..].get(ahead).copied()
    }

    /// A token behind, without moving: 0 is the one just taken.
    pub fn peek_back(&self, behind: usize) -> Option<Token<'a, K>> {
        self.tokens[..self.index].iter().nth_back(behind).copied()
    }

    /// Takes the next token if it is of `kind`.
    pub fn take_one(&mut self, kind: K) -> Option<Token<'a, K>> {
        self.peek(0).filter(|token| token.kind() == kind).and_then(|_| self.next())
    }

    /// Takes tokens as long as they are of `kind`.
    pub fn take_many(&mut self, kind: K) -> &'t [Token<'a, K>] {
        let start = self.index;
        while self.take_one(kind).is_some() {}
        &self.tokens[start..self.index]
    }

    /// Passes over tokens of `kind`.
    pub fn skip_kind(&mut self, kind: K) -> &mut Self {
        self.take_many(kind);
        self
    }

    /// Takes an `open` token and all up to its matching `close`, and returns what is between them.
    /// The cursor stays where it is if no block starts here or it never closes.
    pub fn take_block(&mut self, open: K, close: K) -> Option<&'t [Token<'a, K>]> {
        let (_, inside) = self.tokens[self.index..].split_first().filter(|(first, _)| first.kind() == open)?;
        let mut depth = 1usize;
        let length = inside.iter().position(|token| {
            if token.kind() == close {
                depth -= 1;
            } else if token.kind() == open {
                depth += 1;
            }
            depth == 0
        })?;
        self.index += length + 2;
        Some(&inside[..length])
    }
}

impl<'a, K: TokenKind> Iterator for Cursor<'_, 'a, K> {
    type Item = Token<'a, K>;

    fn next(&mut self) -> Option<Token<'a, K>> {
        let token = self.peek(0)?;
        self.index += 1;
        Some(token)
    }
}

impl<K> std::fmt::Debug for Cursor<'_, '_, K> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Cursor").field("index", &self.index).finish_non_exhaustive()
    }
}

/// `tokens` without those at either end for which `unwanted` holds.
pub fn trim<'t, 'a, K>(
    tokens: &'t [Token<'a, K>],
    mut unwanted: impl FnMut(&Token<'a, K>) -> bool,
) -> &'t [Token<'a, K>] {
    let rest = &tokens[tokens.iter().take_while(|token| unwanted(token)).count()..];
    &rest[..rest.len() - rest.iter().rev().take_while(|token| unwanted(token)).count()]
}
