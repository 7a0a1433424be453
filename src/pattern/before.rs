//! A look-ahead that the pattern gives text back to, which lex calls trailing context.

use regex_syntax::hir::{Capture, Hir};

use super::block::Recipe;
use super::{Block, Ending, Form, LazyRegex, Match, Outline, Pattern, Scan, Window, form};

pub(super) fn before(pattern: Pattern, ahead: Pattern) -> Pattern {
    let value = pattern.value_fn();
    block(&pattern, &ahead).made_by(Recipe { parts: [pattern, ahead], join: before, is_choice: false }, value)
}

fn block(pattern: &Pattern, ahead: &Pattern) -> Pattern {
    let (token, ahead) = match (pattern.form(), ahead.form()) {
        (Err(mistake), _) | (_, Err(mistake)) => return Pattern::invalid(mistake),
        (Ok(token), Ok(ahead)) if token.is_regular() && ahead.is_regular() => (token.clone(), ahead.prefix()),
        _ => return Pattern::invalid("both sides of `before` must be regular"),
    };
    let arms = token.branches.iter().map(|branch| {
        let group = Hir::capture(Capture { index: 1, name: None, sub: Box::new(form::ungrouped(&branch.hir)) });
        // A malformed token ends where it does, whatever follows.
        if branch.ending == Ending::Token { Hir::concat(vec![group, form::ungrouped(&ahead)]) } else { group }
    });
    let whole = LazyRegex::with_groups(arms.collect());
    let size = token.size().saturating_add(Form::regular(ahead).size());
    Pattern::new(Before { token, whole, size })
}

struct Before {
    token: Form,
    /// The token, as the first group, and what must follow it.
    whole: LazyRegex,
    size: usize,
}

impl Block for Before {
    fn scan(&self, Window { text, .. }: Window, at: usize) -> Scan<'_> {
        let found = self.whole.captures(text, at).and_then(|captures| {
            let error = self.token.branches[captures.pattern()?.as_usize()].ending.error();
            Some(Match { end: captures.get_group(1)?.end, error })
        });
        // A search for groups may follow a thread for each node.
        let effort = self.whole.effort(text, at);
        Scan { found, work: effort.work.saturating_mul(self.size.div_ceil(2).max(2)), ..effort }
    }

    fn outline(&self) -> Outline<'_, Pattern> {
        Outline::Before { arms: self.whole.arms(), branches: &self.token.branches }
    }

    fn form(&self) -> Result<Form, String> {
        let handover = Form::handover(form::either(self.whole.arms().to_vec()), self.token.errors().cloned().collect());
        Ok(Form { nom_may_be_empty: self.token.can_be_empty(), ..handover })
    }
}
