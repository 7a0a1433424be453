use std::io::{ErrorKind, Read};

use super::Stream;
use crate::source::{Encoding, ReadError};
use crate::token::{Cancel, TokenKind, TokenList};

/// Bytes read at a time: few enough to stay in the cache, or enough to share among threads.
const CHUNK: usize = 64 << 10;
const CHUNK_PER_THREAD: usize = 1 << 20;
const LARGEST_CHUNK: usize = 16 << 20;

/// Lexes from any [`Read`], in memory bounded by the longest token. Made by [`Lexer::reader`](crate::Lexer::reader).
///
/// It is a [`Stream`] that pushes its own chunks, and needs no `BufReader`.
///
/// ```
/// let lexer = nomlex::Registry::new().grammar("sql")?.build()?;
/// let mut reader = lexer.reader("select 1".as_bytes());
/// let mut texts = Vec::new();
/// while let Some(batch) = reader.next_batch()? {
///     texts.extend(batch.iter().map(|token| token.text().to_owned()));
/// }
/// assert_eq!(texts, ["select", " ", "1"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Reader<'l, R, K = &'static str> {
    stream: Stream<'l, K>,
    source: R,
    chunk: Vec<u8>,
    cancel: Option<Cancel>,
}

impl<'l, R: Read, K: TokenKind> Reader<'l, R, K> {
    pub(super) fn new(stream: Stream<'l, K>, source: R) -> Self {
        Reader { stream, source, chunk: vec![0; 4096], cancel: None }
    }

    /// As [`Stream::encoding`].
    pub fn encoding(self, encoding: Encoding) -> Self {
        Reader { stream: self.stream.encoding(encoding), ..self }
    }

    /// As [`Stream::parallel`]. Reads then grow to a megabyte for each thread, and 16 at most.
    pub fn parallel(self) -> Self {
        Reader { stream: self.stream.parallel(), ..self }
    }

    /// Ends with [`ReadError::Cancelled`] instead of the next read, once `cancel` is cancelled.
    pub fn cancel(self, cancel: Cancel) -> Self {
        Reader { cancel: Some(cancel), ..self }
    }

    /// The next tokens, or `None` at the end. It reads only until some are certain.
    ///
    /// An error comes after the tokens before it, and ends the reader.
    pub fn next_batch(&mut self) -> Result<Option<TokenList<'_, K>>, ReadError> {
        while !self.stream.advance()? {
            if !self.stream.is_open() {
                return Ok(None);
            }
            self.read();
        }
        Ok(Some(self.stream.batch()))
    }

    fn read(&mut self) {
        if self.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
            return self.stream.fail(ReadError::Cancelled);
        }
        match self.source.read(&mut self.chunk) {
            Ok(0) => self.stream.finish(),
            Ok(length) => {
                self.stream.push(&self.chunk[..length.min(self.chunk.len())]);
                if length == self.chunk.len() {
                    self.grow();
                }
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => self.stream.fail(error.into()),
        }
    }

    /// A small input never pays for a large buffer, nor for starting threads.
    fn grow(&mut self) {
        let is_large = self.stream.is_parallel() && self.chunk.len() >= CHUNK;
        let largest =
            if is_large { (CHUNK_PER_THREAD * rayon::current_num_threads()).min(LARGEST_CHUNK) } else { CHUNK };
        self.chunk.resize((4 * self.chunk.len()).min(largest), 0);
    }
}
