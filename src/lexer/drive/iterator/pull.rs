//! Taking tokens from the iterator, with as little as can be in the caller's loop.

use super::tokens::{Cursor, Tokens};
use crate::lexer::scan::{Place, Scanner, one_token};
use crate::source::{Diagnostic, Position};
use crate::token::{Excerpt, Raw, Token, TokenKind};

impl<'a, K: TokenKind> Tokens<'a, K> {
    /// Drops trivia. Trivia with an error, such as an unclosed comment, stays.
    #[inline(always)]
    pub fn without_trivia(mut self) -> Self {
        if !std::mem::replace(&mut self.hides_trivia, true) && self.cursor.batch.ahead.is_some() {
            self.aside(Tokens::hide_trivia);
        }
        self
    }

    /// The next token, without taking it.
    #[inline(always)]
    pub fn peek(&mut self) -> Option<Token<'a, K>> {
        if self.cursor.index == self.cursor.batch.shown.len() {
            if self.needs_no_run() {
                return self.twin_without_run().next();
            }
            let beyond = self.aside(Tokens::look_further);
            if let Some((start, raw)) = beyond {
                return Some(Token::unpack(self.meanings, self.text, self.base, start, raw));
            }
        }
        self.shown().map(|(start, raw)| Token::unpack(self.meanings, self.text, self.base, start, raw))
    }

    /// Pairs each token with its line and column, at linear total cost.
    pub fn located(self) -> impl Iterator<Item = (Token<'a, K>, Position)> {
        Excerpt { base: self.base, ..Excerpt::whole(self.text) }.locate(self)
    }

    /// The tokens as LALRPOP wants them: `(start, token, end)` without trivia, and an error for each token that has one.
    pub fn spanned(self) -> impl Iterator<Item = Result<(usize, Token<'a, K>, usize), Diagnostic>> {
        let (text, base) = (self.text, self.base);
        let (mut at, mut position) = (0, Position::START);
        self.without_trivia().map(move |token| {
            let range = token.range();
            if token.error().is_none() {
                return Ok((range.start, token, range.end));
            }
            (at, position) = (range.start - base, position.advance(text, at, range.start - base));
            Err(token.report(|message, place| {
                let place = place.start - base..place.end - base;
                Diagnostic::placed(message, text, place.clone(), base, position.advance(text, at, place.start))
            }))
        })
    }

    /// The next token of the batch, and its start.
    #[inline(always)]
    fn shown(&self) -> Option<(usize, Raw)> {
        let Cursor { start, index, ref batch, .. } = self.cursor;
        let last = index + usize::from(self.hides_trivia);
        if last >= batch.shown.len() {
            seldom();
            return None;
        }
        Some((if self.hides_trivia { batch.shown[index].end() } else { start }, batch.shown[last]))
    }

    #[inline(never)]
    fn hide_trivia(&mut self) {
        let (job, index) = (self.job(), std::mem::take(&mut self.cursor.index));
        let (ahead, shown) = self.run();
        ahead.hide_trivia(&job, index, shown);
    }

    /// Fills the batch with at least the next token, and takes none. One behind too much trivia is returned instead, with its start.
    #[inline(never)]
    fn look_further(&mut self) -> Option<(usize, Raw)> {
        let (job, index) = (self.job(), std::mem::take(&mut self.cursor.index));
        let (ahead, shown) = self.run();
        ahead.look_further(&job, index, shown)
    }

    /// Without a run, the next token, be it trivia or not. With one, `None`, and the batch is filled again.
    #[inline(never)]
    fn go_on(&mut self) -> Option<Raw> {
        let job = self.job();
        if let Some(state) = self.state_without_run().filter(|_| self.needs_no_run()) {
            let mut scanner = Scanner::new(Place { at: self.cursor.start, state });
            let raw = scanner.step(&job).ok().flatten();
            // Only a run can keep a debt, so it starts with this token.
            if !scanner.is_in_debt() {
                self.adopt(scanner.place.at, scanner.place.state);
                return raw;
            }
        }
        self.cursor.index = 0;
        let (ahead, shown) = self.run();
        ahead.refill(&job, shown);
        if shown.is_empty() {
            self.cursor.start = self.text.len();
        }
        None
    }
}

impl<'a, K: TokenKind> Iterator for Tokens<'a, K> {
    type Item = Token<'a, K>;

    #[inline(always)]
    fn next(&mut self) -> Option<Token<'a, K>> {
        let (start, raw) = loop {
            if let Some(shown) = self.shown() {
                self.cursor.index += if self.hides_trivia { 2 } else { 1 };
                break shown;
            }
            let (start, bytes) = (self.cursor.start, self.text.as_bytes());
            let raw = match self.direct.map(|table| one_token(table, bytes, start, &mut self.cursor.entry)) {
                Some(Some((end, tag))) => Raw::new(end, tag),
                Some(None) if start == bytes.len() && self.lexer.ends_plainly => return None,
                _ => match self.aside(Tokens::go_on) {
                    Some(raw) => raw,
                    None if self.cursor.batch.shown.is_empty() => return None,
                    None => continue,
                },
            };
            if !self.hides_trivia || self.lexer.program().is_shown[raw.tag() as usize] {
                break (start, raw);
            }
            self.cursor.start = raw.end();
        };
        self.cursor.start = raw.end();
        Some(Token::unpack(self.meanings, self.text, self.base, start, raw))
    }

    /// `for_each`, `count` and their kin go through a batch with their place in registers.
    #[inline]
    fn fold<B, F: FnMut(B, Token<'a, K>) -> B>(mut self, mut sum: B, mut add: F) -> B {
        while let Some(token) = self.next() {
            sum = add(sum, token);
            let (meanings, text, base, mut start) = (self.meanings, self.text, self.base, self.cursor.start);
            let rest = &self.cursor.batch.shown[self.cursor.index..];
            if self.hides_trivia {
                for [before, raw] in rest.as_chunks().0 {
                    sum = add(sum, Token::unpack(meanings, text, base, before.end(), *raw));
                }
            } else {
                for &raw in rest {
                    sum = add(sum, Token::unpack(meanings, text, base, std::mem::replace(&mut start, raw.end()), raw));
                }
            }
            self.cursor.start = rest.last().map_or(start, |last| last.end());
            self.cursor.index = self.cursor.batch.shown.len();
        }
        sum
    }
}

/// Tells the compiler that a path is rare, so that the other one gets the registers.
#[cold]
#[inline]
fn seldom() {}

impl<K: TokenKind> std::iter::FusedIterator for Tokens<'_, K> {}
