//! Makes the [`Table`] of a [`Draft`]: it shares out the codes, puts the rows that loop last, and writes each cell once.

use super::cells::{ByteSet, Entry, Layout, Packed, RowFacts, Stop, Table};
use super::codes::{Codes, Meaning, WishId};
use super::draft::{Draft, Shape, Step};
use super::drafter;
use super::outcome::Decision;
use super::plan::Plan;
use super::shortcuts::Shortcut;
use super::wide::Widener;
use crate::lexer::automaton::{Alphabet, Code, FamilyId, ModeId, Previous, Row};
use crate::token::Tag;

/// Shortcuts are for the first modes only, if all would take more than this.
const MOST_SHORTCUTS: usize = 1 << 16;

type Cells = [Packed; 256];

/// The table, and each code that is a tag with the tag that it stands for. `None` if it would have more than `most_rows`.
pub(crate) fn build_table(plan: &Plan, alphabet: &Alphabet, most_rows: usize) -> Option<(Table, Vec<(Code, Tag)>)> {
    let mut widener = Widener::new(alphabet);
    let draft = drafter::draft(plan, &mut widener, most_rows.min(Packed::MOST_ROWS))?;
    let order = looping_last(&draft, alphabet);
    let mut places = vec![Row::default(); order.len()];
    order.iter().enumerate().for_each(|(place, (row, _))| places[row.index()] = Row::new(place));
    let mut writer =
        Writer { draft: &draft, widener: &widener, codes: draft.wishes.share_out(), places, firsts: Vec::new() };
    let mut firsts = vec![[Packed::EMPTY; 256]; draft.beginnings.len()];
    draft
        .beginnings
        .iter()
        .zip(&mut firsts)
        .for_each(|(beginning, cells)| _ = writer.write(beginning.row, true, cells));
    writer.firsts = firsts;

    let (mut cells, mut facts): (Vec<Cells>, _) = (Vec::with_capacity(order.len()), Vec::with_capacity(order.len()));
    let mut is_start = vec![false; order.len()];
    draft.beginnings.iter().for_each(|beginning| is_start[beginning.row.index()] = true);
    for (place, &(row, loops)) in order.iter().enumerate() {
        let staying = Packed::new(Row::new(place), Code::NONE);
        cells.push([staying; 256]);
        facts.push(writer.write(row, is_start[row.index()], &mut cells[place]));
        if loops {
            facts[place].stays = ByteSet::of(|byte| cells[place][usize::from(byte)] == staying);
        }
    }
    writer.aim_lost_lanes(plan, &mut cells, &facts);
    let layout = writer.layout(plan);
    Some((Table::new(cells.into_flattened(), facts, writer.codes.legend, layout), writer.codes.tags))
}

/// Each row with whether it stays on some ASCII byte, as in a string. Those come last, so a cell needs no flag to tell.
fn looping_last(draft: &Draft, alphabet: &Alphabet) -> Vec<(Row, bool)> {
    let last_ascii = alphabet.ascii.into_iter().max().unwrap_or(0);
    let loops = |(row, (_, shape)): (Row, &(FamilyId, Shape))| {
        let Shape::ByGroup { partition, first_step, .. } = *shape else { return (row, false) };
        let mut steps = draft.partitions.samples(partition).iter().zip(draft.steps_of(partition, first_step));
        (row, steps.any(|(&class, &step)| class <= last_ascii && step == Step::Go(row)))
    };
    let mut order: Vec<(Row, bool)> = (0..).map(Row::new).zip(&draft.rows).map(loops).collect();
    order.sort_by_key(|&(_, loops)| loops);
    order
}

struct Writer<'w> {
    draft: &'w Draft,
    widener: &'w Widener<'w>,
    codes: Codes,
    /// Where each of the draft's rows goes.
    places: Vec<Row>,
    /// The cells of each beginning's row.
    firsts: Vec<Cells>,
}

/// How to make the cells of one step: this, with the row that `rows` has for the byte.
#[derive(Clone, Copy)]
struct Stamp<'s> {
    cell: Packed,
    rows: &'s Cells,
}

impl Stamp<'_> {
    #[inline(always)]
    fn on(&self, byte: u8) -> Packed {
        self.cell.with(self.rows[usize::from(byte)])
    }
}

impl Writer<'_> {
    fn going_to(&self, row: Row) -> Stamp<'_> {
        Stamp { cell: Packed::new(self.places[row.index()], Code::NONE), rows: &[Packed::EMPTY; 256] }
    }

    /// A token ends with `code`, and its byte is the first of one at `next`.
    fn ending(&self, code: Code, next: Entry) -> Stamp<'_> {
        Stamp { cell: Packed::new(Row::default(), code), rows: &self.firsts[self.draft.beginning_of(next)] }
    }

    /// Writes those cells of `row` that a text can lead to, apart from the ones on which it stays inside a character.
    fn write(&self, row: Row, is_start: bool, cells: &mut Cells) -> RowFacts {
        let (family, shape) = &self.draft.rows[row.index()];
        let (family, mut facts) = (&self.draft.families[family.index()], RowFacts::default());
        let (partition, steps, forks) = match shape {
            Shape::ByGroup { partition, first_step, forks } => {
                (*partition, self.draft.steps_of(*partition, *first_step), forks)
            }
            Shape::Second(seconds) => {
                cells.fill(Packed::new(self.places[family.limbo.index()], Code::LOST));
                for (cell, row) in cells[0x80..].iter_mut().zip(**seconds) {
                    *cell = row.map_or(*cell, |row| self.going_to(row).cell);
                }
                return facts;
            }
        };
        // No token ends before it has begun.
        let unknown = match is_start {
            true => self.going_to(family.limbo),
            false => self.ending(
                self.codes.of(family.unknown).unwrap_or(Code::LOST),
                self.draft.wishes.get(family.unknown).next,
            ),
        };
        let stamp = |step: &Step| match *step {
            Step::Go(row) => self.going_to(row),
            Step::End(wish) => self.end(wish, &mut facts).unwrap_or(unknown),
            Step::Unknown => unknown,
        };
        let stamps: smallvec::SmallVec<[Stamp; 16]> = steps.iter().map(stamp).collect();
        let (stamps, group_of) = (&stamps[..], self.draft.partitions.groups(partition));
        let group = |class: u32| group_of[class as usize] as usize;

        for (byte, &class) in (0..).zip(&self.widener.alphabet.ascii) {
            cells[usize::from(byte)] = stamps[group(class)].on(byte);
        }
        for leads in &self.widener.leads {
            let is_alike = leads.common(|class| steps[group(class)]).is_some();
            let stamp = if is_alike { stamps[group(leads.first_class())] } else { unknown };
            leads.bytes.clone().for_each(|lead| cells[usize::from(lead)] = stamp.on(lead));
        }
        for &(lead, second) in forks.as_deref().unwrap_or_default() {
            cells[usize::from(lead)] = self.going_to(second).cell;
        }
        let at_end = stamps[group(self.widener.alphabet.end())].cell.code();
        facts.at_end = if at_end < self.codes.legend.first_stop { at_end } else { Code::NONE };
        facts
    }

    /// The stamp of a step that ends a token, if it has a code.
    fn end(&self, id: WishId, row: &mut RowFacts) -> Option<Stamp<'_>> {
        let (code, wish) = (self.codes.of(id)?, self.draft.wishes.get(id));
        if let Meaning::Tag(tag) = wish.meaning
            && code >= self.codes.legend.first_by_row
        {
            // A row has one tag.
            (row.tag == 0 || row.tag == tag).then(|| row.tag = tag)?;
        }
        Some(self.ending(code, wish.next))
    }

    /// A lane that meets bytes with which no token starts has most likely begun inside a string, and
    /// would take each closing quote for an opening one from then on. So it goes on as if in the
    /// first thing of its family that takes nearly any text up to the end of a line.
    fn aim_lost_lanes(&self, plan: &Plan, cells: &mut [Cells], facts: &[RowFacts]) {
        let is_settled = |head: ModeId| plan.modes[head.index()].unmatched.is_some();
        let mut is_aimed: Vec<bool> = self.draft.families.iter().map(|family| is_settled(family.members[0])).collect();
        for (&(id, _), &hideout) in self.draft.rows.iter().zip(&self.places) {
            let (stays, family) = (&facts[hideout.index()].stays, &self.draft.families[id.index()]);
            if stays.len() <= 80 || stays.contains(b'\n') || std::mem::replace(&mut is_aimed[id.index()], true) {
                continue;
            }
            let afresh = self.draft.beginning_of(Entry { mode: family.members[0], previous: Previous::default() });
            let starts_nothing = &self.draft.beginnings[afresh].starts_nothing;
            for byte in (0..=u8::MAX).filter(|&byte| stays.contains(byte) && starts_nothing[usize::from(byte)]) {
                cells[self.places[family.limbo.index()].index()][usize::from(byte)] = Packed::new(hideout, Code::LOST);
            }
        }
    }

    fn layout(&self, plan: &Plan) -> Layout {
        let Draft { families, family_of, beginnings, .. } = self.draft;
        let modes = || (0..).map(ModeId::new).zip(family_of.iter().map(|&family| &families[family.index()].members));
        let start = |entry: Entry| {
            let beginning = self.draft.beginning_of(entry);
            (self.places[beginnings[beginning].row.index()], beginning)
        };
        let entries =
            |mode: ModeId| (0..plan.starts.classes as u32).map(move |class| Entry { mode, previous: Previous(class) });
        Layout {
            classes: plan.starts.classes,
            starts: modes().flat_map(|(mode, _)| entries(mode)).map(start).collect(),
            starts_nothing: beginnings.iter().map(|beginning| beginning.starts_nothing).collect(),
            heads: modes().map(|(_, members)| members[0]).collect(),
            members: modes()
                .map(|(mode, members)| members.iter().take_while(|&&member| member != mode).count())
                .collect(),
            shortcuts: self.shortcuts(plan),
        }
    }

    fn shortcuts(&self, plan: &Plan) -> Vec<Option<Shortcut>> {
        let (first_stop, mut shortcuts) = (self.codes.legend.first_stop, Vec::new());
        // The scan learns its mode only at stops, so it would not know which shortcut to take after a switch in passing.
        for &(id, family) in
            self.draft.stops.iter().filter(|stop| !self.draft.families[stop.1.index()].is_left_in_passing)
        {
            let wish = self.draft.wishes.get(id);
            let (Some(code), Meaning::Stop(Stop::Ended(decisions))) = (self.codes.of(id), &wish.meaning) else {
                continue;
            };
            for (member, &mode) in self.draft.families[family.index()].members.iter().enumerate() {
                let (index, decision) =
                    (Layout::index_of_shortcut(first_stop, mode, code), Decision::of_member(decisions, member));
                let shortcut =
                    Shortcut::new(plan, mode, (decision, decisions.len() == 1), (wish.next.mode, wish.next.previous));
                if shortcut.is_some() && index < MOST_SHORTCUTS {
                    shortcuts.resize(shortcuts.len().max(index + 1), None);
                    shortcuts[index] = shortcut;
                }
            }
        }
        shortcuts
    }
}
