//! The values of tokens to which passes have joined text. A list keeps no record of where a join is, so decoding finds it again.
//!
//! A decoder is made once for each padding, and always of the rule's own. So passes after passes neither nest decoders nor
//! multiply the tags that have them.

use std::collections::{BTreeMap, BTreeSet};

use crate::pattern::Pattern;
use crate::token::{ValueFn, address, value_fn};

/// What may have been joined to a token of `rule`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Padding {
    rule: u32,
    /// The rules whose tokens may stand before it.
    heads: BTreeSet<u32>,
    has_tail: bool,
}

#[derive(Default)]
pub(crate) struct Paddings {
    /// The decoder for each padding, by the address of the bare one.
    decoders: BTreeMap<(usize, Padding), ValueFn>,
    /// By the address of each of those, the bare decoder and the padding.
    origins: BTreeMap<usize, (ValueFn, Padding)>,
    /// The rules whose tokens any pass so far joins to the token after them.
    all_heads: BTreeSet<u32>,
}

impl Paddings {
    /// The decoder for a token of `rule` that had `decode`, once text is joined to its end.
    pub(super) fn with_tail(&mut self, decode: &ValueFn, rule: u32, patterns: &[Pattern]) -> ValueFn {
        let (bare, padding) = self.origin_of(decode, rule);
        self.decoder(bare, Padding { has_tail: true, ..padding }, patterns)
    }

    /// The same once tokens of the rules `heads` are joined to its start.
    pub(super) fn with_head(
        &mut self,
        decode: &ValueFn,
        rule: u32,
        heads: &BTreeSet<u32>,
        patterns: &[Pattern],
    ) -> ValueFn {
        self.all_heads.extend(heads);
        let (bare, mut padding) = self.origin_of(decode, rule);
        if padding.heads.is_empty() {
            padding.heads = heads.clone();
        } else if !heads.is_subset(&padding.heads) {
            // To tell just which passes have joined something would take a decoder for each subset of them.
            padding.heads = self.all_heads.clone();
        }
        self.decoder(bare, padding, patterns)
    }

    fn origin_of(&self, decode: &ValueFn, rule: u32) -> (ValueFn, Padding) {
        match self.origins.get(&address(decode)) {
            Some(origin) => origin.clone(),
            None => (decode.clone(), Padding { rule, heads: BTreeSet::new(), has_tail: false }),
        }
    }

    fn decoder(&mut self, bare: ValueFn, padding: Padding, patterns: &[Pattern]) -> ValueFn {
        let key = (address(&bare), padding.clone());
        if let Some(known) = self.decoders.get(&key) {
            return known.clone();
        }
        let pattern_of = |rule: u32| patterns[rule as usize].clone();
        let heads: Vec<Pattern> = padding.heads.iter().copied().map(pattern_of).collect();
        let own = if padding.has_tail { Some(pattern_of(padding.rule)) } else { None };
        let decode = bare.clone();
        let decoder = value_fn(move |text| {
            let text = without_heads(text, &heads);
            match &own {
                Some(own) => decode(&text[..own.scan(text, 0).found?.end]),
                None => decode(text),
            }
        });
        self.origins.insert(address(&decoder), (bare, padding));
        self.decoders.insert(key, decoder.clone());
        decoder
    }
}

fn without_heads<'t>(text: &'t str, heads: &[Pattern]) -> &'t str {
    let mut start = 0;
    loop {
        let ends = heads.iter().filter_map(|head| head.scan(text, start).found).map(|found| found.end);
        match ends.filter(|&end| start < end && end < text.len()).max() {
            Some(end) => start = end,
            None => return &text[start..],
        }
    }
}
