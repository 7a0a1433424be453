//! Keeps a long chain of `then` or of `or` shallow, so that nothing recurses along it.
//!
//! Both are associative, so `((a b) c) d` can be kept as `(a b) (c d)`. This is the join of two AVL trees, without its
//! double rotation, which a chain that grows at its ends never needs.

use super::Pattern;

/// The two patterns that one is the join of, if it is one.
type Halves = fn(&Pattern) -> Option<[&Pattern; 2]>;

type Join = fn(Pattern, Pattern) -> Pattern;

/// A pattern that means the same as `join(left, right)`.
pub(super) fn balanced(left: Pattern, right: Pattern, halves: Halves, join: Join) -> Pattern {
    let halves_if_deeper = |pattern: &Pattern, other: &Pattern| {
        if pattern.depth > other.depth + 1 { halves(pattern).map(|halves| halves.map(Pattern::clone)) } else { None }
    };
    if let Some([outer, inner]) = halves_if_deeper(&left, &right) {
        let grown = balanced(inner, right, halves, join);
        return match halves_if_deeper(&grown, &outer) {
            Some([middle, last]) => join(join(outer, middle), last),
            None => join(outer, grown),
        };
    }
    if let Some([inner, outer]) = halves_if_deeper(&right, &left) {
        let grown = balanced(left, inner, halves, join);
        return match halves_if_deeper(&grown, &outer) {
            Some([first, middle]) => join(first, join(middle, outer)),
            None => join(grown, outer),
        };
    }
    join(left, right)
}
