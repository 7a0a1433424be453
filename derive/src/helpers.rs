//! Writes the private functions and traits that the generated conversions call.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Ident, Path};

use crate::model::Lexer;

/// What the generated code needs to infer closures' arguments, and to choose by the traits that a type has.
///
/// A method call takes the impl with the most `&` that applies, so each `&` less is a fallback.
pub fn helpers(lexer: &Lexer) -> TokenStream {
    let nomlex = &lexer.nomlex;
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
    let has_conversions = lexer.rules().chain(&lexer.trivia).any(|rule| rule.conversion.is_some());
    let for_conversions = has_conversions.then(|| for_conversions(nomlex));
    quote! {
        // An error that is, or turns into, the items' own goes to them as it is.
        trait __Direct<E, O> { fn __item_error(self, error: E, report: impl ::core::ops::FnOnce(E) -> #error) -> O; }
        impl<E: ::core::convert::Into<O>, O> __Direct<E, O> for &&__Of<(E, O)> {
            fn __item_error(self, error: E, _: impl ::core::ops::FnOnce(E) -> #error) -> O { error.into() }
        }
        trait __Reported<E, O> { fn __item_error(self, error: E, report: impl ::core::ops::FnOnce(E) -> #error) -> O; }
        impl<E, O: ::core::convert::From<#error>> __Reported<E, O> for &__Of<(E, O)> {
            fn __item_error(self, error: E, report: impl ::core::ops::FnOnce(E) -> #error) -> O { report(error).into() }
        }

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
            fn and<O>(self) -> __Of<(T, O)> { __Of(::core::marker::PhantomData) }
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

        #for_conversions
    }
}

fn for_conversions(nomlex: &Path) -> TokenStream {
    let (result, option, once) =
        (quote!(::core::result::Result), quote!(::core::option::Option), quote!(::core::ops::FnOnce));
    let range = quote!(::core::ops::Range<usize>);
    quote! {
        #[allow(dead_code)]
        #[inline(always)]
        fn __ranged<A, R, F: #once(A, #range) -> R>(argument: A, range: #range, function: F) -> R { function(argument, range) }

        #[allow(dead_code)]
        #[inline(always)]
        fn __ranged_with_state<A, S, R, F: #once(A, &mut S, #range) -> R>(argument: A, state: &mut S, range: #range, function: F) -> R {
            function(argument, state, range)
        }

        // A named function may take the range or not, which only its type tells.
        #[allow(dead_code)]
        trait __Named<A, R, How> { fn __call(self, arguments: A, range: #range) -> R; }
        impl<A, R, F: #once(A) -> R> __Named<(A,), R, ()> for F {
            #[inline(always)]
            fn __call(self, (a,): (A,), _: #range) -> R { self(a) }
        }
        impl<A, R, F: #once(A, #range) -> R> __Named<(A,), R, usize> for F {
            #[inline(always)]
            fn __call(self, (a,): (A,), range: #range) -> R { self(a, range) }
        }
        impl<A, S, R, F: #once(A, S) -> R> __Named<(A, S), R, ()> for F {
            #[inline(always)]
            fn __call(self, (a, s): (A, S), _: #range) -> R { self(a, s) }
        }
        impl<A, S, R, F: #once(A, S, #range) -> R> __Named<(A, S), R, usize> for F {
            #[inline(always)]
            fn __call(self, (a, s): (A, S), range: #range) -> R { self(a, s, range) }
        }

        #[inline(always)]
        fn __pair<P, R>(_: &R) -> __Of<(P, R)> { __Of(::core::marker::PhantomData) }

        // A result whose type is still open, as that of `str::parse` is, takes the first, and so gets the payload's.
        #[allow(dead_code)]
        trait __AsPayload<P, R: #nomlex::Converted<P>>: ::core::marker::Sized {
            #[inline(always)]
            fn __emit<T>(self, made: R, make: impl #once(P) -> T) -> #result<#option<T>, R::Error> {
                made.into_payload().map(|payload| #option::Some(make(payload)))
            }
        }
        impl<P, R: #nomlex::Converted<P>> __AsPayload<P, R> for &&__Of<(P, R)> {}

        #[allow(dead_code)]
        trait __AsMore<P, R>: ::core::marker::Sized {
            #[inline(always)]
            fn __emit<T, How>(self, made: R, make: impl #once(P) -> T) -> #result<#option<T>, <R as #nomlex::Emit<P, T, How>>::Error>
            where R: #nomlex::Emit<P, T, How> {
                made.emit(make)
            }
        }
        impl<P, R> __AsMore<P, R> for &__Of<(P, R)> {}
    }
}
