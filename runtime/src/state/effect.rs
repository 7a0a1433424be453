//! What the tokens of one tag do.

use crate::ids::{ModeId, Previous, RuleId, Spelling, Tag};

#[derive(Clone, Copy, Debug)]
pub struct Effect {
    /// The rule whose match the token is.
    pub rule: Option<RuleId>,
    pub change: Option<ModeChange<ModeId>>,
    /// The tag that the token has instead if `change` cannot be made.
    pub misused: Tag,
    /// Where the classes for its kind start, with one for each spelling. There is none if conditions pass over the token.
    pub first_class: Option<u32>,
    pub role: Role,
}

impl Effect {
    /// The class that a token leaves for the conditions of the next, unless they pass over it.
    ///
    /// Where the `classes` were too many to be merged, there are none, and each index is a class of its own.
    #[inline(always)]
    pub fn class(&self, classes: &[Previous], spelling: Spelling) -> Option<Previous> {
        let index = self.first_class? + spelling.0;
        Some(classes.get(index as usize).copied().unwrap_or(Previous(index)))
    }
}

/// What a token does besides changing modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    None,
    /// It gives its mode a word.
    Captures,
    /// It names the closer of a here-document.
    Announces,
    /// It is the body of a here-document.
    Body,
    SetsTerminator,
    /// It reports a mode that was left open.
    Closes,
    /// It is the end-of-input token.
    Ends,
}

/// What a token does to the modes: first it pops, then it switches, then it pushes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModeChange<M> {
    pub pops: u16,
    /// With too few modes pushed, it pops those that are, and is no error.
    pub is_lenient: bool,
    pub switch: Option<M>,
    pub push: Option<Pushed<M>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pushed<M> {
    Mode(M),
    /// The mode that the lexer is in after the pops and the switch.
    Current,
}

impl<M> ModeChange<M> {
    pub const NONE: Self = ModeChange { pops: 0, is_lenient: false, switch: None, push: None };
    pub const POP: Self = ModeChange { pops: 1, is_lenient: false, switch: None, push: None };

    pub fn push(mode: M) -> Self {
        ModeChange { push: Some(Pushed::Mode(mode)), ..Self::NONE }
    }

    /// The modes that it names.
    pub fn entered(&self) -> impl Iterator<Item = &M> {
        self.switch.iter().chain(self.pushed())
    }

    /// The mode that it pushes, if it names one.
    #[inline(always)]
    pub fn pushed(&self) -> Option<&M> {
        match &self.push {
            Some(Pushed::Mode(mode)) => Some(mode),
            _ => None,
        }
    }

    pub fn uses_stack(&self) -> bool {
        self.pops > 0 || self.push.is_some()
    }

    /// The same change with other names for the modes.
    pub fn map<N>(&self, rename: impl Fn(&M) -> N) -> ModeChange<N> {
        let push = match &self.push {
            Some(Pushed::Mode(mode)) => Some(Pushed::Mode(rename(mode))),
            Some(Pushed::Current) => Some(Pushed::Current),
            None => None,
        };
        ModeChange { pops: self.pops, is_lenient: self.is_lenient, switch: self.switch.as_ref().map(&rename), push }
    }
}
