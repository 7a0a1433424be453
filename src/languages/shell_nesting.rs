//! Finds the end of what nests in a shell word. That goes to any depth, so it is kept on a stack of
//! this module's own, not on the call stack.

use nom::branch::alt;
use nom::bytes::complete::{take_till, take_while1};
use nom::character::complete::{anychar, char, one_of};
use nom::combinator::{opt, value};
use nom::error::{Error, ErrorKind};
use nom::multi::many1_count;
use nom::sequence::delimited;
use nom::{IResult, Parser};
use smallvec::SmallVec;

use super::shell_quotes::{after_joined, flat_part, join, line_break, past_joins, unclosed, without_quotes};
use crate::pattern::Closer;

/// The reserved words that another may follow at once.
const LEADERS: [&str; 16] = [
    "if", "then", "elif", "else", "while", "until", "do", "!", "time", "-p", "--", "coproc", "}", "fi", "done", "esac",
];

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

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    Subject,
    BeforeIn,
    BeforePattern,
    Pattern,
    Body,
}

#[derive(Default)]
pub(super) struct Nesting<'a> {
    stack: SmallVec<[Inside; 16]>,
    /// The last thing read is part of a word, so `#` starts no comment.
    in_word: bool,
    /// The next word would be a command's name, so it may be reserved.
    at_command: bool,
    /// The word at hand, or else the next, follows `=~`.
    is_regex: bool,
    /// The closers of announced here-documents as they are written, and whether tabs may precede each.
    here_documents: Vec<(&'a str, bool)>,
}

/// Whether `byte` neither ends a word nor starts something within one.
#[inline(always)]
pub(super) fn is_plain(byte: u8) -> bool {
    !matches!(
        byte,
        b' ' | b'\t'
            | b'\r'
            | b'\n'
            | b'|'
            | b'&'
            | b';'
            | b'<'
            | b'>'
            | b'('
            | b')'
            | b'\''
            | b'"'
            | b'\\'
            | b'`'
            | b'$'
    )
}

/// Whether a `(` after `plain` opens an extended glob.
pub(super) fn ends_in_glob(plain: &str) -> bool {
    plain.ends_with(['?', '*', '+', '@', '!'])
}

/// What follows `<(` or `>(`. Only one join may part them, so that a word is never looked far past.
pub(super) fn opens_process(input: &str) -> Option<&str> {
    (one_of("<>"), opt(join), char('(')).parse_complete(input).ok().map(|(rest, _)| rest)
}

/// One whole part of a word that is not plain: an escape, a quoted string or a substitution.
/// If it is `quoted`, it stands in double quotes, where a single quote is plain.
pub(super) fn part(input: &str, quoted: bool) -> IResult<&str, ()> {
    let mut nesting = Nesting::default();
    let (rest, ()) = nesting.open(input, quoted)?;
    nesting.close(rest, usize::MAX)
}

impl<'a> Nesting<'a> {
    pub fn within(inside: Inside) -> Self {
        Nesting { stack: [inside].into_iter().collect(), ..Nesting::default() }
    }

    /// Reads until all that is open has closed. Past the depth `deepest` it gives up, with an `Error`.
    pub fn close(&mut self, mut rest: &'a str, deepest: usize) -> IResult<&'a str, ()> {
        while let Some(&inside) = self.stack.last() {
            if self.stack.len() > deepest {
                return Err(nom::Err::Error(Error::new(rest, ErrorKind::TooLarge)));
            }
            rest = self.step(rest, inside).map_err(|_| unclosed(rest))?.0;
        }
        Ok((rest, ()))
    }

    /// Reads a part that holds no others, or the opener of one that may.
    fn open(&mut self, input: &'a str, quoted: bool) -> IResult<&'a str, ()> {
        let commands = Inside::Commands { is_substitution: true };
        let (rest, opened): (&str, &[Inside]) =
            match input.strip_prefix('$').map(|rest| anychar::<_, ()>(past_joins(rest))) {
                Some(Ok((rest, '('))) => match past_joins(rest).strip_prefix('(') {
                    Some(rest) => (rest, &[Inside::Parentheses; 2]),
                    None => (rest, &[commands]),
                },
                Some(Ok((rest, '{'))) => (rest, &[Inside::Braces { is_plain_quote: quoted && !has_pattern(rest) }]),
                Some(Ok((rest, '['))) => (rest, &[Inside::Brackets]),
                _ => match (input.strip_prefix('"'), opens_process(input)) {
                    (Some(rest), _) => (rest, &[Inside::DoubleQuotes]),
                    (_, Some(rest)) => (rest, &[commands]),
                    _ => (flat_part(input, quoted)?.0, &[]),
                },
            };
        self.stack.extend_from_slice(opened);
        (self.in_word, self.at_command) = (opened != [commands], opened == [commands]);
        Ok((rest, ()))
    }

    fn step(&mut self, input: &'a str, inside: Inside) -> IResult<&'a str, ()> {
        if matches!(inside, Inside::Commands { .. } | Inside::Case(_) | Inside::Test | Inside::List) {
            return self.command_step(input, inside);
        }
        let is_special =
            |byte: u8| matches!(byte, b'"' | b'\'' | b'\\' | b'`' | b'$' | b'}' | b'(' | b')' | b'[' | b']');
        let input = &input[input.bytes().position(is_special).unwrap_or(input.len())..];
        let (rest, next) = anychar(input)?;
        match (inside, next) {
            (Inside::DoubleQuotes, '"')
            | (Inside::Braces { .. }, '}')
            | (Inside::Parentheses, ')')
            | (Inside::Brackets, ']') => {
                self.stack.pop();
                (self.in_word, self.at_command) = (true, false);
            }
            (Inside::Parentheses, '(') | (Inside::Brackets, '[') => self.stack.push(inside),
            (Inside::Braces { is_plain_quote: true }, '\'' | '$') if is_paired_quote(input) => {
                return self.open(input, false);
            }
            (Inside::DoubleQuotes | Inside::Braces { is_plain_quote: true }, '\\' | '`' | '$' | '"') => {
                return self.open(input, true);
            }
            (Inside::DoubleQuotes | Inside::Braces { is_plain_quote: true }, _) => {}
            (_, '\\' | '`' | '$' | '"' | '\'') => return self.open(input, false),
            _ => {}
        }
        Ok((rest, ()))
    }

    /// Reads the unquoted text of commands, for what hides a `)`: comments, `case`, regexes and here-documents.
    fn command_step(&mut self, input: &'a str, inside: Inside) -> IResult<&'a str, ()> {
        if let Ok(joined) = join(input) {
            return Ok(joined);
        }
        let first = *input.as_bytes().first().ok_or_else(|| unclosed(input))?;
        let is_quoting = matches!(first, b'\'' | b'"' | b'\\' | b'`' | b'$') || opens_process(input).is_some();
        if !self.in_word && first == b'#' {
            value((), take_till(|c| c == '\n' || c == '\r')).parse_complete(input)
        } else if is_plain(first) {
            self.plain_step(input, inside)
        } else if is_quoting {
            self.begin_word(inside, "");
            self.open(input, false)
        } else if self.is_regex && matches!(first, b'(' | b'|') {
            self.stack.extend((first == b'(').then_some(Inside::Parentheses));
            self.in_word = true;
            Ok((&input[1..], ()))
        } else {
            self.operator_step(input, inside)
        }
    }

    fn plain_step(&mut self, input: &'a str, inside: Inside) -> IResult<&'a str, ()> {
        // No reserved word is longer than this.
        let (mut start, mut rest, mut last) = (SmallVec::<[u8; 8]>::new(), input, "");
        while rest.bytes().next().is_some_and(is_plain) {
            let length = rest.bytes().position(|byte| !is_plain(byte)).unwrap_or(rest.len());
            start.extend(rest.bytes().take(length.min(8 - start.len())));
            (last, rest) = (&rest[..length], past_joins(&rest[length..]));
        }
        let is_whole = !rest.starts_with(['\'', '"', '\\', '`', '$']);
        let negates = !self.in_word
            && self.at_command
            && start[..] == *b"!"
            && !matches!(inside, Inside::Case(Stage::BeforePattern));
        let starts_regex = !self.in_word && inside == Inside::Test && start[..] == *b"=~";
        self.begin_word(inside, str::from_utf8(&start).ok().filter(|_| is_whole).unwrap_or_default());
        if starts_regex {
            (self.is_regex, self.in_word) = (true, false);
        }
        let is_list = last.ends_with('=')
            && !self.is_regex
            && matches!(inside, Inside::Commands { .. } | Inside::Case(Stage::Body));
        let Some(group) = rest.strip_prefix('(').filter(|_| is_list || (ends_in_glob(last) && !negates)) else {
            return Ok((rest, ()));
        };
        self.stack.push(if is_list { Inside::List } else { Inside::Parentheses });
        self.in_word &= !is_list;
        Ok((group, ()))
    }

    /// Takes note of a piece of a word, which is `whole` unless that is empty.
    fn begin_word(&mut self, inside: Inside, whole: &str) {
        if std::mem::replace(&mut self.in_word, true) {
            return;
        }
        let at_command = std::mem::take(&mut self.at_command);
        match (inside, whole) {
            (Inside::Case(Stage::Subject), _) => self.reach(Stage::BeforeIn),
            (Inside::Case(Stage::BeforeIn), _) => self.reach(Stage::BeforePattern),
            (Inside::Case(Stage::BeforePattern), "esac") | (Inside::Test, "]]") => self.end_compound(),
            (Inside::Case(Stage::BeforePattern | Stage::Pattern), _) => self.reach(Stage::Pattern),
            (Inside::Case(Stage::Body), "esac") if at_command => self.end_compound(),
            (_, "case") if at_command => self.stack.push(Inside::Case(Stage::Subject)),
            (_, "[[") if at_command => self.stack.push(Inside::Test),
            (Inside::Test, _) => {}
            _ => self.at_command = whole == "{" || (at_command && LEADERS.contains(&whole)),
        }
    }

    fn operator_step(&mut self, input: &'a str, inside: Inside) -> IResult<&'a str, ()> {
        let ends_word = std::mem::take(&mut self.in_word);
        self.is_regex &= !ends_word;
        let (rest, operator) = anychar(input)?;
        match (operator, inside) {
            (' ' | '\t', _) => return Ok((rest.trim_start_matches([' ', '\t']), ())),
            ('\n' | '\r', _) => {
                self.at_command = !matches!(inside, Inside::Test | Inside::List);
                return self
                    .here_documents
                    .drain(..)
                    .try_fold(line_break(input)?, |(rest, ()), (closer, strips_tabs)| {
                        here_document(rest, closer, strips_tabs)
                    });
            }
            ('<', Inside::List) => return Ok((rest, ())),
            ('<', _) => return Ok((after_joined(input, "<<<").or_else(|| self.announce(input)).unwrap_or(rest), ())),
            ('>', _) | ('&' | '|', Inside::Test) => return Ok((rest, ())),
            ('(', Inside::Test) => {
                self.stack.push(Inside::Test);
                return Ok((rest, ()));
            }
            (')', Inside::Test) => {
                self.stack.pop();
                // Without a `(` of its own, this closes what is around an unclosed `[[`.
                return Ok((if self.stack.last() == Some(&Inside::Test) { rest } else { input }, ()));
            }
            ('(', Inside::Case(Stage::BeforePattern)) => self.reach(Stage::Pattern),
            (')', Inside::Case(Stage::Pattern)) => self.reach(Stage::Body),
            (')', Inside::Case(_)) => return Ok((self.stack.pop().map_or(rest, |_| input), ())),
            (';', Inside::Case(Stage::Body)) if past_joins(rest).starts_with([';', '&']) => {
                self.reach(Stage::BeforePattern)
            }
            ('(', _) => {
                self.stack.push(Inside::Commands { is_substitution: false });
                if let Some(arithmetic) = past_joins(rest).strip_prefix('(') {
                    self.stack.push(Inside::Parentheses);
                    return Ok((arithmetic, ()));
                }
            }
            (')', _) => {
                self.in_word = self.stack.pop() == Some(Inside::Commands { is_substitution: true });
                self.at_command = !self.in_word;
                return Ok((rest, ()));
            }
            _ => {}
        }
        // After `name=`, a parenthesis holds words and no commands.
        self.at_command = !(operator == '(' && ends_word);
        Ok((rest, ()))
    }

    /// start = "<<" ["-"] blank* closer, for a closer without substitutions. It gives what follows.
    fn announce(&mut self, input: &'a str) -> Option<&'a str> {
        let dashed = past_joins(after_joined(input, "<<")?);
        let mut start = dashed.strip_prefix('-').unwrap_or(dashed);
        while let Some(rest) = past_joins(start).strip_prefix([' ', '\t']) {
            start = rest;
        }
        let plain = take_while1(|c: char| !c.is_ascii() || is_plain(c as u8));
        let double = delimited(char('"'), take_till(|c| matches!(c, '"' | '\n' | '\r')), char('"'));
        let (rest, _) = many1_count(alt((value((), alt((plain, double))), |input| flat_part(input, false))))
            .parse_complete(start)
            .ok()?;
        self.here_documents.push((&start[..start.len() - rest.len()], dashed.starts_with('-')));
        Some(rest)
    }

    fn reach(&mut self, stage: Stage) {
        self.stack.pop();
        self.stack.push(Inside::Case(stage));
    }

    fn end_compound(&mut self) {
        self.stack.pop();
        self.at_command = true;
    }
}

/// Whether what follows `${` has an operator whose operand is a pattern.
fn has_pattern(inside: &str) -> bool {
    let is_name = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '@' | '*' | '[' | ']');
    inside.get(1..).is_some_and(|rest| rest.trim_start_matches(is_name).starts_with(['#', '%', '/', '^', ',']))
}

/// In `"${a:-it's}"` the quote is plain, as POSIX has it. One with a partner in the same braces quotes, as in bash.
fn is_paired_quote(input: &str) -> bool {
    let content = input.strip_prefix('\'').or_else(|| input.strip_prefix("$'"));
    content.and_then(|content| content.bytes().find(|byte| b"'}\n\r".contains(byte))) == Some(b'\'')
}

fn here_document<'a>(input: &'a str, written: &str, strips_tabs: bool) -> IResult<&'a str, ()> {
    // A closer has no substitutions, which also keeps this from recursing.
    let word = without_quotes(written, flat_part);
    let (word, indentation) = (&*String::from_utf8_lossy(&word), if strips_tabs { "\t" } else { "" });
    let closer = Closer {
        word,
        indentation,
        continuation: Some('\\').filter(|&escape| Closer::is_bare(word, written, escape)),
        bracket: Some(')'),
    };
    closer.after_body(input).map(|rest| (rest, ())).ok_or_else(|| unclosed(input))
}
