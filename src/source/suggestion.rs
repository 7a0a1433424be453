/// The known name that `name` is most likely a slip for.
pub(crate) fn nearest<'k>(name: &str, known: impl IntoIterator<Item = &'k str>) -> Option<&'k str> {
    let name: String = name.to_lowercase().chars().take(64).collect();
    known
        .into_iter()
        .filter_map(|candidate| {
            let distance = strsim::damerau_levenshtein(&name, &candidate.to_lowercase());
            let overlaps =
                name.len() >= 3 && candidate.len() >= 3 && (candidate.contains(&name) || name.contains(candidate));
            let is_close = distance <= (name.len().max(candidate.len()) / 3).max(1);
            (is_close || overlaps).then_some((!is_close, distance, candidate))
        })
        .min()
        .map(|(_, _, candidate)| candidate)
}

/// `a`, `a or b`, `a, b or c`.
pub(crate) fn one_of(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} or {last}", items.join(", ")) }
}
