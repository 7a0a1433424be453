use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind};

use super::{hir, parse_regex};

/// A set of characters that is quick to test for ASCII.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CharSet {
    ascii: u128,
    class: ClassUnicode,
}

impl CharSet {
    pub fn new(class: ClassUnicode) -> CharSet {
        let ascii_members = class.iter().flat_map(|range| range.start()..=range.end().min('\x7f'));
        CharSet { ascii: ascii_members.fold(0, |bits, c| bits | 1 << c as u32), class }
    }

    /// Reads what would stand between the brackets of a regex class.
    pub fn parse(members: &str) -> Result<CharSet, String> {
        let not_a_class = |why: &str| format!("`{members}` is not a character class: {why}");
        let hir = parse_regex(&format!("[{members}]"), false).map_err(|mistake| not_a_class(&mistake.message))?;
        Self::class_of(&hir).map(CharSet::new).ok_or_else(|| not_a_class("a `]` in it needs a backslash"))
    }

    /// The characters that `hir` matches, if it is just one character.
    pub fn class_of(hir: &Hir) -> Option<ClassUnicode> {
        match hir.kind() {
            HirKind::Class(Class::Unicode(class)) => Some(class.clone()),
            HirKind::Class(Class::Bytes(class)) => class.to_unicode_class(),
            HirKind::Literal(literal) => {
                let c: char = std::str::from_utf8(&literal.0).ok()?.parse().ok()?;
                Some(hir::char_class([c]))
            }
            _ => None,
        }
    }

    /// `c` in all its cases, by Unicode simple case folding.
    pub fn any_case(c: char) -> CharSet {
        let mut class = hir::char_class([c]);
        class.case_fold_simple();
        CharSet::new(class)
    }

    /// One character that stands for all the cases of `c`.
    pub fn first_case(c: char) -> char {
        if c.is_ascii() { c.to_ascii_uppercase() } else { CharSet::any_case(c).chars().next().unwrap_or(c) }
    }

    pub fn chars(&self) -> impl Iterator<Item = char> {
        self.class.iter().flat_map(|range| range.start()..=range.end())
    }

    #[inline]
    pub fn contains(&self, c: char) -> bool {
        if c.is_ascii() {
            return self.ascii >> c as u32 & 1 == 1;
        }
        hir::contains(&self.class, c)
    }

    pub fn class(&self) -> &ClassUnicode {
        &self.class
    }

    pub fn hir(&self) -> Hir {
        Hir::class(Class::Unicode(self.class.clone()))
    }
}
