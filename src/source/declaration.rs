//! The encoding that an input declares for itself.

use std::sync::{Arc, OnceLock};

use regex_automata::meta::Regex;
use regex_syntax::hir::Hir;

use super::labels::{Charset, EncodingLabels};
use super::stack::with_stack_for;

/// A regex whose first group finds the encoding that a file declares for itself.
#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    hir: Hir,
    labels: EncodingLabels,
    regex: Arc<OnceLock<Option<Regex>>>,
}

impl Declaration {
    pub fn new(source: &str) -> Result<Self, String> {
        // The bytes are not yet text, so the regex runs on bytes.
        let hir = regex_syntax::ParserBuilder::new().unicode(false).utf8(false).build().parse(source);
        let hir = hir.map_err(|_| "the encoding declaration is not a valid regex over bytes")?;
        if hir.properties().explicit_captures_len() == 0 {
            return Err("the encoding declaration needs a group around the encoding's name".into());
        }
        Ok(Declaration { hir, labels: EncodingLabels::default(), regex: Arc::default() })
    }

    pub fn with_labels(self, labels: EncodingLabels) -> Self {
        Declaration { labels, ..self }
    }

    /// The encoding that `head` declares, UTF-8 if none, or the name that is not known.
    pub(super) fn find(&self, head: &[u8]) -> Result<Charset, String> {
        let build = || Regex::builder().configure(Regex::config().utf8_empty(false)).build_from_hir(&self.hir).ok();
        let regex = self.regex.get_or_init(|| with_stack_for(std::slice::from_ref(&self.hir), build));
        let Some(regex) = regex else { return Ok(Charset::UTF_8) };
        let mut captures = regex.create_captures();
        regex.captures(head, &mut captures);
        let Some(group) = captures.iter().skip(1).flatten().next() else { return Ok(Charset::UTF_8) };
        let label = String::from_utf8_lossy(&head[group.range()]);
        self.labels.declared(&label).ok_or_else(|| label.into_owned())
    }
}
