//! Reads an enum and its attributes, and reports every mistake in them.

use std::collections::BTreeMap;

use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Data, DeriveInput, Error, Expr, GenericParam, Ident, Result, Token, parse_quote};

use crate::check;
use crate::model::{Conversion, Lexer, Pattern, Rule, Variant, kind_of};

const SORTS: [&str; 4] = ["token", "regex", "pattern", "nom"];

pub fn read(input: &DeriveInput) -> Result<Lexer> {
    let Data::Enum(data) = &input.data else { return Err(Error::new(input.ident.span(), "`Lex` is for an enum")) };
    let mut lexer = Lexer {
        name: input.ident.clone(),
        lifetime: None,
        nomlex: parse_quote!(::nomlex),
        state: None,
        trivia: Vec::new(),
        steps: Vec::new(),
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

/// Whether another option follows.
fn comma(input: ParseStream) -> Result<bool> {
    Ok(!input.is_empty() && input.parse::<Token![,]>().map(|_| !input.is_empty())?)
}

fn enum_options(input: ParseStream, lexer: &mut Lexer) -> Result<()> {
    let (mut has_more, earlier_trivia) = (!input.is_empty(), lexer.trivia.len());
    while has_more {
        let name = Ident::parse_any(input)?;
        match name.to_string().as_str() {
            "trivia" => {
                let pattern = Pattern::Block(value(input)?);
                check::pattern(&pattern)?;
                lexer.trivia.push(Rule::new(pattern));
            }
            "rule" => match lexer.trivia[earlier_trivia..].last_mut() {
                Some(trivia) => trivia.steps.push(value(input)?),
                None => return Err(Error::new(name.span(), "`rule` follows the `trivia` that it changes")),
            },
            "ignore_case" => match lexer.trivia[earlier_trivia..].last_mut() {
                Some(trivia) => trivia.ignores_case = true,
                None => return Err(Error::new(name.span(), "`ignore_case` follows the `trivia` that it changes")),
            },
            "grammar" => lexer.steps.push(value(input)?),
            "state" if lexer.state.is_some() => return Err(Error::new(name.span(), "there can be only one `state`")),
            "state" => lexer.state = Some(value(input)?),
            "crate" => lexer.nomlex = value(input)?,
            _ => return Err(unknown(&name, "`trivia`, `rule`, `grammar`, `state` or `crate`")),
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
    let mut rule = Rule::new(match sort {
        "token" => Pattern::Token(input.parse()?),
        "regex" => Pattern::Regex(input.parse()?),
        "pattern" => Pattern::Block(input.parse()?),
        _ => Pattern::Nom(input.parse()?, Vec::new()),
    });
    while comma(input)? {
        let name: Ident = input
            .parse()
            .map_err(|error| Error::new(error.span(), "expected an option; a conversion is `with = f`"))?;
        match (name.to_string().as_str(), &mut rule.pattern) {
            ("with" | "with_state", _) if rule.conversion.is_some() => {
                return Err(Error::new(name.span(), "a rule can have only one conversion"));
            }
            ("with" | "with_state", _) => {
                rule.conversion = Some(Conversion { function: value(input)?, takes_state: name != "with" })
            }
            ("rule", _) => rule.steps.push(value(input)?),
            ("ignore_case", Pattern::Token(_) | Pattern::Regex(_) | Pattern::Block(_)) => rule.ignores_case = true,
            ("starts_with" | "lookahead" | "on_failure", Pattern::Nom(_, options)) => {
                options.push((name, value::<Expr>(input)?))
            }

            (_, Pattern::Nom(..)) => {
                return Err(unknown(&name, "`with`, `with_state`, `rule`, `starts_with`, `lookahead` or `on_failure`"));
            }
            _ => return Err(unknown(&name, "`with`, `with_state`, `rule` or `ignore_case`")),
        }
    }
    check::pattern(&rule.pattern).map(|()| rule)
}

fn unknown(name: &Ident, known: &str) -> Error {
    Error::new(name.span(), format!("unknown option `{name}`; expected {known}"))
}

/// Variants with the same kind, and tokens with the same text, of which the second could never be given.
fn twins(variants: &[Variant]) -> Vec<Error> {
    let (mut kinds, mut texts, mut mistakes) = (BTreeMap::new(), BTreeMap::new(), Vec::new());
    for Variant { name, kind, rules, .. } in variants {
        let twin = kinds.insert(kind, name);
        mistakes.extend(twin.map(|twin| Error::new(name.span(), format!("`{twin}` has the kind `{kind}` too"))));
        for rule in rules.iter().filter(|rule| rule.steps.is_empty()) {
            if let Pattern::Token(text) = &rule.pattern {
                let twin = texts.insert((text.value(), rule.ignores_case), name);
                mistakes.extend(twin.map(|twin| Error::new(text.span(), format!("`{twin}` already has this token"))));
            }
        }
    }
    mistakes
}
