use std::sync::Arc;

use nomlex_compiler::pattern::UNCLOSED_PAIR;
use nomlex_runtime::blocks::search::through;
use regex_syntax::hir::Hir;

use super::{Block, FindMarker, LazyRegex, Marker, Pattern, Plain, Scan, Template, Window, hir, parse_regex};
use crate::token::{Value, ValueFn, value_fn};

/// A string whose closer depends on its opener. Its value is the text between them.
///
/// `open` is a regex. `close` is plain text, in which `\1` to `\9` stand for the opener's groups
/// and `\\` for a backslash. A string that never closes is one token with an error.
///
/// ```
/// use nomlex::pattern::paired;
///
/// let raw_string = paired(r#"r(#*)""#, r#""\1"#);
/// assert_eq!(raw_string.decode(r###"r##"a "# b"##"###), Some(r##"a "# b"##.into()));
/// ```
pub fn paired(open: &str, close: &str) -> Pattern {
    match Template::parse(close) {
        Some(close) => Paired::pattern(open, close),
        None => Pattern::invalid(r"a backslash in the closer needs a group's number or another backslash"),
    }
}

struct Paired(Arc<Pair>);

struct Pair {
    source: String,
    open: LazyRegex,
    close: Template,
}

impl Paired {
    fn pattern(source: &str, close: Template) -> Pattern {
        let hir = match parse_regex(source, close.ignores_case) {
            Ok(hir) => hir,
            Err(mistake) => return Pattern::invalid(format!("invalid regex `{source}`: {}", mistake.message)),
        };
        Pattern::new(Paired(Pair { source: source.to_owned(), open: LazyRegex::with_groups(vec![hir]), close }.into()))
    }

    fn hir(&self) -> &Hir {
        &self.0.open.arms()[0]
    }
}

impl Pair {
    /// The end of the opener at `at`, and the closer that it calls for.
    fn opener(&self, text: &str, at: usize) -> Option<(usize, Marker)> {
        let captures = self.open.captures(text, at)?;
        let closer = self.close.filled(|group| captures.get_group(group).map_or("", |group| &text[group.range()]));
        Some((captures.get_match()?.end(), closer))
    }
}

impl Block for Paired {
    fn scan(&self, window: Window, at: usize) -> Scan<'_> {
        self.0.open.effort(window.text, at).then(self.scan_after_prefix(window, at))
    }

    fn scan_after_prefix(&self, Window { text, .. }: Window, at: usize) -> Scan<'_> {
        let Some((start, closer)) = self.0.opener(text, at) else { return Scan::NOTHING };
        let opener = Scan { work: start - at, ..Scan::NOTHING };
        opener.then(through(text.len(), closer.find(text, start), UNCLOSED_PAIR))
    }

    fn in_any_case(&self) -> Option<Pattern> {
        let Pair { source, close, .. } = &*self.0;
        let folded = Paired::pattern(source, Template { ignores_case: true, ..close.clone() });
        let is_same = folded.block::<Paired>()?.hir() == self.hir() && !close.filled(|_| "").can_be_folded();
        // A group that takes letters in any case anyway still makes a closer of one.
        let takes_letters = close.words().next().is_some() && hir::has_cases(self.hir());
        if close.ignores_case || (is_same && !takes_letters) { None } else { Some(folded) }
    }

    fn describe(&self) -> Result<Plain, String> {
        Plain::paired(self.hir().clone(), self.0.close.clone())
    }

    fn value(&self) -> Option<ValueFn> {
        let pair = self.0.clone();
        Some(value_fn(move |text| {
            let (start, closer) = pair.opener(text, 0)?;
            Some(Value::from(closer.strip_last(&text[start..]).unwrap_or(&text[start..])))
        }))
    }
}
