// Each line that ends in `wrong` must get an error, and no other.

fn length(text: &str) -> usize {
    text.len()
}

fn of_number(number: u8) -> u8 {
    number
}

fn nothing() -> u8 {
    0
}

fn stateful(_: &str, _: &mut String) -> u8 {
    0
}

fn digits(input: &str) -> nomlex::nom::IResult<&str, &str> {
    nomlex::nom::character::complete::digit1(input)
}

struct Opaque;

#[derive(nomlex_derive::Lex)]
#[lex(state = u32)]
#[lex(trivia = " ", with = length)] // wrong
enum Token {
    #[regex("a", with = length)] // wrong
    Named(u8),
    #[regex("b", with = |text| text)] // wrong
    Closure(u8),
    #[regex("c", with = of_number)] // wrong
    Argument(u8),
    #[regex("d", with = nothing)] // wrong
    NoArgument(u8),
    #[regex("e", with = |_| Some("e"))] // wrong
    Optional(u8),
    #[regex("f", with_state = stateful)] // wrong
    State(u8),
    #[regex("g", with = |_| 1u8)] // wrong
    Pair(u8, u8),
    #[regex("h", with = |_| 1u8)] // wrong
    Unit,
    #[nom(digits)] // wrong
    Output(u8),
    #[nom(digits, with = of_number)] // wrong
    ConvertedOutput(u8),
    #[regex("i", with = 5)] // wrong
    NoFunction(u8),
    #[regex("j", with = |text| text.parse::<u16>())] // wrong
    Parsed(u8),
    #[regex("k", read_on = |_, _| "k")] // wrong
    ReadOn,
    #[regex("l", rule = length)] // wrong
    Step,
    #[regex("m", allow = "hiden-rule")] // wrong
    Allowed,
    #[regex("n")]
    NotFromText(Opaque), // wrong
    #[regex("o", with = length)]
    Right(usize),
}

fn main() {}
