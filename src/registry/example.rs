use std::path::{Path, PathBuf};

use super::node::{Field, View};
use super::store::Registry;
use crate::source::{Declaration, Decoder, Diagnostic, Origin, Undecodable};

/// An `[[example]]`.
pub(crate) struct Example {
    pub name: String,
    pub origin: Origin,
    pub input: ExampleInput,
    pub expects_errors: bool,
    pub(super) options: Vec<Field>,
}

pub(crate) enum ExampleInput {
    Inline(String),
    /// Relative to the grammar file.
    File(PathBuf, Origin),
}

pub(super) fn example(view: View) -> Option<Example> {
    let table = view.table(&["name", "input", "file", "errors", "options"])?;
    let name = table.required("name")?;
    let input = table.one_of(&["input", "file"]).or_else(|| table.lacks("`input` or `file`"))?;
    let text = input.text()?;
    Some(Example {
        name: name.text()?.to_owned(),
        origin: name.origin().clone(),
        input: if input.key == "file" {
            ExampleInput::File(text.into(), input.origin().clone())
        } else {
            ExampleInput::Inline(text.to_owned())
        },
        expects_errors: table.flag("errors"),
        options: table.get("options").map(View::fields).unwrap_or_default().to_vec(),
    })
}

impl Example {
    pub fn has_options(&self) -> bool {
        !self.options.is_empty()
    }

    /// Its input. A file is in `folder`, and may declare its encoding.
    pub fn text(
        &self,
        registry: &Registry,
        declaration: Option<Declaration>,
        folder: &Path,
    ) -> Result<String, Diagnostic> {
        let (path, origin) = match &self.input {
            ExampleInput::Inline(text) => return Ok(text.clone()),
            ExampleInput::File(path, origin) => (folder.join(path), origin),
        };
        registry.permit(&path).map_err(|why| origin.diagnostic(why))?;
        let unreadable = |why: String| origin.diagnostic(format!("cannot read {}: {why}", path.display()));
        if !std::fs::metadata(&path).map_err(|error| unreadable(error.to_string()))?.is_file() {
            return Err(unreadable("it is not a file".to_owned()));
        }
        let bytes = std::fs::read(&path).map_err(|error| unreadable(error.to_string()))?;
        let mut text = String::new();
        Decoder::new(None, declaration)
            .decode(&bytes, true, &mut text)
            .map_err(|Undecodable { why, .. }| unreadable(why))?;
        Ok(text)
    }
}
