//! Turns indentation into markers.

use core::ops::Deref;

use crate::ids::Tag;
use crate::passes::rewriter::{Current, Rewriter};
use crate::stack::Stack;

const TAB_STOP: usize = 8;

/// Nearly all indentation is some of these, and comparing is faster than counting.
const SPACES: &str = "                                                                ";

/// `B` is a list of texts as bytes.
pub struct Indenter<L, B> {
    /// The part of each tag.
    pub parts: L,
    pub openers: B,
    pub closers: B,
    pub markers: IndentMarkers,
}

/// The tags that the pass gives.
#[derive(Clone, Copy)]
pub struct IndentMarkers {
    pub newline: Tag,
    pub indent: Tag,
    pub dedent: Tag,
    pub no_such_level: Tag,
    pub mixed_tabs: Tag,
    /// It stands for `indent` where the stack of levels is full.
    pub too_deep: Tag,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IndentPart {
    /// With whether it is trivia, and what it adds to the open brackets.
    Known { is_trivia: bool, brackets: i8 },
    /// With the tag that it has as trivia.
    Newline(Tag),
    /// Only its text tells whether it is a bracket.
    MaybeBracket,
}

/// A depth measured with wide tabs and with narrow ones. Lines compare soundly if both agree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Depth {
    wide: usize,
    narrow: usize,
}

/// `S` is the stack of the levels that are open.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct IndentState<S> {
    levels: S,
    open_brackets: usize,
    /// The line has had a token that is not trivia.
    has_content: bool,
    /// The line has had something other than whitespace.
    is_measured: bool,
    depth: Depth,
}

impl<S: Stack<Depth>> IndentState<S> {
    /// The level that is so many steps `outward` from the innermost.
    fn level(&self, outward: usize) -> Depth {
        self.levels.iter().nth_back(outward).copied().unwrap_or_default()
    }

    fn measure(&mut self, trivia: &[u8]) {
        if SPACES.as_bytes().starts_with(trivia) {
            self.depth.wide += trivia.len();
            self.depth.narrow += trivia.len();
            return;
        }
        for byte in trivia {
            let Depth { wide, narrow } = self.depth;
            self.depth = match byte {
                b' ' => Depth { wide: wide + 1, narrow: narrow + 1 },
                b'\t' => Depth { wide: (wide / TAB_STOP + 1) * TAB_STOP, narrow: narrow + 1 },
                b'\x0c' | b'\n' | b'\r' => Depth::default(),
                // A line that is continued from its first column is measured on the next.
                _ if wide == 0 && matches!(trivia, [.., b'\n' | b'\r']) => return,
                _ => {
                    self.is_measured = true;
                    return;
                }
            };
        }
    }

    /// Gives the markers that stand before the first token of a line.
    fn begin_line(&mut self, markers: &IndentMarkers, token: &mut impl Current) {
        let depth = self.depth;
        while depth.wide < self.level(0).wide {
            let is_between_levels = depth.wide > self.level(1).wide;
            self.levels.drop_last();
            if is_between_levels {
                // The line stays in its block, so one slip gives one error and blocks still pair up.
                let has_room = self.levels.try_push(depth);
                debug_assert!(has_room, "it takes the place of the level that was dropped");
                token.give_before(markers.no_such_level);
                return;
            }
            token.give_before(markers.dedent);
        }
        let current = self.level(0);
        if depth.wide > current.wide {
            let has_room = self.levels.try_push(depth);
            token.give_before(if has_room { markers.indent } else { markers.too_deep });
        }
        if depth.wide.cmp(&current.wide) != depth.narrow.cmp(&current.narrow) {
            token.give_before(markers.mixed_tabs);
        }
    }

    #[inline(always)]
    fn add_brackets(&mut self, brackets: i8) {
        self.open_brackets = (self.open_brackets as isize + isize::from(brackets)).max(0) as usize;
    }
}

impl<L, B: Deref<Target = [T]>, T: AsRef<[u8]>> Indenter<L, B> {
    /// What a token with these `bytes` adds to the open brackets.
    fn brackets_of(&self, bytes: &[u8]) -> i8 {
        if self.openers.iter().any(|opener| opener.as_ref() == bytes) {
            1
        } else if self.closers.iter().any(|closer| closer.as_ref() == bytes) {
            -1
        } else {
            0
        }
    }
}

impl<L, B, T, S> Rewriter<IndentState<S>> for Indenter<L, B>
where
    L: Deref<Target = [IndentPart]>,
    B: Deref<Target = [T]>,
    T: AsRef<[u8]>,
    S: Stack<Depth>,
{
    #[inline(always)]
    fn step(&self, state: &mut IndentState<S>, token: &mut impl Current) {
        let tag = token.tag();
        let brackets = match self.parts[usize::from(tag)] {
            IndentPart::Known { is_trivia: true, .. } => {
                if !state.has_content && !state.is_measured {
                    state.measure(token.bytes());
                }
                return token.give(tag);
            }
            IndentPart::Newline(as_trivia) => {
                let ends_statement = state.open_brackets == 0 && state.has_content;
                state.has_content = state.open_brackets > 0;
                state.is_measured = false;
                state.depth = Depth::default();
                return token.give(if ends_statement { tag } else { as_trivia });
            }
            IndentPart::Known { brackets, .. } => brackets,
            IndentPart::MaybeBracket => self.brackets_of(token.bytes()),
        };
        if !state.has_content {
            state.has_content = true;
            state.begin_line(&self.markers, token);
        }
        state.add_brackets(brackets);
        token.give(tag);
    }

    fn finish(&self, state: &mut IndentState<S>, end: &mut impl Current) {
        if state.has_content {
            end.give(self.markers.newline);
        }
        for _ in 0..state.levels.len() {
            end.give(self.markers.dedent);
        }
        state.levels.truncate(0);
        state.open_brackets = 0;
        state.has_content = false;
        state.is_measured = false;
        state.depth = Depth::default();
    }

    /// Within a line only brackets count, and they are counted without a branch.
    #[inline(always)]
    fn pass_over(&self, state: &mut IndentState<S>, tag: Tag) -> bool {
        match self.parts[usize::from(tag)] {
            IndentPart::Known { brackets, .. } if state.has_content => {
                state.add_brackets(brackets);
                true
            }
            _ => false,
        }
    }
}
