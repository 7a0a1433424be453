//! A text with holes for captured words, such as the closer `"\1`.

use super::{CharSet, Marker};

#[derive(Clone, Debug)]
pub(crate) struct Template {
    pub pieces: Vec<Piece>,
    pub ignores_case: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Piece {
    Text(String),
    Word(usize),
}

impl Template {
    /// Reads `written`, in which `\0` to `\9` stand for words and `\\` for a backslash. `None` for any other backslash.
    pub fn parse(written: &str) -> Option<Template> {
        let (mut pieces, mut chars) = (Vec::new(), written.chars());
        while let Some(c) = chars.next() {
            match ((c == '\\').then(|| chars.next()), pieces.last_mut()) {
                (None | Some(Some('\\')), Some(Piece::Text(text))) => text.push(c),
                (None | Some(Some('\\')), _) => pieces.push(Piece::Text(c.into())),
                (Some(digit), _) => pieces.push(Piece::Word(digit?.to_digit(10)? as usize)),
            }
        }
        Some(Template { pieces, ignores_case: false })
    }

    /// The number of each hole.
    pub fn words(&self) -> impl Iterator<Item = usize> {
        self.pieces.iter().filter_map(|piece| if let Piece::Word(number) = piece { Some(*number) } else { None })
    }

    /// The bytes at the start of `text` that agree with this, with `word` in each hole, and whether that is all of it.
    pub fn agreement(&self, word: &str, text: &str) -> (usize, bool) {
        let mut rest = text;
        let mut wanted =
            self.pieces.iter().flat_map(|piece| if let Piece::Text(text) = piece { text } else { word }.chars());
        let is_whole = wanted.all(|wanted| {
            let is_same =
                |c: char| c == wanted || (self.ignores_case && CharSet::first_case(c) == CharSet::first_case(wanted));
            rest.strip_prefix(is_same).inspect(|after| rest = after).is_some()
        });
        (text.len() - rest.len(), is_whole)
    }

    /// The text with each hole filled by its `word`.
    pub fn filled<'w>(&'w self, word: impl Fn(usize) -> &'w str) -> Marker {
        let piece = |piece: &'w Piece| match piece {
            Piece::Text(text) => text.as_str(),
            Piece::Word(number) => word(*number),
        };
        let marker = Marker::new(self.pieces.iter().map(piece).collect::<String>());
        if self.ignores_case { marker.in_any_case() } else { marker }
    }
}
