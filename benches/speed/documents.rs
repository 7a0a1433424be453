//! Typing into a document, beside lexing all of it again.

use nomlex::Document;

use crate::inputs::Inputs;
use crate::suite::{Suite, built_in};

pub fn run(suite: &mut Suite, inputs: &Inputs) {
    suite.table(
        "Typing a letter into a `Document` and asking for its token",
        &["Text", "speed, to `tokenize` of all of it", "time, to that at 100 KB", "memory, to the text's size"],
    );
    for (grammar, input) in [("python", &inputs.python), ("sql-postgres", &inputs.sql)] {
        let lexer = built_in(grammar);
        let of_size = |size: usize| {
            let text = input.text.repeat(size.div_ceil(input.text.len()));
            text[..text.as_bytes()[..size].iter().rposition(|&byte| byte == b'\n').unwrap_or(0)].to_owned()
        };
        for (name, size) in [("100 KB", 100_000), ("1 MB", 1_000_000), ("10 MB", 10_000_000)] {
            let (text, name) = (of_size(size), format!("`{grammar}`, {name}"));
            let (mut typist, mut small) =
                (Typist::new(Document::new(&lexer, &text)), Typist::new(Document::new(&lexer, &of_size(100_000))));
            let speed = suite.ratio(
                &format!("typing {name}"),
                ("tokenize", || lexer.tokenize(&text)),
                ("edit", || typist.strike()),
            );
            let growth = suite.ratio(
                &format!("typing growth {name}"),
                ("this size", || typist.strike()),
                ("100 KB", || small.strike()),
            );
            assert!(typist.document.tokens().eq(&lexer.tokenize(&typist.document.text())));
            suite.row(&name, [speed, growth, typist.document.memory() as f64 / text.len() as f64]);
        }
    }
}

/// Types a letter at a random place, and next takes it back, so that the text stays as it is.
struct Typist {
    document: Document,
    random: u64,
    typed_at: Option<usize>,
}

impl Typist {
    fn new(document: Document) -> Typist {
        Typist { document, random: 1, typed_at: None }
    }

    fn strike(&mut self) -> Option<usize> {
        let at = match self.typed_at.take() {
            Some(at) => self.document.edit(at..at + 1, "").map(|_| at).ok()?,
            None => *self.typed_at.insert(loop {
                self.random = self.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                let at = (self.random >> 33) as usize % self.document.len();
                if self.document.edit(at..at, "x").is_ok() {
                    break at;
                }
            }),
        };
        self.document.token_at(at).map(|token| token.text().len())
    }
}
