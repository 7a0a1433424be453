//! The kinds of this grammar.

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(clippy::enum_variant_names, clippy::upper_case_acronyms)]
pub enum Kind {
    /// The kind `byte-order-mark`.
    ByteOrderMark,
    /// The kind `comment`.
    Comment,
    /// The kind `error`.
    Error,
    /// The kind `name`.
    Name,
    /// The kind `space`.
    Space,
}

impl Kind {
    /// The kind's name in the grammar.
    #[must_use]
    pub const fn name(self) -> &'static str {
        match self {
            Kind::ByteOrderMark => "byte-order-mark",
            Kind::Comment => "comment",
            Kind::Error => "error",
            Kind::Name => "name",
            Kind::Space => "space",
        }
    }
}
