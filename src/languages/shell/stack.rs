//! What is open at some place in a shell word, and what opens more.

use nom::branch::alt;
use nom::character::complete::char;
use nom::combinator::value;
use nom::sequence::preceded;
use nom::{IResult, Parser};
use smallvec::SmallVec;

use super::quotes::{flat_part, past_joins, process_opener};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Inside {
    DoubleQuotes,
    /// `${`, and whether a single quote is plain in it: in double quotes, and in no pattern.
    Braces {
        is_plain_quote: bool,
    },
    /// `$(`, `<(` or a subshell.
    Commands {
        is_substitution: bool,
    },
    /// Between `case` and `esac`, where a `)` may end a pattern.
    Case(Stage),
    /// The words of `name=(`, among which `<<` can only be in a subscript.
    List,
    /// Between `[[` and `]]`.
    Test,
    /// One pair in arithmetic, an extended glob or a regex, where there are no comments.
    Parentheses,
    Brackets,
}

/// How far `case subject in pattern) body;; esac` has got.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    Subject,
    BeforeIn,
    BeforePattern,
    Pattern,
    Body,
}

pub(super) const SUBSTITUTION: Inside = Inside::Commands { is_substitution: true };

/// The flags are about the innermost commands. What closes sets them again, so none is kept for the outer ones.
#[derive(Default)]
pub(super) struct Nesting<'a> {
    pub stack: SmallVec<[Inside; 16]>,
    /// The last thing read is part of a word, so `#` starts no comment.
    pub in_word: bool,
    /// The next word would be a command's name, so it may be reserved.
    pub at_command: bool,
    /// The word at hand, or else the next, follows `=~`.
    pub is_regex: bool,
    /// The here-documents whose bodies start on the next line.
    pub here_documents: Vec<Announced<'a>>,
}

pub(super) struct Announced<'a> {
    /// With its quotes.
    pub closer: &'a str,
    pub strips_tabs: bool,
}

impl<'a> Nesting<'a> {
    pub fn within(inside: Inside) -> Self {
        Nesting { stack: [inside].into_iter().collect(), ..Nesting::default() }
    }

    /// Reads a part that holds no others, or the opener of one that may. If it is `quoted`, it stands in double quotes.
    pub fn open(&mut self, input: &'a str, quoted: bool) -> IResult<&'a str, ()> {
        let (rest, opened) =
            opener(input, quoted).or_else(|_| flat_part(input, quoted).map(|(rest, ())| (rest, &[][..])))?;
        self.stack.extend_from_slice(opened);
        self.at_command = opened == [SUBSTITUTION];
        self.in_word = !self.at_command;
        Ok((rest, ()))
    }
}

/// opener = '"' | "$((" | "$(" | "$[" | "${" | process_opener
fn opener(input: &str, quoted: bool) -> IResult<&str, &'static [Inside]> {
    let joins = |input| Ok((past_joins(input), ()));
    let braces = |inside| -> IResult<&str, &'static [Inside]> {
        Ok(match quoted && !has_pattern(inside) {
            true => (inside, &[Inside::Braces { is_plain_quote: true }]),
            false => (inside, &[Inside::Braces { is_plain_quote: false }]),
        })
    };
    let after_dollar = alt((
        value(&[Inside::Parentheses; 2][..], (char('('), joins, char('('))),
        value(&[SUBSTITUTION][..], char('(')),
        value(&[Inside::Brackets][..], char('[')),
        preceded(char('{'), braces),
    ));
    alt((
        value(&[Inside::DoubleQuotes][..], char('"')),
        preceded((char('$'), joins), after_dollar),
        value(&[SUBSTITUTION][..], process_opener),
    ))
    .parse_complete(input)
}

/// Whether what follows `${` has an operator whose operand is a pattern.
fn has_pattern(inside: &str) -> bool {
    let is_name = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '@' | '*' | '[' | ']');
    inside.get(1..).is_some_and(|rest| rest.trim_start_matches(is_name).starts_with(['#', '%', '/', '^', ',']))
}
