//! Shares out a table's 255 codes: those of tokens from the bottom up, and stops from the top down.
//!
//! ```text
//! 0     1 ..        first_by_row ..     free     first_stop ..     255
//! none  is a tag    the row has the tag          a `Stop`          lost
//! ```
//!
//! A code also says at which [`Entry`] the next token was begun, so one tag may need several. Once the free ones run
//! short, further tags share the codes by row. Once they run out, a token gets none and is left to the exact scan.
//!
//! Invariant: `next_low <= first_stop`, and a code that has been given keeps its meaning.

use rustc_hash::FxHashMap;

use super::cells::{CODES, Entry, Legend, Stop};
use crate::lexer::automaton::Code;
use crate::token::Tag;

/// Codes that are kept for stops and for tags by row.
const RESERVE: usize = 28;

/// Entries beyond these share [`Code::LOST`] for the tokens that the table cannot decide.
const MOST_UNKNOWN: usize = 32;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Purpose {
    Tag(Tag),
    ByRow,
    Stop(Stop),
}

pub(super) struct Codes {
    legend: Legend,
    given: FxHashMap<(Purpose, Entry), Code>,
    next_low: Code,
    first_by_row: Option<Code>,
    unknown: usize,
}

impl Codes {
    pub fn new() -> Codes {
        let (resumes, stops) = ([None; CODES], vec![Stop::Unknown; CODES]);
        let legend = Legend { first_by_row: Code::LOST, first_stop: Code::LOST, resumes, stops };
        Codes { legend, given: FxHashMap::default(), next_low: Code::new(1), first_by_row: None, unknown: 0 }
    }

    /// The stop for a token that the table cannot decide, after which a lane starts afresh at `entry`.
    pub fn unknown(&mut self, entry: Entry) -> Code {
        self.unknown += 1;
        (self.unknown <= MOST_UNKNOWN).then(|| self.stop(Stop::Unknown, entry)).flatten().unwrap_or(Code::LOST)
    }

    /// The code for a token of `tag` that leads to `next`. It may be one by row.
    pub fn token(&mut self, tag: Tag, next: Entry) -> Option<Code> {
        if self.free() <= RESERVE {
            self.first_by_row.get_or_insert(self.next_low);
        }
        let own = self.given.get(&(Purpose::Tag(tag), next)).copied();
        own.or_else(|| self.give(if self.first_by_row.is_some() { Purpose::ByRow } else { Purpose::Tag(tag) }, next))
    }

    pub fn stop(&mut self, stop: Stop, likely_next: Entry) -> Option<Code> {
        self.give(Purpose::Stop(stop), likely_next)
    }

    /// Whether half of the codes are still free.
    pub fn has_plenty(&self) -> bool {
        self.free() > CODES / 2
    }

    pub fn has(&self, tag: Tag, next: Entry) -> bool {
        self.given.contains_key(&(Purpose::Tag(tag), next))
    }

    pub fn is_stop(&self, code: Code) -> bool {
        code >= self.legend.first_stop
    }

    pub fn is_by_row(&self, code: Code) -> bool {
        self.first_by_row.is_some_and(|first| code >= first) && !self.is_stop(code)
    }

    /// The legend, and each code that is a tag with the tag that it stands for.
    pub fn finish(mut self) -> (Legend, Vec<(Code, Tag)>) {
        self.legend.first_by_row =
            self.first_by_row.filter(|&first| first < self.next_low).unwrap_or(self.legend.first_stop);
        let tag = |((purpose, _), code)| if let Purpose::Tag(tag) = purpose { Some((code, tag)) } else { None };
        (self.legend, self.given.into_iter().filter_map(tag).collect())
    }

    fn free(&self) -> usize {
        self.legend.first_stop.index() - self.next_low.index()
    }

    fn give(&mut self, purpose: Purpose, next: Entry) -> Option<Code> {
        let key = (purpose, next);
        if let Some(&code) = self.given.get(&key) {
            return Some(code);
        }
        let code = match &key.0 {
            // Stops could take every code, and tokens need them more.
            Purpose::Stop(stop) if self.free() > RESERVE / 4 => {
                self.legend.first_stop = Code::new(self.legend.first_stop.index() - 1);
                self.legend.stops[self.legend.first_stop.index()] = stop.clone();
                self.legend.first_stop
            }
            Purpose::Tag(_) | Purpose::ByRow if self.free() > 0 => {
                let code = self.next_low;
                self.next_low = Code::new(code.index() + 1);
                code
            }
            _ => return None,
        };
        self.legend.resumes[code.index()] = Some(next);
        self.given.insert(key, code);
        Some(code)
    }
}
