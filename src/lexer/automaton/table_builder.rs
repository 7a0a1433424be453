use rustc_hash::FxHashMap;

use super::alphabet::Alphabet;
use super::{ByteSet, CODES, Context, DEAD, Dfa, Edge, ROW, StateId, Table, Verdict};
use crate::grammar::Action;
use crate::token::Tag;

/// The code after which the row is no token's start.
const LOST: u8 = u8::MAX;

/// Modes beyond these share [`LOST`], to leave codes for tokens.
const MODES_WITH_CODES: usize = 32;

pub(crate) struct ModePlan {
    pub first_wins: bool,
    /// The tag of unmatched text, unless that is an error.
    pub unmatched: Option<Tag>,
    /// A mode to which a pop from this one is likely to return.
    pub likely_parent: u16,
}

/// What else happens when a token is given.
#[derive(Clone, Copy)]
pub(crate) enum TagPlan {
    Nothing,
    Mode(Action<u16>),
    /// More than the table can follow.
    More,
}

/// The table, and for each code the tag that it stands for. `None` if it would have more than `most_rows`.
pub(crate) fn build_table(
    dfa: &Dfa,
    alphabet: &Alphabet,
    modes: &[ModePlan],
    plan: &dyn Fn(Tag) -> TagPlan,
    most_rows: usize,
) -> Option<(Table, Vec<(u8, Tag)>)> {
    let coded_modes = modes.len().min(MODES_WITH_CODES);
    let mut builder = Builder {
        dfa,
        modes,
        plan,
        byte_classes: (0..=255).map(|byte| alphabet.classes_of_first_byte(byte)).collect(),
        may_fail: if modes.iter().any(|mode| mode.unmatched.is_some()) { may_fail(dfa) } else { Vec::new() },
        rows: Vec::new(),
        row_ids: FxHashMap::default(),
        codes: FxHashMap::default(),
        firsts: Vec::new(),
        next_plain: 1,
        table: Table {
            entries: Vec::with_capacity(256 * (dfa.states() + 2 * modes.len())),
            loops: Vec::new(),
            first_looping: 0,
            at_end: Vec::new(),
            resumes: [None; CODES],
            acts: [false; CODES],
            special: LOST - coded_modes as u8,
            plain: LOST,
            starts_nothing: Vec::new(),
        },
    };
    (0..coded_modes as u16).for_each(|mode| builder.table.resumes[slow_code(mode) as usize] = Some(mode));
    let all_modes = 0..modes.len() as u16;
    all_modes.clone().for_each(|mode| _ = builder.row(mode, Row::Start));
    all_modes.for_each(|mode| builder.plan_first_bytes(mode));
    while let Some(&(mode, row)) = builder.rows.get(builder.table.at_end.len()) {
        if builder.rows.len() > most_rows.min(ROW as usize >> 8) {
            return None;
        }
        builder.fill(mode, row);
    }
    builder.mark_loops();
    builder.table.plain = builder.table.plain.min(builder.table.special);
    Some((builder.table.checked(), builder.codes.into_iter().map(|((tag, _), code)| (code, tag)).collect()))
}

/// The special code after which a lane starts afresh in `mode`.
fn slow_code(mode: u16) -> u8 {
    if (mode as usize) < MODES_WITH_CODES { LOST - 1 - mode as u8 } else { LOST }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Row {
    Start,
    State(StateId),
    /// Inside a run of unmatched text.
    Unmatched,
    /// After a first character that the table cannot follow.
    Limbo,
}

#[derive(Clone, Copy, PartialEq)]
enum Step {
    /// To the row at this offset.
    Go(u32),
    /// The token has ended, and the next is of this mode.
    End(u8, u16),
    Slow,
}

/// What a token's first byte leads to.
#[derive(Clone, Copy, PartialEq)]
enum First {
    State(StateId),
    Nothing,
    Unclear,
}

struct Builder<'b> {
    dfa: &'b Dfa,
    modes: &'b [ModePlan],
    plan: &'b dyn Fn(Tag) -> TagPlan,
    byte_classes: Vec<Vec<u32>>,
    may_fail: Vec<bool>,
    rows: Vec<(u16, Row)>,
    row_ids: FxHashMap<(u16, Row), u32>,
    codes: FxHashMap<(Tag, u16), u8>,
    /// For each mode and first byte, what it leads to and the offset of that row.
    firsts: Vec<[(First, u32); 256]>,
    next_plain: u8,
    table: Table,
}

impl Builder<'_> {
    fn row(&mut self, mode: u16, row: Row) -> u32 {
        *self.row_ids.entry((mode, row)).or_insert_with(|| {
            self.rows.push((mode, row));
            (self.rows.len() as u32 - 1) << 8
        })
    }

    fn plan_first_bytes(&mut self, mode: u16) {
        let firsts = std::array::from_fn(|byte| {
            let rows = Context::ALL.map(|before| self.dfa.row(self.dfa.start(mode as usize, before)));
            let edges = self.byte_classes[byte].iter().flat_map(|&class| rows.map(|row| row[class as usize]));
            let first = match common(edges) {
                Some(Edge { next: DEAD, accepts: 0 }) => First::Nothing,
                Some(Edge { next, accepts: 0 }) => First::State(next),
                _ => First::Unclear,
            };
            let row = match first {
                First::State(state) => Row::State(state),
                First::Nothing if self.modes[mode as usize].unmatched.is_some() => Row::Unmatched,
                _ => Row::Limbo,
            };
            (first, self.row(mode, row))
        });
        self.table.starts_nothing.push(firsts.map(|(first, _)| first == First::Nothing));
        self.firsts.push(firsts);
    }

    fn fill(&mut self, mode: u16, row: Row) {
        let offset = self.table.entries.len() as u32;
        let (steps, at_end): ([Step; 256], Step) = match row {
            Row::Start => (self.firsts[mode as usize].map(|(_, row)| Step::Go(row)), Step::Slow),
            Row::Limbo => ([Step::Slow; 256], Step::Slow),
            Row::Unmatched => {
                let end = self.modes[mode as usize].unmatched.map_or(Step::Slow, |tag| self.end(mode, tag));
                let step = |(first, _)| match first {
                    First::Nothing => Step::Go(offset),
                    First::State(state) if !self.may_fail[state as usize] => end,
                    _ => Step::Slow,
                };
                (self.firsts[mode as usize].map(step), end)
            }
            Row::State(state) => self.steps_of(mode, state),
        };
        let firsts = &self.firsts;
        self.table.entries.extend(steps.iter().enumerate().map(|(byte, &step)| match step {
            _ if byte & 0xc0 == 0x80 => offset,
            Step::Go(row) => row,
            Step::End(code, mode) => firsts[mode as usize][byte].1 | u32::from(code),
            Step::Slow => firsts[mode as usize][byte].1 | u32::from(slow_code(mode)),
        }));
        self.table.at_end.push(match at_end {
            Step::End(code, _) if !self.table.acts(code) => code,
            _ => 0,
        });
    }

    /// The step for each byte, and the one at the end of the text.
    fn steps_of(&mut self, mode: u16, state: StateId) -> ([Step; 256], Step) {
        // A keyword's state goes back and forth between two edges: the name goes on, or it ends.
        let mut recent: [Option<(Edge, Step)>; 2] = [None; 2];
        let by_class = self.dfa.row(state).iter().map(|&edge| match &mut recent[usize::from(edge.next == DEAD)] {
            Some((known, step)) if *known == edge => *step,
            slot => slot.insert((edge, self.step(mode, edge))).1,
        });
        let by_class: Vec<Step> = by_class.collect();
        let mut steps = [Step::Slow; 256];
        for (step, classes) in steps.iter_mut().zip(&self.byte_classes) {
            *step = match classes[..] {
                [] => continue,
                [class] => by_class[class as usize],
                _ => common(classes.iter().map(|&class| by_class[class as usize])).unwrap_or(Step::Slow),
            };
        }
        (steps, by_class[by_class.len() - 1])
    }

    fn step(&mut self, mode: u16, edge: Edge) -> Step {
        let accepts = &self.dfa.accepts[edge.accepts as usize];
        // A longer plain match makes up for a rule with conditions, but not for a nom parser, nor where the first rule wins.
        let cannot_wait =
            accepts.special.iter().any(|hit| hit.verdict == Verdict::Handover || self.modes[mode as usize].first_wins);
        match accepts.plain.map(|hit| hit.verdict) {
            _ if cannot_wait => Step::Slow,
            _ if edge.next != DEAD => Step::Go(self.row(mode, Row::State(edge.next))),
            Some(Verdict::Tag(tag)) if accepts.special.is_empty() => self.end(mode, tag),
            _ => Step::Slow,
        }
    }

    fn end(&mut self, mode: u16, tag: Tag) -> Step {
        let (next_mode, acts) = match (self.plan)(tag) {
            TagPlan::Nothing => (mode, false),
            TagPlan::Mode(Action::Switch(next)) => (next, false),
            TagPlan::Mode(Action::Push(next)) => (next, true),
            TagPlan::Mode(Action::Pop) => (self.modes[mode as usize].likely_parent, true),
            TagPlan::More => return Step::Slow,
        };
        if next_mode != mode && !acts {
            self.table.plain = 0;
        }
        if let Some(&code) = self.codes.get(&(tag, next_mode)) {
            return Step::End(code, next_mode);
        }
        // Rows are filled breadth first, so if the codes run out, it is long keywords that go without.
        if self.next_plain == self.table.special {
            return Step::Slow;
        }
        let code = if acts {
            self.table.special -= 1;
            self.table.special
        } else {
            self.next_plain += 1;
            self.next_plain - 1
        };
        self.codes.insert((tag, next_mode), code);
        (self.table.resumes[code as usize], self.table.acts[code as usize]) = (Some(next_mode), acts);
        Step::End(code, next_mode)
    }

    fn mark_loops(&mut self) {
        let rows = self.table.entries.chunks_exact(256).zip((0..).step_by(256));
        let loop_of = |(row, offset): (&[u32], u32)| match row[..0x80].contains(&offset) {
            true => ByteSet::of(|byte| row[byte as usize] == offset),
            false => ByteSet::default(),
        };
        self.table.loops = rows.map(loop_of).collect();
        self.aim_lost_lanes();
        self.move_loops_last();
    }

    /// So an entry needs no flag, and a lane can put the next byte straight in its low bits. Start rows never loop, so they stay.
    fn move_loops_last(&mut self) {
        let table = &mut self.table;
        let (mut order, looping): (Vec<usize>, Vec<usize>) =
            (0..table.loops.len()).partition(|&row| table.loops[row].len() == 0);
        table.first_looping = (order.len() as u32) << 8;
        order.extend(looping);
        let mut offsets = vec![0; order.len()];
        order.iter().zip((0..).step_by(256)).for_each(|(&row, offset)| offsets[row] = offset);
        table.entries.iter_mut().for_each(|entry| *entry = offsets[*entry as usize >> 8] | *entry & !ROW);
        // In place, as fresh memory costs more than the copying.
        let rows = table.entries.as_chunks_mut::<256>().0;
        for row in 0..rows.len() {
            while offsets[row] as usize >> 8 != row {
                let target = offsets[row] as usize >> 8;
                rows.swap(row, target);
                table.loops.swap(row, target);
                table.at_end.swap(row, target);
                offsets.swap(row, target);
            }
        }
    }

    /// A lane that meets bytes with which no token starts has most likely begun inside a string, and
    /// would take each closing quote for an opening one from then on. So it goes on as if in the
    /// first thing of its mode that takes nearly any text up to the end of a line.
    fn aim_lost_lanes(&mut self) {
        let mut hideouts = vec![None; self.modes.len()];
        for (index, (&(mode, _), set)) in self.rows.iter().zip(&self.table.loops).enumerate().rev() {
            if set.len() > 80 && !set.contains(b'\n') && self.modes[mode as usize].unmatched.is_none() {
                hideouts[mode as usize] = Some(index);
            }
        }
        for (mode, hideout) in (0..).zip(hideouts) {
            let Some((hideout, &limbo)) = hideout.zip(self.row_ids.get(&(mode, Row::Limbo))) else { continue };
            for byte in (0..=255).filter(|&byte| {
                self.table.starts_nothing[mode as usize][byte as usize] && self.table.loops[hideout].contains(byte)
            }) {
                self.table.entries[limbo as usize + byte as usize] = (hideout as u32) << 8 | u32::from(LOST);
            }
        }
    }
}

/// The item that all are, if there are any.
fn common<T: PartialEq>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|first| items.all(|item| item == *first))
}

/// For each state, whether some text leads from it to no sure match.
fn may_fail(dfa: &Dfa) -> Vec<bool> {
    let mut fails = vec![false; dfa.states()];
    fails[DEAD as usize] = true;
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for state in (0..dfa.states()).rev() {
            if !fails[state]
                && dfa
                    .row(state as StateId)
                    .iter()
                    .any(|edge| fails[edge.next as usize] && dfa.accepts[edge.accepts as usize].plain.is_none())
            {
                (fails[state], changed) = (true, true);
            }
        }
    }
    fails
}
