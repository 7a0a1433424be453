/// The kinds of [`json_strict`](crate::tokenizers::json_strict).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum JsonKind {
    /// `{`
    ObjectOpen,
    /// `}` after a member
    ObjectClose,
    /// `}` of an object with no members
    ObjectCloseImmediate,
    /// `,` between members
    ObjectMemberComma,
    /// `[`
    ArrayOpen,
    /// `]` after an element
    ArrayClose,
    /// `]` of an array with no elements
    ArrayCloseImmediate,
    /// `,` between elements
    ArrayElementComma,
    /// `"` before a key
    OpenKeyQuote,
    /// The text between a key's quotes, which may be empty. Its value is the decoded text.
    Key,
    /// `"` after a key
    CloseKeyQuote,
    /// `:`
    Colon,
    /// `"` before a string
    OpenStringQuote,
    /// The text between a string's quotes, which may be empty. Its value is the decoded text.
    String,
    /// `"` after a string
    CloseStringQuote,
    /// `-1.5e3`
    Number,
    /// `true`
    True,
    /// `false`
    False,
    /// `null`
    Null,
    /// Space, tab, CR and LF, as trivia.
    Whitespace,
    /// What does not belong where it stands, such as `tru`, or an empty marker where something is missing at the end.
    Error,
    /// The empty last token.
    Eof,
}

impl JsonKind {
    /// In the order of their discriminants.
    pub(crate) const ALL: [JsonKind; 22] = {
        use JsonKind::*;
        [
            ObjectOpen,
            ObjectClose,
            ObjectCloseImmediate,
            ObjectMemberComma,
            ArrayOpen,
            ArrayClose,
            ArrayCloseImmediate,
            ArrayElementComma,
            OpenKeyQuote,
            Key,
            CloseKeyQuote,
            Colon,
            OpenStringQuote,
            String,
            CloseStringQuote,
            Number,
            True,
            False,
            Null,
            Whitespace,
            Error,
            Eof,
        ]
    };
}
