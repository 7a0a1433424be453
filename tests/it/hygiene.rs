//! The derive's output means the same whatever names stand around it.

use nomlex::Lex;

mod beside_its_own_variants {
    #![allow(non_camel_case_types, non_upper_case_globals, dead_code)]

    use nomlex::nom::character::complete::u8 as byte;

    use self::Token::*;

    pub struct token;
    pub const error: () = ();
    pub const text: () = ();
    pub struct usize;
    pub struct bool;

    #[derive(nomlex_derive::Lex, Debug, PartialEq)]
    #[lex(state = u32, trivia = " ", with_state = |_, spaces| *spaces += 1)]
    pub enum Token {
        #[token("none")]
        None,
        #[nom(byte)]
        Some(u8),
        #[regex("ok", with = str::len)]
        Ok(core::primitive::usize),
        #[token("#", rule = nomlex::Rule::trivia, with_state = |_, spaces| *spaces += 10)]
        Err,
        #[token("state")]
        State,
        Option,
        Result,
        From,
        Into,
        Fn,
        Sized,
    }

    impl Token {
        pub fn convert(&self) -> Token {
            Err
        }

        pub fn grammar() {}
    }
}

#[test]
fn beside_variants_items_and_methods_with_the_names_that_it_uses() {
    use beside_its_own_variants::Token;
    let mut tokens = Token::lex("none 7#ok state");
    let all: Vec<Token> = tokens.by_ref().map(|(token, _)| token.unwrap()).collect();
    assert_eq!(all, [Token::None, Token::Some(7), Token::Ok(2), Token::State]);
    assert_eq!((*tokens.state(), all[3].kind_name()), (12, "state"));
}

fn with_start(text: &str, range: std::ops::Range<usize>) -> usize {
    text.len() + range.start
}

fn counted(_: &str, count: &mut usize, _: std::ops::Range<usize>) -> usize {
    *count += 1;
    *count
}

macro_rules! lexer_of {
    ($name:ident, $word:expr, $with:expr, $with_state:expr, $parser:expr, $step:expr) => {
        #[derive(nomlex_derive::Lex, Debug, PartialEq)]
        #[lex(state = usize)]
        enum $name {
            #[regex($word, with = $with, rule = $step)]
            Word(usize),
            #[token("!", with_state = $with_state)]
            Count(usize),
            #[nom($parser)]
            Byte(u8),
        }
    };
}

lexer_of!(OfNames, "[a-z]+", with_start, counted, nomlex::nom::character::complete::u8, std::convert::identity);
lexer_of!(
    OfClosures,
    "[a-z]+",
    |text, range| text.len() + range.start,
    |text, count, range| counted(text.trim(), count, range),
    |input: &str| nomlex::nom::character::complete::u8(input),
    |rule| rule.priority(1)
);

#[test]
fn a_macro_can_pass_on_names_and_closures() {
    assert_eq!(OfNames::lex("7ab!").split().unwrap().0, [OfNames::Byte(7), OfNames::Word(3), OfNames::Count(1)]);
    let expected = [OfClosures::Byte(7), OfClosures::Word(3), OfClosures::Count(1)];
    assert_eq!(OfClosures::lex("7ab!").split().unwrap().0, expected);
}

#[test]
fn a_variant_with_no_rule_can_have_any_payload() {
    #[derive(nomlex_derive::Lex, Debug, PartialEq)]
    #[lex(trivia = " ")]
    enum Token<'a> {
        #[regex(r"\S+", rule = |rule| rule.keywords([("a", "text"), ("::1", "address"), ("m", "made")]))]
        Other,
        Text(&'a str),
        Address(std::net::Ipv6Addr),
        Made(Vec<i32>),
        Label(&'static str),
        Note(std::borrow::Cow<'static, str>),
        Both {
            left: Box<Token<'a>>,
            right: u8,
        },
    }

    let tokens: Vec<_> = Token::lex("a ::1 m").map(|(token, _)| token.map_err(|error| error.to_string())).collect();
    assert_eq!(tokens[..2], [Ok(Token::Text("a")), Ok(Token::Address(std::net::Ipv6Addr::LOCALHOST))]);
    assert!(tokens[2].as_ref().unwrap_err().starts_with("the kind `made` has no rule of its own"));
}

#[test]
fn the_error_of_a_conversion_can_be_of_any_type() {
    struct Silent(#[allow(dead_code)] std::rc::Rc<()>);

    #[derive(nomlex_derive::Lex, Debug)]
    enum Token {
        #[token("a", with = |_| Err::<(), _>(Silent(Default::default())))]
        Letter,
    }

    assert_eq!(Token::lex("a").split().unwrap_err().message(), "this is not a valid letter");
}
