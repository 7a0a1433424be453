//! Snapshot tests of grammar files: each `[[example]]` against its `.snap` file in `snapshots/` beside the grammar.
//!
//! `nomlex test` is built on this. To run the same files under `cargo test`, and review changes
//! with `cargo insta review`, use [`assert_snapshots!`](crate::assert_snapshots).

mod store;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::{Path, PathBuf};

use crate::grammar::GrammarError;
use crate::lexer::Lexer;
use crate::registry::{Example, ExampleInput, Registry, snapshot_names};
use crate::source::Diagnostic;

/// The examples of one grammar file, lexed.
#[derive(Debug)]
#[non_exhaustive]
pub struct Suite {
    /// One for each example, in order.
    pub snapshots: Vec<Snapshot>,
    /// A note for each of the file's own rules that no example exercises.
    pub unexercised: Vec<Diagnostic>,
    /// Snapshot files of this grammar that belong to no example.
    pub stale: Vec<PathBuf>,
}

/// One example, lexed.
#[derive(Debug)]
#[non_exhaustive]
pub struct Snapshot {
    /// The example's name.
    pub name: String,
    /// `snapshots/GRAMMAR__EXAMPLE.snap`. Only letters, digits, `-` and `_` of the names are kept, so it never leads elsewhere.
    pub path: PathBuf,
    /// The tokens as they are now, one to a line.
    pub tokens: String,
    /// What is wrong, if the example has errors that it does not expect, or the reverse.
    pub fault: Option<Diagnostic>,
    /// For an example from a file, the tokens that it would have with LF and with CRLF.
    with_other_line_ends: Vec<String>,
}

/// The grammar files that `path` stands for: itself, or those in that folder and below it. It is an error if there are none.
///
/// Hidden folders, `target`, and files that are no grammar, such as `Cargo.toml`, are passed over.
pub fn grammar_files(path: impl AsRef<Path>) -> Result<Vec<PathBuf>, GrammarError> {
    let files = crate::registry::grammar_files(path.as_ref()).map_err(Diagnostic::unplaced)?;
    if files.is_empty() {
        return Err(Diagnostic::unplaced(format!("there is no grammar file in {}", path.as_ref().display())).into());
    }
    Ok(files)
}

/// The snapshot files whose grammar file is gone, in `folder` and in each folder below it that has grammars.
pub fn orphans(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    // A folder without grammars may well hold the snapshots of other tests.
    let mut prefixes: BTreeMap<PathBuf, Vec<String>> = BTreeMap::from([(folder.as_ref().to_owned(), Vec::new())]);
    for file in grammar_files(&folder).unwrap_or_default() {
        let folder = file.parent().unwrap_or(Path::new(""));
        prefixes.entry(folder.to_owned()).or_default().push(snapshot_names::prefix(&file));
    }
    let mut orphans: Vec<PathBuf> = Vec::new();
    for (folder, prefixes) in &prefixes {
        orphans.extend(store::files(folder, |name| !prefixes.iter().any(|prefix| name.starts_with(prefix))));
    }
    orphans
}

impl Suite {
    /// Builds the grammar file at `path` and lexes its examples. It writes nothing.
    pub fn load(registry: &Registry, path: impl AsRef<Path>) -> Result<Suite, GrammarError> {
        let path = path.as_ref();
        let (grammar, examples) = registry.load_file(path, None)?;
        let lexer = grammar.build()?;
        let folder = path.parent().unwrap_or(Path::new(""));
        GrammarError::check(snapshot_names::clashes(path, &examples))?;
        let mut snapshots = Vec::new();
        let mut used = BTreeSet::new();
        let mut names = BTreeSet::new();
        for example in &examples {
            let name = snapshot_names::file_name(path, &example.name);
            names.insert(name.to_lowercase());
            let text = example.text(registry, lexer.declaration(), folder)?;
            let lexer = if example.has_options() {
                registry.load_file(path, Some(example))?.0.build()?
            } else {
                used.extend(lexer.scanned(&text).iter().filter_map(|token| Some(token.info().rule? as usize)));
                lexer.clone()
            };
            snapshots.push(Snapshot::new(example, &lexer, &text, folder.join(store::FOLDER).join(name)));
        }
        let unused =
            grammar.rules.iter().enumerate().filter(|(index, rule)| !rule.plain.is_borrowed && !used.contains(index));
        let prefix = snapshot_names::prefix(path);
        Ok(Suite {
            snapshots,
            unexercised: unused.map(|(_, rule)| rule.report("is exercised by no example").into_note()).collect(),
            stale: store::files(folder, |name| name.starts_with(&prefix) && !names.contains(&name.to_lowercase())),
        })
    }
}

fn listing(lexer: &Lexer, text: &str) -> String {
    let mut tokens = String::new();
    // Widths are fixed, so that one long kind does not change every line.
    for (token, position) in lexer.tokens(text).located() {
        _ = writeln!(tokens, "{:<6} {token:<18}", position.to_string());
    }
    tokens
}

impl Snapshot {
    fn new(example: &Example, lexer: &Lexer, text: &str, path: PathBuf) -> Snapshot {
        let list = lexer.tokenize(text);
        let with_lf = matches!(example.input, ExampleInput::File(..)).then(|| text.replace("\r\n", "\n"));
        let others = with_lf.into_iter().flat_map(|text| [text.replace('\n', "\r\n"), text]);
        let tokens = listing(lexer, text);
        let with_other_line_ends = others.map(|text| listing(lexer, &text)).collect();
        let name = &example.name;
        let fault = match (list.errors().next(), example.expects_errors) {
            (Some(token), false) => {
                let message = format!(
                    "example `{name}` has an error at {}: {}",
                    list.position(&token),
                    token.error().unwrap_or_default()
                );
                Some(example.origin.diagnostic(message).with_help("add `errors = true` if that is meant"))
            }
            (None, true) => Some(
                example
                    .origin
                    .diagnostic(format!("example `{name}` expects errors, but has none"))
                    .with_help("remove `errors = true` if that is meant"),
            ),
            _ => None,
        };
        Snapshot { name: name.clone(), path, tokens, fault, with_other_line_ends }
    }

    /// If the snapshot file differs only because the example's file has other line ends now, what to say about that.
    pub fn line_end_advice(&self) -> Option<&'static str> {
        let stored = self.stored().ok()??;
        let has_other_line_ends = self.with_other_line_ends.iter().any(|other| store::tidied(other) == stored);
        (stored != self.tokens && has_other_line_ends).then_some(
            "the example's file differs only in its line ends, as after a checkout on Windows; \
             to keep them as they are, give the file `-text` in .gitattributes and check it out again",
        )
    }

    /// The tokens in the snapshot file, if there is one. They equal [`tokens`](Self::tokens) if nothing has changed.
    pub fn stored(&self) -> std::io::Result<Option<String>> {
        let stored = store::read(&self.path)?;
        // An error's message may end in a space, which reading does not keep.
        Ok(stored.map(|stored| if stored == store::tidied(&self.tokens) { self.tokens.clone() } else { stored }))
    }

    /// Writes the snapshot file, atomically.
    pub fn update(&self) -> std::io::Result<()> {
        store::write(&self.path, &self.tokens)
    }
}

/// Hands each snapshot to `check` as its folder, name and tokens, and fails at the end if anything did.
#[doc(hidden)]
pub fn assert_all(registry: &Registry, path: &Path, check: impl Fn(&Path, &str, &str)) {
    let mut failures = Vec::new();
    for file in grammar_files(path).unwrap_or_else(|error| panic!("{error}")) {
        for snapshot in Suite::load(registry, &file).unwrap_or_else(|error| panic!("{error}")).snapshots {
            failures.extend(snapshot.fault.as_ref().map(Diagnostic::to_string));
            // insta cannot read a file that was saved with a byte-order mark.
            if store::has_byte_order_mark(&snapshot.path)
                && snapshot.stored().is_ok_and(|stored| stored.as_ref() == Some(&snapshot.tokens))
            {
                continue;
            }
            let folder = snapshot.path.parent().unwrap_or(path);
            let name = snapshot.path.file_stem().unwrap_or_default().to_string_lossy();
            // Going on lets insta record every change for review, not just the first.
            if std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check(folder, &name, &snapshot.tokens)))
                .is_err()
            {
                failures.push(format!("the snapshot {} is missing or differs", snapshot.path.display()));
                failures.extend(snapshot.line_end_advice().map(str::to_owned));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// Tests the examples of a grammar file or folder, given relative to your crate, with insta.
///
/// Your crate needs `insta` as a dev-dependency. A second argument is the [`Registry`] with your own parsers.
///
/// ```no_run
/// fn grammars() {
///     nomlex::assert_snapshots!("grammars");
/// }
/// ```
#[macro_export]
macro_rules! assert_snapshots {
    ($path:expr $(,)?) => {
        $crate::assert_snapshots!($path, &$crate::Registry::new())
    };
    ($path:expr, $registry:expr $(,)?) => {
        $crate::snapshot::assert_all($registry, &::std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join($path), |folder, name, tokens| {
            ::insta::with_settings!({ snapshot_path => folder, prepend_module_to_snapshot => false, omit_expression => true }, {
                ::insta::assert_snapshot!(name, tokens);
            })
        })
    };
}
