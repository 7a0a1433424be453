#[derive(nomlex_derive::Lex)]
#[lex(trivia = regex(" *"))]
enum Token {
    #[regex("[0-9")]
    Unclosed,
    #[regex("[a-z]*")]
    Empty,
    #[regex(r"[^\s\S]")]
    Nothing,
    #[token("")]
    Blank,
    #[pattern(literal("a").then(regex("(")))]
    Part,
    #[nom(date, starts_with = "*")]
    Prefix,
    #[token("=")]
    Assign,
    #[token("=")]
    Equals,
}

fn main() {}
