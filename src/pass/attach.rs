use std::collections::BTreeSet;

use super::Pass;
use super::settings::FileKey;
use super::setup::Binding;
use super::steps::attach::{Attach, Role, Side};
use crate::token::{KindId, TagInfo, TokenKind};

pub(super) const APPEND_KEY: FileKey = FileKey { name: "append", read: |value| value.kind().map(Pass::append) };
pub(super) const PREPEND_KEY: FileKey = FileKey { name: "prepend", read: |value| value.kind().map(Pass::prepend) };

impl<K: TokenKind> Pass<K> {
    /// Joins each token of `kind` to the token before it, which keeps its kind and value.
    ///
    /// Trivia neither joins nor is joined, and a token with no such neighbour stands alone.
    pub fn append(kind: K) -> Self {
        Pass::new(APPEND_KEY.name, move |setup| Attach::new(setup.id(kind), Side::Before, &mut setup.lexer))
    }

    /// Joins each token of `kind` to the token after it, as [`append`](Self::append) does to the one before.
    pub fn prepend(kind: K) -> Self {
        Pass::new(PREPEND_KEY.name, move |setup| Attach::new(setup.id(kind), Side::After, &mut setup.lexer))
    }
}

impl Attach {
    fn new(kind: KindId, side: Side, lexer: &mut Binding) -> Self {
        let Binding { tags, patterns, paddings, .. } = lexer;
        let role = |info: &TagInfo| match info {
            _ if info.trivia => Role::Neither,
            _ if info.kind == kind && info.error.is_none() => Role::Attached,
            _ => Role::Host,
        };
        let attached: BTreeSet<u32> =
            tags.infos.iter().filter(|info| role(info) == Role::Attached).filter_map(|info| info.rule).collect();
        let roles = tags.map(role);
        let padded = tags.variants(|info| {
            if role(info) != Role::Host {
                return None;
            }
            let value = match (&info.value, info.rule, side) {
                (Some(decode), Some(rule), Side::Before) => Some(paddings.with_tail(decode, rule, patterns)),
                (Some(decode), Some(rule), Side::After) => Some(paddings.with_head(decode, rule, &attached, patterns)),
                _ => info.value.clone(),
            };
            Some(TagInfo { value, spelling: None, ..info.clone() })
        });
        Attach { side, roles, padded }
    }
}
