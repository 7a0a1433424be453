//! Tells nom's `not` from the combinators that look like it.
//!
//! `not(comma)` and `opt(comma)` both run `comma`, drop its error and go on, but after `not` a comma is the
//! last thing to suggest. The one difference that an input can see is where in nom it is cloned. That place
//! is found out by running `not` once, so a nom that does otherwise only brings the suggestion back.

use std::cell::Cell;
use std::panic::Location;

use nom::Parser;

#[derive(Clone, Copy)]
pub(super) struct Site(Option<&'static Location<'static>>);

impl Site {
    /// Where `not` clones the input that it will hand back.
    pub fn of_not() -> Site {
        struct Probe<'p>(&'p Cell<Site>);

        impl Clone for Probe<'_> {
            #[track_caller]
            fn clone(&self) -> Self {
                self.0.set(Site(Some(Location::caller())));
                Probe(self.0)
            }
        }

        let site = Cell::new(Site(None));
        _ = nom::combinator::not(|probe| Ok::<_, nom::Err<()>>((probe, ()))).parse(Probe(&site));
        site.get()
    }

    #[inline(always)]
    pub fn is(self, caller: &Location) -> bool {
        self.0.is_some_and(|site| site.line() == caller.line() && site == caller)
    }
}
