#[derive(nomlex_derive::Lex)]
#[lex(skip = " ")]
#[lex(extras = u8)]
enum Token<T> {
    #[token("a", weight = 3)]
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
    #[regex("f", logos::skip)]
    Skipped,
    #[regex(b"g")]
    Bytes,
    #[regex("(?&h)")]
    Undeclared,
}

#[derive(nomlex_derive::Lex)]
struct NoEnum;

fn main() {}
