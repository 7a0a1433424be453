//! Makes the [`Table`] of an automaton: a row for each state that a family of modes can reach, breadth first.
//!
//! A row is named by its [`Purpose`] when a cell first leads to it, and filled later. Where a token ends, the cell goes
//! on with that byte as the first of the next token, at the [`Entry`] that the token leads to. With `[a-z]+` (name),
//! ` +` (trivia), and a rule `/[a-z]/` that has `not_after = "name"`:
//!
//! | Row                        | Byte | Code  | Next row                                    |
//! |----------------------------|------|-------|---------------------------------------------|
//! | in a name                  | ` `  | name  | in space, after a name                      |
//! | in space, after a name     | `/`  | space | the first of the rules that may follow one  |
//! | in space, after other text | `/`  | space | the first of all rules, so inside `/[a-z]/` |
//!
//! So a row remembers the class of the previous token only for as long as its own token may be trivia.
//!
//! Invariant: a cell with a code below the stops is right for every mode of its family.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::cells::{Entry, Layout, Packed, RowFacts, Stop, Table};
use super::codes::Codes;
use super::outcome::{Decision, Outcome, Won};
use super::plan::Plan;
use super::wide::{LEADS, Seconds, Step, Widener};
use super::{families, loops};
use crate::lexer::automaton::{Alphabet, Code, Edge, Hit, ModeId, Previous, Row, StateId, Verdict};
use crate::token::{Spelling, Tag};

/// A family that inherits repeats the rows of every keyword. Once such families would have this many, each is sparing: it
/// gets only [`FEW_ROWS`], and no codes that others may need.
const MANY_ROWS: usize = 512;
const FEW_ROWS: usize = 64;

/// Second rows of one family. One set such as the letters takes about fifty.
const MOST_SECONDS: usize = 128;

/// The table, and each code that is a tag with the tag that it stands for. `None` if it would have more than `most_rows`.
pub(crate) fn build_table(plan: &Plan, alphabet: &Alphabet, most_rows: usize) -> Option<(Table, Vec<(Code, Tag)>)> {
    let mut builder = Builder::new(plan, alphabet);
    let mut starts: Vec<Row> = Vec::new();
    for (mode, class) in (0..plan.modes.len()).flat_map(|mode| (0..plan.starts.classes).map(move |class| (mode, class)))
    {
        starts.push(builder.begin(Entry { mode: builder.heads[mode], previous: Previous(class as u32) }));
        (builder.rows.purposes.len() <= most_rows).then_some(())?;
    }
    while let Some((head, purpose)) = builder.rows.purposes.get(builder.facts.len()).cloned() {
        (builder.rows.purposes.len() <= most_rows.min(Packed::MOST_ROWS)).then_some(())?;
        builder.fill(head, purpose);
    }
    loops::mark(&builder.cells, &mut builder.facts);
    builder.aim_lost_lanes();
    let moved = loops::move_last(&mut builder.cells, &mut builder.facts);
    let Builder { cells, facts, codes, firsts, heads, families, .. } = builder;
    let place_in_family = |(mode, head): (usize, &ModeId)| {
        families[head.index()].members.iter().take_while(|member| member.index() != mode).count()
    };
    let starts_nothing = |entry: &Firsts| entry.map(|(first, _)| first == First::Nothing);
    let mut by_row = vec![[false; 256]; firsts.len()];
    let mut index_of_row: FxHashMap<Row, usize> = FxHashMap::default();
    for (index, (row, firsts)) in firsts.values().enumerate() {
        by_row[index] = starts_nothing(firsts);
        index_of_row.insert(*row, index);
    }
    let layout = Layout {
        classes: plan.starts.classes,
        starts: starts.iter().map(|row| (moved[row.index()], index_of_row[row])).collect(),
        starts_nothing: by_row,
        members: heads.iter().enumerate().map(place_in_family).collect(),
        heads,
    };
    let (legend, tags) = codes.finish();
    Some((Table::new(cells, facts, legend, layout), tags))
}

/// The state of each mode of a family, or just one if they are all in that.
type States = SmallVec<[StateId; 2]>;

/// What a row is for.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Purpose {
    Start(Previous),
    /// With the class that the token leaves as it is, if it turns out to be trivia.
    Token(States, Previous),
    /// Before the second byte of a character, with an index into `seconds`.
    Second(usize),
    /// Inside a run of unmatched text, which leaves this class.
    Unmatched(Previous),
    /// After a first character that the table cannot follow.
    Limbo,
}

/// What a token's first byte leads to.
#[derive(Clone, Copy, PartialEq)]
enum First {
    /// Some rule matches, whatever follows.
    Match,
    Nothing,
    Unclear,
}

type Firsts = [(First, Row); 256];

struct Family {
    /// None for a mode that is not the first of its family.
    members: Vec<ModeId>,
    is_sparing: bool,
    unknown: Option<Code>,
}

/// The rows that have been named, filled or not.
struct Rows {
    purposes: Vec<(ModeId, Purpose)>,
    ids: FxHashMap<(ModeId, Purpose), Row>,
    seconds: Vec<Seconds>,
    /// For each family, how many rows it has, and how many of those are second rows.
    counts: Vec<(usize, usize)>,
}

impl Rows {
    fn named(&mut self, head: ModeId, purpose: Purpose) -> Row {
        *self.ids.entry((head, purpose)).or_insert_with_key(|key| {
            self.purposes.push(key.clone());
            self.counts[head.index()].0 += 1;
            Row::new(self.purposes.len() - 1)
        })
    }

    fn second(&mut self, head: ModeId, make: &dyn Fn() -> Seconds) -> Option<Row> {
        let rows = (self.counts[head.index()].1 < MOST_SECONDS).then(make).filter(|rows| *rows != [None; 64])?;
        // Rows are filled in order, so a twin is a recent one.
        let twin = (0..self.seconds.len()).rev().take(256).find(|&index| self.seconds[index] == rows);
        let index = twin.unwrap_or(self.seconds.len());
        self.counts[head.index()].1 += usize::from(twin.is_none());
        self.seconds.extend(twin.is_none().then_some(rows));
        Some(self.named(head, Purpose::Second(index)))
    }
}

struct Builder<'b> {
    plan: &'b Plan<'b>,
    widener: Widener<'b>,
    families: Vec<Family>,
    /// For each mode, the first of its family.
    heads: Vec<ModeId>,
    /// For each state, whether some text leads from it to no sure match, and to trivia. Empty if nothing asks.
    may_fail: Vec<bool>,
    may_be_trivia: Vec<bool>,
    rows: Rows,
    /// For each entry, its start row and what each first byte leads to.
    firsts: std::collections::BTreeMap<Entry, (Row, Box<Firsts>)>,
    codes: Codes,
    /// Of the rows that have been filled.
    cells: Vec<Packed>,
    facts: Vec<RowFacts>,
}

impl<'b> Builder<'b> {
    fn new(plan: &'b Plan<'b>, alphabet: &'b Alphabet) -> Self {
        let (dfa, members) = (plan.dfa, families::members(plan));
        let (mut heads, mut repeated) = (vec![ModeId::MAIN; members.len()], 0);
        let family = |(head, members): (usize, Vec<ModeId>)| {
            members.iter().for_each(|member| heads[member.index()] = ModeId::new(head));
            let repeats = plan.modes[head].inherits && head != ModeId::MAIN.index() && !members.is_empty();
            repeated += usize::from(repeats) * dfa.states();
            Family { members, is_sparing: repeats && repeated >= MANY_ROWS, unknown: None }
        };
        let families: Vec<Family> = members.into_iter().enumerate().map(family).collect();
        let is_unsure = |edge: Edge| dfa.accepts_on(edge).plain.is_none();
        let is_trivia =
            |hit: &Hit| matches!(hit.verdict, Verdict::Tag(tag) if (plan.of_tag)(tag, Spelling::OTHER).class.is_none());
        let ends_trivia =
            |edge: Edge| dfa.accepts_on(edge).special.iter().chain(&dfa.accepts_on(edge).plain).any(is_trivia);
        let has_unmatched = plan.modes.iter().any(|mode| mode.unmatched.is_some());
        Builder {
            plan,
            widener: Widener::new(alphabet),
            may_fail: if has_unmatched {
                dfa.leads_to(|edge| is_unsure(edge) && edge.next == StateId::DEAD, is_unsure)
            } else {
                Vec::new()
            },
            may_be_trivia: if plan.starts.classes > 1 { dfa.leads_to(ends_trivia, |_| true) } else { Vec::new() },
            rows: Rows {
                purposes: Vec::new(),
                ids: FxHashMap::default(),
                seconds: Vec::new(),
                counts: vec![(0, 0); heads.len()],
            },
            families,
            heads,
            firsts: Default::default(),
            codes: Codes::new(),
            cells: Vec::with_capacity(256 * (dfa.states() + 64).min(4096)),
            facts: Vec::new(),
        }
    }

    /// Works out the first bytes at `entry`, and returns its start row.
    fn begin(&mut self, entry: Entry) -> Row {
        if let Some(&(row, _)) = self.firsts.get(&entry) {
            return row;
        }
        let (plan, Entry { mode: head, previous }) = (self.plan, entry);
        let start = self.rows.named(head, Purpose::Start(previous));
        let mut roots: Vec<_> =
            self.families[head.index()].members.iter().map(|&mode| plan.starts.root(mode, previous)).collect();
        roots.truncate(if roots.iter().all(|&root| root == roots[0]) { 1 } else { usize::MAX });
        let first = |class: usize| {
            let next = |&root| plan.first_edge(root, class).filter(|edge| edge.accepts == 0).map(|edge| edge.next);
            match roots.iter().map(next).collect::<Option<States>>() {
                Some(states) if states.iter().all(|&state| state == StateId::DEAD) => (First::Nothing, Step::Unknown),
                Some(states) if !states.contains(&StateId::DEAD) => {
                    let is_sure = states.iter().all(|state| self.may_fail.get(state.index()) == Some(&false));
                    let purpose = self.token(states, previous);
                    (if is_sure { First::Match } else { First::Unclear }, Step::Go(self.rows.named(head, purpose)))
                }
                _ => (First::Unclear, Step::Unknown),
            }
        };
        let (by_class, steps): (Vec<First>, Vec<Step>) = (0..plan.dfa.edges(StateId::DEAD).len()).map(first).unzip();
        let steps = self.by_byte(head, &steps);
        let unmatched =
            plan.modes[head.index()].unmatched.map(|tag| (plan.of_tag)(tag, Spelling::OTHER).class.unwrap_or(previous));
        let [limbo, unmatched] = [Purpose::Limbo, unmatched.map_or(Purpose::Limbo, Purpose::Unmatched)]
            .map(|purpose| self.rows.named(head, purpose));
        let firsts = std::array::from_fn(|byte| {
            let first = self.widener.common(&by_class, byte as u8).unwrap_or(First::Unclear);
            (
                first,
                if let Step::Go(row) = steps[byte] {
                    row
                } else if first == First::Nothing {
                    unmatched
                } else {
                    limbo
                },
            )
        });
        self.firsts.insert(entry, (start, Box::new(firsts)));
        start
    }

    fn token(&self, mut states: States, previous: Previous) -> Purpose {
        states.truncate(if states.iter().all(|&state| state == states[0]) { 1 } else { usize::MAX });
        let keeps_class = states.iter().any(|state| self.may_be_trivia.get(state.index()) == Some(&true));
        Purpose::Token(states, if keeps_class { previous } else { Previous::default() })
    }

    fn by_byte(&mut self, head: ModeId, by_class: &[Step]) -> [Step; 256] {
        let is_sparing = self.families[head.index()].is_sparing;
        self.widener.by_byte(by_class, |make| if is_sparing { None } else { self.rows.second(head, make) })
    }

    fn fill(&mut self, head: ModeId, purpose: Purpose) {
        let own = Row::new(self.facts.len());
        self.facts.push(RowFacts::default());
        let at = |previous| Entry { mode: head, previous };
        let (steps, at_end): ([Step; 256], Step) = match purpose {
            Purpose::Start(previous) => (self.firsts[&at(previous)].1.map(|(_, row)| Step::Go(row)), Step::Unknown),
            Purpose::Limbo => ([Step::Unknown; 256], Step::Unknown),
            Purpose::Second(index) => return self.fill_second(head, index),
            Purpose::Unmatched(previous) => {
                let won = self.plan.modes[head.index()].unmatched.map(|tag| Won { tag, spelling: Spelling::OTHER });
                let end = self.end(head, previous, &[Decision { rules: Vec::new(), otherwise: won }]);
                let step = |(first, _)| match first {
                    First::Nothing => Step::Go(own),
                    First::Match => end,
                    First::Unclear => Step::Unknown,
                };
                (self.firsts[&at(previous)].1.map(step), end)
            }
            Purpose::Token(states, previous) => {
                let by_class = self.steps_of(head, &states, previous);
                (self.by_byte(head, &by_class), by_class[by_class.len() - 1])
            }
        };
        let afresh = at(Previous::default());
        let unknown = *self.families[head.index()].unknown.get_or_insert_with(|| self.codes.unknown(afresh));
        let (first_cell, mut latest) = (self.cells.len(), (afresh, &self.firsts[&afresh].1));
        self.cells.resize(first_cell + 256, Packed::new(own, Code::NONE));
        for byte in (0..0x80).chain(LEADS).map(usize::from) {
            let (code, next) = match steps[byte] {
                Step::Go(row) => {
                    self.cells[first_cell + byte] = Packed::new(row, Code::NONE);
                    continue;
                }
                Step::End(code, next) => (code, next),
                Step::Unknown => (unknown, afresh),
            };
            latest = if latest.0 == next { latest } else { (next, &self.firsts[&next].1) };
            self.cells[first_cell + byte] = Packed::new(latest.1[byte].1, code);
        }
        if let Step::End(code, _) = at_end
            && !self.codes.is_stop(code)
        {
            self.facts[own.index()].at_end = code;
        }
    }

    fn fill_second(&mut self, head: ModeId, index: usize) {
        let (lost, first_cell) = (Packed::new(self.rows.named(head, Purpose::Limbo), Code::LOST), self.cells.len());
        self.cells.resize(first_cell + 256, lost);
        for (cell, row) in self.cells[first_cell + 0x80..].iter_mut().zip(self.rows.seconds[index]) {
            *cell = row.map_or(lost, |row| Packed::new(row, Code::NONE));
        }
    }

    /// The step for each class, and last the one at the end of the text.
    fn steps_of(&mut self, head: ModeId, states: &States, previous: Previous) -> Vec<Step> {
        let dfa = self.plan.dfa;
        let edges: SmallVec<[&[Edge]; 2]> = states.iter().map(|&state| dfa.edges(state)).collect();
        // A keyword's state goes back and forth between two edges: the name goes on, or it ends.
        let mut recent: [Option<(usize, Step)>; 2] = [None; 2];
        let step = |class: usize| {
            let is_like = |known: usize| {
                edges
                    .iter()
                    .all(|edges| edges[known] == edges[class] && dfa.accepts_on(edges[class]).special.is_empty())
            };
            match &mut recent[usize::from(edges[0][class].next == StateId::DEAD)] {
                Some((known, step)) if is_like(*known) => *step,
                slot => slot.insert((class, self.step(head, &edges, class, previous))).1,
            }
        };
        (0..edges[0].len()).map(step).collect()
    }

    /// The step that all modes of the family can take together.
    fn step(&mut self, head: ModeId, edges: &[&[Edge]], class: usize, previous: Previous) -> Step {
        let (mut states, mut decisions) = (States::new(), SmallVec::<[Decision; 1]>::new());
        for edges in edges {
            match self.plan.outcome(head, edges[class], class) {
                Outcome::Go(state) if decisions.is_empty() => states.push(state),
                Outcome::End(decision) if states.is_empty() => decisions.push(decision),
                _ => return Step::Unknown,
            }
        }
        if states.is_empty() {
            let count = if decisions.iter().all(|decision| *decision == decisions[0]) { 1 } else { decisions.len() };
            return self.end(head, previous, &decisions[..count]);
        }
        let key = (head, self.token(states, previous));
        let is_full = self.families[head.index()].is_sparing && self.rows.counts[head.index()].0 >= FEW_ROWS;
        if is_full && !self.rows.ids.contains_key(&key) {
            Step::Unknown
        } else {
            Step::Go(self.rows.named(head, key.1))
        }
    }

    /// Ends a token in the row that is being filled, by one decision or by one for each mode of the family.
    fn end(&mut self, head: ModeId, previous: Previous, decisions: &[Decision]) -> Step {
        // A token that pops where its mode was pushed is likelier than one that has nothing to close.
        let pops = |won: &Won| (self.plan.of_tag)(won.tag, won.spelling).change.is_some_and(|change| change.pops > 0);
        let mut likely = decisions.iter().filter_map(Decision::likely);
        let Some(won) = likely.clone().find(pops).or(likely.next()) else { return Step::Unknown };
        let token = (self.plan.of_tag)(won.tag, won.spelling);
        let next_mode = token.change.map_or(head, |change| {
            let popped =
                self.plan.modes[head.index()].parents.first().filter(|_| change.pops > 0 && head != ModeId::MAIN);
            self.heads[change.pushed().or(change.switch.as_ref()).or(popped).unwrap_or(&head).index()]
        });
        let next = Entry { mode: next_mode, previous: token.class.unwrap_or(previous) };
        // An entry names a family, so the table can follow a switch only to a mode that is alone in its own.
        let is_followed = |change: crate::grammar::ModeChange<ModeId>| {
            !change.uses_stack() && self.families[next_mode.index()].members.len() == 1
        };
        let is_plain = matches!(decisions, [only] if only.sure().is_some())
            && !token.remembers
            && token.change.is_none_or(is_followed);
        let code = match is_plain {
            _ if self.families[head.index()].is_sparing
                && !self.codes.has_plenty()
                && !self.codes.has(token.tag, next) =>
            {
                None
            }
            true => self.codes.token(token.tag, next),
            false => self.codes.stop(Stop::Ended(decisions.into()), next),
        };
        let (Some(code), Some(row)) = (code, self.facts.last_mut()) else { return Step::Unknown };
        if self.codes.is_by_row(code) {
            // A row has one tag.
            if row.tag != 0 && row.tag != token.tag {
                return Step::Unknown;
            }
            row.tag = token.tag;
        }
        Step::End(code, next)
    }

    /// A lane that meets bytes with which no token starts has most likely begun inside a string, and
    /// would take each closing quote for an opening one from then on. So it goes on as if in the
    /// first thing of its family that takes nearly any text up to the end of a line.
    fn aim_lost_lanes(&mut self) {
        let mut hideouts: FxHashMap<ModeId, Row> = FxHashMap::default();
        for (index, (&(head, _), row)) in self.rows.purposes.iter().zip(&self.facts).enumerate() {
            if row.stays.len() > 80 && !row.stays.contains(b'\n') && self.plan.modes[head.index()].unmatched.is_none() {
                hideouts.entry(head).or_insert(Row::new(index));
            }
        }
        for (head, hideout) in hideouts {
            let (limbo, firsts) = (
                self.rows.ids[&(head, Purpose::Limbo)],
                &self.firsts[&Entry { mode: head, previous: Previous::default() }].1,
            );
            for byte in (0..=u8::MAX).filter(|&byte| self.facts[hideout.index()].stays.contains(byte)) {
                if firsts[byte as usize].0 == First::Nothing {
                    self.cells[256 * limbo.index() + byte as usize] = Packed::new(hideout, Code::LOST);
                }
            }
        }
    }
}
