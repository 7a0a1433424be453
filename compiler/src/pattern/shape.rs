//! A pattern, and the blocks that are not regular with what the automaton can do for each.

use std::collections::BTreeSet;
use std::sync::Arc;

use nomlex_runtime::blocks::parser::ASTRAY;
use regex_syntax::hir::{Hir, Look, LookSet};

use super::{Ending, Form, Marker, Piece, Template, hir};

/// The error of a `paired` string that never closes.
pub const UNCLOSED_PAIR: &str = "unclosed string";

/// It is cheap to clone. Each way to make one fails with the mistake that would make it unusable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    form: Arc<Form>,
    shape: Option<Arc<Shape>>,
}

/// What a block that is not regular does. `nomlex_runtime::blocks` has each meaning.
#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Then(Pattern, Pattern),
    Or(Pattern, Pattern),
    Repeat {
        item: Pattern,
        min: u32,
        max: Option<u32>,
    },
    Guarded {
        prefix: Pattern,
        inner: Pattern,
    },
    Nested {
        open: Marker,
        close: Marker,
        unclosed: Arc<str>,
    },
    Until(Vec<Marker>),
    /// Its opener is the regex of its form.
    Paired {
        close: Template,
    },
    /// In each branch of this form, the first group is the token and the rest is what has to follow.
    Before(Form),
    Word(Template),
    UntilWord(Template),
    Parser(Parser),
}

/// A user's parser. Whoever runs the spec holds the function, and knows it by its place in its rule.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Parser {
    pub prefix: Option<Pattern>,
    /// It is run even where the prefix does not match, in order to test that.
    pub ignores_prefix: bool,
    /// It has promised how far past its stop it looks.
    pub has_lookahead: bool,
    /// What it reads counts against the limit `backtracking`.
    pub is_counted: bool,
    /// The error of a token on which it fails.
    pub failure: Arc<str>,
    /// The path by which generated code calls it.
    pub path: Option<Arc<str>>,
}

impl From<Form> for Pattern {
    /// The pattern of a form that is regular.
    fn from(form: Form) -> Pattern {
        debug_assert!(form.is_regular());
        Pattern { form: Arc::new(form), shape: None }
    }
}

impl Pattern {
    #[inline]
    pub fn form(&self) -> &Form {
        &self.form
    }

    /// A regular pattern has none.
    #[inline]
    pub fn shape(&self) -> Option<&Shape> {
        self.shape.as_deref()
    }

    /// The patterns that stand directly inside it.
    pub fn parts(&self) -> Vec<&Pattern> {
        match self.shape() {
            Some(Shape::Then(one, other) | Shape::Or(one, other) | Shape::Guarded { prefix: one, inner: other }) => {
                vec![one, other]
            }
            Some(Shape::Repeat { item, .. }) => vec![item],
            Some(Shape::Parser(parser)) => parser.prefix.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// The assertions in all of its parts.
    pub fn looks(&self) -> LookSet {
        let mut looks = LookSet::empty();
        for branch in &self.form.branches {
            looks.set_union(branch.hir.properties().look_set());
        }
        for part in self.parts() {
            looks.set_union(part.looks());
        }
        looks
    }

    /// Whether a match could be just `text`. It errs on the side of yes.
    pub fn may_match(&self, text: &Marker) -> bool {
        text.is_folded() || self.form.may_match(text.text())
    }

    /// `first` and then `next`, where the first takes its match and gives nothing back.
    pub fn then(first: Pattern, next: Pattern) -> Pattern {
        let may_be_empty = first.form.can_be_empty() && next.form.can_be_empty();
        let form = handed_over(first.form.prefix(), &[&first.form, &next.form], may_be_empty);
        Pattern::of_shape(form, Shape::Then(first, next))
    }

    pub fn or(first: Pattern, other: Pattern) -> Pattern {
        let prefix = hir::either(vec![first.form.prefix(), other.form.prefix()]);
        let may_be_empty = first.form.can_be_empty() || other.form.can_be_empty();
        let form = handed_over(prefix, &[&first.form, &other.form], may_be_empty);
        Pattern::of_shape(form, Shape::Or(first, other))
    }

    pub fn repeat(item: Pattern, min: u32, max: Option<u32>) -> Pattern {
        let prefix = if min == 0 { Hir::empty() } else { item.form.prefix() };
        let form = handed_over(prefix, &[&item.form], min == 0 || item.form.can_be_empty());
        Pattern::of_shape(form, Shape::Repeat { item, min, max })
    }

    /// `inner`, where `prefix` matches too.
    pub fn guarded(prefix: Pattern, inner: Pattern) -> Result<Pattern, String> {
        if !prefix.form.is_regular() {
            return Err("what a pattern starts with must be regular".into());
        }
        let form = handed_over(prefix.form.prefix(), &[&inner.form], inner.form.can_be_empty());
        Ok(Pattern::of_shape(form, Shape::Guarded { prefix, inner }))
    }

    /// A block from `open` to `close`, which has the error `unclosed` if that never comes.
    pub fn delimited(open: &Marker, close: &Marker, nests: bool, unclosed: Arc<str>) -> Result<Pattern, String> {
        if open.text().is_empty() || close.text().is_empty() {
            return Err("a delimiter cannot be empty".into());
        }
        let shape = Shape::Nested { open: open.clone(), close: close.clone(), unclosed: unclosed.clone() };
        if nests && (close.is_within(open) || open.is_within(close)) {
            return Ok(Pattern::of_shape(Form::handover(open.hir(), vec![unclosed]), shape));
        }
        let up_to = |end: Hir| Hir::concat(vec![open.hir(), hir::fewest(hir::any_char()), end]);
        let mut branches = vec![(up_to(close.hir()), Ending::Token)];
        // A block with none inside it is regular, so only a second opener needs a hand-over.
        if nests {
            branches.push((up_to(open.hir()), Ending::Handover));
        }
        branches.push((up_to(Hir::look(Look::End)), Ending::Malformed(unclosed.clone())));
        Ok(Pattern::of_shape(Form { block_errors: vec![unclosed], ..Form::of(branches) }, shape))
    }

    /// At least one character, up to where one of `stops` starts.
    pub fn until(stops: Vec<Marker>) -> Result<Pattern, String> {
        if stops.iter().any(|stop| stop.text().is_empty()) {
            return Err("the text to stop at cannot be empty".into());
        }
        let firsts: BTreeSet<char> = stops.iter().flat_map(Marker::firsts).collect();
        let singles: BTreeSet<char> =
            stops.iter().filter(|stop| stop.is_one_character()).flat_map(Marker::firsts).collect();
        let plain = hir::none_of(firsts.iter().copied());
        let mut branches: Vec<(Hir, Ending)> = Vec::new();
        // A character that only begins longer stops leaves the automaton in doubt.
        if firsts != singles {
            let doubtful = hir::one_of(firsts.difference(&singles).copied());
            branches.push((Hir::concat(vec![hir::repeat(plain.clone(), 0, None), doubtful]), Ending::Handover));
        }
        branches.push((hir::repeat(plain, 1, None), Ending::Token));
        Ok(Pattern::of_shape(Form::of(branches), Shape::Until(stops)))
    }

    /// A string from `open` through `close`, whose holes are the opener's groups.
    pub fn paired(open: Hir, close: Template) -> Result<Pattern, String> {
        if let Some(group) = close.words().find(|&group| group > open.properties().explicit_captures_len()) {
            return Err(format!("the closer uses group {group}, which the opener does not have"));
        }
        if close.pieces.is_empty() {
            return Err("the closer cannot be empty".into());
        }
        if hir::can_match(&open, false) {
            return Err("the opener can match empty text".into());
        }
        Ok(Pattern::of_shape(Form::handover(open, vec![UNCLOSED_PAIR.into()]), Shape::Paired { close }))
    }

    /// `token` where `ahead` follows, giving back as much as that needs.
    pub fn before(token: &Form, ahead: &Form) -> Result<Pattern, String> {
        if !token.is_regular() || !ahead.is_regular() {
            return Err("both sides of `before` must be regular".into());
        }
        let ahead = hir::ungrouped(&ahead.prefix());
        let whole = Form::of(token.branches.iter().map(|branch| {
            let group = hir::group(1, hir::ungrouped(&branch.hir));
            // A malformed token ends where it does, whatever follows.
            let hir = if branch.ending == Ending::Token { Hir::concat(vec![group, ahead.clone()]) } else { group };
            (hir, branch.ending.clone())
        }));
        let handover = Form::handover(whole.prefix(), token.errors().cloned().collect());
        Ok(Pattern::of_shape(Form { block_may_be_empty: token.can_be_empty(), ..handover }, Shape::Before(whole)))
    }

    /// A text whose holes are the captured word.
    pub fn word(template: Template) -> Pattern {
        let prefix = match template.pieces.first() {
            Some(Piece::Text(text)) if template.ignores_case => Marker::new(text).in_any_case().hir(),
            Some(Piece::Text(text)) => hir::text(text),
            _ => Hir::empty(),
        };
        Pattern::of_shape(Form { needs_word: true, ..Form::handover(prefix, Vec::new()) }, Shape::Word(template))
    }

    /// At least one character, up to where such a text starts.
    pub fn until_word(template: Template) -> Pattern {
        let form = Form { needs_word: true, ..Form::handover(Hir::empty(), Vec::new()) };
        Pattern::of_shape(form, Shape::UntilWord(template))
    }

    pub fn parser(parser: Parser) -> Result<Pattern, String> {
        let prefix = match &parser.prefix {
            Some(prefix) if !prefix.form.is_regular() => {
                return Err("the pattern that a parser starts with must be regular".into());
            }
            Some(prefix) if !parser.ignores_prefix => prefix.form.prefix(),
            _ => Hir::empty(),
        };
        let handover = Form::handover(prefix, vec![parser.failure.clone(), ASTRAY.into()]);
        let form = Form { calls_user: true, lacks_promise: !parser.has_lookahead, ..handover };
        Ok(Pattern::of_shape(form, Shape::Parser(parser)))
    }

    /// Some settings leave a block regular, and then its form is all there is to it.
    fn of_shape(form: Form, shape: Shape) -> Pattern {
        let shape = if form.is_regular() { None } else { Some(Arc::new(shape)) };
        Pattern { form: Arc::new(form), shape }
    }
}

/// The form of a block of these `parts` that is tried where `prefix` matches.
fn handed_over(prefix: Hir, parts: &[&Form], block_may_be_empty: bool) -> Form {
    let mut errors: Vec<Arc<str>> = Vec::new();
    for error in parts.iter().flat_map(|part| part.errors()) {
        if !errors.contains(error) {
            errors.push(error.clone());
        }
    }
    Form {
        block_may_be_empty,
        block_looks_behind: parts.iter().any(|part| part.looks_behind()),
        calls_user: parts.iter().any(|part| part.calls_user),
        lacks_promise: parts.iter().any(|part| part.lacks_promise),
        needs_word: parts.iter().any(|part| part.needs_word),
        ..Form::handover(prefix, errors)
    }
}
