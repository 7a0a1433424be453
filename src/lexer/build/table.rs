//! Tells the table's builder what it has to know of a program.

use crate::grammar::ModeChange;
use crate::lexer::automaton::{Dfa, ModeId};
use crate::lexer::compiled::{CompiledMode, CompiledRule, Program, Role};
use crate::lexer::table::{ModePlan, Plan, RulePlan, TagPlan};
use crate::token::{Spelling, Tag};

impl Program {
    /// It needs the rules' tags with their effects, and no table.
    pub(crate) fn plan<'p>(&'p self, dfa: &'p Dfa) -> Plan<'p> {
        let of_tag = |tag: Tag, spelling: Spelling| {
            let effect = &self.effects[tag as usize];
            let (class, remembers) = (self.class_of(tag, spelling), effect.role != Role::None);
            TagPlan {
                tag: self.spelled(tag, spelling),
                class,
                change: effect.action,
                remembers,
                is_error: self.tags[tag].error.is_some(),
            }
        };
        let of_rule = |rule: &CompiledRule| RulePlan {
            is_preferred: rule.is_preferred,
            looks_back: !rule.before.is_empty(),
            ahead: rule.ahead.iter().map(|ahead| (ahead.root, ahead.wanted)).collect(),
        };
        let of_mode = |mode: &CompiledMode| ModePlan {
            first_wins: mode.first_wins,
            inherits: mode.inherits,
            unmatched: Some(mode.unmatched).filter(|&tag| self.tags[tag].error.is_none()),
            parents: Vec::new(),
        };
        let mut modes: Vec<ModePlan> = self.modes.iter().map(of_mode).collect();
        for (parent, mode) in (0..).map(ModeId::new).zip(&self.modes) {
            let changes = mode.rules.iter().filter_map(|&rule| self.rules[rule as usize].action.as_ref());
            for child in changes.filter_map(ModeChange::pushed) {
                let parents = &mut modes[child.index()].parents;
                parents.extend((parents.last() != Some(&parent)).then_some(parent));
            }
        }
        Plan {
            dfa,
            starts: &self.starts,
            modes,
            rules: self.rules.iter().map(of_rule).collect(),
            of_tag: Box::new(of_tag),
        }
    }
}
