use regex_syntax::hir::Look;

/// All that an assertion such as `\b` or `$` can tell about a neighbouring character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Context {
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

    pub fn of(c: char) -> Context {
        match c {
            '\n' => Context::LineFeed,
            '\r' => Context::Return,
            _ if !regex_syntax::is_word_character(c) => Context::Other,
            _ if c.is_ascii() => Context::AsciiWord,
            _ => Context::UnicodeWord,
        }
    }
}

pub(super) fn holds(look: Look, before: Context, after: Context) -> bool {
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
