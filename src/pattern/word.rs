//! The patterns that stand for a captured word.

use regex_syntax::hir::Hir;

use super::template::Piece;
use super::{Block, Form, Marker, Match, Outline, Pattern, Scan, Template, Window, form};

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

    fn search(&self, word: &str, text: &str, at: usize) -> Scan<'_> {
        let stop = self.template.filled(|_| word);
        let through = Scan::by_nom(text, at, 0, "", |input| stop.through(input));
        let before_stop = through.found.and_then(|found| stop.strip_last(&text[..found.end]));
        let (end, horizon) = before_stop.map_or((text.len(), usize::MAX), |before| (before.len(), through.horizon));
        Scan {
            found: (end > at).then_some(Match { end, error: None }),
            horizon,
            work: through.work + stop.text().len(),
        }
    }
}

impl Block for Word {
    fn scan(&self, Window { text, word, .. }: Window, at: usize) -> Scan<'_> {
        let Some(word) = word else { return Scan::NOTHING };
        if self.stops_before {
            return self.search(word, text, at);
        }
        let (agreed, is_whole) = self.template.agreement(word, &text[at..]);
        let found = is_whole.then_some(Match { end: at + agreed, error: None });
        Scan { found, horizon: at + agreed + usize::from(!is_whole), work: agreed }
    }

    fn in_any_case(&self) -> Option<Pattern> {
        let template = Template { ignores_case: true, ..self.template.clone() };
        (!self.template.ignores_case).then(|| Pattern::new(Word { template, ..*self }))
    }

    fn outline(&self) -> Outline<'_, Pattern> {
        Outline::Word { template: &self.template, stops_before: self.stops_before }
    }

    fn form(&self) -> Result<Form, String> {
        let prefix: Hir = match &self.template.pieces[0] {
            Piece::Text(text) if !self.stops_before && self.template.ignores_case => {
                Marker::new(text).in_any_case().hir()
            }
            Piece::Text(text) if !self.stops_before => form::text(text),
            _ => Hir::empty(),
        };
        Ok(Form { needs_word: true, ..Form::handover(prefix, Vec::new()) })
    }
}
