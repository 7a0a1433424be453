//! Finds the end of a POSIX shell word. Substitutions nest to any depth, so they are kept on a
//! stack of this module's own, not on the call stack.

use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_till, take_while};
use nom::character::complete::{anychar, char, one_of};
use nom::combinator::{opt, recognize, value};
use nom::multi::{many0_count, many1_count};
use nom::sequence::preceded;
use nom::{IResult, Input, Parser};

use super::shell_value;
use crate::pattern::{Closer, line_break, malformed};
use crate::source::Span;

/// The characters that end a word, and those that start something within one.
const NOT_PLAIN: &str = " \t\r\n|&;<>()'\"\\`$";

#[derive(Clone, Copy, PartialEq)]
enum Inside {
    DoubleQuotes,
    /// `${`, and whether that stands in double quotes.
    Braces {
        quoted: bool,
    },
    /// `$(`, or a subshell within it.
    Commands {
        is_substitution: bool,
    },
    /// Between `case` and `esac`, where a `)` ends a pattern.
    Case,
    /// One parenthesis of `$((`.
    Arithmetic,
}

/// word = (plain | quoted | substitution)+
pub(super) fn word(input: Span) -> IResult<Span, Span> {
    recognize(many1_count(alt((is_not(NOT_PLAIN), |input| part(input, false))))).parse(input)
}

/// One whole part of a word that is not plain: an escape, a quoted string or a substitution.
/// If it is `quoted`, it stands in double quotes, where a single quote is plain.
pub(super) fn part(input: Span, quoted: bool) -> IResult<Span, Span> {
    let mut nesting = Nesting::default();
    let (mut rest, ()) = nesting.open(input, quoted)?;
    while let Some(&inside) = nesting.stack.last() {
        (rest, ()) = nesting.step(rest, inside).map_err(|_| malformed(input.take_from(input.len())))?;
    }
    Ok((rest, input.take(input.len() - rest.len())))
}

#[derive(Default)]
struct Nesting {
    stack: Vec<Inside>,
    /// The last thing read is part of a word, so `#` starts no comment.
    in_word: bool,
    /// The next word would be a command's name, so it may be reserved.
    at_command: bool,
    /// The closers of announced here-documents as they are written, and whether tabs may precede each.
    here_documents: Vec<(String, bool)>,
}

impl Nesting {
    /// Reads a part that holds no others, or the opener of one that may.
    fn open<'a>(&mut self, input: Span<'a>, quoted: bool) -> IResult<Span<'a>, ()> {
        let openers = (
            value(&[Inside::Arithmetic; 2][..], tag("$((")),
            value(&[Inside::Commands { is_substitution: true }][..], tag("$(")),
            value(
                if quoted { &[Inside::Braces { quoted: true }][..] } else { &[Inside::Braces { quoted: false }][..] },
                tag("${"),
            ),
            value(&[Inside::DoubleQuotes][..], char('"')),
            value(&[][..], |input| flat_part(input, quoted)),
        );
        let (rest, opened) = alt(openers).parse(input)?;
        self.stack.extend(opened);
        let starts_commands = matches!(opened, [Inside::Commands { .. }]);
        (self.in_word, self.at_command) = (!starts_commands, starts_commands);
        Ok((rest, ()))
    }

    fn step<'a>(&mut self, input: Span<'a>, inside: Inside) -> IResult<Span<'a>, ()> {
        let (rest, next) = anychar(input)?;
        match (inside, next) {
            (Inside::DoubleQuotes, '"')
            | (Inside::Braces { .. }, '}')
            | (Inside::Arithmetic | Inside::Commands { .. }, ')') => {
                self.stack.pop();
                (self.in_word, self.at_command) = (inside != Inside::Commands { is_substitution: false }, false);
            }
            (Inside::Arithmetic, '(') => self.stack.push(Inside::Arithmetic),
            (Inside::DoubleQuotes | Inside::Braces { quoted: true }, '\\' | '`' | '$' | '"') => {
                return self.open(input, true);
            }
            (Inside::DoubleQuotes | Inside::Braces { quoted: true }, _) => {}
            (_, '\\') if rest.starts_with(['\n', '\r']) => return value((), line_break).parse(rest),
            (_, '\\' | '`' | '$' | '"' | '\'') => return self.open(input, false),
            (Inside::Commands { .. } | Inside::Case, _) => return self.command_step(input, inside),
            _ => {}
        }
        Ok((rest, ()))
    }

    /// Reads the unquoted text of commands, for what hides a `)`: comments, `case` and here-documents.
    fn command_step<'a>(&mut self, input: Span<'a>, inside: Inside) -> IResult<Span<'a>, ()> {
        let starts_word = !std::mem::take(&mut self.in_word);
        if starts_word && input.starts_with('#') {
            return value((), rest_of_line).parse(input);
        }
        if let Ok((rest, text)) = is_not::<_, _, ()>(NOT_PLAIN)(input) {
            let whole =
                if starts_word && !rest.starts_with(['\'', '"', '\\', '`', '$']) { *text.fragment() } else { "" };
            match whole {
                "case" if self.at_command => self.stack.push(Inside::Case),
                "esac" if self.at_command && inside == Inside::Case => _ = self.stack.pop(),
                _ => {}
            }
            let leads_to_command =
                matches!(whole, "if" | "then" | "elif" | "else" | "while" | "until" | "do" | "!" | "{");
            (self.in_word, self.at_command) =
                (true, (self.at_command && leads_to_command) || (whole == "in" && inside == Inside::Case));
            return Ok((rest, ()));
        }
        if let Ok((rest, (strips_tabs, closer))) = here_document_start(input) {
            self.here_documents.push((closer.to_string(), strips_tabs));
            return Ok((rest, ()));
        }
        if let Ok((rest, _)) = line_break(input) {
            self.at_command = true;
            return self
                .here_documents
                .drain(..)
                .try_fold((rest, ()), |(rest, ()), (closer, strips_tabs)| here_document(rest, &closer, strips_tabs));
        }
        let (rest, operator) = alt((tag("<<<"), recognize(anychar))).parse(input)?;
        self.stack.extend((*operator.fragment() == "(").then_some(Inside::Commands { is_substitution: false }));
        self.at_command |= operator.starts_with([';', '&', '|', '(', ')']);
        Ok((rest, ()))
    }
}

/// flat_part = "\" any | "`" ... "`" | "$'" ... "'" | "'" ... "'" | "$"
fn flat_part(input: Span, quoted: bool) -> IResult<Span, Span> {
    let escaped = || recognize((char('\\'), opt(alt((line_break, recognize(anychar))))));
    let through = |close: char, stops: &'static str| {
        move |input| {
            let (rest, _) =
                many0_count(alt((is_not(stops), nom::combinator::verify(escaped(), |_| stops.contains('\\')))))
                    .parse(input)?;
            char(close)(rest).map_err(|_: nom::Err<()>| malformed(rest))
        }
    };
    let single = alt(((tag("$'"), through('\'', "'\\")), (tag("'"), through('\'', "'"))));
    let single = nom::combinator::map_opt(nom::combinator::cond(!quoted, single), |found| found);
    // `$$` is a parameter, so its second half starts nothing.
    alt((escaped(), recognize((char('`'), through('`', "`\\"))), recognize(single), tag("$$"), tag("$"))).parse(input)
}

/// start = "<<" ["-"] blank* word, for a word without substitutions
fn here_document_start(input: Span) -> IResult<Span, (bool, Span)> {
    let double = recognize((char('"'), take_till(|c| matches!(c, '"' | '\n' | '\r')), char('"')));
    let closer = recognize(many1_count(alt((
        is_not(NOT_PLAIN),
        double,
        preceded(nom::combinator::peek(one_of("'\\")), |input| flat_part(input, false)),
    ))));
    preceded(
        tag("<<"),
        (opt(char('-')).map(|dash| dash.is_some()), preceded(take_while(|c| c == ' ' || c == '\t'), closer)),
    )
    .parse(input)
}

fn here_document<'a>(input: Span<'a>, written: &str, strips_tabs: bool) -> IResult<Span<'a>, ()> {
    // A closer has no substitutions, which also keeps this from recursing.
    let word = shell_value::without_quotes(written, flat_part);
    let (indentation, continuation) = (if strips_tabs { "\t" } else { "" }, (word == written).then_some('\\'));
    Closer { word: &word, indentation, continuation }.body(input).map(|(rest, _)| (rest, ()))
}

fn rest_of_line(input: Span) -> IResult<Span, Span> {
    take_till(|c| c == '\n' || c == '\r')(input)
}
