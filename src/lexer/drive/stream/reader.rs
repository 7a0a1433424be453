//! A stream that reads its own chunks.

use std::io::{ErrorKind, Read};

use super::chunks::Stream;
use crate::lexer::drive::lexer::Lexer;
use crate::source::{Encoding, InvalidBytes, ReadError};
use crate::token::{Cancel, TokenKind, TokenList};

/// Bytes read at a time: few enough to stay in the cache, or enough to share among threads.
const CHUNK: usize = 64 << 10;
const CHUNK_PER_THREAD: usize = 512 << 10;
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
    chunk: Chunk,
    /// The result of a read into `chunk` that was made ahead.
    ahead: Option<std::io::Result<usize>>,
    /// The buffer that is decoded while `chunk` is read ahead.
    other_chunk: Chunk,
    cancel: Option<Cancel>,
}

impl<K: TokenKind> Lexer<K> {
    /// Lexes the bytes of `source` as they can be read.
    pub fn reader<R: Read>(&self, source: R) -> Reader<'_, R, K> {
        Reader {
            stream: self.stream(),
            source,
            chunk: Chunk::new(4096),
            ahead: None,
            other_chunk: Chunk::new(0),
            cancel: None,
        }
    }
}

impl<R: Read, K: TokenKind> Reader<'_, R, K> {
    /// As [`Stream::encoding`].
    pub fn encoding(self, encoding: Encoding) -> Self {
        Reader { stream: self.stream.encoding(encoding), ..self }
    }

    /// As [`Stream::invalid_bytes`].
    pub fn invalid_bytes(self, policy: InvalidBytes) -> Self {
        Reader { stream: self.stream.invalid_bytes(policy), ..self }
    }

    /// As [`Stream::parallel`]. Reads then grow to 512 KiB for each thread, and 16 MiB at most,
    /// and while the source keeps filling them, the reader stays one read ahead.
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
        let result = match self.ahead.take() {
            Some(result) => result,
            None => self.source.read(self.chunk.bytes()),
        };
        match result {
            Ok(0) => self.stream.finish(),
            Ok(length) if length < self.chunk.length => self.stream.push(&self.chunk.bytes()[..length]),
            Ok(_) if self.chunk.length > CHUNK => self.push_and_read_ahead(),
            Ok(_) => {
                self.stream.push(self.chunk.bytes());
                self.chunk.resize(self.next_length());
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => self.stream.fail(error.into()),
        }
    }

    /// Neither decoding nor reading can be shared among threads, but they can run side by side.
    fn push_and_read_ahead(&mut self) {
        self.other_chunk.resize(self.next_length());
        std::mem::swap(&mut self.chunk, &mut self.other_chunk);
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| self.stream.push(self.other_chunk.bytes()));
            self.ahead = Some(self.source.read(self.chunk.bytes()));
        });
    }

    /// Reads grow, so that a small input never pays for a large buffer, nor for starting threads.
    fn next_length(&self) -> usize {
        let is_large = self.stream.is_parallel() && self.chunk.length >= CHUNK;
        let largest =
            if is_large { (CHUNK_PER_THREAD * rayon::current_num_threads()).min(LARGEST_CHUNK) } else { CHUNK };
        (4 * self.chunk.length).min(largest)
    }
}

/// A buffer that starts on a cache line. The allocator puts large ones 16 bytes into a page, and
/// some AMD processors copy from the kernel to such a place five times slower.
#[derive(Debug)]
struct Chunk {
    room: Vec<u8>,
    length: usize,
}

impl Chunk {
    const ALIGNMENT: usize = 64;

    fn new(length: usize) -> Chunk {
        Chunk { room: vec![0; length + Self::ALIGNMENT], length }
    }

    /// The bytes are lost if the length changes.
    fn resize(&mut self, length: usize) {
        if length != self.length {
            *self = Chunk::new(length);
        }
    }

    fn bytes(&mut self) -> &mut [u8] {
        let start = self.room.as_ptr().addr().wrapping_neg() % Self::ALIGNMENT;
        &mut self.room[start..start + self.length]
    }
}
