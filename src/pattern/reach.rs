//! How far a regex reads, which the `regex` crate does not tell.

use regex_automata::nfa::thompson::{NFA, State};
use regex_automata::util::primitives::StateID;

/// The offset up to which text can change the match of `nfa` at `at`. It is past the end if the text was not enough.
///
/// The threads run in order of preference and a match ends those after it, as in the search itself.
pub(super) fn reach(nfa: &NFA, text: &str, at: usize) -> usize {
    let mut threads: Vec<StateID> = vec![nfa.start_anchored()];
    let mut stack: Vec<StateID> = Vec::new();
    let mut visited_at = vec![usize::MAX; nfa.states().len()];
    for (offset, &byte) in (at..).zip(&text.as_bytes()[at..]) {
        stack.extend(threads.drain(..).rev());
        while let Some(id) = stack.pop() {
            if std::mem::replace(&mut visited_at[id], offset) == offset {
                continue;
            }
            match nfa.state(id) {
                State::ByteRange { trans } => {
                    if trans.matches_byte(byte) {
                        threads.push(trans.next);
                    }
                }
                State::Sparse(ways) => threads.extend(ways.matches_byte(byte)),
                State::Dense(ways) => threads.extend(ways.matches_byte(byte)),
                State::Look { look, next } => {
                    if nfa.look_matcher().matches(*look, text.as_bytes(), offset) {
                        stack.push(*next);
                    }
                }
                State::Union { alternates } => stack.extend(alternates.iter().rev()),
                State::BinaryUnion { alt1, alt2 } => stack.extend([*alt2, *alt1]),
                State::Capture { next, .. } => stack.push(*next),
                State::Match { .. } => stack.clear(),
                State::Fail => {}
            }
        }
        if threads.is_empty() {
            return offset + 1;
        }
    }
    usize::MAX
}
