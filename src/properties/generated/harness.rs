//! Compiles many generated lexers into one program, without optimisation, and holds their tokens against the engine's.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::summary::summary;
use crate::generate::Options;
use crate::lexer::Engine;
use crate::{Grammar, Lexer, Token};

/// The reference takes quadratic time, so a longer text is held against the engine's fastest scan.
const LONGEST_FOR_REFERENCE: usize = 2000;

/// The starts of the functions by which the runtime reads a character.
const READERS: [&str; 2] = [
    "fn class_at(bytes: &[u8], at: usize) -> (usize, usize) {",
    "fn char_at(&self, at: usize) -> Option<(char, usize)> {",
];

pub struct Case {
    pub name: String,
    pub grammar: Grammar,
    pub is_bytes: bool,
    pub depth: usize,
    pub texts: Vec<String>,
}

/// What a generated lexer has made of one text.
pub struct Output {
    /// The characters that its exact scan and its blocks have read.
    pub reads: usize,
    pub tokens: String,
}

impl Case {
    pub fn new(name: &str, grammar: Grammar, texts: Vec<String>) -> Case {
        Case { name: name.to_owned(), grammar, is_bytes: false, depth: 256, texts }
    }

    pub fn of_file(file: &str, texts: Vec<String>) -> Case {
        Case::new(file, Grammar::from_toml(file).unwrap(), texts)
    }

    pub fn options(&self) -> Options {
        let options = Options::new().depth(self.depth);
        if self.is_bytes { options.bytes() } else { options }
    }

    /// What the generated lexer is given. With bytes, that is Latin-1 where it can be and else UTF-8.
    fn input(&self, text: &str) -> Vec<u8> {
        let encode = |c: char| match u8::try_from(c) {
            Ok(byte) if self.is_bytes => vec![byte],
            _ => c.to_string().into(),
        };
        text.chars().flat_map(encode).collect()
    }

    fn expected(&self, lexer: &Lexer, text: &str) -> String {
        let as_latin: String = self.input(text).into_iter().map(char::from).collect();
        let text = if self.is_bytes { &as_latin } else { text };
        let starts: Vec<usize> = text.char_indices().map(|(at, _)| at).collect();
        let place = |at: usize| if self.is_bytes { starts.partition_point(|&start| start < at) } else { at };
        let lexer =
            lexer.with_engine(if text.len() > LONGEST_FOR_REFERENCE { Engine::Auto } else { Engine::Reference });
        let summaries = [lexer.tokens(text), lexer.tokens(text).without_trivia()].map(|tokens| {
            summary(tokens.map(|it: Token| {
                (place(it.range().start)..place(it.range().end), it.kind(), it.is_trivia(), it.error())
            }))
        });
        summaries.join("|")
    }
}

/// The outputs of each case, with one for each of its texts.
pub fn run(cases: &[Case], edition: &str) -> Vec<Vec<Output>> {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    let mut main = include_str!("driver.rs.in").to_owned();
    let mut lexers = String::new();
    let mut texts = String::new();
    for (index, case) in cases.iter().enumerate() {
        let source = case.grammar.generate(&case.options()).unwrap_or_else(|error| panic!("{}\n{error}", case.name));
        write(&format!("m{index}.rs"), &counting_reads(&source));
        let body = if index % 2 == 0 { ";".to_owned() } else { format!("{{ include!(\"m{index}.rs\"); }}") };
        _ = writeln!(main, "mod m{index} {body}");
        let text = if case.is_bytes { "bytes" } else { "std::str::from_utf8(bytes).unwrap()" };
        _ = writeln!(lexers, "(|bytes, hides| tokens!(m{index}, {text}, hides), {}),", stated_stack(&source));
        for text in &case.texts {
            let hex: String = case.input(text).iter().map(|byte| format!("{byte:02x}")).collect();
            _ = writeln!(texts, "{index} {hex}");
        }
    }
    write("main.rs", &format!("{main}static LEXERS: &[(Run, usize)] = &[{lexers}];"));
    write("summary.rs", include_str!("summary.rs"));
    write("texts", &texts);

    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.args(["--edition", edition, "main.rs"]);
    if cases.iter().any(|case| case.grammar.build().unwrap().calls_user()) {
        write("parsers.rs", include_str!("parsers.rs"));
        let nom = nom_library();
        rustc.arg("-L").arg(nom.parent().unwrap()).arg("--extern").arg(format!("nom={}", nom.display()));
    } else {
        write("parsers.rs", "");
    }
    output_of(&mut rustc, folder.path());
    let printed = output_of(&mut Command::new(folder.path().join("main")), folder.path());
    let mut outputs = printed.lines().map(|line| {
        let (reads, tokens) = line.split_once(' ').unwrap();
        Output { reads: reads.parse().unwrap(), tokens: tokens.to_owned() }
    });
    cases.iter().map(|case| outputs.by_ref().take(case.texts.len()).collect()).collect()
}

/// Runs the cases, and asserts that they give the engine's tokens.
pub fn assert_equal_the_engine(cases: &[Case], edition: &str) -> Vec<Vec<Output>> {
    let outputs = run(cases, edition);
    let mut reports: Vec<String> = Vec::new();
    for (case, outputs) in cases.iter().zip(&outputs) {
        assert_eq!(outputs.len(), case.texts.len());
        let lexer = case.grammar.build().unwrap();
        let outcomes =
            case.texts.iter().zip(outputs).map(|(text, output)| (text, &output.tokens, case.expected(&lexer, text)));
        let wrong = outcomes.filter(|(_, given, expected)| *given != expected);
        if let Some((text, given, expected)) = wrong.min_by_key(|(text, ..)| text.len()) {
            let Case { name, is_bytes, .. } = case;
            let text = format!("{text:?}");
            reports.push(format!(
                "{name}\nbytes: {is_bytes}, text: {text:.300}\n   given: {given:.1500}\nexpected: {expected:.1500}\n"
            ));
        }
    }
    assert!(reports.is_empty(), "{}", reports.join("\n"));
    outputs
}

fn counting_reads(source: &str) -> String {
    assert!(source.contains(READERS[0]) && source.contains("trait Text") == source.contains(READERS[1]));
    READERS
        .iter()
        .fold(source.to_owned(), |source, start| source.replace(start, &format!("{start} crate::count_read();")))
}

/// The bytes of stack that the file says it needs.
fn stated_stack(source: &str) -> usize {
    let (_, rest) = source.split_once("the lexer needs at most ").unwrap();
    rest.split_once(" KiB").unwrap().0.parse::<usize>().unwrap() << 10
}

/// The newest build of nom 8 beside this test's own program.
fn nom_library() -> PathBuf {
    let folder = std::env::current_exe().unwrap().parent().unwrap().to_owned();
    let is_nom = |path: &PathBuf| {
        let name = path.file_name().unwrap().to_str().unwrap();
        let sources =
            std::fs::read_to_string(folder.join(name.replacen("lib", "", 1)).with_extension("d")).unwrap_or_default();
        name.starts_with("libnom-") && name.ends_with(".rlib") && sources.contains("nom-8")
    };
    let libraries = std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()).filter(is_nom);
    libraries.max_by_key(|path| path.metadata().unwrap().modified().unwrap()).unwrap()
}

fn output_of(command: &mut Command, folder: &Path) -> String {
    let output = command.current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{:.4000}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
