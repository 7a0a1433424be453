//! The patterns that stand for a captured word.

use nomlex_runtime::blocks::needle::{Fold, Needle};
use nomlex_runtime::blocks::search;

use super::{Block, CharSet, FindMarker, Pattern, Plain, Scan, Template, Window};

/// A text in which `\1` stands for the word that a rule has [captured](crate::Rule::capture), and `\\` for a backslash.
///
/// Where there is no word, as outside a lexer, it matches nothing.
pub fn word(text: &str) -> Pattern {
    Word::pattern(text, false)
}

/// At least one character, up to where that text starts or to the end of the input.
pub fn until_word(text: &str) -> Pattern {
    Word::pattern(text, true)
}

#[derive(Clone)]
struct Word {
    template: Template,
    stops_before: bool,
}

impl Word {
    fn pattern(text: &str, stops_before: bool) -> Pattern {
        match Template::parse(text).filter(|template| template.words().all(|number| number == 1)) {
            Some(template) if template.pieces.is_empty() => Pattern::invalid("the text of a word cannot be empty"),
            Some(template) => Pattern::new(Word { template, stops_before }),
            None => Pattern::invalid(r"a backslash in the text of a word needs a `1` or another backslash"),
        }
    }
}

impl Block for Word {
    fn scan(&self, Window { text, word, .. }: Window, at: usize) -> Scan<'_> {
        let Some(word) = word else { return Scan::NOTHING };
        if self.stops_before {
            let stop = self.template.filled(|_| word);
            let filling = Scan { work: stop.text().len(), ..Scan::NOTHING };
            return filling.then(search::until(at, text.len(), stop.find(text, at)));
        }
        let fold: Option<Fold> = if self.template.ignores_case { Some(CharSet::first_case) } else { None };
        let needle = Needle { characters: self.template.texts(|_| word).flat_map(str::chars), fold };
        search::word(at, needle.compare(text, at))
    }

    fn in_any_case(&self) -> Option<Pattern> {
        if self.template.ignores_case {
            return None;
        }
        Some(Pattern::new(Word { template: Template { ignores_case: true, ..self.template.clone() }, ..*self }))
    }

    fn describe(&self) -> Result<Plain, String> {
        let template = self.template.clone();
        Ok(if self.stops_before { Plain::until_word(template) } else { Plain::word(template) })
    }
}
