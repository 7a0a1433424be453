//! The runtime by itself. `nomlex` holds all of it against the reference lexer, in the engine and in generated files.

use nomlex_runtime::scan::contest::{Entrant, winner};
use nomlex_runtime::scan::unmatched::end_of_unmatched;
use nomlex_runtime::source::MODULES;

/// The index of the winner among matches from offset 0, each with its end and whether it wins at once.
fn winner_of(matches: &[(usize, bool)]) -> Option<usize> {
    let entrant = |(token, &(end, wins_at_once)), _| Ok::<_, ()>(Some(Entrant { end, wins_at_once, token }));
    winner(0, matches.iter().enumerate(), entrant).unwrap()
}

#[test]
fn the_longest_match_wins_and_the_first_in_a_tie() {
    assert_eq!(winner_of(&[(1, false), (3, false), (3, false), (2, false)]), Some(1));
}

#[test]
fn a_preferred_match_beats_longer_ones_unless_it_is_empty() {
    assert_eq!(winner_of(&[(1, true), (3, false)]), Some(0));
    assert_eq!(winner_of(&[(0, true), (3, false)]), Some(1));
    assert_eq!(winner_of(&[(0, true)]), None);
}

#[test]
fn unmatched_text_never_ends_inside_a_character() {
    let end = |is_utf8| end_of_unmatched("€a".as_bytes(), is_utf8, 0, |_| Ok::<_, ()>(true));
    assert_eq!((end(true), end(false)), (Ok(3), Ok(1)));
}

#[test]
fn the_modules_can_be_copied_into_a_generated_file() {
    assert!(MODULES.len() > 20);
    for (path, text) in MODULES {
        for line in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
            let names_a_module = line.contains("crate::") || line.contains("super::");
            assert!(!names_a_module || line.starts_with("use crate::"), "{path}: {line}");
            assert!(!line.contains("#[cfg") && !line.contains("alloc::"), "{path}: {line}");
        }
    }
}
