//! Reads an enum and its attributes, and reports every mistake in them.

use std::collections::{BTreeMap, BTreeSet};

use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{
    Attribute, Data, DeriveInput, Error, Expr, GenericParam, Ident, LitBool, LitByteStr, LitStr, Result, Token,
    parse_quote,
};

use crate::model::{Conversion, Lexer, Pattern, Rule, Variant, kind_of};
use crate::{check, logos};

const SORTS: [&str; 4] = ["token", "regex", "pattern", "nom"];

pub fn read(input: &DeriveInput) -> Result<Lexer> {
    let Data::Enum(data) = &input.data else { return Err(Error::new(input.ident.span(), "`Lex` is for an enum")) };
    let mut lexer = Lexer {
        name: input.ident.clone(),
        lifetime: None,
        nomlex: parse_quote!(::nomlex),
        state: None,
        error: None,
        is_like_logos: false,
        subpatterns: Vec::new(),
        trivia: Vec::new(),
        steps: Vec::new(),
        allowed: Vec::new(),
        variants: Vec::new(),
    };
    let mut mistakes: Vec<Error> = Vec::new();
    for parameter in &input.generics.params {
        match parameter {
            GenericParam::Lifetime(text) if lexer.lifetime.is_none() => lexer.lifetime = Some(text.lifetime.clone()),
            _ => mistakes.push(Error::new_spanned(parameter, "the only parameter can be the lifetime of the text")),
        }
    }
    for attribute in &input.attrs {
        if attribute.path().is_ident("lex") {
            mistakes.extend(attribute.parse_args_with(|input: ParseStream| enum_options(input, &mut lexer)).err());
        } else if sort_of(attribute).is_some() {
            mistakes
                .push(Error::new_spanned(attribute, "this goes on a variant; the enum takes `#[lex(trivia = ...)]`"));
        }
    }
    lexer.variants = data.variants.iter().map(|variant| read_variant(variant, &mut mistakes)).collect();
    for rule in lexer.trivia.iter_mut().chain(lexer.variants.iter_mut().flat_map(|variant| &mut variant.rules)) {
        logos::fill_in_pattern(&mut rule.pattern, &lexer.subpatterns);
        mistakes.extend(check::pattern(&rule.pattern).err());
        if lexer.is_like_logos {
            logos::imitate(rule);
        }
    }
    tell_kinds_apart(&mut lexer.variants);
    mistakes.extend(twins(&lexer.variants));
    let all = mistakes.into_iter().reduce(|mut all, mistake| {
        all.combine(mistake);
        all
    });
    all.map_or(Ok(lexer), Err)
}

fn sort_of(attribute: &Attribute) -> Option<&'static str> {
    SORTS.into_iter().find(|sort| attribute.path().is_ident(sort))
}

fn value<T: Parse>(input: ParseStream) -> Result<T> {
    input.parse::<Token![=]>()?;
    input.parse()
}

/// What a macro passes on as `$f:expr` is in an invisible group, which would hide whether it is a name or a closure.
fn bare(expression: Expr) -> Expr {
    match expression {
        Expr::Group(group) => bare(*group.expr),
        Expr::Paren(parenthesized) => bare(*parenthesized.expr),
        other => other,
    }
}

/// `HiddenRule` for `"hidden-rule"`. The compiler tells whether there is such a check, and suggests the nearest.
fn check_named(name: &LitStr) -> Result<Ident> {
    let mut variant = String::new();
    for word in name.value().split('-') {
        if word.is_empty() || !word.chars().all(|c| c.is_ascii_lowercase()) {
            return Err(Error::new(name.span(), "expected the name of a check, such as \"hidden-rule\""));
        }
        variant.push_str(&word[..1].to_ascii_uppercase());
        variant.push_str(&word[1..]);
    }
    Ok(Ident::new(&variant, name.span()))
}

/// Whether another option follows.
fn comma(input: ParseStream) -> Result<bool> {
    Ok(!input.is_empty() && input.parse::<Token![,]>().map(|_| !input.is_empty())?)
}

fn enum_options(input: ParseStream, lexer: &mut Lexer) -> Result<()> {
    let mut has_more = !input.is_empty();
    let earlier_trivia = lexer.trivia.len();
    while has_more {
        let name = Ident::parse_any(input)?;
        match name.to_string().as_str() {
            "trivia" => lexer.trivia.push(Rule::new(Pattern::Block(value(input)?))),
            "allow" if lexer.trivia.len() == earlier_trivia => lexer.allowed.push(check_named(&value(input)?)?),
            "rule" | "ignore_case" | "longest" | "priority" | "read_on" | "with" | "with_state" | "allow" => {
                let misplaced = || Error::new(name.span(), format!("`{name}` follows the `trivia` that it changes"));
                rule_option(input, name.clone(), lexer.trivia[earlier_trivia..].last_mut().ok_or_else(misplaced)?)?;
            }
            "like_logos" => lexer.is_like_logos = true,
            "subpattern" => {
                let name = Ident::parse_any(input)?;
                let source = logos::fill_in(&value(input)?, &lexer.subpatterns);
                if lexer.subpatterns.iter().any(|known| name == known.0) {
                    return Err(Error::new(name.span(), format!("there is already a subpattern `{name}`")));
                }
                lexer.subpatterns.push((name.to_string(), check::parse(&source).map(|_| source.value())?));
            }
            "error" if !input.peek(Token![=]) => {
                return Err(Error::new(
                    name.span(),
                    "write `error = Type`, and do the callback's work in its `From<LexError>`",
                ));
            }
            "error" => lexer.error = Some(value(input)?),
            "grammar" => lexer.steps.push(value(input)?),
            "state" if lexer.state.is_some() => return Err(Error::new(name.span(), "there can be only one `state`")),
            "state" => lexer.state = Some(value(input)?),
            "crate" => lexer.nomlex = value(input)?,
            _ => {
                return Err(unknown(
                    &name,
                    "`trivia`, `like_logos`, `subpattern`, `grammar`, `state`, `error` or `crate`",
                ));
            }
        }
        has_more = comma(input)?;
    }
    Ok(())
}

fn read_variant(variant: &syn::Variant, mistakes: &mut Vec<Error>) -> Variant {
    let mut rules = Vec::new();
    for attribute in &variant.attrs {
        if let Some(sort) = sort_of(attribute) {
            match attribute.parse_args_with(|input: ParseStream| read_rule(input, sort)) {
                Ok(rule) if variant.fields.len() > 1 && !rule.converts() => {
                    mistakes
                        .push(Error::new_spanned(attribute, "several fields need `with = f`, where `f` gives a tuple"));
                }
                Ok(rule) => rules.push(rule),
                Err(mistake) => mistakes.push(mistake),
            }
        } else if attribute.path().is_ident("lex") {
            mistakes.push(Error::new_spanned(
                attribute,
                "this goes on the enum; a variant takes `token`, `regex`, `pattern` or `nom`",
            ));
        }
    }
    Variant { name: variant.ident.clone(), kind: kind_of(&variant.ident), fields: variant.fields.clone(), rules }
}

fn read_rule(input: ParseStream, sort: &str) -> Result<Rule> {
    if input.peek(LitByteStr) {
        return Err(input.error(logos::BYTES));
    }
    let mut rule = Rule::new(match sort {
        "token" => Pattern::Token(input.parse()?),
        "regex" => Pattern::Regex(input.parse()?),
        "pattern" => Pattern::Block(input.parse()?),
        _ => Pattern::Nom(bare(input.parse()?), Vec::new()),
    });
    while comma(input)? {
        let name: Ident = input.parse().map_err(|error| Error::new(error.span(), logos::CALLBACK))?;
        rule_option(input, name, &mut rule)?;
    }
    Ok(rule)
}

fn rule_option(input: ParseStream, name: Ident, rule: &mut Rule) -> Result<()> {
    match (name.to_string().as_str(), &mut rule.pattern) {
        ("with" | "with_state", _) if rule.conversion.is_some() => {
            return Err(Error::new(name.span(), "a rule can have only one conversion"));
        }
        ("with" | "with_state", _) => {
            rule.conversion = Some(Conversion { function: bare(value(input)?), takes_state: name != "with" })
        }
        ("rule", _) => rule.steps.push(value(input)?),
        ("allow", _) => rule.allowed.push(check_named(&value(input)?)?),
        ("priority", _) => rule.priority = Some(value(input)?),
        ("starts_with" | "lookahead" | "on_failure" | "path", Pattern::Nom(_, options)) => {
            options.push((name, value::<Expr>(input)?))
        }
        (_, Pattern::Nom(..)) => {
            let known = "`with`, `with_state`, `rule`, `priority`, `starts_with`, `lookahead`, `on_failure` or `path`";
            return Err(unknown(&name, known));
        }
        ("ignore_case", _) => rule.ignores_case = true,
        ("longest", _) => rule.is_longest = true,
        ("read_on", _) => rule.read_on = Some(value(input)?),
        // These two are logos's own spellings, so that one enum can have both derives.
        ("allow_greedy", _) => _ = value::<LitBool>(input)?,
        ("ignore", _) => {
            let flags;
            syn::parenthesized!(flags in input);
            let flag: Ident = flags.parse()?;
            if flag != "case" {
                return Err(Error::new(flag.span(), "write `ignore_case`, or for ASCII alone a regex with `(?i-u)`"));
            }
            rule.ignores_case = true;
        }
        ("logos", _) => {
            return Err(Error::new(name.span(), "in place of `logos::skip`, write `with = |_| nomlex::Skip`"));
        }
        _ if !input.peek(Token![=]) => {
            return Err(Error::new(name.span(), format!("unknown option `{name}`; {}", logos::CALLBACK)));
        }
        _ => {
            return Err(unknown(
                &name,
                "`with`, `with_state`, `rule`, `ignore_case`, `priority`, `longest` or `read_on`",
            ));
        }
    }
    Ok(())
}

fn unknown(name: &Ident, known: &str) -> Error {
    let cure = logos::advice(&name.to_string()).map_or(format!("expected {known}"), str::to_owned);
    Error::new(name.span(), format!("unknown option `{name}`; {cure}"))
}

/// After `Comment`, the variant `COMMENT` gets the kind `comment-2`.
fn tell_kinds_apart(variants: &mut [Variant]) {
    let mut taken = BTreeSet::from_iter(variants.iter().map(|variant| variant.kind.clone()));
    let mut seen = BTreeSet::new();
    for Variant { kind, .. } in variants.iter_mut().filter(|variant| !seen.insert(variant.kind.clone())) {
        *kind = (2..)
            .map(|number: u32| format!("{kind}-{number}"))
            .find(|free| taken.insert(free.clone()))
            .unwrap_or_default();
    }
}

/// Tokens with the same text and priority, of which the second could never be given.
fn twins(variants: &[Variant]) -> Vec<Error> {
    let mut texts = BTreeMap::new();
    let mut mistakes = Vec::new();
    for Variant { name, rules, .. } in variants {
        for rule in rules.iter().filter(|rule| rule.steps.is_empty()) {
            if let Pattern::Token(text) = &rule.pattern {
                let twin =
                    texts.insert((text.value(), rule.ignores_case, rule.priority.to_token_stream().to_string()), name);
                mistakes.extend(twin.map(|twin| Error::new(text.span(), format!("`{twin}` already has this token"))));
            }
        }
    }
    mistakes
}
