//! What the engine and the shell's parsers add to the runtime's closer of a here-document.

/// Whether `word` was `written` with no quotes. Lines that `escape` joins are none.
pub(crate) fn is_bare(word: &str, written: &str, escape: char) -> bool {
    if word == written {
        return true;
    }
    let mut joined = written.to_owned();
    for line_break in ["\r\n", "\n", "\r"] {
        joined = joined.replace(&format!("{escape}{line_break}"), "");
    }
    joined == word
}

/// The fast search for the first LF or CR.
pub(crate) fn line_length(bytes: &[u8]) -> Option<usize> {
    memchr::memchr2(b'\n', b'\r', bytes)
}
