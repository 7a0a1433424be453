use nom::Parser;
use nom::branch::alt;
use nom::combinator::{all_consuming, cut, eof, fail, recognize};
use nom::error::context;
use nom::multi::{many0, separated_list1};
use nom::sequence::{delimited, terminated};
use nom_language::precedence::{Assoc, Operation, binary_op, precedence, unary_op};
use nomlex::parse::*;
use nomlex::{Diagnostic, Token};

use crate::support::built_in;

fn expression<'t, 'a>(input: Input<'t, 'a>) -> PResult<'t, 'a, &'static str, i64> {
    let (operator, punctuation) = (|symbol| text("operator", symbol), |symbol| text("punctuation", symbol));
    let number = kind("number").map_opt(|token: Token| token.value()?.as_i64());
    let operand = alt((number, context("group", delimited(punctuation("("), expression, cut(punctuation(")"))))));
    let binary = alt((binary_op(2, Assoc::Left, operator("*")), binary_op(3, Assoc::Left, operator("+"))));
    let fold = |operation: Operation<Token, Token, Token, i64>| match operation {
        Operation::Binary(left, operator, right) if operator.text() == "*" => Ok(left * right),
        Operation::Binary(left, _, right) => Ok(left + right),
        Operation::Prefix(_, operand) => Ok(-operand),
        Operation::Postfix(..) => Err("there are no postfix operators"),
    };
    precedence(unary_op(1, operator("-")), fail(), binary, operand, fold)(input)
}

fn evaluate(text: &str) -> Result<i64, Diagnostic> {
    Source::new(built_in("sql").tokenize(text)).parse(expression)
}

#[test]
fn precedence_works_on_tokens_with_trivia_hidden() {
    assert_eq!(evaluate(" 2 + /* a */ 3 * -(1 + 1) -- b"), Ok(-4));
}

#[test]
fn an_error_has_all_that_was_expected_at_the_furthest_place() {
    let error: Box<dyn std::error::Error + Send + Sync> = evaluate("1 +\n  * 2").unwrap_err().into();
    insta::assert_snapshot!(error, @r"
    error: expected `-`, number or `(`, found `*`
     --> 2:3
      |
    2 |   * 2
      |   ^
    ");
}

#[test]
fn an_error_at_the_end_points_after_the_last_token() {
    let error = evaluate("(1\n\n").unwrap_err();
    assert_eq!(error.message(), "expected `*`, `+` or `)`, found end of input");
    assert_eq!((error.range(), error.help()), (Some(2..2), Some("in this group")));
    assert_eq!(evaluate("").unwrap_err().position().unwrap().to_string(), "1:1");
}

#[test]
fn lexical_errors_come_through_the_same_diagnostic() {
    assert_eq!(evaluate("1 + #").unwrap_err().message(), "no rule matches this text");
    assert_eq!(evaluate("1 /* open").unwrap_err().range(), Some(2..9));
    assert_eq!(evaluate(") #").unwrap_err().range(), Some(0..1));
}

#[test]
fn recognize_and_ranged_leave_out_the_trivia_around() {
    let lexer = built_in("sql");
    let source = Source::new(lexer.tokenize(" a , b ; "));
    let names = || separated_list1(text("punctuation", ","), kind("identifier"));
    assert_eq!(recognize(names()).parse(source.input()).unwrap().1.text(), "a , b");
    assert_eq!(ranged(names()).parse(source.input()).unwrap().1.1, 1..6);
    assert!(all_consuming(names()).parse(source.input()).is_err());
    assert!(all_consuming((names(), kind("punctuation"), eof)).parse(source.input()).is_ok());
}

#[test]
fn a_parser_can_ask_for_the_trivia_before_a_token() {
    let lexer = built_in("sql");
    let source = Source::new(lexer.tokenize("a -- doc\nSeLeCt"));
    let (rest, _) = satisfy("a name", |token| token.text().len() == 1).parse(source.input()).unwrap();
    assert_eq!(rest.leading_trivia().map(|token| token.text()).collect::<Vec<_>>(), [" ", "-- doc", "\n"]);
    assert!(text_ignore_case("keyword", "select")(rest).is_ok() && text("keyword", "select")(rest).is_err());
}

#[test]
fn recovering_reports_several_errors() {
    let lexer = built_in("sql");
    let source = Source::new(lexer.tokenize("1 + ; 2; * 3 4;"));
    let semicolon = text("punctuation", ";");
    let statements =
        source.parse(many0(terminated(recover(label("a sum", expression), semicolon), semicolon))).unwrap();
    let outcomes: Vec<_> = statements.iter().map(|outcome| outcome.as_ref().map_err(Diagnostic::message)).collect();
    assert_eq!(outcomes, [Err("expected `-`, number or `(`, found `;`"), Ok(&2), Err("expected a sum, found `*`")]);
    assert_eq!(skip_until(semicolon)(source.input()).unwrap().1.text(), "1 +");
}

#[test]
fn a_list_from_several_threads_parses_whole() {
    let (lexer, text) = (built_in("sql"), "1 +\n".repeat(200_000) + "1");
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    assert_eq!(Source::new(pool.install(|| lexer.tokenize_parallel(&text))).parse(expression), Ok(200_001));
}

#[test]
fn lalrpop_gets_triples_and_errors() {
    let lexer = built_in("json");
    let simple = |item: Result<(usize, Token, usize), Diagnostic>| match item {
        Ok((start, token, end)) => Ok((start, token.kind(), end)),
        Err(error) => Err(error.position().unwrap().to_string()),
    };
    let items: Vec<_> = lexer.tokens("1 ,\n@").spanned().map(simple).collect();
    assert_eq!(items, [Ok((0, "number", 1)), Ok((2, "comma", 3)), Err("2:1".to_owned())]);
}
