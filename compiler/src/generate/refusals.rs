//! What a generated lexer could not do exactly as the engine does.

use crate::pattern::{Pattern, Shape};
use crate::spec::{ConditionSpec, Mistake, PassSpec, RuleSpec, Site, Spec};

/// What is in the way, and what to do.
struct Refusal(&'static str, &'static str);

const NO_DECODERS: &str =
    "a generated lexer decodes no values; leave out `value` so that the token's text is the word, or run the engine";

pub(super) fn refusals(spec: &Spec, is_bytes: bool) -> Vec<Mistake> {
    let mut mistakes: Vec<Mistake> = Vec::new();
    for (index, rule) in spec.rules.iter().enumerate() {
        let of_rule = check_settings(rule)
            .and_then(|()| rule.pattern.iter().try_for_each(|pattern| check_pattern(pattern, is_bytes)));
        if let Err(Refusal(what, help)) = of_rule {
            mistakes.push(spec.rule_mistake(index, &format!("cannot be generated, as it {what}")).with_help(help));
        }
    }
    for pass in &spec.passes {
        if let PassSpec::Own { name, .. } = pass {
            let mistake = refusal(&format!("the pass `{name}` is written in Rust"));
            mistakes.push(mistake.with_help("leave it out, and do its work on the generated lexer's tokens"));
        }
    }
    mistakes
}

/// The refusal of the grammar as a whole.
pub(super) fn refusal(why: &str) -> Mistake {
    Mistake::new(Site::Grammar, format!("no lexer can be generated: {why}"))
}

fn check_settings(rule: &RuleSpec) -> Result<(), Refusal> {
    let has_value = rule.has_value || rule.refinements.iter().any(|refinement| refinement.has_value);
    if has_value && rule.here_document.is_some() {
        return Err(Refusal("has a `here_document` whose closer is a value", NO_DECODERS));
    }
    if has_value && rule.terminator.is_some() {
        return Err(Refusal("has a `terminator` that is a value", NO_DECODERS));
    }
    if rule.reads_on {
        return Err(Refusal(
            "has `read_on`, which is a closure",
            "use a block such as `paired`, or a nom parser with a `path`",
        ));
    }
    if rule.refinements.iter().any(|refinement| refinement.needs_value) {
        return Err(Refusal("has a kind that depends on a value", "a generated lexer decodes no values; use `refine`"));
    }
    if rule.conditions.contains(&ConditionSpec::StartsWhere) {
        return Err(Refusal("has `starts_where`, which is a closure", "use a class, or `\\b` in a regex"));
    }
    if rule.look_aheads().any(|(pattern, _)| pattern.as_ref().is_ok_and(|pattern| pattern.shape().is_some())) {
        return Err(Refusal("looks ahead with a pattern that is not regular", "look ahead with a regex"));
    }
    Ok(())
}

fn check_pattern(pattern: &Pattern, is_bytes: bool) -> Result<(), Refusal> {
    let Some(Shape::Parser(parser)) = pattern.shape() else {
        return pattern.parts().into_iter().try_for_each(|part| check_pattern(part, is_bytes));
    };
    if is_bytes {
        return Err(Refusal("calls a parser, which takes text", "replace the rule by patterns, or leave out `bytes`"));
    }
    let Some(path) = &parser.path else {
        let help = "give its path from the crate's root: with `.path(..)` on the parser, `path = ..` in the derive, or `--parser NAME=PATH`";
        return Err(Refusal("calls a parser whose path is not known", help));
    };
    if !path.trim_start_matches("::").split("::").all(is_name) {
        return Err(Refusal("calls a parser by something that is no path", "a path is names with `::` between them"));
    }
    Ok(())
}

fn is_name(name: &str) -> bool {
    let name = name.strip_prefix("r#").unwrap_or(name);
    name.starts_with(|c: char| !c.is_numeric()) && name.chars().all(|c| c.is_alphanumeric() || c == '_')
}
