//! Each of nom's combinators that can take tokens: its result, and its message when it fails.

use nom::Parser;
use nom::branch::{alt, permutation};
use nom::bytes::{take, take_till, take_till1, take_while, take_while_m_n, take_while1};
use nom::combinator::*;
use nom::error::context;
use nom::multi::*;
use nom::sequence::*;
use nomlex::Token;
use nomlex::parse::{Source, kind, label, ranged, recover, skip_until};

use crate::support::built_in;

/// For each parser, a text that it takes whole, and one on which it fails with this column and message.
macro_rules! table {
    ($($parser:expr, $good:literal, $bad:literal => $report:literal;)*) => {{
        let lexer = built_in("json");
        $(
            let name = stringify!($parser);
            let source = Source::new(lexer.tokenize($good));
            assert_eq!(source.parse(recognize($parser)).map(|taken| taken.text()), Ok($good.trim()), "{name}");
            let source = Source::new(lexer.tokenize($bad));
            let error = source.parse(recognize($parser)).unwrap_err();
            assert_eq!(format!("{} {}", error.position().unwrap().column, error.message()), $report, "{name}");
        )*
    }};
}

fn is_number(token: Token) -> bool {
    token.kind() == "number"
}

fn value_of(token: Token) -> usize {
    token.text().parse().unwrap()
}

#[test]
fn sequences_and_choices() {
    table! {
        (kind("number"), kind("comma")), " 1 , ", "1 2" => "3 expected comma, found `2`";
        pair(kind("number"), kind("comma")), "1,", "1" => "2 expected comma, found end of input";
        preceded(kind("comma"), kind("number")), ", 1", "1" => "1 expected comma, found `1`";
        terminated(kind("number"), kind("comma")), "1 ,", "1,," => "3 expected end of input, found `,`";
        separated_pair(kind("number"), kind("colon"), kind("null")), "1: null", "1: 2" => "4 expected null, found `2`";
        delimited(kind("comma"), kind("number"), kind("comma")), ",1,", ",1]" => "3 expected comma, found `]`";
        alt((kind("number"), kind("null"))), "null", "]" => "1 expected number or null, found `]`";
        permutation((kind("number"), kind("null"))), "null 1", "null null" => "6 expected number, found `null`";
    }
}

#[test]
fn modifiers() {
    table! {
        (opt(kind("comma")), kind("number")), "1", "]" => "1 expected comma or number, found `]`";
        preceded(not(kind("comma")), kind("number")), "1", "]" => "1 expected number, found `]`";
        (opt(kind("null")), not(alt((kind("comma"), kind("colon")))), not(kind("string")), kind("number")), "1", "]" => "1 expected null or number, found `]`";
        (not((kind("number"), kind("comma"))), kind("null")), "null", "1 ]" => "1 expected null, found `1`";
        (not(kind("comma")), take(1usize)), "1", "," => "1 unexpected `,`";
        (peek(kind("number")), take(1usize)), "1", "]" => "1 expected number, found `]`";
        cond(true, kind("number")), "1", "" => "1 expected number, found end of input";
        cut(kind("number")), "1", "]" => "1 expected number, found `]`";
        complete(kind("number")), "1", "]" => "1 expected number, found `]`";
        consumed(kind("number")), "1", "]" => "1 expected number, found `]`";
        value((), kind("number")), "1", "]" => "1 expected number, found `]`";
        context("a", kind("number")), "1", "]" => "1 expected number, found `]`";
        all_consuming(kind("number")), "1 ", "1 2" => "3 expected end of input, found `2`";
        (kind("number"), eof), "1 ", "1 2" => "3 expected end of input, found `2`";
        (kind("number"), rest), "1 2 ]", "]" => "1 expected number, found `]`";
        (rest_len, success(()), kind("number")), "1", "]" => "1 expected number, found `]`";
        alt((fail(), kind("number"))), "1", "]" => "1 expected number, found `]`";
        into::<_, _, Option<Token>, _, _, _>(kind("number")), "1", "]" => "1 expected number, found `]`";
    }
}

#[test]
fn conversions_and_refusals() {
    let is_long = |list: &Vec<Token>| list.len() > 2;
    table! {
        map(kind("number"), value_of), "1", "]" => "1 expected number, found `]`";
        map_res(kind("number"), |token| token.text().parse::<u8>()), "1", " 300" => "2 number too large to fit in target type";
        map_opt(kind("number"), |token| token.text().parse::<u8>().ok()), "1", " 300" => "2 unexpected `300`";
        map_opt(many1(kind("number")), |list| list.get(2).copied()), "1 2 3", "1 2" => "1 what starts with `1` is not allowed here";
        verify(separated_list1(kind("comma"), kind("number")), is_long), "1, 2, 3", "1, 2" => "1 what starts with `1` is not allowed here";
        map_parser(take(2usize), (kind("number"), kind("null"))), "1 null", "1 2 3" => "3 expected null, found `2`";
        map_parser(take(2usize), all_consuming(many0(kind("number")))), "1 2", "1 ] 3" => "3 expected number or end of input, found `]`";
        flat_map(kind("number").map(value_of), take), "2 ] ]", "2 ]" => "4 unexpected end of input";
    }
}

#[test]
fn repetitions() {
    table! {
        many0(kind("number")), "1 2", "1 ]" => "3 expected number or end of input, found `]`";
        many1(kind("number")), "1 2", "]" => "1 expected number, found `]`";
        many0_count(kind("number")), "", "]" => "1 expected number or end of input, found `]`";
        many1_count(kind("number")), "1 2", "]" => "1 expected number, found `]`";
        many_m_n(2, 3, kind("number")), "1 2 3", "1" => "2 expected number, found end of input";
        many::<_, _, Vec<_>, _, _>(2..=2, kind("number")), "1 2", "1 2 3" => "5 expected end of input, found `3`";
        many_till(kind("number"), kind("null")), "1 2 null", "1 ]" => "3 expected null or number, found `]`";
        separated_list0(kind("comma"), kind("number")), "1, 2", "1, ]" => "4 expected number, found `]`";
        separated_list1(kind("comma"), kind("number")), "1", "1 2" => "3 expected comma or end of input, found `2`";
        count(kind("number"), 2), "1 2", "1 ]" => "3 expected number, found `]`";
        fill(kind("number").map(value_of), &mut [0; 2]), "1 2", "1 ]" => "3 expected number, found `]`";
        fold_many0(kind("number"), || 0, |n, _| n + 1), "1 2", "]" => "1 expected number or end of input, found `]`";
        fold_many1(kind("number"), || 0, |n, _| n + 1), "1 2", "]" => "1 expected number, found `]`";
        fold_many_m_n(2, 2, kind("number"), || 0, |n, _| n + 1), "1 2", "1" => "2 expected number, found end of input";
        fold(1.., kind("number"), || 0, |n, _| n + 1), "1 2", "]" => "1 expected number, found `]`";
        length_count(kind("number").map(value_of), kind("null")), "2 null null", "2 null" => "7 expected null, found end of input";
        length_data(kind("number").map(value_of)), "2 ] ]", "2 ]" => "4 unexpected end of input";
    }
}

#[test]
fn slices() {
    table! {
        take(3usize), "1 2 3", "1 2" => "4 unexpected end of input";
        take_while(is_number), "1 2", "1 ]" => "3 expected end of input, found `]`";
        take_while1(is_number), "1 2", "]" => "1 unexpected `]`";
        take_while_m_n(2, 2, is_number), "1 2", "]" => "1 unexpected `]`";
        take_till(is_number), "] ]", "] 1" => "3 expected end of input, found `1`";
        take_till1(is_number), "] ]", "1" => "1 unexpected `1`";
    }
}

#[test]
fn what_our_own_wrap_is_in_complete_mode() {
    table! {
        ranged(take_while(is_number)), "1 2", "1 ]" => "3 expected end of input, found `]`";
        label("numbers", take_while1(is_number)), "1 2", "]" => "1 unexpected `]`";
        recover(take_while(is_number), kind("null")).map_opt(Result::ok), "1 2", "]" => "1 expected end of input, found `]`";
        (skip_until(take_while1(is_number)), kind("number")), "] 1", "]" => "2 expected number, found end of input";
    }
}

#[test]
fn an_iterator_goes_through_the_tokens() {
    let lexer = built_in("json");
    let source = Source::new(lexer.tokenize("1 2 ]"));
    let mut numbers = iterator(source.input(), kind("number").map(value_of));
    assert_eq!((numbers.by_ref().sum::<usize>(), numbers.finish().unwrap().0.text()), (3, "]"));
}
