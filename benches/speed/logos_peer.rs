//! The benchmark's rules, for logos. Each variant is named as the kind is.

use std::hint::black_box;
use std::ops::Range;

use logos::{Lexer, Logos};

pub trait Kind: for<'s> Logos<'s, Source = str, Extras = (), Error = ()> + Copy + std::fmt::Debug {}

impl<K: for<'s> Logos<'s, Source = str, Extras = (), Error = ()> + Copy + std::fmt::Debug> Kind for K {}

/// What `tokenize` has: tokens of 8 bytes, each a kind and an end, in a vector with room for all `count` of them.
pub fn collect<K: Kind>(text: &str, count: usize) -> Vec<(Option<K>, u32)> {
    let (mut lexer, mut tokens) = (K::lexer(text), Vec::with_capacity(count));
    while let Some(kind) = lexer.next() {
        tokens.push((kind.ok(), lexer.span().end as u32));
    }
    tokens
}

#[derive(Logos, Clone, Copy, Debug)]
pub enum Json {
    #[regex(r"[ \t\r\n]+")]
    Whitespace,
    #[regex(r#""(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String,
    #[regex(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?")]
    Number,
    #[regex("true|false")]
    Boolean,
    #[token("null")]
    Null,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
}

#[derive(Logos, Clone, Copy, Debug)]
pub enum Sql {
    #[regex(r"[ \t\r\n]+")]
    Space,
    #[regex(r"--[^\r\n]*", allow_greedy = true)]
    #[token("/*", nested_comment)]
    Comment,
    #[regex("N?'(?:[^']|'')*'")]
    String,
    #[regex(r#""[^"]*""#)]
    Quoted,
    #[regex(r"[0-9]+(?:\.[0-9]+)?")]
    Number,
    #[regex(r"<=|>=|<>|\|\||[-+*/=<>\\]")]
    Operator,
    #[regex("[(),;.]")]
    Punctuation,
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name,
    #[regex(
        "add|alter|and|constraint|create|delete|drop|exists|foreign|from|if|index|insert",
        priority = 20,
        ignore(case)
    )]
    #[regex("int|into|key|not|null|on|or|primary|references|select|table|update|values", priority = 20, ignore(case))]
    #[regex("varchar|where", priority = 20, ignore(case))]
    Keyword,
}

#[derive(Logos, Clone, Copy, Debug)]
pub enum Css {
    #[regex(r"[ \t\r\n]+")]
    Space,
    #[regex(r"/\*(?:[^*]|\*+[^*/])*\*+/")]
    Comment,
    #[regex(r#""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'"#)]
    String,
    #[regex(r"[+-]?(?:[0-9]*\.[0-9]+|[0-9]+)")]
    Number,
    #[regex(r"[+-]?(?:[0-9]*\.[0-9]+|[0-9]+)(?:%|[a-z]+)")]
    Dimension,
    #[regex("-{0,2}[A-Za-z_][-A-Za-z_0-9]*")]
    Ident,
    #[regex(r"-{0,2}[A-Za-z_][-A-Za-z_0-9]*\(")]
    Function,
    #[regex("@[-A-Za-z]+")]
    AtKeyword,
    #[regex("#[-A-Za-z_0-9]+")]
    Hash,
    #[regex(r"[{}()\[\]:;,]")]
    Punctuation,
    #[regex(r"[-+*/.>~=!^$|\\]")]
    Delim,
}

#[derive(Logos, Clone, Copy, Debug)]
pub enum Rust {
    #[regex(r"[ \t\r\n]+")]
    Space,
    #[regex(r"//[^\r\n]*", allow_greedy = true)]
    #[token("/*", nested_comment)]
    Comment,
    #[regex(r#"b?"(?:[^"\\]|\\(?s:.))*""#)]
    #[regex(r#"b?r#*""#, raw_string)]
    String,
    #[regex(r"b?'(?:[^'\\]|\\.[^']*)'")]
    Char,
    #[regex("'[A-Za-z_][A-Za-z_0-9]*")]
    Lifetime,
    #[regex(r"[0-9][0-9A-Za-z_]*(?:\.[0-9][0-9A-Za-z_]*)?")]
    Number,
    #[regex(r"::|->|=>|\.\.=?|&&|\|\||[-+*/%^!&|<>=]=?")]
    Operator,
    #[regex(r"[{}()\[\]:;,.#$?@]")]
    Punctuation,
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name,
    #[regex("as|break|const|continue|crate|else|enum|false|fn|for|if|impl|in|let|loop|match", priority = 20)]
    #[regex("mod|move|mut|pub|ref|return|self|Self|static|struct|super|trait|true|type|unsafe", priority = 20)]
    #[regex("use|where|while", priority = 20)]
    Keyword,
}

pub fn nested_comment<'s, K: Logos<'s, Source = str>>(lexer: &mut Lexer<'s, K>) -> bool {
    let (rest, mut at, mut depth) = (lexer.remainder().as_bytes(), 0, 1);
    while depth > 0 {
        match rest.get(at..at + 2) {
            Some(b"/*") => (at, depth) = (at + 2, depth + 1),
            Some(b"*/") => (at, depth) = (at + 2, depth - 1),
            Some(_) => at += 1,
            None => return false,
        }
    }
    lexer.bump(at);
    true
}

pub fn raw_string<'s, K: Logos<'s, Source = str>>(lexer: &mut Lexer<'s, K>) -> bool {
    let closer = format!("\"{}", lexer.slice().trim_matches(['b', 'r', '"']));
    lexer.remainder().find(&closer).map(|at| lexer.bump(at + closer.len())).is_some()
}

/// Has each token [taken](take).
pub fn iterate<K: Kind>(text: &str) {
    let mut lexer = K::lexer(text);
    while let Some(kind) = lexer.next() {
        take(kind, lexer.span());
    }
}

/// What every loop does with a token. Copied as a whole, logos's range would stall on the two stores that have just made it.
#[inline(always)]
pub fn take<K>(kind: K, range: Range<usize>) {
    black_box(kind);
    black_box(range.start);
    black_box(range.end);
}
