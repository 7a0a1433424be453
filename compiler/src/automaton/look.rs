//! The assertions of regexes, and what they can see.

use regex_syntax::hir::{Look, LookSet};

/// All that an assertion such as `\b` or `$` can tell about a neighbouring character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Context {
    Other,
    /// There is none: the text starts or ends here.
    Edge,
    LineFeed,
    Return,
    AsciiWord,
    UnicodeWord,
}

impl Context {
    pub const ALL: [Context; 6] =
        [Context::Other, Context::Edge, Context::LineFeed, Context::Return, Context::AsciiWord, Context::UnicodeWord];

    #[inline]
    pub fn of(c: char) -> Context {
        match c {
            '\n' => Context::LineFeed,
            '\r' => Context::Return,
            _ if c.is_ascii_alphanumeric() || c == '_' => Context::AsciiWord,
            _ if !c.is_ascii() && regex_syntax::is_word_character(c) => Context::UnicodeWord,
            _ => Context::Other,
        }
    }
}

/// Whether any of `looks` may depend on what comes before. The commonest ones do not.
pub(super) fn sees_before(looks: LookSet) -> bool {
    !looks.remove(Look::End).remove(Look::EndLF).is_empty()
}

/// The first context that `looks` cannot tell from `before`, whatever comes after.
pub(super) fn representative_before(looks: LookSet, before: Context) -> Context {
    let is_alike = |other: &Context| {
        Context::ALL.iter().all(|&after| answers(looks, *other, after) == answers(looks, before, after))
    };
    Context::ALL.into_iter().find(is_alike).unwrap_or(before)
}

/// For each context that may come after `before`, the first that `looks` cannot tell from it.
pub(super) fn representatives_after(looks: LookSet, before: Context) -> [Context; 6] {
    let all_answers = Context::ALL.map(|after| answers(looks, before, after));
    all_answers.map(|own| Context::ALL[all_answers.iter().take_while(|&&other| other != own).count()])
}

/// A bit for each of `looks`, which tells whether it holds.
fn answers(looks: LookSet, before: Context, after: Context) -> u32 {
    looks.iter().fold(0, |bits, look| bits << 1 | u32::from(holds(look, before, after)))
}

pub fn holds(look: Look, before: Context, after: Context) -> bool {
    use Context::{AsciiWord, Edge, LineFeed, Return, UnicodeWord};
    let ascii = (before == AsciiWord, after == AsciiWord);
    let unicode = (ascii.0 || before == UnicodeWord, ascii.1 || after == UnicodeWord);
    let splits_crlf = before == Return && after == LineFeed;
    match look {
        Look::Start => before == Edge,
        Look::End => after == Edge,
        Look::StartLF => matches!(before, Edge | LineFeed),
        Look::EndLF => matches!(after, Edge | LineFeed),
        Look::StartCRLF => matches!(before, Edge | LineFeed | Return) && !splits_crlf,
        Look::EndCRLF => matches!(after, Edge | LineFeed | Return) && !splits_crlf,
        Look::WordAscii => ascii.0 != ascii.1,
        Look::WordAsciiNegate => ascii.0 == ascii.1,
        Look::WordUnicode => unicode.0 != unicode.1,
        Look::WordUnicodeNegate => unicode.0 == unicode.1,
        Look::WordStartAscii => ascii == (false, true),
        Look::WordEndAscii => ascii == (true, false),
        Look::WordStartUnicode => unicode == (false, true),
        Look::WordEndUnicode => unicode == (true, false),
        Look::WordStartHalfAscii => !ascii.0,
        Look::WordEndHalfAscii => !ascii.1,
        Look::WordStartHalfUnicode => !unicode.0,
        Look::WordEndHalfUnicode => !unicode.1,
    }
}
