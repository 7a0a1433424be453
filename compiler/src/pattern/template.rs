//! A text with holes for captured words, such as the closer `"\1`.

use super::Marker;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Template {
    pub pieces: Vec<Piece>,
    pub ignores_case: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    Text(String),
    /// The hole for the word with this number.
    Word(usize),
}

impl Template {
    /// Reads `written`, in which `\0` to `\9` stand for words and `\\` for a backslash. `None` for any other backslash.
    pub fn parse(written: &str) -> Option<Template> {
        let mut pieces: Vec<Piece> = Vec::new();
        let mut chars = written.chars();
        while let Some(c) = chars.next() {
            if c == '\\' {
                let escaped = chars.next()?;
                if escaped != '\\' {
                    pieces.push(Piece::Word(escaped.to_digit(10)? as usize));
                    continue;
                }
            }
            match pieces.last_mut() {
                Some(Piece::Text(text)) => text.push(c),
                _ => pieces.push(Piece::Text(c.into())),
            }
        }
        Some(Template { pieces, ignores_case: false })
    }

    /// The number of each hole.
    pub fn words(&self) -> impl Iterator<Item = usize> {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Word(number) => Some(*number),
            Piece::Text(_) => None,
        })
    }

    /// Its pieces, with each hole filled by its `word`.
    pub fn texts<'w>(&'w self, word: impl Fn(usize) -> &'w str + Clone) -> impl Iterator<Item = &'w str> + Clone {
        self.pieces.iter().map(move |piece| match piece {
            Piece::Text(text) => text.as_str(),
            Piece::Word(number) => word(*number),
        })
    }

    /// The text with each hole filled by its `word`.
    pub fn filled<'w>(&'w self, word: impl Fn(usize) -> &'w str + Clone) -> Marker {
        let marker = Marker::new(self.texts(word).collect::<String>());
        if self.ignores_case { marker.in_any_case() } else { marker }
    }
}
