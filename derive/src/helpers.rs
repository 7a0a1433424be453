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
    let result = quote!(::core::result::Result);
    let any = quote!(::core::any::Any + ::core::marker::Send + ::core::marker::Sync);
    let token = quote!(#nomlex::Token<'_>);
    let error = quote!(#nomlex::LexError);
    let invalid = quote!(#error::new(__token, ::core::format_args!("this is not a valid {}", __token.kind())));
    let report = |name: Ident, receiver: TokenStream, bound: TokenStream, body: TokenStream| {
        quote! {
            trait #name<E> { fn __report(self, __token: #token, __error: E) -> #error; }
            impl<E: #bound> #name<E> for #receiver {
                #[allow(unused_variables)]
                fn __report(self, __token: #token, __error: E) -> #error { #body }
            }
        }
    };
    let reports = [
        report(
            format_ident!("__Own"),
            quote!(&&&&__Of<E>),
            quote!(::core::convert::Into<#error>),
            quote!(::core::convert::Into::into(__error)),
        ),
        report(
            format_ident!("__ShownAndKept"),
            quote!(&&&__Of<E>),
            quote!(::core::fmt::Display + #any),
            quote!(#error::new(__token, &__error).with_cause(__error)),
        ),
        report(
            format_ident!("__Shown"),
            quote!(&&__Of<E>),
            quote!(::core::fmt::Display),
            quote!(#error::new(__token, __error)),
        ),
        report(format_ident!("__Kept"), quote!(&__Of<E>), any, quote!(#invalid.with_cause(__error))),
        report(format_ident!("__Dropped"), quote!(__Of<E>), quote!(::core::marker::Sized), invalid),
    ];
    let has_conversions = lexer.rules().chain(&lexer.trivia).any(|rule| rule.conversion.is_some());
    let has_ruleless = lexer.variants.iter().any(|variant| variant.rules.is_empty() && !variant.fields.is_empty());
    let for_ruleless = has_ruleless.then(|| for_ruleless(nomlex));
    let for_conversions = has_conversions.then(|| for_conversions(nomlex));
    quote! {
        // An error that is, or turns into, the items' own goes to them as it is.
        trait __Direct<E, O> { fn __item_error(self, __error: E, __report: impl ::core::ops::FnOnce(E) -> #error) -> O; }
        impl<E: ::core::convert::Into<O>, O> __Direct<E, O> for &&__Of<(E, O)> {
            fn __item_error(self, __error: E, _: impl ::core::ops::FnOnce(E) -> #error) -> O { ::core::convert::Into::into(__error) }
        }
        trait __Reported<E, O> { fn __item_error(self, __error: E, __report: impl ::core::ops::FnOnce(E) -> #error) -> O; }
        impl<E, O: ::core::convert::From<#error>> __Reported<E, O> for &__Of<(E, O)> {
            fn __item_error(self, __error: E, __report: impl ::core::ops::FnOnce(E) -> #error) -> O { ::core::convert::From::from(__report(__error)) }
        }

        #[allow(dead_code)]
        #[inline(always)]
        fn __through<A, R, F: ::core::ops::FnOnce(A) -> R>(__argument: A, __function: F) -> R { __function(__argument) }

        #[allow(dead_code)]
        #[inline(always)]
        fn __with_state<A, S, R, F: ::core::ops::FnOnce(A, &mut S) -> R>(__argument: A, __state: &mut S, __function: F) -> R {
            __function(__argument, __state)
        }

        struct __Of<T>(::core::marker::PhantomData<T>);

        // The last fallback takes it by value from behind a reference.
        impl<T> ::core::marker::Copy for __Of<T> {}
        impl<T> ::core::clone::Clone for __Of<T> {
            fn clone(&self) -> Self { *self }
        }

        #[allow(dead_code)]
        impl<T> __Of<T> {
            fn value(_: &T) -> Self { __Of(::core::marker::PhantomData) }
            fn and<O>(self) -> __Of<(T, O)> { __Of(::core::marker::PhantomData) }
        }

        trait __ByToken<'a, P> { fn __payload(self, __token: #nomlex::Token<'a>) -> #result<P, #error>; }
        impl<'a, P: #nomlex::FromToken<'a>> __ByToken<'a, P> for &&__Of<P> {
            #[inline(always)]
            fn __payload(self, __token: #nomlex::Token<'a>) -> #result<P, #error> { P::from_token(__token) }
        }

        trait __ByText<P> { fn __payload(self, __token: #token) -> #result<P, P::Err> where P: ::core::str::FromStr; }
        impl<P> __ByText<P> for &__Of<P> {
            #[inline(always)]
            fn __payload(self, __token: #token) -> #result<P, P::Err> where P: ::core::str::FromStr { __token.text().parse() }
        }

        #(#reports)*

        #for_ruleless

        #for_conversions
    }
}

/// A variant with no rule may be made by a keyword, or never by the lexer. So its payload need not be one that a token can give.
fn for_ruleless(nomlex: &Path) -> TokenStream {
    let result = quote!(::core::result::Result);
    let token = quote!(#nomlex::Token<'_>);
    let error = quote!(#nomlex::LexError);
    quote! {
        #[allow(dead_code)]
        trait __IfByToken<'a, P> { fn __any_payload(self, __token: #nomlex::Token<'a>) -> #result<P, #error>; }
        impl<'a, P: #nomlex::FromToken<'a>> __IfByToken<'a, P> for &&__Of<P> {
            #[inline(always)]
            fn __any_payload(self, __token: #nomlex::Token<'a>) -> #result<P, #error> { P::from_token(__token) }
        }

        #[allow(dead_code)]
        trait __IfByText<P: ::core::str::FromStr> { fn __any_payload(self, __token: #token) -> #result<P, P::Err>; }
        impl<P: ::core::str::FromStr> __IfByText<P> for &__Of<P> {
            #[inline(always)]
            fn __any_payload(self, __token: #token) -> #result<P, P::Err> { __token.text().parse() }
        }

        #[allow(dead_code)]
        trait __ByNothing<P> { fn __any_payload(self, __token: #token) -> #result<P, #error>; }
        impl<P> __ByNothing<P> for __Of<P> {
            fn __any_payload(self, __token: #token) -> #result<P, #error> {
                let __message = "has no rule of its own, and its payload is neither `FromToken` nor `FromStr`";
                #result::Err(#error::new(__token, ::core::format_args!("the kind `{}` {}", __token.kind(), __message)))
            }
        }
    }
}

fn for_conversions(nomlex: &Path) -> TokenStream {
    let result = quote!(::core::result::Result);
    let option = quote!(::core::option::Option);
    let once = quote!(::core::ops::FnOnce);
    let range = quote!(::core::ops::Range<::core::primitive::usize>);
    quote! {
        #[allow(dead_code)]
        #[inline(always)]
        fn __ranged<A, R, F: #once(A, #range) -> R>(__argument: A, __range: #range, __function: F) -> R { __function(__argument, __range) }

        #[allow(dead_code)]
        #[inline(always)]
        fn __ranged_with_state<A, S, R, F: #once(A, &mut S, #range) -> R>(__argument: A, __state: &mut S, __range: #range, __function: F) -> R {
            __function(__argument, __state, __range)
        }

        // A named function may take the range or not, which only its type tells.
        #[allow(dead_code)]
        #[diagnostic::on_unimplemented(
            message = "`{Self}` does not take what a conversion is given",
            note = "that is the text or the parser's output, then the state for `with_state`, and last the range if it likes"
        )]
        trait __Named<A, R, How> { fn __call(self, __arguments: A, __range: #range) -> R; }
        impl<A, R, F: #once(A) -> R> __Named<(A,), R, ()> for F {
            #[inline(always)]
            fn __call(self, (__a,): (A,), _: #range) -> R { self(__a) }
        }
        impl<A, R, F: #once(A, #range) -> R> __Named<(A,), R, ::core::primitive::usize> for F {
            #[inline(always)]
            fn __call(self, (__a,): (A,), __range: #range) -> R { self(__a, __range) }
        }
        impl<A, S, R, F: #once(A, S) -> R> __Named<(A, S), R, ()> for F {
            #[inline(always)]
            fn __call(self, (__a, __s): (A, S), _: #range) -> R { self(__a, __s) }
        }
        impl<A, S, R, F: #once(A, S, #range) -> R> __Named<(A, S), R, ::core::primitive::usize> for F {
            #[inline(always)]
            fn __call(self, (__a, __s): (A, S), __range: #range) -> R { self(__a, __s, __range) }
        }

        #[inline(always)]
        fn __types<P, T, R>(_: &R) -> __Of<(P, T, R)> { __Of(::core::marker::PhantomData) }

        // A result whose type is still open, as that of `str::parse` is, takes the first, and so gets the payload's.
        #[allow(dead_code)]
        trait __AsPayload<P, T, R: #nomlex::Converted<P>>: ::core::marker::Sized {
            #[inline(always)]
            fn __emit(self, __made: R, __make: impl #once(P) -> T) -> #result<#option<T>, R::Error> {
                __made.into_payload().map(|__payload| #option::Some(__make(__payload)))
            }
        }
        impl<P, T, R: #nomlex::Converted<P>> __AsPayload<P, T, R> for &&__Of<(P, T, R)> {}

        #[allow(dead_code)]
        trait __AsMore<P, T, R>: ::core::marker::Sized {
            #[inline(always)]
            fn __emit<How>(self, __made: R, __make: impl #once(P) -> T) -> #result<#option<T>, <R as #nomlex::Emit<P, T, How>>::Error>
            where R: #nomlex::Emit<P, T, How> {
                __made.emit(__make)
            }
        }
        impl<P, T, R> __AsMore<P, T, R> for &__Of<(P, T, R)> {}
    }
}
