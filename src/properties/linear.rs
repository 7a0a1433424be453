//! Looks for texts that take more than linear work, by counting it: short units, repeated.

use proptest::prelude::*;

use super::{arbitrary, built_in_lexers, for_all};
use crate::lexer::Scanner;
use crate::pattern::{self, DEPENDED_ON};
use crate::{Grammar, Lexer, Limits, Registry, Rule};

pub const LENGTH: usize = 24_000;

/// The steps that were counted against the limit, and the bytes that blocks and parsers looked at.
fn work(lexer: &Lexer, text: &str) -> (u64, usize) {
    let mut scanner = Scanner::default();
    DEPENDED_ON.set(0);
    assert!(scanner.scan(&lexer.job(text), usize::MAX, &mut Vec::new()).is_ok());
    (scanner.steps(), DEPENDED_ON.get())
}

/// Openers and then as many closers, in about `length` bytes.
pub fn repeated((opener, closer): &(String, String), length: usize) -> String {
    let count = length / (opener.len() + closer.len()).max(1);
    opener.repeat(count) + &closer.repeat(count)
}

/// With the smallest limit, work that is counted ends soon. So much work shows that some is not.
fn assert_counted(grammar: Grammar, units: &(String, String)) {
    let lexer = grammar.limits(Limits { backtracking: 1, ..Limits::default() }).build().unwrap();
    let looked_at = work(&lexer, &repeated(units, LENGTH)).1;
    assert!(looked_at < 200 * LENGTH, "{looked_at} bytes were looked at");
}

#[test]
fn all_that_blocks_and_built_in_parsers_read_in_vain_is_counted() {
    let comment = Rule::new("comment", pattern::delimited("/*", "*/").nested().then("!"));
    assert_counted(Grammar::new("error").rule(comment), &("/*a".into(), "*/a".into()));
    let shell = || Registry::new().grammar("shell").unwrap();
    assert_counted(shell(), &("a[ #\\''\n".into(), String::new()));
    for_all(60, (arbitrary::source_text(7), arbitrary::source_text(2)), |units| assert_counted(shell(), &units));
    for_all(
        150,
        (arbitrary::grammar_of_blocks(), arbitrary::small_text(4), arbitrary::small_text(4)),
        |(grammar, a, b)| {
            assert_counted(grammar, &(a, b));
        },
    );
}

/// Only a shell's subscripts and arithmetic have to be read to their end before it is known what they are.
#[test]
fn the_other_built_in_grammars_do_not_need_the_limit() {
    for (name, [lexer, _]) in built_in_lexers().filter(|(name, _)| name != "shell") {
        for_all(40, (Just(name), (arbitrary::source_text(5), arbitrary::source_text(3))), |(_, units)| {
            let [short, long] = [LENGTH / 4, LENGTH].map(|length| work(&lexer, &repeated(&units, length)).0);
            assert!(long <= 6 * short + 64 * LENGTH as u64, "{short} steps became {long}");
        });
    }
}
