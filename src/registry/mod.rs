//! Named grammars, parsers and value decoders, and reading grammar files.

mod builtin;
mod choice;
mod draft;
mod example;
mod folder;
mod fragments;
mod info;
mod keys;
mod loader;
mod lookup;
mod nesting;
mod node;
mod read_escapes;
mod read_pattern;
mod read_rule;
mod read_settings;
mod read_tokenizer;
pub(crate) mod snapshot_names;
mod source;
mod store;

use std::path::Path;
use std::sync::Arc;

pub use choice::Choice;
pub use draft::Draft;
pub use info::GrammarInfo;
pub use store::Registry;

pub(crate) use example::{Example, ExampleInput};
pub(crate) use folder::grammar_files;

use crate::grammar::{Grammar, GrammarError, Limits};
use crate::languages;
use crate::pattern::Pattern;
use crate::source::{Diagnostic, Origin, SourceFile};
use crate::token::{Value, value_fn};
use loader::{Target, load};
use node::{Field, Item, Mistakes, Node};
use source::{Home, Source};
use store::Stored;

impl Grammar {
    /// Reads the text of a grammar file, which may name what a new [`Registry`] has. Paths in it are relative to the current folder.
    ///
    /// The error has as many of the file's mistakes as can be found at once.
    pub fn from_toml(text: &str) -> Result<Grammar, GrammarError> {
        Registry::new().load(Target::Source(Source::of_text("<grammar>".to_owned(), text)), &[])
    }
}

impl Registry {
    /// A registry with the built-in grammars, none of which is read until it is asked for.
    pub fn new() -> Self {
        Registry {
            grammars: builtin::GRAMMARS.iter().map(|&(name, text)| (name.to_owned(), Stored::Builtin(text))).collect(),
            parsers: languages::parsers().into_iter().map(|(name, parser)| (name.to_owned(), parser)).collect(),
            values: languages::VALUES.into_iter().map(|(name, decode)| (name.to_owned(), value_fn(decode))).collect(),
            limits: None,
            may_read: None,
        }
    }

    /// Sets the limits for reading files, and for the grammars that state none of their own.
    pub fn limits(self, limits: Limits) -> Self {
        Registry { limits: Some(limits), ..self }
    }

    /// Makes the registry fit for grammars that you do not trust. They can name only the files for which `may_read`
    /// holds, and their `[limits]` can lower a limit but not raise it.
    pub fn confine(self, may_read: impl Fn(&Path) -> bool + Send + Sync + 'static) -> Self {
        Registry { may_read: Some(Arc::new(may_read)), ..self }
    }

    /// Adds a grammar that was built in Rust. [`Grammar::named`] makes one of a grammar with an enum.
    pub fn add_grammar(&mut self, name: &str, grammar: Grammar) {
        self.store(name, Stored::Rust(Box::new(grammar)));
    }

    /// Adds the text of a grammar file. Only its TOML syntax is checked now, as it may name grammars that are added later.
    ///
    /// `name` may be a path. The grammars then name each other as files do, so a folder of them can be built into a program:
    ///
    /// ```
    /// let mut registry = nomlex::Registry::new();
    /// registry.add_toml("base/words.toml", "rule = [{ kind = 'word', regex = '[a-z]+' }]")?;
    /// registry.add_toml("dialects/mine.toml", "extends = '../base/words.toml'")?;
    /// assert_eq!(registry.grammar("dialects/mine")?.build()?.tokenize("ab").len(), 1);
    /// # Ok::<(), nomlex::GrammarError>(())
    /// ```
    pub fn add_toml(&mut self, name: &str, text: &str) -> Result<(), GrammarError> {
        self.add_source(name, Source::added(name, text))
    }

    /// Adds a grammar file under its name without the extension, or each grammar file in a folder and below it.
    ///
    /// One in an inner folder is named by its path from `path`, such as `base/common`. Hidden folders, `target`, and
    /// files that are no grammar are passed over.
    pub fn add_path(&mut self, path: impl AsRef<Path>) -> Result<(), GrammarError> {
        let path = path.as_ref();
        let mut files = grammar_files(path).map_err(Diagnostic::unplaced)?;
        // Of two grammars that claim the same files the last added wins, and that is to be the outer one.
        files.sort_by_key(|file| std::cmp::Reverse(file.iter().count()));
        for file in files {
            self.add_source(&folder::name_of(&file, path), self.read(&file)?)?;
        }
        Ok(())
    }

    /// Adds a pattern, usually a nom [`parser`](crate::pattern::parser), for rules with `parser = "name"`.
    pub fn add_parser(&mut self, name: &str, parser: impl Into<Pattern>) {
        self.parsers.insert(name.to_owned(), parser.into());
    }

    /// Adds a decoder for rules with `value = "name"`.
    pub fn add_value(
        &mut self,
        name: &str,
        decode: impl for<'a> Fn(&'a str) -> Option<Value<'a>> + Send + Sync + 'static,
    ) {
        self.values.insert(name.to_owned(), value_fn(decode));
    }

    /// The grammar of this name, or in the file at this path. An unknown name suggests the nearest.
    ///
    /// For some built-in names, a grammar file of that name in the current folder comes first. So load what was
    /// [chosen](Self::choose) for a file with [`registered`](Self::registered).
    pub fn grammar(&self, name_or_path: &str) -> Result<Grammar, GrammarError> {
        self.load(Target::Named(name_or_path), &[])
    }

    /// As [`grammar`](Self::grammar), with options of its tokenizer overridden, each by a TOML value such as `true` or `["a", "b"]`.
    /// Text that is not TOML is taken as a string.
    pub fn grammar_with_options<'o>(
        &self,
        name_or_path: &str,
        options: impl IntoIterator<Item = (&'o str, &'o str)>,
    ) -> Result<Grammar, GrammarError> {
        self.load(Target::Named(name_or_path), &fields_of(options))
    }

    /// The grammar that the registry has under `name`, and never a file of that name. `options` are as for
    /// [`grammar_with_options`](Self::grammar_with_options).
    ///
    /// ```
    /// let registry = nomlex::Registry::new();
    /// let choice = registry.choose("main.rs", b"").unwrap();
    /// let lexer = registry.registered(&choice.name, [])?.build()?;
    /// assert_eq!(lexer.tokens("fn").next().unwrap().kind(), "keyword");
    /// # Ok::<(), nomlex::GrammarError>(())
    /// ```
    pub fn registered<'o>(
        &self,
        name: &str,
        options: impl IntoIterator<Item = (&'o str, &'o str)>,
    ) -> Result<Grammar, GrammarError> {
        self.load(Target::Registered(name), &fields_of(options))
    }

    /// The name of the grammar for files that end in `extension`, in any case. Of several, the last added wins.
    pub fn name_for_extension(&self, extension: &str) -> Option<&str> {
        let claims =
            |info: GrammarInfo| info.extensions.iter().any(|known| known.to_lowercase() == extension.to_lowercase());
        self.current().find(|(name, stored)| claims(stored.info(name).0)).map(|(name, _)| name.as_str())
    }

    /// The text of the grammar of this name, unless it was built in Rust.
    pub fn source(&self, name: &str) -> Option<&str> {
        match &self.current().find(|known| known.0 == name)?.1 {
            Stored::Builtin(text) => Some(text),
            Stored::File(source) => Some(&source.file.text),
            Stored::Rust(_) => None,
        }
    }

    /// All grammars, in order of name.
    pub fn list(&self) -> Vec<GrammarInfo> {
        let mut all: Vec<GrammarInfo> = self.current().map(|(name, stored)| stored.info(name).0).collect();
        all.sort_by(|a, b| a.name.cmp(&b.name));
        all
    }

    /// The grammar in the file at `path` with the options of `example`, and the file's examples.
    pub(crate) fn load_file(
        &self,
        path: &Path,
        example: Option<&Example>,
    ) -> Result<(Grammar, Vec<Example>), GrammarError> {
        load(
            self,
            Target::Source(self.read(path)?),
            example.map_or(&[], |example| &example.options),
            &Mistakes::default(),
        )
    }

    fn load(&self, target: Target, options: &[Field]) -> Result<Grammar, GrammarError> {
        load(self, target, options, &Mistakes::default()).map(|(grammar, _)| grammar)
    }

    fn read(&self, path: &Path) -> Result<Source, Diagnostic> {
        Source::read(path, self.limits.unwrap_or_default().file_size).map_err(Diagnostic::unplaced)
    }

    fn add_source(&mut self, name: &str, source: Source) -> Result<(), GrammarError> {
        let mistakes = Mistakes::default();
        Node::parse(&source.file, &mistakes);
        GrammarError::check(mistakes.take())?;
        self.store(name, Stored::File(Source { home: Home::Folder(lookup::folder_of(name)), ..source }));
        Ok(())
    }
}

/// The last comes first, as the earlier of two fields counts.
fn fields_of<'o>(options: impl IntoIterator<Item = (&'o str, &'o str)>) -> Vec<Field> {
    let mut fields: Vec<Field> = options.into_iter().map(|(key, value)| option(key, value)).collect();
    fields.reverse();
    fields
}

fn option(key: &str, value: &str) -> Field {
    let file = Arc::new(SourceFile { name: "<option>".to_owned(), text: format!("{key} = {value}") });
    let start = key.len() + 3;
    let bare = || Node {
        origin: Origin { file: file.clone(), range: start..file.text.len() },
        value: Item::Text(value.to_owned()),
    };
    Field {
        key: key.to_owned(),
        key_origin: Origin { file: file.clone(), range: 0..key.len() },
        node: Node::parse_value(&file, start).unwrap_or_else(bare),
    }
}

impl Default for Registry {
    fn default() -> Self {
        Registry::new()
    }
}

impl std::fmt::Debug for Registry {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Registry").field("grammars", &self.names()).finish_non_exhaustive()
    }
}
