//! What `tokenize` and `explain` read.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use indicatif::{ProgressBar, ProgressStyle};
use nomlex::Registry;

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

    /// The grammar that was `named`, or else the one for the file's extension.
    pub fn grammar<'r>(self, registry: &'r Registry, named: Option<&'r str>) -> Result<&'r str, String> {
        const ADVICE: &str = "name one with -g; `nomlex list` shows them";
        match (named, self) {
            (Some(name), _) => Ok(name),
            (None, Input::File(path)) => {
                path.metadata().map_err(|error| format!("cannot read {}: {error}", path.display()))?;
                let by_extension =
                    path.extension().and_then(|extension| registry.name_for_extension(&extension.to_string_lossy()));
                by_extension.ok_or_else(|| format!("no grammar is known for {}: {ADVICE}", path.display()))
            }
            (None, _) => Err(format!("{} has no extension to choose a grammar by: {ADVICE}", self.name())),
        }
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
