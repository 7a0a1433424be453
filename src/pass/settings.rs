//! What a pass can ask of a grammar file, so that it reads its own settings.

use super::definition::Pass;

/// The key of a `[[pass]]`, and how to read its value.
pub(crate) struct FileKey {
    pub name: &'static str,
    pub read: fn(&dyn Settings) -> Option<Pass<&'static str>>,
}

/// A value in a grammar file. Each way of reading it notes a mistake if it is of another type.
pub(crate) trait Settings {
    fn kind(&self) -> Option<&'static str>;

    fn kinds(&self) -> Vec<&'static str>;

    fn boolean(&self) -> Option<bool>;

    fn pairs(&self) -> Vec<(&str, &str)>;

    /// The value of each of `keys`, if this is a table. Any other key in it is a mistake.
    fn table(&self, keys: &[&str]) -> Option<Vec<Option<Box<dyn Settings + '_>>>>;
}
