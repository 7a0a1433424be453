//! Finds each `(?&name)` in a regex, as the regex's own parser would see it.

use std::ops::Range;

/// One `(?&name)` that is not escaped, in a class or in a comment.
pub(crate) struct Reference<'r> {
    pub range: Range<usize>,
    pub name: &'r str,
    /// `(?x)` is on there.
    pub is_verbose: bool,
}

pub(crate) struct Layout<'r> {
    pub references: Vec<Reference<'r>>,
    /// The offset of each `(?` inside a class, where it opens no group.
    pub groups_in_classes: Vec<usize>,
    pub ends_in_comment: bool,
    /// The regex is a sequence that sets no flag, so that it means the same without a group around it.
    pub is_sequence: bool,
}

/// `is_verbose` says that `(?x)` is on at the start.
pub(crate) fn layout(regex: &str, mut is_verbose: bool) -> Layout<'_> {
    let is_sequence = !regex.trim_start().starts_with(['*', '+', '?', '{']);
    let mut layout =
        Layout { references: Vec::new(), groups_in_classes: Vec::new(), ends_in_comment: false, is_sequence };
    // For each open group, whether `(?x)` was on outside it.
    let mut groups: Vec<bool> = Vec::new();
    let mut class_depth = 0usize;
    let mut class_start = 0;
    let mut chars = regex.char_indices();
    while let Some((at, c)) = chars.next() {
        match c {
            '\\' => layout.is_sequence &= chars.next().is_some(),
            '#' if is_verbose => layout.ends_in_comment = !chars.any(|(_, c)| c == '\n'),
            '[' => {
                class_depth += 1;
                class_start = at + 1 + usize::from(regex[at + 1..].starts_with('^'));
            }
            ']' if at != class_start => class_depth = class_depth.saturating_sub(1),
            '(' if class_depth > 0 && regex[at..].starts_with("(?") => layout.groups_in_classes.push(at),
            _ if class_depth > 0 => {}
            '|' => layout.is_sequence &= !groups.is_empty(),
            ')' => match groups.pop() {
                Some(outer) => is_verbose = outer,
                None => layout.is_sequence = false,
            },
            '(' => {
                let rest = regex[at + 1..].strip_prefix('?').unwrap_or_default();
                let (flags, after) = rest.split_at(rest.find(|c| !"imsRUux-".contains(c)).unwrap_or(rest.len()));
                let outer = is_verbose;
                if after.starts_with([':', ')'])
                    && let Some(x) = flags.find('x')
                {
                    is_verbose = !flags[..x].contains('-');
                }
                // Flags that stand alone last beyond their own parenthesis.
                let stands_alone = after.starts_with(')');
                layout.is_sequence &= !(stands_alone && groups.is_empty());
                groups.push(if stands_alone { is_verbose } else { outer });
                let name = rest.strip_prefix('&').and_then(|rest| {
                    rest.split_once([')', '(']).map(|(name, _)| name).filter(|name| rest[name.len()..].starts_with(')'))
                });
                layout.references.extend(name.map(|name| Reference {
                    range: at..at + name.len() + 4,
                    name,
                    is_verbose,
                }));
                name.inspect(|name| _ = chars.nth(name.chars().count() + 1));
            }
            _ => {}
        }
    }
    layout.is_sequence &= groups.is_empty() && class_depth == 0;
    layout
}

/// The name in a `(?&name)` at the start of `text`, if it is a plain one. `(?&|)` in a class is five operators.
pub(crate) fn name_referred_to(text: &str) -> Option<&str> {
    let (name, _) = text.strip_prefix("(?&")?.split_once(')')?;
    let is_plain = name.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '-');
    if is_plain && name.contains(char::is_alphanumeric) { Some(name) } else { None }
}
