//! Writes `Lex::convert`.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Fields, Ident, Lifetime, Path};

use crate::model::{Conversion, Lexer, Pattern, Rule, Variant};

/// What the generated code needs to infer closures' arguments, and to choose by the traits that a type has.
///
/// A method call takes the impl with the most `&` that applies, so each `&` less is a fallback.
pub fn helpers(nomlex: &Path) -> TokenStream {
    let (result, any) =
        (quote!(::core::result::Result), quote!(::core::any::Any + ::core::marker::Send + ::core::marker::Sync));
    let (token, error) = (quote!(#nomlex::Token<'_>), quote!(#nomlex::LexError));
    let invalid = quote!(#error::new(token, ::core::format_args!("this is not a valid {}", token.kind())));
    let report = |name: Ident, receiver: TokenStream, bound: TokenStream, body: TokenStream| {
        quote! {
            trait #name<E> { fn __report(self, token: #token, error: E) -> #error; }
            impl<E: #bound> #name<E> for #receiver {
                #[allow(unused_variables)]
                fn __report(self, token: #token, error: E) -> #error { #body }
            }
        }
    };
    let reports = [
        report(
            format_ident!("__Own"),
            quote!(&&&&__Of<E>),
            quote!(::core::convert::Into<#error>),
            quote!(error.into()),
        ),
        report(
            format_ident!("__ShownAndKept"),
            quote!(&&&__Of<E>),
            quote!(::core::fmt::Display + #any),
            quote!(#error::new(token, &error).with_cause(error)),
        ),
        report(
            format_ident!("__Shown"),
            quote!(&&__Of<E>),
            quote!(::core::fmt::Display),
            quote!(#error::new(token, error)),
        ),
        report(format_ident!("__Kept"), quote!(&__Of<E>), any, quote!(#invalid.with_cause(error))),
        report(format_ident!("__Dropped"), quote!(__Of<E>), quote!(::core::marker::Sized), invalid),
    ];
    quote! {
        #[allow(dead_code)]
        #[inline(always)]
        fn __through<A, R, F: ::core::ops::FnOnce(A) -> R>(argument: A, function: F) -> R { function(argument) }

        #[allow(dead_code)]
        #[inline(always)]
        fn __with_state<A, S, R, F: ::core::ops::FnOnce(A, &mut S) -> R>(argument: A, state: &mut S, function: F) -> R {
            function(argument, state)
        }

        struct __Of<T>(::core::marker::PhantomData<T>);

        #[allow(dead_code)]
        impl<T> __Of<T> {
            fn value(_: &T) -> Self { __Of(::core::marker::PhantomData) }
        }

        trait __ByToken<'a, P> { fn __payload(self, token: #nomlex::Token<'a>) -> #result<P, #error>; }
        impl<'a, P: #nomlex::FromToken<'a>> __ByToken<'a, P> for &&__Of<P> {
            #[inline(always)]
            fn __payload(self, token: #nomlex::Token<'a>) -> #result<P, #error> { P::from_token(token) }
        }

        trait __ByText<P> { fn __payload(self, token: #token) -> #result<P, P::Err> where P: ::core::str::FromStr; }
        impl<P> __ByText<P> for &__Of<P> {
            #[inline(always)]
            fn __payload(self, token: #token) -> #result<P, P::Err> where P: ::core::str::FromStr { token.text().parse() }
        }

        #(#reports)*
    }
}

pub fn method(lexer: &Lexer, lifetime: &Lifetime) -> TokenStream {
    let nomlex = &lexer.nomlex;
    let arms = lexer.variants.iter().enumerate().map(|(index, variant)| {
        let body = variant_of(nomlex, variant);
        quote!(#index => #body,)
    });
    quote! {
        #[inline(always)]
        #[allow(unreachable_code, clippy::needless_borrow)]
        fn convert(
            __variant: usize,
            __token: #nomlex::Token<#lifetime>,
            __state: &mut <Self as #nomlex::Lex<#lifetime>>::State,
        ) -> ::core::option::Option<::core::result::Result<Self, #nomlex::LexError>> {
            ::core::option::Option::Some(match __variant {
                #(#arms)*
                _ => return ::core::option::Option::None,
            })
        }
    }
}

/// A token that none of the variant's own rules made, such as a keyword, is converted as if by the last.
fn variant_of(nomlex: &Path, variant: &Variant) -> TokenStream {
    let mut rules: Vec<(u32, &Rule)> = (1..).zip(&variant.rules).collect();
    let last = rules.iter().rposition(|(_, rule)| !rule.converts()).or(rules.len().checked_sub(1));
    let fallback = by_rule(nomlex, variant, last.map(|last| rules.remove(last).1));
    let arms: Vec<TokenStream> = (rules.into_iter().filter(|(_, rule)| rule.converts()))
        .map(|(id, rule)| {
            let body = by_rule(nomlex, variant, Some(rule));
            quote!(#id => #body,)
        })
        .collect();
    if arms.is_empty() { fallback } else { quote!(match __token.rule_id() { #(#arms)* _ => #fallback }) }
}

fn by_rule(nomlex: &Path, Variant { name, fields, .. }: &Variant, rule: Option<&Rule>) -> TokenStream {
    let conversion = rule.and_then(|rule| rule.conversion.as_ref());
    if fields.is_empty() && conversion.is_none() {
        return quote!(::core::result::Result::Ok(Self::#name {}));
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
                ::core::option::Option::Some(output) => output,
                _ => return ::core::option::Option::Some(::core::result::Result::Err(
                    #nomlex::LexError::new(__token, "the rule's parser does not match just this token"),
                )),
            }
        },
    };
    let outcome = match (conversion, parser) {
        (Some(conversion), _) => converted(nomlex, conversion, &source, &payload),
        (None, Some(_)) => quote!(::core::result::Result::<#payload, ::core::convert::Infallible>::Ok(#source)),
        (None, None) => from_token(fields, &payload),
    };
    quote! {
        match #outcome {
            ::core::result::Result::Ok(#pattern) => ::core::result::Result::Ok(Self::#name { #(#members: #bindings),* }),
            ::core::result::Result::Err(error) => ::core::result::Result::Err((&&&&__Of::value(&error)).__report(__token, error)),
        }
    }
}

fn converted(
    nomlex: &Path,
    Conversion { function, takes_state }: &Conversion,
    source: &TokenStream,
    payload: &TokenStream,
) -> TokenStream {
    let call = if *takes_state {
        quote!(__with_state(#source, __state, #function))
    } else {
        quote!(__through(#source, #function))
    };
    quote_spanned!(located(function.span())=> #nomlex::Converted::<#payload>::into_payload(#call))
}

fn from_token(fields: &Fields, payload: &TokenStream) -> TokenStream {
    let (of, token) = (quote!(&&__Of::<#payload>(::core::marker::PhantomData)), quote!(__token));
    quote_spanned!(located(fields.span())=> (#of).__payload(#token))
}

/// So that a type's error points at the user's code, while names resolve as the macro's own.
fn located(at: Span) -> Span {
    Span::call_site().located_at(at)
}
