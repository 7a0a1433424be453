//! The mistakes in patterns that can be seen at compile time.

use regex_syntax::hir::{Hir, HirKind};
use syn::{Error, Expr, ExprLit, Lit, LitStr, Result};

use crate::model::Pattern;

pub fn pattern(pattern: &Pattern) -> Result<()> {
    match pattern {
        Pattern::Token(text) if text.value().is_empty() => Err(Error::new(text.span(), "a token cannot be empty")),
        Pattern::Token(_) => Ok(()),
        Pattern::Regex(source) => whole_regex(source),
        Pattern::Block(block) => regex_argument(block).map_or_else(|| parts(block), whole_regex),
        Pattern::Nom(_, options) => {
            let prefixes = options.iter().filter(|(name, _)| name == "starts_with");
            prefixes.filter_map(|(_, prefix)| text_of(prefix)).try_for_each(|source| parse(source).map(drop))
        }
    }
}

pub fn text_of(expression: &Expr) -> Option<&LitStr> {
    match expression {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text),
        // What a macro has passed on is in an invisible group.
        Expr::Group(group) => text_of(&group.expr),
        _ => None,
    }
}

/// The name of the function with which an expression such as `quoted('"').doubled()` starts.
pub fn first_function(expression: &Expr) -> Option<&syn::Ident> {
    match expression {
        Expr::MethodCall(call) => first_function(&call.receiver),
        Expr::Call(call) => first_function(&call.func),
        Expr::Path(path) => path.path.segments.last().map(|segment| &segment.ident),
        _ => None,
    }
}

pub fn regex_argument(expression: &Expr) -> Option<&LitStr> {
    let call = match expression {
        Expr::Call(call) => call,
        Expr::Group(group) => return regex_argument(&group.expr),
        _ => return None,
    };
    if first_function(&call.func)? != "regex" {
        return None;
    }
    text_of(call.args.first()?)
}

/// A regex that is only a part may match empty text.
fn parts(expression: &Expr) -> Result<()> {
    match expression {
        Expr::MethodCall(call) => call.args.iter().chain([&*call.receiver]).try_for_each(parts),
        _ => regex_argument(expression).map_or(Ok(()), |source| parse(source).map(drop)),
    }
}

fn whole_regex(source: &LitStr) -> Result<()> {
    let hir = parse(source)?;
    let message = match (can_match(&hir, false), can_match(&hir, true)) {
        (true, _) => {
            "this regex can match empty text; a token needs a character, as `+` requires and `*` and `?` do not"
        }
        (_, false) => "this regex can match no text at all",
        _ => return Ok(()),
    };
    Err(Error::new(source.span(), message))
}

pub fn parse(source: &LitStr) -> Result<Hir> {
    regex_syntax::parse(&source.value()).map_err(|error| {
        let (why, at) = match &error {
            regex_syntax::Error::Parse(error) => (error.kind().to_string(), error.span().start.column),
            regex_syntax::Error::Translate(error) => (error.kind().to_string(), error.span().start.column),
            other => (other.to_string(), 1),
        };
        let hint =
            if source.value().contains("(?&") { "; `(?&name)` needs `#[lex(subpattern name = \"...\")]`" } else { "" };
        Error::new(source.span(), format!("invalid regex: {why}, at its character {at}{hint}"))
    })
}

fn can_match(hir: &Hir, takes_text: bool) -> bool {
    let sub = |sub: &Hir| can_match(sub, takes_text);
    match hir.kind() {
        HirKind::Repetition(repetition) if repetition.min == 0 => true,
        HirKind::Alternation(arms) => arms.iter().any(sub),
        HirKind::Literal(_) | HirKind::Class(_) => takes_text && hir.properties().minimum_len().is_some(),
        other => other.subs().iter().all(sub),
    }
}
