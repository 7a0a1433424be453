//! One pass. `nomlex::pass::Pass` explains each.

use super::KindId;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum PassSpec {
    Merge(KindId),
    Append(KindId),
    Prepend(KindId),
    Trim(KindId),
    Indentation(IndentationSpec),
    JsonStructure(JsonKinds),
    /// A pass of the user's, with the sets of texts that it asks about.
    Own {
        name: String,
        texts: Vec<Vec<String>>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct IndentationSpec {
    pub newline: KindId,
    pub indent: KindId,
    pub dedent: KindId,
    /// The texts of the openers, and those of the closers.
    pub brackets: [Vec<String>; 2],
    pub never_brackets: Vec<KindId>,
}

/// The grammar's kind for each part of JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct JsonKinds {
    pub object_open: KindId,
    pub object_close: KindId,
    pub empty_object_close: KindId,
    pub member_comma: KindId,
    pub array_open: KindId,
    pub array_close: KindId,
    pub empty_array_close: KindId,
    pub element_comma: KindId,
    pub open_key_quote: KindId,
    pub key: KindId,
    pub close_key_quote: KindId,
    pub colon: KindId,
    pub open_string_quote: KindId,
    pub string: KindId,
    pub close_string_quote: KindId,
    pub error: KindId,
}

impl PassSpec {
    /// The sets of texts that it asks about.
    pub fn texts(&self) -> &[Vec<String>] {
        match self {
            PassSpec::Indentation(settings) => &settings.brackets,
            PassSpec::Own { texts, .. } => texts,
            _ => &[],
        }
    }
}
