//! A pass as a grammar holds it.

use std::fmt::{self, Debug};
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use super::padding::Paddings;
use super::setup::{Binding, Setup};
use super::sweep::{Bound, Step, Sweep};
use crate::pattern::Spellings;
use crate::token::{KindId, TagTable, TokenKind};

/// One pass, over tokens whose kind is `K`.
#[derive(Clone)]
pub struct Pass<K> {
    pub(crate) name: &'static str,
    kinds: Vec<K>,
    texts: Vec<Vec<String>>,
    /// It reads the character before a token.
    pub(super) looks_behind: bool,
    bind: Arc<AssertUnwindSafe<Bind>>,
}

type Bind = Box<dyn Fn(&[KindId], usize, Binding) -> Box<dyn Bound> + Send + Sync>;

impl<K: TokenKind> Pass<K> {
    /// A pass of your own, which works wherever the built-in ones do. `name` is what `explain` calls it.
    ///
    /// `make` runs once now, to learn which kinds and texts it asks about, and once for each lexer. It must ask the same each time.
    ///
    /// ```
    /// use nomlex::pass::{Pass, Sort, Sorts, Step, Turn};
    /// use nomlex::{Grammar, Rule, pattern::*};
    ///
    /// /// Makes the word after a point a member.
    /// struct Members { points: Sorts, words: Sorts, member: Sort }
    ///
    /// impl Step for Members {
    ///     type State = bool;
    ///
    ///     fn step(&self, after_point: &mut bool, token: &mut Turn) {
    ///         let is_member = *after_point && self.words.contains(token.sort());
    ///         *after_point = self.points.contains(token.sort());
    ///         token.give(if is_member { self.member } else { token.sort() });
    ///     }
    /// }
    ///
    /// let members = Pass::new("members", |setup| Members {
    ///     points: setup.of_kinds(["point"]),
    ///     words: setup.of_kinds(["word"]),
    ///     member: setup.new_sort("member"),
    /// });
    /// let lexer = Grammar::new("error").rule(Rule::new("word", identifier())).rule(Rule::new("point", ".")).pass(members).build()?;
    /// assert!(lexer.tokens("a.b").map(|token| token.kind()).eq(["word", "point", "member"]));
    /// # Ok::<(), nomlex::GrammarError>(())
    /// ```
    pub fn new<S: Step>(name: &'static str, make: impl Fn(&mut Setup<K>) -> S + Send + Sync + 'static) -> Self {
        let lexer = Binding {
            tags: &mut TagTable::default(),
            spellings: &Spellings::default(),
            patterns: &[],
            paddings: &mut Paddings::default(),
            error: 0,
        };
        let mut trial = Setup { lexer, kinds: Vec::new(), ids: &[], texts: Vec::new(), first_set: None };
        make(&mut trial);
        let (Setup { texts, .. }, kinds) = (&trial, trial.kinds.clone());
        let (texts, named) = (texts.clone(), kinds.clone());
        let bind: Bind = Box::new(move |ids, first_set, lexer| {
            let given = lexer.tags.infos.len();
            let mut setup = Setup { lexer, kinds: named.clone(), ids, texts: Vec::new(), first_set: Some(first_set) };
            let step = make(&mut setup);
            Box::new(Sweep::new(step, given, &mut setup.lexer))
        });
        Pass { name, kinds, texts, looks_behind: false, bind: Arc::new(AssertUnwindSafe(bind)) }
    }
}

impl<K> Pass<K> {
    pub(crate) fn map_kinds<L>(self, map: &mut impl FnMut(K) -> L) -> Pass<L> {
        let Pass { name, kinds, texts, looks_behind, bind } = self;
        Pass { name, kinds: kinds.into_iter().map(map).collect(), texts, looks_behind, bind }
    }

    /// The sets of texts that it asks about.
    pub(crate) fn texts(&self) -> &[Vec<String>] {
        &self.texts
    }
}

impl Pass<KindId> {
    pub(super) fn bind(&self, first_set: usize, lexer: Binding) -> Box<dyn Bound> {
        (self.bind.0)(&self.kinds, first_set, lexer)
    }
}

impl<K: Debug> Debug for Pass<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pass").field(&self.name).field(&self.kinds).finish()
    }
}
