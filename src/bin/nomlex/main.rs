//! The `nomlex` command: arguments and output.

mod advice;
mod arguments;
mod check;
mod explain;
mod format;
mod generate;
mod input;
mod new;
mod playground;
mod report;
mod test;
mod tokenize;

use std::io::{self, Write};
use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use nomlex::Registry;
use report::Report;

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let registry = Registry::new().limits(arguments.limits());
    let mut report = Report::default();
    let outcome = match arguments.command {
        Command::Tokenize(arguments) => tokenize::run(&registry, &arguments, &mut report),
        Command::Explain(arguments) => explain::run(&registry, &arguments, &mut report),
        Command::Playground(arguments) => playground::run(registry, &arguments, &mut report),
        Command::Test { update, paths } => test::run(&registry, &paths, update, &mut report),
        Command::Check { paths } => check::run(&registry, &paths, &mut report),
        Command::Generate(arguments) => generate::run(registry, &arguments, &mut report),
        Command::List => list(&registry),
        Command::New { name } => new::run(&name, &mut report),
        Command::Completions { shell } => completions(shell),
    };
    // Whoever closed the pipe has all that they wanted.
    if let Some(error) = outcome.err().filter(|error| error.kind() != io::ErrorKind::BrokenPipe) {
        report.trouble(&format!("cannot write the output: {error}"));
    }
    report.exit_code()
}

fn list(registry: &Registry) -> io::Result<()> {
    let mut out = io::stdout().lock();
    for grammar in registry.list() {
        let extensions: String = grammar.extensions.iter().map(|extension| format!(" .{extension}")).collect();
        let extensions = if extensions.is_empty() { extensions } else { format!(" ({})", &extensions[1..]) };
        writeln!(out, "{:<13} {}{extensions}", grammar.name, grammar.description)?;
    }
    Ok(())
}

fn completions(shell: clap_complete::Shell) -> io::Result<()> {
    // Given standard output itself, the generator would panic on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "nomlex", &mut script);
    io::stdout().write_all(&script)
}
