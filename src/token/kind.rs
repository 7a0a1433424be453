use std::any::Any;
use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt::Debug;
use std::sync::{Mutex, PoisonError};

/// What a type needs to be a token's kind: `#[derive(Clone, Copy, Debug, PartialEq, Eq)]`.
///
/// Messages name a variant such as `OpenParen` as `open-paren`. Grammar files use `&'static str`.
pub trait TokenKind: Copy + Eq + Debug + Send + Sync + 'static {}

impl<K: Copy + Eq + Debug + Send + Sync + 'static> TokenKind for K {}

/// The name of a kind in messages and snapshots.
pub(crate) fn kind_name<K: TokenKind>(kind: K) -> Cow<'static, str> {
    if let Some(name) = (&kind as &dyn Any).downcast_ref::<&'static str>() {
        return Cow::Borrowed(name);
    }
    let mut name = String::new();
    let mut previous = ' ';
    for c in format!("{kind:?}").chars() {
        if c.is_uppercase() && previous.is_lowercase() {
            name.push('-');
        }
        name.extend(c.to_lowercase());
        previous = c;
    }
    Cow::Owned(name)
}

/// `name` as a kind, if kinds are names.
pub(crate) fn as_name<K: TokenKind>(name: &'static str) -> Option<K> {
    (&name as &dyn Any).downcast_ref().copied()
}

/// Keeps one copy of each distinct name for the life of the process, which makes a kind
/// from a file `Copy` and lets it be matched against string literals.
pub(crate) fn intern(name: &str) -> &'static str {
    static NAMES: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(known) = names.get(name) {
        return known;
    }
    let name: &'static str = Box::leak(name.into());
    names.insert(name);
    name
}
