//! Checks the structure of JSON, with one error for one mistake.

mod kind;

pub use kind::JsonKind;

use nomlex_compiler::spec::{JsonKinds, PassSpec};

use super::Pass;
use super::settings::{FileKey, Settings};
use crate::token::{KindId, TokenKind, intern, kind_name};

pub(super) const KEY: FileKey = FileKey { name: "json_structure", read };

impl<K: TokenKind> Pass<K> {
    /// Checks that the tokens form one JSON value, and gives each the kind for its place.
    ///
    /// `kind_of` names the grammar's kind for each [`JsonKind`]. The rules give the pass brackets,
    /// colons, `ArrayElementComma`, the two string quotes with `String` between them, and scalars.
    pub fn json_structure(kind_of: impl FnMut(JsonKind) -> K) -> Self {
        Pass::described(KEY.name, JsonKind::ALL.map(kind_of).into(), Vec::new(), |kinds, _| describe(kinds))
    }
}

fn read(value: &dyn Settings) -> Option<Pass<&'static str>> {
    if value.boolean()? { Some(Pass::json_structure(|kind| intern(&kind_name(kind)))) } else { None }
}

/// The `kinds` are in the order of [`JsonKind::ALL`].
fn describe(kinds: &[KindId]) -> PassSpec {
    let id = |kind: JsonKind| kinds[kind as usize];
    PassSpec::JsonStructure(JsonKinds {
        object_open: id(JsonKind::ObjectOpen),
        object_close: id(JsonKind::ObjectClose),
        empty_object_close: id(JsonKind::ObjectCloseImmediate),
        member_comma: id(JsonKind::ObjectMemberComma),
        array_open: id(JsonKind::ArrayOpen),
        array_close: id(JsonKind::ArrayClose),
        empty_array_close: id(JsonKind::ArrayCloseImmediate),
        element_comma: id(JsonKind::ArrayElementComma),
        open_key_quote: id(JsonKind::OpenKeyQuote),
        key: id(JsonKind::Key),
        close_key_quote: id(JsonKind::CloseKeyQuote),
        colon: id(JsonKind::Colon),
        open_string_quote: id(JsonKind::OpenStringQuote),
        string: id(JsonKind::String),
        close_string_quote: id(JsonKind::CloseStringQuote),
        error: id(JsonKind::Error),
    })
}
