//! One enum with payloads, for logos's derive and for ours, and the same rules with plain kinds.

use logos::Logos as _;
use nomlex::pattern::{delimited, paired, regex};
use nomlex::{Grammar, Lex};

use crate::logos_peer::{nested_comment, raw_string};

/// Both derives read `token` and `regex`, so most variants are written once.
macro_rules! tokens {
    ($name:ident, $(#[$derive:meta])*, comment: $(#[$comment:meta])*, raw: #[$raw:meta], integer: #[$integer:meta]) => {
        $(#[$derive])*
        pub enum $name<'a> {
            $(#[$comment])*
            BlockComment,
            #[regex(r#"b?"(?:[^"\\]|\\(?s:.))*""#)]
            #[$raw]
            String(&'a str),
            #[regex(r"b?'(?:[^'\\]|\\.[^']*)'")]
            Char(&'a str),
            #[regex("'[A-Za-z_][A-Za-z_0-9]*")]
            Lifetime(&'a str),
            #[$integer]
            Integer(u64),
            #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
            Name(&'a str),
            #[token("fn")] Fn,
            #[token("let")] Let,
            #[token("if")] If,
            #[token("else")] Else,
            #[token("match")] Match,
            #[token("pub")] Pub,
            #[token("self")] This,
            #[token("mut")] Mut,
            #[token("(")] OpenParen,
            #[token(")")] CloseParen,
            #[token("{")] OpenBrace,
            #[token("}")] CloseBrace,
            #[token(",")] Comma,
            #[token(";")] Semicolon,
            #[token(".")] Dot,
            #[regex(r"::|->|=>|\.\.=?|&&|\|\||[-+*/%^!&|<>=]=?")]
            Operator(&'a str),
            #[regex(r"[\[\]:#$?@]")]
            Punctuation,
        }

        impl $name<'_> {
            /// What a parser would take from the token.
            #[inline(always)]
            pub fn weight(self) -> u64 {
                match self {
                    Self::String(text) | Self::Char(text) | Self::Lifetime(text) | Self::Name(text) | Self::Operator(text) => weight_of(text),
                    Self::Integer(integer) => integer,
                    Self::OpenParen | Self::OpenBrace => 1,
                    _ => 2,
                }
            }
        }
    };
}

tokens! {
    Peer,
    #[derive(logos::Logos)]
    #[logos(skip r"[ \t\r\n]+", skip(r"//[^\r\n]*", allow_greedy = true))],
    comment: #[token("/*", |lexer| { nested_comment(lexer); logos::Skip })],
    raw: #[regex(r#"b?r#*""#, |lexer| raw_string(lexer).then(|| lexer.slice()))],
    integer: #[regex("[0-9]{1,18}", |lexer| lexer.slice().parse().ok())]
}

tokens! {
    Derived,
    #[derive(nomlex_derive::Lex)]
    #[lex(trivia = regex(r"[ \t\r\n]+"), trivia = regex(r"//[^\r\n]*"))],
    comment: #[pattern(delimited("/*", "*/").nested(), rule = |rule| rule.trivia())],
    raw: #[pattern(paired(r#"b?r(#*)""#, r#""\1"#))],
    integer: #[regex("[0-9]{1,18}")]
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    WithText,
    Integer,
    Opener,
    Fn,
    Other,
}

pub fn grammar() -> Grammar<Kind> {
    Derived::grammar().map_kinds(|name| match name {
        "string" | "char" | "lifetime" | "name" | "operator" => Kind::WithText,
        "integer" => Kind::Integer,
        "open-paren" | "open-brace" => Kind::Opener,
        "fn" => Kind::Fn,
        _ => Kind::Other,
    })
}

#[inline(always)]
pub fn weight(token: nomlex::Token<Kind>) -> u64 {
    match token.kind() {
        Kind::WithText => weight_of(token.text()),
        Kind::Integer => token.text().parse().unwrap_or(0),
        Kind::Opener => 1,
        Kind::Fn | Kind::Other => 2,
    }
}

#[inline(always)]
pub fn weight_of(text: &str) -> u64 {
    text.len() as u64 + u64::from(text.as_bytes().first().copied().unwrap_or(0))
}

#[inline(never)]
pub fn pull_logos(text: &str) -> u64 {
    let mut sum = 0u64;
    for token in Peer::lexer(text) {
        sum = sum.wrapping_add(token.map_or(0, Peer::weight));
    }
    sum
}

/// All of `text`, cut between tokens. The pieces differ, so the branch predictor cannot learn one.
pub fn pieces(text: &str, size: usize) -> Vec<&str> {
    let mut start = 0;
    let cut = |end: usize| (end >= start + size).then(|| &text[std::mem::replace(&mut start, end)..end]);
    Derived::lexer().tokens(text).map(|token| token.range().end).filter_map(cut).collect()
}
