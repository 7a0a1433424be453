//! What nomlex is measured against, where that is not a library's own call.

pub mod nom_json;
pub mod nom_lexer;
