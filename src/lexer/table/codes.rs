//! Shares out a table's 255 codes among all that its rows wish for.
//!
//! ```text
//! 0     1 ..        first_by_row ..     free     first_stop ..     255
//! none  is a tag    the row has the tag          a `Stop`          lost
//! ```
//!
//! A code also says at which [`Entry`] the next token was begun, so one tag may need several. Wishes are granted by their
//! [`Need`], and a token that gets no code is left to the exact scan. Only if the commonest tags alone are too many do some of
//! them share codes by row, as that makes every look-up slower.
//!
//! Invariant: a wish's code leads to that wish's entry.

use rustc_hash::FxHashMap;

use super::cells::{CODES, Entry, Legend, Stop};
use crate::lexer::automaton::Code;
use crate::token::Tag;

/// All but [`Code::NONE`] and [`Code::LOST`].
const TO_GIVE: usize = CODES - 2;

/// Codes that tags leave to stops, and as many to tags by row.
const RESERVE: usize = 40;

/// How often a token is taken to occur, from most to least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Need {
    Common,
    Seldom,
    Error,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Meaning {
    Tag(Tag),
    Stop(Stop),
}

pub(super) struct Wish {
    pub meaning: Meaning,
    pub next: Entry,
    need: Need,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct WishId(u32);

#[derive(Default)]
pub(super) struct Wishes {
    all: Vec<Wish>,
    ids: FxHashMap<(Meaning, Entry), WishId>,
}

/// What has become of the wishes.
pub(super) struct Codes {
    pub legend: Legend,
    /// Each code that is a tag, with the tag that it stands for.
    pub tags: Vec<(Code, Tag)>,
    granted: Vec<Option<Code>>,
}

impl Wishes {
    pub fn add(&mut self, meaning: Meaning, next: Entry, need: Need) -> WishId {
        let id = *self.ids.entry((meaning, next)).or_insert_with_key(|(meaning, _)| {
            self.all.push(Wish { meaning: meaning.clone(), next, need });
            WishId(self.all.len() as u32 - 1)
        });
        let wish = &mut self.all[id.0 as usize];
        wish.need = wish.need.min(need);
        id
    }

    pub fn get(&self, id: WishId) -> &Wish {
        &self.all[id.0 as usize]
    }

    pub fn share_out(&self) -> Codes {
        let is_tag = |wish: &Wish| matches!(wish.meaning, Meaning::Tag(_));
        let mut order: Vec<(usize, &Wish)> = self.all.iter().enumerate().collect();
        order.sort_by_key(|(_, wish)| (wish.need, !is_tag(wish)));
        let common_tags = order.iter().take_while(|(_, wish)| wish.need == Need::Common && is_tag(wish)).count();
        let common = order.iter().take_while(|(_, wish)| wish.need == Need::Common).count();
        let is_wide = common_tags + (common - common_tags).min(RESERVE) > TO_GIVE;
        let leading_stops = order.iter().take(TO_GIVE).filter(|(_, wish)| !is_tag(wish)).count();
        let (tags, mut stops): (Vec<_>, Vec<_>) = order.into_iter().partition(|(_, wish)| is_tag(wish));
        stops.truncate(if is_wide { RESERVE } else { leading_stops });
        let mut by_row: Vec<Entry> = Vec::new();
        for (_, wish) in tags.iter().filter(|_| is_wide) {
            if by_row.len() < RESERVE && !by_row.contains(&wish.next) {
                by_row.push(wish.next);
            }
        }

        let own_count = tags.len().min(TO_GIVE - stops.len() - by_row.len());
        let first_stop = Code::new(Code::LOST.index() - stops.len());
        let first_by_row = if is_wide { Code::new(1 + own_count) } else { first_stop };
        let legend = Legend { first_by_row, first_stop, resumes: [None; CODES], stops: vec![Stop::Unknown; CODES] };
        let mut codes = Codes { legend, tags: Vec::new(), granted: vec![None; self.all.len()] };
        for (code, &(index, wish)) in (1..).zip(&tags[..own_count]).chain((first_stop.index()..).zip(&stops)) {
            codes.grant(index, wish, Code::new(code));
            match &wish.meaning {
                Meaning::Tag(tag) => codes.tags.push((Code::new(code), *tag)),
                Meaning::Stop(stop) => codes.legend.stops[code] = stop.clone(),
            }
        }
        for &(index, wish) in &tags[own_count..] {
            if let Some(place) = by_row.iter().position(|&next| next == wish.next) {
                codes.grant(index, wish, Code::new(first_by_row.index() + place));
            }
        }
        codes
    }
}

impl Codes {
    pub fn of(&self, wish: WishId) -> Option<Code> {
        self.granted[wish.0 as usize]
    }

    fn grant(&mut self, index: usize, wish: &Wish, code: Code) {
        (self.granted[index], self.legend.resumes[code.index()]) = (Some(code), Some(wish.next));
    }
}
