//! Writes all that the exact scan has to know of the rules.

use std::collections::{BTreeMap, BTreeSet};

use nomlex_runtime::ids::{ModeId, RuleId, Tag};
use nomlex_runtime::scan::automaton::{Hit, Verdict};
use regex_syntax::hir::Hir;

use super::blocks::BlockWriter;
use super::cells::Cells;
use super::code::Code;
use super::literals::{list, option, table};
use super::needs::Needs;
use super::regexes::{Folded, Regexes};
use super::unit::Unit;
use crate::automaton::Accepts;
use crate::pattern::{Shape, hir};
use crate::program::{Compiled, CompiledRule};
use crate::spec::keyword_cases;

pub(super) struct RuleWriter<'w> {
    pub cells: &'w Cells<'w>,
    pub unit: &'w mut Unit,
    pub regexes: &'w mut Regexes,
    pub folded: &'w mut Folded,
}

impl RuleWriter<'_> {
    /// Writes the type `Tables` as `Rules`. `accepting` has what matches, by the indices in the table.
    pub fn rules(&mut self, needs: Needs, accepting: &[Accepts]) -> Code {
        let compiled = self.cells.compiled;
        self.unit.import("blocks/scan", &["Scan", "Window"]);
        self.unit.import("fixed/rules", &["FixedMode", "FixedRule", "Rules"]);
        self.unit.import("fixed/trails", &["Trails"]);
        self.unit.import("ids", &["Root"]);
        self.unit.import("scan/automaton", &["Accepting", "Hit", "Verdict"]);
        self.unit.import("scan/job", &["Contestant", "LookAhead"]);
        self.unit.import("text", &["Text"]);
        let modes = (0..compiled.modes.len()).map(|mode| fixed_mode(compiled, ModeId::new(mode)));
        self.unit.data.line(table("ACCEPTING", "Accepting<'static>", accepting.iter().map(accepting_of)));
        self.unit.data.line(table("RULES", "FixedRule", compiled.rules.iter().map(fixed_rule)));
        self.unit.data.line(table("MODES", "FixedMode", modes));

        let mut items = Code::new();
        items.line("type Text = Input;");
        items.line(format!("type Memory = Trails<{}, {}, {}>;", needs.trails, needs.candidates, needs.rejections));
        items.line(format!("const STEPS_PER_BYTE: u64 = {};", compiled.spec.bounds.backtracking));
        items.line(format!("const OVERWORKED: u16 = {};", compiled.overworked));
        items.line("const ACCEPTING: &'static [Accepting<'static>] = &ACCEPTING;");
        items.line("const RULES: &'static [FixedRule] = &RULES;\nconst MODES: &'static [FixedMode] = &MODES;");
        items.blank().block("fn classify(rule: u32, token: &Input) -> u16", self.classify());
        let mut functions = Code::new();
        let hand_over = self.hand_over(&mut functions);
        items.blank().block("fn hand_over(rule: u32, window: Window<'_, Input>, at: usize) -> Scan<u16>", hand_over);
        let mut code = Code::new();
        code.blank().block("impl Rules for Tables", items).append(functions);
        code
    }

    fn hand_over(&mut self, functions: &mut Code) -> Code {
        let mut arms = Code::new();
        for (id, rule) in self.cells.compiled.rules.iter().enumerate() {
            // The automaton has already seen the prefix of a guard.
            let pattern = match rule.pattern.shape() {
                None => continue,
                Some(Shape::Guarded { inner, .. }) => inner,
                Some(_) => &rule.pattern,
            };
            let stem = format!("rule_{id}");
            let RuleWriter { unit, regexes, folded, .. } = self;
            let name = BlockWriter { unit, regexes, folded, functions, rule, stem, count: 0 }.function(pattern);
            arms.line(format!("{id} => {name}(window, at),"));
        }
        arms.line("_ => Scan::NOTHING,");
        let mut body = Code::new();
        body.block("match rule", arms);
        body
    }

    fn classify(&mut self) -> Code {
        let compiled = self.cells.compiled;
        let hits = self.cells.dfa.hits().filter(|hit| !matches!(hit.verdict, Verdict::Tag(_)));
        let by_text: BTreeSet<RuleId> = hits.map(|hit| hit.rule).collect();
        let mut arms = Code::new();
        for id in by_text {
            let rule = &compiled.rules[id as usize];
            for (regex, tag) in renamings(compiled, id) {
                arms.line(format!("{id} if {}.is_all(token) => {tag},", self.regexes.add(&regex, &[], self.unit)));
            }
            arms.line(format!("{id} => {},", rule.tag));
        }
        arms.line("_ => 0,");
        let mut body = Code::new();
        body.block("match rule", arms);
        body
    }
}

/// Each tag that a keyword or a refinement of the rule `id` can give, in order, with the arms of a regex for its tokens.
fn renamings(compiled: &Compiled, id: RuleId) -> Vec<(Vec<Hir>, Tag)> {
    let rule = &compiled.rules[id as usize];
    let mut words: BTreeMap<Tag, BTreeSet<&str>> = BTreeMap::new();
    for (word, &tag) in &rule.keywords {
        words.entry(tag).or_default().insert(word);
    }
    let letter = |c: char| hir::one_of(if rule.ignores_keyword_case { keyword_cases(c) } else { vec![c] });
    let spelled = |word: &str| Hir::concat(word.chars().map(letter).collect());
    let mut renamings: Vec<(Vec<Hir>, Tag)> = Vec::new();
    for (tag, words) in words {
        renamings.push((words.into_iter().map(spelled).collect(), tag));
    }
    for (refinement, &tag) in compiled.spec.rules[id as usize].refinements.iter().zip(&rule.refinements) {
        renamings.extend(refinement.pattern.iter().map(|pattern| (vec![pattern.form().well_formed()], tag)));
    }
    renamings
}

fn accepting_of(accepts: &Accepts) -> String {
    let hit = |hit: &Hit| {
        let verdict = match hit.verdict {
            Verdict::Tag(tag) => format!("Tag({tag})"),
            Verdict::Classify => "Classify".to_owned(),
            Verdict::Handover => "Handover".to_owned(),
        };
        format!("Hit{{rule:{},verdict:Verdict::{verdict}}}", hit.rule)
    };
    let special: Vec<String> = accepts.special.iter().map(hit).collect();
    format!("Accepting{{plain:{},special:&[{}]}}", option(accepts.plain.as_ref().map(hit)), special.join(","))
}

fn fixed_rule(rule: &CompiledRule) -> String {
    let contestant = rule.contestant();
    let look_aheads = rule
        .look_aheads
        .iter()
        .map(|ahead| format!("LookAhead{{root:Root({}),wanted:{}}}", ahead.root.0, ahead.wanted));
    let contestant = format!(
        "Contestant{{is_preferred:{},ends_alike_from_inside:{},look_aheads:&{}}}",
        contestant.is_preferred,
        contestant.ends_alike_from_inside,
        list(look_aheads)
    );
    format!("FixedRule{{contestant:{contestant},at_line_start:{}}}", rule.looks_back)
}

fn fixed_mode(compiled: &Compiled, id: ModeId) -> String {
    let mode = &compiled.modes[id.index()];
    let mut ranks: Vec<u32> = Vec::new();
    if let Some(known) = &mode.ranks {
        ranks.extend((0..compiled.rules.len() as RuleId).map(|rule| known.get(&rule).copied().unwrap_or(0)));
    }
    let roots = list(compiled.roots.of_mode(id).iter().map(|root| root.0));
    format!("FixedMode{{first_wins:{},roots:&{roots},ranks:&{}}}", mode.first_wins, list(ranks))
}
