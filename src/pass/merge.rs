use super::settings::FileKey;
use super::{Pass, Sort, Step, Turn};
use crate::token::{KindId, Tag, TagInfo, TagTable, TokenKind};

pub(super) const KEY: FileKey = FileKey { name: "merge", read: |value| value.kind().map(Pass::merge) };

impl<K: TokenKind> Pass<K> {
    /// Joins neighbouring tokens of `kind` into one, which has no value.
    pub fn merge(kind: K) -> Self {
        Pass::new(KEY.name, move |setup| Merge::new(setup.id(kind), setup.lexer.tags))
    }
}

pub(crate) struct Merge {
    pub joins: Vec<bool>,
    /// For each tag, that of a run which began with it.
    pub merged: Vec<Tag>,
}

impl Merge {
    fn new(kind: KindId, tags: &mut TagTable) -> Self {
        // A token with an error stands alone, so that the error keeps its place.
        let joins = |info: &TagInfo| info.kind == kind && info.error.is_none();
        Merge {
            joins: tags.map(joins),
            merged: tags.variants(|info| joins(info).then(|| TagInfo { value: None, spelling: None, ..info.clone() })),
        }
    }
}

impl Step for Merge {
    type State = Option<Sort>;

    #[inline(always)]
    fn step(&self, held: &mut Option<Sort>, token: &mut Turn) {
        match (self.joins[token.sort.0 as usize], *held) {
            (true, None) => *held = Some(token.sort),
            (true, Some(run)) => *held = Some(self.merged.get(run.0 as usize).map_or(run, |&tag| Sort(tag))),
            (false, _) => {
                self.finish(held, token);
                token.give(token.sort);
            }
        }
    }

    fn finish(&self, held: &mut Option<Sort>, next: &mut Turn) {
        held.take().into_iter().for_each(|sort| next.give_before(sort));
    }

    #[inline(always)]
    fn pass_over(&self, held: &mut Option<Sort>, sort: Sort) -> bool {
        held.is_none() && !self.joins[sort.0 as usize]
    }
}
