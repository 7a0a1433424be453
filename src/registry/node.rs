//! A TOML document in which every value knows its place, and reading it without stopping at a mistake.

use std::cell::RefCell;
use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::nesting::{DEEPEST, too_deep};
use crate::grammar::MOST_MISTAKES;
use crate::source::{Diagnostic, Origin, SourceFile, nearest, one_of};
use crate::token::intern;

/// The mistakes found so far.
#[derive(Default)]
pub(super) struct Mistakes(RefCell<Vec<Diagnostic>>);

impl Mistakes {
    /// Notes a mistake, and gives `None` for what could not be read.
    pub fn add<T>(&self, mistake: impl FnOnce() -> Diagnostic) -> Option<T> {
        if self.count() < MOST_MISTAKES {
            self.0.borrow_mut().push(mistake());
        }
        None
    }

    pub fn at<T>(&self, origin: &Origin, message: impl Into<String>) -> Option<T> {
        self.add(|| origin.diagnostic(message))
    }

    /// Notes that `name` is none of the `known` names of its sort.
    pub fn unknown<'k, T>(
        &self,
        origin: Option<&Origin>,
        sort: &str,
        name: &str,
        known: impl IntoIterator<Item = &'k str>,
    ) -> Option<T> {
        self.add(|| {
            let known: Vec<&str> = known.into_iter().collect();
            let help = match nearest(name, known.iter().copied()) {
                Some(near) => format!("did you mean `{near}`?"),
                None if known.is_empty() => "none is defined".to_owned(),
                None => format!("expected {}", listed(&known[..known.len().min(40)])),
            };
            Origin::report(origin, format!("unknown {sort} `{name}`")).with_help(help)
        })
    }

    pub fn count(&self) -> usize {
        self.0.borrow().len()
    }

    pub fn take(&self) -> Vec<Diagnostic> {
        self.0.take()
    }
}

pub(super) fn listed(names: &[&str]) -> String {
    one_of(names.iter().map(|name| format!("`{name}`")))
}

#[derive(Clone)]
pub(super) struct Node {
    pub origin: Origin,
    pub value: Item,
}

#[derive(Clone)]
pub(super) enum Item {
    Text(String),
    Boolean(bool),
    /// `None` if it is too large.
    Integer(Option<i128>),
    List(Vec<Node>),
    Table(Vec<Field>),
    Other(&'static str),
}

#[derive(Clone)]
pub(super) struct Field {
    pub key: String,
    pub key_origin: Origin,
    pub node: Node,
}

impl Node {
    /// A whole document, unless it has syntax errors.
    pub fn parse(file: &Arc<SourceFile>, mistakes: &Mistakes) -> Option<Node> {
        if let Some(range) = too_deep(&file.text) {
            let message = format!("invalid TOML: keys, tables and lists nest more than {DEEPEST} deep");
            return mistakes.at(&Origin { file: file.clone(), range }, message);
        }
        let (table, errors) = DeTable::parse_recoverable(&file.text);
        let mut last_line = None;
        for error in errors.iter().take(MOST_MISTAKES) {
            let range = error.span().unwrap_or(0..0);
            // The parser's later complaints about one line follow from its first.
            let line = file.text.get(..range.start).map(|before| before.rfind('\n'));
            if last_line.replace(line) != Some(line) {
                mistakes.at::<()>(&Origin { file: file.clone(), range }, format!("invalid TOML: {}", error.message()));
            }
        }
        errors.is_empty().then(|| Node::convert(file, &Spanned::new(0..0, DeValue::Table(table.into_inner()))))
    }

    /// The one value that stands in `file` from `start` on.
    pub fn parse_value(file: &Arc<SourceFile>, start: usize) -> Option<Node> {
        let padded = " ".repeat(start) + &file.text[start..];
        let document = format!("v={}", padded.get(2..)?);
        if too_deep(&document).is_some() {
            return None;
        }
        let table = DeTable::parse(&document).ok()?.into_inner();
        (table.len() == 1).then(|| table.values().next().map(|value| Node::convert(file, value)))?
    }

    fn convert(file: &Arc<SourceFile>, spanned: &Spanned<DeValue>) -> Node {
        let origin = |range| Origin { file: file.clone(), range };
        let value = match spanned.get_ref() {
            DeValue::String(text) => Item::Text(text.to_string()),
            DeValue::Boolean(boolean) => Item::Boolean(*boolean),
            DeValue::Integer(integer) => Item::Integer(i128::from_str_radix(integer.as_str(), integer.radix()).ok()),
            DeValue::Array(items) => Item::List(items.iter().map(|item| Node::convert(file, item)).collect()),
            DeValue::Table(table) => Item::Table(
                table
                    .iter()
                    .map(|(key, value)| Field {
                        key: key.get_ref().to_string(),
                        key_origin: origin(key.span()),
                        node: Node::convert(file, value),
                    })
                    .collect(),
            ),
            DeValue::Float(_) => Item::Other("a float"),
            DeValue::Datetime(_) => Item::Other("a date"),
        };
        Node { origin: origin(spanned.span()), value }
    }

    pub fn view<'n>(&'n self, key: &'n str, mistakes: &'n Mistakes) -> View<'n> {
        View { node: self, key, mistakes, hint: None }
    }
}

/// A value under some key. Each way of reading it notes a mistake if it is of another type.
#[derive(Clone, Copy)]
pub(super) struct View<'n> {
    pub node: &'n Node,
    pub key: &'n str,
    pub mistakes: &'n Mistakes,
    /// Shown beside a mistake of type.
    pub hint: Option<&'n str>,
}

impl<'n> View<'n> {
    pub fn origin(self) -> &'n Origin {
        &self.node.origin
    }

    pub fn mistake<T>(self, message: impl Into<String>) -> Option<T> {
        self.mistakes.add(|| self.hint.into_iter().fold(self.origin().diagnostic(message), Diagnostic::with_help))
    }

    pub fn expected<T>(self, wanted: &str) -> Option<T> {
        let found = match &self.node.value {
            Item::Text(text) => {
                &format!("the text {}", crate::source::quote(&text.chars().take(40).collect::<String>()))
            }
            Item::Boolean(_) => "a boolean",
            Item::Integer(_) => "an integer",
            Item::List(_) => "a list",
            Item::Table(_) => "a table",
            Item::Other(sort) => sort,
        };
        self.mistake(format!("`{}` needs {wanted}, not {found}", self.key))
    }

    pub fn text(self) -> Option<&'n str> {
        if let Item::Text(text) = &self.node.value { Some(text) } else { self.expected("text in quotes") }
    }

    pub fn kind(self) -> Option<&'static str> {
        self.text()
            .and_then(|name| if name.is_empty() { self.mistake("a kind needs a name") } else { Some(intern(name)) })
    }

    pub fn character(self) -> Option<char> {
        self.text()?.parse().ok().or_else(|| self.expected("one character"))
    }

    pub fn boolean(self) -> Option<bool> {
        if let Item::Boolean(boolean) = self.node.value { Some(boolean) } else { self.expected("`true` or `false`") }
    }

    pub fn count(self) -> Option<usize> {
        self.integer_or("a whole number from 0 up")
    }

    pub fn integer<T: TryFrom<i128>>(self) -> Option<T> {
        self.integer_or("a whole number that is in range")
    }

    fn integer_or<T: TryFrom<i128>>(self, wanted: &str) -> Option<T> {
        let integer = if let Item::Integer(integer) = self.node.value { integer } else { None };
        integer.and_then(|integer| T::try_from(integer).ok()).or_else(|| self.expected(wanted))
    }

    pub fn choice<T: Copy>(self, choices: &[(&str, T)]) -> Option<T> {
        let chosen = choices.iter().find(|choice| matches!(&self.node.value, Item::Text(text) if text == choice.0));
        chosen
            .map(|choice| choice.1)
            .or_else(|| self.expected(&listed(&choices.iter().map(|choice| choice.0).collect::<Vec<_>>())))
    }

    pub fn list(self) -> Vec<View<'n>> {
        let items = if let Item::List(items) = &self.node.value { Some(&items[..]) } else { self.expected("a list") };
        items.into_iter().flatten().map(|node| View { node, ..self }).collect()
    }

    /// The items of a list, or the value alone.
    pub fn one_or_more(self) -> Vec<View<'n>> {
        if matches!(self.node.value, Item::List(_)) { self.list() } else { vec![self] }
    }

    pub fn texts(self) -> Vec<&'n str> {
        self.one_or_more().into_iter().filter_map(View::text).collect()
    }

    pub fn kinds(self) -> Vec<&'static str> {
        self.one_or_more().into_iter().filter_map(View::kind).collect()
    }

    /// Two texts in a list.
    pub fn pair(self) -> Option<(&'n str, &'n str)> {
        match &self.node.value {
            Item::List(items) if items.len() == 2 => self.list()[0].text().zip(self.list()[1].text()),
            _ => self.expected("pairs such as `[\"(\", \")\"]`"),
        }
    }

    /// The fields of a table with any keys.
    pub fn fields(self) -> &'n [Field] {
        if let Item::Table(fields) = &self.node.value { fields } else { self.expected("a table").unwrap_or_default() }
    }

    pub fn field(self, field: &'n Field) -> View<'n> {
        View { node: &field.node, key: &field.key, ..self }
    }

    pub fn any_table(self) -> Table<'n> {
        Table { view: self, fields: self.fields(), has_unknown_keys: false }
    }

    /// A table whose keys are among `known`.
    pub fn table(self, known: &[&str]) -> Option<Table<'n>> {
        let Item::Table(fields) = &self.node.value else { return self.expected("a table") };
        let mut has_unknown_keys = false;
        for field in fields.iter().filter(|field| !known.contains(&field.key.as_str())) {
            self.mistakes.unknown::<()>(Some(&field.key_origin), "key", &field.key, known.iter().copied());
            has_unknown_keys = true;
        }
        Some(Table { view: self, fields, has_unknown_keys })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Table<'n> {
    pub view: View<'n>,
    pub fields: &'n [Field],
    has_unknown_keys: bool,
}

impl<'n> Table<'n> {
    pub fn get(self, key: &str) -> Option<View<'n>> {
        self.fields.iter().find(|field| field.key == key).map(|field| self.view.field(field))
    }

    pub fn required(self, key: &str) -> Option<View<'n>> {
        self.get(key).or_else(|| self.lacks(&format!("`{key}`")))
    }

    /// Notes that something is missing, unless a misspelt key is the likely cause.
    pub fn lacks<T>(self, what: &str) -> Option<T> {
        if self.has_unknown_keys { None } else { self.view.mistake(format!("this `{}` needs {what}", self.view.key)) }
    }

    /// The one of `keys` that the table has. A second is a mistake.
    pub fn one_of(self, keys: &[&str]) -> Option<View<'n>> {
        let mut present = self.fields.iter().filter(|field| keys.contains(&field.key.as_str()));
        let first = present.next()?;
        for other in present {
            _ = self
                .view
                .mistakes
                .at::<()>(&other.key_origin, format!("`{}` cannot stand beside `{}`", other.key, first.key))
        }
        Some(self.view.field(first))
    }

    pub fn flag(self, key: &str) -> bool {
        self.get(key).and_then(View::boolean) == Some(true)
    }

    pub fn list(self, key: &str) -> Vec<View<'n>> {
        self.get(key).map(View::list).unwrap_or_default()
    }

    /// The fields of the table under `key`, which may have any keys.
    pub fn entries(self, key: &str) -> impl Iterator<Item = (&'n Field, View<'n>)> + use<'n> {
        self.get(key).into_iter().flat_map(|view| view.fields().iter().map(move |field| (field, view.field(field))))
    }

    /// Applies the value of `key`, if it is there and can be read, to a builder.
    pub fn set<B, T>(
        self,
        builder: B,
        key: &str,
        read: impl FnOnce(View<'n>) -> Option<T>,
        set: impl FnOnce(B, T) -> B,
    ) -> B {
        match self.get(key).and_then(read) {
            Some(value) => set(builder, value),
            None => builder,
        }
    }

    /// Applies `set` if the flag `key` is true.
    pub fn set_if<B>(self, builder: B, key: &str, set: impl FnOnce(B) -> B) -> B {
        if self.flag(key) { set(builder) } else { builder }
    }
}
