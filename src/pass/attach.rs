use super::Pass;
use super::settings::FileKey;
use super::steps::attach::{Attach, Role, Side};
use crate::pattern::Pattern;
use crate::token::{KindId, TagInfo, TagTable, TokenKind, ValueFn, value_fn};

pub(super) const APPEND_KEY: FileKey = FileKey { name: "append", read: |value| value.kind().map(Pass::append) };
pub(super) const PREPEND_KEY: FileKey = FileKey { name: "prepend", read: |value| value.kind().map(Pass::prepend) };

impl<K: TokenKind> Pass<K> {
    /// Joins each token of `kind` to the token before it, which keeps its kind and value.
    ///
    /// Trivia neither joins nor is joined, and a token with no such neighbour stands alone.
    pub fn append(kind: K) -> Self {
        Pass::new(APPEND_KEY.name, move |setup| {
            Attach::new(setup.id(kind), Side::Before, setup.lexer.tags, setup.lexer.patterns)
        })
    }

    /// Joins each token of `kind` to the token after it, as [`append`](Self::append) does to the one before.
    pub fn prepend(kind: K) -> Self {
        Pass::new(PREPEND_KEY.name, move |setup| {
            Attach::new(setup.id(kind), Side::After, setup.lexer.tags, setup.lexer.patterns)
        })
    }
}

impl Attach {
    fn new(kind: KindId, side: Side, tags: &mut TagTable, patterns: &[Pattern]) -> Self {
        let role = |info: &TagInfo| match info {
            _ if info.trivia => Role::Neither,
            _ if info.kind == kind && info.error.is_none() => Role::Attached,
            _ => Role::Host,
        };
        let pattern = |info: &TagInfo| info.rule.map(|rule| patterns[rule as usize].clone());
        let attached: Vec<Pattern> =
            tags.infos.iter().filter(|info| role(info) == Role::Attached).filter_map(pattern).collect();
        let roles = tags.map(role);
        let padded = tags.variants(|info| {
            let value = info.value.clone().zip(pattern(info)).map(|(decode, own)| {
                if side == Side::Before { without_tail(decode, own) } else { without_head(decode, attached.clone()) }
            });
            let differs = role(info) == Role::Host && (value.is_some() || info.spelling.is_some());
            differs.then(|| TagInfo { value: value.or(info.value.clone()), spelling: None, ..info.clone() })
        });
        Attach { side, roles, padded }
    }
}

// A list keeps no record of where the join is, so decoding finds it again.
fn without_tail(decode: ValueFn, own: Pattern) -> ValueFn {
    value_fn(move |text| decode(&text[..own.scan(text, 0).found?.end]))
}

fn without_head(decode: ValueFn, attached: Vec<Pattern>) -> ValueFn {
    value_fn(move |text| {
        let skip = |&at: &usize| {
            attached
                .iter()
                .filter_map(|pattern| pattern.scan(text, at).found)
                .map(|found| found.end)
                .filter(|&end| at < end && end < text.len())
                .max()
        };
        decode(&text[std::iter::successors(Some(0), skip).last()?..])
    })
}
