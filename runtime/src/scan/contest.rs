//! Which of the rules that match at one place wins. Every scanner that has to choose does it here.

/// One rule's match, as the scanner that found it has it.
pub struct Entrant<T> {
    pub end: usize,
    /// The rule is preferred, or the first match wins in its mode.
    pub wins_at_once: bool,
    pub token: T,
}

/// The longest match from `start` of `rules`, which are in the order in which they win a tie.
///
/// `try_rule` is also told the end that it has to beat, so that it need not test the conditions of a match that would lose.
#[inline(always)]
pub fn winner<R, T, E>(
    start: usize,
    rules: impl IntoIterator<Item = R>,
    mut try_rule: impl FnMut(R, usize) -> Result<Option<Entrant<T>>, E>,
) -> Result<Option<T>, E> {
    let mut best = None;
    let mut to_beat = start;
    for rule in rules {
        let Some(entrant) = try_rule(rule, to_beat)? else { continue };
        if entrant.end <= to_beat {
            continue;
        }
        if entrant.wins_at_once {
            return Ok(Some(entrant.token));
        }
        best = Some(entrant.token);
        to_beat = entrant.end;
    }
    Ok(best)
}
