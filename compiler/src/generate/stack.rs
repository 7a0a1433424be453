//! Bounds the call stack that a generated lexer needs. All sizes are those of a 64-bit target, built without optimisation.

use nomlex_runtime::fixed::trails::LEVELS;

use super::needs::Needs;
use super::passes::MOST_JSON_ITEMS;
use super::refusals::refusal;
use crate::pattern::Pattern;
use crate::program::Compiled;
use crate::spec::{Mistake, PassSpec};

/// This leaves a quarter of a thread's usual 2 MiB to the caller.
const MOST_STACK: usize = 1536 << 10;

/// How often the lexer's state and a regex's threads stand on the stack, as they are moved from call to call.
const COPIES_OF_STATE: usize = 10;
const COPIES_OF_THREADS: usize = 2;

/// The frames that any lexer has, those for each level of a pattern, and the copies of a text for a parser.
const FRAMES: usize = 128 << 10;
const FRAMES_PER_LEVEL: usize = 2 << 10;
const COPY_FOR_PARSER: usize = 132 << 10;

/// The items of the stack of modes.
pub(super) fn mode_room(compiled: &Compiled, depth: usize) -> usize {
    let pushes = compiled.rules.iter().any(|rule| rule.change.is_some_and(|change| change.push.is_some()));
    if pushes { depth.min(compiled.spec.bounds.mode_depth) } else { 0 }
}

/// The bytes of stack that the lexer needs at most, unless that is too much. Its regexes take `for_threads`.
pub(super) fn bytes_of_stack(
    compiled: &Compiled,
    depth: usize,
    needs: Option<Needs>,
    for_threads: usize,
) -> Result<usize, Mistake> {
    let levels = compiled.rules.iter().map(|rule| levels_of(&rule.pattern)).max().unwrap_or(0);
    let calls_parser = compiled.rules.iter().any(|rule| rule.pattern.form().calls_user);
    let fixed = FRAMES
        + FRAMES_PER_LEVEL * (levels + compiled.spec.passes.len())
        + COPIES_OF_THREADS * for_threads
        + COPIES_OF_STATE * needs.map_or(0, bytes_of_debt)
        + if calls_parser { COPY_FOR_PARSER } else { 0 };
    let at_depth = |depth: usize| fixed + COPIES_OF_STATE * bytes_of_stacks(compiled, depth);
    if at_depth(depth) <= MOST_STACK {
        return Ok(at_depth(depth));
    }
    let mistake =
        refusal(&format!("it could need {} KiB of stack, and the most is {}", at_depth(depth) >> 10, MOST_STACK >> 10));
    Err(match (1..depth).rev().find(|&depth| at_depth(depth) <= MOST_STACK) {
        Some(deepest) => mistake.with_help(format!("give it a depth of {deepest} or less")),
        None => mistake
            .with_help("use fewer passes, and smaller regexes in `paired`, `before` and rules that capture a group"),
    })
}

/// The bytes of all stacks that the lexer holds.
fn bytes_of_stacks(compiled: &Compiled, depth: usize) -> usize {
    const MODE: usize = 2;
    const WORD: usize = 24;
    const STAGE: usize = 256;
    let rules = &compiled.spec.rules;
    let modes = mode_room(compiled, depth);
    let mut bytes = MODE * modes;
    if rules.iter().any(|rule| rule.capture.is_some()) {
        bytes += WORD * (modes + 1);
    }
    if rules.iter().any(|rule| rule.here_document.is_some()) {
        bytes += WORD * depth;
    }
    for pass in &compiled.spec.passes {
        bytes += STAGE;
        bytes += match pass {
            PassSpec::Indentation(_) => 16 * depth,
            PassSpec::JsonStructure(_) => 8 * depth.min(MOST_JSON_ITEMS),
            _ => 0,
        };
    }
    bytes
}

fn bytes_of_debt(needs: Needs) -> usize {
    let trail = 56 + 2 * LEVELS + 16 * needs.candidates;
    trail * (needs.trails + 1) + 24 * needs.rejections + 80
}

fn levels_of(pattern: &Pattern) -> usize {
    1 + pattern.parts().into_iter().map(levels_of).max().unwrap_or(0)
}
