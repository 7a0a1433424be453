//! Writes `Lex::convert` and `Lex::pass_over`.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, Fields, GenericArgument, Ident, Lifetime, Path, PathArguments, Type};

use crate::model::{Conversion, Lexer, Pattern, Rule, Variant};

pub fn methods(lexer: &Lexer, lifetime: &Lifetime) -> TokenStream {
    let nomlex = &lexer.nomlex;
    let error = error_type(lexer);
    let arms = lexer.variants.iter().enumerate().map(|(index, variant)| {
        let body = variant_of(lexer, variant);
        quote!(#index => #body,)
    });
    let skips = lexer.rules().any(|rule| rule.conversion.is_some());
    let arguments = quote! {
        __variant: ::core::primitive::usize,
        __token: #nomlex::Token<#lifetime>,
        __state: &mut <Self as #nomlex::Lex<#lifetime, #error>>::State,
    };
    let watchers = watchers(lexer, lifetime);
    let pass_over = (!watchers.is_empty()).then(|| {
        quote! {
            const SEES_TRIVIA: ::core::primitive::bool = true;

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
        const SKIPS: ::core::primitive::bool = #skips;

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
fn watchers(lexer: &Lexer, lifetime: &Lifetime) -> Vec<TokenStream> {
    let nomlex = &lexer.nomlex;
    let error = error_type(lexer);
    // The enum may have a `convert` of its own.
    let convert = quote!(<Self as #nomlex::Lex<#lifetime, #error>>::convert);
    let result = quote!(::core::result::Result);
    let report = report(lexer);
    let of_trivia = lexer.numbered_trivia().filter_map(|(id, rule)| {
        let conversion = rule.conversion.as_ref()?;
let whole = quote!(::core::option::Option<Self>);
let make = quote!(|()| ::core::option::Option::<Self>::None);
        let outcome = converted(conversion, &text_for(conversion), [&quote!(()), &whole], &make);
        Some(quote!((_, #id) => match #outcome { #result::Ok(_) => #result::Ok(()), #result::Err(__error) => #result::Err(#report) },))
    });
    let of_variants = lexer.variants.iter().enumerate().flat_map(|(index, variant)| {
        let may_be_trivia = |rule: &Rule| rule.takes_state() && !(rule.steps.is_empty() && lexer.steps.is_empty());
        let ids = (1u32..).zip(&variant.rules).filter(move |(_, rule)| may_be_trivia(rule));
        let convert = &convert;
        ids.map(move |(id, _)| quote!((#index, #id) => #convert(__variant, __token, __state).transpose().map(|_| ()),))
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
    let nomlex = &lexer.nomlex;
    let result = quote!(::core::result::Result);
    let owner = &lexer.name;
    let conversion = rule.and_then(|rule| rule.conversion.as_ref());
    if fields.is_empty() && conversion.is_none() {
        return quote!(#result::Ok(#owner::#name {}));
    }
    let types = fields.iter().map(|field| &field.ty);
    let members = fields.members();
    let bindings: Vec<Ident> = (0..fields.len()).map(|index| format_ident!("__field_{index}")).collect();
    let (payload, pattern) = match fields.len() {
        1 => (quote!(#(#types)*), quote!(#(#bindings)*)),
        _ => (quote!((#(#types),*)), quote!((#(#bindings),*))),
    };
    let parser = rule.and_then(|rule| if let Pattern::Nom(parser, _) = &rule.pattern { Some(parser) } else { None });
    let source = match (parser, conversion) {
        (Some(parser), _) => output_of(nomlex, parser),
        (None, Some(conversion)) => text_for(conversion),
        (None, None) => TokenStream::new(),
    };
    let variant = quote!(#owner::#name { #(#members: #bindings),* });
    let report = report(lexer);
    let (outcome, made) = match (conversion, parser) {
        (Some(conversion), _) => (
            converted(conversion, &source, [&payload, &quote!(Self)], &quote!(|#pattern| #variant)),
            quote!(#result::Ok(__variant) => #result::Ok(__variant?)),
        ),
        (None, Some(_)) => (
            quote!(#result::<#payload, ::core::convert::Infallible>::Ok(#source)),
            quote!(#result::Ok(#pattern) => #result::Ok(#variant)),
        ),
        (None, None) => {
            (from_token(fields, &payload, rule.is_some()), quote!(#result::Ok(#pattern) => #result::Ok(#variant)))
        }
    };
    quote!(match #outcome { #made, #result::Err(__error) => #result::Err(#report) })
}

/// The token's text, as the argument of `conversion`.
fn text_for(conversion: &Conversion) -> TokenStream {
    quote_spanned!(located(conversion.function.span())=> __token.text())
}

/// The output of a rule's nom parser for the token.
fn output_of(nomlex: &Path, parser: &Expr) -> TokenStream {
    quote_spanned! {located(parser.span())=>
        match #nomlex::nom_output!(#parser, __token) {
            ::core::option::Option::Some(__output) => __output,
            _ => return ::core::option::Option::Some(::core::result::Result::Err(::core::convert::From::from(
                #nomlex::LexError::new(__token, "the rule's parser does not match just this token"),
            ))),
        }
    }
}

/// The items' error for `error`.
fn report(lexer: &Lexer) -> TokenStream {
    let reported = quote!((&&&&__Of::value(&__error)).__report(__token, __error));
    match &lexer.error {
        None => reported,
        Some(own) => quote!((&&__Of::value(&__error).and::<#own>()).__item_error(__error, |__error| #reported)),
    }
}

/// A `Result` of what `make` makes of the payload, in an `Option` that is `None` if the token is passed over.
fn converted(
    conversion: &Conversion,
    source: &TokenStream,
    [payload, whole]: [&TokenStream; 2],
    make: &TokenStream,
) -> TokenStream {
    let Conversion { function, takes_state } = conversion;
    let takes_range =
        matches!(function, Expr::Closure(closure) if closure.inputs.len() > 1 + usize::from(*takes_state));
    let at = located(function.span());
    let call = match (function, takes_state, takes_range) {
        (Expr::Path(_), false, _) => quote_spanned!(at=> __Named::__call(#function, (#source,), __token.range())),
        (Expr::Path(_), true, _) => {
            quote_spanned!(at=> __Named::__call(#function, (#source, &mut *__state), __token.range()))
        }
        (_, false, false) => quote_spanned!(at=> __through(#source, #function)),
        (_, false, true) => quote_spanned!(at=> __ranged(#source, __token.range(), #function)),
        (_, true, false) => quote_spanned!(at=> __with_state(#source, __state, #function)),
        (_, true, true) => quote_spanned!(at=> __ranged_with_state(#source, __state, __token.range(), #function)),
    };
    quote_spanned!(at=> match #call { __made => (&&__types::<#payload, #whole, _>(&__made)).__emit(__made, #make) })
}

fn from_token(fields: &Fields, payload: &TokenStream, has_rule: bool) -> TokenStream {
    let of = quote!(__Of::<#payload>(::core::marker::PhantomData));
    let token = quote!(__token);
    if has_rule {
        quote_spanned!(located(fields.span())=> (&&#of).__payload(#token))
    } else if fields.iter().any(|field| is_static_text(&field.ty)) {
        quote!(__ByNothing::__any_payload(#of, #token))
    } else {
        quote!((&&#of).__any_payload(#token))
    }
}

/// Whether `payload` is one of ours that would borrow the text for ever. The choice of a trait pays no heed to lifetimes.
fn is_static_text(payload: &Type) -> bool {
    let is_static = |lifetime: &Lifetime| lifetime.ident == "static";
    match payload {
        Type::Group(group) => is_static_text(&group.elem),
        Type::Reference(reference) => reference.lifetime.as_ref().is_some_and(is_static),
        Type::Path(path) => path.path.segments.last().is_some_and(|last| {
            let PathArguments::AngleBracketed(arguments) = &last.arguments else { return false };
            let Some(GenericArgument::Lifetime(lifetime)) = arguments.args.first() else { return false };
            is_static(lifetime) && (last.ident == "Cow" || last.ident == "Value")
        }),
        _ => false,
    }
}

/// So that a type's error points at the user's code, while names resolve as the macro's own.
pub fn located(at: Span) -> Span {
    Span::call_site().located_at(at)
}
