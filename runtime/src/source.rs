//! The text of the modules, for a generated file to hold.
//!
//! That text compiles in edition 2021, and uses `core` alone but for nom in `blocks/by_nom`. A module names another only in a line
//! that starts with `use crate::`, and has no `cfg`. So a file can tell which modules it needs, and can move them under any path.

macro_rules! modules {
    ($($path:literal,)*) => { &[$(($path, include_str!(concat!($path, ".rs")))),*] };
}

/// The path of each module from the crate's root, with `/` between its parts, and its text.
pub static MODULES: &[(&str, &str)] = modules![
    "hint",
    "ids",
    "stack",
    "text",
    "blocks/by_nom",
    "blocks/compose",
    "blocks/needle",
    "blocks/nested",
    "blocks/parser",
    "blocks/regex",
    "blocks/scan",
    "blocks/search",
    "fixed/keywords",
    "fixed/longest",
    "fixed/rules",
    "fixed/skip",
    "fixed/stage",
    "fixed/starts",
    "fixed/table",
    "fixed/terminator",
    "fixed/trails",
    "passes/attach",
    "passes/indent",
    "passes/json",
    "passes/merge",
    "passes/rewriter",
    "passes/trim",
    "scan/automaton",
    "scan/contest",
    "scan/debt",
    "scan/exact",
    "scan/job",
    "scan/matches",
    "scan/memory",
    "scan/unmatched",
    "scan/walk",
    "scan/waste",
    "state/captures",
    "state/effect",
    "state/here_document",
    "state/modes",
    "state/terminator",
];
