use super::settings::FileKey;
use super::{Pass, Sort, Step, Turn};
use crate::token::{KindId, Tag, TagInfo, TagTable, TokenKind};

pub(super) const KEY: FileKey = FileKey { name: "trim", read: |value| value.kind().map(Pass::trim) };

impl<K: TokenKind> Pass<K> {
    /// Makes the first and the last token of the input trivia, if they are of `kind`.
    pub fn trim(kind: K) -> Self {
        Pass::new(KEY.name, move |setup| Trim::new(setup.id(kind), setup.lexer.tags))
    }
}

pub(crate) struct Trim {
    pub as_trivia: Vec<Tag>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct State {
    has_begun: bool,
    /// A token that is trivia if it turns out to be the last.
    held: Option<Sort>,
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
    fn step(&self, state: &mut State, token: &mut Turn) {
        state.held.take().into_iter().for_each(|sort| token.give_before(sort));
        let trivia = Sort(self.as_trivia[token.sort.0 as usize]);
        if !std::mem::replace(&mut state.has_begun, true) || trivia == token.sort {
            token.give(trivia);
        } else {
            state.held = Some(token.sort);
        }
    }

    fn finish(&self, state: &mut State, end: &mut Turn) {
        state.held.take().into_iter().for_each(|sort| end.give_before(Sort(self.as_trivia[sort.0 as usize])));
    }
}
