use super::Tag;

/// A token in eight bytes: its end in the upper 48 bits and its tag in the lower 16.
/// Tokens leave no gaps, so each starts where the one before it ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub(crate) struct Raw(u64);

impl Raw {
    #[inline(always)]
    pub const fn new(end: usize, tag: Tag) -> Raw {
        Raw((end as u64) << 16 | tag as u64)
    }

    /// For a kernel that writes tokens by hand to assert their layout.
    #[cfg(target_arch = "x86_64")]
    pub const fn bits(self) -> u64 {
        self.0
    }

    /// A token of `tag` that ends `further` on, if this one's tag is 0.
    #[inline(always)]
    pub fn plus(self, further: usize, tag: Tag) -> Raw {
        Raw(self.0 + ((further as u64) << 16) + u64::from(tag))
    }

    #[inline(always)]
    pub fn end(self) -> usize {
        (self.0 >> 16) as usize
    }

    #[inline(always)]
    pub fn tag(self) -> Tag {
        self.0 as Tag
    }
}

/// Tokens in the vectors that each thread filled, since joining those would cost as much as lexing.
#[derive(Clone, Default)]
pub(crate) struct Segments {
    first: Vec<Raw>,
    later: Vec<Segment>,
}

#[derive(Clone)]
struct Segment {
    /// The index in the whole list of the first token that counts.
    index: usize,
    /// Tokens at the front that came from a wrong guess.
    skipped: usize,
    tokens: Vec<Raw>,
}

impl Segments {
    /// Adds all of `tokens` but the first `skipped`.
    pub fn append(&mut self, tokens: Vec<Raw>, skipped: usize) {
        if self.len() == 0 && skipped == 0 {
            self.first = tokens;
        } else if skipped < tokens.len() {
            self.later.push(Segment { index: self.len(), skipped, tokens });
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.later.last().map_or(self.first.len(), |last| last.index + last.tokens.len() - last.skipped)
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Raw> {
        self.first.get(index).or_else(|| self.run_from(index).first()).copied()
    }

    /// The tokens from `index` to the end of their segment.
    pub fn run_from(&self, index: usize) -> &[Raw] {
        match self.later.partition_point(|segment| segment.index <= index).checked_sub(1) {
            None => self.first.get(index..),
            Some(at) => {
                let segment = &self.later[at];
                segment.tokens[segment.skipped..].get(index - segment.index..)
            }
        }
        .unwrap_or_default()
    }

    /// The tokens of the first segment.
    #[inline(always)]
    pub fn first(&self) -> &[Raw] {
        &self.first
    }

    /// The vectors of the segments, emptied, to be filled again.
    pub fn into_buffers(self) -> impl Iterator<Item = Vec<Raw>> {
        std::iter::once(self.first).chain(self.later.into_iter().map(|segment| segment.tokens)).map(|mut buffer| {
            buffer.clear();
            buffer
        })
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Raw> {
        self.first.iter_mut().chain(self.later.iter_mut().flat_map(|segment| &mut segment.tokens[segment.skipped..]))
    }

    pub fn runs(&self) -> impl Iterator<Item = &[Raw]> {
        std::iter::once(&self.first[..]).chain(self.later.iter().map(|segment| &segment.tokens[segment.skipped..]))
    }
}

impl From<Vec<Raw>> for Segments {
    fn from(first: Vec<Raw>) -> Self {
        Segments { first, later: Vec::new() }
    }
}
