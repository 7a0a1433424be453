//! Answers the page's requests. Offsets in them count UTF-16 units.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use nomlex::explain::RulePlace;
use nomlex::{Diagnostic, Grammar, GrammarError, Lexer, Registry, Token};
use serde_json::{Value, json};

use super::examples::with_example;
use super::file::GrammarFile;
use super::offsets::{in_bytes, in_units};
use super::reach::confined;
use crate::new::TEMPLATE;

/// Findings, and places of tokens with errors, that the page is told of.
const MOST_FINDINGS: usize = 100;
const MOST_ERRORS: usize = 1000;

/// Characters of a value in the table.
const LONGEST_VALUE: usize = 120;

pub struct Workbench {
    registry: Registry,
    /// What the grammar is called, and what its paths are relative to.
    path: PathBuf,
    file: Option<GrammarFile>,
    /// The text to start from, unless the file has one.
    initial: String,
    toml: Lexer,
    /// The last grammar that built.
    last: Mutex<Option<(String, Lexer)>>,
}

impl Workbench {
    pub fn new(registry: Registry, built_in: Option<&str>, file: Option<GrammarFile>) -> Result<Workbench, String> {
        let unsaved = || PathBuf::from(format!("{}.toml", built_in.unwrap_or("grammar")));
        Ok(Workbench {
            initial: built_in.and_then(|name| registry.source(name)).unwrap_or(TEMPLATE).to_owned(),
            toml: Grammar::from_toml(registry.source("toml").unwrap_or_default())
                .and_then(|grammar| grammar.build())
                .map_err(summary)?,
            registry: confined(registry, file.as_ref())?,
            path: file.as_ref().map_or_else(unsaved, |file| file.path.clone()),
            file,
            last: Mutex::new(None),
        })
    }

    /// `None` if there is no such `call`.
    pub fn answer(&self, call: &str, request: &Value) -> Option<Result<Value, String>> {
        let answer: fn(&Workbench, &Value) -> Result<Value, String> = match call {
            "start" => Workbench::start,
            "source" => Workbench::source,
            "check" => Workbench::check,
            "lex" => Workbench::lex,
            "explain" => Workbench::explain,
            "add-example" => Workbench::add_example,
            "save" => Workbench::save,
            _ => return None,
        };
        Some(answer(self, request))
    }

    fn start(&self, _: &Value) -> Result<Value, String> {
        let (text, version) =
            self.file.as_ref().map(GrammarFile::read).transpose()?.map(|file| (file.text, file.version)).unzip();
        let built_in: Vec<String> = self.registry.list().into_iter().map(|grammar| grammar.name).collect();
        let text = text.flatten();
        let name = self.path.display().to_string();
        let exists = text.is_some();
        let grammar = text.unwrap_or_else(|| self.initial.clone());
        Ok(json!({ "name": name, "grammar": grammar, "version": version, "exists": exists, "builtIn": built_in }))
    }

    /// A built-in grammar, or for any other name the template.
    fn source(&self, request: &Value) -> Result<Value, String> {
        Ok(json!({ "grammar": self.registry.source(text(request, "name")?).unwrap_or(TEMPLATE) }))
    }

    fn check(&self, request: &Value) -> Result<Value, String> {
        let source = text(request, "grammar")?;
        let problem = |level: &str, diagnostic: &Diagnostic| {
            let is_own = diagnostic.path() == Some(&*self.path.to_string_lossy());
            let place = diagnostic.position().map(|at| format!("{}:{at}", diagnostic.path().unwrap_or_default()));
            let range = if is_own { diagnostic.range().map(|range| span(source, range)) } else { None };
            json!({ "level": level, "message": diagnostic.message(), "help": diagnostic.help(), "place": place, "range": range })
        };
        let checked = self.registry.draft(&self.path, source).and_then(|draft| {
            self.remember(source, draft.grammar.build()?);
            Ok((draft.grammar.lint()?, draft.examples, draft.name_clashes))
        });
        let colours = tokens(&self.toml, source, 0..usize::MAX, |token, range| {
            json!([range.start, range.end, token.highlight().name()])
        });
        let (mut problems, mut examples): (Vec<Value>, Vec<Value>) = Default::default();
        match &checked {
            Err(error) => problems.extend(error.diagnostics().iter().map(|mistake| problem("mistake", mistake))),
            Ok((findings, inputs, name_clashes)) => {
                problems.extend(name_clashes.iter().map(|clash| problem("finding", clash)));
                for (name, input) in inputs {
                    match input {
                        Ok(input) => examples.push(json!({ "name": name, "input": input })),
                        Err(error) => problems.push(problem("finding", error)),
                    }
                }
                for (level, is_note) in [("finding", false), ("note", true)] {
                    let found = findings.iter().filter(|finding| finding.is_note() == is_note).take(MOST_FINDINGS);
                    problems.extend(found.map(|finding| problem(level, &finding.diagnostic)));
                }
            }
        }
        Ok(json!({ "builds": checked.is_ok(), "problems": problems, "examples": examples, "colours": colours }))
    }

    /// The tokens of the sample that touch the stretch `from` to `to`, and a count of all.
    fn lex(&self, request: &Value) -> Result<Value, String> {
        let lexer = self.lexer(request)?;
        let sample = text(request, "sample")?;
        let mut count = 0;
        let mut first_index = 0;
        let mut errors = Vec::new();
        let stretch = number(request, "from")?..number(request, "to")?;
        let rows = tokens(&lexer, sample, stretch.clone(), |token, range| {
            let value = token.value().map(|value| value.to_string().chars().take(LONGEST_VALUE).collect::<String>());
            json!({
                "start": range.start, "end": range.end, "kind": token.kind(), "colour": token.highlight().name(),
                "trivia": token.is_trivia(), "value": value, "error": token.error(),
            })
        });
        for (token, range) in with_units(&lexer, sample) {
            count += 1;
            first_index += usize::from(is_before(&range, stretch.start));
            errors.extend(token.error().map(|_| range.start));
        }
        Ok(json!({
            "tokens": rows, "firstIndex": first_index, "count": count,
            "errorCount": errors.len(), "errors": errors[..errors.len().min(MOST_ERRORS)],
        }))
    }

    fn explain(&self, request: &Value) -> Result<Value, String> {
        let lexer = self.lexer(request)?;
        let source = text(request, "grammar")?;
        let sample = text(request, "sample")?;
        // A marker has no text, and so no offset of its own.
        let why = match number(request, "index") {
            Ok(index) => lexer.explain_nth(sample, index),
            Err(_) => lexer.explain(sample, in_bytes(sample, number(request, "offset")?)),
        };
        let why = why.map_err(|error| error.message().to_owned())?;
        let own = |rule: &RulePlace| {
            if rule.file != self.path.to_string_lossy() {
                return None;
            }
            Some(span(source, rule.range.clone()?))
        };
        let rule = why.rule.as_ref().or(why.closest.as_ref().map(|closest| &closest.rule));
        Ok(json!({ "report": why.to_string(), "rule": rule.and_then(own) }))
    }

    fn add_example(&self, request: &Value) -> Result<Value, String> {
        let source = text(request, "grammar")?;
        let sample = text(request, "sample")?;
        let name = text(request, "name")?;
        let draft = self.registry.draft(&self.path, source).map_err(summary)?;
        if draft.examples.iter().any(|(known, _)| known.to_lowercase() == name.to_lowercase()) {
            return Err(format!("there is already an example named `{name}`"));
        }
        let has_errors = self.lexer(request)?.tokens(sample).any(|token| token.error().is_some());
        let grammar = with_example(source, name, sample, has_errors);
        if self.registry.draft(&self.path, &grammar).map_err(summary)?.name_clashes.len() > draft.name_clashes.len() {
            return Err(format!("`{name}` would have the same snapshot file as another example; choose another name"));
        }
        Ok(json!({ "grammar": grammar }))
    }

    fn save(&self, request: &Value) -> Result<Value, String> {
        let file = self.file.as_ref().ok_or("the playground was started without a file, so it writes none")?;
        Ok(json!({ "version": file.save(text(request, "grammar")?, text(request, "version")?)? }))
    }

    fn lexer(&self, request: &Value) -> Result<Lexer, String> {
        let source = text(request, "grammar")?;
        let last = self.last.lock().unwrap_or_else(PoisonError::into_inner).clone();
        if let Some((_, lexer)) = last.filter(|last| last.0 == source) {
            return Ok(lexer);
        }
        let lexer = self.registry.draft(&self.path, source).and_then(|draft| draft.grammar.build()).map_err(summary)?;
        self.remember(source, lexer.clone());
        Ok(lexer)
    }

    fn remember(&self, source: &str, lexer: Lexer) {
        *self.last.lock().unwrap_or_else(PoisonError::into_inner) = Some((source.to_owned(), lexer));
    }
}

fn with_units<'a>(lexer: &'a Lexer, text: &'a str) -> impl Iterator<Item = (Token<'a>, Range<usize>)> {
    lexer.tokens(text).scan(0, |end, token| {
        let start = std::mem::replace(end, *end + in_units(token.text(), usize::MAX));
        Some((token, start..*end))
    })
}

/// A row for each token that touches `stretch`, of the first so many that a page can show.
fn tokens(lexer: &Lexer, text: &str, stretch: Range<usize>, row: impl Fn(Token, Range<usize>) -> Value) -> Vec<Value> {
    const MOST_ROWS: usize = 200_000;
    let from_start = with_units(lexer, text).skip_while(|(_, range)| is_before(range, stretch.start));
    let rows = from_start.take_while(|(_, range)| range.start < stretch.end || *range == (stretch.end..stretch.end));
    rows.take(MOST_ROWS).map(|(token, range)| row(token, range)).collect()
}

/// A marker at `offset` is not before it.
fn is_before(range: &Range<usize>, offset: usize) -> bool {
    range.start < offset && range.end <= offset
}

fn span(text: &str, range: Range<usize>) -> Value {
    json!({ "start": in_units(text, range.start), "end": in_units(text, range.end) })
}

fn text<'r>(request: &'r Value, key: &str) -> Result<&'r str, String> {
    request[key].as_str().ok_or_else(|| format!("the request needs the text `{key}`"))
}

fn number(request: &Value, key: &str) -> Result<usize, String> {
    request[key]
        .as_u64()
        .and_then(|number| number.try_into().ok())
        .ok_or_else(|| format!("the request needs the number `{key}`"))
}

fn summary(error: GrammarError) -> String {
    format!("the grammar has a mistake: {}", error.diagnostics()[0].message())
}
