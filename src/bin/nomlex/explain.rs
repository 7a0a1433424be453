use std::io::{self, Write};

use nomlex::{Encoding, Lexer, ReadError, Registry};

use crate::arguments::Explain;
use crate::input::{Input, build};
use crate::report::Report;

pub fn run(registry: &Registry, arguments: &Explain, report: &mut Report) -> io::Result<()> {
    let input = match (&arguments.text, &arguments.file) {
        (Some(text), _) => Input::Text(text),
        (None, file) => file.as_deref().map_or(Input::Stdin, Input::of_path),
    };
    let Ok(name) = input.grammar(registry, arguments.grammar.as_deref()).map_err(|why| report.trouble(&why)) else {
        return Ok(());
    };
    let Some(lexer) = report.valid(build(registry, &name, arguments.grammar.is_some(), &arguments.options)) else {
        return Ok(());
    };
    let Ok(text) =
        read(&lexer, input, arguments.encoding).map_err(|error| report.unreadable(&input.name(), error, false))
    else {
        return Ok(());
    };
    match lexer.explain_at(&text, arguments.at) {
        Ok(explanation) => write!(io::stdout(), "{explanation}")?,
        Err(error) => report.trouble(error.message()),
    }
    Ok(())
}

/// The whole text, decoded as `tokenize` does it.
fn read(lexer: &Lexer, input: Input, encoding: Option<Encoding>) -> Result<String, ReadError> {
    let (bytes, _) = input.open(true)?;
    let mut text = String::new();
    let encoding = if matches!(input, Input::Text(_)) { Some(Encoding::UTF_8) } else { encoding };
    let mut reader = encoding.into_iter().fold(lexer.reader(bytes), |reader, encoding| reader.encoding(encoding));
    while let Some(batch) = reader.next_batch()? {
        text.extend(batch.iter().map(|token| token.text()));
    }
    Ok(text)
}
