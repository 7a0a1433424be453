//! Taking tokens from the iterator, with as little as can be in the caller's loop.

use nomlex_runtime::hint::cold_path;

use super::far_peek::FarPeek;
use super::tokens::Tokens;
use crate::lexer::scan::{Place, Scanner, one_token};
use crate::source::{Diagnostic, Position};
use crate::token::{Excerpt, Raw, Token, TokenKind};

impl<'a, K: TokenKind> Tokens<'a, K> {
    /// Drops trivia. Trivia with an error, such as an unclosed comment, stays.
    #[inline(always)]
    pub fn without_trivia(mut self) -> Self {
        let was_hiding = self.hides_trivia;
        self.hides_trivia = true;
        if !was_hiding && self.front.batch.ahead.is_some() {
            self.out_of_line(Tokens::hide_trivia);
        }
        self
    }

    /// The next token, without taking it.
    #[inline(always)]
    pub fn peek(&mut self) -> Option<Token<'a, K>> {
        if self.front.index == self.front.batch.tokens.len() {
            if self.needs_no_run() {
                return self.clone_without_run().next();
            }
            if let FarPeek::Token { start, raw } = self.out_of_line(Tokens::peek_past_batch) {
                return Some(Token::unpack(self.meanings, self.text, self.base, start, raw));
            }
        }
        let (start, raw) = self.next_in_batch()?;
        Some(Token::unpack(self.meanings, self.text, self.base, start, raw))
    }

    /// Pairs each token with its line and column, at linear total cost.
    pub fn located(self) -> impl Iterator<Item = (Token<'a, K>, Position)> {
        Excerpt { base: self.base, ..Excerpt::whole(self.text) }.locate(self)
    }

    /// The tokens as LALRPOP wants them: `(start, token, end)` without trivia, and an error for each token that has one.
    pub fn spanned(self) -> impl Iterator<Item = Result<(usize, Token<'a, K>, usize), Diagnostic>> {
        let Tokens { text, base, .. } = self;
        // Positions are counted on from the last error, which keeps many errors linear.
        let mut at = 0;
        let mut position = Position::START;
        self.without_trivia().map(move |token| {
            let range = token.range();
            if token.error().is_none() {
                return Ok((range.start, token, range.end));
            }
            position = position.advance(text, at, range.start - base);
            at = range.start - base;
            Err(token.report(|message, place| {
                let place = place.start - base..place.end - base;
                Diagnostic::placed(message, text, place.clone(), base, position.advance(text, at, place.start))
            }))
        })
    }

    /// The next token of the batch, and its start.
    #[inline(always)]
    fn next_in_batch(&self) -> Option<(usize, Raw)> {
        let tokens = &self.front.batch.tokens;
        let index = self.front.index;
        let last = index + usize::from(self.hides_trivia);
        if last >= tokens.len() {
            cold_path();
            return None;
        }
        let start = if self.hides_trivia { tokens[index].end() } else { self.front.start };
        Some((start, tokens[last]))
    }

    #[inline(never)]
    fn hide_trivia(&mut self) {
        let job = self.job();
        let index = std::mem::take(&mut self.front.index);
        let (ahead, batch) = self.run();
        ahead.hide_trivia(&job, index, batch);
    }

    /// Fills the batch with at least the next token, and takes none. A token behind too much trivia is returned instead.
    #[inline(never)]
    fn peek_past_batch(&mut self) -> FarPeek {
        let job = self.job();
        let index = std::mem::take(&mut self.front.index);
        let (ahead, batch) = self.run();
        ahead.peek(&job, index, batch)
    }

    /// Where no run is needed, returns the next token, even if it is trivia. Otherwise it refills the batch and returns `None`.
    #[inline(never)]
    fn next_slowly(&mut self) -> Option<Raw> {
        let job = self.job();
        if self.needs_no_run()
            && let Some(state) = self.state_without_run()
        {
            let mut scanner = Scanner::new(Place { at: self.front.start, state });
            let raw = scanner.step(&job).ok().flatten();
            // Only a run can keep a debt, so a token that opens one is scanned again by a run.
            if !scanner.is_in_debt() {
                self.go_on_from(scanner.place.at, scanner.place.state);
                return raw;
            }
        }
        self.front.index = 0;
        let (ahead, batch) = self.run();
        ahead.refill(&job, batch);
        if batch.is_empty() {
            self.front.start = self.text.len();
        }
        None
    }
}

impl<'a, K: TokenKind> Iterator for Tokens<'a, K> {
    type Item = Token<'a, K>;

    #[inline(always)]
    fn next(&mut self) -> Option<Token<'a, K>> {
        let (start, raw) = loop {
            if let Some(next) = self.next_in_batch() {
                self.front.index += if self.hides_trivia { 2 } else { 1 };
                break next;
            }
            let start = self.front.start;
            let bytes = self.text.as_bytes();
            let by_table = self.direct_table.map(|table| one_token(table, bytes, start, &mut self.front.entry));
            let raw = match by_table {
                Some(Some((end, tag))) => Raw::new(end, tag),
                Some(None) if start == bytes.len() && self.lexer.ends_plainly => return None,
                _ => match self.out_of_line(Tokens::next_slowly) {
                    Some(raw) => raw,
                    None if self.front.batch.tokens.is_empty() => return None,
                    None => continue,
                },
            };
            if !self.hides_trivia || self.lexer.program().is_shown[raw.tag() as usize] {
                break (start, raw);
            }
            self.front.start = raw.end();
        };
        self.front.start = raw.end();
        Some(Token::unpack(self.meanings, self.text, self.base, start, raw))
    }

    /// `for_each`, `count` and the like call this. It goes through each batch in a loop that keeps its state in registers.
    #[inline]
    fn fold<B, F: FnMut(B, Token<'a, K>) -> B>(mut self, mut sum: B, mut add: F) -> B {
        while let Some(token) = self.next() {
            sum = add(sum, token);
            let Tokens { meanings, text, base, .. } = self;
            let mut start = self.front.start;
            let rest = &self.front.batch.tokens[self.front.index..];
            if self.hides_trivia {
                let (pairs, _) = rest.as_chunks();
                for [before, raw] in pairs {
                    sum = add(sum, Token::unpack(meanings, text, base, before.end(), *raw));
                }
            } else {
                for &raw in rest {
                    sum = add(sum, Token::unpack(meanings, text, base, start, raw));
                    start = raw.end();
                }
            }
            self.front.start = rest.last().map_or(start, |last| last.end());
            self.front.index = self.front.batch.tokens.len();
        }
        sum
    }
}

impl<K: TokenKind> std::iter::FusedIterator for Tokens<'_, K> {}
