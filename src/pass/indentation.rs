use super::settings::{FileKey, Settings};
use super::steps::indent::{Indenter, Role, SEE};
use super::{Pass, Setup, Sort};
use crate::token::{KindId, Tag, TagInfo, TokenKind};

pub(super) const KEY: FileKey = FileKey { name: "indentation", read };

impl<K: TokenKind> Pass<K> {
    /// Turns indentation into `indent` and `dedent` tokens, as Python does.
    pub fn indentation(settings: Indentation<K>) -> Self {
        Pass::new(KEY.name, move |setup| Indenter::new(&settings, setup))
    }
}

fn read(value: &dyn Settings) -> Option<Pass<&'static str>> {
    const KEYS: [&str; 5] = ["newline", "indent", "dedent", "brackets", "never_a_bracket"];
    let table = value.table(&KEYS)?;
    let [newline, indent, dedent] =
        [0, 1, 2].map(|key| table[key].as_ref().and_then(|value| value.kind()).unwrap_or(KEYS[key]));
    let brackets = table[3].iter().flat_map(|value| value.pairs());
    let settings = brackets
        .fold(Indentation::new(newline, indent, dedent), |settings, (open, close)| settings.brackets(open, close));
    Some(Pass::indentation(
        table[4].iter().flat_map(|value| value.kinds()).fold(settings, Indentation::never_a_bracket),
    ))
}

/// The settings of [`Pass::indentation`](super::Pass::indentation).
///
/// The grammar gives a `newline` token for each line break, and makes leading whitespace trivia.
/// The pass makes a `newline` trivia on a line with no other token and inside brackets, and puts
/// an empty `indent`, or some `dedent`s, before the first token of a line. It ends the last line
/// and closes every level at the end of the input.
///
/// A dedent to no outer level is an error, and so is a line whose depth depends on the width of a tab.
#[derive(Clone, Debug)]
pub struct Indentation<K> {
    newline: K,
    indent: K,
    dedent: K,
    brackets: Vec<(String, String)>,
    text_kinds: Vec<K>,
}

impl<K: TokenKind> Indentation<K> {
    /// Settings with the grammar's kinds for the three tokens.
    pub fn new(newline: K, indent: K, dedent: K) -> Self {
        Indentation { newline, indent, dedent, brackets: Vec::new(), text_kinds: Vec::new() }
    }

    /// Suspends indentation between a token with the text `open` and one with the text `close`.
    pub fn brackets(mut self, open: impl Into<String>, close: impl Into<String>) -> Self {
        self.brackets.push((open.into(), close.into()));
        self
    }

    /// Never takes a token of `kind` for a bracket, as the text of an interpolated string is none.
    pub fn never_a_bracket(mut self, kind: K) -> Self {
        self.text_kinds.push(kind);
        self
    }
}

impl Indenter {
    fn new<K: TokenKind>(settings: &Indentation<K>, setup: &mut Setup<K>) -> Self {
        let (newline, text_kinds): (KindId, Vec<KindId>) =
            (setup.id(settings.newline), settings.text_kinds.iter().map(|&kind| setup.id(kind)).collect());
        let roles = setup.lexer.tags.map(|info| match info.kind {
            kind if kind == newline => Role::Newline,
            _ if info.trivia => Role::Trivia,
            kind if text_kinds.contains(&kind) => Role::Text,
            _ => Role::MaybeBracket,
        });
        let openers = setup.texts(settings.brackets.iter().map(|(open, _)| open));
        let closers = setup.texts(settings.brackets.iter().map(|(_, close)| close));
        let step = |(sort, role): (Sort, &Role)| match (role, openers.by_sort(sort).zip(closers.by_sort(sort))) {
            (Role::Trivia | Role::Text, _) => 0,
            (Role::MaybeBracket, Some((opens, closes))) => {
                if opens {
                    1
                } else {
                    -i8::from(closes)
                }
            }
            _ => SEE,
        };
        let error = setup.lexer.error;
        let mut mistake = |message: &str| Sort(setup.lexer.tags.add(TagInfo::of_kind(error).with_error(message)));
        Indenter {
            steps: (0..=Tag::MAX).map(Sort).zip(&roles).map(step).collect(),
            no_such_level: mistake("this line's indentation matches no outer level"),
            mixed_tabs: mistake("inconsistent use of tabs and spaces in indentation"),
            as_trivia: setup
                .lexer
                .tags
                .variants(|info| (info.kind == newline).then(|| TagInfo { trivia: true, ..info.clone() })),
            newline: setup.new_sort(settings.newline),
            indent: setup.new_sort(settings.indent),
            dedent: setup.new_sort(settings.dedent),
            roles,
            openers,
            closers,
        }
    }
}
