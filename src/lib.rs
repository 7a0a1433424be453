//! Fast, lossless lexers, composed from nom combinators or loaded from grammar files.
//!
//! ```
//! use nomlex::{Grammar, Rule, pattern::*};
//!
//! #[derive(Clone, Copy, Debug, PartialEq, Eq)]
//! enum Kind { Space, Name, Number, Operator, Error }
//!
//! let lexer = Grammar::new(Kind::Error)
//!     .rule(Rule::new(Kind::Space, whitespace()).trivia())
//!     .rule(Rule::new(Kind::Name, identifier()))
//!     .rule(Rule::new(Kind::Number, number()))
//!     .rule(Rule::new(Kind::Operator, literals(["=", "==", "+"])))
//!     .build()?;
//!
//! let texts: Vec<_> = lexer.tokens("x == 1.5").without_trivia().map(|token| token.text()).collect();
//! assert_eq!(texts, ["x", "==", "1.5"]);
//! # Ok::<(), nomlex::GrammarError>(())
//! ```
//!
//! Lexing never fails: text that no rule matches, and a malformed token such as an unclosed string,
//! come out as tokens with an [`error`](Token::error). The tokens' texts, in order, are the input.
//!
//! | To | Use |
//! |---|---|
//! | get an enum with payloads | [`Lex`] and its derive |
//! | describe tokens in Rust | [`Grammar`], [`Rule`], the blocks in [`pattern`], the passes in [`pass`] |
//! | load a grammar file, or a built-in language | [`Grammar::from_toml`], [`Registry`] |
//! | split words, delimited text, code or expressions | [`tokenizers`] |
//! | get tokens | [`Lexer::tokens`], [`Lexer::tokenize`], [`Lexer::tokenize_parallel`] |
//! | get tokens from bytes of any length and encoding | [`Lexer::reader`], [`Lexer::stream`] |
//! | ship a lexer as one Rust file, with no dependency and no `std` | [`generate`] |
//! | parse tokens | [`parse`] with nom, [`Cursor`] by hand, [`Tokens::spanned`] with LALRPOP |
//! | write a tokenizer by hand | [`Walker`] |
//! | keep tokens exact under edits, and colour them | [`Document`], [`paint`] |
//! | complete a line of input | [`complete`] |
//! | test a grammar | [`assert_snapshots!`], [`Grammar::lint`], [`explain`] |
//!
//! The default feature `cli` builds the `nomlex` command. The library needs none of it, so depend
//! on it with `default-features = false`.

#[macro_use]
mod source;

pub mod complete;
mod editor;
pub mod explain;
pub mod generate;
mod grammar;
mod languages;
mod lexer;
pub mod lint;
pub mod paint;
pub mod parse;
pub mod pass;
pub mod pattern;
#[cfg(test)]
mod properties;
mod registry;
pub mod snapshot;
mod token;
pub mod tokenizers;
mod typed;
mod walker;

pub use editor::{Change, Document, EditError, SEMANTIC_TOKEN_TYPES, SemanticToken};
pub use grammar::{Grammar, GrammarError, HereDocument, Limits, Matching, Mode, Rule, Terminator};
pub use lexer::{Lexer, Reader, State, SteerError, Stream, Tokens};
/// The version of nom that the blocks are written with.
pub use nom;
pub use registry::{Choice, Draft, GrammarInfo, Registry};
pub use source::{
    Diagnostic, Encoding, EncodingLabels, InvalidBytes, LineIndex, Point, Position, ReadError, Span, Unit,
    UnknownEncoding, printable,
};
pub use token::{
    Cancel, Cancellable, Cursor, Highlight, Iter, OwnedList, OwnedToken, Token, TokenKind, TokenList, Value, trim,
};
pub use typed::{Converted, Emit, Filter, FromToken, Lex, LexError, LexerCell, Skip, TypedTokens};
pub use walker::Walker;

/// The manual's Rust code runs as doctests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../derive/README.md")]
    struct DeriveReadme;
    #[doc = include_str!("../docs/tutorial.md")]
    struct Tutorial;
    #[doc = include_str!("../docs/library.md")]
    struct Library;
    #[doc = include_str!("../docs/tokenizers.md")]
    struct Tokenizers;
    #[doc = include_str!("../docs/parsers.md")]
    struct Parsers;
    #[doc = include_str!("../docs/input.md")]
    struct Input;
    #[doc = include_str!("../docs/from-nom.md")]
    struct FromNom;
    #[doc = include_str!("../docs/from-logos.md")]
    struct FromLogos;
    #[doc = include_str!("../docs/editors.md")]
    struct Editors;
    #[doc = include_str!("../docs/generate.md")]
    struct Generate;
}
