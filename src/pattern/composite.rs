//! Patterns that compose as nom parsers do: each part takes its match, and gives nothing back.

use std::cell::Cell;

use nomlex_runtime::blocks::compose;

use super::{Block, Pattern, Plain, Scan, Window};
use crate::token::Cause;

pub(super) enum Composite {
    Then(Pattern, Pattern),
    Or(Pattern, Pattern),
    Repeat(Pattern, u32, Option<u32>),
}

impl Composite {
    pub fn then(first: Pattern, next: Pattern) -> Pattern {
        let depth = first.depth.max(next.depth);
        Pattern::new(Composite::Then(first, next)).around(depth)
    }

    pub fn or(first: Pattern, other: Pattern) -> Pattern {
        let depth = first.depth.max(other.depth);
        Pattern::new(Composite::Or(first, other)).around(depth)
    }

    pub fn repeat(item: Pattern, min: u32, max: Option<u32>) -> Pattern {
        let depth = item.depth;
        Pattern::new(Composite::Repeat(item, min, max)).around(depth)
    }

    pub fn halves_of_sequence(pattern: &Pattern) -> Option<[&Pattern; 2]> {
        if let Composite::Then(first, next) = pattern.block()? { Some([first, next]) } else { None }
    }

    pub fn halves_of_choice(pattern: &Pattern) -> Option<[&Pattern; 2]> {
        if let Composite::Or(first, other) = pattern.block()? { Some([first, other]) } else { None }
    }

    /// The scan at `at`, where `scan` gives that of a part.
    fn run<'p>(&'p self, window: Window, at: usize, scan: impl Fn(&'p Pattern, Window, usize) -> Scan<'p>) -> Scan<'p> {
        let scan = &scan;
        let part = |pattern: &'p Pattern| move |window, at| scan(pattern, window, at);
        match self {
            Composite::Then(first, next) => compose::then(window, at, part(first), part(next)),
            Composite::Or(first, other) => compose::or(window, at, part(first), part(other)),
            Composite::Repeat(item, min, max) => compose::repeat(window, at, *min, *max, part(item)),
        }
    }
}

impl Block for Composite {
    fn scan(&self, window: Window, at: usize) -> Scan<'_> {
        self.run(window, at, Pattern::scan_window)
    }

    fn in_any_case(&self) -> Option<Pattern> {
        match self {
            Composite::Then(first, next) => first.refold_with(next, Composite::then),
            Composite::Or(first, other) => first.refold_with(other, Composite::or),
            Composite::Repeat(item, min, max) => Some(Composite::repeat(item.in_any_case()?, *min, *max)),
        }
    }

    fn cause(&self, text: &str, at: usize) -> Option<Cause> {
        let last_tried: Cell<Option<(&Pattern, usize)>> = Cell::new(None);
        self.run(Window::whole(text), at, |part, window, at| {
            last_tried.set(Some((part, at)));
            part.scan_window(window, at)
        });
        let (part, at) = last_tried.get()?;
        part.cause(text, at)
    }

    fn without_prefixes(&self) -> Option<Pattern> {
        let bare = Pattern::without_prefixes;
        Some(match self {
            Composite::Then(first, next) => Composite::then(bare(first), bare(next)),
            Composite::Or(first, other) => Composite::or(bare(first), bare(other)),
            Composite::Repeat(item, min, max) => Composite::repeat(bare(item), *min, *max),
        })
    }

    fn describe(&self) -> Result<Plain, String> {
        Ok(match self {
            Composite::Then(first, next) => Plain::then(first.plain()?, next.plain()?),
            Composite::Or(first, other) => Plain::or(first.plain()?, other.plain()?),
            Composite::Repeat(item, min, max) => Plain::repeat(item.plain()?, *min, *max),
        })
    }
}
