//! Grammar files with slips in them.

use proptest::prelude::*;
use proptest::sample::{Index, select};

const FILES: &[&str] = &[
    include_str!("../../grammars/json.toml"),
    include_str!("../../grammars/shell.toml"),
    include_str!("../../grammars/xml.toml"),
    include_str!("../../grammars/code.toml"),
    include_str!("../../grammars/expr.toml"),
    include_str!("../../grammars/patterns.toml"),
    include_str!("../../grammars/split.toml"),
    include_str!("../../grammars/expr-json.toml"),
];

const SLIPS: &[&str] = &[
    "",
    "",
    "",
    "*",
    "?",
    "(",
    ")",
    "[",
    "]",
    "{",
    "'",
    "\"",
    "\\",
    "é",
    "\n",
    "\r",
    "\0",
    "(?&a)",
    "{99999}",
    "|",
    ".",
    "\"\"",
    "[]",
    "true",
    "-1",
    "\npop = true\n",
    "\npush = 'none'\n",
    "\ninclude = 'json'\n",
    "\nextends = 'words'\n",
    "\nmode = []\n",
    "\n[[rule]]\n",
    "\n[options]\n",
    "\n[[pass]]\n",
];

pub fn grammar_file() -> impl Strategy<Value = String> {
    let file = prop_oneof![select(FILES).prop_map(str::to_owned), super::arbitrary::grammar()];
    let slips = prop::collection::vec((any::<Index>(), prop_oneof![Just(0), 0..12usize], select(SLIPS)), 1..3);
    (file, slips).prop_map(|(mut file, slips)| {
        for (place, length, slip) in slips {
            let start = crate::source::floor_boundary(&file, place.index(file.len() + 1));
            file.replace_range(start..crate::source::floor_boundary(&file, start + length), slip);
        }
        file
    })
}
