//! Writes the passes: their steps as they stand in `pass/steps/`, with this lexer's tables.

use std::any::Any;
use std::collections::BTreeMap;
use std::fmt::{Debug, Write};

use super::literals::{FIRST_TAG, list, tag};
use crate::lexer::Program;
use crate::pass::Texts;
use crate::pass::steps::{attach::Attach, indent::Indenter, json::Checker, merge::Merge, trim::Trim};
use crate::token::Tag;

pub(super) struct Stages {
    /// The type `Passes`.
    pub code: String,
    /// The modules of the steps, if there are any.
    pub steps: Option<String>,
}

/// A step's module, its source, its type, and its fields.
type Written = (&'static str, &'static str, &'static str, String);

impl Stages {
    /// The error is the name of a pass that is not built in.
    pub fn new(program: &Program, is_bytes: bool) -> Result<Stages, &'static str> {
        let (mut statics, mut fields, mut starts, mut modules) =
            (String::new(), String::new(), String::new(), BTreeMap::new());
        let mut chain = "source()".to_owned();
        for (index, (name, step)) in program.passes.steps().enumerate() {
            let (module, source, sort, values) = written(step, is_bytes).ok_or(name)?;
            modules.insert(module, source);
            _ = writeln!(
                statics,
                "static PASS_{index}: {module}::{sort} = {{\n    use {module}::*;\n    {sort} {{ {values} }}\n}};\n"
            );
            _ = writeln!(fields, "    stage_{index}: Stage<'t, <{module}::{sort} as Step>::State>,");
            _ = write!(starts, ", stage_{index}: Stage::new(text)");
            chain = format!(
                "self.stage_{index}.pull(&PASS_{index}, {})",
                if index == 0 { "&mut source".to_owned() } else { format!("|| {chain}") }
            );
        }
        let imports = modules.keys().map(|module| format!("use super::stages::{module};\n")).collect::<String>();
        let imports =
            if modules.is_empty() { imports } else { imports + "use super::stages::{Sort, Stage, Step, Texts};\n\n" };
        let code = format!(
            "{imports}{statics}#[derive(Clone)]\npub struct Passes<'t> {{\n    text: core::marker::PhantomData<&'t [u8]>,\n{fields}}}\n\n\
             impl<'t> Passes<'t> {{\n    #[inline(always)]\n    pub fn new(text: &'t [u8]) -> Self {{\n        \
             Passes {{ text: core::marker::PhantomData{starts} }}\n    }}\n\n    \
             pub fn pull(&mut self, mut source: impl FnMut() -> Option<Raw>) -> Option<Raw> {{\n        {chain}\n    }}\n}}\n"
        );
        let steps = modules.iter().map(|(module, source)| format!("pub mod {module} {{\n{source}}}\n"));
        Ok(Stages { code, steps: (!modules.is_empty()).then(|| steps.collect()) })
    }
}

fn written(step: &dyn Any, is_bytes: bool) -> Option<Written> {
    macro_rules! step {
        ($module:literal, $sort:literal, $($format:tt)*) => {
            Some(($module, include_str!(concat!("../pass/steps/", $module, ".rs")), $sort, format!($($format)*)))
        };
    }
    let texts = |texts: &Texts| {
        let latin = |text: &String| text.chars().map(|c| u8::try_from(c).ok()).collect::<Option<Vec<u8>>>();
        let bytes =
            texts.texts.iter().filter_map(|text| if is_bytes { latin(text) } else { Some(text.clone().into_bytes()) });
        format!("Texts(&{})", list(bytes.map(|bytes| format!("b\"{}\"", bytes.escape_ascii()))))
    };
    if let Some(Merge { joins, merged }) = step.downcast_ref() {
        step!("merge", "Merge", "joins: {}, merged: {}", facts("", joins), tags(merged))
    } else if let Some(Trim { as_trivia }) = step.downcast_ref() {
        step!("trim", "Trim", "as_trivia: {}", tags(as_trivia))
    } else if let Some(Attach { side, roles, padded }) = step.downcast_ref() {
        step!("attach", "Attach", "side: Side::{side:?}, roles: {}, padded: {}", facts("Role::", roles), tags(padded))
    } else if let Some(own) = step.downcast_ref::<Indenter>() {
        let Indenter { newline, indent, dedent, no_such_level, mixed_tabs, .. } = own;
        let markers = [
            ("newline", newline),
            ("indent", indent),
            ("dedent", dedent),
            ("no_such_level", no_such_level),
            ("mixed_tabs", mixed_tabs),
        ];
        let markers: String = markers.map(|(name, sort)| format!("{name}: Sort({}), ", tag(sort.0))).concat();
        let (roles, as_trivia, openers, closers) =
            (facts("Role::", &own.roles), tags(&own.as_trivia), texts(&own.openers), texts(&own.closers));
        // Its tokens have no tags by spelling, so it has to see each.
        step!(
            "indent",
            "Indenter",
            "{markers}roles: {roles}, as_trivia: {as_trivia}, openers: {openers}, closers: {closers}, steps: &[]"
        )
    } else {
        let own: &Checker = step.downcast_ref()?;
        let Checker { empty_object, empty_array, member_comma, open_key, close_key, string, .. } = *own;
        let plain = [
            ("empty_object", empty_object),
            ("empty_array", empty_array),
            ("member_comma", member_comma),
            ("open_key", open_key),
            ("close_key", close_key),
            ("string", string),
        ];
        let plain: String = plain.map(|(name, own)| format!("{name}: {}, ", tag(own))).concat();
        let (roles, as_key, as_error) = (facts("Role::", &own.roles), tags(&own.as_key), tags(&own.as_error));
        let (empty, expected) = (own.empty.map(tag), own.expected.map(tag));
        step!(
            "json",
            "Checker",
            "{plain}roles: {roles}, as_key: {as_key}, as_error: {as_error}, empty: {empty:?}, expected: {expected:?}"
        )
    }
}

fn facts(prefix: &str, facts: &[impl Debug]) -> String {
    format!("&{}", list(facts[FIRST_TAG..].iter().map(|fact| format!("{prefix}{fact:?}"))))
}

fn tags(tags: &[Tag]) -> String {
    format!("&{}", list(tags[FIRST_TAG..].iter().map(|&own| tag(own))))
}
