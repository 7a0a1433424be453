use super::settings::FileKey;
use super::step::{Pass, Step};
use crate::pattern::Pattern;
use crate::token::{KindId, Raw, Tag, TagInfo, TagTable, TokenKind, ValueFn, value_fn};

pub(super) const APPEND_KEY: FileKey = FileKey { name: "append", read: |value| value.kind().map(Pass::append) };
pub(super) const PREPEND_KEY: FileKey = FileKey { name: "prepend", read: |value| value.kind().map(Pass::prepend) };

impl<K: TokenKind> Pass<K> {
    /// Joins each token of `kind` to the token before it, which keeps its kind and value.
    ///
    /// Trivia neither joins nor is joined, and a token with no such neighbour stands alone.
    pub fn append(kind: K) -> Self {
        Pass::new(APPEND_KEY.name, vec![kind], |kinds, lexer| {
            Attach::new(kinds[0], Side::Before, lexer.tags, lexer.patterns)
        })
    }

    /// Joins each token of `kind` to the token after it, as [`append`](Self::append) does to the one before.
    pub fn prepend(kind: K) -> Self {
        Pass::new(PREPEND_KEY.name, vec![kind], |kinds, lexer| {
            Attach::new(kinds[0], Side::After, lexer.tags, lexer.patterns)
        })
    }
}

/// Where the token that is joined stands.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Before,
    After,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Attached,
    Host,
    Neither,
}

struct Attach {
    side: Side,
    roles: Vec<Role>,
    /// For each host's tag, the one that it has with something attached.
    padded: Vec<Tag>,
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
            let (decode, own) = info.value.clone().zip(pattern(info)).filter(|_| role(info) == Role::Host)?;
            let value =
                if side == Side::Before { without_tail(decode, own) } else { without_head(decode, attached.clone()) };
            Some(TagInfo { value: Some(value), ..info.clone() })
        });
        Attach { side, roles, padded }
    }

    fn pad(&self, host: Tag) -> Tag {
        self.padded.get(host as usize).copied().unwrap_or(host)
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

impl Step for Attach {
    type State = Option<Tag>;

    #[inline(always)]
    fn step(&self, held: &mut Option<Tag>, _: &str, start: usize, raw: Raw, out: &mut Vec<Raw>) {
        let role = if raw.end() == start { Role::Neither } else { self.roles[raw.tag() as usize] };
        match (self.side, role, *held) {
            (Side::Before, Role::Attached, Some(host)) => *held = Some(self.pad(host)),
            (Side::After, Role::Attached, _) => *held = held.or(Some(raw.tag())),
            (Side::After, Role::Host, Some(_)) => {
                *held = None;
                out.push(Raw::new(raw.end(), self.pad(raw.tag())));
            }
            (Side::Before, Role::Host, _) => out.extend(held.replace(raw.tag()).map(|tag| Raw::new(start, tag))),
            _ => {
                self.finish(held, start, out);
                out.push(raw);
            }
        }
    }

    fn finish(&self, held: &mut Option<Tag>, end: usize, out: &mut Vec<Raw>) {
        out.extend(held.take().map(|tag| Raw::new(end, tag)));
    }
}
