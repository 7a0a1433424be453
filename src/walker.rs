use nom::combinator::fail;
use nom::{IResult, Input, Parser};

use crate::source::{Position, Span};

/// A cursor for tokenizers written by hand. Counts are characters, and stop at the end of the text.
///
/// ```
/// use nomlex::{Span, Walker};
///
/// let mut walker = Walker::new(Span::new("key=value"));
/// assert_eq!(*walker.read_until(["=", ":"]).fragment(), "key");
/// assert!(walker.matches(["="]));
/// assert_eq!(walker.skip(1).peek(0, 3), "val");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Walker<'a> {
    rest: Span<'a>,
    position: Position,
}

impl<'a> Walker<'a> {
    /// A walker at the start of `input`, which is a [`Span`] or a `&str`.
    pub fn new(input: impl Into<Span<'a>>) -> Self {
        Walker { rest: input.into(), position: Position::START }
    }

    /// Makes a function over a walker a nom parser, which gives the function's value and fails on `None`.
    ///
    /// ```
    /// use nom::{Parser, combinator::recognize};
    /// use nomlex::{Rule, Walker, pattern::parser};
    ///
    /// fn tag<'a>(walker: &mut Walker<'a>) -> Option<&'a str> {
    ///     if !walker.matches(["<"]) {
    ///         return None;
    ///     }
    ///     let name = walker.skip(1).read_until([">"]);
    ///     (walker.read(1).len() == 1).then_some(name.into_fragment())
    /// }
    ///
    /// let rule = Rule::new("tag", parser(|input| recognize(Walker::parser(tag)).parse(input)));
    /// ```
    pub fn parser<T>(
        mut walk: impl FnMut(&mut Walker<'a>) -> Option<T>,
    ) -> impl FnMut(Span<'a>) -> IResult<Span<'a>, T> {
        move |input| {
            let mut walker = Walker::new(input);
            // The error says how far the walker got, which tells a stream to wait if that was the end.
            walk(&mut walker).map_or_else(|| fail().parse(walker.rest), |value| Ok((walker.rest, value)))
        }
    }

    /// Whether all of the text has been read.
    pub fn is_end(&self) -> bool {
        self.rest.is_empty()
    }

    /// The byte offset of the walker in the span's source.
    pub fn offset(&self) -> usize {
        self.rest.location_offset()
    }

    /// The line and column of the walker, counted from where it began.
    pub fn position(&self) -> Position {
        self.position
    }

    /// The text that has not been read.
    pub fn remainder(&self) -> Span<'a> {
        self.rest
    }

    /// `count` characters from `offset` characters ahead, without moving.
    pub fn peek(&self, offset: usize, count: usize) -> &'a str {
        let ahead = self.ahead(offset);
        &ahead[..length_of(ahead, count)]
    }

    /// Whether one of `texts` starts here.
    pub fn matches(&self, texts: impl IntoIterator<Item = impl AsRef<str>>) -> bool {
        self.matches_at(0, texts)
    }

    /// Whether one of `texts` starts `offset` characters ahead.
    pub fn matches_at(&self, offset: usize, texts: impl IntoIterator<Item = impl AsRef<str>>) -> bool {
        let ahead = self.ahead(offset);
        texts.into_iter().any(|text| ahead.starts_with(text.as_ref()))
    }

    /// Reads `count` characters.
    pub fn read(&mut self, count: usize) -> Span<'a> {
        self.take(length_of(&self.rest, count))
    }

    /// Reads up to the first place where one of `texts` starts, which may be here, or else to the end.
    pub fn read_until<T: AsRef<str>>(&mut self, texts: impl AsRef<[T]>) -> Span<'a> {
        let mut starts = self.rest.char_indices().map(|(at, _)| at);
        self.take(
            starts
                .find(|&at| texts.as_ref().iter().any(|text| self.rest[at..].starts_with(text.as_ref())))
                .unwrap_or(self.rest.len()),
        )
    }

    /// Reads as long as one of `texts` matches, taking the longest each time.
    pub fn read_while<T: AsRef<str>>(&mut self, texts: impl AsRef<[T]>) -> Span<'a> {
        let longest_at = |at: usize| {
            texts.as_ref().iter().map(T::as_ref).filter(|text| self.rest[at..].starts_with(text)).map(str::len).max()
        };
        self.take(
            std::iter::successors(Some(0), |&at| longest_at(at).filter(|&length| length > 0).map(|length| at + length))
                .last()
                .unwrap_or(0),
        )
    }

    /// Passes over what [`read`](Self::read) would read.
    pub fn skip(&mut self, count: usize) -> &mut Self {
        self.read(count);
        self
    }

    /// Passes over what [`read_until`](Self::read_until) would read.
    pub fn skip_until<T: AsRef<str>>(&mut self, texts: impl AsRef<[T]>) -> &mut Self {
        self.read_until(texts);
        self
    }

    /// Passes over what [`read_while`](Self::read_while) would read.
    pub fn skip_while<T: AsRef<str>>(&mut self, texts: impl AsRef<[T]>) -> &mut Self {
        self.read_while(texts);
        self
    }

    /// The value of the first of `tokenizers` that gives one. The position is restored after each that does not.
    pub fn walk<T, F: FnMut(&mut Walker<'a>) -> Option<T>>(
        &mut self,
        tokenizers: impl IntoIterator<Item = F>,
    ) -> Option<T> {
        tokenizers.into_iter().find_map(|mut tokenizer| {
            let mut trial = *self;
            tokenizer(&mut trial).inspect(|_| *self = trial)
        })
    }

    /// Runs a nom parser here, and moves past what it consumes. If it fails, the walker stays.
    pub fn parse<P: Parser<Span<'a>>>(&mut self, mut parser: P) -> Result<P::Output, nom::Err<P::Error>> {
        let (rest, output) = parser.parse_complete(self.rest)?;
        self.take(crate::source::floor_boundary(&self.rest, self.rest.len().saturating_sub(rest.len())));
        Ok(output)
    }

    fn ahead(&self, offset: usize) -> &'a str {
        let text = self.rest.into_fragment();
        &text[length_of(text, offset)..]
    }

    fn take(&mut self, length: usize) -> Span<'a> {
        self.position = self.position.advance(&self.rest, 0, length);
        let taken;
        (self.rest, taken) = self.rest.take_split(length);
        taken
    }
}

/// The bytes of the first `count` characters.
fn length_of(text: &str, count: usize) -> usize {
    text.char_indices().nth(count).map_or(text.len(), |(at, _)| at)
}
