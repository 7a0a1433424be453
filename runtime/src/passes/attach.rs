//! Joins tokens of one kind to a neighbour, which is their host.

use core::ops::Deref;

use crate::ids::Tag;
use crate::passes::rewriter::{Current, Rewriter};

pub struct Attach<L> {
    /// Whether the host stands before the token that is joined to it, or after.
    pub is_host_first: bool,
    /// The part of each tag.
    pub parts: L,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AttachPart {
    Attached,
    /// With the tag that it has once something is attached.
    Host(Tag),
    Neither,
}

/// The state is the tag of the token that is held back.
impl<L: Deref<Target = [AttachPart]>> Rewriter<Option<Tag>> for Attach<L> {
    #[inline(always)]
    fn step(&self, held: &mut Option<Tag>, token: &mut impl Current) {
        let tag = token.tag();
        let part = if token.bytes().is_empty() { AttachPart::Neither } else { self.parts[usize::from(tag)] };
        match (part, *held) {
            (AttachPart::Attached, Some(host)) if self.is_host_first => {
                // A tag that this pass has made is past the end of the list, and stays.
                if let Some(&AttachPart::Host(padded)) = self.parts.get(usize::from(host)) {
                    *held = Some(padded);
                }
            }
            (AttachPart::Host(_), _) if self.is_host_first => {
                self.finish(held, token);
                *held = Some(tag);
            }
            (AttachPart::Attached, None) if !self.is_host_first => *held = Some(tag),
            (AttachPart::Attached, Some(_)) => {}
            (AttachPart::Host(padded), Some(_)) => {
                *held = None;
                token.give(padded);
            }
            _ => {
                self.finish(held, token);
                token.give(tag);
            }
        }
    }

    #[inline(always)]
    fn finish(&self, held: &mut Option<Tag>, next: &mut impl Current) {
        if let Some(tag) = held.take() {
            next.give_before(tag);
        }
    }
}
