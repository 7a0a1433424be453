//! Finds the grammar that a name means.
//!
//! The first of these counts. Each path is tried as it is, and then with `.toml`.
//!
//! 1. A built-in grammar that yields to no file.
//! 2. What was added under that path, from the folder of the name that the asking grammar was added under.
//! 3. What was added under that name, unless it is a path.
//! 4. The file at that path. In the place of a built-in grammar, it must be a grammar itself.
//! 5. The built-in grammar.
//! 6. What was added under that path from the top, or under the same without `.toml`.

use std::path::{Path, PathBuf};

use super::builtin::yields_to_file;
use super::keys::{Content, content_of};
use super::source::{Home, Source, has_toml_extension};
use super::store::{Registry, Stored};

pub(super) enum Found<'r> {
    Stored(&'r Stored),
    File(PathBuf),
}

pub(super) struct Lookup<'l, 'r> {
    pub registry: &'r Registry,
    /// The grammars that are being read. The last is the one that asks.
    pub chain: &'l [Source],
}

impl<'r> Lookup<'_, 'r> {
    /// A path at which there is nothing is still found, so that reading it can say what is wrong.
    pub fn find(&self, name: &str) -> Option<Found<'r>> {
        let top = Home::Folder(String::new());
        let (home, folder) = self.chain.last().map_or((&top, Path::new("")), |asker| (&asker.home, &asker.folder));
        let is_path = has_toml_extension(Path::new(name)) || name.contains(['/', '\\']);
        let registered = if is_path { None } else { self.registered(name) };
        let is_built_in = matches!(registered, Some(Stored::Builtin(_)));
        if *home == Home::Registry || (is_built_in && !yields_to_file(name)) {
            return registered.map(Found::Stored);
        }

        let beside = if let Home::Folder(folder) = home { Some(joined(folder, name)) } else { None };
        // `add_path` leaves the `.toml` out of its names. For a grammar at the top, such a path is the file on disk.
        let is_inner = matches!(home, Home::Folder(folder) if !folder.is_empty());
        let neighbour =
            beside.as_deref().and_then(|path| if is_inner { self.added_as(path) } else { self.added(path) });
        let neighbour = neighbour.filter(|stored| !self.is_open(stored));
        let stored = if is_built_in { neighbour } else { neighbour.or(registered) };
        if let Some(stored) = stored {
            return Some(Found::Stored(stored));
        }

        let paths = [folder.join(name), folder.join(format!("{name}.toml"))];
        if is_built_in {
            let [_, path] = paths;
            return if self.is_other_grammar(&path) { Some(Found::File(path)) } else { registered.map(Found::Stored) };
        }
        if let Some(path) = paths.iter().find(|path| self.is_file(path)) {
            return Some(Found::File(path.clone()));
        }

        for path in beside.into_iter().chain([joined("", name)]) {
            if let Some(stored) = self.added_as(&path) {
                return Some(Found::Stored(stored));
            }
        }
        if is_path { Some(Found::File(folder.join(name))) } else { None }
    }

    /// The registry's grammar of just this name.
    pub fn registered(&self, name: &str) -> Option<&'r Stored> {
        self.last_of(|known| known == name)
    }

    /// What the user has added under `path`, with `.toml` or without.
    fn added(&self, path: &str) -> Option<&'r Stored> {
        let named = |path: &str| {
            let stored =
                self.last_of(|known| known == path || (known.contains(['/', '\\']) && joined("", known) == path));
            stored.filter(|stored| !matches!(stored, Stored::Builtin(_)))
        };
        named(path).or_else(|| named(&format!("{path}.toml")))
    }

    /// The grammar that was added under `path`, or else under `path` without its `.toml`.
    fn added_as(&self, path: &str) -> Option<&'r Stored> {
        self.added(path).or_else(|| self.added(path.strip_suffix(".toml")?))
    }

    fn last_of(&self, is_wanted: impl Fn(&str) -> bool) -> Option<&'r Stored> {
        let all = || self.registry.grammars.iter().rev().filter(|(name, _)| is_wanted(name)).map(|(_, stored)| stored);
        // A grammar that replaces another may extend it under that same name.
        let is_asking = |stored: &Stored| self.chain.last().is_some_and(|asker| stored.is(asker));
        all().find(|stored| !is_asking(stored)).or_else(|| all().next())
    }

    fn is_open(&self, stored: &Stored) -> bool {
        self.chain.iter().any(|open| stored.is(open))
    }

    fn is_file(&self, path: &Path) -> bool {
        self.registry.permit(path).is_ok() && path.is_file()
    }

    /// Whether there is a grammar at `path` that is not being read already.
    fn is_other_grammar(&self, path: &Path) -> bool {
        let is_open = |path: PathBuf| self.chain.iter().any(|open| open.identity == path);
        self.is_file(path) && !path.canonicalize().is_ok_and(is_open) && content_of(path) == Content::Grammar
    }
}

/// The folder of a name in a registry.
pub(super) fn folder_of(name: &str) -> String {
    joined("", name).rsplit_once('/').map_or(String::new(), |(folder, _)| folder.to_owned())
}

/// `path` from `folder`, with `/` between its names, and with no `.` or `..` that can be left out.
fn joined(folder: &str, path: &str) -> String {
    let folders = if folder.is_empty() || path.starts_with('/') { None } else { Some(folder.split('/')) };
    let mut names: Vec<&str> = Vec::new();
    for name in folders.into_iter().flatten().chain(path.split(['/', '\\'])) {
        match name {
            "." => {}
            ".." if names.last().is_some_and(|last| *last != "..") => _ = names.pop(),
            _ => names.push(name),
        }
    }
    names.join("/")
}
