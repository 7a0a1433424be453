//! Sorts the classes by the threads that take them, so that a state's target is made once for each group, not for each class.
//!
//! Each thread splits the groups that its set cuts through. With a thread for `[a-z]` and then one for `i`:
//!
//! | Group | Classes           | Threads            |
//! |-------|-------------------|--------------------|
//! | 0     | all but letters   |                    |
//! | 1     | letters but `i`   | group 0, `[a-z]·`  |
//! | 2     | `i`               | group 1, `i·`      |
//!
//! Invariant: two classes are in one group exactly if the same threads have taken both.

use super::StateId;
use super::nfa::NodeId;

#[derive(Default)]
pub(super) struct Groups {
    of_class: Vec<u32>,
    groups: Vec<Group>,
}

#[derive(Clone, Copy, Default)]
struct Group {
    /// It has the threads of `parent`, and then `last`.
    parent: u32,
    last: Option<NodeId>,
    /// The latest group that was split off.
    child: u32,
    state: Option<StateId>,
}

impl Groups {
    pub fn reset(&mut self, classes: usize) {
        self.of_class.clear();
        self.of_class.resize(classes, 0);
        self.groups.clear();
        self.groups.push(Group::default());
    }

    /// Adds a thread that reaches `node` on `classes`, in each group in which it `lives` after the group's last thread.
    #[inline]
    pub fn add(&mut self, node: NodeId, classes: impl Iterator<Item = usize>, lives: impl Fn(Option<NodeId>) -> bool) {
        let first_new = self.groups.len() as u32;
        for class in classes {
            let (parent, count) = (self.of_class[class], self.groups.len() as u32);
            let group = &mut self.groups[parent as usize];
            if group.child >= first_new {
                self.of_class[class] = group.child;
            } else if lives(group.last) {
                (group.child, self.of_class[class]) = (count, count);
                self.groups.push(Group { parent, last: Some(node), ..Group::default() });
            }
        }
    }

    /// Where `class` leads. `make` gets the `nodes` from last to first, and also says whether its state is that of the whole group.
    #[inline]
    pub fn state_of(
        &mut self,
        class: usize,
        nodes: &mut Vec<NodeId>,
        make: impl FnOnce(&mut Vec<NodeId>) -> (StateId, bool),
    ) -> StateId {
        let own = self.of_class[class] as usize;
        self.groups[own].state.unwrap_or_else(|| {
            nodes.clear();
            let mut group = &self.groups[own];
            while let Some(node) = group.last {
                nodes.push(node);
                group = &self.groups[group.parent as usize];
            }
            let (state, is_shared) = make(nodes);
            self.groups[own].state = is_shared.then_some(state);
            state
        })
    }
}
