//! Lexing chunks of bytes as they come.

use std::borrow::Cow;

use super::run::Run;
use super::scan::{Job, Stall, Suspended};
use super::{Lexer, parallel};
use crate::source::{Decoder, Diagnostic, Encoding, Position, ReadError, Undecodable, floor_boundary};
use crate::token::{Excerpt, Segments, TokenKind, TokenList};

/// Bytes kept before the next token, for look-behind and for showing its line in a diagnostic.
const HISTORY: usize = 128;

/// Unfinished text is scanned again only as often as new text pays for, which keeps a stream linear:
/// each byte pays for this many, and each chunk for [`FREE_RESCAN`].
const RESCAN_FACTOR: usize = 3;
const FREE_RESCAN: usize = 1024;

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
    text: String,
    /// The offset and the position at which `text` begins.
    base: usize,
    origin: Position,
    run: Run,
    tokens: Segments,
    /// Where in `text` the last batch starts and ends.
    first: usize,
    given: usize,
    /// How much of `text` has been looked at, and what the automaton was waiting in there.
    seen: usize,
    suspended: Option<Suspended>,
    credit: usize,
    input: Input,
    in_parallel: bool,
}

enum Input {
    Open,
    Ended,
    /// The error is given once the tokens before it have been.
    Undecodable(String),
    Failed(ReadError),
    /// The token after those given is past the limit.
    TooLong,
    Closed,
}

impl<'l, K: TokenKind> Stream<'l, K> {
    pub(super) fn new(lexer: &'l Lexer<K>) -> Self {
        Stream {
            lexer,
            decoder: Decoder::new(None, lexer.program().declaration.clone()),
            text: String::new(),
            base: 0,
            origin: Position::START,
            run: Run::new(lexer.program()),
            tokens: Segments::default(),
            first: 0,
            given: 0,
            seen: 0,
            suspended: None,
            credit: 0,
            input: Input::Open,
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
        Ok(self.advance()?.then(|| self.batch()))
    }

    pub(super) fn is_open(&self) -> bool {
        matches!(self.input, Input::Open)
    }

    pub(super) fn is_parallel(&self) -> bool {
        self.in_parallel
    }

    pub(super) fn fail(&mut self, error: ReadError) {
        self.input = Input::Failed(error);
    }

    pub(super) fn batch(&self) -> TokenList<'_, K> {
        let source = Excerpt { text: &self.text, base: self.base, origin: self.origin, first: self.first };
        TokenList::new(&self.lexer.compiled.entries, source, Cow::Borrowed(&self.tokens))
    }

    /// Makes the next batch, and returns whether it has tokens.
    pub(super) fn advance(&mut self) -> Result<bool, ReadError> {
        let limit = self.lexer.program().limits.token_size;
        if matches!(self.input, Input::Closed) {
            return Ok(false);
        }
        if self.is_worth_scanning(limit) && self.scan(limit) {
            return Ok(true);
        }
        if self.text.len() - self.given > limit {
            let message = format!("this token is longer than the limit `token_size` of {limit} bytes");
            self.input = Input::Failed(ReadError::Limit(self.diagnostic(message, self.given)));
        } else if self.base.checked_add(2 * self.text.len()).is_none() {
            self.input = Input::Failed(ReadError::Limit(
                self.diagnostic("the input is too long for this platform's offsets".into(), self.given),
            ));
        }
        if self.is_open() {
            return Ok(false);
        }
        match std::mem::replace(&mut self.input, Input::Closed) {
            Input::Undecodable(message) => Err(ReadError::Encoding(self.diagnostic(message, self.text.len()))),
            Input::Failed(error) => Err(error),
            _ => Ok(false),
        }
    }

    fn decode(&mut self, chunk: &[u8], at_end: bool) {
        if !self.is_open() {
            return;
        }
        self.discard_given();
        self.credit = self.credit.saturating_add(RESCAN_FACTOR * chunk.len() + FREE_RESCAN);
        self.input = match self.decoder.decode(chunk, at_end, &mut self.text) {
            Err(Undecodable(message)) => Input::Undecodable(message),
            Ok(()) if at_end => Input::Ended,
            Ok(()) => Input::Open,
        };
    }

    fn discard_given(&mut self) {
        // Waiting until more goes than stays keeps the moving of text linear.
        if self.given < 2 * HISTORY + (self.text.len() - self.given) {
            return;
        }
        let cut = floor_boundary(&self.text, self.given - HISTORY);
        self.origin = self.origin.advance(&self.text, 0, cut);
        self.text.drain(..cut);
        self.run.scanner.at -= cut;
        self.run.pipeline.shift(cut, 0);
        (self.base, self.given, self.seen) = (self.base + cut, self.given - cut, self.seen - cut);
    }

    fn is_worth_scanning(&mut self, limit: usize) -> bool {
        if !self.is_open() {
            return !matches!(self.input, Input::TooLong);
        }
        let more = &self.text[self.seen..];
        // Beside a chunk at least as long, the unfinished text is cheaper to scan again with vectors.
        let suspended = self.suspended.filter(|_| more.len() < self.seen - self.run.scanner.at);
        self.suspended = suspended.and_then(|scan| self.run.scanner.follow(self.lexer.program(), scan, more));
        if self.suspended.is_some() {
            self.seen = self.text.len();
        }
        let rescan = self.seen - self.run.scanner.at;
        let is_worth_it =
            self.seen < self.text.len() && (rescan <= self.credit || self.text.len() - self.given > limit);
        if is_worth_it {
            self.credit = self.credit.saturating_sub(rescan);
        }
        is_worth_it
    }

    fn scan(&mut self, limit: usize) -> bool {
        let mut job = Job { is_complete: matches!(self.input, Input::Ended), ..self.lexer.job(&self.text) };
        if self.base > 0 {
            job.floor = 0;
        }
        self.run.scanner.forget_text();
        let parts = if self.in_parallel { parallel::parts_for(self.text.len() - self.run.scanner.at) } else { 1 };
        self.run.spare.extend(std::mem::take(&mut self.tokens).into_buffers().filter(|buffer| buffer.capacity() > 0));
        let outcome = if parts > 1 {
            self.run.drain_in_parts(job, parts, &mut self.tokens)
        } else {
            let mut tokens = self.run.largest_spare();
            let outcome = self.run.drain(job, &mut tokens);
            self.tokens = tokens.into();
            outcome
        };
        self.suspended = outcome.err().and_then(|Stall(suspended)| suspended);
        (self.first, self.seen) = (self.given, self.text.len());
        if self.text.len() - self.first > limit {
            self.cut_at_long_token(limit);
        }
        let last = self.tokens.len().checked_sub(1).and_then(|last| self.tokens.get(last));
        self.given = last.map_or(self.given, |last| last.end());
        last.is_some()
    }

    /// A token past the limit is an error even if it came in one chunk, so that the cuts make no difference.
    fn cut_at_long_token(&mut self, limit: usize) {
        let mut start = self.first;
        let fitting: Vec<_> = self
            .tokens
            .runs()
            .flatten()
            .copied()
            .take_while(|raw| raw.end() - std::mem::replace(&mut start, raw.end()) <= limit)
            .collect();
        if fitting.len() < self.tokens.len() {
            self.tokens = fitting.into();
            self.input = Input::TooLong;
        }
    }

    fn diagnostic(&self, message: String, at: usize) -> Diagnostic {
        Diagnostic::placed(message, &self.text, at..at, self.base, self.origin.advance(&self.text, 0, at))
    }
}

impl<K> std::fmt::Debug for Stream<'_, K> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Stream").field("offset", &(self.base + self.given)).finish_non_exhaustive()
    }
}
