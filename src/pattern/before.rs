//! A look-ahead that the pattern gives text back to, which lex calls trailing context.

use nomlex_compiler::pattern::Shape;

use super::block::Recipe;
use super::{Block, LazyRegex, Match, Pattern, Plain, Scan, Window};

pub(super) fn before(pattern: Pattern, ahead: Pattern) -> Pattern {
    let value = pattern.value_fn();
    let whole = Before::new(&pattern, &ahead).map_or_else(Pattern::invalid, Pattern::new);
    whole.made_by(Recipe { parts: [pattern, ahead], join: before, is_choice: false }, value)
}

struct Before {
    plain: Plain,
    /// The token, as the first group, and what must follow it.
    whole: LazyRegex,
    /// The error of each of its arms.
    errors: Vec<Option<std::sync::Arc<str>>>,
    size: usize,
}

impl Before {
    fn new(token: &Pattern, ahead: &Pattern) -> Result<Before, String> {
        let token = token.form()?;
        let ahead = ahead.form()?;
        let plain = Plain::before(token, ahead)?;
        let branches = match plain.shape() {
            Some(Shape::Before(whole)) => &whole.branches[..],
            _ => &[],
        };
        let whole = LazyRegex::with_groups(branches.iter().map(|branch| branch.hir.clone()).collect());
        let errors = branches.iter().map(|branch| branch.ending.error().cloned()).collect();
        Ok(Before { plain, whole, errors, size: token.size().saturating_add(ahead.size()) })
    }
}

impl Block for Before {
    fn scan(&self, Window { text, .. }: Window, at: usize) -> Scan<'_> {
        let found = self.whole.captures(text, at).and_then(|captures| {
            let error = self.errors[captures.pattern()?.as_usize()].as_deref();
            Some(Match { end: captures.get_group(1)?.end, error })
        });
        // A search for groups may follow a thread for each node.
        let effort = self.whole.effort(text, at);
        Scan { found, work: effort.work.saturating_mul(self.size.div_ceil(2).max(2)), ..effort }
    }

    fn describe(&self) -> Result<Plain, String> {
        Ok(self.plain.clone())
    }
}
