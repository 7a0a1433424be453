//! The settings of the pass that turns indentation into tokens.

use nomlex_compiler::spec::{IndentationSpec, PassSpec};

use super::Pass;
use super::settings::{FileKey, Settings};
use crate::token::TokenKind;

pub(super) const KEY: FileKey = FileKey { name: "indentation", read };

impl<K: TokenKind> Pass<K> {
    /// Turns indentation into `indent` and `dedent` tokens, as Python does.
    pub fn indentation(settings: Indentation<K>) -> Self {
        let mut kinds = vec![settings.newline, settings.indent, settings.dedent];
        kinds.extend(settings.text_kinds);
        let (openers, closers) = settings.brackets.into_iter().unzip();
        Pass::described(KEY.name, kinds, vec![openers, closers], |kinds, texts| {
            PassSpec::Indentation(IndentationSpec {
                newline: kinds[0],
                indent: kinds[1],
                dedent: kinds[2],
                never_brackets: kinds[3..].to_vec(),
                brackets: [texts[0].clone(), texts[1].clone()],
            })
        })
    }
}

fn read(value: &dyn Settings) -> Option<Pass<&'static str>> {
    const KEYS: [&str; 5] = ["newline", "indent", "dedent", "brackets", "never_a_bracket"];
    let table = value.table(&KEYS)?;
    let kind = |key: usize| table[key].as_ref().and_then(|value| value.kind()).unwrap_or(KEYS[key]);
    let mut settings = Indentation::new(kind(0), kind(1), kind(2));
    for (open, close) in table[3].iter().flat_map(|value| value.pairs()) {
        settings = settings.brackets(open, close);
    }
    for kind in table[4].iter().flat_map(|value| value.kinds()) {
        settings = settings.never_a_bracket(kind);
    }
    Some(Pass::indentation(settings))
}

/// The settings of [`Pass::indentation`](super::Pass::indentation).
///
/// The grammar gives a `newline` token for each line break, and makes leading whitespace trivia.
/// The pass makes a `newline` trivia on a line with no other token and inside brackets, and puts
/// an empty `indent`, or some `dedent`s, before the first token of a line. It ends the last line
/// and closes every level at the end of the input.
///
/// A dedent to no outer level is an error, and so is a line whose depth depends on the width of a tab.
#[derive(Clone, Debug)]
pub struct Indentation<K> {
    newline: K,
    indent: K,
    dedent: K,
    brackets: Vec<(String, String)>,
    text_kinds: Vec<K>,
}

impl<K: TokenKind> Indentation<K> {
    /// Settings with the grammar's kinds for the three tokens.
    pub fn new(newline: K, indent: K, dedent: K) -> Self {
        Indentation { newline, indent, dedent, brackets: Vec::new(), text_kinds: Vec::new() }
    }

    /// Suspends indentation between a token with the text `open` and one with the text `close`.
    pub fn brackets(mut self, open: impl Into<String>, close: impl Into<String>) -> Self {
        self.brackets.push((open.into(), close.into()));
        self
    }

    /// Never takes a token of `kind` for a bracket, as the text of an interpolated string is none.
    pub fn never_a_bracket(mut self, kind: K) -> Self {
        self.text_kinds.push(kind);
        self
    }
}
