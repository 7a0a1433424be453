use std::any::Any;
use std::fmt;
use std::sync::Arc;

use nomlex_compiler::spec::PatternSpec;

use super::{Form, Plain, Recognized, Scan, Window, into_result};
use crate::source::Span;
use crate::token::{Cause, Value, ValueFn};

/// Any block, or a composition of blocks. It is cheap to clone.
///
/// Regular patterns compose as the parts of a regex do, and the result is compiled. Once a part is
/// not regular (a nom [`parser`](super::parser), a nested comment), they compose as nom parsers do: each part
/// takes its match and gives nothing back.
///
/// A chain of `then` or of `or` may have any length. A pattern that nests more than 300 deep in other ways has a
/// [`mistake`](Self::mistake).
#[derive(Clone)]
pub struct Pattern {
    block: Arc<dyn Block>,
    /// The pattern as the compiler takes it.
    plain: PatternSpec,
    pub(super) value: Option<ValueFn>,
    /// The value was given to the finished pattern, and does not follow from its block or its recipe.
    pub(super) has_own_value: bool,
    pub(super) recipe: Option<Arc<Recipe>>,
    /// How many patterns stand inside each other below this one.
    pub(super) depth: usize,
}

/// Each level of a pattern or a regex takes some call stack. The parser of regexes allows 250, and blocks add a few.
pub(super) const DEEPEST: usize = 300;

/// How a pattern was made of two others. A value finds its part again, so in any case it has to be made anew.
pub(super) struct Recipe {
    pub parts: [Pattern; 2],
    pub join: fn(Pattern, Pattern) -> Pattern,
    /// The parts are alternatives.
    pub is_choice: bool,
}

impl Pattern {
    pub(crate) fn new(block: impl Block) -> Pattern {
        match block.describe() {
            Ok(plain) => Pattern::of_parts(Ok(plain), block),
            Err(mistake) => Pattern::invalid(mistake),
        }
    }

    fn of_parts(plain: PatternSpec, block: impl Block) -> Pattern {
        Pattern { plain, value: block.value(), block: Arc::new(block), has_own_value: false, recipe: None, depth: 0 }
    }

    /// It holds on to no other pattern, so whatever is made of it stays flat.
    pub(crate) fn invalid(mistake: impl Into<String>) -> Pattern {
        let mistake = mistake.into();
        Pattern::of_parts(Err(mistake.as_str().into()), Invalid(mistake))
    }

    pub(super) fn too_deep() -> Pattern {
        Pattern::invalid(format!("its parts stand inside each other more than {DEEPEST} deep"))
    }

    /// The same pattern, which holds on to a part of this `depth`.
    pub(super) fn around(self, depth: usize) -> Pattern {
        if self.plain.is_err() {
            return self;
        }
        if depth >= DEEPEST {
            return Pattern::too_deep();
        }
        Pattern { depth: self.depth.max(depth + 1), ..self }
    }

    /// Why the pattern cannot be used, if it cannot.
    pub fn mistake(&self) -> Option<&str> {
        self.plain.as_ref().err().map(|mistake| &**mistake)
    }

    /// Decodes text that this pattern matched, as [`Token::value`](crate::Token::value) does.
    pub fn decode<'a>(&self, text: &'a str) -> Option<Value<'a>> {
        self.value.as_ref().and_then(|decode| decode(text))
    }

    /// The block, if it is a `B`.
    pub(super) fn block<B: Block>(&self) -> Option<&B> {
        (&*self.block as &dyn Any).downcast_ref()
    }

    pub(crate) fn spec(&self) -> PatternSpec {
        self.plain.clone()
    }

    pub(super) fn plain(&self) -> Result<Plain, String> {
        self.spec().map_err(|mistake| mistake.to_string())
    }

    pub(crate) fn form(&self) -> Result<&Form, String> {
        self.plain.as_ref().map(Plain::form).map_err(|mistake| mistake.to_string())
    }

    #[inline]
    pub(crate) fn calls_user(&self) -> bool {
        self.plain.as_ref().is_ok_and(|plain| plain.form().calls_user)
    }

    pub(crate) fn value_fn(&self) -> Option<ValueFn> {
        self.value.clone()
    }

    pub(crate) fn with_value_fn(self, value: Option<ValueFn>) -> Pattern {
        Pattern { value, has_own_value: true, ..self }
    }

    /// The same pattern with the `value` that `recipe` has made for it.
    pub(super) fn made_by(self, recipe: Recipe, value: Option<ValueFn>) -> Pattern {
        let pattern = self.around(recipe.parts[0].depth.max(recipe.parts[1].depth));
        if pattern.plain.is_err() {
            return pattern;
        }
        Pattern { value, recipe: Some(Arc::new(recipe)), ..pattern }
    }

    /// Matches in any case, by Unicode simple case folding. Of a nom parser, that is only what it starts with.
    ///
    /// ```
    /// use nomlex::{Span, nom::Parser, pattern::line_comment};
    ///
    /// assert!(line_comment("rem").ignore_case().parse(Span::new("REM so")).is_ok());
    /// ```
    pub fn ignore_case(self) -> Pattern {
        self.in_any_case().unwrap_or(self)
    }

    /// What `join` makes of this and `other` in any case, unless that changes neither.
    pub(super) fn refold_with(&self, other: &Pattern, join: fn(Pattern, Pattern) -> Pattern) -> Option<Pattern> {
        match (self.in_any_case(), other.in_any_case()) {
            (None, None) => None,
            (first, next) => Some(join(first.unwrap_or_else(|| self.clone()), next.unwrap_or_else(|| other.clone()))),
        }
    }

    /// The same as `ignore_case`, unless it changes nothing.
    pub(crate) fn in_any_case(&self) -> Option<Pattern> {
        let folded = match self.recipe.as_deref() {
            Some(Recipe { parts: [first, second], join, .. }) => first.refold_with(second, *join)?,
            None => self.block.in_any_case()?,
        };
        Some(if self.has_own_value { folded.with_value_fn(self.value_fn()) } else { folded })
    }

    pub(crate) fn quote(&self) -> Option<&str> {
        self.block.quote()
    }

    /// Matches at `at`. The text before it serves a regex's `\b` and `^`.
    pub(crate) fn scan(&self, text: &str, at: usize) -> Scan<'_> {
        self.scan_window(Window::whole(text), at)
    }

    pub(crate) fn scan_window(&self, window: Window, at: usize) -> Scan<'_> {
        if self.plain.is_err() { Scan::NOTHING } else { metered(self.block.scan(window, at), window, at) }
    }

    pub(crate) fn scan_after_prefix(&self, window: Window, at: usize) -> Scan<'_> {
        metered(self.block.scan_after_prefix(window, at), window, at)
    }

    /// What a user's parser has to say about the malformed match at `at`.
    pub(crate) fn cause(&self, text: &str, at: usize) -> Option<Cause> {
        self.block.cause(text, at)
    }

    /// The same pattern with its nom parsers run wherever it is tried.
    pub(crate) fn without_prefixes(&self) -> Pattern {
        self.block.without_prefixes().map_or_else(|| self.clone(), |bare| bare.with_value_fn(self.value_fn()))
    }

    pub(super) fn recognize<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        into_result(self.scan(input.fragment(), 0), input)
    }
}

#[cfg(test)]
thread_local! {
    /// The bytes that patterns have depended on, which is a check on the work that they report.
    pub(crate) static DEPENDED_ON: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

#[inline(always)]
fn metered<'p>(scan: Scan<'p>, _window: Window, _at: usize) -> Scan<'p> {
    #[cfg(test)]
    DEPENDED_ON.set(DEPENDED_ON.get() + scan.horizon.min(_window.text.len()).saturating_sub(_at));
    scan
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.plain {
            Ok(plain) => {
                f.debug_list().entries(plain.form().branches.iter().map(|branch| branch.hir.to_string())).finish()
            }
            Err(mistake) => f.debug_tuple("Invalid").field(mistake).finish(),
        }
    }
}

/// One kind of pattern: a parser, which is its meaning, and a description for the compiler.
pub(crate) trait Block: Any + Send + Sync {
    fn scan(&self, window: Window, at: usize) -> Scan<'_>;

    /// As `scan`, where the automaton has already seen all of a hand-over's prefix.
    fn scan_after_prefix(&self, window: Window, at: usize) -> Scan<'_> {
        self.scan(window, at)
    }

    /// The same block in any case, unless that changes nothing.
    fn in_any_case(&self) -> Option<Pattern> {
        None
    }

    fn cause(&self, _text: &str, _at: usize) -> Option<Cause> {
        None
    }

    fn without_prefixes(&self) -> Option<Pattern> {
        None
    }

    /// The block as plain data, or the mistake that makes it unusable.
    fn describe(&self) -> Result<Plain, String>;

    fn value(&self) -> Option<ValueFn> {
        None
    }

    fn quote(&self) -> Option<&str> {
        None
    }
}

struct Invalid(String);

impl Block for Invalid {
    fn scan(&self, _: Window, _: usize) -> Scan<'_> {
        Scan::NOTHING
    }

    fn describe(&self) -> Result<Plain, String> {
        Err(self.0.clone())
    }
}
