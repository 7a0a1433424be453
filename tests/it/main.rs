//! The library as its users see it, and the command and the examples as processes.

mod awkward;
mod blocks;
mod cases;
#[cfg(feature = "cli")]
mod command;
mod completion;
mod corpus;
mod docs;
mod encodings;
mod examples;
mod grammar_files;
mod grammars;
mod json_strict;
mod layers;
mod limits;
mod parsing;
mod steering;
mod streams;
mod support;
mod tokenizers;
mod tokens;
mod walker;

#[test]
fn built_in_grammars_match_their_snapshots() {
    nomlex::assert_snapshots!("grammars");
}
