//! Makes the [`Table`] of an automaton: a row for each state that a mode can reach, breadth first.

use rustc_hash::FxHashMap;

use super::alphabet::Alphabet;
use super::codes::Codes;
use super::table::{Packed, RowFacts};
use super::{
    Choice, Code, Context, Dfa, Edge, Hit, ModeId, ModePlan, Plan, Row, StateId, Table, TagPlan, Verdict, loops,
};
use crate::grammar::Action;
use crate::token::Tag;

/// A mode that inherits repeats the rows of every keyword. Once such modes would have this many, each is sparing: it gets only [`FEW_ROWS`], and no codes that others may need.
const MANY_ROWS: usize = 512;
const FEW_ROWS: usize = 64;

/// Rows of one mode for the second bytes of characters. One set such as the letters takes about fifty.
const MOST_SECONDS: usize = 128;

/// The bytes that start a character beyond ASCII.
const LEADS: std::ops::RangeInclusive<u8> = 0xc2..=0xf4;

/// The table, and each code that is a tag with the tag that it stands for. `None` if it would have more than `most_rows`.
pub(crate) fn build_table(
    dfa: &Dfa,
    alphabet: &Alphabet,
    plan: &Plan,
    most_rows: usize,
) -> Option<(Table, Vec<(Code, Tag)>)> {
    let lead_classes: Vec<Vec<u32>> = LEADS.map(|lead| alphabet.classes_after(lead)).collect();
    let mut wide_classes = lead_classes.concat();
    wide_classes.sort_unstable();
    wide_classes.dedup();
    let mut builder = Builder {
        dfa,
        alphabet,
        plan,
        lead_classes,
        wide_classes,
        may_fail: if plan.modes.iter().any(|mode| mode.unmatched.is_some()) { may_fail(dfa) } else { Vec::new() },
        purposes: Vec::new(),
        row_ids: FxHashMap::default(),
        rows_of_mode: vec![0; plan.modes.len()],
        seconds_of_mode: vec![0; plan.modes.len()],
        is_sparing: sparing_modes(dfa, plan),
        leads: FxHashMap::default(),
        seconds: Vec::new(),
        firsts: Vec::new(),
        codes: Codes::new(plan.modes.len()),
        cells: Vec::with_capacity(256 * (dfa.states() + 64).min(most_rows)),
        rows: Vec::new(),
    };
    let modes = (0..plan.modes.len()).map(ModeId::new);
    modes.clone().for_each(|mode| _ = builder.row(mode, Purpose::Start));
    modes.for_each(|mode| builder.plan_first_bytes(mode));
    while let Some(&(mode, purpose)) = builder.purposes.get(builder.rows.len()) {
        if builder.purposes.len() > most_rows.min(Packed::MOST_ROWS) {
            return None;
        }
        builder.fill(mode, purpose);
    }
    loops::mark(&builder.cells, &mut builder.rows);
    builder.aim_lost_lanes();
    loops::move_last(&mut builder.cells, &mut builder.rows);
    let starts_nothing = builder.firsts.iter().map(|firsts| firsts.map(|(first, _)| first == First::Nothing)).collect();
    let (legend, tags) = builder.codes.finish();
    Some((Table::new(builder.cells, builder.rows, legend, starts_nothing), tags))
}

/// What a row is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Purpose {
    Start,
    State(StateId),
    /// Before the second byte of a character, with an index into `seconds`.
    Second(usize),
    /// Inside a run of unmatched text.
    Unmatched,
    /// After a first character that the table cannot follow.
    Limbo,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Step {
    Go(Row),
    /// The token has ended, and the next is likely of this mode.
    End(Code, ModeId),
    Unknown,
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
    alphabet: &'b Alphabet,
    plan: &'b Plan<'b>,
    /// The classes after each of [`LEADS`], and all of those.
    lead_classes: Vec<Vec<u32>>,
    wide_classes: Vec<u32>,
    may_fail: Vec<bool>,
    /// Of each row, filled or not.
    purposes: Vec<(ModeId, Purpose)>,
    row_ids: FxHashMap<(ModeId, Purpose), Row>,
    rows_of_mode: Vec<usize>,
    seconds_of_mode: Vec<usize>,
    is_sparing: Vec<bool>,
    /// The step on each of [`LEADS`], by the steps of `wide_classes`. Most rows share these.
    leads: FxHashMap<Vec<Step>, Vec<Step>>,
    /// Where each second byte leads.
    seconds: Vec<[Option<Row>; 64]>,
    /// For each mode and first byte, what it leads to and that row.
    firsts: Vec<[(First, Row); 256]>,
    codes: Codes,
    cells: Vec<Packed>,
    rows: Vec<RowFacts>,
}

impl Builder<'_> {
    fn row(&mut self, mode: ModeId, purpose: Purpose) -> Row {
        *self.row_ids.entry((mode, purpose)).or_insert_with(|| {
            self.purposes.push((mode, purpose));
            self.rows_of_mode[mode.index()] += 1;
            Row::new(self.purposes.len() - 1)
        })
    }

    fn plan_first_bytes(&mut self, mode: ModeId) {
        let starts = Context::ALL.map(|before| self.dfa.edges(self.dfa.start(mode.root(), before)));
        let by_class: Vec<First> = (0..starts[0].len())
            .map(|class| match common(starts.iter().map(|edges| edges[class])) {
                Some(Edge { next: StateId::DEAD, accepts: 0 }) => First::Nothing,
                Some(Edge { next, accepts: 0 }) => First::State(next),
                _ => First::Unclear,
            })
            .collect();
        let step = |first: &First| {
            if let First::State(state) = *first {
                Step::Go(self.row(mode, Purpose::State(state)))
            } else {
                Step::Unknown
            }
        };
        let steps: Vec<Step> = by_class.iter().map(step).collect();
        let steps = self.by_byte(mode, &steps);
        let firsts = std::array::from_fn(|byte| {
            let first = match byte as u8 {
                ascii @ 0..0x80 => Some(by_class[self.alphabet.class_of(ascii.into()) as usize]),
                lead if LEADS.contains(&lead) => common(
                    self.lead_classes[usize::from(lead - LEADS.start())].iter().map(|&class| by_class[class as usize]),
                ),
                _ => None,
            };
            let row = match steps[byte] {
                Step::Go(row) => row,
                _ if first == Some(First::Nothing) && self.plan.modes[mode.index()].unmatched.is_some() => {
                    self.row(mode, Purpose::Unmatched)
                }
                _ => self.row(mode, Purpose::Limbo),
            };
            (first.unwrap_or(First::Unclear), row)
        });
        self.firsts.push(firsts);
    }

    fn fill(&mut self, mode: ModeId, purpose: Purpose) {
        let own = Row::new(self.rows.len());
        self.rows.push(RowFacts::default());
        let (steps, at_end): ([Step; 256], Step) = match purpose {
            Purpose::Start => (self.firsts[mode.index()].map(|(_, row)| Step::Go(row)), Step::Unknown),
            Purpose::Limbo => ([Step::Unknown; 256], Step::Unknown),
            Purpose::Second(index) => return self.fill_second(mode, index),
            Purpose::Unmatched => {
                let end = self.plan.modes[mode.index()].unmatched.map_or(Step::Unknown, |tag| self.end(mode, tag));
                let step = |(first, _)| match first {
                    First::Nothing => Step::Go(own),
                    First::State(state) if !self.may_fail[state.index()] => end,
                    _ => Step::Unknown,
                };
                (self.firsts[mode.index()].map(step), end)
            }
            Purpose::State(state) => {
                let by_class = self.steps_of(mode, state);
                (self.by_byte(mode, &by_class), by_class[by_class.len() - 1])
            }
        };
        let (firsts, first_cell) = (&self.firsts, self.cells.len());
        self.cells.resize(first_cell + 256, Packed::new(own, Code::NONE));
        for byte in (0..0x80).chain(LEADS).map(usize::from) {
            self.cells[first_cell + byte] = match steps[byte] {
                Step::Go(row) => Packed::new(row, Code::NONE),
                Step::End(code, next) => Packed::new(firsts[next.index()][byte].1, code),
                Step::Unknown => Packed::new(firsts[mode.index()][byte].1, Codes::unknown(mode)),
            };
        }
        if let Step::End(code, _) = at_end
            && !self.codes.is_stop(code)
        {
            self.rows[own.index()].at_end = code;
        }
    }

    fn fill_second(&mut self, mode: ModeId, index: usize) {
        let (lost, first_cell) = (Packed::new(self.row(mode, Purpose::Limbo), Code::LOST), self.cells.len());
        self.cells.resize(first_cell + 256, lost);
        for (cell, row) in self.cells[first_cell + 0x80..].iter_mut().zip(self.seconds[index]) {
            *cell = row.map_or(lost, |row| Packed::new(row, Code::NONE));
        }
    }

    /// The step for each class, and last the one at the end of the text.
    fn steps_of(&mut self, mode: ModeId, state: StateId) -> Vec<Step> {
        // A keyword's state goes back and forth between two edges: the name goes on, or it ends.
        let mut recent: [Option<(Edge, Step)>; 2] = [None; 2];
        let dfa = self.dfa;
        let steps = dfa.edges(state).iter().enumerate().map(|(class, &edge)| {
            match &mut recent[usize::from(edge.next == StateId::DEAD)] {
                Some((known, step)) if *known == edge => *step,
                _ if !dfa.accepts_on(edge).special.is_empty() => self.step(mode, edge, class),
                slot => slot.insert((edge, self.step(mode, edge, class))).1,
            }
        });
        steps.collect()
    }

    fn by_byte(&mut self, mode: ModeId, by_class: &[Step]) -> [Step; 256] {
        let mut steps = [Step::Unknown; 256];
        (0..0x80u8).for_each(|byte| steps[byte as usize] = by_class[self.alphabet.class_of(byte.into()) as usize]);
        let key: Vec<Step> = self.wide_classes.iter().map(|&class| by_class[class as usize]).collect();
        if !self.leads.contains_key(&key) {
            let leads = LEADS.map(|lead| self.step_on_lead(mode, lead, by_class)).collect();
            self.leads.insert(key.clone(), leads);
        }
        steps[usize::from(*LEADS.start())..=usize::from(*LEADS.end())].copy_from_slice(&self.leads[&key]);
        steps
    }

    /// If the first byte does not decide, the second can still let the token go on. It is too late to end it.
    fn step_on_lead(&mut self, mode: ModeId, lead: u8, by_class: &[Step]) -> Step {
        let classes = &self.lead_classes[usize::from(lead - LEADS.start())];
        common(classes.iter().map(|&class| by_class[class as usize])).unwrap_or_else(|| {
            if self.is_sparing[mode.index()] || self.seconds_of_mode[mode.index()] >= MOST_SECONDS {
                return Step::Unknown;
            }
            let rows = std::array::from_fn(|second| {
                match by_class[self.alphabet.class_after(lead, 0x80 + second as u8)? as usize] {
                    Step::Go(row) => Some(row),
                    _ => None,
                }
            });
            if rows == [None; 64] {
                return Step::Unknown;
            }
            // Rows are filled in order, so a twin is a recent one.
            let twin = (0..self.seconds.len()).rev().take(256).find(|&index| self.seconds[index] == rows);
            let index = twin.unwrap_or(self.seconds.len());
            self.seconds_of_mode[mode.index()] += usize::from(twin.is_none());
            self.seconds.extend(twin.is_none().then_some(rows));
            Step::Go(self.row(mode, Purpose::Second(index)))
        })
    }

    fn step(&mut self, mode: ModeId, edge: Edge, class: usize) -> Step {
        let (accepts, plan) = (self.dfa.accepts_on(edge), self.plan);
        let holds = |hit: &Hit| plan.holds_before(self.dfa, *hit, class);
        let open: Vec<Hit> = accepts.special.iter().copied().filter(|hit| holds(hit) != Some(false)).collect();
        let wins_at_once =
            |hit: &Hit| plan.modes[mode.index()].first_wins || plan.rules[hit.rule as usize].is_preferred;
        if open.iter().any(|hit| hit.verdict == Verdict::Handover) {
            return Step::Unknown;
        }
        if edge.next != StateId::DEAD {
            // A longer match makes up for a rule with conditions, unless that would win at once.
            return if open.iter().any(wins_at_once) { Step::Unknown } else { self.go(mode, edge.next) };
        }
        let sure = open.iter().position(|hit| holds(hit) == Some(true));
        let tag_of = |hit: &Hit| if let Verdict::Tag(tag) = hit.verdict { Some((hit.rule, tag)) } else { None };
        let otherwise = sure.map(|sure| open[sure]).or(accepts.plain).as_ref().and_then(tag_of).map(|(_, tag)| tag);
        match open[..sure.unwrap_or(open.len())].iter().map(tag_of).collect::<Option<Vec<_>>>() {
            Some(rules) if rules.is_empty() => otherwise.map_or(Step::Unknown, |tag| self.end(mode, tag)),
            Some(rules) => {
                let next = self.likely_after(mode, otherwise.unwrap_or(rules[0].1));
                self.codes.choice(Choice { rules, otherwise }, next).map_or(Step::Unknown, |code| Step::End(code, next))
            }
            None => Step::Unknown,
        }
    }

    fn go(&mut self, mode: ModeId, state: StateId) -> Step {
        let is_full = self.is_sparing[mode.index()]
            && self.rows_of_mode[mode.index()] >= FEW_ROWS
            && !self.row_ids.contains_key(&(mode, Purpose::State(state)));
        if is_full { Step::Unknown } else { Step::Go(self.row(mode, Purpose::State(state))) }
    }

    fn likely_after(&self, mode: ModeId, tag: Tag) -> ModeId {
        match (self.plan.of_tag)(tag) {
            TagPlan::Mode(Action::Switch(next) | Action::Push(next)) => next,
            TagPlan::Mode(Action::Pop | Action::PopIfPushed) => self.plan.modes[mode.index()].likely_parent,
            _ => mode,
        }
    }

    /// Ends a token of `tag` in the row that is being filled.
    fn end(&mut self, mode: ModeId, tag: Tag) -> Step {
        let next = self.likely_after(mode, tag);
        let code = match (self.plan.of_tag)(tag) {
            _ if self.is_sparing[mode.index()] && !self.codes.can_spare(tag, next) => None,
            TagPlan::Nothing | TagPlan::Mode(Action::Switch(_)) => self.codes.token(tag, mode, next),
            TagPlan::Mode(_) => self.codes.acting(tag, next),
            TagPlan::More => None,
        };
        let (Some(code), Some(row)) = (code, self.rows.last_mut()) else { return Step::Unknown };
        if self.codes.is_by_row(code) {
            // A row has one tag.
            if row.tag != 0 && row.tag != tag {
                return Step::Unknown;
            }
            row.tag = tag;
        }
        Step::End(code, next)
    }

    /// A lane that meets bytes with which no token starts has most likely begun inside a string, and
    /// would take each closing quote for an opening one from then on. So it goes on as if in the
    /// first thing of its mode that takes nearly any text up to the end of a line.
    fn aim_lost_lanes(&mut self) {
        let mut hideouts = vec![None; self.plan.modes.len()];
        for (index, (&(mode, _), row)) in self.purposes.iter().zip(&self.rows).enumerate().rev() {
            if row.stays.len() > 80 && !row.stays.contains(b'\n') && self.plan.modes[mode.index()].unmatched.is_none() {
                hideouts[mode.index()] = Some(Row::new(index));
            }
        }
        for (mode, hideout) in hideouts.into_iter().enumerate() {
            let Some((hideout, limbo)) = hideout.zip(self.row_ids.get(&(ModeId::new(mode), Purpose::Limbo))) else {
                continue;
            };
            for byte in 0..=255 {
                if self.firsts[mode][byte as usize].0 == First::Nothing
                    && self.rows[hideout.index()].stays.contains(byte)
                {
                    self.cells[256 * limbo.index() + byte as usize] = Packed::new(hideout, Code::LOST);
                }
            }
        }
    }
}

fn sparing_modes(dfa: &Dfa, plan: &Plan) -> Vec<bool> {
    let mut repeated = 0;
    let is_sparing = |(index, mode): (usize, &ModePlan)| {
        let repeats = mode.inherits && index != ModeId::MAIN.index();
        repeated += usize::from(repeats) * dfa.states();
        repeats && repeated >= MANY_ROWS
    };
    plan.modes.iter().enumerate().map(is_sparing).collect()
}

/// The item that all are, if there are any.
fn common<T: PartialEq>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|first| items.all(|item| item == *first))
}

/// For each state, whether some text leads from it to no sure match.
fn may_fail(dfa: &Dfa) -> Vec<bool> {
    let mut sources: Vec<Vec<StateId>> = vec![Vec::new(); dfa.states()];
    for state in (0..dfa.states()).map(StateId::new) {
        for &edge in dfa.edges(state).iter().filter(|&&edge| dfa.accepts_on(edge).plain.is_none()) {
            let sources = &mut sources[edge.next.index()];
            sources.extend((sources.last() != Some(&state)).then_some(state));
        }
    }
    let (mut fails, mut found) = (vec![false; dfa.states()], vec![StateId::DEAD]);
    while let Some(state) = found.pop() {
        if !std::mem::replace(&mut fails[state.index()], true) {
            found.append(&mut sources[state.index()]);
        }
    }
    fails
}
