//! Short ways to get a lexer and to look at its tokens.

use std::path::{Path, PathBuf};

use nomlex::{Grammar, Lexer, ReadError, Registry, TokenKind};

pub fn built_in(name: &str) -> Lexer {
    Registry::new().grammar(name).unwrap().build().unwrap()
}

pub fn from_toml(text: &str) -> Lexer {
    Grammar::from_toml(text).unwrap().build().unwrap()
}

/// The texts of the tokens that a parser would see.
pub fn texts<'a, K: TokenKind>(lexer: &'a Lexer<K>, text: &'a str) -> Vec<&'a str> {
    lexer.tokens(text).without_trivia().map(|token| token.text()).collect()
}

pub fn kinds<K: TokenKind>(lexer: &Lexer<K>, text: &str) -> Vec<K> {
    lexer.tokens(text).without_trivia().map(|token| token.kind()).collect()
}

pub fn errors<'a, K: TokenKind>(lexer: &'a Lexer<K>, text: &'a str) -> Vec<&'a str> {
    lexer.tokens(text).filter_map(|token| token.error()).collect()
}

/// Each token with its place, as text.
pub fn listing(lexer: &Lexer, text: &str) -> Vec<String> {
    lexer.tokens(text).located().map(|(token, position)| format!("{position} {token:?}")).collect()
}

/// The same from a reader, and the error that ended it.
pub fn read_listing<R: std::io::Read>(mut reader: nomlex::Reader<R>) -> (Vec<String>, Option<ReadError>) {
    let mut tokens = Vec::new();
    loop {
        match reader.next_batch() {
            Ok(Some(batch)) => tokens.extend(batch.iter().located().map(|(token, at)| format!("{at} {token:?}"))),
            end => return (tokens, end.err()),
        }
    }
}

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The files in `folder` and below it, in order.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let paths = entries.map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect();
    files.sort();
    files
}

pub fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.as_ref().display()))
}

pub fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

/// Runs `check` on seeded random values.
pub fn for_all<S: proptest::strategy::Strategy>(cases: u32, strategy: S, check: impl Fn(S::Value)) {
    use proptest::test_runner::{Config, RngSeed, TestRunner};
    let config = Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new(config).run(&strategy, |value| {
        check(value);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}
