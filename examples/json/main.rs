//! Parses a JSON file and prints its tree: `cargo run --example json examples/samples/order.json`

mod parser;

use std::error::Error;
use std::process::ExitCode;

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("give the path of a JSON file")?;
    let (lexer, text) = (parser::lexer()?, std::fs::read_to_string(&path)?);
    match parser::parse(&lexer, &text) {
        Ok(json) => println!("{json:#?}"),
        Err(mistake) => {
            eprintln!("{}", mistake.with_path(path));
            return Ok(ExitCode::FAILURE);
        }
    }
    Ok(ExitCode::SUCCESS)
}
