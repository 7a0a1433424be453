//! Writes the type `Scanner`: a place in the text, with just the state that the grammar needs.

use super::cells::Cells;
use super::code::{Code, lines};
use super::literals::{option, table};
use super::regexes::{Folded, Regexes};
use super::stack::mode_room;
use super::state::{self, Features};
use super::unit::Unit;

pub(super) struct ScannerWriter<'w> {
    cells: &'w Cells<'w>,
    unit: &'w mut Unit,
    regexes: &'w mut Regexes,
    folded: &'w mut Folded,
    depth: usize,
    /// What its code cannot tell goes to the exact scan, and not to the longest match.
    is_exact: bool,
    has: Features,
}

impl<'w> ScannerWriter<'w> {
    pub fn new(
        cells: &'w Cells<'w>,
        unit: &'w mut Unit,
        regexes: &'w mut Regexes,
        folded: &'w mut Folded,
        depth: usize,
        is_exact: bool,
    ) -> Self {
        ScannerWriter { cells, unit, regexes, folded, depth, is_exact, has: Features::of(cells.compiled) }
    }

    /// Whether `Tables` has to be `Starts`.
    pub fn needs_starts(&self) -> bool {
        self.is_exact || self.cells.starts.len() > 1 || self.regexes.most_nodes > 0
    }

    pub fn code(&mut self) -> Code {
        let mut fields = lines("text: &'t Input,\npub at: usize,");
        let mut values: Vec<String> = vec!["text".to_owned(), "at: 0".to_owned()];
        for (name, field_type) in self.fields_of_state() {
            fields.line(format!("{name}: {field_type},"));
            values.push(format!("{name}: Default::default()"));
        }
        let mut methods = Code::new();
        methods.inlined("pub fn new(text: &'t Input) -> Self", lines(format!("Scanner {{ {} }}", values.join(", "))));
        methods.inlined("pub fn next(&mut self, may_skip: bool) -> Option<(usize, Found)>", self.next());
        methods.inlined("fn slow(&mut self, at: usize) -> Option<Found>", self.slow());
        let mut functions = Code::new();
        if self.has.effects {
            let take = state::take(self.cells, self.has, mode_room(self.cells.compiled, self.depth), self.unit);
            methods.inlined("fn take(&mut self, start: usize, found: Found) -> Found", take);
            functions.append(state::functions_of_words(self.cells.compiled, self.has, self.regexes, self.unit));
        }
        if self.has.state {
            state::add_effects(self.cells.compiled, self.unit);
        }
        if self.is_exact && self.has.spellings {
            functions.append(state::spelled(self.cells, self.has, self.folded, self.unit));
        }
        let mut code = lines("#[derive(Clone)]");
        code.block("pub struct Scanner<'t>", fields).blank().block("impl<'t> Scanner<'t>", methods).append(functions);
        code
    }

    /// The name and the type of each field that starts with its default.
    fn fields_of_state(&mut self) -> Vec<(&'static str, String)> {
        let modes = mode_room(self.cells.compiled, self.depth);
        let mut fields: Vec<(&str, String)> = Vec::new();
        if self.has.state {
            self.unit.import("ids", &["ModeId", "Previous", "Spelling"]);
            self.unit.import("stack", &["FixedStack"]);
            self.unit.import("state/modes", &["ModeState"]);
            fields.push(("state", format!("ModeState<FixedStack<ModeId, {modes}>>")));
        }
        if self.has.captures {
            self.unit.import("state/captures", &["Captured", "Captures"]);
            fields.push(("captures", format!("Captures<FixedStack<Captured<&'t Input>, {}>>", modes + 1)));
        }
        if self.has.here_documents {
            self.unit.import("state/here_document", &["Announced", "HereDocuments"]);
            fields.push(("documents", format!("HereDocuments<FixedStack<Announced<&'t Input>, {}>>", self.depth)));
        }
        if self.has.terminator {
            self.unit.import("fixed/terminator", &["FixedTerminator"]);
            fields.push(("terminator", "Option<FixedTerminator<'t>>".to_owned()));
        }
        if self.is_exact {
            self.unit.import("scan/debt", &["Debt"]);
            fields.push(("debt", "Option<Debt<<Tables as Rules>::Memory>>".to_owned()));
        }
        fields
    }

    /// The next token and its start. After the text come its markers.
    fn next(&mut self) -> Code {
        let mut conditions: Vec<&str> = Vec::new();
        if self.is_exact {
            conditions.push("self.debt.is_none()");
        }
        if self.has.here_documents {
            conditions.push("self.documents.is_empty()");
        }
        if self.has.terminator {
            conditions.push("self.terminator.is_none()");
        }
        let root =
            if self.cells.starts.len() > 1 { format!(", {}", self.root("self.state.previous")) } else { String::new() };
        let mut fast = format!("fast(self.text.as_ref(), &mut start, may_skip{root})");
        if !conditions.is_empty() {
            self.unit.import("hint", &["cold_path"]);
            fast = format!("if {} {{ {fast} }} else {{ cold_path(); None }}", conditions.join(" && "));
        }
        let mut body = lines("let mut start = self.at;");
        body.block_then(
            format!("let found = match {fast}"),
            lines("Some(found) => found,\nNone => self.slow(start)?,"),
            ";",
        );
        body.line("self.at = found.end;");
        body.line(if self.has.effects { "Some((start, self.take(start, found)))" } else { "Some((start, found))" });
        body
    }

    /// The root of the rules after a token of the class `previous`.
    fn root(&mut self, previous: &str) -> String {
        let roots = &self.cells.compiled.roots;
        if !self.has.effects {
            return roots.all[0].index().to_string();
        }
        format!("usize::from(ROOTS[self.state.mode.index() * {} + {previous}.index()])", roots.classes)
    }

    /// The token at `at`, which `fast` could not tell.
    fn slow(&mut self) -> Code {
        let compiled = self.cells.compiled;
        let mut body = Code::new();
        if self.has.here_documents {
            let due = "if let Some(document) = self.documents.due(at == self.text.len())";
            body.block(due, lines("return Some(body(self.text, at, document));"));
        }
        body.block("if at == self.text.len()", self.marker());
        if self.has.effects {
            self.unit.data.line(table("ROOTS", "u16", compiled.roots.all.iter().map(|root| root.0)));
            self.unit.data.line(table("UNMATCHED", "u16", compiled.modes.iter().map(|mode| mode.unmatched)));
            body.line("let tag = UNMATCHED[self.state.mode.index()];");
            body.line("let previous = EFFECTS[usize::from(tag)].class(&CLASSES, Spelling::OTHER).unwrap_or(self.state.previous);");
        } else {
            body.line(format!("let tag = {};", compiled.modes[0].unmatched));
        }
        body.append(if self.is_exact { self.exact() } else { self.longest() });
        body
    }

    fn marker(&mut self) -> Code {
        let compiled = self.cells.compiled;
        let mut code = lines("self.at = at;");
        if !self.has.markers {
            return code.line("return None;").clone();
        }
        self.unit.data.line(table("UNCLOSED", "Option<u16>", compiled.modes.iter().map(|mode| option(mode.unclosed))));
        // Passes may have tokens of their own to give before the last.
        let eof = if compiled.spec.passes.is_empty() { compiled.eof } else { None };
        code.line(format!("let tag = self.state.next_marker(|mode| UNCLOSED[mode.index()], {})?;", option(eof)));
        code.line("self.state.take_marker(EFFECTS[usize::from(tag)].role);");
        code.line("return Some(Found::new(at, tag, 0));");
        code
    }

    fn longest(&mut self) -> Code {
        self.unit.import("fixed/longest", &["token"]);
        let mut code = lines("let bytes: &[u8] = self.text.as_ref();");
        let start_state = if let [start] = self.cells.starts[..] {
            format!("|_, _| {}", start.index())
        } else {
            code.line(format!("let roots = [{}, {}];", self.root("self.state.previous"), self.root("previous")));
            "|at, is_later| Tables::start_state(bytes, roots[usize::from(is_later)], at)".to_owned()
        };
        let arms = lines("(end, Some(ending)) => ended(ending, end),\n(end, None) => Some(Found::new(end, tag, 0)),");
        code.block(format!("match token::<Tables>(bytes, at, {start_state})"), arms);
        code
    }

    fn exact(&mut self) -> Code {
        self.unit.import("fixed/rules", &["FixedJob"]);
        self.unit.import("ids", &["ModeId", "Previous"]);
        self.unit.import("scan/exact", &["Unmatched"]);
        self.unit.import("scan/job", &["Start"]);
        let mut code = Code::new();
        let takes_match = if self.has.terminator { "self.terminator.is_none()" } else { "true" };
        if self.has.effects {
            code.line(format!("let start = Start {{ at, mode: self.state.mode, previous: self.state.previous, takes_match: {takes_match} }};"));
        } else {
            code.line("let previous = Previous(0);\nlet start = Start { at, mode: ModeId::MAIN, previous, takes_match: true };");
        }
        code.line("let unmatched = Unmatched { tag, previous };");
        let word = if self.has.captures { "self.captures.current().copied()" } else { "None" };
        code.line(format!("let job = FixedJob::<Tables> {{ text: self.text, word: {word} }};"));
        if self.has.terminator {
            let mut arms = lines("Some(terminator) => terminator.token(&job, EFFECTS, start, unmatched, debt),");
            arms.line("None => job.token(start, unmatched, debt),");
            code.block_then("let found = job.paying(at, &mut self.debt, |debt| match &mut self.terminator", arms, ");");
        } else {
            code.line("let found = job.paying(at, &mut self.debt, |debt| job.token(start, unmatched, debt));");
        }
        if self.has.spellings {
            code.line("Some(spelled(found.end, found.tag, self.text.slice(at..found.end)))");
        } else {
            code.line("Some(Found::new(found.end, found.tag, 0))");
        }
        code
    }
}
