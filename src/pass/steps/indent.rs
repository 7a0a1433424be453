//! Turns indentation into markers.

use super::{List, Sort, Stack, Step, Tag, Texts, Turn};

const TAB_STOP: usize = 8;

/// Nearly all indentation is some of these, and comparing is faster than counting.
const SPACES: &str = "                                                                ";

/// The step of a token that has to be looked at.
pub const SEE: i8 = 2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Trivia,
    Newline,
    Text,
    MaybeBracket,
}

pub struct Indenter {
    pub roles: List<Role>,
    pub as_trivia: List<Tag>,
    pub openers: Texts,
    pub closers: Texts,
    /// For each tag, what its token adds to the open brackets within a line, or [`SEE`].
    pub steps: List<i8>,
    pub newline: Sort,
    pub indent: Sort,
    pub dedent: Sort,
    pub no_such_level: Sort,
    pub mixed_tabs: Sort,
}

/// A depth measured with wide tabs and with narrow ones. Lines compare soundly if both agree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Depth {
    wide: usize,
    narrow: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct State {
    levels: Stack<Depth>,
    open_brackets: usize,
    /// The line has had a token that is not trivia.
    has_content: bool,
    /// The line has had something other than whitespace.
    is_measured: bool,
    depth: Depth,
}

impl Indenter {
    fn begin_line(&self, state: &mut State, mut mark: impl FnMut(Sort)) {
        let depth = state.depth;
        let level = |levels: &[Depth], outward: usize| levels.iter().nth_back(outward).copied().unwrap_or_default();
        while depth.wide < level(state.levels.items(), 0).wide {
            if depth.wide > level(state.levels.items(), 1).wide {
                // The line stays in its block, so one slip gives one error and blocks still pair up.
                state.levels.pop();
                return mark(state.levels.push(depth).err().unwrap_or(self.no_such_level));
            }
            state.levels.pop();
            mark(self.dedent);
        }
        let current = level(state.levels.items(), 0);
        if depth.wide > current.wide {
            mark(state.levels.push(depth).err().unwrap_or(self.indent));
        }
        if depth.wide.cmp(&current.wide) != depth.narrow.cmp(&current.narrow) {
            mark(self.mixed_tabs);
        }
    }
}

impl State {
    fn measure(&mut self, trivia: &[u8]) {
        if SPACES.as_bytes().starts_with(trivia) {
            self.depth = Depth { wide: self.depth.wide + trivia.len(), narrow: self.depth.narrow + trivia.len() };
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
                _ => return self.is_measured = true,
            };
        }
    }
}

impl Step for Indenter {
    type State = State;

    #[inline(always)]
    fn step(&self, state: &mut State, token: &mut Turn) {
        let mut sort = token.sort;
        match self.roles[sort.0 as usize] {
            Role::Trivia if state.has_content || state.is_measured => {}
            Role::Trivia => state.measure(token.bytes()),
            Role::Newline => {
                if state.open_brackets > 0 || !state.has_content {
                    sort = Sort(self.as_trivia[sort.0 as usize]);
                }
                (state.has_content, state.is_measured, state.depth) =
                    (state.open_brackets > 0, false, Depth::default());
            }
            role => {
                if !core::mem::replace(&mut state.has_content, true) {
                    self.begin_line(state, |marker| token.give_before(marker));
                }
                if role == Role::MaybeBracket && self.openers.contains(token) {
                    state.open_brackets += 1;
                } else if role == Role::MaybeBracket && self.closers.contains(token) {
                    state.open_brackets = state.open_brackets.saturating_sub(1);
                }
            }
        }
        token.give(sort);
    }

    fn finish(&self, state: &mut State, end: &mut Turn) {
        let state = core::mem::take(state);
        let last_line = state.has_content.then_some(self.newline);
        last_line
            .into_iter()
            .chain(state.levels.items().iter().map(|_| self.dedent))
            .for_each(|marker| end.give(marker));
    }

    /// Within a line only brackets count, and they are counted without a branch.
    #[inline(always)]
    fn pass_over(&self, state: &mut State, sort: Sort) -> bool {
        let step = self.steps.get(sort.0 as usize).copied().unwrap_or(SEE);
        let passes = state.has_content && step != SEE;
        if passes {
            state.open_brackets = (state.open_brackets as isize + isize::from(step)).max(0) as usize;
        }
        passes
    }
}
