//! What `tokenize` and `explain` read.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use indicatif::{ProgressBar, ProgressStyle};
use nomlex::{Choice, GrammarError, Lexer, Registry};

use crate::report::print_note;

/// Bytes from which a file takes long enough to show a progress bar.
const LONG_FILE: u64 = 32 << 20;

#[derive(Clone, Copy)]
pub enum Input<'a> {
    Text(&'a str),
    Stdin,
    File(&'a Path),
}

impl<'a> Input<'a> {
    pub fn of_path(path: &'a Path) -> Self {
        if path == Path::new("-") { Input::Stdin } else { Input::File(path) }
    }

    pub fn name(self) -> String {
        match self {
            Input::Text(_) => "<text>".to_owned(),
            Input::Stdin => "<stdin>".to_owned(),
            Input::File(path) => path.to_string_lossy().into_owned(),
        }
    }

    /// The grammar that was `named`, or else the one that the file calls for.
    pub fn grammar(self, registry: &Registry, named: Option<&str>) -> Result<String, String> {
        const ADVICE: &str = "name one with -g; `nomlex list` shows them";
        let path = match (named, self) {
            (Some(name), _) => return Ok(name.to_owned()),
            (None, Input::File(path)) => path,
            (None, _) => return Err(format!("{} has no extension to choose a grammar by: {ADVICE}", self.name())),
        };
        let head = head_of(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        let choice = registry
            .choose(path, &head)
            .ok_or_else(|| format!("no grammar is known for {}: {ADVICE}", path.display()))?;
        if let Some(sign) = choice.sign {
            print_note(&format!("reading {} as {}, as it has {sign:?}", path.display(), choice.name));
        }
        Ok(choice.name)
    }

    /// The bytes, and a bar that follows them. It is hidden unless it has the terminal to itself.
    pub fn open(self, prints_tokens: bool) -> io::Result<(Box<dyn Read + 'a>, ProgressBar)> {
        let file = match self {
            Input::Text(text) => return Ok((Box::new(text.as_bytes()), ProgressBar::hidden())),
            Input::Stdin => return Ok((Box::new(io::stdin()), ProgressBar::hidden())),
            Input::File(path) => File::open(path)?,
        };
        let length = file.metadata()?.len();
        if length < LONG_FILE || !io::stderr().is_terminal() || (prints_tokens && io::stdout().is_terminal()) {
            return Ok((Box::new(file), ProgressBar::hidden()));
        }
        let style = ProgressStyle::with_template("{msg} {wide_bar} {bytes}/{total_bytes}, {eta} left")
            .map_err(io::Error::other)?;
        let bar = ProgressBar::new(length).with_style(style).with_message(nomlex::printable(&self.name()).into_owned());
        Ok((Box::new(bar.wrap_read(file)), bar))
    }
}

/// Builds the grammar `name`. Only one that the user has named can be a file in the working folder.
pub fn build(
    registry: &Registry,
    name: &str,
    is_named: bool,
    options: &[(String, String)],
) -> Result<Lexer, GrammarError> {
    let options = options.iter().map(|(key, value)| (key.as_str(), value.as_str()));
    let grammar =
        if is_named { registry.grammar_with_options(name, options) } else { registry.registered(name, options) };
    grammar?.build()
}

/// A pipe has none, as what is read from it would be lost.
fn head_of(path: &Path) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    if path.metadata()?.is_file() {
        File::open(path)?.take(Choice::HEAD as u64).read_to_end(&mut head)?;
    }
    Ok(head)
}
