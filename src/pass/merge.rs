use super::settings::FileKey;
use super::step::{Pass, Step};
use crate::token::{KindId, Raw, Tag, TagInfo, TagTable, TokenKind};

pub(super) const KEY: FileKey = FileKey { name: "merge", read: |value| value.kind().map(Pass::merge) };

impl<K: TokenKind> Pass<K> {
    /// Joins neighbouring tokens of `kind` into one, which has no value.
    pub fn merge(kind: K) -> Self {
        Pass::new(KEY.name, vec![kind], |kinds, lexer| Merge::new(kinds[0], lexer.tags))
    }
}

struct Merge {
    joins: Vec<bool>,
    /// For each tag, that of a run which began with it.
    merged: Vec<Tag>,
}

impl Merge {
    fn new(kind: KindId, tags: &mut TagTable) -> Self {
        // A token with an error stands alone, so that the error keeps its place.
        let joins = |info: &TagInfo| info.kind == kind && info.error.is_none();
        Merge {
            joins: tags.map(joins),
            merged: tags.variants(|info| joins(info).then(|| TagInfo { value: None, ..info.clone() })),
        }
    }
}

impl Step for Merge {
    type State = Option<Tag>;

    #[inline(always)]
    fn step(&self, held: &mut Option<Tag>, _: &str, start: usize, raw: Raw, out: &mut Vec<Raw>) {
        match (self.joins[raw.tag() as usize], *held) {
            (true, None) => *held = Some(raw.tag()),
            (true, Some(run)) => *held = Some(self.merged.get(run as usize).copied().unwrap_or(run)),
            (false, _) => {
                self.finish(held, start, out);
                out.push(raw);
            }
        }
    }

    #[inline(always)]
    fn pass_over(&self, held: &mut Option<Tag>, _: &str, _: usize, tokens: &[Raw]) -> usize {
        if held.is_some() {
            return 0;
        }
        let joins = |raw: &Raw| self.joins[raw.tag() as usize];
        let is_free = |group: &&[Raw; 8]| !group.iter().fold(false, |any, raw| any | joins(raw));
        let far = 8 * tokens.as_chunks().0.iter().take_while(is_free).count();
        far + tokens[far..].iter().take_while(|raw| !joins(raw)).count()
    }

    fn finish(&self, held: &mut Option<Tag>, end: usize, out: &mut Vec<Raw>) {
        out.extend(held.take().map(|tag| Raw::new(end, tag)));
    }
}
