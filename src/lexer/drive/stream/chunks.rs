//! Lexing chunks of bytes as they come.
//!
//! The scanners work on the text at hand, and stall at the first token that more text could change:
//!
//! | Chunk  | Text at hand | Given     | Stalls at                     |
//! |--------|--------------|-----------|-------------------------------|
//! | `[12`  | `[12`        | `[`       | `12`, which may go on         |
//! | `3,"a` | `123,"a`     | `123` `,` | `"a`, in the row for a string |
//! | `bc`   | `"abc`       |           | the same row, with no rescan  |
//!
//! Invariant: a token is given only once no sequel can change it, and text is scanned again only as often as
//! new text pays for.

use std::borrow::Cow;

use super::replaced_bytes::Damaged;
use crate::lexer::drive::lexer::Lexer;
use crate::lexer::drive::run::Run;
use crate::lexer::drive::threads;
use crate::lexer::scan::{Job, Stall, Suspended};
use crate::source::{Decoder, Diagnostic, Encoding, InvalidBytes, Position, ReadError, Undecodable, floor_boundary};
use crate::token::{Excerpt, Raw, Segments, TokenKind, TokenList};

/// Bytes kept before the next token, for look-behind and for showing its line in a diagnostic.
const HISTORY: usize = 128;

/// Unfinished text is scanned again only as often as new text pays for, which keeps a stream linear:
/// each byte pays for this many, and each chunk for [`FREE_RESCAN`].
const RESCAN_FACTOR: usize = 3;
const FREE_RESCAN: usize = 1024;

/// The steps of a debt that cost as much as scanning one byte again.
const STEPS_PER_RESCAN: u64 = 64;

/// Lexes the chunks of bytes that you push, for async code and sockets. Made by [`Lexer::stream`].
///
/// The tokens, ranges and positions are those of the whole text, wherever the chunks are cut.
/// It holds the chunks that you have pushed and the token that is not yet certain.
///
/// ```
/// let lexer = nomlex::Registry::new().grammar("json")?.build()?;
/// let mut stream = lexer.stream();
/// stream.push(b"[12");
/// assert_eq!(stream.next_batch()?.unwrap().len(), 1); // `12` may go on
/// stream.push(b"3]");
/// stream.finish();
/// let batch = stream.next_batch()?.unwrap();
/// assert_eq!(batch.get(0).unwrap().text(), "123");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Stream<'l, K = &'static str> {
    lexer: &'l Lexer<K>,
    decoder: Decoder,
    damaged: Damaged<K>,
    text: String,
    /// The offset and the position at which `text` begins.
    base: usize,
    origin: Position,
    run: Run,
    tokens: Segments,
    /// Where in `text` the last batch starts and ends.
    batch_start: usize,
    batch_end: usize,
    /// The bytes of `text` that have been looked at.
    seen: usize,
    /// The automaton's state at `seen`, if it stalled there inside a token.
    suspended: Option<Suspended>,
    /// The bytes that may still be scanned again.
    credit: usize,
    /// What it costs, in bytes, to scan again the debt that the last scan gave up.
    cost_of_debt: usize,
    status: Status,
    in_parallel: bool,
}

/// Whether more bytes can come, and if not, why.
enum Status {
    Open,
    Ended,
    /// The error is given once the tokens before it have been.
    Undecodable(Undecodable),
    Failed(ReadError),
    /// The token after those given is past the limit.
    TooLong,
    Closed,
}

impl<K: TokenKind> Lexer<K> {
    /// Lexes chunks of bytes that you push.
    pub fn stream(&self) -> Stream<'_, K> {
        Stream::new(self)
    }
}

impl<'l, K: TokenKind> Stream<'l, K> {
    fn new(lexer: &'l Lexer<K>) -> Self {
        Stream {
            lexer,
            decoder: Decoder::new(None, lexer.program().declaration.clone()),
            damaged: Damaged::new(),
            text: String::new(),
            base: 0,
            origin: Position::START,
            run: Run::new(lexer.program()),
            tokens: Segments::default(),
            batch_start: 0,
            batch_end: 0,
            seen: 0,
            suspended: None,
            credit: 0,
            cost_of_debt: 0,
            status: Status::Open,
            in_parallel: false,
        }
    }

    /// Takes the bytes to be in `encoding`.
    ///
    /// Otherwise a byte-order mark decides, then the look of UTF-16, then a
    /// [declaration](crate::Grammar::encoding_declaration), and else it is UTF-8. The mark is dropped.
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.decoder.choose(encoding);
        self
    }

    /// Says what to do about bytes that are not text in that encoding. By default they end the stream.
    ///
    /// ```
    /// let lexer = nomlex::Registry::new().grammar("sql")?.build()?;
    /// let mut stream = lexer.stream().invalid_bytes(nomlex::InvalidBytes::Replace);
    /// stream.push(b"'a\xff',1");
    /// stream.finish();
    /// let batch = stream.next_batch()?.unwrap();
    /// assert!(batch.iter().map(|token| token.error().is_some()).eq([true, false, false]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn invalid_bytes(mut self, policy: InvalidBytes) -> Self {
        self.decoder.damage.policy = policy;
        self
    }

    /// Lexes large batches on the threads of the current rayon pool, as [`Lexer::tokenize_parallel`] does.
    pub fn parallel(mut self) -> Self {
        self.in_parallel = true;
        self
    }

    /// Adds the next chunk. After the end or an error, chunks are ignored.
    pub fn push(&mut self, chunk: &[u8]) {
        self.decode(chunk, false);
    }

    /// Says that the input has ended, so that the last tokens become certain.
    pub fn finish(&mut self) {
        self.decode(&[], true);
    }

    /// The tokens that have become certain since the last call, or `None` if there are none.
    ///
    /// An error comes after the tokens before it, and ends the stream.
    pub fn next_batch(&mut self) -> Result<Option<TokenList<'_, K>>, ReadError> {
        if self.advance()? { Ok(Some(self.batch())) } else { Ok(None) }
    }

    pub(super) fn is_open(&self) -> bool {
        matches!(self.status, Status::Open)
    }

    pub(super) fn is_parallel(&self) -> bool {
        self.in_parallel
    }

    pub(super) fn fail(&mut self, error: ReadError) {
        self.status = Status::Failed(error);
    }

    pub(super) fn batch(&self) -> TokenList<'_, K> {
        let source = Excerpt { text: &self.text, base: self.base, origin: self.origin, first: self.batch_start };
        let meanings = if self.damaged.meanings.is_empty() { self.lexer.meanings() } else { &self.damaged.meanings };
        TokenList::new(meanings, source, Cow::Borrowed(&self.tokens))
    }

    /// Makes the next batch, and returns whether it has tokens.
    pub(super) fn advance(&mut self) -> Result<bool, ReadError> {
        let limit = self.lexer.program().limits.token_size;
        if matches!(self.status, Status::Closed) {
            return Ok(false);
        }
        let most_held = limit.saturating_add(self.lexer.program().window_of_parsers());
        if self.is_worth_scanning(most_held) && self.scan(limit) {
            return Ok(true);
        }
        if self.text.len() - self.batch_end > most_held || matches!(self.status, Status::TooLong) {
            let message = format!("this token is longer than the limit `token_size` of {limit} bytes");
            self.fail_at_limit(message, self.batch_end);
        } else if self.base.checked_add(2 * self.text.len()).is_none() {
            self.fail_at_limit("the input is too long for this platform's offsets".into(), self.batch_end);
        }
        if self.is_open() {
            return Ok(false);
        }
        match std::mem::replace(&mut self.status, Status::Closed) {
            Status::Undecodable(Undecodable { why, can_be_replaced }) => {
                let mut report = self.diagnostic(why, self.text.len());
                if can_be_replaced {
                    report = report.with_help("name the input's encoding, or go on with `InvalidBytes::Replace`");
                }
                Err(ReadError::Encoding(report))
            }
            Status::Failed(error) => Err(error),
            _ => Ok(false),
        }
    }

    fn decode(&mut self, chunk: &[u8], at_end: bool) {
        if !self.is_open() {
            return;
        }
        self.discard_given();
        self.credit = self.credit.saturating_add(RESCAN_FACTOR * chunk.len() + FREE_RESCAN);
        self.status = match self.decoder.decode(chunk, at_end, &mut self.text) {
            Err(undecodable) => Status::Undecodable(undecodable),
            Ok(()) if at_end => Status::Ended,
            Ok(()) => Status::Open,
        };
    }

    /// Drops the text of the tokens that have been given, except for some history.
    fn discard_given(&mut self) {
        // Waiting until more goes than stays keeps the moving of text linear.
        if self.batch_end < 2 * HISTORY + (self.text.len() - self.batch_end) {
            return;
        }
        let cut = floor_boundary(&self.text, self.batch_end - HISTORY);
        self.origin = self.origin.advance(&self.text, 0, cut);
        self.text.drain(..cut);
        for offset in &mut self.decoder.damage.offsets {
            *offset -= cut;
        }
        self.run.scanner.place.at -= cut;
        self.run.passes.pipeline.shift(cut, 0);
        self.base += cut;
        self.batch_end -= cut;
        self.seen -= cut;
    }

    /// Whether to scan from the last token on. If so, the text that is scanned again is paid for.
    fn is_worth_scanning(&mut self, most_held: usize) -> bool {
        if !self.is_open() {
            return !matches!(self.status, Status::TooLong | Status::Failed(ReadError::Limit(_)));
        }
        self.follow_suspended();
        if self.seen == self.text.len() {
            return false;
        }
        let cost = (self.seen - self.run.at()).saturating_add(self.cost_of_debt);
        let holds_too_much = self.text.len() - self.batch_end > most_held;
        if cost > self.credit && !holds_too_much {
            return false;
        }
        self.credit = self.credit.saturating_sub(cost);
        true
    }

    /// Runs the suspended automaton over the new text. If it is still inside its token, all of the text counts as seen.
    fn follow_suspended(&mut self) {
        let Some(suspended) = self.suspended.take() else { return };
        let new_text = &self.text[self.seen..];
        // Beside a chunk at least as long, the unfinished text is cheaper to scan again with vectors.
        if new_text.len() >= self.seen - self.run.at() {
            return;
        }
        self.suspended = self.run.scanner.follow(self.lexer.program(), suspended, new_text);
        if self.suspended.is_some() {
            self.seen = self.text.len();
        }
    }

    /// Makes the tokens that are certain the next batch, and returns whether there are any.
    fn scan(&mut self, limit: usize) -> bool {
        let result = self.drain();
        let steps = self.run.scanner.take_steps_given_up();
        self.cost_of_debt = usize::try_from(steps / STEPS_PER_RESCAN).unwrap_or(usize::MAX);
        self.suspended = None;
        match result {
            Ok(()) => {}
            Err(Stall::Waiting(suspended)) => self.suspended = suspended,
            Err(Stall::Overworked) => {
                let message = self.lexer.program().limits.bounds().too_much_backtracking();
                self.fail_at_limit(message, self.run.at());
            }
        }
        self.batch_start = self.batch_end;
        self.seen = self.text.len();
        if self.text.len() - self.batch_start > limit {
            self.cut_at_long_token(limit);
        }
        if !self.decoder.damage.offsets.is_empty() {
            self.damaged.mark(self.lexer.meanings(), &mut self.tokens, &mut self.decoder.damage.offsets);
        }
        let last = self.tokens.len().checked_sub(1).and_then(|index| self.tokens.get(index));
        let Some(last) = last else { return false };
        self.batch_end = last.end();
        debug_assert!(self.batch_end <= self.run.at(), "a token that has been given is never scanned again");
        true
    }

    /// Replaces the tokens by those of the text at hand, in the memory of the last batch.
    fn drain(&mut self) -> Result<(), Stall> {
        let job = self.lexer.job(&self.text).window(self.base, matches!(self.status, Status::Ended));
        let job = Job { patience: job.program.limits.parser_window, ..job };
        let buffers = std::mem::take(&mut self.tokens).into_buffers();
        self.run.spare.extend(buffers.filter(|buffer| buffer.capacity() > 0));
        let parts = if self.in_parallel { threads::parts_for(self.text.len() - self.run.at()) } else { 1 };
        if parts > 1 {
            return self.run.drain_in_parts(&job, parts, &mut self.tokens);
        }
        let mut tokens = self.run.largest_spare();
        let result = self.run.drain(&job, &mut tokens);
        self.tokens = tokens.into();
        result
    }

    /// A token past the limit is an error even if it came in one chunk, so that the cuts make no difference.
    fn cut_at_long_token(&mut self, limit: usize) {
        let mut fitting: Vec<Raw> = Vec::new();
        let mut start = self.batch_start;
        for &raw in self.tokens.runs().flatten() {
            if raw.end() - start > limit {
                break;
            }
            fitting.push(raw);
            start = raw.end();
        }
        if fitting.len() < self.tokens.len() {
            self.tokens = fitting.into();
            self.status = Status::TooLong;
        }
    }

    fn fail_at_limit(&mut self, message: String, at: usize) {
        self.fail(ReadError::Limit(self.diagnostic(message, at)));
    }

    fn diagnostic(&self, message: String, at: usize) -> Diagnostic {
        Diagnostic::placed(message, &self.text, at..at, self.base, self.origin.advance(&self.text, 0, at))
    }
}

impl<K> std::fmt::Debug for Stream<'_, K> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Stream").field("offset", &(self.base + self.batch_end)).finish_non_exhaustive()
    }
}
