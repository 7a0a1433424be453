//! Telling the encoding of an input from its first bytes.

use std::sync::{Arc, OnceLock};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use regex_automata::meta::Regex;
use regex_syntax::hir::Hir;

/// How far into an input its encoding may be declared.
pub(super) const HEAD: usize = 1024;

pub(super) enum Sniffed {
    NeedsMore,
    /// The encoding, and the length of its byte-order mark.
    Known(&'static Encoding, usize),
    /// Some encoding in which ASCII is itself.
    AsciiCompatible,
    Utf32,
}

pub(super) fn sniff(bytes: &[u8], at_end: bool) -> Sniffed {
    const UTF_32_MARKS: [&[u8]; 2] = [b"\xff\xfe\0\0", b"\0\0\xfe\xff"];
    let head = &bytes[..bytes.len().min(HEAD)];
    let may_become = |mark: &[u8]| head.len() < mark.len() && mark.starts_with(head);
    if !at_end && (head.len() < 2 || may_become(b"\xef\xbb\xbf") || UTF_32_MARKS.into_iter().any(may_become)) {
        return Sniffed::NeedsMore;
    }
    if UTF_32_MARKS.iter().any(|mark| head.starts_with(mark)) {
        return Sniffed::Utf32;
    }
    if let Some((encoding, mark)) = Encoding::for_bom(head) {
        return Sniffed::Known(encoding, mark);
    }
    let is_text = |byte: &u8| *byte >= b' ' || byte.is_ascii_whitespace();
    let is_utf8 = std::str::from_utf8(head).map_or_else(|error| error.error_len().is_none(), |_| true);
    match head {
        [a, 0, b, 0, ..] if is_text(a) && is_text(b) => Sniffed::Known(UTF_16LE, 0),
        [0, a, 0, b, ..] if is_text(a) && is_text(b) => Sniffed::Known(UTF_16BE, 0),
        [a, b, ..] if is_text(a) && is_text(b) && is_utf8 => Sniffed::AsciiCompatible,
        _ if !at_end && head.len() < HEAD => Sniffed::NeedsMore,
        _ if looks_like_utf16(head, 1, is_utf8) => Sniffed::Known(UTF_16LE, 0),
        _ if looks_like_utf16(head, 0, is_utf8) => Sniffed::Known(UTF_16BE, 0),
        _ => Sniffed::AsciiCompatible,
    }
}

/// Whether `head` reads as UTF-16 whose units have their high byte at index `high`.
fn looks_like_utf16(head: &[u8], high: usize, is_utf8: bool) -> bool {
    let count =
        |test: &dyn Fn(u8, u8) -> bool| head.chunks_exact(2).filter(|unit| test(unit[high], unit[1 - high])).count();
    let ascii = count(&|high, low| high == 0 && (low.is_ascii_graphic() || low.is_ascii_whitespace()));
    let swapped = count(&|_, low| low == 0);
    // Latin, Greek, Cyrillic, Hebrew and Arabic all have a high byte that is no text in ASCII.
    let alphabetic = count(&|high, _| high < 9);
    let units = head.len() / 2;
    head.len().is_multiple_of(2) && ascii > 2 * swapped && (2 * alphabetic > units || (!is_utf8 && 64 * ascii >= units))
}

/// A regex whose first group finds the encoding that a file declares for itself.
#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    hir: Hir,
    regex: Arc<OnceLock<Option<Regex>>>,
}

impl Declaration {
    pub fn new(source: &str) -> Result<Self, String> {
        // The bytes are not yet text, so the regex runs on bytes.
        let hir = regex_syntax::ParserBuilder::new().unicode(false).utf8(false).build().parse(source);
        let hir = hir.map_err(|_| "the encoding declaration is not a valid regex over bytes")?;
        if hir.properties().explicit_captures_len() == 0 {
            return Err("the encoding declaration needs a group around the encoding's name".into());
        }
        Ok(Declaration { hir, regex: Arc::default() })
    }

    /// The encoding that `head` declares, UTF-8 if none, or the name that is not known.
    pub(super) fn find(&self, head: &[u8]) -> Result<&'static Encoding, String> {
        let build = || Regex::builder().configure(Regex::config().utf8_empty(false)).build_from_hir(&self.hir).ok();
        let Some(regex) = self.regex.get_or_init(build) else { return Ok(UTF_8) };
        let mut captures = regex.create_captures();
        regex.captures(head, &mut captures);
        let Some(group) = captures.iter().skip(1).flatten().next() else { return Ok(UTF_8) };
        let label = String::from_utf8_lossy(&head[group.range()]);
        // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        for_label(&label).map(Encoding::output_encoding).ok_or_else(|| label.into_owned())
    }
}

/// The encoding with a WHATWG label, or with one of the spellings that Python and Emacs allow.
pub(super) fn for_label(label: &str) -> Option<&'static Encoding> {
    let dashed = label.trim().to_ascii_lowercase().replace('_', "-");
    let plain =
        ["-unix", "-dos", "-mac", "-sig"].iter().find_map(|suffix| dashed.strip_suffix(suffix)).unwrap_or(&dashed);
    let alias = match plain {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "cp874" => "windows-874",
        "mac-roman" | "macroman" => "macintosh",
        "iso-latin-1" => "latin1",
        "latin-9" | "latin9" => "iso-8859-15",
        "utf-16-le" | "utf16le" | "utf16" => "utf-16le",
        "utf-16-be" | "utf16be" => "utf-16be",
        other => other,
    };
    [label, alias, &alias.replace('-', "")]
        .iter()
        .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
}
