#[derive(nomlex_derive::Lex)]
#[lex(skip = " ")]
enum Token<T> {
    #[token("a", priority = 3)]
    Unknown,
    #[regex("b", |lexer| lexer.slice())]
    Callback(String),
    #[regex("c", with = f, with_state = g)]
    Twice(T),
    #[regex("d")]
    Pair(u8, u8),
    #[token(e)]
    Bare,
    #[lex(trivia = " ")]
    Misplaced,
    #[pattern(identifier(), ignore_case)]
    Name,
    NAME,
}

#[derive(nomlex_derive::Lex)]
struct NoEnum;

fn main() {}
