//! A parser for a device's commands, on a generated lexer. It needs no `std`, no allocator and no other crate.
#![no_std]
#![forbid(unsafe_code)]

mod lexer;

use core::ops::Range;

use lexer::{Kind, Lexer, Token};

/// One thing to do.
#[derive(Debug, PartialEq, Eq)]
pub enum Command {
    /// Switch the light with this number on or off.
    Led(u8, bool),
    /// Do nothing for this many milliseconds.
    Wait(u32),
}

/// What was expected, and the bytes at which it was not there.
#[derive(Debug, PartialEq, Eq)]
pub struct Expected(pub &'static str, pub Range<usize>);

/// Calls `run` with each command of `text`, up to the first mistake.
pub fn parse(text: &str, mut run: impl FnMut(Command)) -> Result<(), Expected> {
    let mut parser = Parser { tokens: Lexer::new(text).without_trivia(), end: text.len() };
    while let Some(token) = parser.tokens.next() {
        match token.kind() {
            Kind::Led => run(Command::Led(parser.number()?, parser.switch()?)),
            Kind::Wait => run(Command::Wait(parser.number()?)),
            Kind::Semicolon => {}
            _ => return Err(Expected("a command", token.range())),
        }
    }
    Ok(())
}

struct Parser<'t> {
    tokens: Lexer<'t>,
    end: usize,
}

impl<'t> Parser<'t> {
    fn take<T>(&mut self, what: &'static str, read: impl FnOnce(Token<'t>) -> Option<T>) -> Result<T, Expected> {
        let token = self.tokens.next().ok_or(Expected(what, self.end..self.end))?;
        read(token).ok_or(Expected(what, token.range()))
    }

    fn number<N: core::str::FromStr>(&mut self) -> Result<N, Expected> {
        self.take("a number in range", |token| token.text().parse().ok())
    }

    fn switch(&mut self) -> Result<bool, Expected> {
        self.take("`on` or `off`", |token| {
            matches!(token.kind(), Kind::On | Kind::Off).then(|| token.kind() == Kind::On)
        })
    }
}
