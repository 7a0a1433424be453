//! The types of the tables.

use super::kinds::Kind;

/// The index of a [`Sort`].
pub type Tag = u16;

/// All about a token but its place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Sort {
    pub kind: Kind,
    /// Twice the number of its message, which counts from 1, and one more for trivia.
    pub marks: u32,
}

/// A token that a rule has won, from a known start. In 16 bytes it would be passed as one number, and its fields would not fold.
#[derive(Clone, Copy)]
pub struct Found {
    pub end: usize,
    pub tag: Tag,
    /// Which of the texts that conditions ask about it is, or 0.
    pub spelling: usize,
    pub sort: Sort,
}

/// A token between the scanner and the caller.
#[derive(Clone, Copy)]
pub struct Raw {
    pub end: usize,
    pub tag: Tag,
}

/// A cell below this one is the state in which the token goes on. From here on, it names the token that has ended.
pub const ENDED: u16 = 0x4000;

/// A cell from here on takes the exact scan, which goes on in the state that is left without this bit.
pub const UNKNOWN: u16 = 0x8000;

/// Stands for no class, no mode, and the like.
pub const NONE: u16 = u16::MAX;

/// What a token does to those after it.
#[derive(Clone, Copy)]
pub struct Effect {
    /// Where the classes for its kind start, unless conditions pass over it.
    pub classes: u16,
    /// The index of its [`Change`], or [`NONE`].
    pub change: u16,
    /// Its tag if the change cannot be made.
    pub misused: Tag,
}

#[derive(Clone, Copy)]
pub struct Change {
    pub pops: usize,
    pub is_lenient: bool,
    pub switch: Option<u16>,
    /// [`NONE`] is the mode that it is in by then.
    pub push: Option<u16>,
    /// The rule whose word it captures.
    pub capture: Option<u16>,
}

#[derive(Clone, Copy)]
pub struct Mode {
    pub first_wins: bool,
    pub unmatched: Tag,
    pub unclosed: Option<Tag>,
    /// For each rule that can take part in a contest, its place in the order in which they win a tie.
    pub ranks: &'static [u16],
}

#[derive(Clone, Copy)]
pub struct Rule {
    pub is_preferred: bool,
    pub at_line_start: bool,
    /// The root of each look-ahead, and whether it has to match.
    pub ahead: &'static [(u16, bool)],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Tag(Tag),
    /// The tag depends on the token's text.
    Classify,
    /// Only a prefix has matched, and the rule's block decides.
    Handover,
}

/// The rules that match up to one place.
#[derive(Clone, Copy)]
pub struct Accepts {
    pub plain: Option<(u16, Verdict)>,
    /// Hand-overs, and rules with conditions.
    pub special: &'static [(u16, Verdict)],
    pub spelling: u16,
}

/// One step of a regex that has to tell its groups.
#[derive(Clone, Copy)]
pub enum Node {
    Char(&'static [(char, char)], u16),
    /// Two ways on, of which the first is preferred.
    Split(u16, u16),
    /// A bit for each pair of contexts, before and after, in which it holds.
    Look(u64, u16),
    Save(u16, u16),
    Accept(u16),
    Fail,
}
