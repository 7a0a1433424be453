use super::options::strings;
use crate::grammar::{Grammar, Rule};
use crate::lexer::Lexer;
use crate::pass::Pass;
use crate::pattern::{Pattern, literals};

/// Text and the delimiters in it.
///
/// ```
/// let lexer = nomlex::tokenizers::split().delimiters([", ", " and "]).build()?;
/// assert_eq!(lexer.pieces("a, b and c").collect::<Vec<_>>(), ["a", "b", "c"]);
/// # Ok::<(), nomlex::GrammarError>(())
/// ```
pub fn split() -> Split {
    Split { delimiters: strings([","]), case_sensitive: true, merge: false }
}

/// The builder of [`split`].
#[derive(Clone, Debug)]
pub struct Split {
    delimiters: Vec<String>,
    case_sensitive: bool,
    merge: bool,
}

/// The kinds of [`split`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SplitKind {
    /// The longest delimiter that starts here.
    Delimiter,
    /// What is between delimiters.
    Text,
    /// Only rules and modes of your own can lead to this.
    Error,
}

impl Split {
    /// Plain strings, none of them empty. The default is a comma.
    pub fn delimiters(self, delimiters: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Split { delimiters: strings(delimiters), ..self }
    }

    /// On by default. When off, delimiters match by Unicode simple case folding.
    pub fn case_sensitive(self, case_sensitive: bool) -> Self {
        Split { case_sensitive, ..self }
    }

    /// Whether neighbouring delimiters form one token. Off by default.
    pub fn merge(self, merge: bool) -> Self {
        Split { merge, ..self }
    }

    /// The tokenizer as a grammar.
    pub fn grammar(&self) -> Grammar<SplitKind> {
        let mut grammar = Grammar::new(SplitKind::Error).unmatched(SplitKind::Text);
        if !self.delimiters.is_empty() {
            let delimiters = match literals(&self.delimiters) {
                _ if self.delimiters.iter().any(String::is_empty) => Pattern::invalid("a delimiter cannot be empty"),
                exact if self.case_sensitive => exact.into(),
                exact => exact.ignore_case().into(),
            };
            grammar = grammar.rule(Rule::new(SplitKind::Delimiter, delimiters));
        }
        if self.merge { grammar.pass(Pass::merge(SplitKind::Delimiter)) } else { grammar }.into_base()
    }
}

buildable!(Split, SplitKind);

impl Lexer<SplitKind> {
    /// Just the pieces of `text` between delimiters. None is empty.
    pub fn pieces<'a>(&'a self, text: &'a str) -> impl Iterator<Item = &'a str> {
        self.tokens(text)
            .filter(|token| token.kind() == SplitKind::Text && !token.is_trivia())
            .map(|token| token.text())
    }
}
