//! The names of encodings.

use encoding_rs::{Encoding, UTF_8, WINDOWS_874, WINDOWS_1252, WINDOWS_1254};

/// What the label in an [encoding declaration](crate::Grammar::encoding_declaration) means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum EncodingLabels {
    /// What it means as an [`Encoding`](crate::Encoding). An unknown one is an error.
    #[default]
    Common,
    /// As in Python and XML, `ISO-8859-1` is not windows-1252, and `ascii` has seven bits.
    ///
    /// The other tables are still the web's. Big5, CP950, GB18030, Shift JIS, EUC-JP and KOI8-U differ from Python's in 2 to
    /// 260 characters each, and DOS code pages but CP866 are refused.
    Exact,
    /// What the WHATWG Encoding Standard says, and an unknown one is UTF-8, as in CSS.
    Web,
}

/// An encoding, which may be narrower than the web's that stands in for it.
#[derive(Clone, Copy)]
pub(super) struct Charset {
    pub web: &'static Encoding,
    pub upper_half: UpperHalf,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum UpperHalf {
    AsOnTheWeb,
    /// The bytes 0x80 to 0x9F are control characters.
    Iso,
    Invalid,
}

/// Each WHATWG label with other spellings that Python, IANA, Java and Emacs have, in letters and digits alone.
const SPELLINGS: [(&str, &str); 22] = [
    ("utf-8", "u8 utf cp65001"),
    ("utf-16le", "utf16le utf16 u16"),
    ("utf-16be", "utf16be"),
    ("ascii", "usascii us 646 cp367 ibm367 csascii iso646us ansix341968 ansix341986"),
    ("latin1", "latin isolatin1 8859 iso8859"),
    ("iso-8859-11", "thai tis620 tis6200 tis62025291"),
    ("iso-8859-13", "latin7 l7"),
    ("iso-8859-14", "latin8 l8 isoceltic"),
    ("iso-8859-15", "latin9 isolatin9"),
    ("iso-8859-16", "latin10 l10"),
    ("euc-jp", "eucjp ujis japaneseiso8bit"),
    ("iso-2022-jp", "iso2022jp"),
    ("shift_jis", "shiftjis sjis cp932 932 mskanji windows31j"),
    ("euc-kr", "euckr ksc56011987 ksx1001 cp949 949 ms949 uhc"),
    ("gbk", "cp936 936 ms936 euccn eucgb2312cn gb231280 gb23121980"),
    ("gb18030", "gb180302000"),
    ("big5", "big5tw big5hkscs hkscs cp950 950 ms950"),
    ("koi8-r", "koi8r"),
    ("koi8-u", "koi8u"),
    ("ibm866", "866"),
    ("macintosh", "macroman xmacroman"),
    ("x-mac-cyrillic", "maccyrillic xmaccyrillic macukraine"),
];

impl Charset {
    pub const UTF_8: Charset = Charset::of(UTF_8);

    pub const fn of(web: &'static Encoding) -> Charset {
        Charset { web, upper_half: UpperHalf::AsOnTheWeb }
    }
}

impl EncodingLabels {
    pub(super) fn declared(self, label: &str) -> Option<Charset> {
        let web = match self {
            EncodingLabels::Web => Encoding::for_label_no_replacement(label.as_bytes()).unwrap_or(UTF_8),
            _ => for_label(label)?,
        };
        let name = plain(label);
        let is_widened =
            [WINDOWS_1252, WINDOWS_1254, WINDOWS_874].contains(&web) && !name.contains("125") && !name.contains("874");
        let upper_half = match self {
            EncodingLabels::Exact if name == "ascii" || respelled(&name) == Some("ascii") => UpperHalf::Invalid,
            EncodingLabels::Exact if is_widened => UpperHalf::Iso,
            _ => UpperHalf::AsOnTheWeb,
        };
        // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        Some(Charset { web: web.output_encoding(), upper_half })
    }
}

/// The encoding with a WHATWG label, or with another common spelling.
pub(super) fn for_label(label: &str) -> Option<&'static Encoding> {
    let name = plain(label);
    let dashed = label.trim().replace('_', "-");
    let numbered = match name.strip_prefix("iso8859") {
        Some(part) => format!("iso-8859-{part}"),
        None => format!(
            "windows-{}",
            ["cp", "windows", "ms"].iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(&name)
        ),
    };
    let candidates = [label, &dashed, respelled(&name).unwrap_or(&name), &numbered];
    candidates.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
}

/// In small letters and digits alone, and without what Emacs and Python add about line ends and marks.
fn plain(label: &str) -> String {
    let dashed = label.trim().to_ascii_lowercase().replace('_', "-");
    let named = ["utf-8", "latin-1", "iso-8859-1", "iso-latin-1"]
        .into_iter()
        .find(|name| dashed.strip_prefix(name).is_some_and(|rest| rest.starts_with('-')));
    let bare = named
        .or_else(|| ["-unix", "-dos", "-mac"].iter().find_map(|suffix| dashed.strip_suffix(suffix)))
        .unwrap_or(&dashed);
    bare.chars().filter(char::is_ascii_alphanumeric).collect()
}

fn respelled(name: &str) -> Option<&'static str> {
    SPELLINGS
        .iter()
        .find(|(_, spellings)| spellings.split(' ').any(|spelling| spelling == name))
        .map(|(label, _)| *label)
}
