//! Parses `SELECT ... FROM ... WHERE` on the `sql` grammar, and goes on after a mistake:
//! `cargo run --example select 'SELECT a, FROM t WHERE b = '`

use std::error::Error;
use std::process::ExitCode;

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{cut, opt, peek, recognize};
use nom::multi::separated_list1;
use nom::sequence::{preceded, terminated};
use nomlex::parse::{Input, PResult, Source, end, kind, label, recover, text, text_ignore_case};
use nomlex::{Diagnostic, Registry};

type Parsed<'t, 'a, O> = PResult<'t, 'a, &'static str, O>;

/// The parts of a clause as they are written, or what is wrong with it.
type Clause<'a> = Result<Vec<&'a str>, Diagnostic>;

fn keyword<'t, 'a: 't>(word: &'static str) -> impl Fn(Input<'t, 'a>) -> Parsed<'t, 'a, ()> + Copy {
    move |input| text_ignore_case("keyword", word).map(drop).parse(input)
}

/// name = identifier ("." identifier)*
fn name<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, &'a str> {
    let part = label("a name", alt((kind("identifier"), kind("quoted-identifier"))));
    recognize(separated_list1(text("punctuation", "."), part)).map(|name: Input| name.text()).parse(input)
}

/// comparison = operand operator operand
fn comparison<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, &'a str> {
    let operand = || label("a value", alt((name.map(drop), kind("number").map(drop), kind("string").map(drop))));
    recognize((operand(), kind("operator"), operand())).map(|all: Input| all.text()).parse(input)
}

/// select = "SELECT" ("*" | name ("," name)*) "FROM" name ("," name)* ["WHERE" comparison ("AND" comparison)*] [";"]
fn select<'t, 'a>(input: Input<'t, 'a>) -> Parsed<'t, 'a, [Clause<'a>; 3]> {
    let names = || separated_list1(text("punctuation", ","), name);
    let finish = |input| preceded(opt(text("punctuation", ";")), end).parse(input);
    let after_tables = || alt((keyword("WHERE"), finish));

    let columns = preceded(keyword("SELECT"), alt((text("operator", "*").map(|star| vec![star.text()]), names())));
    let (rest, columns) = recover(terminated(columns, peek(keyword("FROM"))), keyword("FROM"))(input)?;
    if columns.is_err() && end(rest).is_ok() {
        return Ok((rest, [columns, Ok(Vec::new()), Ok(Vec::new())]));
    }
    let tables = terminated(preceded(keyword("FROM"), names()), peek(after_tables()));
    let (rest, tables) = recover(tables, after_tables())(rest)?;
    let conditions = opt(preceded(keyword("WHERE"), cut(separated_list1(keyword("AND"), comparison))));
    let (rest, conditions) = recover(terminated(conditions.map(Option::unwrap_or_default), finish), end)(rest)?;
    Ok((rest, [columns, tables, conditions]))
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let query = std::env::args().nth(1).ok_or("give a query, such as 'SELECT a FROM t WHERE b = 1'")?;
    let lexer = Registry::new().grammar("sql")?.build()?;
    let source = Source::new(lexer.tokenize(&query));
    let (_, clauses) = select(source.input()).map_err(|error| error.to_string())?;
    let mut status = ExitCode::SUCCESS;
    for (title, clause) in ["columns", "tables", "conditions"].into_iter().zip(clauses) {
        match clause {
            Ok(parts) => println!("{title}: {parts:?}"),
            Err(mistake) => {
                eprintln!("{mistake}\n");
                status = ExitCode::FAILURE;
            }
        }
    }
    Ok(status)
}
