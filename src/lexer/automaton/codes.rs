//! Shares out a table's 255 codes: tags from the bottom up, stops from the top down.

use rustc_hash::FxHashMap;

use super::table::Legend;
use super::{CODES, Choice, Code, ModeId, Stop};
use crate::token::Tag;

/// Modes beyond these share [`Code::LOST`], to leave codes for tokens.
const MODES_WITH_CODES: usize = 32;

/// Codes that are kept for stops and for tags by row.
const RESERVE: usize = 48;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Purpose {
    Tag(Tag),
    ByRow,
    Acts(Tag),
    Choice(Choice),
}

pub(super) struct Codes {
    legend: Legend,
    given: FxHashMap<(Purpose, ModeId), Code>,
    next_low: Code,
    first_by_row: Option<Code>,
}

impl Codes {
    pub fn new(modes: usize) -> Codes {
        let coded_modes = modes.min(MODES_WITH_CODES);
        let mut resumes = [None; CODES];
        (0..coded_modes).map(ModeId::new).for_each(|mode| resumes[Codes::unknown(mode).index()] = Some(mode));
        let (first_stop, stops) = (Code::new(Code::LOST.index() - coded_modes), vec![Stop::Unknown; CODES]);
        let legend = Legend { first_by_row: first_stop, first_stop, switches: false, resumes, stops };
        Codes { legend, given: FxHashMap::default(), next_low: Code::new(1), first_by_row: None }
    }

    /// The stop for a token that the table cannot decide, after which a lane starts afresh in `mode`.
    pub fn unknown(mode: ModeId) -> Code {
        if mode.index() < MODES_WITH_CODES { Code::new(Code::LOST.index() - 1 - mode.index()) } else { Code::LOST }
    }

    /// The code for a token of `tag` that leads from `mode` to `next`. It may be one by row.
    pub fn token(&mut self, tag: Tag, mode: ModeId, next: ModeId) -> Option<Code> {
        self.legend.switches |= mode != next;
        if self.first_by_row.is_none() && self.next_low.index() + RESERVE >= self.legend.first_stop.index() {
            self.first_by_row = Some(self.next_low);
        }
        let own = self.given.get(&(Purpose::Tag(tag), next)).copied();
        own.or_else(|| self.give(if self.first_by_row.is_some() { Purpose::ByRow } else { Purpose::Tag(tag) }, next))
    }

    /// Whether a token of `tag` that leads to `next` has a code, or can have one while half are still free.
    pub fn can_spare(&self, tag: Tag, next: ModeId) -> bool {
        self.next_low.index() + CODES / 2 < self.legend.first_stop.index()
            || [Purpose::Tag(tag), Purpose::Acts(tag)]
                .into_iter()
                .any(|purpose| self.given.contains_key(&(purpose, next)))
    }

    pub fn acting(&mut self, tag: Tag, likely_next: ModeId) -> Option<Code> {
        self.give(Purpose::Acts(tag), likely_next)
    }

    pub fn choice(&mut self, choice: Choice, likely_next: ModeId) -> Option<Code> {
        self.give(Purpose::Choice(choice), likely_next)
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
        let tags = self.given.into_iter().filter_map(|((purpose, _), code)| match purpose {
            Purpose::Tag(tag) | Purpose::Acts(tag) => Some((code, tag)),
            Purpose::ByRow | Purpose::Choice(_) => None,
        });
        (self.legend, tags.collect())
    }

    fn give(&mut self, purpose: Purpose, next: ModeId) -> Option<Code> {
        let key = (purpose, next);
        if let Some(&code) = self.given.get(&key) {
            return Some(code);
        }
        // Choices could take every code, and tokens need them more.
        let kept = if matches!(key.0, Purpose::Choice(_)) { RESERVE / 4 } else { 0 };
        if self.next_low.index() + kept >= self.legend.first_stop.index() {
            return None;
        }
        let code = match &key.0 {
            Purpose::Tag(_) | Purpose::ByRow => {
                let code = self.next_low;
                self.next_low = Code::new(code.index() + 1);
                code
            }
            Purpose::Acts(_) => self.take_stop(Stop::Acts),
            Purpose::Choice(choice) => self.take_stop(Stop::Choice(choice.clone())),
        };
        self.legend.resumes[code.index()] = Some(next);
        self.given.insert(key, code);
        Some(code)
    }

    fn take_stop(&mut self, stop: Stop) -> Code {
        self.legend.first_stop = Code::new(self.legend.first_stop.index() - 1);
        self.legend.stops[self.legend.first_stop.index()] = stop;
        self.legend.first_stop
    }
}
