//! Works out what the token of each tag does to those after it.

use nomlex_runtime::ids::Tag;
use nomlex_runtime::state::effect::{Effect, Role};

use crate::program::Compiled;

/// Also adds a tag for each token whose change of modes may not be possible. `depth` is that of a fixed stack.
pub(super) fn add_effects(compiled: &mut Compiled, depth: Option<usize>) {
    let mut effects: Vec<Effect> = compiled.tags.all().map(|tag| effect_of(compiled, tag)).collect();
    for body in compiled.rules.iter().filter_map(|rule| rule.body) {
        effects[usize::from(body.closed)].role = Role::Body;
        effects[usize::from(body.unclosed)].role = Role::Body;
    }
    for unclosed in compiled.modes.iter().filter_map(|mode| mode.unclosed) {
        effects[usize::from(unclosed)].role = Role::Closes;
    }

    let mode_depth = compiled.spec.bounds.mode_depth;
    let too_deep = match (depth, &compiled.tags[compiled.too_deep].error) {
        (Some(depth), Some(error)) if depth < mode_depth => error.to_string(),
        _ => format!("modes are nested past the limit `mode_depth` of {mode_depth}"),
    };
    for tag in compiled.tags.all() {
        let effect = &mut effects[usize::from(tag)];
        let error = match effect.change {
            Some(change) if change.pops > 0 && !change.is_lenient => "there is nothing open for this to close",
            Some(change) if change.push.is_some() => &too_deep,
            _ => continue,
        };
        // The new tag has the same effect, so a token that is taken again is misused again.
        effect.misused = compiled.tags.add(compiled.tags[tag].clone().with_error(error));
        let of_misused = *effect;
        effects.push(of_misused);
    }
    compiled.effects = effects;
}

fn effect_of(compiled: &Compiled, tag: Tag) -> Effect {
    let facts = &compiled.tags[tag];
    let rule = facts.rule.map(|id| &compiled.spec.rules[id as usize]);
    let role = match rule {
        Some(rule) if rule.here_document.is_some() && facts.error.is_none() => Role::Announces,
        Some(rule) if rule.terminator.is_some() && facts.error.is_none() => Role::SetsTerminator,
        Some(rule) if rule.capture.is_some() => Role::Captures,
        _ if facts.is_eof => Role::Ends,
        _ => Role::None,
    };
    let is_seen = !facts.is_trivia || rule.is_some_and(|rule| rule.is_seen);
    let kind = rule.and_then(|rule| rule.counts_as).unwrap_or(facts.kind);
    Effect {
        rule: facts.rule,
        change: facts.rule.and_then(|id| compiled.rules[id as usize].change),
        misused: tag,
        first_class: if is_seen { Some(compiled.classes.first_pair_of(kind)) } else { None },
        role,
    }
}
