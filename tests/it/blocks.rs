use nom::Parser;
use nom::character::complete::{char, hex_digit1};
use nom::combinator::{cut, recognize};
use nomlex::pattern::*;
use nomlex::{Grammar, Rule, Span, Value};

/// What the block takes from the start of `text` and whether that is malformed, alike as a parser and as a rule.
fn outcome(block: impl Into<Pattern>, text: &str) -> Option<(&str, bool)> {
    let mut pattern: Pattern = block.into();
    let alone = match pattern.parse(Span::new(text)) {
        Ok((_, taken)) => Some((taken.into_fragment(), false)),
        Err(nom::Err::Failure(error)) => Some((&text[..error.input.location_offset()], true)),
        Err(_) => None,
    };
    let lexer = Grammar::new("error").rule(Rule::new("token", pattern)).build().unwrap();
    let token = lexer.tokens(text).next().filter(|token| token.kind() == "token");
    assert_eq!(token.map(|token| (token.text(), token.error().is_some())), alone);
    alone
}

/// Takes `taken` both as the last thing in the input and before `rest`.
#[track_caller]
fn takes(block: impl Into<Pattern>, taken: &str, rest: &str) {
    let pattern: Pattern = block.into();
    assert_eq!(outcome(pattern.clone(), taken), Some((taken, false)));
    assert_eq!(outcome(pattern, &format!("{taken}{rest}")), Some((taken, false)));
}

fn decoded(block: impl Into<Pattern>, text: &str) -> Option<Value<'_>> {
    block.into().decode(text)
}

#[test]
fn the_longest_literal_matches() {
    takes(literals(["=", "===", "=="]), "==", "x");
    assert_eq!(outcome(literal("if"), "IF"), None);
}

#[test]
fn literals_in_any_case_may_differ_in_length() {
    takes(literal("straße").ignore_case(), "STRAẞE", "n");
    takes(literal("k").ignore_case(), "\u{212a}", "k");
}

#[test]
fn classes_take_one_character_and_whitespace_a_run() {
    takes(class(r"\p{Greek}"), "λ", "λ");
    takes(class_where(char::is_uppercase), "É", "É");
    takes(whitespace(), " \t\r\n\u{a0}", "x");
}

#[test]
fn identifiers_follow_xid_or_ascii() {
    takes(identifier(), "_größe1", "-x");
    takes(identifier().ascii(), "gr", "öße");
    takes(identifier().also_first("$").also_rest("-"), "$a-b", "$");
    assert_eq!(outcome(identifier(), "1a"), None);
}

#[test]
fn each_part_of_a_number_is_optional() {
    takes(number(), "1.5e-3", ".2");
    takes(number(), "1", ".e5");
    takes(number(), "1", "e+");
    takes(number().fraction(false).exponent(false), "1", ".5");
    takes(number().sign(true).bare_point(true), "-.5", "-");
    takes(number().radix_prefixes(true), "0", "xg");
    takes(number().radix_prefixes(true).separator('_'), "0xff_ff", "_");
    assert_eq!(outcome(number(), "-1"), None);
}

#[test]
fn integers_of_64_bits_are_exact_and_the_rest_are_floats() {
    assert_eq!(decoded(number(), "18446744073709551615"), Some(Value::Integer(u64::MAX.into())));
    assert_eq!(Value::number("-9223372036854775808"), Some(Value::Integer(i64::MIN.into())));
    assert_eq!(Value::number("-9223372036854775809"), Some(Value::Float(-9223372036854775809.0)));
    assert_eq!(Value::number("0x10000000000000000"), Some(Value::Float(18446744073709551616.0)));
    assert_eq!(decoded(number().separator('\''), "1'000"), Some(Value::Integer(1000)));
}

#[test]
fn quoted_strings_end_at_the_right_quote() {
    takes(quoted('"').escape('\\'), r#""d:\\""#, r#",""#);
    takes(quoted('\'').doubled(), "'it''s'", " '");
    takes(quoted('[').close(']').doubled(), "[a]]b]", "x]");
    takes(quoted("'''"), "'''a'b\n''c'''", "'");
}

#[test]
fn an_unclosed_string_or_comment_is_one_token_with_an_error() {
    assert_eq!(outcome(quoted('"').escape('\\'), "\"a\\\"\nb"), Some(("\"a\\\"\nb", true)));
    assert_eq!(outcome(quoted('"').multiline(false), "\"a\r\nb\""), Some(("\"a", true)));
    assert_eq!(outcome(quoted('\'').doubled(), "'a''"), Some(("'a''", true)));
    assert_eq!(outcome(delimited("/*", "*/"), "/*/"), Some(("/*/", true)));
    assert_eq!(outcome(paired("r(#*)\"", "\"\\1"), "r#\"a\""), Some(("r#\"a\"", true)));
    assert_eq!(outcome(quoted('"').closed_only(), "\"a"), None);
}

#[test]
fn strings_borrow_where_there_is_nothing_to_unescape() {
    use std::borrow::Cow::{Borrowed, Owned};
    let string = || quoted('"').escape('\\');
    assert!(matches!(decoded(string(), r#""é""#), Some(Value::Text(Borrowed("é")))));
    assert!(matches!(decoded(string(), r#""\ud83d\ude00\n""#), Some(Value::Text(Owned(text))) if text == "😀\n"));
    assert_eq!(decoded(string(), r#""\ud83d""#), None);
    assert_eq!(decoded(string().escapes(Escapes::Literal), r#""\n""#), Some("n".into()));
    assert_eq!(decoded(string().escapes(Escapes::Minimal), r#""\n\"\\""#), Some(r#"\n"\"#.into()));
}

#[test]
fn comments_end_at_their_line_or_their_closer() {
    takes(line_comment("--"), "-- a", "\rb");
    takes(delimited("/*", "*/"), "/* /* */", " */");
    takes(delimited("/*", "*/").nested(), "/* /* */ */", " */");
    takes(paired(r"\$(\w*)\$", r"$\1$"), "$a$ $b$ $a$", "$a$");
}

#[test]
fn until_stops_before_the_first_of_its_texts() {
    takes(until(["{{", "<%"]), "a{b<", "<%");
    assert_eq!(outcome(until(["{{"]), "{{"), None);
}

#[test]
fn a_regex_means_what_it_means_in_the_regex_crate() {
    takes(regex("a|ab"), "a", "b");
    takes(regex(r"/\*(?s:.*?)\*/"), "/* */", " */");
}

#[test]
fn regular_patterns_compose_and_stay_compiled() {
    let pattern = literal("0x").then(class("0-9a-f").repeat(1..=2)).or(number()).then(literal("u").optional());
    takes(pattern.clone(), "0xffu", "u");
    takes(pattern.clone(), "0xff", "f");
    takes(pattern.clone(), "0", "x");
    assert!(Grammar::new("error").rule(Rule::new("number", pattern)).lint().unwrap().is_empty());
}

#[test]
fn any_nom_parser_is_a_block_and_composes() {
    let colour = || parser(|input| recognize((char('#'), cut(hex_digit1))).parse(input));
    takes(colour().starts_with("#"), "#fff", "g");
    takes(colour().many1().then(";"), "#1#2;", ";");
    assert_eq!(outcome(colour(), "#g"), Some(("#", true)));
}

#[test]
fn a_block_with_a_mistake_says_why() {
    assert_eq!(regex("(").mistake(), Some("invalid regex `(`: unclosed group"));
    assert!(regex("(").parse(Span::new("(")).is_err());
}
