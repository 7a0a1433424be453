//! The words that a scan remembers, on the heap. `nomlex_runtime::state` says what each sort means.
//!
//! Invariant: a state holds no [`Remembered`] that is empty, so that equal states compare equal.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use nomlex_runtime::ids::RuleId;
use nomlex_runtime::scan::automaton::Stall;
use nomlex_runtime::scan::job::Found;
use nomlex_runtime::state::captures::{Captured, Captures};
use nomlex_runtime::state::effect::Role;
use nomlex_runtime::state::here_document::{Announced, Closer, HereDocuments};
use nomlex_runtime::state::terminator::is_terminator;

use super::job::Job;
use crate::lexer::compiled::Program;
use crate::pattern::{is_bare, line_length};
use crate::token::{Tag, Value};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Remembered {
    pub captures: Captures<Vec<Captured<Arc<str>>>>,
    documents: HereDocuments<Vec<Announced<Arc<str>>>>,
    pub terminator: Option<NamedTerminator>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct NamedTerminator {
    pub text: Arc<str>,
    /// The rule of the token that has named it.
    pub rule: RuleId,
}

impl Remembered {
    pub fn is_empty(&self) -> bool {
        self.captures.current().is_none() && !self.overrules()
    }

    /// Whether some word may decide a token, whatever the rules find.
    #[inline]
    pub fn overrules(&self) -> bool {
        !self.documents.is_empty() || self.terminator.is_some()
    }

    /// Takes note of the `token` with `tag`, which has this `role` and after which so many modes are pushed.
    pub fn take(&mut self, job: &Job, tag: Tag, role: Role, token: Range<usize>, depth: usize) {
        let program = job.program;
        let rule = program.effect(tag).rule.unwrap_or_default();
        let text = &job.text[token.clone()];
        match role {
            Role::Captures => self.captures.capture(depth, captured(job, rule, token).into()),
            Role::Announces => {
                let word = value_or_text(program, tag, text);
                let continuation =
                    program.spec.rules[rule as usize].here_document.as_ref().and_then(|own| own.continuation);
                let is_quoted = continuation.is_some_and(|escape| !is_bare(&word, text, escape));
                let has_room = self.documents.announce(Announced { word: word.into(), rule, is_quoted });
                debug_assert!(has_room, "a vector grows");
                return;
            }
            Role::Body => self.documents.take_body(),
            Role::SetsTerminator => {
                let word = value_or_text(program, tag, text);
                let default =
                    program.spec.rules[rule as usize].terminator.as_ref().and_then(|own| own.default.as_deref());
                self.terminator = if is_terminator(&*word, default) {
                    Some(NamedTerminator { text: word.into(), rule })
                } else {
                    None
                };
            }
            Role::None | Role::Closes | Role::Ends => {}
        }
        self.documents.note(|rule| {
            let settings = program.spec.rules[rule as usize].here_document.as_ref();
            settings.is_some_and(|settings| settings.after == program.tags[tag].kind)
        });
    }

    /// The body of a here-document that starts at `at`, if one does.
    pub fn due_body(&self, job: &Job, at: usize) -> Result<Option<Found>, Stall> {
        let Some(document) = self.documents.due(at == job.text.len()) else { return Ok(None) };
        let rule = document.rule as usize;
        let (Some(settings), Some(tags)) = (&job.program.spec.rules[rule].here_document, job.program.rules[rule].body)
        else {
            return Ok(None);
        };
        let continuation = if document.is_quoted { None } else { settings.continuation };
        let closer = Closer { word: &*document.word, indentation: &settings.indentation, continuation, bracket: None };
        let Some(end) = closer.end_of_body(job.text, at, line_length) else {
            job.needs(usize::MAX)?;
            return Ok(Some(Found { end: job.text.len(), tag: tags.unclosed }));
        };
        // A line is not known to have ended until its LF, or something after its CR.
        job.needs(if job.text[..end].ends_with('\n') { end } else { end + 1 })?;
        Ok(Some(Found { end, tag: tags.closed }))
    }
}

/// The word that `rule` captures of its `token`.
fn captured<'j>(job: &Job<'j>, rule: RuleId, token: Range<usize>) -> &'j str {
    let group = job.program.spec.rules[rule as usize].capture.unwrap_or(0);
    let Some(regex) = &job.program.functions[rule as usize].groups else { return &job.text[token] };
    regex.group(&job.text[job.floor..], token.start - job.floor..token.end - job.floor, group).unwrap_or_default()
}

/// The value of a token if that is text, and else the token's own `text`.
fn value_or_text<'t>(program: &Program, tag: Tag, text: &'t str) -> Cow<'t, str> {
    let decoder = program.tags[tag].decoding.as_ref().and_then(|decoding| program.decoder(decoding.decoder));
    decoder.and_then(|decode| decode(text)).and_then(Value::into_text).unwrap_or(text.into())
}
