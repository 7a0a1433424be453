use super::settings::FileKey;
use super::step::{Pass, Step};
use crate::token::{KindId, Raw, Tag, TagInfo, TagTable, TokenKind};

pub(super) const KEY: FileKey = FileKey { name: "trim", read: |value| value.kind().map(Pass::trim) };

impl<K: TokenKind> Pass<K> {
    /// Makes the first and the last token of the input trivia, if they are of `kind`.
    pub fn trim(kind: K) -> Self {
        Pass::new(KEY.name, vec![kind], |kinds, lexer| Trim::new(kinds[0], lexer.tags))
    }
}

struct Trim {
    as_trivia: Vec<Tag>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct State {
    has_begun: bool,
    /// A token that is trivia if it turns out to be the last.
    held: Option<Tag>,
}

impl Trim {
    fn new(kind: KindId, tags: &mut TagTable) -> Self {
        Trim {
            as_trivia: tags
                .variants(|info| (info.kind == kind && !info.trivia).then(|| TagInfo { trivia: true, ..info.clone() })),
        }
    }
}

impl Step for Trim {
    type State = State;

    #[inline(always)]
    fn step(&self, state: &mut State, _: &str, start: usize, raw: Raw, out: &mut Vec<Raw>) {
        out.extend(state.held.take().map(|tag| Raw::new(start, tag)));
        let trivia = self.as_trivia[raw.tag() as usize];
        if !std::mem::replace(&mut state.has_begun, true) {
            out.push(Raw::new(raw.end(), trivia));
        } else if trivia == raw.tag() {
            out.push(raw);
        } else {
            state.held = Some(raw.tag());
        }
    }

    fn finish(&self, state: &mut State, end: usize, out: &mut Vec<Raw>) {
        out.extend(state.held.take().map(|tag| Raw::new(end, self.as_trivia[tag as usize])));
    }
}
