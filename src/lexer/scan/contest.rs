//! Which of the rules that match at one place wins. Every scanner that has to choose does it here.

/// One rule's match, as the scanner that found it has it.
pub(super) struct Entrant<T> {
    pub end: usize,
    /// The rule is preferred, or the first match wins in its mode.
    pub wins_at_once: bool,
    pub token: T,
}

/// The longest match from `start` of `rules`, which are in the order in which they win a tie.
///
/// `try_rule` is also told the end that it has to beat, so that it need not test the conditions of a match that would lose.
#[inline(always)]
pub(super) fn winner<R, T, E>(
    start: usize,
    rules: impl IntoIterator<Item = R>,
    mut try_rule: impl FnMut(R, usize) -> Result<Option<Entrant<T>>, E>,
) -> Result<Option<T>, E> {
    let (mut best, mut to_beat) = (None, start);
    for rule in rules {
        match try_rule(rule, to_beat)?.filter(|entrant| entrant.end > to_beat) {
            Some(Entrant { wins_at_once: true, token, .. }) => return Ok(Some(token)),
            Some(Entrant { end, token, .. }) => (best, to_beat) = (Some(token), end),
            None => {}
        }
    }
    Ok(best)
}
