//! Readers and pushed chunks. That cuts make no difference is a property test in `src/properties/`.

use std::io::{self, Read};

use nomlex::{Cancel, ReadError};

use crate::support::{built_in, listing, read_listing};

struct Failing(Vec<io::ErrorKind>);

impl Read for Failing {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.pop().map_or(Ok(0), |kind| Err(kind.into()))
    }
}

#[test]
fn a_read_error_arrives_after_the_tokens_before_it() {
    let lexer = built_in("json");
    let source = b"[1".chain(Failing(vec![io::ErrorKind::Interrupted])).chain(&b"2,3"[..]);
    let (tokens, error) = read_listing(lexer.reader(source.chain(Failing(vec![io::ErrorKind::TimedOut]))));
    assert_eq!(tokens, listing(&lexer, "[12,"));
    assert!(matches!(error, Some(ReadError::Io(error)) if error.kind() == io::ErrorKind::TimedOut));
}

#[test]
fn a_token_is_given_as_soon_as_it_is_certain() {
    let lexer = built_in("sql");
    let mut stream = lexer.stream();
    let mut push = |chunk: &str| -> Vec<String> {
        stream.push(chunk.as_bytes());
        stream.next_batch().unwrap().iter().flatten().map(|token| token.text().to_owned()).collect()
    };
    assert_eq!(push("select 'a"), ["select", " "]);
    assert_eq!(push("'"), [""; 0]);
    assert_eq!(push(";"), ["'a'", ";"]);
}

#[test]
fn a_parallel_reader_gives_the_tokens_of_the_whole_and_then_its_error() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    for (grammar, line) in [
        ("sql", "select 'é\n' /* a\r\n*/ from a_table_with_a_long_name;\r\n"),
        ("python", "if a:\n  f'''{b}\nsome long text in the string'''\n"),
    ] {
        let (lexer, text) = (built_in(grammar), line.repeat(70_000));
        let (mut whole, source) = (lexer.tokens(&text).located(), text.as_bytes());
        pool.install(|| {
            let mut reader = lexer.reader(source.chain(Failing(vec![io::ErrorKind::TimedOut]))).parallel();
            let error = loop {
                match reader.next_batch() {
                    Ok(batch) => {
                        batch.unwrap().iter().located().for_each(|token| assert_eq!(Some(token), whole.next()))
                    }
                    Err(error) => break error,
                }
            };
            assert!(matches!(error, ReadError::Io(_)) && whole.count() <= 2);
        });
    }
}

#[test]
fn a_cancelled_reader_says_so() {
    let (lexer, cancel) = (built_in("json"), Cancel::new());
    let mut reader = lexer.reader(io::repeat(b',')).cancel(cancel.clone());
    assert!(reader.next_batch().unwrap().is_some());
    cancel.cancel();
    assert!(matches!(reader.next_batch(), Err(ReadError::Cancelled)));
}

#[test]
fn one_long_token_in_tiny_chunks_is_not_scanned_again_each_time() {
    for (grammar, opener) in [("json", "\""), ("sql-postgres", "$a$"), ("shell", "$("), ("sql", "/*/*")] {
        let lexer = built_in(grammar);
        let mut stream = lexer.stream();
        stream.push(opener.as_bytes());
        for _ in 0..20_000 {
            stream.push(b"0123456789 0123456789 ");
            assert!(stream.next_batch().unwrap().is_none());
        }
        stream.finish();
        assert_eq!(stream.next_batch().unwrap().unwrap().len(), 1, "{grammar}");
    }
}

#[test]
fn rows_of_a_dump_come_in_the_same_parts_on_every_path() {
    let (lexer, row) = (crate::support::built_in("sql-postgres"), "1\tl'eau /* $$\n");
    let text = format!("COPY t FROM stdin;\n{}\\.\nEND;", row.repeat(20_000_000 / row.len()));
    let list = lexer.tokenize(&text);
    let parts: Vec<_> =
        list.iter().filter(|token| token.kind() == "copy-data").map(|token| token.text().len() >> 20).collect();
    assert_eq!((parts, list.errors().count()), (vec![8, 8, 3], 0));
    assert!(lexer.tokenize_parallel(&text).iter().eq(&list));
    let mut limits = nomlex::Limits::default();
    limits.token_size = 18 << 20;
    let lexer = nomlex::Registry::new().limits(limits).grammar("sql-postgres").unwrap().build().unwrap();
    let (mut reader, mut streamed) = (lexer.reader(text.as_bytes()), Vec::new());
    while let Some(batch) = reader.next_batch().unwrap() {
        streamed.extend(batch.iter().map(|token| token.range()));
    }
    assert!(list.iter().map(|token| token.range()).eq(streamed));
}
