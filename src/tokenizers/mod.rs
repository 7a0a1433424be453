//! Ready-made tokenizers for everyday jobs, each a short composition of [blocks](crate::pattern) and [passes](crate::pass).
//!
//! A builder's `build` gives a lexer, and its `grammar` an ordinary [`Grammar`](crate::Grammar).
//! Rules that you add to that come before the tokenizer's own.
//!
//! ```
//! use nomlex::tokenizers::{Whitespace, words};
//!
//! let lexer = words().whitespace(Whitespace::Append).build()?;
//! let texts: Vec<_> = lexer.tokens("say 'a b' twice").map(|token| token.text()).collect();
//! assert_eq!(texts, ["say ", "'a b' ", "twice"]);
//! # Ok::<(), nomlex::GrammarError>(())
//! ```

/// Gives a builder with a `grammar` method its `build`.
macro_rules! buildable {
    ($builder:ident, $kind:ident) => {
        impl $builder {
            /// Builds [`grammar`](Self::grammar) as it is.
            pub fn build(&self) -> Result<$crate::Lexer<$kind>, $crate::GrammarError> {
                self.grammar().build()
            }
        }
    };
}

mod code;
mod expr;
mod json_strict;
mod options;
mod patterns;
mod search;
mod split;
mod words;

pub use crate::pass::json_structure::JsonKind;
pub use code::{Code, CodeKind, code};
pub use expr::{Expr, ExprKind, expr, expr_json, expr_sql, expr_xml};
pub use json_strict::{JsonStrict, json_strict};
pub use patterns::{PatternKind, Patterns, patterns};
pub use search::{Attempt, Placed, Resolved, Search};
pub use split::{Split, SplitKind, split};
pub use words::{Whitespace, WordKind, Words, words};
