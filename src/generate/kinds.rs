//! The enum of kinds, with a Rust name for any text.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::literals::{comment, string};

const PUNCTUATION: &str = "!Bang \"Quote #Hash $Dollar %Percent &Ampersand 'Apostrophe (OpenParen )CloseParen *Star +Plus ,Comma -Minus \
    .Dot /Slash :Colon ;Semicolon <Less =Equals >Greater ?Question @At [OpenBracket \\Backslash ]CloseBracket ^Caret _Underscore \
    `Backtick {OpenBrace |Bar }CloseBrace ~Tilde";

pub(super) struct Kinds<'n> {
    /// The kind of each tag.
    names: &'n [String],
    variants: BTreeMap<&'n str, String>,
}

impl<'n> Kinds<'n> {
    /// Of kinds with one Rust name, the plainest has it, and the others a number after it.
    pub fn new(names: &'n [String]) -> Self {
        let mut in_order: Vec<&str> = names.iter().map(String::as_str).collect::<BTreeSet<_>>().into_iter().collect();
        in_order
            .sort_by_key(|name| name.contains(|c: char| !c.is_ascii_lowercase() && !c.is_ascii_digit() && c != '-'));
        let wanted: BTreeSet<String> = in_order.iter().map(|name| variant(name)).collect();
        let mut taken = BTreeSet::new();
        let mut unique = |plain: String| {
            let mut numbered = (2..).map(|number| format!("{plain}{number}")).filter(|name| !wanted.contains(name));
            if taken.insert(plain.clone()) {
                plain
            } else {
                numbered.find(|name| taken.insert(name.clone())).unwrap_or_default()
            }
        };
        Kinds { names, variants: in_order.into_iter().map(|name| (name, unique(variant(name)))).collect() }
    }

    /// The variant of the generated lexer's tag.
    pub fn of_tag(&self, tag: usize) -> &str {
        &self.variants[self.names[tag].as_str()]
    }

    pub fn source(&self) -> String {
        let (mut variants, mut arms) = (String::new(), String::new());
        for (name, variant) in &self.variants {
            _ = writeln!(variants, "    /// The kind `{}`.\n    {variant},", comment(name).replace('`', r"\x60"));
            _ = writeln!(arms, "            Kind::{variant} => {},", string(name));
        }
        format!(
            "//! The kinds of this grammar.\n\n/// What a token is.\n#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]\n\
             #[allow(clippy::enum_variant_names, clippy::upper_case_acronyms)]\npub enum Kind {{\n{variants}}}\n\n\
             impl Kind {{\n    /// The kind's name in the grammar.\n    #[must_use]\n    pub const fn name(self) -> &'static str {{\n        \
             match self {{\n{arms}        }}\n    }}\n}}\n"
        )
    }
}

/// `line-comment` is `LineComment`, `</` is `LessSlash`, `3d` is `Kind3d`, and `self` is `KindSelf`.
fn variant(name: &str) -> String {
    let (mut variant, mut starts_word) = (String::new(), true);
    for (at, c) in name.char_indices() {
        let is_between_words =
            !starts_word && name[at + c.len_utf8()..].starts_with(|c: char| c.is_ascii_alphanumeric());
        match (c, PUNCTUATION.split(' ').find_map(|spelled| spelled.strip_prefix(c))) {
            _ if c.is_ascii_alphanumeric() => variant.push(if starts_word { c.to_ascii_uppercase() } else { c }),
            ('-' | '_' | ' ', _) if is_between_words => {}
            (_, Some(word)) => variant.push_str(word),
            _ => _ = write!(variant, "U{:04x}", u32::from(c)),
        }
        starts_word = !c.is_ascii_alphanumeric();
    }
    if variant.starts_with(|c: char| c.is_ascii_alphabetic()) && variant != "Self" {
        variant
    } else {
        format!("Kind{variant}")
    }
}
