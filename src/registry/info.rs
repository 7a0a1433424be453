//! What can be told of a grammar without loading it.

use super::node::{Mistakes, Node, View};
use super::read_settings::read_claims;
use super::source::Source;
use super::store::Stored;
use crate::grammar::Claims;

/// What a registry tells about a grammar without loading it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GrammarInfo {
    /// Its name in the registry.
    pub name: String,
    /// One line on what it is for, or nothing.
    pub description: String,
    /// The file extensions that choose it, without dots.
    pub extensions: Vec<String>,
}

impl Stored {
    pub(super) fn info(&self, name: &str) -> (GrammarInfo, Claims) {
        let info = |description: &str, extensions| GrammarInfo {
            name: name.to_owned(),
            description: description.to_owned(),
            extensions,
        };
        let file = match self {
            // These keys stand in the first paragraph, and parsing no more keeps the command's start short.
            Stored::Builtin(text) => Source::of_text(String::new(), text.split("\n\n").next().unwrap_or(text)).file,
            Stored::File(source) => source.file.clone(),
            Stored::Rust(grammar) => {
                return (
                    info(&grammar.plain.description, grammar.plain.extensions.clone()),
                    grammar.plain.claims.clone(),
                );
            }
        };
        let mistakes = Mistakes::default();
        let root = Node::parse(&file, &mistakes);
        let Some(table) = root.as_ref().map(|root| root.view("file", &mistakes).any_table()) else {
            return (info("", Vec::new()), Claims::default());
        };
        let extensions = table.get("extensions").into_iter().flat_map(View::texts);
        let extensions = extensions.map(|extension| extension.trim_start_matches('.').to_owned()).collect();
        (info(table.get("description").and_then(View::text).unwrap_or_default(), extensions), read_claims(table, false))
    }
}
