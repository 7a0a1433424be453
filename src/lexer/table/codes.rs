//! Assigns the table's codes to the ways in which tokens end.
//!
//! ```text
//! 0     1 ..        first_by_row ..     free     first_stop ..     255
//! none  is a tag    the row has the tag          a `Stop`          lost
//! ```
//!
//! A code also says at which [`Entry`] the table has started the next token, so one tag may need several. While the rows are
//! explored, each such pair is a [`Request`]. The commonest requests get codes, and any other token is left to the exact scan.
//! Only if the common tags alone are too many do some of them share codes *by row*, as that makes every look-up slower.
//!
//! Invariant: the code of a request leads to that request's entry.

use nomlex_compiler::program::Decision;
use nomlex_runtime::ids::Tag;
use rustc_hash::FxHashMap;

use super::ids::{CODES, Code, Entry};

/// All codes but [`Code::NONE`] and [`Code::LOST`].
const ASSIGNABLE: usize = CODES - 2;

/// The codes that tags leave to stops, and as many to tags by row.
const RESERVED: usize = 40;

/// A code at which the table cannot go on by itself. The row after it is only a guess.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) enum Stop {
    /// The table cannot tell what the token is, nor where it ends.
    #[default]
    Unknown,
    /// The token has ended. Either it does more than the table can follow, or conditions or the mode decide what it is.
    Ended(Decisions),
}

/// The decision for each mode of a family. Where all modes agree, it holds only one.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Decisions(pub Box<[Decision]>);

impl Decisions {
    /// The decision for the mode at index `member` of the family.
    #[inline(always)]
    pub fn of_member(&self, member: usize) -> &Decision {
        &self.0[member.min(self.0.len() - 1)]
    }

    pub fn are_shared(&self) -> bool {
        self.0.len() == 1
    }
}

/// What a code is to say about the token that has ended.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Signal {
    Tag(Tag),
    Stop(Stop),
}

/// How often a token is taken to occur, from most to least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Frequency {
    Common,
    Seldom,
    Error,
}

/// A request for a code.
pub(super) struct Request {
    pub signal: Signal,
    pub next: Entry,
    frequency: Frequency,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct RequestId(u32);

#[derive(Default)]
pub(super) struct Requests {
    all: Vec<Request>,
    ids: FxHashMap<(Signal, Entry), RequestId>,
}

/// What a table knows about its codes.
pub(super) struct CodeBook {
    pub first_by_row: Code,
    pub first_stop: Code,
    /// For each code, the entry at which the next token has been started, if one has.
    pub next_entries: [Option<Entry>; CODES],
    /// For each code from `first_stop` on, what to do.
    pub stops: Vec<Stop>,
}

/// What has become of the requests.
pub(super) struct Assignment {
    pub book: CodeBook,
    /// Each code that is a tag, with the tag that it stands for.
    pub aliases: Vec<(Code, Tag)>,
    /// The code of each request that has one.
    codes: Vec<Option<Code>>,
}

impl Request {
    fn is_tag(&self) -> bool {
        matches!(self.signal, Signal::Tag(_))
    }
}

impl Requests {
    /// Equal requests are one, which is as frequent as the most frequent of them.
    pub fn add(&mut self, signal: Signal, next: Entry, frequency: Frequency) -> RequestId {
        let id = *self.ids.entry((signal, next)).or_insert_with_key(|(signal, _)| {
            self.all.push(Request { signal: signal.clone(), next, frequency });
            RequestId(self.all.len() as u32 - 1)
        });
        let request = &mut self.all[id.0 as usize];
        request.frequency = request.frequency.min(frequency);
        id
    }

    pub fn get(&self, id: RequestId) -> &Request {
        &self.all[id.0 as usize]
    }

    pub fn assign(&self) -> Assignment {
        let mut in_order: Vec<RequestId> = (0..self.all.len() as u32).map(RequestId).collect();
        in_order.sort_by_key(|&id| (self.get(id).frequency, !self.get(id).is_tag()));
        let needs_tags_by_row = self.has_too_many_common_tags();
        let stops_that_fit = in_order.iter().take(ASSIGNABLE).filter(|&&id| !self.get(id).is_tag()).count();
        let (tags, mut stops): (Vec<RequestId>, Vec<RequestId>) =
            in_order.into_iter().partition(|&id| self.get(id).is_tag());
        stops.truncate(if needs_tags_by_row { RESERVED } else { stops_that_fit });
        // A code by row says nothing but the next entry.
        let entries_by_row = if needs_tags_by_row { self.first_entries(&tags) } else { Vec::new() };
        let (direct, by_row) = tags.split_at(tags.len().min(ASSIGNABLE - stops.len() - entries_by_row.len()));

        let first_stop = Code::new(Code::LOST.index() - stops.len());
        let first_by_row = if needs_tags_by_row { Code::new(1 + direct.len()) } else { first_stop };
        let book =
            CodeBook { first_by_row, first_stop, next_entries: [None; CODES], stops: vec![Stop::Unknown; CODES] };
        let mut assignment = Assignment { book, aliases: Vec::new(), codes: vec![None; self.all.len()] };
        for (code, &id) in (1..).zip(direct).chain((first_stop.index()..).zip(&stops)) {
            assignment.set(id, self.get(id).next, Code::new(code));
            match &self.get(id).signal {
                Signal::Tag(tag) => assignment.aliases.push((Code::new(code), *tag)),
                Signal::Stop(stop) => assignment.book.stops[code] = stop.clone(),
            }
        }
        for &id in by_row {
            let next = self.get(id).next;
            if let Some(index) = entries_by_row.iter().position(|&entry| entry == next) {
                assignment.set(id, next, Code::new(first_by_row.index() + index));
            }
        }
        assignment
    }

    fn has_too_many_common_tags(&self) -> bool {
        let common = self.all.iter().filter(|request| request.frequency == Frequency::Common);
        let tags = common.clone().filter(|request| request.is_tag()).count();
        let stops = common.count() - tags;
        tags + stops.min(RESERVED) > ASSIGNABLE
    }

    /// The first few different entries that the requests `ids` lead to.
    fn first_entries(&self, ids: &[RequestId]) -> Vec<Entry> {
        let mut entries: Vec<Entry> = Vec::new();
        for &id in ids {
            if entries.len() < RESERVED && !entries.contains(&self.get(id).next) {
                entries.push(self.get(id).next);
            }
        }
        entries
    }
}

impl Assignment {
    pub fn code_of(&self, id: RequestId) -> Option<Code> {
        self.codes[id.0 as usize]
    }

    fn set(&mut self, id: RequestId, next: Entry, code: Code) {
        let entry = &mut self.book.next_entries[code.index()];
        debug_assert!(entry.is_none_or(|entry| entry == next), "a code leads to one entry");
        *entry = Some(next);
        self.codes[id.0 as usize] = Some(code);
    }
}
