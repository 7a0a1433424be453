//! A prompt with highlighting and tab completion from a grammar: `cargo run --example repl [GRAMMAR]`

use std::borrow::Cow;
use std::error::Error;

use nomlex::complete::{Completer, Cursor, Request, keywords};
use nomlex::paint::{Painter, Palette};
use nomlex::{Lexer, Registry};
use rustyline::error::ReadlineError;
use rustyline::highlight::CmdKind;
use rustyline::{Context, Editor};

struct Helper<P> {
    lexer: Lexer,
    completer: Completer<P>,
}

impl<P: Fn(&Request) -> Vec<String>> rustyline::completion::Completer for Helper<P> {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        let completion = self.completer.complete(line, Cursor::Offset(cursor)).map_err(std::io::Error::other)?;
        Ok((completion.request().word_range.start, completion.candidates().to_vec()))
    }
}

impl<P> rustyline::highlight::Highlighter for Helper<P> {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        Cow::Owned(Painter::ansi(Palette::default()).paint(self.lexer.tokens(line)))
    }

    /// Any key can change the tokens around it.
    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}

impl<P> rustyline::hint::Hinter for Helper<P> {
    type Hint = String;
}

impl<P> rustyline::validate::Validator for Helper<P> {}

impl<P: Fn(&Request) -> Vec<String>> rustyline::Helper for Helper<P> {}

fn main() -> Result<(), Box<dyn Error>> {
    let name = std::env::args().nth(1).unwrap_or_else(|| "sql".to_owned());
    let lexer = Registry::new().grammar(&name)?.build()?;
    let mut editor = Editor::new()?;
    editor.set_helper(Some(Helper { completer: Completer::new(keywords(&lexer)).lexer(&lexer), lexer: lexer.clone() }));
    loop {
        let line = match editor.readline(&format!("{name}> ")) {
            Err(ReadlineError::Eof | ReadlineError::Interrupted) => return Ok(()),
            line => line?,
        };
        editor.add_history_entry(&line)?;
        lexer.tokens(&line).without_trivia().for_each(|token| println!("{token:<12}"));
    }
}
