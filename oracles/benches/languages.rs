//! The language grammars beside each language's own lexer, on real files, each lexed by itself.

#[path = "../../benches/speed/report.rs"]
mod report;
#[path = "../../benches/speed/suite.rs"]
#[allow(dead_code, reason = "the other benchmark uses the rest")]
mod suite;

use std::hint::black_box;

use nomlex::Lexer;
use nomlex_oracles::{self as real, File};
use suite::{Suite, built_in};

/// About this many bytes of each language are lexed.
const SAMPLE: usize = 4_000_000;

fn main() {
    let mut suite = Suite::from_arguments();
    suite.table(
        "Real files collected, as a multiple of the speed of the language's own lexer",
        &["Grammar and peer", "Speed"],
    );
    against(&mut suite, "python", "ruff_python_parser", real::python(), |text, count| {
        let mut lexer = ruff_python_parser::lexer::lex(text, ruff_python_parser::Mode::Module);
        let kinds = std::iter::from_fn(|| Some(lexer.next_token()).filter(|kind| !kind.is_eof()));
        collect(kinds, count)
    });
    against(&mut suite, "rust", "rustc's lexer", real::rust(), |text, count| {
        let tokens = ra_ap_rustc_lexer::tokenize(text, ra_ap_rustc_lexer::FrontmatterAllowed::No);
        collect(tokens.map(|token| (matches!(token.kind, ra_ap_rustc_lexer::TokenKind::Ident), token.len)), count)
    });
    against(&mut suite, "toml", "toml_parser", real::toml(), |text, count| {
        collect(toml_parser::Source::new(text).lex().map(|token| (token.kind(), token.span().end() as u32)), count)
    });

    suite.table("Real files collected, as a multiple of the speed of a whole parse", &["Grammar and peer", "Speed"]);
    let (lexer, texts, mut allocator) =
        (built_in("javascript"), sample(real::javascript()), oxc_allocator::Allocator::new());
    let parse = || {
        for text in &texts {
            allocator.reset();
            black_box(oxc_parser::Parser::new(&allocator, text, oxc_span::SourceType::cjs()).parse());
        }
    };
    let ratio = suite.ratio("javascript and oxc", ("peer", parse), ("nomlex", || lex(&lexer, &texts)));
    suite.row("`javascript` and oxc_parser, with its allocator reused", [ratio]);

    let corpus = std::env::var_os("NOMLEX_CORPUS").map(|corpus| std::path::PathBuf::from(corpus).join("bench"));
    let corpus = corpus.expect("NOMLEX_CORPUS names the corpus");
    let of_corpus = |name: &str| vec![std::fs::read_to_string(corpus.join(name)).expect("the corpus has the file")];
    let (css, sheet) = (built_in("css"), of_corpus("bootstrap.css"));
    suite.table("Beside `css` on bootstrap.css", &["Grammar", "bytes a second, to `css`", "time to build, to `css`"]);
    for (grammar, texts) in [
        ("javascript", sample(real::javascript())),
        ("c", sample(real::c())),
        ("json5", of_corpus("twitter.json")),
        ("shell", sample(real::shell())),
        ("python", sample(real::python())),
        ("rust", sample(real::rust())),
        ("toml", sample(real::toml())),
    ] {
        let (lexer, bytes) = (built_in(grammar), texts.iter().map(String::len).sum::<usize>());
        let times = suite.ratio(
            &format!("{grammar} beside css"),
            ("css", || lex(&css, &sheet)),
            (grammar, || lex(&lexer, &texts)),
        );
        let build =
            suite.ratio(&format!("building {grammar}"), (grammar, || built_in(grammar)), ("css", || built_in("css")));
        suite.row(&format!("`{grammar}`"), [times * bytes as f64 / sheet[0].len() as f64, build]);
    }
    report::publish(&suite.finish(), real::project(), "`cargo bench --manifest-path oracles/Cargo.toml`");
}

/// The peer has room for all its tokens in advance, and keeps at most 8 bytes of each.
fn against(suite: &mut Suite, grammar: &str, name: &str, files: Vec<File>, peer: fn(&str, usize) -> usize) {
    let (lexer, texts) = (built_in(grammar), sample(files));
    let counts: Vec<usize> = texts.iter().map(|text| peer(text, 0)).collect();
    let by_peer = || texts.iter().zip(&counts).map(|(text, &count)| peer(text, count)).sum::<usize>();
    let ratio = suite.ratio(&format!("{grammar} and its peer"), ("peer", by_peer), ("nomlex", || lex(&lexer, &texts)));
    suite.row(&format!("`{grammar}` and {name}"), [ratio]);
}

fn lex(lexer: &Lexer, texts: &[String]) -> usize {
    texts.iter().map(|text| lexer.tokenize(text).len()).sum()
}

fn collect<T>(tokens: impl Iterator<Item = T>, count: usize) -> usize {
    let mut all = Vec::with_capacity(count);
    all.extend(tokens);
    black_box(all).len()
}

/// Files at even steps through the list.
fn sample(files: Vec<File>) -> Vec<String> {
    let step = files.iter().map(|file| file.text.len()).sum::<usize>().div_ceil(SAMPLE);
    files.into_iter().step_by(step).map(|file| file.text).collect()
}
