use std::io::{self, Write};
use std::path::Path;

use nomlex::generate::Options;
use nomlex::{Registry, nom_parser};

use crate::arguments::Generate;
use crate::report::{Report, print_error, shown};

/// The start of the line that says how the file was made. Paths in it depend on the folder that the command ran in.
const HOW: &str = "// To write it again";

pub fn run(mut registry: Registry, arguments: &Generate, report: &mut Report) -> io::Result<()> {
    for (name, path) in &arguments.parsers {
        // Generating never calls a parser.
        registry.add_parser(name, nom_parser!(nomlex::nom::combinator::rest).path(path));
    }
    let mut options = Options::new().regenerate_with(command_line(arguments));
    if arguments.bytes {
        options = options.bytes();
    }
    if let Some(depth) = arguments.depth {
        options = options.depth(depth);
    }
    let settings = arguments.options.iter().map(|(key, value)| (key.as_str(), value.as_str()));
    let grammar = registry.grammar_with_options(&arguments.grammar, settings);
    let Some(source) = report.valid(grammar.and_then(|grammar| grammar.generate(&options))) else { return Ok(()) };
    let Some(path) = &arguments.output else { return io::stdout().write_all(source.as_bytes()) };
    match std::fs::read(path) {
        // A file that is not touched is not compiled again.
        Ok(old) if old == source.as_bytes() => {}
        Ok(old) if arguments.check && is_same_lexer(&String::from_utf8_lossy(&old), &source) => {}
        Err(error) if arguments.check && error.kind() != io::ErrorKind::NotFound => {
            report.trouble(&format!("cannot read {}: {error}", shown(path)))
        }
        _ if arguments.check => {
            report.fail();
            print_error(&format!("{} is stale: run the same command without --check", shown(path)));
        }
        _ => std::fs::write(path, source)
            .unwrap_or_else(|error| report.trouble(&format!("cannot write {}: {error}", shown(path)))),
    }
    Ok(())
}

/// A checkout may have changed the line breaks too.
fn is_same_lexer(old: &str, new: &str) -> bool {
    let counts = |line: &&str| !line.starts_with(HOW);
    old.lines().filter(counts).eq(new.lines().filter(counts))
}

/// It names no folder of this machine, and not the file itself, so that the bytes are the same wherever they are written.
fn command_line(Generate { grammar, options, bytes, depth, parsers, .. }: &Generate) -> String {
    let quoted = |word: &str| {
        let is_plain = word.chars().all(|c| c.is_alphanumeric() || "-_./:=".contains(c));
        if is_plain { word.to_owned() } else { format!("'{}'", word.replace('\'', r"'\''")) }
    };
    let name = Some(Path::new(grammar)).filter(|path| path.is_absolute()).and_then(Path::file_name);
    let mut line =
        format!("nomlex generate -g {}", quoted(&name.map_or(grammar.into(), |name| name.to_string_lossy())));
    line.extend(
        bytes.then_some(" --bytes".to_owned()).into_iter().chain(depth.map(|depth| format!(" --depth {depth}"))),
    );
    for (flag, pairs) in [("set", options), ("parser", parsers)] {
        line.extend(pairs.iter().map(|(key, value)| format!(" --{flag} {}", quoted(&format!("{key}={value}")))));
    }
    line + " -o THIS_FILE"
}
