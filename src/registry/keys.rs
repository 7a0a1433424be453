//! The keys at the top of a grammar file, and telling such a file from other TOML by them.

use std::path::Path;

use super::node::{Mistakes, Node};
use super::source::Source;
use crate::grammar::Limits;
use crate::source::nearest;

pub(super) const FILE_KEYS: [&str; 25] = [
    "description",
    "extensions",
    "file_names",
    "interpreters",
    "related",
    "signs",
    "extends",
    "without",
    "tokenizer",
    "options",
    "matching",
    "unmatched",
    "eof",
    "trivia",
    "encoding_declaration",
    "encoding_labels",
    "fragments",
    "escapes",
    "rule",
    "modes",
    "pass",
    "classes",
    "limits",
    "allow",
    "example",
];

/// A grammar has at least one of these.
const DEFINING_KEYS: [&str; 3] = ["rule", "extends", "tokenizer"];

/// What a file of TOML seems to be.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Content {
    /// A grammar, or something that cannot be read, which may well be a grammar with a mistake.
    Grammar,
    /// No grammar, but it is empty or has a key that is, or is nearly, a grammar's.
    Doubtful,
    /// No grammar.
    Unrelated,
}

pub(super) fn content_of(path: &Path) -> Content {
    let mistakes = Mistakes::default();
    let source = Source::read(path, Limits::default().file_size);
    let Some(root) = source.ok().and_then(|source| Node::parse(&source.file, &mistakes)) else {
        return Content::Grammar;
    };
    let keys: Vec<&str> = root.view("file", &mistakes).fields().iter().map(|field| field.key.as_str()).collect();
    let is_familiar = |key: &&str| FILE_KEYS.contains(key) || nearest(key, DEFINING_KEYS).is_some();
    if keys.iter().any(|key| DEFINING_KEYS.contains(key)) {
        Content::Grammar
    } else if keys.is_empty() || keys.iter().any(is_familiar) {
        Content::Doubtful
    } else {
        Content::Unrelated
    }
}
