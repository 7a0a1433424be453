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

        let text = repeated(50);
        assert_eq!(two_threads.install(|| lexer.tokenize_parallel(&text).len()), lexer.tokenize(&text).len());
        let two = ("two", || two_threads.install(|| lexer.tokenize_parallel(&text)));
        let threads = suite.ratio(&format!("threads on {name}"), ("one", || lexer.tokenize(&text)), two);

        let text = repeated(10);
        assert_eq!(count_streamed(&lexer, &text), lexer.tokenize(&text).len());
        let whole = ("in memory", || lexer.tokenize(&text));
        let stream = suite.ratio(&format!("streaming {name}"), whole, ("reader", || count_streamed(&lexer, &text)));
        let build = suite.ratio(&format!("building for {name}"), ("load and build", || built_in(grammar)), whole);
        suite.row(name, [threads, stream, build * text.len() as f64 / 1e7]);
    }
}

fn count_streamed(lexer: &Lexer, text: &str) -> usize {
    let (mut reader, mut count) = (lexer.reader(text.as_bytes()), 0);
    while let Some(batch) = reader.next_batch().expect("the text is UTF-8") {
        count += batch.len();
    }
    count
}
