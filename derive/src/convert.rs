//! Writes `Lex::convert` and `Lex::pass_over`.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Fields, Ident, Lifetime};

use crate::model::{Conversion, Lexer, Pattern, Rule, Variant};

pub fn methods(lexer: &Lexer, lifetime: &Lifetime) -> TokenStream {
    let (nomlex, error) = (&lexer.nomlex, error_type(lexer));
    let arms = lexer.variants.iter().enumerate().map(|(index, variant)| {
        let body = variant_of(lexer, variant);
        quote!(#index => #body,)
    });
    let skips = lexer.rules().any(|rule| rule.conversion.is_some());
    let arguments = quote! {
        __variant: usize,
        __token: #nomlex::Token<#lifetime>,
        __state: &mut <Self as #nomlex::Lex<#lifetime, #error>>::State,
    };
    let watchers = watchers(lexer);
    let pass_over = (!watchers.is_empty()).then(|| {
        quote! {
            const SEES_TRIVIA: bool = true;

            #[inline(always)]
            #[allow(unreachable_code, clippy::needless_borrow)]
            fn pass_over(#arguments) -> ::core::result::Result<(), #error> {
                match (__variant, __token.rule_id()) {
                    #(#watchers)*
                    _ => ::core::result::Result::Ok(()),
                }
            }
        }
    });
    quote! {
        const SKIPS: bool = #skips;

        #[inline(always)]
        #[allow(unreachable_code, clippy::needless_borrow)]
        fn convert(#arguments) -> ::core::option::Option<::core::result::Result<Self, #error>> {
            ::core::option::Option::Some(match __variant {
                #(#arms)*
                _ => return ::core::option::Option::None,
            })
        }

        #pass_over
    }
}

fn error_type(Lexer { nomlex, error, .. }: &Lexer) -> TokenStream {
    error.as_ref().map_or(quote!(#nomlex::LexError), |error| quote!(#error))
}

/// The arms for the rules of trivia that have a conversion, and for those with `with_state` that a step may make trivia.
fn watchers(lexer: &Lexer) -> Vec<TokenStream> {
    let (result, report) = (quote!(::core::result::Result), report(lexer));
    let of_trivia = lexer.numbered_trivia().filter_map(|(id, rule)| {
        let outcome = converted(rule.conversion.as_ref()?, &quote!(__token.text()), &quote!(()), &quote!(|()| ::core::option::Option::<Self>::None));
        Some(quote!((_, #id) => match #outcome { #result::Ok(_) => #result::Ok(()), #result::Err(error) => #result::Err(#report) },))
    });
    let of_variants = lexer.variants.iter().enumerate().flat_map(|(index, variant)| {
        let may_be_trivia = |rule: &Rule| rule.takes_state() && !(rule.steps.is_empty() && lexer.steps.is_empty());
        let ids = (1u32..).zip(&variant.rules).filter(move |(_, rule)| may_be_trivia(rule));
        ids.map(
            move |(id, _)| quote!((#index, #id) => Self::convert(__variant, __token, __state).transpose().map(|_| ()),),
        )
    });
    of_trivia.chain(of_variants).collect()
}

/// A token that none of the variant's own rules made, such as a keyword, is converted as if by the last.
fn variant_of(lexer: &Lexer, variant: &Variant) -> TokenStream {
    let mut rules: Vec<(u32, &Rule)> = (1..).zip(&variant.rules).collect();
    let last = rules.iter().rposition(|(_, rule)| !rule.converts()).or(rules.len().checked_sub(1));
    let fallback = by_rule(lexer, variant, last.map(|last| rules.remove(last).1));
    let arms: Vec<TokenStream> = (rules.into_iter().filter(|(_, rule)| rule.converts()))
        .map(|(id, rule)| {
            let body = by_rule(lexer, variant, Some(rule));
            quote!(#id => #body,)
        })
        .collect();
    if arms.is_empty() { fallback } else { quote!(match __token.rule_id() { #(#arms)* _ => #fallback }) }
}

fn by_rule(lexer: &Lexer, Variant { name, fields, .. }: &Variant, rule: Option<&Rule>) -> TokenStream {
    let (nomlex, result, option) = (&lexer.nomlex, quote!(::core::result::Result), quote!(::core::option::Option));
    let conversion = rule.and_then(|rule| rule.conversion.as_ref());
    if fields.is_empty() && conversion.is_none() {
        return quote!(#result::Ok(Self::#name {}));
    }
    let (types, members) = (fields.iter().map(|field| &field.ty), fields.members());
    let bindings: Vec<Ident> = (0..fields.len()).map(|index| format_ident!("__field_{index}")).collect();
    let (payload, pattern) = match fields.len() {
        1 => (quote!(#(#types)*), quote!(#(#bindings)*)),
        _ => (quote!((#(#types),*)), quote!((#(#bindings),*))),
    };
    let parser = rule.and_then(|rule| if let Pattern::Nom(parser, _) = &rule.pattern { Some(parser) } else { None });
    let source = match parser {
        None => quote!(__token.text()),
        Some(parser) => quote! {
            match #nomlex::nom_output!(#parser, __token) {
                #option::Some(output) => output,
                _ => return #option::Some(#result::Err(::core::convert::From::from(
                    #nomlex::LexError::new(__token, "the rule's parser does not match just this token"),
                ))),
            }
        },
    };
    let (variant, report) = (quote!(Self::#name { #(#members: #bindings),* }), report(lexer));
    let (outcome, made) = match (conversion, parser) {
        (Some(conversion), _) => (
            converted(conversion, &source, &payload, &quote!(|#pattern| #variant)),
            quote!(#result::Ok(variant) => #result::Ok(variant?)),
        ),
        (None, Some(_)) => (
            quote!(#result::<#payload, ::core::convert::Infallible>::Ok(#source)),
            quote!(#result::Ok(#pattern) => #result::Ok(#variant)),
        ),
        (None, None) => (from_token(fields, &payload), quote!(#result::Ok(#pattern) => #result::Ok(#variant))),
    };
    quote!(match #outcome { #made, #result::Err(error) => #result::Err(#report) })
}

/// The items' error for `error`.
fn report(lexer: &Lexer) -> TokenStream {
    let reported = quote!((&&&&__Of::value(&error)).__report(__token, error));
    match &lexer.error {
        None => reported,
        Some(own) => quote!((&&__Of::value(&error).and::<#own>()).__item_error(error, |error| #reported)),
    }
}

/// A `Result` of what `make` makes of the payload, in an `Option` that is `None` if the token is passed over.
fn converted(conversion: &Conversion, source: &TokenStream, payload: &TokenStream, make: &TokenStream) -> TokenStream {
    let Conversion { function, takes_state } = conversion;
    let takes_range =
        matches!(function, Expr::Closure(closure) if closure.inputs.len() > 1 + usize::from(*takes_state));
    let call = match (function, takes_state, takes_range) {
        (Expr::Path(_), false, _) => quote!(__Named::__call(#function, (#source,), __token.range())),
        (Expr::Path(_), true, _) => quote!(__Named::__call(#function, (#source, &mut *__state), __token.range())),
        (_, false, false) => quote!(__through(#source, #function)),
        (_, false, true) => quote!(__ranged(#source, __token.range(), #function)),
        (_, true, false) => quote!(__with_state(#source, __state, #function)),
        (_, true, true) => quote!(__ranged_with_state(#source, __state, __token.range(), #function)),
    };
    quote_spanned!(located(function.span())=> match #call { __made => (&&__pair::<#payload, _>(&__made)).__emit(__made, #make) })
}

fn from_token(fields: &Fields, payload: &TokenStream) -> TokenStream {
    let (of, token) = (quote!(&&__Of::<#payload>(::core::marker::PhantomData)), quote!(__token));
    quote_spanned!(located(fields.span())=> (#of).__payload(#token))
}

/// So that a type's error points at the user's code, while names resolve as the macro's own.
fn located(at: Span) -> Span {
    Span::call_site().located_at(at)
}
