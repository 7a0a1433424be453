//! Choosing the grammar for a file.

use std::path::Path;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till1};
use nom::character::complete::{space0, space1};
use nom::multi::separated_list1;
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::info::GrammarInfo;
use super::store::Registry;
use crate::grammar::{Claims, Signs};
use crate::pattern::{LazyRegex, parse_regex};
use crate::source::{Decoder, InvalidBytes};

/// The grammar for a file, from [`Registry::choose`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// Its name in the registry, for [`Registry::registered`].
    pub name: String,
    /// The text in the file that told it from a more general grammar, if any did.
    pub sign: Option<String>,
}

impl Choice {
    /// How many of a file's first bytes can make a difference.
    pub const HEAD: usize = 16 << 10;
}

impl Registry {
    /// The grammar for the file at `path`, which starts with the bytes `head`. Nothing is read.
    ///
    /// The file's name decides, or else its `#!` line, or else its extension. Then signs in `head` may choose a dialect.
    /// Of several grammars with the same claim, the last added wins.
    ///
    /// ```
    /// let registry = nomlex::Registry::new();
    /// let name = |path, head: &str| registry.choose(path, head.as_bytes()).map(|choice| choice.name);
    /// assert_eq!(name("run", "#!/usr/bin/env -S python3.12 -u").unwrap(), "python");
    /// assert_eq!(name("a.sql", "SELECT `a` FROM t").unwrap(), "sql-mysql");
    /// assert_eq!(name("a.sql", "SELECT '`a`' FROM t").unwrap(), "sql");
    /// ```
    pub fn choose(&self, path: impl AsRef<Path>, head: &[u8]) -> Option<Choice> {
        let path = path.as_ref();
        let mut text = String::new();
        let mut decoder = Decoder::new(None, None);
        decoder.damage.policy = InvalidBytes::Replace;
        // What cannot be decoded has no signs, and is for whoever reads the file to report.
        _ = decoder.decode(&head[..head.len().min(Choice::HEAD)], true, &mut text);
        let all: Vec<(GrammarInfo, Claims)> = self.current().map(|(name, stored)| stored.info(name)).collect();

        let by_name = all.iter().find(|(_, claims)| claims.file_names.iter().any(|name| ends_like(path, name)));
        let runs = |program: &str| {
            all.iter().find(|(_, claims)| claims.interpreters.iter().any(|name| is_version_of(program, name)))
        };
        let extension = path.extension().map(|extension| extension.to_string_lossy().to_lowercase());
        let by_extension =
            all.iter().find(|(info, _)| info.extensions.iter().any(|own| Some(own.to_lowercase()) == extension));
        // `node` also starts what is compiled from TypeScript, so a related extension knows better.
        let is_no_better =
            |(_, claims): &&(_, Claims)| by_extension.is_none_or(|(info, _)| !claims.related.contains(&info.name));
        let (GrammarInfo { name, .. }, _) =
            by_name.or(interpreter(&text).and_then(runs).filter(is_no_better)).or(by_extension)?;

        let dialects = all
            .iter()
            .filter_map(|(info, claims)| Some((&*info.name, claims.signs.as_ref().filter(|signs| signs.of == *name)?)));
        Some(
            self.by_signs(name, dialects.collect(), &text).unwrap_or_else(|| Choice { name: name.clone(), sign: None }),
        )
    }

    /// The grammars that are worth a try on a file in which `name` finds errors: those that it calls related, and its dialects.
    pub fn related(&self, name: &str) -> Vec<String> {
        let all: Vec<(GrammarInfo, Claims)> = self.current().map(|(name, stored)| stored.info(name)).collect();
        let mut related: Vec<String> =
            all.iter().filter(|(info, _)| info.name == name).flat_map(|(_, claims)| claims.related.clone()).collect();
        for (info, _) in all.iter().filter(|(_, claims)| claims.signs.as_ref().is_some_and(|signs| signs.of == name)) {
            if !related.contains(&info.name) {
                related.push(info.name.clone());
            }
        }
        related
    }

    /// A sign counts only at the start of one of the general grammar's tokens, so never inside its strings and comments.
    fn by_signs(&self, general: &str, dialects: Vec<(&str, &Signs)>, text: &str) -> Option<Choice> {
        let compiled = |(name, signs): (&str, &Signs)| {
            let arms = signs.unless.iter().chain(&signs.regexes).map(|sign| parse_regex(sign, false).ok());
            Some((name.to_owned(), signs.unless.len(), LazyRegex::new(arms.collect::<Option<_>>()?)))
        };
        let mut dialects: Vec<(String, usize, LazyRegex)> = dialects.into_iter().filter_map(compiled).collect();
        let lexer = (!dialects.is_empty()).then(|| self.registered(general, []).ok()?.build().ok())??;
        for token in lexer.tokens(text) {
            let range = token.range();
            let mut index = 0;
            while let Some((name, unless, regex)) = dialects.get(index) {
                match regex.find(text, range.start) {
                    Some((arm, _)) if arm < *unless => _ = dialects.remove(index),
                    Some((_, end)) => {
                        let sign = text[range.start..end].trim().lines().next().unwrap_or_default();
                        return Some(Choice { name: name.clone(), sign: Some(sign.chars().take(40).collect()) });
                    }
                    None => index += 1,
                }
            }
        }
        None
    }
}

/// Whether the last names of `path` are those of `pattern`.
fn ends_like(path: &Path, pattern: &str) -> bool {
    let absolute = pattern.contains('/').then(|| std::path::absolute(path).ok()).flatten();
    let mut names = absolute.as_deref().unwrap_or(path).iter().rev();
    pattern.rsplit('/').all(|wanted| names.next().is_some_and(|name| is_like(&name.to_string_lossy(), wanted)))
}

fn is_like(name: &str, pattern: &str) -> bool {
    let Some(((first, _), (before, last))) = pattern.split_once('*').zip(pattern.rsplit_once('*')) else {
        return name == pattern;
    };
    let middle = name.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    middle
        .and_then(|middle| before.split('*').skip(1).try_fold(middle, |rest, part| Some(rest.split_once(part)?.1)))
        .is_some()
}

fn is_version_of(program: &str, name: &str) -> bool {
    program.strip_prefix(name).is_some_and(|version| {
        let version = version.trim_start_matches('-');
        version.is_empty() || version.starts_with(|c: char| c.is_ascii_digit())
    })
}

/// line = "#!" word (space word)*
fn shebang(text: &str) -> IResult<&str, Vec<&str>> {
    preceded(
        (tag("#!"), space0),
        separated_list1(alt((space1, tag(r"\_"))), take_till1(|c: char| c.is_whitespace() || c == '\\')),
    )
    .parse_complete(text)
}

/// The name of the program that a `#!` line runs, through `env` with its flags and assignments.
fn interpreter(text: &str) -> Option<&str> {
    let mut words = shebang(text).ok()?.1.into_iter();
    let mut is_after_env = false;
    loop {
        let word = words.next()?;
        let word = ["--split-string=", "-S"]
            .iter()
            .find_map(|flag| if is_after_env { word.strip_prefix(flag) } else { None })
            .unwrap_or(word);
        match word.trim_matches(['"', '\'']).rsplit('/').next()? {
            "env" | "busybox" => is_after_env = true,
            "-u" | "-C" | "-P" | "-a" | "--unset" | "--chdir" | "--argv0" if is_after_env => _ = words.next(),
            _ if is_after_env && (word.is_empty() || word.starts_with('-') || word.contains('=')) => {}
            program => return Some(program),
        }
    }
}
