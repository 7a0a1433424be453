use std::fmt;
use std::str::FromStr;

use encoding_rs::UTF_8;

use super::labels::for_label;

/// A character encoding, parsed from a label such as `"utf-16le"`, `"latin1"` or `"shift_jis"`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(super) &'static encoding_rs::Encoding);

impl Encoding {
    /// UTF-8.
    pub const UTF_8: Encoding = Encoding(UTF_8);
}

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(label: &str) -> Result<Self, UnknownEncoding> {
        for_label(label).map(Encoding).ok_or_else(|| UnknownEncoding(label.to_owned()))
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.name())
    }
}

/// A label that names no [`Encoding`].
#[derive(Clone, Debug)]
pub struct UnknownEncoding(String);

impl fmt::Display for UnknownEncoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let known = "labels are those of the WHATWG Encoding Standard, such as utf-8, utf-16le or windows-1252";
        write!(f, "unknown encoding {:?}; {known}", self.0)
    }
}

impl std::error::Error for UnknownEncoding {}

/// What to do about bytes that are not text in the input's encoding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum InvalidBytes {
    /// End with a [`ReadError::Encoding`](crate::ReadError::Encoding), after the tokens before them.
    #[default]
    Stop,
    /// Go on with U+FFFD in their place. The token that holds it has an error.
    Replace,
}
