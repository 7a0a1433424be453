//! Threads, streams, and the cost of building a lexer.

use nomlex::Lexer;

use crate::inputs::Inputs;
use crate::suite::{Suite, built_in};

pub fn run(suite: &mut Suite, inputs: &Inputs) {
    let files = [("json", &inputs.json[0]), ("json", &inputs.json[2]), ("sql", &inputs.sql), ("css", &inputs.css)];
    let two_threads = rayon::ThreadPoolBuilder::new().num_threads(2).build().expect("threads can be started");
    suite.table(
        "Built-in grammars, as a multiple of `tokenize` on one thread",
        &["Input, repeated", "speed of two threads, 50 MB", "speed of a reader, 10 MB", "time to build, against 10 MB"],
    );
    for (grammar, input) in files {
        let (lexer, name) = (built_in(grammar), &input.name);
        let repeated = |megabytes: usize| input.text.repeat((megabytes * 1_000_000).div_ceil(input.text.len()));

        let (text, group) = (repeated(50), format!("50 MB of {name}"));
        assert_eq!(two_threads.install(|| lexer.tokenize_parallel(&text).len()), lexer.tokenize(&text).len());
        let one = suite.time(&group, "one thread", || lexer.tokenize(&text));
        let two = suite.time(&group, "two threads", || two_threads.install(|| lexer.tokenize_parallel(&text)));

        let (text, group) = (repeated(10), format!("10 MB of {name}"));
        assert_eq!(count_streamed(&lexer, &text), lexer.tokenize(&text).len());
        let whole = suite.time(&group, "in memory", || lexer.tokenize(&text));
        let streamed = suite.time(&group, "reader", || count_streamed(&lexer, &text));
        let build = suite.time(&group, "load and build", || built_in(grammar));
        suite.row(name, [one / two, whole / streamed, build / (whole * 1e7 / text.len() as f64)]);
    }
}

fn count_streamed(lexer: &Lexer, text: &str) -> usize {
    let (mut reader, mut count) = (lexer.reader(text.as_bytes()), 0);
    while let Some(batch) = reader.next_batch().expect("the text is UTF-8") {
        count += batch.len();
    }
    count
}
