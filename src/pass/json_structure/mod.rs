//! Checks the structure of JSON, with one error for one mistake.
//!
//! After an error, the containers that are open can no longer be trusted: a bracket may be what
//! was lost. So they take members and elements alike and any closer, while those opened later are
//! checked in full. Errors are also not reported again until the text has made sense for a moment.

mod kind;
mod nesting;

pub use kind::JsonKind;

use super::settings::FileKey;
use super::{Pass, Sort, Step, Turn};
use crate::token::{KindId, Tag, TagInfo, TagTable, TokenKind, Value, intern, kind_name, value_fn};
use nesting::Nesting;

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

/// Tokens that must be in their place after an error before the next one is reported.
const QUIET_TOKENS: u8 = 2;

/// What a token from the rules is to the structure.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Trivia,
    Open { object: bool },
    Close { object: bool },
    Comma,
    Colon,
    OpenQuote,
    Content,
    CloseQuote,
    Scalar,
    Garbage,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Expect {
    #[default]
    Value,
    ValueOrClose,
    Key,
    KeyOrClose,
    Colon,
    AfterElement,
    AfterMember,
    End,
    CloseQuote,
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

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct State {
    nesting: Nesting,
    expect: Expect,
    string: Option<OpenString>,
    doubt: Option<Doubt>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct OpenString {
    is_key: bool,
    is_empty: bool,
}

/// What is in doubt since the last error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Doubt {
    /// Containers up to this depth are not trusted.
    depth: usize,
    quiet_tokens: u8,
    /// A quote seems to be missing, which turns the rest of the line inside out.
    quiet_line: bool,
}

pub(crate) struct Checker {
    roles: Vec<Role>,
    /// For the content of a string, its tag in a key.
    as_key: Vec<Tag>,
    /// For a token with an error of its own, a tag of kind `Error`.
    as_error: Vec<Tag>,
    /// A plain tag for each [`JsonKind`].
    plain: Vec<Tag>,
    empty: [Tag; 2],
    expected: [Tag; 9],
}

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
        let plain = kinds.iter().map(|&kind| tags.add(TagInfo::of_kind(kind))).collect();
        let empty = [JsonKind::String, JsonKind::Key].map(|kind| {
            tags.add(TagInfo { value: Some(value_fn(|text| Some(Value::from(text)))), ..TagInfo::of_kind(id(kind)) })
        });
        let expected = EXPECTED.map(|message| {
            let foreign = message == EXPECTED[Expect::End as usize];
            tags.add(TagInfo { foreign, ..TagInfo::of_kind(id(JsonKind::Error)).with_error(message) })
        });
        Checker { roles, as_key, as_error, plain, empty, expected }
    }

    fn tag(&self, kind: JsonKind) -> Tag {
        self.plain[kind as usize]
    }

    /// Takes a token outside a string, whether it fits or not, and gives its tag and whether it does.
    #[inline(always)]
    fn advance(&self, state: &mut State, role: Role, tag: Tag) -> (Tag, bool) {
        let expect = state.expect;
        let wants_value = matches!(expect, Expect::Value | Expect::ValueOrClose);
        match role {
            Role::Open { object } => {
                state.nesting.push(object);
                state.expect = if object { Expect::KeyOrClose } else { Expect::ValueOrClose };
                (tag, wants_value)
            }
            Role::Close { object } => {
                state.nesting.pop();
                state.end_value();
                match (expect, object) {
                    (Expect::KeyOrClose, true) => (self.tag(JsonKind::ObjectCloseImmediate), true),
                    (Expect::ValueOrClose, false) => (self.tag(JsonKind::ArrayCloseImmediate), true),
                    _ => (tag, expect == if object { Expect::AfterMember } else { Expect::AfterElement }),
                }
            }
            Role::Comma if state.nesting.is_in_object() => {
                state.expect = Expect::Key;
                (self.tag(JsonKind::ObjectMemberComma), expect == Expect::AfterMember)
            }
            Role::Comma => {
                state.expect = Expect::Value;
                (tag, expect == Expect::AfterElement)
            }
            Role::Colon => {
                state.expect = Expect::Value;
                (tag, expect == Expect::Colon)
            }
            Role::OpenQuote if matches!(expect, Expect::Key | Expect::KeyOrClose | Expect::AfterMember) => {
                (state.string, state.expect) = (Some(OpenString { is_key: true, is_empty: true }), Expect::Colon);
                (self.tag(JsonKind::OpenKeyQuote), expect != Expect::AfterMember)
            }
            Role::OpenQuote => {
                state.string = Some(OpenString { is_key: false, is_empty: true });
                state.end_value();
                (tag, wants_value)
            }
            _ => {
                state.end_value();
                (tag, wants_value && role == Role::Scalar)
            }
        }
    }

    /// Takes a token outside a string once there has been an error, or when this is the first.
    #[cold]
    fn recover(&self, state: &mut State, token: &Turn, before: Before, (tag, fits): (Tag, bool)) -> Tag {
        let role = self.roles[token.sort.0 as usize];
        let is_lenient = state.doubt.is_some_and(|doubt| before.depth <= doubt.depth);
        let fits = fits || (is_lenient && fits_any_container(before.expect, role));
        if fits {
            if let Some(doubt) = &mut state.doubt {
                doubt.depth = doubt.depth.min(state.nesting.depth());
                doubt.quiet_tokens = doubt.quiet_tokens.saturating_sub(1);
            }
            return tag;
        }
        let previous = token.range.start.checked_sub(1).map(|at| token.text.as_bytes()[at]);
        let touches_quote = match role {
            Role::OpenQuote => previous.is_some_and(|byte| !byte.is_ascii_whitespace() && !b"{[,".contains(&byte)),
            _ => previous == Some(b'"'),
        };
        // A stray opener is as likely as a value out of place, so it is not trusted either.
        let is_reported = state.note_error(touches_quote);
        match role {
            _ if is_reported => self.expected[before.expect as usize],
            // Text that makes no sense just after a mistake is most likely the inside of a string.
            Role::Garbage => self.tag(JsonKind::String),
            _ => tag,
        }
    }

    fn in_string(&self, state: &mut State, string: OpenString, token: &mut Turn) -> Tag {
        let tag = token.sort.0;
        state.string = Some(OpenString { is_empty: false, ..string });
        match self.roles[tag as usize] {
            Role::CloseQuote => {
                state.string = None;
                if string.is_empty {
                    token.give_before(Sort(self.empty[usize::from(string.is_key)]));
                }
                if string.is_key { self.tag(JsonKind::CloseKeyQuote) } else { tag }
            }
            Role::Garbage => {
                // The rules leave a string at a line break, which the next line may well go on with.
                let ends_line = token.text().ends_with(['\n', '\r']);
                let is_reported = state.note_error(ends_line);
                if ends_line {
                    state.string = None;
                }
                if is_reported { self.as_error[tag as usize] } else { self.tag(JsonKind::String) }
            }
            _ if string.is_key => self.as_key[tag as usize],
            _ => tag,
        }
    }
}

#[derive(Clone, Copy)]
struct Before {
    expect: Expect,
    depth: usize,
}

/// Whether the token would fit if the container were of the other sort, or there were one.
fn fits_any_container(expect: Expect, role: Role) -> bool {
    match expect {
        Expect::Value => false,
        Expect::ValueOrClose => matches!(role, Role::Close { .. }),
        Expect::Key => matches!(role, Role::Open { .. } | Role::Scalar),
        Expect::KeyOrClose => matches!(role, Role::Open { .. } | Role::Scalar | Role::Close { .. }),
        _ => matches!(role, Role::Comma | Role::Colon | Role::Close { .. }),
    }
}

impl State {
    fn end_value(&mut self) {
        self.expect = match self.nesting.depth() {
            0 => Expect::End,
            _ if self.nesting.is_in_object() => Expect::AfterMember,
            _ => Expect::AfterElement,
        };
    }

    /// Returns whether the error is news.
    fn note_error(&mut self, quote_is_missing: bool) -> bool {
        let doubt = self.doubt.get_or_insert_default();
        let is_news = doubt.quiet_tokens == 0 && !doubt.quiet_line;
        *doubt = Doubt {
            depth: self.nesting.depth(),
            quiet_tokens: QUIET_TOKENS,
            quiet_line: doubt.quiet_line || quote_is_missing,
        };
        is_news
    }
}

impl Step for Checker {
    type State = State;

    #[inline(always)]
    fn step(&self, state: &mut State, token: &mut Turn) {
        let role = self.roles[token.sort.0 as usize];
        let tag = if let Some(string) = state.string {
            self.in_string(state, string, token)
        } else if role == Role::Trivia {
            if let Some(doubt) = &mut state.doubt {
                doubt.quiet_line &= !token.text().contains(['\n', '\r']);
            }
            token.sort.0
        } else {
            let before = Before { expect: state.expect, depth: state.nesting.depth() };
            match self.advance(state, role, token.sort.0) {
                (tag, true) if state.doubt.is_none() => tag,
                outcome => self.recover(state, token, before, outcome),
            }
        };
        token.give(Sort(tag));
    }

    fn finish(&self, state: &mut State, end: &mut Turn) {
        let expect = if state.string.is_some() { Expect::CloseQuote } else { state.expect };
        let is_excused = state
            .doubt
            .is_some_and(|doubt| state.nesting.depth() <= doubt.depth || doubt.quiet_tokens > 0 || doubt.quiet_line);
        if expect != Expect::End && !is_excused {
            end.give(Sort(self.expected[expect as usize]));
        }
    }
}
