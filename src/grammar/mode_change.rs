/// What a token does to the modes: first it pops, then it switches, then it pushes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ModeChange<M> {
    pub pops: u16,
    /// With too few modes pushed, it pops those that are, and is no error.
    pub is_lenient: bool,
    pub switch: Option<M>,
    pub push: Option<Pushed<M>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Pushed<M> {
    Mode(M),
    Current,
}

impl<M> ModeChange<M> {
    pub const NONE: Self = ModeChange { pops: 0, is_lenient: false, switch: None, push: None };
    pub const POP: Self = ModeChange { pops: 1, is_lenient: false, switch: None, push: None };

    pub fn push(mode: M) -> Self {
        ModeChange { push: Some(Pushed::Mode(mode)), ..Self::NONE }
    }

    /// The modes that it names.
    pub fn entered(&self) -> impl Iterator<Item = &M> {
        self.switch.iter().chain(self.pushed())
    }

    pub fn pushed(&self) -> Option<&M> {
        if let Some(Pushed::Mode(mode)) = &self.push { Some(mode) } else { None }
    }

    pub fn uses_stack(&self) -> bool {
        self.pops > 0 || self.push.is_some()
    }

    pub fn map<N>(&self, rename: impl Fn(&M) -> N) -> ModeChange<N> {
        let push = self.push.as_ref().map(|_| self.pushed().map_or(Pushed::Current, |mode| Pushed::Mode(rename(mode))));
        ModeChange { pops: self.pops, is_lenient: self.is_lenient, switch: self.switch.as_ref().map(&rename), push }
    }
}
