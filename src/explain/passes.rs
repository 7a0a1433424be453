//! Runs the passes one at a time, to see what each does at the token.

use std::ops::Range;

use super::answer::PassEffect;
use super::replay::Replay;
use crate::pass::{BoundPasses, Pipeline};
use crate::token::{Raw, Token, TokenKind};

pub(super) fn effects<'a, K: TokenKind>(replay: &Replay<'a, K>, range: Range<usize>) -> Vec<PassEffect<'a, K>> {
    let job = &replay.job;
    let program = replay.program();
    // The tokens that overlap the range, and the markers at its start.
    let near = |tokens: &[Raw]| -> Vec<Token<'a, K>> {
        let starts = std::iter::once(job.floor).chain(tokens.iter().map(|raw| raw.end()));
        let is_near =
            |(start, raw): &(usize, &Raw)| *start == range.start || (*start < range.end && raw.end() > range.start);
        starts
            .zip(tokens)
            .filter(is_near)
            .map(|(start, &raw)| Token::unpack(replay.meanings, job.text, 0, start, raw))
            .collect()
    };
    // No pass sees a byte-order mark.
    let mut given = replay.scanned[usize::from(job.floor > 0)..].to_vec();
    let effect = |pass: BoundPasses| {
        let mut pipeline = Pipeline::new(&pass);
        let mut made = Vec::new();
        let name = pass.name()?;
        pipeline.shift(0, job.floor);
        pipeline.run(&pass, (job.text, &given, true), &mut Default::default(), &mut made);
        let before = near(&given);
        let after = near(&made);
        given = made;
        (before != after).then_some(PassEffect { name, before, after })
    };
    program.passes.each_alone().filter_map(effect).collect()
}
