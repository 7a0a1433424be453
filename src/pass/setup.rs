//! Makes a pass ready for one lexer.

use nomlex_compiler::automaton::Spellings;
use nomlex_compiler::program::{TagFacts, TagTable};
use nomlex_runtime::ids::Spelling;

use super::sort::{Sort, Sorts, Turn};
use crate::token::{KindId, TokenKind};

/// The lexer that a pass is being made ready for.
pub(super) struct Binding<'b> {
    /// The tags so far, to which the pass adds those that it will give.
    pub tags: &'b mut TagTable,
    /// Its first sets are those that the passes ask about, in order.
    pub spellings: &'b Spellings,
    pub error: KindId,
}

/// Tells a pass the sorts of one lexer. It is given to the function of [`Pass::new`](super::Pass::new).
pub struct Setup<'s, K> {
    pub(super) lexer: Binding<'s>,
    /// The kinds that the pass names, and once there is a lexer, their numbers.
    pub(super) kinds: Vec<K>,
    pub(super) ids: &'s [KindId],
    /// The sets of texts that it has asked about, and the index of the first among all.
    pub(super) texts: Vec<Vec<String>>,
    pub(super) first_set: Option<usize>,
}

impl<K: TokenKind> Setup<'_, K> {
    /// The sorts of these kinds, with an error or without.
    pub fn of_kinds(&mut self, kinds: impl IntoIterator<Item = K>) -> Sorts {
        let ids: Vec<KindId> = kinds.into_iter().map(|kind| self.id(kind)).collect();
        Sorts(self.lexer.tags.map(|facts| ids.contains(&facts.kind)))
    }

    /// The sorts that are trivia.
    pub fn trivia(&mut self) -> Sorts {
        Sorts(self.lexer.tags.map(|facts| facts.is_trivia))
    }

    /// A test for tokens that are one of these texts. The lexer gives most such tokens a sort that tells it.
    pub fn texts(&mut self, texts: impl IntoIterator<Item = impl Into<String>>) -> Texts {
        let texts: Vec<String> = texts.into_iter().map(Into::into).collect();
        let members: &[Spelling] =
            self.first_set.map_or(&[], |first| self.lexer.spellings.members(first + self.texts.len()));
        self.texts.push(texts.clone());
        Texts { by_sort: self.lexer.tags.map(|facts| Some(members.contains(&facts.spelling?))), texts }
    }

    /// A sort of `kind` for the pass to give.
    pub fn new_sort(&mut self, kind: K) -> Sort {
        let facts = TagFacts::of_kind(self.id(kind));
        Sort(self.lexer.tags.add(facts))
    }

    /// A new sort of token of `kind`, with the error `message`.
    pub fn new_error(&mut self, kind: K, message: &str) -> Sort {
        let facts = TagFacts::of_kind(self.id(kind)).with_error(message);
        Sort(self.lexer.tags.add(facts))
    }

    fn id(&mut self, kind: K) -> KindId {
        let index = self.kinds.iter().position(|&known| known == kind).unwrap_or(self.kinds.len());
        if index == self.kinds.len() {
            self.kinds.push(kind);
        }
        self.ids.get(index).copied().unwrap_or(self.lexer.error)
    }
}

impl<K> std::fmt::Debug for Setup<'_, K> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Setup").finish_non_exhaustive()
    }
}

/// A test for some texts, from [`Setup::texts`].
#[derive(Clone, Debug)]
pub struct Texts {
    by_sort: Vec<Option<bool>>,
    texts: Vec<String>,
}

impl Texts {
    /// Whether the tokens of `sort` are among the texts, if that is the same for all of them.
    #[inline(always)]
    pub fn by_sort(&self, sort: Sort) -> Option<bool> {
        *self.by_sort.get(usize::from(sort.0))?
    }

    /// Whether the token is one of the texts. It looks at the text only if the sort does not tell.
    #[inline(always)]
    pub fn contains(&self, token: &Turn) -> bool {
        self.by_sort(token.sort()).unwrap_or_else(|| self.texts.iter().any(|text| text == token.text()))
    }
}
