//! The pieces of text that a scan remembers. A token leaves a *word*, and the text to come is held against it:
//!
//! | Key             | The word is            | It lasts                    | It is looked for                |
//! |-----------------|------------------------|-----------------------------|---------------------------------|
//! | `capture`       | a group of the token   | until its mode is popped    | by rules with `word`            |
//! | `here_document` | the token's value      | until its body has come     | alone on a line                 |
//! | `terminator`    | the token's value      | until another is named      | at and inside every token       |
//!
//! Invariant: a state holds no [`Words`] that are empty, so that equal states compare equal.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::lexer::compiled::Program;
use crate::pattern::Closer;
use crate::token::Tag;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Word {
    pub text: Arc<str>,
    /// That of the token which left it.
    pub rule: u32,
    /// It had quotes, so the lines of its here-document are not joined.
    pub is_quoted: bool,
}

impl Word {
    /// The value of a token, or else its text.
    pub fn of_value(program: &Program, tag: Tag, token: &str) -> Word {
        let (text, rule) = (program.tags[tag].word_of(token), program.tags[tag].rule.unwrap_or_default());
        let escape = program.rule_of(tag).and_then(|rule| rule.here_document.as_ref()?.settings.continuation);
        Word { is_quoted: escape.is_some_and(|escape| !Closer::is_bare(&text, token, escape)), text: text.into(), rule }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Words {
    /// Each with the number of modes that were pushed when it was captured, in order.
    captured: Vec<(usize, Arc<str>)>,
    /// The closers of the here-documents whose bodies are still to come, and whether the first starts with the next token.
    pub announced: VecDeque<Word>,
    pub is_body_due: bool,
    pub terminator: Option<Word>,
}

impl Words {
    pub fn is_empty(&self) -> bool {
        self.captured.is_empty() && !self.overrule()
    }

    /// Whether some word may decide a token, whatever the rules find.
    #[inline]
    pub fn overrule(&self) -> bool {
        !self.announced.is_empty() || self.terminator.is_some()
    }

    pub fn current(&self) -> Option<&str> {
        self.captured.last().map(|(_, word)| &**word)
    }

    pub fn capture(&mut self, depth: usize, word: &str) {
        self.drop_from(depth);
        self.captured.push((depth, word.into()));
    }

    /// Drops the words of the modes from `depth` on.
    pub fn drop_from(&mut self, depth: usize) {
        while self.captured.pop_if(|(own, _)| *own >= depth).is_some() {}
    }
}
