//! Checks the structure of JSON, with one error for one mistake.

mod kind;

pub use kind::JsonKind;

use super::Pass;
use super::settings::FileKey;
use super::steps::json::{Checker, Expect, Role};
use crate::token::{KindId, TagInfo, TagTable, TokenKind, Value, intern, kind_name, value_fn};

pub(super) const KEY: FileKey = FileKey {
    name: "json_structure",
    read: |value| value.boolean()?.then(|| Pass::json_structure(|kind| intern(&kind_name(kind)))),
};

impl<K: TokenKind> Pass<K> {
    /// Checks that the tokens form one JSON value, and gives each the kind for its place.
    ///
    /// `kind_of` names the grammar's kind for each [`JsonKind`]. The rules give the pass brackets,
    /// colons, `ArrayElementComma`, the two string quotes with `String` between them, and scalars.
    pub fn json_structure(kind_of: impl FnMut(JsonKind) -> K) -> Self {
        let kinds = JsonKind::ALL.map(kind_of);
        let mut pass =
            Pass::new(KEY.name, move |setup| Checker::new(&kinds.map(|kind| setup.id(kind)), setup.lexer.tags));
        pass.looks_behind = true;
        pass
    }
}

/// In the order of [`Expect`].
const EXPECTED: [&str; 9] = [
    "expected a value",
    "expected a value or `]`",
    "expected a key in double quotes",
    "expected a key in double quotes or `}`",
    "expected `:`",
    "expected `,` or `]`",
    "expected `,` or `}`",
    "expected the end of the input",
    "expected a closing `\"`",
];

impl Checker {
    fn new(kinds: &[KindId], tags: &mut TagTable) -> Self {
        let id = |kind: JsonKind| kinds[kind as usize];
        let roles = tags.map(|info| match JsonKind::ALL.into_iter().find(|&kind| id(kind) == info.kind) {
            _ if info.error.is_some() => Role::Garbage,
            _ if info.trivia => Role::Trivia,
            Some(JsonKind::ObjectOpen) => Role::Open { object: true },
            Some(JsonKind::ArrayOpen) => Role::Open { object: false },
            Some(JsonKind::ObjectClose) => Role::Close { object: true },
            Some(JsonKind::ArrayClose) => Role::Close { object: false },
            Some(JsonKind::ArrayElementComma | JsonKind::ObjectMemberComma) => Role::Comma,
            Some(JsonKind::Colon) => Role::Colon,
            Some(JsonKind::OpenStringQuote) => Role::OpenQuote,
            Some(JsonKind::String) => Role::Content,
            Some(JsonKind::CloseStringQuote) => Role::CloseQuote,
            // Which makes a value of any token that a user's own rule adds.
            _ => Role::Scalar,
        });
        let as_key = tags.variants(|info| {
            (info.kind == id(JsonKind::String)).then(|| TagInfo { kind: id(JsonKind::Key), ..info.clone() })
        });
        let as_error = tags.variants(|info| {
            info.error.is_some().then(|| TagInfo { kind: id(JsonKind::Error), value: None, ..info.clone() })
        });
        let [empty_object, empty_array, member_comma, open_key, close_key, string] = [
            JsonKind::ObjectCloseImmediate,
            JsonKind::ArrayCloseImmediate,
            JsonKind::ObjectMemberComma,
            JsonKind::OpenKeyQuote,
            JsonKind::CloseKeyQuote,
            JsonKind::String,
        ]
        .map(|kind| tags.add(TagInfo::of_kind(id(kind))));
        let empty = [JsonKind::String, JsonKind::Key].map(|kind| {
            tags.add(TagInfo { value: Some(value_fn(|text| Some(Value::from(text)))), ..TagInfo::of_kind(id(kind)) })
        });
        let expected = EXPECTED.map(|message| {
            let foreign = message == EXPECTED[Expect::End as usize];
            tags.add(TagInfo { foreign, ..TagInfo::of_kind(id(JsonKind::Error)).with_error(message) })
        });
        Checker {
            roles,
            as_key,
            as_error,
            empty_object,
            empty_array,
            member_comma,
            open_key,
            close_key,
            string,
            empty,
            expected,
        }
    }
}
