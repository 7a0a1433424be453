//! Writes a lexer as one Rust file, which needs no crate, no allocator and no `std`, and gives the engine's tokens.
//!
//! ```
//! use nomlex::generate::Options;
//!
//! let source = nomlex::Registry::new().grammar("json")?.generate(&Options::new())?;
//! assert!(source.contains("pub enum Kind"));
//! # Ok::<(), nomlex::GrammarError>(())
//! ```
//!
//! The file is made from the automaton that the engine runs. The commonest tokens become code, and all else stays a
//! table. What a token means is decided by the same code as in the engine, of which the file holds the parts that it needs.

use nomlex_compiler::generate::{Settings, generate};

use crate::grammar::{Grammar, GrammarError};
use crate::token::TokenKind;

const DEFAULT_DEPTH: usize = 256;

/// How to [generate](Grammar::generate) a lexer.
#[derive(Clone, Debug, Default)]
pub struct Options {
    bytes: bool,
    depth: Option<usize>,
    how: Option<String>,
}

impl Options {
    /// A lexer over `&str`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes the lexer one over `&[u8]`, in which each byte is the character of its number.
    pub fn bytes(self) -> Self {
        Options { bytes: true, ..self }
    }

    /// How deep modes and indentation may nest, and how many here-documents may wait for their bodies, before a token has an
    /// error. The default is 256, and the most 65,536. A depth at which the lexer would need too much stack is refused.
    ///
    /// A lower [`Limits::mode_depth`](crate::Limits::mode_depth) of the grammar still holds.
    pub fn depth(self, depth: usize) -> Self {
        Options { depth: Some(depth), ..self }
    }

    /// What the file's first lines tell a reader to run, in order to write it again.
    pub fn regenerate_with(self, command: impl Into<String>) -> Self {
        Options { how: Some(command.into()), ..self }
    }
}

impl<K: TokenKind> Grammar<K> {
    /// The source of a lexer that needs nothing at run time, for a `build.rs` or a test to write. See [`generate`](crate::generate).
    ///
    /// It is the same on every run. The error names each rule that such a lexer could not follow exactly.
    pub fn generate(&self, options: &Options) -> Result<String, GrammarError> {
        let settings = Settings {
            is_bytes: options.bytes,
            depth: options.depth.unwrap_or(DEFAULT_DEPTH),
            description: &self.plain.description,
            command: options.how.as_deref().unwrap_or("the code that calls `Grammar::generate`"),
        };
        self.checked(generate(self.split().spec, settings))
    }
}
