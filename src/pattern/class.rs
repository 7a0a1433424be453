use nom::Parser;
use nom::bytes::complete::take_while1;
use nom::character::complete::satisfy;
use nom::combinator::recognize;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::{Block, CharSet, Form, Pattern, Plain, Scan, Window, by_nom, hir};

/// One character of a class, written as between the brackets of a regex: `"a-z_"`, `"^,\n"`, `r"\p{Greek}"`.
pub fn class(members: &str) -> Pattern {
    CharSet::parse(members).map_or_else(Pattern::invalid, |set| Pattern::new(Class { set, is_run: false }))
}

/// One character for which `accepts` holds.
///
/// It is asked about every character once, here, so the pattern compiles like any class.
pub fn class_where(accepts: impl Fn(char) -> bool) -> Pattern {
    let mut ranges: Vec<ClassUnicodeRange> = Vec::new();
    for c in ('\0'..=char::MAX).filter(|&c| accepts(c)) {
        match ranges.last_mut() {
            Some(last) if last.end() as u32 + 1 == c as u32 => *last = ClassUnicodeRange::new(last.start(), c),
            _ => ranges.push(ClassUnicodeRange::new(c, c)),
        }
    }
    Pattern::new(Class { set: CharSet::new(ClassUnicode::new(ranges)), is_run: false })
}

/// A run of Unicode whitespace, line breaks included.
pub fn whitespace() -> Pattern {
    CharSet::parse(r"\s").map_or_else(Pattern::invalid, |set| Pattern::new(Class { set, is_run: true }))
}

struct Class {
    set: CharSet,
    is_run: bool,
}

impl Block for Class {
    fn scan(&self, Window { text, .. }: Window, at: usize) -> Scan<'_> {
        let member = |c| self.set.contains(c);
        by_nom(text, at, 1, "", |input| {
            if self.is_run { take_while1(member)(input) } else { recognize(satisfy(member)).parse(input) }
        })
    }

    fn in_any_case(&self) -> Option<Pattern> {
        let class = hir::class_in_any_case(self.set.class().clone());
        (class != *self.set.class()).then(|| Pattern::new(Class { set: CharSet::new(class), ..*self }))
    }

    fn describe(&self) -> Result<Plain, String> {
        Ok(Form::regular(if self.is_run { hir::repeat(self.set.hir(), 1, None) } else { self.set.hir() }).into())
    }
}
