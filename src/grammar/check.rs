//! The linter's checks, which a grammar can allow.

use crate::source::Origin;

/// What the linter looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Check {
    /// Other rules take all the text that a rule matches.
    HiddenRule,
    /// A keyword is not something that its rule matches, or another rule takes it.
    UnmatchedKeyword,
    /// No rule leads to a mode.
    UnenteredMode,
    /// No regex uses a fragment.
    UnusedFragment,
    /// A rule, or the whole grammar, runs outside the compiled automaton. This is a note, not a fault.
    NotCompiled,
    /// An earlier alternative of the same regex matches first, always or on a text of which a later one would take more.
    HiddenAlternative,
    /// A condition names a kind that it can never see.
    UnknownKind,
    /// A look-ahead can never hold where its rule's match ends.
    ImpossibleLookahead,
    /// A setting of a rule makes no difference with its pattern or its other settings.
    IdleSetting,
    /// A `(?&name)` stands inside a class, where it is read as so many characters. It is a note if no fragment has the name.
    FragmentInClass,
    /// A literal of trivia looks like a regex. It is a note unless it can hardly be anything else.
    RegexAsLiteral,
}

const NAMES: [(&str, Check); 11] = [
    ("hidden-rule", Check::HiddenRule),
    ("unmatched-keyword", Check::UnmatchedKeyword),
    ("unentered-mode", Check::UnenteredMode),
    ("unused-fragment", Check::UnusedFragment),
    ("not-compiled", Check::NotCompiled),
    ("hidden-alternative", Check::HiddenAlternative),
    ("unknown-kind", Check::UnknownKind),
    ("impossible-lookahead", Check::ImpossibleLookahead),
    ("idle-setting", Check::IdleSetting),
    ("fragment-in-class", Check::FragmentInClass),
    ("regex-as-literal", Check::RegexAsLiteral),
];

impl Check {
    /// Its name after `allow` in a grammar file and in the derive, such as `hidden-rule`.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].0
    }

    pub(crate) fn by_name() -> &'static [(&'static str, Check)] {
        &NAMES
    }
}

/// A `(?&name)` inside a class of a file's regex.
#[derive(Clone, Debug)]
pub(crate) struct FragmentInClass {
    pub name: String,
    /// The text of the fragment, if there is one of that name.
    pub text: Option<String>,
    pub origin: Origin,
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_names_are_in_the_order_of_the_checks() {
        for (index, &(_, check)) in super::NAMES.iter().enumerate() {
            assert_eq!(check as usize, index);
        }
    }
}
