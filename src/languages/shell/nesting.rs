//! Finds the end of what nests in a shell word.
//!
//! That goes to any depth, so it is kept on a stack of this module's own, and each step reads a little of the innermost:
//!
//! | Read       | The stack then                       |
//! |------------|--------------------------------------|
//! | `"`        | double quotes                        |
//! | `a $(`     | double quotes, commands              |
//! | `case`     | double quotes, commands, `case`      |
//! | ` b in c)` | the same, as this `)` ends a pattern |
//! | ` esac`    | double quotes, commands              |
//! | `)"`       |                                      |
//!
//! Invariant: each step reads at least a character, or closes something, so the whole is linear.

use nom::IResult;
use nom::character::complete::anychar;
use nom::error::{Error, ErrorKind};

use super::quotes::{is_quoting, unclosed};
use super::stack::{Inside, Nesting};

/// One whole part of a word that is not plain: an escape, a quoted string or a substitution.
/// If it is `quoted`, it stands in double quotes, where a single quote is plain.
pub(super) fn part(input: &str, quoted: bool) -> IResult<&str, ()> {
    let mut nesting = Nesting::default();
    let (rest, ()) = nesting.open(input, quoted)?;
    nesting.close(rest, usize::MAX)
}

impl<'a> Nesting<'a> {
    /// Reads until all that is open has closed. Past the depth `deepest` it gives up, with an `Error`.
    pub fn close(&mut self, mut rest: &'a str, deepest: usize) -> IResult<&'a str, ()> {
        while let Some(&inside) = self.stack.last() {
            if self.stack.len() > deepest {
                return Err(nom::Err::Error(Error::new(rest, ErrorKind::TooLarge)));
            }
            let step = match inside {
                Inside::Commands { .. } | Inside::Case(_) | Inside::Test | Inside::List => {
                    self.command_step(rest, inside)
                }
                _ => self.text_step(rest, inside),
            };
            rest = step.map_err(|_| unclosed(rest))?.0;
        }
        Ok((rest, ()))
    }

    /// Reads text that has no words, through the next character that may open or close something.
    fn text_step(&mut self, input: &'a str, inside: Inside) -> IResult<&'a str, ()> {
        let is_special = |byte: u8| is_quoting(byte) || matches!(byte, b'}' | b'(' | b')' | b'[' | b']');
        let input = &input[input.bytes().position(is_special).unwrap_or(input.len())..];
        let (rest, next) = anychar(input)?;
        let is_quoted = matches!(inside, Inside::DoubleQuotes | Inside::Braces { is_plain_quote: true });
        match (inside, next) {
            (Inside::DoubleQuotes, '"')
            | (Inside::Braces { .. }, '}')
            | (Inside::Parentheses, ')')
            | (Inside::Brackets, ']') => {
                self.stack.pop();
                self.in_word = true;
                self.at_command = false;
            }
            (Inside::Parentheses, '(') | (Inside::Brackets, '[') => self.stack.push(inside),
            (Inside::Braces { .. }, '\'' | '$') if is_quoted && is_paired_quote(input) => {
                return self.open(input, false);
            }
            (_, '\'') if is_quoted => {}
            (_, '\\' | '`' | '$' | '"' | '\'') => return self.open(input, is_quoted),
            _ => {}
        }
        Ok((rest, ()))
    }
}

/// In `"${a:-it's}"` the quote is plain, as POSIX has it. One with a partner in the same braces quotes, as in bash.
fn is_paired_quote(input: &str) -> bool {
    let content = input.strip_prefix('\'').or_else(|| input.strip_prefix("$'"));
    content.and_then(|content| content.bytes().find(|byte| b"'}\n\r".contains(byte))) == Some(b'\'')
}
