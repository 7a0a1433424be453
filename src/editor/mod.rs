//! What an editor needs: a document whose tokens stay exact, and semantic tokens.

mod document;
mod relex;
mod section;
mod sections;
mod semantic;

pub use document::{Change, Document, EditError};
pub use semantic::{SEMANTIC_TOKEN_TYPES, SemanticToken};
