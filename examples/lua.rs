//! Lua 5.4's tokens, with the values of its strings and numbers: `cargo run --example lua -- 'x = "\65" --[[a]] .. 0x.8p1'`

use std::borrow::Cow;

use nomlex::Lex;
use nomlex::pattern::*;
use nomlex_derive::Lex;

#[derive(Lex, Debug)]
#[lex(trivia = whitespace(), trivia = line_comment("--"))]
#[lex(trivia = paired(r"--\[(=*)\[", r"]\1]"), rule = |rule| rule.preferred())]
#[allow(dead_code, reason = "the payloads are only printed")]
enum Token<'a> {
    #[regex(
        "and|break|do|elseif|else|end|false|for|function|goto|if|in|local|nil|not|or|repeat|return|then|true|until|while"
    )]
    Keyword(&'a str),
    #[pattern(identifier().ascii())]
    Name(&'a str),
    #[pattern(number().bare_point(true).hex_floats(true))]
    Number(nomlex::Value<'a>),
    #[pattern(string('"'))]
    #[pattern(string('\''))]
    #[pattern(paired(r"\[(=*)\[(?:\r\n?|\n)?", r"]\1]"))]
    String(Cow<'a, [u8]>),
    #[regex(r"\.\.\.?|::|//|<<|>>|[<>=~]=|[-+*/%^#&~|<>=(){}\[\];:,.]")]
    Symbol(&'a str),
}

fn string(quote: char) -> Pattern {
    let escapes = EscapeTable::new()
        .texts("abfnrtv\\\"'\n".chars().zip("\x07\x08\x0c\n\r\t\x0b\\\"'\n".chars()))
        .code(EscapeCode::new("", 10, 1..=3).byte())
        .code(EscapeCode::new("x", 16, 2..=2).byte())
        .code(EscapeCode::new("u{", 16, 1..=8).close("}"))
        .skip(regex(r"z\s*"));
    quoted(quote).escape('\\').multiline(false).with_escapes(escapes)
}

fn main() {
    let text = std::env::args().nth(1).unwrap_or_default();
    for (token, _) in Token::lex(&text) {
        match token {
            Ok(Token::String(bytes)) => println!("String(\"{}\")", bytes.escape_ascii()),
            Ok(token) => println!("{token:?}"),
            Err(error) => eprintln!("{}", error.diagnostic(&text)),
        }
    }
}
