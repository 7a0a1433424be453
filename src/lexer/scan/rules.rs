//! The engine's rules and their functions, as the runtime's exact scan asks about them.

use std::ops::Range;

use nomlex_runtime::blocks::scan::{Match, Scan};
use nomlex_runtime::ids::{ModeId, Root, RuleId};
use nomlex_runtime::scan::job::{self, BlockId, Contestant, Start};

use super::job::Job;
use crate::lexer::table::Entry;
use crate::pattern::Window;
use crate::token::Tag;

pub(super) struct Rules<'a> {
    pub job: &'a Job<'a>,
    /// The word that has been captured.
    pub word: Option<&'a str>,
}

impl job::Job for Rules<'_> {
    type Text = str;

    #[inline(always)]
    fn text(&self) -> &str {
        self.job.text
    }

    #[inline(always)]
    fn is_complete(&self) -> bool {
        self.job.is_complete
    }

    #[inline(always)]
    fn steps_per_byte(&self) -> u64 {
        self.job.program.limits.backtracking as u64
    }

    #[inline(always)]
    fn reserve(&self) -> u64 {
        self.job.reserve()
    }

    #[inline(always)]
    fn root(&self, start: Start) -> Root {
        self.job.program.roots.root(start.mode, start.previous)
    }

    #[inline(always)]
    fn first_wins(&self, mode: ModeId) -> bool {
        self.job.program.modes[mode.index()].first_wins
    }

    #[inline(always)]
    fn rank(&self, mode: ModeId, rule: RuleId) -> u32 {
        self.job.program.modes[mode.index()].rank(rule)
    }

    #[inline(always)]
    fn rule(&self, rule: RuleId) -> Contestant<'_> {
        self.job.program.rules[rule as usize].contestant()
    }

    #[inline(always)]
    fn may_start(&self, rule: RuleId, start: Start) -> bool {
        self.job.may_start(rule, start.previous, start.at)
    }

    #[inline(always)]
    fn classify(&self, rule: RuleId, token: Range<usize>) -> Tag {
        self.job.program.classify(rule, &self.job.text[token])
    }

    fn hand_over(&self, block: BlockId, at: usize, allowance: usize) -> Scan<Tag> {
        let job = self.job;
        let (rule, pattern) = match block {
            BlockId::Rule(rule) => (rule, &job.program.functions[rule as usize].pattern),
            BlockId::LookAhead(rule, index) => (rule, &job.program.functions[rule as usize].look_aheads[index]),
        };
        // Nobody knows how far a user's parser reads, so on a thread's part it gets all the text.
        let seen = match job.outer {
            Some(outer) if pattern.calls_user() => outer,
            _ => job,
        };
        let patience = if seen.is_complete { None } else { Some(seen.patience) };
        let window = Window { text: &seen.text[job.floor..], patience, word: self.word, allowance };
        let scan = pattern.scan_after_prefix(window, at - job.floor);
        let found = scan.found.map(|found| Match {
            end: job.floor + found.end,
            error: found.error.map(|error| job.program.rules[rule as usize].malformed_tag(error)),
        });
        // The horizon is one in the text that the block has seen, so only whether it has to wait is passed on.
        let has_to_wait = seen.needs(scan.horizon.saturating_add(job.floor)).is_err();
        Scan { found, horizon: if has_to_wait { usize::MAX } else { 0 }, work: scan.work }
    }

    #[inline(always)]
    fn claim(&self, rule: RuleId, token: Range<usize>) -> usize {
        let functions = &self.job.program.functions[rule as usize];
        if functions.head.is_none() {
            return token.end;
        }
        let floor = self.job.floor;
        floor + functions.claim(&self.job.text[floor..], token.start - floor, token.end - floor)
    }

    #[inline(always)]
    fn sure_hand_overs(&self, start: Start) -> impl Iterator<Item = RuleId> {
        let callers = &self.job.program.callers[start.mode.index()];
        let first = self.job.text.as_bytes().get(start.at).and_then(|&byte| callers.first_on(byte));
        callers.from(first).map(|caller| caller.rule)
    }

    #[inline(always)]
    fn starts_nothing(&self, start: Start) -> bool {
        let Some(table) = &self.job.program.table else { return false };
        let byte = self.job.text.as_bytes()[start.at];
        table.starts_nothing(Entry { mode: start.mode, previous: start.previous })[usize::from(byte)]
    }
}
