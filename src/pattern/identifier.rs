use std::sync::LazyLock;

use nom::Parser;
use nom::bytes::complete::take_while;
use nom::character::complete::satisfy;
use nom::combinator::{fail, recognize};
use regex_syntax::hir::Hir;

use super::{Block, CharSet, Form, Pattern, Plain, Recognized, Scan, Window, by_nom, hir};
use crate::source::Span;

/// A Unicode identifier: `_` or an XID_Start character, then XID_Continue characters.
pub fn identifier() -> Identifier {
    static UNICODE: LazyLock<Identifier> = LazyLock::new(|| Identifier::of(r"\p{XID_Start}_", r"\p{XID_Continue}"));
    UNICODE.clone()
}

/// The pattern of [`identifier`].
#[derive(Clone, Debug)]
pub struct Identifier {
    first: Result<CharSet, String>,
    rest: Result<CharSet, String>,
}

impl Identifier {
    fn of(first: &str, rest: &str) -> Self {
        Identifier { first: CharSet::parse(first), rest: CharSet::parse(rest) }
    }

    /// Keeps to ASCII, of the characters allowed so far.
    pub fn ascii(self) -> Self {
        let narrow = |set: CharSet| CharSet::new(hir::char_class(('\0'..='\x7f').filter(|&c| set.contains(c))));
        Identifier { first: self.first.map(narrow), rest: self.rest.map(narrow) }
    }

    /// Also allows each of `chars` at the start, as `$` is in JavaScript.
    pub fn also_first(self, chars: &str) -> Self {
        Identifier { first: self.first.map(|set| widen(&set, chars)), ..self }
    }

    /// Also allows each of `chars` after the start, as `-` is in Lisp.
    pub fn also_rest(self, chars: &str) -> Self {
        Identifier { rest: self.rest.map(|set| widen(&set, chars)), ..self }
    }

    /// identifier = first rest*
    fn recognize<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        let (Ok(first), Ok(rest)) = (&self.first, &self.rest) else { return fail().parse(input) };
        recognize((satisfy(|c| first.contains(c)), take_while(|c| rest.contains(c)))).parse(input)
    }
}

fn widen(set: &CharSet, chars: &str) -> CharSet {
    let mut class = hir::char_class(chars.chars());
    class.union(set.class());
    CharSet::new(class)
}

impl Block for Identifier {
    fn scan(&self, Window { text, .. }: Window, at: usize) -> Scan<'_> {
        by_nom(text, at, 1, "", |input| self.recognize(input))
    }

    fn in_any_case(&self) -> Option<Pattern> {
        // Only what `also_first` and `also_rest` have added can lack its other cases, and `ascii` stays ASCII.
        let fold = |set: &CharSet, standard: &CharSet| {
            let mut added = set.class().clone();
            let mut missing = standard.class().clone();
            missing.difference(set.class());
            if missing.ranges().is_empty() {
                added.difference(standard.class());
            }
            let added = CharSet::new(added);
            let lone = added.chars().filter(|&c| !c.is_ascii() && (c.is_lowercase() || c.is_uppercase()));
            let cases = lone.flat_map(|c| c.to_lowercase().take(1).chain(c.to_uppercase().take(1)));
            widen(set, &cases.filter(|&c| !set.contains(c)).collect::<String>())
        };
        let first = self.first.as_ref().ok()?;
        let rest = self.rest.as_ref().ok()?;
        let standard = identifier();
        let folded = (fold(first, standard.first.as_ref().ok()?), fold(rest, standard.rest.as_ref().ok()?));
        (folded.0.class() != first.class() || folded.1.class() != rest.class())
            .then(|| Pattern::new(Identifier { first: Ok(folded.0), rest: Ok(folded.1) }))
    }

    fn describe(&self) -> Result<Plain, String> {
        Ok(Form::regular(Hir::concat(vec![
            self.first.as_ref()?.hir(),
            hir::repeat(self.rest.as_ref()?.hir(), 0, None),
        ]))
        .into())
    }
}

builder!(Identifier);
