use std::error::Error;
use std::{fmt, io};

use super::Diagnostic;

/// Why a stream of tokens ended before its input did. It arrives after the tokens before it.
#[derive(Debug)]
#[non_exhaustive]
pub enum ReadError {
    /// The reader failed.
    Io(io::Error),
    /// The bytes at this place are not text in the input's encoding, or the encoding is unknown.
    Encoding(Diagnostic),
    /// The token at this place is past a [limit](crate::Limits).
    Limit(Diagnostic),
    /// The reader was [cancelled](crate::Cancel).
    Cancelled,
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        ReadError::Io(error)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ReadError::Io(error) => error.fmt(f),
            ReadError::Encoding(report) | ReadError::Limit(report) => report.fmt(f),
            ReadError::Cancelled => f.write_str("cancelled"),
        }
    }
}

impl Error for ReadError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        if let ReadError::Io(error) = self { error.source() } else { None }
    }
}
