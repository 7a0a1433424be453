//! What a block that is not regular does, for a generated lexer to do the same.

use regex_syntax::hir::Hir;

use super::form::Branch;
use super::{Marker, Template};

/// `P` is the type of its parts.
pub(crate) enum Outline<'b, P> {
    /// Its form is all that there is to it.
    Regular,
    Then(&'b P, &'b P),
    Or(&'b P, &'b P),
    Repeat(&'b P, u32, Option<u32>),
    Guarded {
        prefix: &'b P,
        inner: &'b P,
    },
    Nested {
        open: &'b Marker,
        close: &'b Marker,
        unclosed: &'b str,
    },
    Until(&'b [Marker]),
    Paired {
        open: &'b Hir,
        close: &'b Template,
        unclosed: &'b str,
    },
    /// In each of `arms`, the first group is the token of the branch with the same index.
    Before {
        arms: &'b [Hir],
        branches: &'b [Branch],
    },
    Word {
        template: &'b Template,
        stops_before: bool,
    },
    Parser {
        path: Option<&'b str>,
        is_built_in: bool,
        prefix: Option<&'b P>,
        failure: &'b str,
        astray: &'b str,
    },
}
