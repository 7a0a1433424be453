use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use nomlex::{Encoding, Limits, Position};

const EXAMPLES: &str = "\
Examples:
  nomlex tokenize data.json                  the file picks the grammar
  nomlex tokenize -g sql --text 'select 1'
  nomlex new calc && nomlex playground calc.toml

Exit status: 0 if all is well; 1 for tokens with errors, failed snapshots, findings or a stale file;
2 for a wrong call, an unreadable input or an invalid grammar.";

const TOKENIZE_EXAMPLES: &str = "\
Examples:
  nomlex tokenize --no-trivia query.sql
  nomlex tokenize -g calc.toml --format color --text '1 + x'
  nomlex tokenize -g split --set 'delimiters=[\";\", \"|\"]' --format jsonl < data.txt
  nomlex tokenize --format html script.py > script.html";

/// Fast, lossless lexers from grammar files.
#[derive(Parser)]
#[command(name = "nomlex", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Change a limit: mode_depth, token_size, parser_window, file_size, include_depth, regex_size, grammar_size, backtracking or automaton_states
    #[arg(long = "limit", value_name = "NAME=N", global = true, value_parser = limit)]
    limits: Vec<(Field, usize)>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the tokens of files, a text or standard input
    #[command(after_help = TOKENIZE_EXAMPLES)]
    Tokenize(Tokenize),
    /// Say why the token at a place is what it is
    #[command(
        after_help = "Examples:\n  nomlex explain --at 12:5 query.sql\n  nomlex explain -g calc.toml --at 1:1 --text iffy"
    )]
    Explain(Explain),
    /// Edit a grammar in the browser, and see its tokens as you type
    #[command(after_help = "Examples:\n  nomlex playground\n  nomlex playground python\n  nomlex playground calc.toml")]
    Playground(Playground),
    /// Compare the examples of grammar files with their snapshots
    #[command(after_help = "Examples:\n  nomlex test\n  nomlex test --update calc.toml")]
    Test {
        /// Write the snapshots that are missing or differ
        #[arg(long)]
        update: bool,
        /// Grammar files, or folders to search for them
        #[arg(value_name = "PATH", default_value = "grammars")]
        paths: Vec<PathBuf>,
    },
    /// Find what can never apply in grammar files: rules, alternatives, conditions, keywords, modes and fragments
    #[command(after_help = "Examples:\n  nomlex check\n  nomlex check calc.toml")]
    Check {
        /// Grammar files, or folders to search for them
        #[arg(value_name = "PATH", default_value = "grammars")]
        paths: Vec<PathBuf>,
    },
    /// Write a lexer as one Rust file that needs no crate, no allocator and no std
    #[command(
        after_help = "Examples:\n  nomlex generate -g calc.toml -o src/lexer.rs\n  nomlex generate -g calc.toml -o src/lexer.rs --check"
    )]
    Generate(Generate),
    /// List the built-in grammars
    List,
    /// Write NAME.toml, a small grammar to start from
    #[command(after_help = "Examples:\n  nomlex new calc\n  nomlex new grammars/calc")]
    New {
        /// The grammar's name, which may have a folder before it
        name: PathBuf,
    },
    /// Print a completion script for a shell
    #[command(
        after_help = "Examples:\n  source <(nomlex completions bash)\n  nomlex completions fish > ~/.config/fish/completions/nomlex.fish"
    )]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Tokenize {
    /// A built-in grammar or a grammar file [default: by each file's name and first lines]
    #[arg(short, long, value_name = "NAME|PATH")]
    pub grammar: Option<String>,
    /// Override an option of the grammar's tokenizer
    #[arg(long = "set", value_name = "KEY=TOML_VALUE", value_parser = assignment)]
    pub options: Vec<(String, String)>,
    /// How to print the tokens
    #[arg(long, value_enum, default_value_t = Format::Table)]
    pub format: Format,
    /// Leave out whitespace and comments, unless they have an error
    #[arg(long)]
    pub no_trivia: bool,
    /// The encoding of the files, such as utf-16le or latin1 [default: what each marks or declares, else UTF-8]
    #[arg(long, value_name = "LABEL")]
    pub encoding: Option<Encoding>,
    /// What to do about bytes that are not text in that encoding
    #[arg(long, value_enum, value_name = "WHAT", default_value_t = OnInvalidBytes::Stop)]
    pub invalid_bytes: OnInvalidBytes,
    /// Threads for large files [default: all cores]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    /// Tokenize this text
    #[arg(long, conflicts_with = "files", allow_hyphen_values = true)]
    pub text: Option<String>,
    /// Files, with - for standard input [default: standard input]
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
}

#[derive(Args)]
pub struct Explain {
    /// A built-in grammar or a grammar file [default: by the file's name and first lines]
    #[arg(short, long, value_name = "NAME|PATH")]
    pub grammar: Option<String>,
    /// Override an option of the grammar's tokenizer
    #[arg(long = "set", value_name = "KEY=TOML_VALUE", value_parser = assignment)]
    pub options: Vec<(String, String)>,
    /// The place, with both counted from 1, and the column in characters
    #[arg(long, value_name = "LINE:COLUMN", value_parser = position)]
    pub at: Position,
    /// The encoding of the file [default: what it marks or declares, else UTF-8]
    #[arg(long, value_name = "LABEL")]
    pub encoding: Option<Encoding>,
    /// Explain a token of this text
    #[arg(long, conflicts_with = "file", allow_hyphen_values = true)]
    pub text: Option<String>,
    /// The file [default: standard input]
    pub file: Option<PathBuf>,
}

#[derive(Args)]
pub struct Generate {
    /// A built-in grammar or a grammar file
    #[arg(short, long, value_name = "NAME|PATH")]
    pub grammar: String,
    /// Override an option of the grammar's tokenizer
    #[arg(long = "set", value_name = "KEY=TOML_VALUE", value_parser = assignment)]
    pub options: Vec<(String, String)>,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write nothing, and exit with 1 if the file is not what would be written
    #[arg(long, requires = "output")]
    pub check: bool,
    /// Lex `&[u8]`, in which each byte is the character of its number
    #[arg(long)]
    pub bytes: bool,
    /// How deep modes and indentation may nest [default: 256]
    #[arg(long, value_name = "N")]
    pub depth: Option<usize>,
    /// The Rust path of the nom parser that the grammar calls NAME
    #[arg(long = "parser", value_name = "NAME=PATH", value_parser = assignment)]
    pub parsers: Vec<(String, String)>,
}

#[derive(Args)]
pub struct Playground {
    /// A built-in grammar to start from, or a grammar file to edit and save [default: a small template]
    #[arg(value_name = "NAME|PATH")]
    pub grammar: Option<String>,
    /// Only print the page's address
    #[arg(long)]
    pub no_open: bool,
    /// The port on 127.0.0.1 [default: a free one]
    #[arg(long, value_name = "N")]
    pub port: Option<u16>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    /// A token a line, for people
    Table,
    /// A JSON object a token
    Jsonl,
    /// The source, highlighted for a terminal
    Color,
    /// The source, highlighted, as one page
    Html,
    /// How many tokens there are of each kind
    Count,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum OnInvalidBytes {
    /// End the file there, with status 2
    Stop,
    /// Go on with U+FFFD, in a token that has an error
    Replace,
}

type Field = fn(&mut Limits) -> &mut usize;

const LIMITS: [(&str, Field); 9] = [
    ("mode_depth", |limits| &mut limits.mode_depth),
    ("token_size", |limits| &mut limits.token_size),
    ("parser_window", |limits| &mut limits.parser_window),
    ("file_size", |limits| &mut limits.file_size),
    ("include_depth", |limits| &mut limits.include_depth),
    ("regex_size", |limits| &mut limits.regex_size),
    ("grammar_size", |limits| &mut limits.grammar_size),
    ("backtracking", |limits| &mut limits.backtracking),
    ("automaton_states", |limits| &mut limits.automaton_states),
];

impl Arguments {
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        for (field, value) in &self.limits {
            *field(&mut limits) = *value;
        }
        limits
    }
}

fn assignment(text: &str) -> Result<(String, String), String> {
    let (key, value) = text.split_once('=').ok_or("it needs a name, `=` and a value")?;
    Ok((key.trim().to_owned(), value.to_owned()))
}

fn position(text: &str) -> Result<Position, &'static str> {
    let numbers = text.split_once(':').and_then(|(line, column)| line.parse().ok().zip(column.parse().ok()));
    numbers.map(|(line, column)| Position { line, column }).ok_or("it needs a line and a column, such as 12:5")
}

fn limit(text: &str) -> Result<(Field, usize), String> {
    let (name, value) = assignment(text)?;
    let (_, field) = LIMITS
        .into_iter()
        .find(|known| known.0 == name)
        .ok_or_else(|| format!("the limits are {}", LIMITS.map(|known| known.0).join(", ")))?;
    Ok((field, value.parse().map_err(|_| "a limit is a whole number")?))
}
