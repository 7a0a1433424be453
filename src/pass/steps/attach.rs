//! Joins tokens of one kind to a neighbour.

use super::{List, Sort, Step, Tag, Turn};

/// Where the token that is joined stands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    Before,
    After,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Attached,
    Host,
    Neither,
}

pub struct Attach {
    pub side: Side,
    pub roles: List<Role>,
    /// For each host's tag, the one that it has with something attached.
    pub padded: List<Tag>,
}

impl Attach {
    fn pad(&self, host: Sort) -> Sort {
        self.padded.get(host.0 as usize).map_or(host, |&tag| Sort(tag))
    }
}

impl Step for Attach {
    type State = Option<Sort>;

    #[inline(always)]
    fn step(&self, held: &mut Option<Sort>, token: &mut Turn) {
        let sort = token.sort;
        let role = if token.bytes().is_empty() { Role::Neither } else { self.roles[sort.0 as usize] };
        match (self.side, role, *held) {
            (Side::Before, Role::Attached, Some(host)) => *held = Some(self.pad(host)),
            (Side::After, Role::Attached, _) => *held = held.or(Some(sort)),
            (Side::After, Role::Host, Some(_)) => {
                *held = None;
                token.give(self.pad(sort));
            }
            (Side::Before, Role::Host, _) => held.replace(sort).into_iter().for_each(|host| token.give_before(host)),
            _ => {
                self.finish(held, token);
                token.give(sort);
            }
        }
    }

    fn finish(&self, held: &mut Option<Sort>, next: &mut Turn) {
        held.take().into_iter().for_each(|sort| next.give_before(sort));
    }
}
