//! The library as its users see it, and the command and the examples as processes.

mod awkward;
mod blocks;
mod cases;
mod choosing;
mod combinators;
#[cfg(feature = "cli")]
mod command;
mod completion;
mod corpus;
mod docs;
mod documents;
mod encodings;
mod escapes;
mod examples;
mod explain;
mod grammar_files;
mod grammars;
mod hygiene;
mod json_strict;
mod language_server;
mod layers;
mod limits;
mod lint;
mod logos;
mod nom_rules;
mod owned;
mod parsing;
mod registry_names;
mod rule_order;
mod settings;
mod small_stack;
mod steering;
mod streams;
mod support;
mod tokenizers;
mod tokens;
mod typed;
mod walker;

#[test]
fn built_in_grammars_match_their_snapshots() {
    nomlex::assert_snapshots!("grammars");
    nomlex::assert_snapshots!("examples/grammars");
}
