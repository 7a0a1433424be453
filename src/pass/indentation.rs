use super::settings::{FileKey, Settings};
use super::step::{Pass, Step};
use crate::token::{KindId, Raw, Tag, TagInfo, TagTable, TokenKind};

const TAB_STOP: usize = 8;

/// Nearly all indentation is some of these, and comparing is faster than counting.
const SPACES: &str = "                                                                ";

pub(super) const KEY: FileKey = FileKey { name: "indentation", read };

impl<K: TokenKind> Pass<K> {
    /// Turns indentation into `indent` and `dedent` tokens, as Python does.
    pub fn indentation(settings: Indentation<K>) -> Self {
        let Indentation { newline, indent, dedent, brackets, text_kinds } = settings;
        Pass::new(KEY.name, [vec![newline, indent, dedent], text_kinds].concat(), move |kinds, lexer| {
            let (brackets, text_kinds) = (brackets.clone(), kinds[3..].to_vec());
            let settings = Indentation { brackets, text_kinds, ..Indentation::new(kinds[0], kinds[1], kinds[2]) };
            Indenter::new(&settings, lexer.tags, lexer.error)
        })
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

const LONGER: i8 = 2;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Trivia,
    Newline,
    Text,
    MaybeBracket,
}

struct Indenter {
    roles: Vec<Role>,
    as_trivia: Vec<Tag>,
    brackets: Vec<(String, String)>,
    /// For each byte, 1 if it is an opening bracket, -1 if a closing one, and [`LONGER`] if a longer bracket starts with it.
    steps: Box<[i8; 256]>,
    newline: Tag,
    indent: Tag,
    dedent: Tag,
    no_such_level: Tag,
    mixed_tabs: Tag,
}

/// A depth measured with wide tabs and with narrow ones. Lines compare soundly if both agree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Depth {
    wide: usize,
    narrow: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct State {
    levels: Vec<Depth>,
    open_brackets: usize,
    /// The line has had a token that is not trivia.
    has_content: bool,
    /// The line has had something other than whitespace.
    is_measured: bool,
    depth: Depth,
}

impl Indenter {
    fn new(settings: &Indentation<KindId>, tags: &mut TagTable, error: KindId) -> Self {
        let roles = tags.map(|info| match info.kind {
            kind if kind == settings.newline => Role::Newline,
            _ if info.trivia => Role::Trivia,
            kind if settings.text_kinds.contains(&kind) => Role::Text,
            _ => Role::MaybeBracket,
        });
        let mut steps = Box::new([0; 256]);
        let closers = settings.brackets.iter().map(|(_, close)| (close, -1));
        for (bracket, step) in closers.chain(settings.brackets.iter().map(|(open, _)| (open, 1))) {
            if let Some(known) = bracket.as_bytes().first().map(|&first| &mut steps[first as usize]) {
                *known = if bracket.len() > 1 || *known == LONGER { LONGER } else { step };
            }
        }
        Indenter {
            roles,
            as_trivia: tags
                .variants(|info| (info.kind == settings.newline).then(|| TagInfo { trivia: true, ..info.clone() })),
            brackets: settings.brackets.clone(),
            steps,
            newline: tags.add(TagInfo::of_kind(settings.newline)),
            indent: tags.add(TagInfo::of_kind(settings.indent)),
            dedent: tags.add(TagInfo::of_kind(settings.dedent)),
            no_such_level: tags
                .add(TagInfo::of_kind(error).with_error("this line's indentation matches no outer level")),
            mixed_tabs: tags
                .add(TagInfo::of_kind(error).with_error("inconsistent use of tabs and spaces in indentation")),
        }
    }

    #[inline(always)]
    fn take(&self, state: &mut State, text: &[u8], start: usize, mut raw: Raw, out: &mut Vec<Raw>) {
        match self.roles[raw.tag() as usize] {
            Role::Trivia if state.has_content || state.is_measured => {}
            Role::Trivia => state.measure(text),
            Role::Newline => {
                if state.open_brackets > 0 || !state.has_content {
                    raw = Raw::new(raw.end(), self.as_trivia[raw.tag() as usize]);
                }
                (state.has_content, state.is_measured, state.depth) =
                    (state.open_brackets > 0, false, Depth::default());
            }
            role => {
                if !std::mem::replace(&mut state.has_content, true) {
                    self.begin_line(state, |tag| out.push(Raw::new(start, tag)));
                }
                if role == Role::MaybeBracket && text.first().is_some_and(|&first| self.steps[first as usize] != 0) {
                    if self.brackets.iter().any(|(open, _)| open.as_bytes() == text) {
                        state.open_brackets += 1;
                    } else if self.brackets.iter().any(|(_, close)| close.as_bytes() == text) {
                        state.open_brackets = state.open_brackets.saturating_sub(1);
                    }
                }
            }
        }
        out.push(raw);
    }

    fn begin_line(&self, state: &mut State, mut mark: impl FnMut(Tag)) {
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
    fn step(&self, state: &mut State, text: &str, start: usize, raw: Raw, out: &mut Vec<Raw>) {
        self.take(state, &text.as_bytes()[start..raw.end()], start, raw, out);
    }

    /// Within a line only brackets count, and they are counted without a branch.
    #[inline(always)]
    fn pass_over(&self, state: &mut State, text: &str, mut start: usize, tokens: &[Raw]) -> usize {
        if !state.has_content {
            return 0;
        }
        let (mut open, roles, steps) = (state.open_brackets, &self.roles[..], &*self.steps);
        let is_plain = |raw: &&Raw| {
            let (role, first) = (roles[raw.tag() as usize], text.as_bytes().get(start).copied().unwrap_or(0));
            let step = steps[first as usize];
            if role == Role::Newline || step == LONGER {
                return false;
            }
            let is_bracket = (role == Role::MaybeBracket) & (raw.end() == start + 1);
            (open, start) = (open.saturating_add_signed(isize::from(step) * isize::from(is_bracket)), raw.end());
            true
        };
        let count = tokens.iter().take_while(is_plain).count();
        state.open_brackets = open;
        count
    }

    fn finish(&self, state: &mut State, end: usize, out: &mut Vec<Raw>) {
        let state = std::mem::take(state);
        out.extend(state.has_content.then_some(Raw::new(end, self.newline)));
        out.extend(state.levels.iter().map(|_| Raw::new(end, self.dedent)));
    }
}
