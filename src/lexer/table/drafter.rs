//! Makes the [`Draft`] of an automaton: a row for each state that a family of modes can reach, breadth first.
//!
//! A row is named by its [`Purpose`] when a step first leads to it, and drafted later. Where a token ends, its cell will go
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
//! Invariant: a step that wishes for a tag is right for every mode of its family.

use std::rc::Rc;

use smallvec::SmallVec;

use super::cells::{Entry, Stop};
use super::codes::{Meaning, Need, Wishes};
use super::draft::{Beginning, Draft, Family, Shape, Step};
use super::families;
use super::outcome::{Decision, Outcome, Won};
use super::plan::{Plan, TagPlan};
use super::rows::{Purpose, Rows, States, fewest};
use super::wide::Widener;
use crate::grammar::ModeChange;
use crate::lexer::automaton::{Context, Edges, FamilyId, ModeId, PartitionId, Previous, Row, StateId};
use crate::token::Spelling;

/// A family that inherits repeats the rows of every keyword. Once such families would have this many, each is sparing: it
/// gets only [`FEW_ROWS`] for each of its modes, and no codes that others need.
const MANY_ROWS: usize = 512;
const FEW_ROWS: usize = 64;

/// `None` if it would have more than `most_rows`.
pub(super) fn draft(plan: &Plan, widener: &mut Widener, most_rows: usize) -> Option<Draft> {
    let mut drafter = Drafter::new(plan, widener);
    let classes = (0..plan.starts.classes as u32).map(Previous);
    let entries = |family: usize| classes.clone().map(move |class| (FamilyId::new(family), class));
    for (family, previous) in (0..drafter.draft.families.len()).flat_map(entries) {
        drafter.begin(family, previous);
        (drafter.rows.purposes.len() <= most_rows).then_some(())?;
    }
    while let Some((family, purpose)) = drafter.rows.purposes.get(drafter.draft.rows.len()).cloned() {
        let shape = drafter.shape_of(family, purpose);
        drafter.draft.rows.push((family, shape));
        (drafter.rows.purposes.len() <= most_rows).then_some(())?;
    }
    Some(drafter.draft)
}

/// What a token's first character leads to.
#[derive(Clone, Copy, PartialEq)]
enum First {
    /// Some rule matches, whatever follows.
    Match(Row),
    /// Some rule may.
    Maybe(Row),
    Nothing,
    /// The table cannot follow it.
    Unclear,
}

struct Drafter<'d, 'w> {
    plan: &'d Plan<'d>,
    widener: &'d mut Widener<'w>,
    draft: Draft,
    rows: Rows,
    /// For each family.
    is_sparing: Vec<bool>,
    /// For each state, as the plan tells them.
    may_fail: Vec<bool>,
    may_be_trivia: Vec<bool>,
    /// For each of the draft's beginnings, its groups and what each leads to.
    firsts: Vec<(PartitionId, Rc<[First]>)>,
}

impl<'d, 'w> Drafter<'d, 'w> {
    fn new(plan: &'d Plan<'d>, widener: &'d mut Widener<'w>) -> Self {
        let (dfa, members) = (plan.dfa, families::members(plan));
        let (mut rows, mut wishes) = (Rows::new(members.len(), dfa.states()), Wishes::default());
        let (mut family_of, mut is_sparing, mut repeated) =
            (vec![FamilyId::default(); plan.modes.len()], Vec::new(), 0);
        let family = |(index, members): (usize, Vec<ModeId>)| {
            members.iter().for_each(|member| family_of[member.index()] = FamilyId::new(index));
            let repeats = plan.modes[members[0].index()].inherits && members[0] != ModeId::MAIN;
            repeated += usize::from(repeats) * dfa.states();
            is_sparing.push(repeats && repeated >= MANY_ROWS);
            let afresh = Entry { mode: members[0], previous: Previous::default() };
            let unknown =
                wishes.add(Meaning::Stop(Stop::Unknown), afresh, if index == 0 { Need::Common } else { Need::Seldom });
            Family {
                members,
                limbo: rows.named(FamilyId::new(index), Purpose::Limbo),
                unknown,
                is_left_in_passing: false,
            }
        };
        let families = members.into_iter().enumerate().map(family).collect();
        let draft = Draft {
            rows: Vec::new(),
            steps: Vec::new(),
            partitions: dfa.partitions.clone(),
            beginnings: Vec::new(),
            stops: Default::default(),
            families,
            family_of,
            wishes,
        };
        let (may_fail, may_be_trivia) = (plan.states_that_may_fail(), plan.states_that_may_be_trivia());
        Drafter { plan, widener, draft, rows, is_sparing, may_fail, may_be_trivia, firsts: Vec::new() }
    }

    fn head(&self, family: FamilyId) -> ModeId {
        self.draft.families[family.index()].members[0]
    }

    /// Works out the first characters of an entry.
    fn begin(&mut self, family: FamilyId, previous: Previous) {
        let (plan, row) = (self.plan, self.rows.named(family, Purpose::Start(previous)));
        let modes = self.draft.families[family.index()].members.len();
        let roots = self.draft.families[family.index()].members.iter().map(|&mode| plan.starts.root(mode, previous));
        let contexts =
            if roots.clone().any(|root| plan.dfa.looks_behind(root)) { &Context::ALL[..] } else { &[Context::Other] };
        let starts = roots.flat_map(|root| contexts.iter().map(move |&before| plan.dfa.start(root, before)));
        let starts: States = fewest(starts.collect(), modes);
        let partition = self.draft.partitions.meet(starts.iter().map(|&start| plan.dfa.edges(start).partition));
        let groups = 0..self.draft.partitions.samples(partition).len();
        let first = |group: usize| {
            let class = self.draft.partitions.samples(partition)[group];
            let next =
                |&start| Some(plan.dfa.edge(start, class)).filter(|edge| edge.accepts == 0).map(|edge| edge.next);
            let states = starts.iter().map(next).collect::<Option<States>>();
            match states.map(|states| fewest(states, modes)) {
                Some(states) if states[..] == [StateId::DEAD] => First::Nothing,
                Some(states) if !states.contains(&StateId::DEAD) => {
                    let is_sure = states.iter().all(|state| self.may_fail.get(state.index()) == Some(&false));
                    let row = self.rows.named(family, self.token(states, previous));
                    if is_sure { First::Match(row) } else { First::Maybe(row) }
                }
                _ => First::Unclear,
            }
        };
        let firsts: Rc<[First]> = groups.map(first).collect();
        let group_of = self.draft.partitions.groups(partition);
        let starts_nothing = self.widener.by_byte(|class| firsts[group_of[class as usize] as usize] == First::Nothing);
        self.draft.beginnings.push(Beginning { row, starts_nothing });
        self.firsts.push((partition, firsts));
    }

    fn token(&self, states: States, previous: Previous) -> Purpose {
        let keeps_class = states.iter().any(|state| self.may_be_trivia.get(state.index()) == Some(&true));
        Purpose::Token(states, if keeps_class { previous } else { Previous::default() })
    }

    fn shape_of(&mut self, family: FamilyId, purpose: Purpose) -> Shape {
        let first_step = self.draft.steps.len();
        let partition = match purpose {
            Purpose::Second(seconds) => return Shape::Second(seconds),
            Purpose::Start(previous) => self.add_start_steps(family, previous),
            Purpose::Unmatched(previous) => self.add_unmatched_steps(family, previous),
            Purpose::Token(states, previous) => self.add_token_steps(family, &states, previous),
            Purpose::Limbo => {
                self.draft.steps.push(Step::Unknown);
                PartitionId::WHOLE
            }
        };
        if self.is_sparing[family.index()] {
            return Shape::ByGroup { partition, first_step, forks: None };
        }
        let (steps, group_of) = (&self.draft.steps[first_step..], self.draft.partitions.groups(partition));
        let forks = self.widener.forks(
            |class| steps[group_of[class as usize] as usize].row(),
            |make| {
                let seconds = self.rows.has_room_for_second(family).then(make).filter(|rows| *rows != [None; 64])?;
                Some(self.rows.named(family, Purpose::Second(Rc::new(seconds))))
            },
        );
        Shape::ByGroup { partition, first_step, forks }
    }

    fn firsts_of(&self, family: FamilyId, previous: Previous) -> (PartitionId, Rc<[First]>) {
        self.firsts[self.draft.beginning_of(Entry { mode: self.head(family), previous })].clone()
    }

    fn add_start_steps(&mut self, family: FamilyId, previous: Previous) -> PartitionId {
        let (partition, firsts) = self.firsts_of(family, previous);
        let unmatched = self.plan.modes[self.head(family).index()].unmatched.map_or(Step::Unknown, |tag| {
            let class = (self.plan.of_tag)(tag, Spelling::OTHER).class.unwrap_or(previous);
            Step::Go(self.rows.named(family, Purpose::Unmatched(class)))
        });
        self.draft.steps.extend(firsts.iter().map(|first| match *first {
            First::Match(row) | First::Maybe(row) => Step::Go(row),
            First::Nothing => unmatched,
            First::Unclear => Step::Unknown,
        }));
        partition
    }

    fn add_unmatched_steps(&mut self, family: FamilyId, previous: Previous) -> PartitionId {
        let ((of_firsts, firsts), own) = (self.firsts_of(family, previous), Row::new(self.draft.rows.len()));
        let won =
            self.plan.modes[self.head(family).index()].unmatched.map(|tag| Won { tag, spelling: Spelling::OTHER });
        let end = self.end(family, previous, &[Decision { rules: Vec::new(), otherwise: won }]);
        // The end of the text starts nothing either, but it ends the run.
        let last = self.widener.alphabet.end();
        let end_apart =
            self.draft.partitions.of_labels(&mut (0..=last).map(|class| u32::from(class == last)).collect::<Vec<_>>());
        let partition = self.draft.partitions.meet([of_firsts, end_apart]);
        let Draft { partitions, steps, .. } = &mut self.draft;
        steps.extend(partitions.samples(partition).iter().map(|&class| {
            match firsts[partitions.groups(of_firsts)[class as usize] as usize] {
                _ if class == last => end,
                First::Nothing => Step::Go(own),
                First::Match(_) => end,
                First::Maybe(_) | First::Unclear => Step::Unknown,
            }
        }));
        partition
    }

    fn add_token_steps(&mut self, family: FamilyId, states: &States, previous: Previous) -> PartitionId {
        let (plan, dfa) = (self.plan, self.plan.dfa);
        let edges: SmallVec<[Edges; 2]> = states.iter().map(|&state| dfa.edges(state)).collect();
        // The first character of a look-ahead may decide it.
        let changes = edges.iter().flat_map(|edges| edges.by_group.chunk_by(|a, b| a.accepts == b.accepts));
        let ahead = changes
            .flat_map(|same| &dfa.accepts_on(same[0]).special)
            .flat_map(|hit| &plan.rules[hit.rule as usize].ahead);
        let ahead = ahead.map(|&(root, _)| dfa.edges(dfa.start(root, Context::Other)));
        let partition = self.draft.partitions.meet(edges.iter().copied().chain(ahead).map(|edges| edges.partition));
        for group in 0..self.draft.partitions.samples(partition).len() {
            let class = self.draft.partitions.samples(partition)[group];
            let step = self.step(family, &edges, class as usize, previous);
            self.draft.steps.push(step);
        }
        partition
    }

    /// The step that all modes of the family can take together.
    fn step(&mut self, family: FamilyId, edges: &[Edges], class: usize, previous: Previous) -> Step {
        let modes = self.draft.families[family.index()].members.len();
        let (mut states, mut decisions) = (States::new(), SmallVec::<[Decision; 1]>::new());
        for edges in edges {
            match self.plan.outcome(self.head(family), edges[class], class) {
                Outcome::Go(state) if decisions.is_empty() => states.push(state),
                Outcome::End(decision) if states.is_empty() => decisions.push(decision),
                _ => return Step::Unknown,
            }
        }
        if states.is_empty() {
            // The scan knows its mode at a stop, but not what stood before the token.
            let decisions = fewest(decisions, modes);
            return if decisions.len() <= modes { self.end(family, previous, &decisions) } else { Step::Unknown };
        }
        let most = if self.is_sparing[family.index()] { FEW_ROWS * modes } else { usize::MAX };
        self.rows
            .named_within(most, family, self.token(fewest(states, modes), previous))
            .map_or(Step::Unknown, Step::Go)
    }

    /// Ends a token, by one decision or by one for each mode of the family.
    fn end(&mut self, family: FamilyId, previous: Previous, decisions: &[Decision]) -> Step {
        let Some(token) = self.likeliest(decisions) else { return Step::Unknown };
        let next_family = token.change.map_or(family, |change| self.likely_family_after(family, change));
        let next = Entry { mode: self.head(next_family), previous: token.class.unwrap_or(previous) };
        // An entry names a family, so the table can follow a switch only to a mode that is alone in its own.
        let is_followed = |change: ModeChange<ModeId>| {
            !change.uses_stack() && self.draft.families[next_family.index()].members.len() == 1
        };
        let is_plain = matches!(decisions, [only] if only.sure().is_some())
            && !token.remembers
            && token.change.is_none_or(is_followed);
        let need = match (token.is_error, self.is_sparing[family.index()]) {
            (true, _) => Need::Error,
            (false, true) => Need::Seldom,
            (false, false) => Need::Common,
        };
        if is_plain {
            self.draft.families[family.index()].is_left_in_passing |= next_family != family;
            return Step::End(self.draft.wishes.add(Meaning::Tag(token.tag), next, need));
        }
        let wish = self.draft.wishes.add(Meaning::Stop(Stop::Ended(decisions.into())), next, need);
        self.draft.stops.insert((wish, family));
        Step::End(wish)
    }

    /// The token that the lanes are to expect.
    ///
    /// One that pops is likelier than one that has nothing to close. Among those, the first mode counts most, and then the majority.
    fn likeliest(&self, decisions: &[Decision]) -> Option<TagPlan> {
        let token_of = |decision: &Decision| decision.likely().map(|won| (self.plan.of_tag)(won.tag, won.spelling));
        if let [only] = decisions {
            return token_of(only);
        }
        let tokens: SmallVec<[TagPlan; 8]> = decisions.iter().filter_map(token_of).collect();
        let odds = |&(index, token): &(usize, &TagPlan)| {
            let pops = token.change.is_some_and(|change| change.pops > 0);
            (pops, pops && index == 0, tokens.iter().filter(|other| other.class == token.class).count())
        };
        tokens.iter().enumerate().rev().max_by_key(odds).map(|(_, token)| *token)
    }

    fn likely_family_after(&self, family: FamilyId, change: ModeChange<ModeId>) -> FamilyId {
        let head = self.head(family);
        let popped = self.plan.modes[head.index()].parents.first().filter(|_| change.pops > 0 && head != ModeId::MAIN);
        self.draft.family_of[change.pushed().or(change.switch.as_ref()).or(popped).unwrap_or(&head).index()]
    }
}
