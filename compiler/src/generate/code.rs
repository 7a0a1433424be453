//! Rust source as a tree of lines and blocks, which is printed once at the end.

/// Lines and blocks, in order.
#[derive(Clone, Default)]
pub(super) struct Code(Vec<Item>);

#[derive(Clone)]
enum Item {
    Line(String),
    /// A block in braces, with what stands before it and after it.
    Block {
        head: String,
        body: Code,
        tail: &'static str,
    },
}

impl Code {
    pub fn new() -> Code {
        Code::default()
    }

    /// Adds each line of `text`.
    pub fn line(&mut self, text: impl AsRef<str>) -> &mut Code {
        self.0.extend(text.as_ref().lines().map(|line| Item::Line(line.to_owned())));
        self
    }

    pub fn blank(&mut self) -> &mut Code {
        self.0.push(Item::Line(String::new()));
        self
    }

    /// Adds `head { body }`.
    pub fn block(&mut self, head: impl Into<String>, body: Code) -> &mut Code {
        self.block_then(head, body, "")
    }

    /// Adds `head { body }tail`.
    pub fn block_then(&mut self, head: impl Into<String>, body: Code, tail: &'static str) -> &mut Code {
        self.0.push(Item::Block { head: head.into(), body, tail });
        self
    }

    /// Adds a function that is always inlined, after a blank line.
    pub fn inlined(&mut self, signature: impl Into<String>, body: Code) -> &mut Code {
        self.blank().line("#[inline(always)]").block(signature, body)
    }

    pub fn append(&mut self, other: Code) -> &mut Code {
        self.0.extend(other.0);
        self
    }

    /// The source. A block starts with no blank line, and two never follow each other.
    pub fn print(&self) -> String {
        let mut source = String::new();
        self.print_into(&mut source, 0);
        source
    }

    fn print_into(&self, source: &mut String, depth: usize) {
        let indent = "    ".repeat(depth);
        let mut may_be_blank = false;
        for item in &self.0 {
            match item {
                Item::Line(line) if line.is_empty() => {
                    if may_be_blank {
                        source.push('\n');
                    }
                    may_be_blank = false;
                    continue;
                }
                Item::Line(line) => source.extend([&indent, line, "\n"]),
                Item::Block { head, body, tail } => {
                    source.extend([&indent, head, " {\n"]);
                    body.print_into(source, depth + 1);
                    source.extend([&indent, "}", tail, "\n"]);
                }
            }
            may_be_blank = true;
        }
    }
}

/// The lines of `text`.
pub(super) fn lines(text: impl AsRef<str>) -> Code {
    let mut code = Code::new();
    code.line(text);
    code
}
