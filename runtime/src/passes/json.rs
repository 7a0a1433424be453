//! Checks the structure of JSON, with one error for one mistake.
//!
//! After an error, the containers that are open can no longer be trusted: a bracket may be what
//! was lost. So they take members and elements alike and any closer, while those opened later are
//! checked in full. Errors are also not reported again until the text has made sense for a moment.

use core::ops::Deref;

use crate::ids::Tag;
use crate::passes::rewriter::{Current, Rewriter};
use crate::stack::Stack;

/// The tokens that must be in their place after an error before the next one is reported.
const QUIET_TOKENS: u8 = 2;

pub struct JsonChecker<L> {
    /// The part of each tag.
    pub parts: L,
    pub tags: JsonTags,
}

/// What a token from the rules is to the structure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JsonPart {
    Trivia,
    OpenObject,
    OpenArray,
    CloseObject,
    CloseArray,
    Comma,
    Colon,
    OpenQuote,
    /// The text of a string, with the tag that it has in a key.
    Content(Tag),
    CloseQuote,
    Scalar,
    /// A token with an error of its own, with a tag of the kind `Error` that has that error.
    Garbage(Tag),
}

/// The tags that the pass gives.
#[derive(Clone, Copy)]
pub struct JsonTags {
    pub empty_object: Tag,
    pub empty_array: Tag,
    pub member_comma: Tag,
    pub open_key: Tag,
    pub close_key: Tag,
    pub string: Tag,
    pub empty_string: Tag,
    pub empty_key: Tag,
    /// It stands for an opener where the stack of containers is full.
    pub too_deep: Tag,
    /// The error for each of [`Expect`].
    pub expected: [Tag; 9],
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

/// `S` is a stack for the open containers, 64 to an item.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct JsonState<S> {
    nesting: Nesting<S>,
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

/// A token outside a string, once the state has taken it.
#[derive(Clone, Copy)]
struct Taken {
    /// The tag for its place.
    tag: Tag,
    fits: bool,
    /// What was expected before it, and at what depth.
    expected: Expect,
    depth: usize,
}

impl<L: Deref<Target = [JsonPart]>, S: Stack<u64>> Rewriter<JsonState<S>> for JsonChecker<L> {
    #[inline(always)]
    fn step(&self, state: &mut JsonState<S>, token: &mut impl Current) {
        let part = self.parts[usize::from(token.tag())];
        let tag = if let Some(string) = state.string {
            state.take_in_string(&self.tags, string, part, token)
        } else if part == JsonPart::Trivia {
            if let Some(doubt) = &mut state.doubt {
                doubt.quiet_line &= !token.bytes().iter().any(|byte| matches!(byte, b'\n' | b'\r'));
            }
            token.tag()
        } else {
            let taken = state.take(&self.tags, part, token.tag());
            if taken.fits && state.doubt.is_none() {
                taken.tag
            } else {
                state.recover(&self.tags, part, taken, token.byte_before())
            }
        };
        token.give(tag);
    }

    fn finish(&self, state: &mut JsonState<S>, end: &mut impl Current) {
        let expect = if state.string.is_some() { Expect::CloseQuote } else { state.expect };
        let depth = state.nesting.depth;
        let is_excused =
            state.doubt.is_some_and(|doubt| depth <= doubt.depth || doubt.quiet_tokens > 0 || doubt.quiet_line);
        if expect != Expect::End && !is_excused {
            end.give(self.tags.expected[expect as usize]);
        }
    }
}

impl<S: Stack<u64>> JsonState<S> {
    /// Takes a token outside a string, whether it fits or not.
    #[inline(always)]
    fn take(&mut self, tags: &JsonTags, part: JsonPart, tag: Tag) -> Taken {
        let expected = self.expect;
        let depth = self.nesting.depth;
        let wants_value = matches!(expected, Expect::Value | Expect::ValueOrClose);
        let (tag, fits) = match part {
            JsonPart::OpenObject | JsonPart::OpenArray => {
                let is_object = part == JsonPart::OpenObject;
                let has_room = self.nesting.try_push(is_object);
                self.expect = if is_object { Expect::KeyOrClose } else { Expect::ValueOrClose };
                (if has_room { tag } else { tags.too_deep }, wants_value)
            }
            JsonPart::CloseObject => {
                self.end_container();
                if expected == Expect::KeyOrClose {
                    (tags.empty_object, true)
                } else {
                    (tag, expected == Expect::AfterMember)
                }
            }
            JsonPart::CloseArray => {
                self.end_container();
                if expected == Expect::ValueOrClose {
                    (tags.empty_array, true)
                } else {
                    (tag, expected == Expect::AfterElement)
                }
            }
            JsonPart::Comma if self.nesting.is_in_object() => {
                self.expect = Expect::Key;
                (tags.member_comma, expected == Expect::AfterMember)
            }
            JsonPart::Comma => {
                self.expect = Expect::Value;
                (tag, expected == Expect::AfterElement)
            }
            JsonPart::Colon => {
                self.expect = Expect::Value;
                (tag, expected == Expect::Colon)
            }
            JsonPart::OpenQuote if matches!(expected, Expect::Key | Expect::KeyOrClose | Expect::AfterMember) => {
                self.string = Some(OpenString { is_key: true, is_empty: true });
                self.expect = Expect::Colon;
                (tags.open_key, expected != Expect::AfterMember)
            }
            JsonPart::OpenQuote => {
                self.string = Some(OpenString { is_key: false, is_empty: true });
                self.end_value();
                (tag, wants_value)
            }
            _ => {
                self.end_value();
                (tag, wants_value && part == JsonPart::Scalar)
            }
        };
        Taken { tag, fits, expected, depth }
    }

    /// The tag of a token outside a string once there has been an error, or when this is the first.
    #[cold]
    fn recover(&mut self, tags: &JsonTags, part: JsonPart, taken: Taken, byte_before: Option<u8>) -> Tag {
        let is_lenient = self.doubt.is_some_and(|doubt| taken.depth <= doubt.depth);
        if taken.fits || (is_lenient && fits_any_container(taken.expected, part)) {
            if let Some(doubt) = &mut self.doubt {
                doubt.depth = doubt.depth.min(self.nesting.depth);
                doubt.quiet_tokens = doubt.quiet_tokens.saturating_sub(1);
            }
            return taken.tag;
        }
        let touches_quote = match part {
            JsonPart::OpenQuote => {
                byte_before.is_some_and(|byte| !byte.is_ascii_whitespace() && !b"{[,".contains(&byte))
            }
            _ => byte_before == Some(b'"'),
        };
        // A stray opener is as likely as a value out of place, so it is not trusted either.
        if self.note_error(touches_quote) {
            return tags.expected[taken.expected as usize];
        }
        // Text that makes no sense just after a mistake is most likely the inside of a string.
        if matches!(part, JsonPart::Garbage(_)) { tags.string } else { taken.tag }
    }

    /// The tag of a token inside `string`.
    fn take_in_string(&mut self, tags: &JsonTags, string: OpenString, part: JsonPart, token: &mut impl Current) -> Tag {
        self.string = Some(OpenString { is_empty: false, ..string });
        match part {
            JsonPart::CloseQuote => {
                self.string = None;
                if string.is_empty {
                    token.give_before(if string.is_key { tags.empty_key } else { tags.empty_string });
                }
                if string.is_key { tags.close_key } else { token.tag() }
            }
            JsonPart::Garbage(as_error) => {
                // The rules leave a string at a line break, which the next line may well go on with.
                let ends_line = matches!(token.bytes(), [.., b'\n' | b'\r']);
                let is_reported = self.note_error(ends_line);
                if ends_line {
                    self.string = None;
                }
                if is_reported { as_error } else { tags.string }
            }
            JsonPart::Content(as_key) if string.is_key => as_key,
            _ => token.tag(),
        }
    }

    #[inline(always)]
    fn end_container(&mut self) {
        self.nesting.pop();
        self.end_value();
    }

    #[inline(always)]
    fn end_value(&mut self) {
        self.expect = if self.nesting.depth == 0 {
            Expect::End
        } else if self.nesting.is_in_object() {
            Expect::AfterMember
        } else {
            Expect::AfterElement
        };
    }

    /// Returns whether the error is news.
    fn note_error(&mut self, quote_is_missing: bool) -> bool {
        let before = self.doubt.unwrap_or_default();
        let quiet_line = before.quiet_line || quote_is_missing;
        self.doubt = Some(Doubt { depth: self.nesting.depth, quiet_tokens: QUIET_TOKENS, quiet_line });
        before.quiet_tokens == 0 && !before.quiet_line
    }
}

/// Whether the token would fit if the container were of the other sort, or there were one.
fn fits_any_container(expected: Expect, part: JsonPart) -> bool {
    let closes = matches!(part, JsonPart::CloseObject | JsonPart::CloseArray);
    let is_element = matches!(part, JsonPart::OpenObject | JsonPart::OpenArray | JsonPart::Scalar);
    match expected {
        Expect::Value => false,
        Expect::ValueOrClose => closes,
        Expect::Key => is_element,
        Expect::KeyOrClose => is_element || closes,
        _ => closes || matches!(part, JsonPart::Comma | JsonPart::Colon),
    }
}

/// The open containers, one bit each, so that depth costs neither call stack nor much memory.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Nesting<S> {
    depth: usize,
    /// The innermost 64 containers at most, the innermost in the lowest bit. An object is 1.
    inner: u64,
    outer: S,
}

impl<S: Stack<u64>> Nesting<S> {
    #[inline(always)]
    fn is_in_object(&self) -> bool {
        self.inner & 1 == 1
    }

    /// Returns whether there was room.
    #[inline(always)]
    fn try_push(&mut self, is_object: bool) -> bool {
        if self.depth > 0 && self.depth & 63 == 0 {
            if !self.outer.try_push(self.inner) {
                return false;
            }
            self.inner = 0;
        }
        self.inner = self.inner << 1 | u64::from(is_object);
        self.depth += 1;
        true
    }

    #[inline(always)]
    fn pop(&mut self) {
        self.depth = self.depth.saturating_sub(1);
        if self.depth & 63 == 0 {
            self.inner = self.outer.last().copied().unwrap_or(0);
            self.outer.drop_last();
        } else {
            self.inner >>= 1;
        }
    }
}
