/// The open containers, one bit each, so that depth costs neither call stack nor much memory.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Nesting {
    depth: usize,
    /// The innermost 64 containers at most, the innermost in the lowest bit; an object is 1.
    inner: u64,
    outer: Vec<u64>,
}

impl Nesting {
    pub fn depth(&self) -> usize {
        self.depth
    }

    pub fn is_in_object(&self) -> bool {
        self.inner & 1 == 1
    }

    pub fn push(&mut self, is_object: bool) {
        if self.depth > 0 && self.depth.is_multiple_of(64) {
            self.outer.push(std::mem::take(&mut self.inner));
        }
        self.inner = self.inner << 1 | u64::from(is_object);
        self.depth += 1;
    }

    pub fn pop(&mut self) {
        self.depth = self.depth.saturating_sub(1);
        self.inner = if self.depth.is_multiple_of(64) { self.outer.pop().unwrap_or(0) } else { self.inner >> 1 };
    }
}
