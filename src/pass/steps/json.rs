//! Checks the structure of JSON, with one error for one mistake.
//!
//! After an error, the containers that are open can no longer be trusted: a bracket may be what
//! was lost. So they take members and elements alike and any closer, while those opened later are
//! checked in full. Errors are also not reported again until the text has made sense for a moment.

use super::{List, Sort, Stack, Step, Tag, Turn};

/// Tokens that must be in their place after an error before the next one is reported.
const QUIET_TOKENS: u8 = 2;

/// What a token from the rules is to the structure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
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
pub enum Expect {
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

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct State {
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

pub struct Checker {
    pub roles: List<Role>,
    /// For the content of a string, its tag in a key.
    pub as_key: List<Tag>,
    /// For a token with an error of its own, a tag of kind `Error`.
    pub as_error: List<Tag>,
    pub empty_object: Tag,
    pub empty_array: Tag,
    pub member_comma: Tag,
    pub open_key: Tag,
    pub close_key: Tag,
    pub string: Tag,
    /// An empty string, and an empty key.
    pub empty: [Tag; 2],
    /// The error for each of [`Expect`].
    pub expected: [Tag; 9],
}

impl Checker {
    /// Takes a token outside a string, whether it fits or not, and gives its tag and whether it does.
    #[inline(always)]
    fn advance(&self, state: &mut State, role: Role, tag: Tag) -> (Tag, bool) {
        let expect = state.expect;
        let wants_value = matches!(expect, Expect::Value | Expect::ValueOrClose);
        match role {
            Role::Open { object } => {
                let too_deep = state.nesting.push(object).err();
                state.expect = if object { Expect::KeyOrClose } else { Expect::ValueOrClose };
                (too_deep.map_or(tag, |sort| sort.0), wants_value)
            }
            Role::Close { object } => {
                state.nesting.pop();
                state.end_value();
                match (expect, object) {
                    (Expect::KeyOrClose, true) => (self.empty_object, true),
                    (Expect::ValueOrClose, false) => (self.empty_array, true),
                    _ => (tag, expect == if object { Expect::AfterMember } else { Expect::AfterElement }),
                }
            }
            Role::Comma if state.nesting.is_in_object() => {
                state.expect = Expect::Key;
                (self.member_comma, expect == Expect::AfterMember)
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
                (self.open_key, expect != Expect::AfterMember)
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
        let previous = token.byte_before();
        let touches_quote = match role {
            Role::OpenQuote => previous.is_some_and(|byte| !byte.is_ascii_whitespace() && !b"{[,".contains(&byte)),
            _ => previous == Some(b'"'),
        };
        // A stray opener is as likely as a value out of place, so it is not trusted either.
        let is_reported = state.note_error(touches_quote);
        match role {
            _ if is_reported => self.expected[before.expect as usize],
            // Text that makes no sense just after a mistake is most likely the inside of a string.
            Role::Garbage => self.string,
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
                if string.is_key { self.close_key } else { tag }
            }
            Role::Garbage => {
                // The rules leave a string at a line break, which the next line may well go on with.
                let ends_line = matches!(token.bytes(), [.., b'\n' | b'\r']);
                let is_reported = state.note_error(ends_line);
                if ends_line {
                    state.string = None;
                }
                if is_reported { self.as_error[tag as usize] } else { self.string }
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
                doubt.quiet_line &= !token.bytes().iter().any(|byte| matches!(byte, b'\n' | b'\r'));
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

/// The open containers, one bit each, so that depth costs neither call stack nor much memory.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Nesting {
    depth: usize,
    /// The innermost 64 containers at most, the innermost in the lowest bit; an object is 1.
    inner: u64,
    outer: Stack<u64>,
}

impl Nesting {
    fn depth(&self) -> usize {
        self.depth
    }

    fn is_in_object(&self) -> bool {
        self.inner & 1 == 1
    }

    fn push(&mut self, is_object: bool) -> Result<(), Sort> {
        if self.depth > 0 && self.depth & 63 == 0 {
            self.outer.push(self.inner)?;
            self.inner = 0;
        }
        self.inner = self.inner << 1 | u64::from(is_object);
        self.depth += 1;
        Ok(())
    }

    fn pop(&mut self) {
        self.depth = self.depth.saturating_sub(1);
        self.inner = if self.depth & 63 == 0 { self.outer.pop().unwrap_or(0) } else { self.inner >> 1 };
    }
}
