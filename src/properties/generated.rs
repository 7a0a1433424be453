//! Generated lexers against the reference. Each test compiles all of its lexers into one program.

use std::fmt::Write;
use std::process::Command;

use proptest::prelude::*;

use super::{arbitrary, samples};
use crate::generate::Options;
use crate::lexer::Engine;
use crate::{Draft, Grammar, Limits, Registry};

/// It reads a lexer's number and a text in hex from each line of a file, and prints the tokens with and without trivia.
const DRIVER: &str = r#"
#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings)]
extern crate std;
use std::{format, println, string::String, vec::Vec};

macro_rules! tokens {
    ($module:ident, $text:expr) => {
        [$module::Lexer::new($text), $module::Lexer::new($text).without_trivia()].map(|lexer| {
            lexer.map(|it| format!("{:?}", (it.range(), it.kind().name(), it.is_trivia(), it.error()))).collect::<String>()
        })
    };
}

fn main() {
    for line in std::fs::read_to_string("texts").unwrap().lines() {
        let (lexer, hex) = line.split_once(' ').unwrap();
        let bytes: Vec<u8> = (0..hex.len() / 2).map(|at| u8::from_str_radix(&hex[2 * at..][..2], 16).unwrap()).collect();
        println!("{}", run(lexer.parse().unwrap(), &bytes).join("|"));
    }
}
"#;

struct Case {
    name: String,
    grammar: Grammar,
    is_bytes: bool,
    texts: Vec<String>,
}

impl Case {
    fn new(name: &str, grammar: Grammar, texts: Vec<String>) -> Case {
        Case { name: name.to_owned(), grammar, is_bytes: false, texts }
    }

    /// What the generated lexer is given. With bytes, that is Latin-1 where it can be and else UTF-8.
    fn input(&self, text: &str) -> Vec<u8> {
        let encode =
            |c: char| u8::try_from(c).ok().filter(|_| self.is_bytes).map_or(c.to_string().into(), |byte| vec![byte]);
        text.chars().flat_map(encode).collect()
    }

    fn expected(&self, lexer: &crate::Lexer, input: &[u8]) -> String {
        let text: String = if self.is_bytes {
            input.iter().copied().map(char::from).collect()
        } else {
            str::from_utf8(input).unwrap().into()
        };
        let place = |at: usize| if self.is_bytes { text[..at].chars().count() } else { at };
        let show = |it: crate::Token| {
            let range = place(it.range().start)..place(it.range().end);
            format!("{:?}", (range, it.kind(), it.is_trivia(), it.error()))
        };
        [lexer.tokens(&text), lexer.tokens(&text).without_trivia()]
            .map(|tokens| tokens.map(show).collect::<String>())
            .join("|")
    }
}

/// The output of the program, with a line for each text.
fn compile_and_run(cases: &[Case], edition: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let (mut main, mut arms, mut texts) = (DRIVER.to_owned(), String::new(), String::new());
    for (index, case) in cases.iter().enumerate() {
        let options = if case.is_bytes { Options::new().bytes() } else { Options::new() };
        let source = case.grammar.generate(&options).unwrap_or_else(|error| panic!("{}\n{error}", case.name));
        std::fs::write(folder.path().join(format!("m{index}.rs")), source).unwrap();
        let body = if index % 2 == 0 { ";".to_owned() } else { format!("{{ include!(\"m{index}.rs\"); }}") };
        _ = writeln!(main, "mod m{index} {body}");
        let text = if case.is_bytes { "bytes" } else { "std::str::from_utf8(bytes).unwrap()" };
        _ = writeln!(arms, "{index} => tokens!(m{index}, {text}),");
        for text in &case.texts {
            _ = writeln!(
                texts,
                "{index} {}",
                case.input(text).iter().map(|byte| format!("{byte:02x}")).collect::<String>()
            );
        }
    }
    _ = writeln!(
        main,
        "fn run(lexer: usize, bytes: &[u8]) -> [String; 2] {{ match lexer {{ {arms} _ => panic!() }} }}"
    );
    std::fs::write(folder.path().join("main.rs"), main).unwrap();
    std::fs::write(folder.path().join("texts"), texts).unwrap();
    let run = |command: &mut Command| {
        let output = command.current_dir(folder.path()).output().unwrap();
        assert!(output.status.success(), "{:.4000}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    run(Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into())).args(["--edition", edition, "main.rs"]));
    run(&mut Command::new(folder.path().join("main")))
}

fn assert_equal_the_reference(cases: &[Case], edition: &str) {
    let output = compile_and_run(cases, edition);
    let (mut lines, mut wrong) = (output.lines(), Vec::new());
    for case in cases {
        let lexer = case.grammar.build().unwrap().with_engine(Engine::Reference);
        let outcomes =
            case.texts.iter().map(|text| (text, lines.next().unwrap(), case.expected(&lexer, &case.input(text))));
        let shortest = outcomes.filter(|(_, given, expected)| given != expected).min_by_key(|(text, ..)| text.len());
        wrong.extend(shortest.map(|(text, given, expected)| {
            format!(
                "{}\nbytes: {}, text: {text:?}\n   given: {given}\nexpected: {expected}\n",
                case.name, case.is_bytes
            )
        }));
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn random_grammars() {
    let texts = || prop::collection::vec((0..60usize).prop_flat_map(|most| arbitrary::small_text(most + 1)), 150);
    let can_be_generated =
        |file: &String| !["terminator", "here_document", "parser"].iter().any(|key| file.contains(key));
    let files = samples(30, (arbitrary::grammar().prop_filter("refused", can_be_generated), texts()));
    let of_file = |(file, texts): (String, _)| Case::new(&file, Grammar::from_toml(&file).unwrap(), texts);
    let composed = samples(10, (arbitrary::grammar_of_blocks(), texts()));
    let composed = composed.into_iter().map(|(grammar, texts)| Case::new(&format!("{grammar:?}"), grammar, texts));
    let cases = files.into_iter().map(of_file).chain(composed).enumerate();
    assert_equal_the_reference(
        &cases.map(|(index, case)| Case { is_bytes: index % 5 == 4, ..case }).collect::<Vec<_>>(),
        "2021",
    );
}

#[test]
fn built_in_grammars() {
    let names =
        "json json-strict json5 css xml sql sql-sqlite sql-server toml c rust javascript python tsx words split";
    let texts = samples(400, arbitrary::source_text(30));
    let case = |name: &str| {
        let path = format!("{}/grammars/{name}.toml", env!("CARGO_MANIFEST_DIR"));
        let Draft { grammar, examples, .. } =
            Registry::new().draft(&path, &std::fs::read_to_string(&path).unwrap()).unwrap();
        let examples = examples.into_iter().map(|(_, input)| input.unwrap());
        // Each example also with its start or its end cut off.
        let cut = |text: String| {
            let halves = text.char_indices().step_by(7).flat_map(|(at, _)| [&text[..at], &text[at..]]);
            halves.map(str::to_owned).collect::<Vec<_>>()
        };
        let texts = examples.flat_map(cut).chain(texts.iter().cloned()).collect();
        Case::new(name, grammar, texts)
    };
    assert_equal_the_reference(&names.split(' ').map(case).collect::<Vec<_>>(), "2024");
}

/// In quadratic time, each of these would take hours.
#[test]
fn texts_that_invite_going_back_and_names_that_are_code() {
    let file = r##"
        description = "*/ \" \n fn f() {} \u202e"
        rule = [
            { kind = "self", regex = '(ab)+c', error = "\"#\\ {} \n \u202e" },
            { kind = "Self", regex = '[ab]' },
            { kind = "a-b", delimited = { open = "(", close = ")", nested = true }, followed_by = "!" },
            { kind = "a_b", literal = "(" },
            { kind = "1é", literal = "x", followed_by = "x*y" },
            { kind = "ALL", literal = "x" },
            { kind = "open", literal = "{", push = "main" },
        ]"##;
    let grammar = Grammar::from_toml(file).unwrap().limits(Limits { mode_depth: 256, ..Limits::default() });
    let short = vec!["abcab((x))!(xxy".to_owned(), "{".repeat(300)];
    assert_equal_the_reference(&[Case::new(file, grammar.clone(), short)], "2021");

    let output =
        compile_and_run(&[Case::new(file, grammar, ["ab", "xx"].map(|piece| piece.repeat(150_000)).into())], "2024");
    let counts: Vec<_> = output.lines().map(|line| line.matches("None").count()).collect();
    assert_eq!(counts, [600_000; 2]);
}
