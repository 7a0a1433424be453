//! How a pattern describes itself to the automaton.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use regex_syntax::hir::Hir;

use super::hir;

/// Regexes in order of preference, as the arms of an alternation are.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Form {
    pub branches: Vec<Branch>,
    /// Whether its one regex takes its longest match, and not its preferred one.
    pub is_longest: bool,
    /// The errors that the block can give after a hand-over.
    pub block_errors: Vec<Arc<str>>,
    /// Whether the block may match empty text. A user's parser is taken not to.
    pub block_may_be_empty: bool,
    /// Whether a regex in the block may see the character before the token.
    pub block_looks_behind: bool,
    /// Whether some part is a user's parser, of which nobody knows how far it reads.
    pub calls_user: bool,
    /// Whether one of those parsers has no `lookahead`.
    pub lacks_promise: bool,
    /// Whether some part stands for a captured word.
    pub needs_word: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Branch {
    pub hir: Hir,
    pub ending: Ending,
}

impl Hash for Branch {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hir::hash(&self.hir, hasher);
        self.ending.hash(hasher);
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Ending {
    Token,
    /// A token that carries this error.
    Malformed(Arc<str>),
    /// The regex is only a prefix. Where it matches, the pattern's block decides.
    Handover,
}

impl Ending {
    pub fn error(&self) -> Option<&Arc<str>> {
        match self {
            Ending::Malformed(error) => Some(error),
            Ending::Token | Ending::Handover => None,
        }
    }
}

impl Form {
    pub fn of(branches: impl IntoIterator<Item = (Hir, Ending)>) -> Form {
        let branches = branches.into_iter().map(|(hir, ending)| Branch { hir, ending }).collect();
        Form { branches, ..Form::default() }
    }

    pub fn regular(hir: Hir) -> Form {
        Form::of([(hir, Ending::Token)])
    }

    pub fn handover(prefix: Hir, block_errors: Vec<Arc<str>>) -> Form {
        Form { block_errors, ..Form::of([(prefix, Ending::Handover)]) }
    }

    /// The form of the regular `self` and then the regular `next`. A malformed part ends the token.
    pub fn then(&self, next: &Form) -> Form {
        let mut branches: Vec<Branch> = Vec::new();
        for head in &self.branches {
            if head.ending == Ending::Token {
                branches.extend(next.branches.iter().map(|tail| tail.after(head.hir.clone())));
            } else {
                branches.push(head.clone());
            }
        }
        merged(&branches)
    }

    /// The form of the regular `self`, or else the regular `other`.
    pub fn or(&self, other: &Form) -> Form {
        merged(&[&self.branches[..], &other.branches].concat())
    }

    /// The form of the regular `self`, repeated. The last item may be malformed.
    pub fn repeat(&self, min: u32, max: Option<u32>) -> Form {
        let leading = hir::repeat(self.well_formed(), 0, max.map(|max| max.saturating_sub(1)));
        let mut branches: Vec<Branch> = Vec::new();
        // A malformed end is tried first, as fewer items would always match.
        for last in &self.branches {
            if last.ending != Ending::Token && max != Some(0) {
                branches.push(last.after(leading.clone()));
            }
        }
        branches.push(Branch { hir: hir::repeat(self.well_formed(), min, max), ending: Ending::Token });
        merged(&branches)
    }

    pub fn is_regular(&self) -> bool {
        self.branches.iter().all(|branch| branch.ending != Ending::Handover)
    }

    pub fn errors(&self) -> impl Iterator<Item = &Arc<str>> {
        self.branches.iter().filter_map(|branch| branch.ending.error()).chain(&self.block_errors)
    }

    /// The alternation of the branches that give a well-formed token.
    pub fn well_formed(&self) -> Hir {
        let branches = self.branches.iter().filter(|branch| branch.ending == Ending::Token);
        hir::either(branches.map(|branch| branch.hir.clone()).collect())
    }

    /// A regex that matches wherever the pattern does, though not to the same length.
    pub fn prefix(&self) -> Hir {
        hir::either(self.branches.iter().map(|branch| branch.hir.clone()).collect())
    }

    pub fn can_be_empty(&self) -> bool {
        let can_be_empty = |branch: &Branch| branch.ending != Ending::Handover && hir::can_match(&branch.hir, false);
        self.block_may_be_empty || self.branches.iter().any(can_be_empty)
    }

    /// Whether an assertion such as `\b` may see the character before the token.
    pub fn looks_behind(&self) -> bool {
        let starts_with_assertion = |branch: &Branch| !branch.hir.properties().look_set_prefix_any().is_empty();
        self.block_looks_behind || self.branches.iter().any(starts_with_assertion)
    }

    /// Whether a match could be all of `text`. It errs on the side of yes.
    pub fn may_match(&self, text: &str) -> bool {
        self.branches.iter().any(|branch| branch.ending == Ending::Handover || hir::may_match(&branch.hir, text))
    }

    pub fn can_match(&self) -> bool {
        self.branches.iter().any(|branch| hir::can_match(&branch.hir, true))
    }

    /// How many levels its deepest regex has.
    pub fn depth(&self) -> usize {
        self.branches.iter().map(|branch| hir::depth(&branch.hir)).max().unwrap_or(0)
    }

    /// About how many nodes of an automaton the pattern compiles to.
    pub fn size(&self) -> usize {
        self.branches.iter().map(|branch| hir::size(&branch.hir)).fold(0, usize::saturating_add)
    }
}

impl Branch {
    fn after(&self, head: Hir) -> Branch {
        Branch { hir: Hir::concat(vec![head, self.hir.clone()]), ending: self.ending.clone() }
    }
}

/// Joins neighbours that end alike, so that a pattern without errors stays a single regex.
fn merged(branches: &[Branch]) -> Form {
    let mut form = Form::default();
    for run in branches.chunk_by(|one, next| one.ending == next.ending) {
        let arms = run.iter().flat_map(|branch| hir::arms(&branch.hir)).cloned().collect();
        form.branches.push(Branch { hir: hir::either(arms), ending: run[0].ending.clone() });
    }
    form
}
