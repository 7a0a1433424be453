//! What is here for those who come from logos: its priorities, its subpatterns, and advice on its options.

use regex_syntax::hir::{Hir, HirKind};
use syn::{Expr, LitStr, parse_quote};

use crate::check;
use crate::model::{Pattern, Rule};

/// Gives `rule` the meaning that logos gives it. A block or a parser has none there, and loses each tie with the others.
pub fn imitate(rule: &mut Rule) {
    let (text, source) = match &rule.pattern {
        Pattern::Token(text) => (Some(text), None),
        Pattern::Regex(source) => (None, Some(source)),
        Pattern::Block(block) => (check::text_of(block), check::regex_argument(block)),
        Pattern::Nom(..) => (None, None),
    };
    let of_regex =
        source.and_then(|source| regex_syntax::parse(&source.value()).ok()).map(|hir| 2 * fewest_characters(&hir));
    let priority = text.map(|text| 2 * text.value().len()).or(of_regex).unwrap_or(0).try_into().unwrap_or(i32::MAX);
    rule.priority.get_or_insert_with(|| parse_quote!(#priority));
    rule.is_longest |= source.is_some();
}

fn fewest_characters(hir: &Hir) -> usize {
    let of_parts = hir.kind().subs().iter().map(fewest_characters);
    match hir.kind() {
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).chars().count(),
        HirKind::Class(_) => 1,
        HirKind::Repetition(many) => (many.min as usize).saturating_mul(of_parts.sum()).min(1 << 29),
        HirKind::Alternation(_) => of_parts.min().unwrap_or(0),
        _ => of_parts.sum(),
    }
}

/// `source` with each `(?&name)` replaced.
pub fn fill_in(source: &LitStr, subpatterns: &[(String, String)]) -> LitStr {
    let fill = |source: String, (name, regex): &(String, String)| {
        source.replace(&format!("(?&{name})"), &format!("(?u:{regex})"))
    };
    LitStr::new(&subpatterns.iter().fold(source.value(), fill), source.span())
}

/// Fills in the subpatterns in each regex of `pattern`.
pub fn fill_in_pattern(pattern: &mut Pattern, subpatterns: &[(String, String)]) {
    match pattern {
        _ if subpatterns.is_empty() => {}
        Pattern::Regex(source) => *source = fill_in(source, subpatterns),
        Pattern::Block(block) => fill_in_calls(block, subpatterns),
        Pattern::Nom(_, options) => {
            let prefixes = options.iter_mut().filter(|(name, _)| name == "starts_with");
            for (_, prefix) in prefixes {
                fill_in_text(prefix, subpatterns);
            }
        }
        Pattern::Token(_) => {}
    }
}

fn fill_in_calls(expression: &mut Expr, subpatterns: &[(String, String)]) {
    let fill = if check::regex_argument(expression).is_some() { fill_in_text } else { fill_in_calls };
    match expression {
        Expr::Group(group) => fill_in_calls(&mut group.expr, subpatterns),
        Expr::Call(call) => {
            for argument in &mut call.args {
                fill(argument, subpatterns);
            }
        }
        Expr::MethodCall(call) => {
            for part in call.args.iter_mut().chain([&mut *call.receiver]) {
                fill(part, subpatterns);
            }
        }
        _ => {}
    }
}

fn fill_in_text(expression: &mut Expr, subpatterns: &[(String, String)]) {
    if let Some(source) = check::text_of(expression).map(|source| fill_in(source, subpatterns)) {
        *expression = parse_quote!(#source);
    }
}

pub const CALLBACK: &str = "a callback is written `with = |text| ...`, or `with_state = |text, state| ...` if it uses `extras`; \
    either may take the range last. In place of `bump`, write `read_on = |matched, rest| length`";

pub const BYTES: &str =
    "the derive lexes text; for bytes, write the rules as text and use `Grammar::generate` with `bytes`";

/// What to write for an option of logos.
pub fn advice(option: &str) -> Option<&'static str> {
    Some(match option {
        "skip" => "write `trivia = regex(\"...\")`, which `priority = N` or `with_state = f` may follow",
        "extras" => "write `state = Type`, and `with_state = |text, state| ...` on the rules that use it",
        "callback" => CALLBACK,
        "utf8" | "source" => BYTES,
        "type" => "the enum can have no type parameter; write the type in its variants",
        "lifetime" => "leave it out: the enum's one lifetime is that of the text",
        "export_dir" => "leave it out: `nomlex::explain` says why a token is what it is",
        _ => return None,
    })
}
