//! Steering the lazy iterator: changing its mode, saving its state and resuming.

use super::Lexer;
use super::run::Run;
use super::scan::{ScanState, Scanner};
use super::tokens::{Pace, Tokens};
use crate::grammar::Action;
use crate::pass::Pipeline;
use crate::token::{Raw, TokenKind};

/// What a lexer knows at one place in a text, without the place itself.
///
/// If two states are equal and the same text follows them, so do the same tokens. So after an edit,
/// an editor resumes before it and stops once it is past the edit with the state that it had there.
///
/// ```
/// let lexer = nomlex::Registry::new().grammar("xml")?.build()?;
/// let text = "<a b='c'>";
/// let mut tokens = lexer.tokens(text);
/// tokens.nth(1);
/// let (offset, state) = (tokens.offset(), tokens.save());
/// assert!(lexer.resume(text, offset, &state)?.eq(tokens));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    lexer: u64,
    scan: ScanState,
    /// The rest is what passes have read ahead, in offsets from the place of the state.
    scanned: usize,
    pipeline: Pipeline,
    ready: Vec<Raw>,
}

/// Why a lexer could not be steered.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SteerError {
    /// The grammar has no mode of this name.
    #[error("the grammar has no mode `{0}`")]
    UnknownMode(String),
    /// No mode has been pushed.
    #[error("there is no mode to pop")]
    NothingPushed,
    /// One more mode would be past [`Limits::mode_depth`](crate::Limits::mode_depth).
    #[error("modes are nested past the limit `mode_depth`")]
    TooDeep,
    /// The state was saved from another lexer.
    #[error("the state belongs to another lexer")]
    ForeignState,
    /// The offset is beyond the text or inside a character, or the text that the state had read ahead is not there.
    #[error("the state does not fit the text at offset {0}")]
    BadOffset(usize),
}

impl<K: TokenKind> Lexer<K> {
    /// Goes on from `state` at the byte `offset` of `text`, with the tokens that an unbroken run would give.
    pub fn resume<'a>(&'a self, text: &'a str, offset: usize, state: &State) -> Result<Tokens<'a, K>, SteerError> {
        if state.lexer != self.id {
            return Err(SteerError::ForeignState);
        }
        let mut places = [0, state.scanned]
            .into_iter()
            .chain(state.pipeline.offsets())
            .chain(state.ready.iter().map(|raw| raw.end()));
        let is_past_the_end = state.scan.is_done() && offset.saturating_add(state.scanned) != text.len();
        let splits_the_mark = offset < self.job(text).floor && state.scanned > 0;
        if is_past_the_end
            || splits_the_mark
            || !places.all(|place| text.is_char_boundary(offset.saturating_add(place)))
        {
            return Err(SteerError::BadOffset(offset));
        }
        let mut tokens = self.stepped(text);
        tokens.restore(offset, state);
        Ok(tokens)
    }

    /// An iterator that reads no further ahead than it must.
    pub(crate) fn stepped<'a>(&'a self, text: &'a str) -> Tokens<'a, K> {
        let mut tokens = self.tokens(text);
        (tokens.pace, tokens.direct) = (Pace::Stepped, None);
        tokens
    }
}

impl<'a, K: TokenKind> Tokens<'a, K> {
    /// The name of the mode in which the next token will be read.
    pub fn mode(&mut self) -> &'a str {
        &self.lexer.program().modes[self.steered().scanner.state.mode as usize].name
    }

    /// Reads the text from here on in `mode`, until a pop. A token that a pass has already read stays as it is.
    pub fn push_mode(&mut self, mode: &str) -> Result<(), SteerError> {
        let mode = self.lexer.program().mode_named(mode).ok_or_else(|| SteerError::UnknownMode(mode.to_owned()))?;
        self.change_mode(Action::Push(mode)).then_some(()).ok_or(SteerError::TooDeep)
    }

    /// Returns to the mode before the last push, whether a rule or you made it.
    pub fn pop_mode(&mut self) -> Result<(), SteerError> {
        self.change_mode(Action::Pop).then_some(()).ok_or(SteerError::NothingPushed)
    }

    /// The state at [`offset`](Self::offset), for [`Lexer::resume`].
    pub fn save(&mut self) -> State {
        let (lexer, start) = (self.lexer.id, self.start);
        let run = self.steered();
        let (scan, scanned, mut pipeline) = (run.scanner.state.clone(), run.scanner.at - start, run.pipeline.clone());
        pipeline.shift(start, 0);
        State {
            lexer,
            scan,
            scanned,
            pipeline,
            ready: self.batch[self.index..].iter().map(|raw| Raw::new(raw.end() - start, raw.tag())).collect(),
        }
    }

    pub(super) fn restore(&mut self, start: usize, state: &State) {
        (self.start, self.index, self.mode) = (start, 0, state.scan.mode);
        self.batch.clear();
        self.batch.extend(state.ready.iter().map(|raw| Raw::new(start + raw.end(), raw.tag())));
        let run = self.run.get_or_insert_with(|| Run::resumed(Scanner::default(), Pipeline::default()));
        (run.scanner.at, run.scanner.state) = (start + state.scanned, state.scan.clone());
        run.pipeline.clone_from(&state.pipeline);
        run.pipeline.shift(0, start);
    }

    pub(crate) fn is_at_top_level(&mut self) -> bool {
        let state = &self.steered().scanner.state;
        state.mode == 0 && !state.is_nested()
    }

    fn change_mode(&mut self, action: Action<u16>) -> bool {
        let program = self.lexer.program();
        let state = &mut self.steered().scanner.state;
        let is_done = state.change_mode(action, program);
        self.mode = state.mode;
        is_done
    }

    /// The run at just the place that the caller has reached.
    fn steered(&mut self) -> &mut Run {
        if let Pace::Batched { dropped } = self.pace {
            let given = dropped + self.index;
            self.batch.clear();
            (self.pace, self.run, self.start, self.index) = (Pace::Stepped, None, 0, 0);
            (0..given).for_each(|_| _ = self.next_of_any_kind());
        }
        self.run()
    }
}
