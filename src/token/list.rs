use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::{LazyLock, OnceLock};

use super::{Meaning, Raw, Segments, TagInfo, Token, TokenKind};
use crate::source::{Diagnostic, LineIndex, Position, Span};

/// The tokens of a text, or of one batch of a stream, in eight bytes each.
///
/// ```
/// let lexer = nomlex::Registry::new().grammar("json")?.build()?;
/// let list = lexer.tokenize("[1,\n 2]");
/// let two = list.get(4).unwrap();
/// assert_eq!((list.len(), two.text()), (6, "2"));
/// assert_eq!(list.position(&two).to_string(), "2:2");
/// # Ok::<(), nomlex::GrammarError>(())
/// ```
#[derive(Clone)]
pub struct TokenList<'a, K = &'static str> {
    meanings: &'a [Meaning<K>],
    source: Excerpt<'a>,
    tokens: Cow<'a, Segments>,
    lines: OnceLock<LineIndex<'a>>,
}

/// The part of the source that is in memory, which for a stream is not all of it.
#[derive(Clone, Copy)]
pub(crate) struct Excerpt<'a> {
    pub text: &'a str,
    /// The offset of `text` in the source.
    pub base: usize,
    /// The position at which `text` begins.
    pub origin: Position,
    /// Where in `text` the first token starts.
    pub first: usize,
}

impl<'a> Excerpt<'a> {
    pub fn whole(text: &'a str) -> Self {
        Excerpt { text, base: 0, origin: Position::START, first: 0 }
    }

    pub fn locate<K>(
        self,
        tokens: impl Iterator<Item = Token<'a, K>>,
    ) -> impl Iterator<Item = (Token<'a, K>, Position)> {
        let mut at = 0;
        let mut position = self.origin;
        tokens.map(move |token| {
            position = position.advance(self.text, at, token.start - self.base);
            at = token.start - self.base;
            (token, position)
        })
    }
}

impl<'a, K: TokenKind> TokenList<'a, K> {
    pub(crate) fn new(meanings: &'a [Meaning<K>], source: Excerpt<'a>, tokens: Cow<'a, Segments>) -> Self {
        TokenList { meanings, source, tokens, lines: OnceLock::new() }
    }

    /// How many tokens there are, trivia included.
    #[inline]
    pub fn len(&self) -> usize {
        self.tokens.len()
    }

    /// Whether there are no tokens.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The token at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Token<'a, K>> {
        let raw = self.tokens.get(index)?;
        Some(Token::unpack(self.meanings, self.source.text, self.source.base, self.start_of(index), raw))
    }

    /// All tokens, in order. Skipping ahead, as `skip` does, takes constant time.
    #[inline]
    pub fn iter(&self) -> Iter<'_, 'a, K> {
        self.iter_range(0..self.len())
    }

    /// Adds `base` to every range, for text that was cut out of a larger file.
    pub fn base_offset(mut self, base: usize) -> Self {
        self.source.base = base.min(usize::MAX - self.source.text.len());
        self
    }

    /// The line and column at which `token` starts. The first call indexes the text, and later ones take constant time.
    pub fn position(&self, token: &Token<'_, K>) -> Position {
        self.lines().position(self.local(token.range()).start)
    }

    /// `token` as a [`Span`] of this list's text, to go on with nom inside it. It costs as [`position`](Self::position) does.
    pub fn span(&self, token: &Token<'_, K>) -> Span<'a> {
        self.lines().span(self.local(token.range())).unwrap_or(Span::new(""))
    }

    /// The source from the first of `tokens` to the last, with whatever was filtered out between them.
    pub fn text_of(&self, tokens: &[Token<'_, K>]) -> &'a str {
        tokens.first().zip(tokens.last()).map_or("", |(first, last)| self.text_in(first.start..last.end))
    }

    /// One token of `kind` that covers `tokens`, unless there are none.
    pub fn group(&self, tokens: &[Token<'_, K>], kind: K) -> Option<Token<'a, K>> {
        static PLAIN: LazyLock<TagInfo> = LazyLock::new(TagInfo::default);
        let start = tokens.first()?.start;
        let text = self.text_of(tokens);
        Some(Token { kind, onward: text, start, end: start + text.len(), info: &PLAIN })
    }

    /// A report for each token that has an error.
    pub fn diagnostics(&self) -> impl Iterator<Item = Diagnostic> {
        self.errors().map(|token| self.report(&token))
    }

    pub(crate) fn report(&self, token: &Token<'_, K>) -> Diagnostic {
        token.report(|message, range| self.diagnostic(message, range))
    }

    /// The tokens that have an error.
    pub fn errors(&self) -> impl Iterator<Item = Token<'a, K>> {
        self.iter().filter(|token| token.error().is_some())
    }

    /// A report of your own about the bytes `range` of the source.
    pub fn diagnostic(&self, message: impl Into<String>, range: Range<usize>) -> Diagnostic {
        let range = self.local(range);
        let position = self.lines().position(range.start);
        Diagnostic::placed(message, self.source.text, range, self.source.base, position)
    }

    pub(crate) fn text_in(&self, range: Range<usize>) -> &'a str {
        &self.source.text[self.local(range)]
    }

    /// The offset in the source at which the token at `index` starts, or the last one ends.
    pub(crate) fn offset_of(&self, index: usize) -> usize {
        self.source.base + self.start_of(index)
    }

    /// The same tokens in one segment, which the next two methods need.
    pub(crate) fn contiguous(mut self) -> Self {
        if self.tokens.first().len() < self.len() {
            self.tokens = Cow::Owned(self.tokens.runs().collect::<Vec<_>>().concat().into());
        }
        self
    }

    #[inline(always)]
    pub(crate) fn get_contiguous(&self, index: usize) -> Option<Token<'a, K>> {
        let tokens = self.tokens.first();
        let start = tokens.get(index.wrapping_sub(1)).map_or(self.source.first, |before| before.end());
        Some(Token::unpack(self.meanings, self.source.text, self.source.base, start, *tokens.get(index)?))
    }

    #[inline(always)]
    pub(crate) fn is_trivia(&self, index: usize) -> bool {
        self.tokens.first().get(index).is_some_and(|raw| self.meanings[raw.tag() as usize].info.trivia)
    }

    pub(crate) fn iter_range(&self, range: Range<usize>) -> Iter<'_, 'a, K> {
        Iter { list: self, run: [].iter(), start: 0, later: range }
    }

    /// The first tokens of `range` that lie in one segment, and where they start.
    fn run_in(&self, range: Range<usize>) -> (&[Raw], usize) {
        let run = self.tokens.run_from(range.start);
        (&run[..run.len().min(range.len())], self.start_of(range.start))
    }

    #[inline]
    fn start_of(&self, index: usize) -> usize {
        index.checked_sub(1).and_then(|before| self.tokens.get(before)).map_or(self.source.first, Raw::end)
    }

    fn local(&self, range: Range<usize>) -> Range<usize> {
        let local =
            |offset: usize| crate::source::floor_boundary(self.source.text, offset.saturating_sub(self.source.base));
        local(range.start)..local(range.end.max(range.start))
    }

    fn lines(&self) -> &LineIndex<'a> {
        self.lines.get_or_init(|| LineIndex::starting_at(self.source.text, self.source.origin))
    }
}

impl<K: TokenKind> fmt::Debug for TokenList<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl<'t, 'a, K: TokenKind> IntoIterator for &'t TokenList<'a, K> {
    type Item = Token<'a, K>;
    type IntoIter = Iter<'t, 'a, K>;

    fn into_iter(self) -> Iter<'t, 'a, K> {
        self.iter()
    }
}

/// The iterator of [`TokenList::iter`].
#[derive(Clone)]
pub struct Iter<'t, 'a, K> {
    list: &'t TokenList<'a, K>,
    run: std::slice::Iter<'t, Raw>,
    start: usize,
    /// Indices that follow `run`.
    later: Range<usize>,
}

impl<'a, K: TokenKind> Iter<'_, 'a, K> {
    /// Pairs each token with its line and column, at linear total cost.
    pub fn located(self) -> impl Iterator<Item = (Token<'a, K>, Position)> {
        self.list.source.locate(self)
    }
}

impl<'a, K: TokenKind> Iterator for Iter<'_, 'a, K> {
    type Item = Token<'a, K>;

    #[inline(always)]
    fn next(&mut self) -> Option<Token<'a, K>> {
        if self.run.len() == 0 {
            let (run, start) = self.list.run_in(self.later.clone());
            self.run = run.iter();
            self.start = start;
            self.later.start += run.len();
        }
        let raw = *self.run.next()?;
        let start = std::mem::replace(&mut self.start, raw.end());
        Some(Token::unpack(self.list.meanings, self.list.source.text, self.list.source.base, start, raw))
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<Token<'a, K>> {
        self.later.start = (self.later.start - self.run.len()).saturating_add(skipped).min(self.later.end);
        self.run = [].iter();
        self.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = self.run.len() + self.later.len();
        (length, Some(length))
    }
}

impl<K: TokenKind> fmt::Debug for Iter<'_, '_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl<K: TokenKind> ExactSizeIterator for Iter<'_, '_, K> {}
