//! A pass as a grammar holds it.

use std::fmt::{self, Debug};
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use nomlex_compiler::automaton::Spellings;
use nomlex_compiler::program::{Compiled, TagTable};
use nomlex_compiler::spec::PassSpec;

use super::rewriting::sweep_of;
use super::setup::{Binding, Setup};
use super::sweep::{Bound, Step, Sweep};
use crate::token::{KindId, TokenKind};

/// One pass, over tokens whose kind is `K`.
#[derive(Clone)]
pub struct Pass<K> {
    pub(crate) name: &'static str,
    /// The kinds and the sets of texts that it names.
    kinds: Vec<K>,
    texts: Vec<Vec<String>>,
    body: Body,
}

#[derive(Clone)]
enum Body {
    /// The compiler knows the pass by its spec.
    Described(Describe),
    Own(Arc<AssertUnwindSafe<Bind>>),
}

/// Makes a spec of the numbers of the pass's kinds, and of its texts.
type Describe = fn(&[KindId], &[Vec<String>]) -> PassSpec;

/// Binds a pass to a lexer, given the numbers of the pass's kinds and the index of its first set of texts.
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
        let lexer = Binding { tags: &mut TagTable::default(), spellings: &Spellings::default(), error: 0 };
        let mut trial = Setup { lexer, kinds: Vec::new(), ids: &[], texts: Vec::new(), first_set: None };
        make(&mut trial);
        let Setup { kinds, texts, .. } = trial;
        let named = kinds.clone();
        let bind: Bind = Box::new(move |ids, first_set, lexer| {
            let given = lexer.tags.facts.len();
            let mut setup = Setup { lexer, kinds: named.clone(), ids, texts: Vec::new(), first_set: Some(first_set) };
            let step = make(&mut setup);
            Box::new(Sweep::new(step, given, &mut setup.lexer))
        });
        Pass { name, kinds, texts, body: Body::Own(Arc::new(AssertUnwindSafe(bind))) }
    }
}

impl<K> Pass<K> {
    pub(super) fn described(name: &'static str, kinds: Vec<K>, texts: Vec<Vec<String>>, describe: Describe) -> Self {
        Pass { name, kinds, texts, body: Body::Described(describe) }
    }

    pub(crate) fn map_kinds<L>(self, map: &mut impl FnMut(K) -> L) -> Pass<L> {
        let Pass { name, kinds, texts, body } = self;
        Pass { name, kinds: kinds.into_iter().map(map).collect(), texts, body }
    }
}

impl Pass<KindId> {
    pub(crate) fn spec(&self) -> PassSpec {
        match &self.body {
            Body::Described(describe) => describe(&self.kinds, &self.texts),
            Body::Own(_) => PassSpec::Own { name: self.name.to_owned(), texts: self.texts.clone() },
        }
    }

    /// Makes it ready for the lexer in which it is the pass with this `index`.
    pub(super) fn bind(&self, compiled: &mut Compiled, index: usize) -> Option<Box<dyn Bound>> {
        let given = compiled.tags.facts.len();
        let first_set = compiled.first_text_set(index);
        let described = compiled.bind_pass(index);
        let mut lexer =
            Binding { tags: &mut compiled.tags, spellings: &compiled.spellings, error: compiled.spec.error };
        match &self.body {
            Body::Described(_) => Some(sweep_of(described?, given, &mut lexer)),
            Body::Own(bind) => Some((bind.0)(&self.kinds, first_set, lexer)),
        }
    }
}

impl<K: Debug> Debug for Pass<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pass").field(&self.name).field(&self.kinds).finish()
    }
}
