//! Gives the compiler of `regex-automata` the stack that it needs.
//!
//! It recurses on a regex, and without optimisation takes 13 KiB for each level. The deepest regex would overflow a thread.

use nomlex_compiler::pattern::hir::depth;
use regex_syntax::hir::Hir;

/// Levels that are left to the caller's own stack.
const SHALLOW: usize = 32;

const LARGE_STACK: usize = 16 << 20;

/// Calls `compile`, on a thread of its own if one of `regexes` is deep and there can be threads.
pub(crate) fn with_stack_for<T: Send>(regexes: &[Hir], compile: impl Fn() -> T + Sync) -> T {
    if regexes.iter().all(|hir| depth(hir) <= SHALLOW) {
        return compile();
    }
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(LARGE_STACK).spawn_scoped(scope, &compile) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => compile(),
        }
    })
}
