use super::settings::{FileKey, Settings};
use super::{Pass, Setup, Sort, Step, Texts, Turn};
use crate::token::{KindId, Tag, TagInfo, TokenKind};

const TAB_STOP: usize = 8;

/// Nearly all indentation is some of these, and comparing is faster than counting.
const SPACES: &str = "                                                                ";

pub(super) const KEY: FileKey = FileKey { name: "indentation", read };

impl<K: TokenKind> Pass<K> {
    /// Turns indentation into `indent` and `dedent` tokens, as Python does.
    pub fn indentation(settings: Indentation<K>) -> Self {
        Pass::new(KEY.name, move |setup| Indenter::new(&settings, setup))
    }
}

fn read(value: &dyn Settings) -> Option<Pass<&'static str>> {
    const KEYS: [&str; 5] = ["newline", "indent", "dedent", "brackets", "never_a_bracket"];
    let table = value.table(&KEYS)?;
    let [newline, indent, dedent] =
        [0, 1, 2].map(|key| table[key].as_ref().and_then(|value| value.kind()).unwrap_or(KEYS[key]));
    let brackets = table[3].iter().flat_map(|value| value.pairs());
    let settings = brackets
        .fold(Indentation::new(newline, indent, dedent), |settings, (open, close)| settings.brackets(open, close));
    Some(Pass::indentation(
        table[4].iter().flat_map(|value| value.kinds()).fold(settings, Indentation::never_a_bracket),
    ))
}

/// The settings of [`Pass::indentation`](super::Pass::indentation).
///
/// The grammar gives a `newline` token for each line break, and makes leading whitespace trivia.
/// The pass makes a `newline` trivia on a line with no other token and inside brackets, and puts
/// an empty `indent`, or some `dedent`s, before the first token of a line. It ends the last line
/// and closes every level at the end of the input.
///
/// A dedent to no outer level is an error, and so is a line whose depth depends on the width of a tab.
#[derive(Clone, Debug)]
pub struct Indentation<K> {
    newline: K,
    indent: K,
    dedent: K,
    brackets: Vec<(String, String)>,
    text_kinds: Vec<K>,
}

impl<K: TokenKind> Indentation<K> {
    /// Settings with the grammar's kinds for the three tokens.
    pub fn new(newline: K, indent: K, dedent: K) -> Self {
        Indentation { newline, indent, dedent, brackets: Vec::new(), text_kinds: Vec::new() }
    }

    /// Suspends indentation between a token with the text `open` and one with the text `close`.
    pub fn brackets(mut self, open: impl Into<String>, close: impl Into<String>) -> Self {
        self.brackets.push((open.into(), close.into()));
        self
    }

    /// Never takes a token of `kind` for a bracket, as the text of an interpolated string is none.
    pub fn never_a_bracket(mut self, kind: K) -> Self {
        self.text_kinds.push(kind);
        self
    }
}

/// The step of a token that has to be looked at.
const SEE: i8 = 2;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Trivia,
    Newline,
    Text,
    MaybeBracket,
}

pub(crate) struct Indenter {
    pub roles: Vec<Role>,
    pub as_trivia: Vec<Tag>,
    pub openers: Texts,
    pub closers: Texts,
    /// For each tag, what its token adds to the open brackets within a line, or [`SEE`].
    steps: Vec<i8>,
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
pub(crate) struct State {
    levels: Vec<Depth>,
    open_brackets: usize,
    /// The line has had a token that is not trivia.
    has_content: bool,
    /// The line has had something other than whitespace.
    is_measured: bool,
    depth: Depth,
}

impl Indenter {
    fn new<K: TokenKind>(settings: &Indentation<K>, setup: &mut Setup<K>) -> Self {
        let (newline, text_kinds): (KindId, Vec<KindId>) =
            (setup.id(settings.newline), settings.text_kinds.iter().map(|&kind| setup.id(kind)).collect());
        let roles = setup.lexer.tags.map(|info| match info.kind {
            kind if kind == newline => Role::Newline,
            _ if info.trivia => Role::Trivia,
            kind if text_kinds.contains(&kind) => Role::Text,
            _ => Role::MaybeBracket,
        });
        let openers = setup.texts(settings.brackets.iter().map(|(open, _)| open));
        let closers = setup.texts(settings.brackets.iter().map(|(_, close)| close));
        let step = |(sort, role): (Sort, &Role)| match (role, openers.by_sort(sort).zip(closers.by_sort(sort))) {
            (Role::Trivia | Role::Text, _) => 0,
            (Role::MaybeBracket, Some((opens, closes))) => {
                if opens {
                    1
                } else {
                    -i8::from(closes)
                }
            }
            _ => SEE,
        };
        let error = setup.lexer.error;
        let mut mistake = |message: &str| Sort(setup.lexer.tags.add(TagInfo::of_kind(error).with_error(message)));
        Indenter {
            steps: (0..=Tag::MAX).map(Sort).zip(&roles).map(step).collect(),
            no_such_level: mistake("this line's indentation matches no outer level"),
            mixed_tabs: mistake("inconsistent use of tabs and spaces in indentation"),
            as_trivia: setup
                .lexer
                .tags
                .variants(|info| (info.kind == newline).then(|| TagInfo { trivia: true, ..info.clone() })),
            newline: setup.new_sort(settings.newline),
            indent: setup.new_sort(settings.indent),
            dedent: setup.new_sort(settings.dedent),
            roles,
            openers,
            closers,
        }
    }

    fn begin_line(&self, state: &mut State, mut mark: impl FnMut(Sort)) {
        let depth = state.depth;
        let level = |levels: &[Depth], outward: usize| levels.iter().nth_back(outward).copied().unwrap_or_default();
        while depth.wide < level(&state.levels, 0).wide {
            if depth.wide > level(&state.levels, 1).wide {
                // The line stays in its block, so one slip gives one error and blocks still pair up.
                state.levels.pop();
                state.levels.push(depth);
                return mark(self.no_such_level);
            }
            state.levels.pop();
            mark(self.dedent);
        }
        let current = level(&state.levels, 0);
        if depth.wide > current.wide {
            state.levels.push(depth);
            mark(self.indent);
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
            Role::Trivia => state.measure(token.text().as_bytes()),
            Role::Newline => {
                if state.open_brackets > 0 || !state.has_content {
                    sort = Sort(self.as_trivia[sort.0 as usize]);
                }
                (state.has_content, state.is_measured, state.depth) =
                    (state.open_brackets > 0, false, Depth::default());
            }
            role => {
                if !std::mem::replace(&mut state.has_content, true) {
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
        let state = std::mem::take(state);
        let last_line = state.has_content.then_some(self.newline);
        last_line.into_iter().chain(state.levels.iter().map(|_| self.dedent)).for_each(|marker| end.give(marker));
    }

    /// Within a line only brackets count, and they are counted without a branch.
    #[inline(always)]
    fn pass_over(&self, state: &mut State, sort: Sort) -> bool {
        let step = self.steps[sort.0 as usize];
        let passes = state.has_content && step != SEE;
        if passes {
            state.open_brackets = (state.open_brackets as isize + isize::from(step)).max(0) as usize;
        }
        passes
    }
}
