use crate::grammar::{Grammar, Matching, Rule};
use crate::pass::Pass;
use crate::pattern::{Escapes, class, quoted, whitespace};

/// Words and quoted strings, as on a command line.
pub fn words() -> Words {
    Words { whitespace: Whitespace::Ignore, trim: true }
}

/// The builder of [`words`].
#[derive(Clone, Debug)]
pub struct Words {
    whitespace: Whitespace,
    trim: bool,
}

/// The kinds of [`words`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WordKind {
    /// `"a b"` or `'a\'b'`. Its value is the unescaped content.
    Quoted,
    /// A run of anything but whitespace: `it's`, and `"open` if the quote never closes.
    Word,
    /// A run of whitespace.
    Space,
    /// Only rules and modes of your own can lead to this.
    Error,
}

/// What becomes of the space between words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Whitespace {
    /// It is trivia.
    Ignore,
    /// It is a token.
    Tokenize,
    /// It joins the token before it.
    Append,
    /// It joins the token after it.
    Prepend,
}

impl Words {
    /// What becomes of spaces. By default they are trivia.
    pub fn whitespace(self, whitespace: Whitespace) -> Self {
        Words { whitespace, ..self }
    }

    /// Whether space at either end of the input is trivia and joins nothing. On by default.
    pub fn trim(self, trim: bool) -> Self {
        Words { trim, ..self }
    }

    /// The tokenizer as a grammar.
    pub fn grammar(&self) -> Grammar<WordKind> {
        let string =
            |quote| Rule::new(WordKind::Quoted, quoted(quote).escape('\\').escapes(Escapes::Literal).closed_only());
        let rules = Grammar::new(WordKind::Error)
            .matching(Matching::First)
            .rule(string('"'))
            .rule(string('\''))
            .rule(Rule::new(WordKind::Word, class(r"\S").many1()))
            .rule(Rule::new(WordKind::Space, whitespace()))
            .into_base();
        let trimmed = || if self.trim { rules.clone().pass(Pass::trim(WordKind::Space)) } else { rules.clone() };
        match self.whitespace {
            Whitespace::Ignore => rules.trivia(WordKind::Space),
            Whitespace::Tokenize => trimmed(),
            Whitespace::Append => trimmed().pass(Pass::append(WordKind::Space)),
            Whitespace::Prepend => trimmed().pass(Pass::prepend(WordKind::Space)),
        }
    }
}

buildable!(Words, WordKind);
