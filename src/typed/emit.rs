//! What else than a payload a conversion may give.

use std::convert::Infallible;
use std::marker::PhantomData;

/// From a conversion: pass over this token, as over trivia.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Skip;

/// From a conversion that passes over some of its tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter<T> {
    /// The payload, or the whole variant.
    Emit(T),
    /// Pass over this token.
    Skip,
}

/// What a conversion may return for a variant of `T` with the payload `P`. `How` only tells the impls apart.
///
/// | It returns | The item is |
/// |---|---|
/// | `P` | the rule's variant with that payload |
/// | `T` | that variant, whichever it is |
/// | `bool`, if the variant has no payload | the variant, or else an error |
/// | [`Skip`] | passed over |
/// | [`Filter`], `Option` or `Result` of one of these | as that, or else passed over or an error |
#[diagnostic::on_unimplemented(
    message = "a conversion cannot return `{Self}` for the payload `{P}`",
    note = "it may return the payload, a whole variant, `bool`, `Skip`, or a `Filter`, `Option` or `Result` of those"
)]
pub trait Emit<P, T, How> {
    /// Why there is no variant.
    type Error;

    /// The variant, which `make` makes of a payload, or `None` to pass over the token.
    fn emit(self, make: impl FnOnce(P) -> T) -> Result<Option<T>, Self::Error>;
}

#[derive(Debug)]
pub struct Payload;
#[derive(Debug)]
pub struct Whole;
#[derive(Debug)]
pub struct Inside<How>(PhantomData<How>);

impl<P, T> Emit<P, T, Payload> for P {
    type Error = Infallible;

    #[inline(always)]
    fn emit(self, make: impl FnOnce(P) -> T) -> Result<Option<T>, Infallible> {
        Ok(Some(make(self)))
    }
}

impl<P, T> Emit<P, T, Whole> for T {
    type Error = Infallible;

    #[inline(always)]
    fn emit(self, _: impl FnOnce(P) -> T) -> Result<Option<T>, Infallible> {
        Ok(Some(self))
    }
}

impl<T> Emit<(), T, bool> for bool {
    type Error = ();

    #[inline(always)]
    fn emit(self, make: impl FnOnce(()) -> T) -> Result<Option<T>, ()> {
        self.then(|| Some(make(()))).ok_or(())
    }
}

impl<P, T> Emit<P, T, Skip> for Skip {
    type Error = Infallible;

    #[inline(always)]
    fn emit(self, _: impl FnOnce(P) -> T) -> Result<Option<T>, Infallible> {
        Ok(None)
    }
}

impl<P, T, How, V: Emit<P, T, How>> Emit<P, T, Inside<How>> for Filter<V> {
    type Error = V::Error;

    #[inline(always)]
    fn emit(self, make: impl FnOnce(P) -> T) -> Result<Option<T>, V::Error> {
        if let Filter::Emit(value) = self { value.emit(make) } else { Ok(None) }
    }
}

impl<P, T, How, V: Emit<P, T, How, Error = Infallible>> Emit<P, T, Inside<How>> for Option<V> {
    type Error = ();

    #[inline(always)]
    fn emit(self, make: impl FnOnce(P) -> T) -> Result<Option<T>, ()> {
        self.ok_or(()).emit(make)
    }
}

impl<P, T, How, V: Emit<P, T, How, Error = Infallible>, E> Emit<P, T, Inside<How>> for Result<V, E> {
    type Error = E;

    #[inline(always)]
    fn emit(self, make: impl FnOnce(P) -> T) -> Result<Option<T>, E> {
        let Ok(variant) = self?.emit(make);
        Ok(variant)
    }
}
