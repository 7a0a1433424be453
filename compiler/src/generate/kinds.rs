//! The enum of kinds, with a Rust name for any text.

use std::collections::{BTreeMap, BTreeSet};

use nomlex_runtime::ids::Tag;

use super::code::Code;
use super::literals::{comment, string};
use crate::program::Compiled;

/// Each ASCII punctuation character, followed by its name.
const PUNCTUATION: &str = "!Bang \"Quote #Hash $Dollar %Percent &Ampersand 'Apostrophe (OpenParen )CloseParen *Star +Plus ,Comma -Minus \
    .Dot /Slash :Colon ;Semicolon <Less =Equals >Greater ?Question @At [OpenBracket \\Backslash ]CloseBracket ^Caret _Underscore \
    `Backtick {OpenBrace |Bar }CloseBrace ~Tilde";

pub(super) struct Kinds<'c> {
    compiled: &'c Compiled,
    /// The variant for the name of each kind that some token can have.
    variants: BTreeMap<&'c str, String>,
}

impl<'c> Kinds<'c> {
    /// Of kinds with one Rust name, the plainest has it, and the others a number after it.
    pub fn new(compiled: &'c Compiled) -> Self {
        let names: BTreeSet<&str> = compiled.tags.all().map(|tag| name_of(compiled, tag)).collect();
        let mut names: Vec<&str> = names.into_iter().collect();
        names.sort_by_key(|name| name.contains(|c: char| !c.is_ascii_lowercase() && !c.is_ascii_digit() && c != '-'));
        let wanted: BTreeSet<String> = names.iter().map(|name| variant(name)).collect();
        let mut taken: BTreeSet<String> = BTreeSet::new();
        let mut variants: BTreeMap<&str, String> = BTreeMap::new();
        for name in names {
            let plain = variant(name);
            let mut unique = plain.clone();
            let mut number = 1;
            while taken.contains(&unique) || (number > 1 && wanted.contains(&unique)) {
                number += 1;
                unique = format!("{plain}{number}");
            }
            taken.insert(unique.clone());
            variants.insert(name, unique);
        }
        Kinds { compiled, variants }
    }

    /// The variant of the tokens of `tag`.
    pub fn variant_of(&self, tag: Tag) -> &str {
        &self.variants[name_of(self.compiled, tag)]
    }

    pub fn code(&self) -> Code {
        let mut variants = Code::new();
        let mut arms = Code::new();
        for (name, variant) in &self.variants {
            variants.line(format!("/// The kind `{}`.", comment(name).replace('`', r"\x60")));
            variants.line(format!("{variant},"));
            arms.line(format!("Kind::{variant} => {},", string(name)));
        }
        let mut body = Code::new();
        body.block("match self", arms);
        let mut methods = Code::new();
        methods.line("/// The kind's name in the grammar.\n#[must_use]");
        methods.block("pub const fn name(self) -> &'static str", body);

        let mut code = Code::new();
        code.line("/// What a token is.\n#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]");
        code.block("pub enum Kind", variants).blank().block("impl Kind", methods);
        code
    }
}

fn name_of(compiled: &Compiled, tag: Tag) -> &str {
    &compiled.spec.kinds[compiled.tags[tag].kind as usize]
}

/// `line-comment` is `LineComment`, `</` is `LessSlash`, `3d` is `Kind3d`, and `self` is `KindSelf`.
fn variant(name: &str) -> String {
    let mut variant = String::new();
    let mut starts_word = true;
    for (at, c) in name.char_indices() {
        let is_before_word = name[at + c.len_utf8()..].starts_with(|next: char| next.is_ascii_alphanumeric());
        if c.is_ascii_alphanumeric() {
            variant.push(if starts_word { c.to_ascii_uppercase() } else { c });
        } else if matches!(c, '-' | '_' | ' ') && !starts_word && is_before_word {
            // It only separates two words.
        } else if let Some(word) = PUNCTUATION.split(' ').find_map(|entry| entry.strip_prefix(c)) {
            variant.push_str(word);
        } else {
            variant.push_str(&format!("U{:04x}", u32::from(c)));
        }
        starts_word = !c.is_ascii_alphanumeric();
    }
    let is_identifier = variant.starts_with(|c: char| c.is_ascii_alphabetic()) && variant != "Self";
    if is_identifier { variant } else { format!("Kind{variant}") }
}
