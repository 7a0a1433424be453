//! The data of an explanation.

use std::ops::Range;

use crate::source::Position;
use crate::token::{Token, TokenKind};

/// What [`Lexer::explain`](crate::Lexer::explain) found. `Display` gives it as `nomlex explain` does.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation<'a, K: TokenKind = &'static str> {
    /// The token, as the lexer gives it.
    pub token: Token<'a, K>,
    /// Where it starts.
    pub position: Position,
    /// The token at the same place before any pass, which the fields below are about. A marker of a pass has none.
    pub scanned: Option<Token<'a, K>>,
    /// What made that.
    pub source: Source,
    /// The rule that won, or that announced the here-document or set the terminator.
    pub rule: Option<RulePlace<K>>,
    /// The rules that matched there too: those of the mode in their order, and then those of other modes.
    pub rivals: Vec<Rival<'a, K>>,
    /// The stack of modes in which it was read. The last is the current one.
    pub modes: Vec<OpenMode<'a, K>>,
    /// Each pass that changed something at the token, in order.
    pub passes: Vec<PassEffect<'a, K>>,
    /// For a token with an error, the rule that came closest to a good one, if any rule starts as it does.
    pub closest: Option<Closest<K>>,
}

/// What made a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// A rule matched it.
    Rule,
    /// No rule of the mode matches it.
    Unmatched,
    /// It is the body of a here-document.
    HereDocument,
    /// It is the terminator that the text has named.
    Terminator,
    /// It is the byte-order mark.
    ByteOrderMark,
    /// The rules were past the limit `backtracking`.
    Limit,
    /// It marks the end of the input.
    End,
    /// It is a marker without text that stands before another token, as an `indent` does.
    Marker,
}

/// A rule, and where it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RulePlace<K = &'static str> {
    /// The rule's kind.
    pub kind: K,
    /// Its grammar file, or the Rust file that made it.
    pub file: String,
    /// The line of its pattern, from 1.
    pub line: usize,
    /// In a grammar file, the bytes of its pattern, where every line break counts as one.
    pub range: Option<Range<usize>>,
}

/// A rule that matched, and lost.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rival<'a, K = &'static str> {
    /// The rule.
    pub rule: RulePlace<K>,
    /// What it matched.
    pub text: &'a str,
    /// Why it lost.
    pub loss: Loss,
}

/// Why a match did not become the token.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Loss {
    /// The winner's match is longer.
    Shorter,
    /// The winner comes first, and matched as much or is in a mode where the first match wins.
    Later,
    /// The winner is [preferred](crate::Rule::preferred).
    NotPreferred,
    /// The rule won, but the text is one of its keywords, or a refinement, and has that kind.
    Keyword,
    /// This condition, in the words of a grammar file, does not hold.
    Condition(String),
    /// The rule is only in these other modes.
    OtherMode(Vec<String>),
    /// A here-document, a terminator or a limit went before the rules.
    Overruled,
}

/// One mode on the stack.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OpenMode<'a, K: TokenKind = &'static str> {
    /// The mode.
    pub name: &'a str,
    /// The token that pushed this level, and where it starts.
    pub pushed_by: Option<(Token<'a, K>, Position)>,
    /// The last token that switched this level to another mode.
    pub switched_by: Option<(Token<'a, K>, Position)>,
}

/// What one pass did to the tokens that touch the explained one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PassEffect<'a, K: TokenKind = &'static str> {
    /// The pass, as a grammar file names it.
    pub name: &'static str,
    /// The tokens that it was given.
    pub before: Vec<Token<'a, K>>,
    /// What it made of them.
    pub after: Vec<Token<'a, K>>,
}

/// The rule that read furthest into a token with an error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Closest<K = &'static str> {
    /// The rule.
    pub rule: RulePlace<K>,
    /// The offset at which it could not go on.
    pub offset: usize,
    /// The offset as a line and a column.
    pub position: Position,
    /// The character there, unless the text ends.
    pub found: Option<char>,
}
