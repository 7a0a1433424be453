//! Reads the commands inside a word, as far as something in them can hide a `)`.
//!
//! | In                   | The `)` closes nothing, as it is |
//! |----------------------|----------------------------------|
//! | `# a)`               | in a comment                     |
//! | `case a in b) c;;`   | the end of a pattern             |
//! | `[[ a =~ (b) ]]`     | part of a regex                  |
//! | `cat <<E` and a body | in a here-document               |
//!
//! So it has to know where a word begins, and whether that is a command's name, as only there is `case` reserved.

use nom::branch::alt;
use nom::bytes::complete::{take_till, take_while1};
use nom::character::complete::{anychar, char};
use nom::combinator::value;
use nom::multi::many1_count;
use nom::sequence::delimited;
use nom::{IResult, Parser};
use nomlex_runtime::state::here_document::Closer;
use smallvec::SmallVec;

use super::quotes::{
    after_joined, ends_in_glob, flat_part, is_plain, is_quoting, join, line_break, past_joins, process_opener,
    unclosed, without_quotes,
};
use super::stack::{Announced, Inside, Nesting, SUBSTITUTION, Stage};
use crate::pattern::{is_bare, line_length};

/// The reserved words that another may follow at once.
const LEADERS: [&str; 16] = [
    "if", "then", "elif", "else", "while", "until", "do", "!", "time", "-p", "--", "coproc", "}", "fi", "done", "esac",
];

/// No reserved word is as long as this.
const LONG_WORD: usize = 8;

impl<'a> Nesting<'a> {
    /// step = join | comment | plain | part | operator
    pub fn command_step(&mut self, input: &'a str, inside: Inside) -> IResult<&'a str, ()> {
        if let Ok(joined) = join(input) {
            return Ok(joined);
        }
        match *input.as_bytes().first().ok_or_else(|| unclosed(input))? {
            b'#' if !self.in_word => value((), take_till(|c| c == '\n' || c == '\r')).parse_complete(input),
            first if is_plain(first) => Ok((self.plain(input, inside), ())),
            first if is_quoting(first) || process_opener(input).is_ok() => {
                self.begin_word(inside, "");
                self.open(input, false)
            }
            first @ (b'(' | b'|') if self.is_regex => {
                if first == b'(' {
                    self.stack.push(Inside::Parentheses);
                }
                self.in_word = true;
                Ok((&input[1..], ()))
            }
            _ => self.operator(input, inside),
        }
    }

    /// Reads plain text with its joins, and the `(` of a list or an extended glob after it.
    fn plain(&mut self, input: &'a str, inside: Inside) -> &'a str {
        let mut start = SmallVec::<[u8; LONG_WORD]>::new();
        let mut rest = input;
        let mut last_piece = "";
        while rest.bytes().next().is_some_and(is_plain) {
            let length = rest.bytes().position(|byte| !is_plain(byte)).unwrap_or(rest.len());
            start.extend(rest.bytes().take(length.min(LONG_WORD - start.len())));
            last_piece = &rest[..length];
            rest = past_joins(&rest[length..]);
        }
        let begins_with = |text: &[u8]| !self.in_word && start[..] == *text;
        let negates = begins_with(b"!") && self.at_command && inside != Inside::Case(Stage::BeforePattern);
        let starts_regex = begins_with(b"=~") && inside == Inside::Test;
        let is_whole = !rest.bytes().next().is_some_and(is_quoting);
        let word = if is_whole { str::from_utf8(&start).unwrap_or_default() } else { "" };
        self.begin_word(inside, word);
        if starts_regex {
            self.is_regex = true;
            self.in_word = false;
        }

        let Some(group) = rest.strip_prefix('(') else { return rest };
        let may_assign = !self.is_regex && matches!(inside, Inside::Commands { .. } | Inside::Case(Stage::Body));
        if may_assign && last_piece.ends_with('=') {
            self.stack.push(Inside::List);
            self.in_word = false;
        } else if ends_in_glob(last_piece) && !negates {
            self.stack.push(Inside::Parentheses);
        } else {
            return rest;
        }
        group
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

    /// Reads blanks, a line break, or one character of an operator.
    fn operator(&mut self, input: &'a str, inside: Inside) -> IResult<&'a str, ()> {
        let ends_word = std::mem::take(&mut self.in_word);
        self.is_regex &= !ends_word;
        let (rest, operator) = anychar(input)?;
        let rest = match (operator, inside) {
            (' ' | '\t', _) => rest.trim_start_matches([' ', '\t']),
            ('\n' | '\r', _) => return self.next_line(input, inside),
            ('<', Inside::List) | ('>', _) | ('&' | '|', Inside::Test) => rest,
            ('<', _) => after_joined(input, "<<<").or_else(|| self.announce(input)).unwrap_or(rest),
            ('(', _) => self.open_parenthesis(rest, inside, ends_word),
            (')', _) => {
                if self.close_parenthesis(inside) {
                    rest
                } else {
                    input
                }
            }
            _ => {
                if operator == ';' && inside == Inside::Case(Stage::Body) && past_joins(rest).starts_with([';', '&']) {
                    self.reach(Stage::BeforePattern);
                }
                self.at_command = true;
                rest
            }
        };
        Ok((rest, ()))
    }

    /// Takes note of a `(`, and reads the second one of `((` from `rest`.
    fn open_parenthesis(&mut self, rest: &'a str, inside: Inside, ends_word: bool) -> &'a str {
        if inside == Inside::Test {
            self.stack.push(Inside::Test);
            return rest;
        } else if inside == Inside::Case(Stage::BeforePattern) {
            self.reach(Stage::Pattern);
        } else {
            self.stack.push(Inside::Commands { is_substitution: false });
            if let Some(arithmetic) = past_joins(rest).strip_prefix('(') {
                self.stack.push(Inside::Parentheses);
                return arithmetic;
            }
        }
        // After a word, as in `name()`, a parenthesis holds no commands.
        self.at_command = !ends_word;
        rest
    }

    /// Takes note of a `)`, and returns whether that is used up. If not, it closes what is around an unclosed `[[` or `case` too.
    fn close_parenthesis(&mut self, inside: Inside) -> bool {
        self.stack.pop();
        match inside {
            Inside::Test => return self.stack.last() == Some(&Inside::Test),
            Inside::Case(Stage::Pattern) => self.stack.push(Inside::Case(Stage::Body)),
            Inside::Case(_) => return false,
            _ => self.in_word = inside == SUBSTITUTION,
        }
        self.at_command = !self.in_word;
        true
    }

    /// next_line = line_break body*, with a body for each here-document that has been announced.
    fn next_line(&mut self, input: &'a str, inside: Inside) -> IResult<&'a str, ()> {
        self.at_command = !matches!(inside, Inside::Test | Inside::List);
        self.here_documents.drain(..).try_fold(line_break(input)?, |(rest, ()), announced| body(rest, &announced))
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
        self.here_documents
            .push(Announced { closer: &start[..start.len() - rest.len()], strips_tabs: dashed.starts_with('-') });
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

/// The body of a here-document, through its closer.
fn body<'a>(input: &'a str, &Announced { closer: written, strips_tabs }: &Announced) -> IResult<&'a str, ()> {
    // A closer has no substitutions, which also keeps this from recursing.
    let word = without_quotes(written, flat_part);
    let word = &*String::from_utf8_lossy(&word);
    let closer = Closer {
        word,
        indentation: if strips_tabs { "\t" } else { "" },
        continuation: if is_bare(word, written, '\\') { Some('\\') } else { None },
        bracket: Some(')'),
    };
    match closer.end_of_body(input, 0, line_length) {
        Some(end) => Ok((&input[end..], ())),
        None => Err(unclosed(input)),
    }
}
