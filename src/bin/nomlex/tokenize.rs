use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::Range;

use nomlex::{Encoding, InvalidBytes, Lexer, Registry, TokenList};
use rayon::prelude::*;

use crate::advice::Adviser;
use crate::arguments::{Format, OnInvalidBytes, Tokenize};
use crate::format::{Counts, Printer};
use crate::input::{Input, build};
use crate::report::{Report, counted, print_error, show};

/// Lexical errors that are shown in full. The rest are counted.
const ERRORS_SHOWN: usize = 20;

/// Tokens that one thread formats at a time, at most.
const TOKENS_PER_PIECE: usize = 32 << 10;

/// So that threads finish together, though tokens differ in cost.
const PIECES_PER_THREAD: usize = 4;

/// More threads than this would only cost memory.
const MOST_THREADS: usize = 256;

pub fn run(registry: &Registry, arguments: &Tokenize, report: &mut Report) -> io::Result<()> {
    let inputs: Vec<Input> = match &arguments.text {
        Some(text) => vec![Input::Text(text)],
        None if arguments.files.is_empty() => vec![Input::Stdin],
        None => arguments.files.iter().map(|path| Input::of_path(path)).collect(),
    };
    let printer = Printer::new(arguments.format, arguments.no_trivia, inputs.len() > 1);
    let mut session = Session { arguments, report, printer, counts: Counts::default(), errors: 0, pieces: Vec::new() };
    let mut lexers: BTreeMap<String, Option<Lexer>> = BTreeMap::new();
    let mut adviser = Adviser::new(registry, arguments.encoding);
    for input in inputs {
        let Some(name) =
            input.grammar(registry, arguments.grammar.as_deref()).map_err(|why| session.report.trouble(&why)).ok()
        else {
            continue;
        };
        let lexer = lexers.entry(name.clone()).or_insert_with(|| {
            session.report.valid(build(registry, &name, arguments.grammar.is_some(), &arguments.options))
        });
        if let Some(lexer) = lexer {
            let errors = session.errors;
            session.tokenize(lexer, input)?;
            if let (Input::File(path), true) = (input, session.errors > errors) {
                adviser.advise(&name, path);
            }
        }
    }
    session.finish()
}

struct Session<'s> {
    arguments: &'s Tokenize,
    report: &'s mut Report,
    printer: Printer,
    counts: Counts,
    errors: usize,
    /// Kept between batches for their memory.
    pieces: Vec<Piece>,
}

/// What one thread made of some tokens.
#[derive(Default)]
struct Piece {
    text: String,
    counts: Counts,
    errors: usize,
}

impl Session<'_> {
    fn tokenize(&mut self, lexer: &Lexer, input: Input) -> io::Result<()> {
        let name = input.name();
        let (bytes, progress) = match input.open(self.arguments.format != Format::Count) {
            Ok(opened) => opened,
            Err(error) => {
                self.report.unreadable(&name, error.into(), true);
                return Ok(());
            }
        };
        let is_large = matches!(input, Input::File(path) if path.metadata().is_ok_and(|file| file.len() > 1 << 20));
        let in_parallel = is_large && self.start_threads();
        let encoding = if matches!(input, Input::Text(_)) { Some(Encoding::UTF_8) } else { self.arguments.encoding };
        let reader = encoding.into_iter().fold(lexer.reader(bytes), |reader, encoding| reader.encoding(encoding));
        let replaces = self.arguments.invalid_bytes == OnInvalidBytes::Replace;
        let reader = reader.invalid_bytes(if replaces { InvalidBytes::Replace } else { InvalidBytes::Stop });
        let mut reader = if in_parallel { reader.parallel() } else { reader };

        let mut out = io::stdout().lock();
        out.write_all(self.printer.begin_file(&name).as_bytes())?;
        let outcome = loop {
            let batch = match reader.next_batch() {
                Ok(Some(batch)) => batch,
                other => break other.map(|_| ()),
            };
            let errors = self.print(&batch, in_parallel, &mut out)?;
            out.flush()?;
            let shown = errors.min(ERRORS_SHOWN.saturating_sub(self.errors));
            for error in batch.diagnostics().take(shown) {
                progress.suspend(|| show(&error.with_path(&name)));
            }
            self.errors += errors;
        };
        progress.finish_and_clear();
        out.write_all(self.printer.end_file().as_bytes())?;
        out.flush()?;
        outcome.unwrap_or_else(|error| self.report.unreadable(&name, error, true));
        Ok(())
    }

    /// Returns whether there is more than one.
    fn start_threads(&self) -> bool {
        let threads = self
            .arguments
            .threads
            .or_else(|| std::thread::available_parallelism().ok())
            .map_or(1, |threads| threads.get().min(MOST_THREADS));
        static STARTED: std::sync::OnceLock<bool> = std::sync::OnceLock::new();
        *STARTED.get_or_init(|| {
            threads > 1
                && rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread().build_global().is_ok()
        })
    }

    /// Returns how many of the tokens have errors.
    fn print(&mut self, batch: &TokenList, in_parallel: bool, out: &mut impl Write) -> io::Result<usize> {
        let at_once = if in_parallel { PIECES_PER_THREAD * rayon::current_num_threads() } else { 1 };
        // Counts take no memory to speak of, so their pieces can be of any size.
        let largest = if self.arguments.format == Format::Count { usize::MAX } else { TOKENS_PER_PIECE };
        let size = batch.len().div_ceil(at_once).clamp(1, largest);
        let ranges: Vec<Range<usize>> =
            (0..batch.len()).step_by(size).map(|start| start..batch.len().min(start + size)).collect();
        self.pieces.resize_with(at_once, Piece::default);
        let mut errors = 0;
        for ranges in ranges.chunks(self.pieces.len()) {
            let fill = |(piece, range): (&mut Piece, &Range<usize>)| {
                piece.text.clear();
                piece.errors = self.printer.print(batch, range.clone(), &mut piece.text, &mut piece.counts);
            };
            if in_parallel {
                self.pieces.par_iter_mut().zip(ranges).with_max_len(1).for_each(fill)
            } else {
                self.pieces.iter_mut().zip(ranges).for_each(fill)
            }
            for piece in &mut self.pieces[..ranges.len()] {
                errors += piece.errors;
                if errors > 0 {
                    self.report.fail();
                }
                self.counts.absorb(&mut piece.counts);
                out.write_all(piece.text.as_bytes())?;
            }
        }
        Ok(errors)
    }

    fn finish(self) -> io::Result<()> {
        if self.errors > ERRORS_SHOWN {
            print_error(&format!(
                "{} not shown, of {} in all",
                counted(self.errors - ERRORS_SHOWN, "more error"),
                self.errors
            ));
        }
        io::stdout().write_all(self.printer.finish(&self.counts).as_bytes())
    }
}
