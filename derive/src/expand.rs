//! Writes the impl, apart from its conversions.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Lifetime, Path, parse_quote};

use crate::convert::located;
use crate::model::{Lexer, Pattern, Rule, kind_of};
use crate::{check, convert, helpers};

pub fn expand(lexer: &Lexer) -> TokenStream {
    let Lexer { name, lifetime: own, nomlex, variants, .. } = lexer;
    let lifetime: Lifetime = own.clone().unwrap_or_else(|| parse_quote!('text));
    let state = lexer.state.clone().unwrap_or_else(|| parse_quote!(()));
    let kinds: Vec<&String> = variants.iter().map(|variant| &variant.kind).collect();
    let names = variants.iter().map(|variant| &variant.name);
    let grammar = grammar(lexer);
    let helpers = helpers::helpers(lexer);
    let convert = convert::methods(lexer, &lifetime);
    let error = lexer.error.iter();
    quote! {
        const _: () = {
            #helpers

            #[automatically_derived]
            impl<#lifetime> #nomlex::Lex<#lifetime #(, #error)*> for #name<#own> {
                type State = #state;

                const KINDS: &'static [&'static ::core::primitive::str] = &[#(#kinds),*];

                fn grammar() -> #nomlex::Grammar {
                    #grammar
                }

                #[inline(always)]
                fn cell() -> &'static #nomlex::LexerCell {
                    static CELL: #nomlex::LexerCell = #nomlex::LexerCell::new();
                    &CELL
                }

                #convert

                fn kind_name(&self) -> &'static ::core::primitive::str {
                    match *self {
                        #(#name::#names { .. } => #kinds,)*
                    }
                }
            }
        };
    }
}

/// The earlier rule wins a tie, so literals come first and trivia last.
fn grammar(lexer: &Lexer) -> TokenStream {
    let Lexer { nomlex, variants, steps, allowed, .. } = lexer;
    let is_taken = |kind: &str| variants.iter().any(|variant| variant.kind == kind);
    let free = |kind: String| {
        std::iter::successors(Some(kind), |kind| Some(format!("{kind}-text"))).find(|kind| !is_taken(kind))
    };
    let error = free("error".to_owned());

    let mut rules: Vec<(&str, u32, &Rule)> = Vec::new();
    for variant in variants {
        rules.extend(variant.rules.iter().zip(1..).map(|(rule, id)| (variant.kind.as_str(), id, rule)));
    }
    rules.sort_by_key(|(_, _, rule)| {
        (!matches!(rule.pattern, Pattern::Token(_)), rule.ignores_case && matches!(rule.pattern, Pattern::Token(_)))
    });
    let rules = rules.into_iter().map(|(kind, id, own)| rule(nomlex, kind, own, quote!(.id(#id))));
    let trivia = lexer.numbered_trivia().map(|(id, own)| {
        let id = own.conversion.as_ref().map(|_| quote!(.id(#id)));
        let block = if let Pattern::Block(block) = &own.pattern { check::first_function(block) } else { None };
        let kind =
            block.map(kind_of).filter(|kind| !matches!(kind.as_str(), "regex" | "literal" | "literals" | "class"));
        rule(nomlex, &free(kind.unwrap_or_else(|| "trivia".to_owned())).unwrap_or_default(), own, quote!(.trivia() #id))
    });
    let steps = steps.iter().map(|step| through(quote!(#nomlex::Grammar), quote!(__grammar), step));
    let mark = lexer.is_like_logos.then(|| quote!(.byte_order_mark_as_text()));
    quote! {
        let mut __grammar = #nomlex::Grammar::new(#error) #mark #(.allow(#nomlex::lint::Check::#allowed))*;
        #(__grammar = __grammar.rule(#rules);)*
        #(__grammar = __grammar.rule(#trivia);)*
        #(__grammar = #steps;)*
        __grammar
    }
}

fn rule(nomlex: &Path, kind: &str, rule: &Rule, setting: TokenStream) -> TokenStream {
    let pattern = match &rule.pattern {
        Pattern::Token(text) if rule.ignores_case => quote!(#nomlex::pattern::literal(#text).ignore_case()),
        Pattern::Token(text) => quote!(#nomlex::pattern::literal(#text)),
        Pattern::Regex(source) if rule.ignores_case => {
            quote!(#nomlex::pattern::regex(::core::concat!("(?i)", #source)))
        }
        Pattern::Regex(source) => quote!(#nomlex::pattern::regex(#source)),
        Pattern::Block(block) if rule.ignores_case => {
            quote!(<#nomlex::pattern::Pattern as ::core::convert::From<_>>::from(#block).ignore_case())
        }
        Pattern::Block(block) => quote!(#block),
        Pattern::Nom(parser, options) => {
            let options = options.iter().map(|(name, value)| match check::text_of(value) {
                Some(source) if name == "starts_with" => quote!(.#name(#nomlex::pattern::regex(#source))),
                _ => quote!(.#name(#value)),
            });
            quote!(#nomlex::nom_parser!(#parser) #(#options)*)
        }
    };
    // The rule's place is that of its call, which `explain` shows.
    let place = match &rule.pattern {
        Pattern::Token(text) | Pattern::Regex(text) => text.span(),
        Pattern::Block(expression) | Pattern::Nom(expression, _) => expression.span(),
    };
    let longest = rule.is_longest.then(|| quote!(.longest()));
    let priority = rule.priority.iter();
    let read_on = rule.read_on.as_ref().map(|read| quote_spanned!(located(read.span())=> .read_on(#read)));
    let allowed = &rule.allowed;
    let settings = quote! {
        #setting #longest #(.priority(#priority))* #read_on #(.allow(#nomlex::lint::Check::#allowed))*
    };
    let bare = quote_spanned!(place=> <#nomlex::Rule>::new(#kind, #pattern) #settings);
    rule.steps.iter().fold(bare, |rule, step| through(quote!(#nomlex::Rule), rule, step))
}

/// What the function `step` makes of `value`, both of the type `sort`.
fn through(sort: TokenStream, value: TokenStream, step: &Expr) -> TokenStream {
    quote_spanned!(located(step.span())=> __through::<#sort, #sort, _>(#value, #step))
}
