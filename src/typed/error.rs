use std::any::Any;
use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use crate::source::Diagnostic;
use crate::token::{CauseFn, Token, report};

/// What is wrong with one typed token: its text is malformed or unknown, or its payload could not be made.
///
/// `Display` gives the message, and [`diagnostic`](Self::diagnostic) the whole report. Two are equal if
/// their messages and ranges are.
#[derive(Clone)]
pub struct LexError(Box<Details>);

#[derive(Clone)]
struct Details {
    message: Arc<str>,
    range: Range<usize>,
    parser: Option<Arc<CauseFn>>,
    cause: Option<Arc<dyn Any + Send + Sync>>,
}

impl LexError {
    /// An error of your own on `token`.
    #[cold]
    pub fn new<K: Copy>(token: Token<'_, K>, message: impl fmt::Display) -> Self {
        LexError(Box::new(Details {
            message: message.to_string().into(),
            range: token.range(),
            parser: None,
            cause: None,
        }))
    }

    /// The error that `token` has.
    #[cold]
    pub(super) fn of(token: Token<'_>) -> Option<Self> {
        let message = token.info().error.clone()?;
        let parser = token.info().cause.clone();
        Some(LexError(Box::new(Details { message, range: token.range(), parser, cause: None })))
    }

    /// Keeps the error of a conversion, for [`cause`](Self::cause).
    #[cold]
    pub fn with_cause(mut self, cause: impl Any + Send + Sync) -> Self {
        self.0.cause = Some(Arc::new(cause));
        self
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The token's bytes in the text.
    pub fn range(&self) -> Range<usize> {
        self.0.range.clone()
    }

    /// The error that `FromStr` or your conversion gave, if it is an `E`.
    pub fn cause<E: Any>(&self) -> Option<&E> {
        self.0.cause.as_ref()?.downcast_ref()
    }

    /// The report, with its line of `text`, which is the text that was lexed. Takes time in step with the offset.
    pub fn diagnostic(&self, text: &str) -> Diagnostic {
        let Details { message, range, parser, .. } = &*self.0;
        let onward = text.get(range.start..).unwrap_or_default();
        report(message, parser.as_deref(), onward, range.clone(), |message, range| {
            Diagnostic::new(message, text, range)
        })
    }
}

impl PartialEq for LexError {
    fn eq(&self, other: &Self) -> bool {
        (self.message(), self.range()) == (other.message(), other.range())
    }
}

impl Eq for LexError {}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl fmt::Debug for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LexError").field("message", &self.message()).field("range", &self.range()).finish()
    }
}

impl std::error::Error for LexError {}
