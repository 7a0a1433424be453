//! Steering the lazy iterator: changing its mode, saving its state and resuming.

use std::fmt;

use super::saved::{Progress, State};
use super::tokens::Tokens;
use crate::grammar::ModeChange;
use crate::lexer::drive::lexer::Lexer;
use crate::lexer::scan::{Place, ScanState};
use crate::token::TokenKind;
use nomlex_runtime::ids::ModeId;

/// Why a lexer could not be steered.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SteerError {
    /// The grammar has no mode of this name.
    UnknownMode(String),
    /// No mode has been pushed.
    NothingPushed,
    /// One more mode would be past [`Limits::mode_depth`](crate::Limits::mode_depth).
    TooDeep,
    /// The state was saved from another lexer.
    ForeignState,
    /// The offset is beyond the text or inside a character, or the tokens that a pass had read ahead are not there.
    BadOffset(usize),
}

impl fmt::Display for SteerError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            SteerError::UnknownMode(mode) => write!(f, "the grammar has no mode `{mode}`"),
            SteerError::NothingPushed => f.write_str("there is no mode to pop"),
            SteerError::TooDeep => f.write_str("modes are nested past the limit `mode_depth`"),
            SteerError::ForeignState => f.write_str("the state belongs to another lexer"),
            SteerError::BadOffset(offset) => write!(f, "the state does not fit the text at offset {offset}"),
        }
    }
}

impl std::error::Error for SteerError {}

impl<K: TokenKind> Lexer<K> {
    /// Goes on from `state` at the byte `offset` of `text`, with the tokens that an unbroken run would give.
    pub fn resume<'a>(&'a self, text: &'a str, offset: usize, state: &State) -> Result<Tokens<'a, K>, SteerError> {
        if state.lexer != self.id {
            return Err(SteerError::ForeignState);
        }
        let job = self.job(text);
        let progress = &state.progress;
        // No pass can have read a byte-order mark.
        let has_read_mark = offset < job.floor && !progress.text.is_empty();
        if !text.is_char_boundary(offset) || has_read_mark {
            return Err(SteerError::BadOffset(offset));
        }
        let mut tokens = self.tokens(text);
        let needs_only_scanner = job.program.passes.is_empty() && progress.settlement.is_none();
        let fits_text = !progress.place.state.has_ended() || offset == text.len();
        if needs_only_scanner && fits_text {
            tokens.go_on_from(offset, progress.place.state.clone());
        } else {
            tokens.front.start = offset;
            let (ahead, batch) = tokens.run();
            if !ahead.restore(&job, offset, progress, batch) {
                return Err(SteerError::BadOffset(offset));
            }
        }
        Ok(tokens)
    }
}

impl<'a, K: TokenKind> Tokens<'a, K> {
    /// The name of the mode in which the next token will be read.
    #[inline(always)]
    pub fn mode(&mut self) -> &'a str {
        let mode = self.out_of_line(|tokens| tokens.read_state(|state| state.mode));
        self.lexer.program().mode_name(mode)
    }

    /// Reads the text from here on in `mode`, until a pop. A token that a pass has already read stays as it is.
    pub fn push_mode(&mut self, mode: &str) -> Result<(), SteerError> {
        let mode = self.lexer.program().mode_named(mode).ok_or_else(|| SteerError::UnknownMode(mode.to_owned()))?;
        if self.change_mode(ModeChange::push(mode)) { Ok(()) } else { Err(SteerError::TooDeep) }
    }

    /// Returns to the mode before the last push, whether a rule or you made it.
    pub fn pop_mode(&mut self) -> Result<(), SteerError> {
        if self.change_mode(ModeChange::POP) { Ok(()) } else { Err(SteerError::NothingPushed) }
    }

    /// The state at [`offset`](Self::offset), for [`Lexer::resume`].
    #[inline(always)]
    pub fn save(&mut self) -> State {
        self.out_of_line(Tokens::saved)
    }

    /// Goes on from `state` at `offset` of the same text.
    pub(crate) fn go_to(&mut self, offset: usize, state: &State) -> Result<(), SteerError> {
        let resumed = self.lexer.resume(self.text, offset, state)?.take_over_from(self);
        *self = if self.hides_trivia { resumed.without_trivia() } else { resumed };
        Ok(())
    }

    pub(crate) fn is_at_top_level(&mut self) -> bool {
        self.read_state(|state| state.mode == ModeId::MAIN && !state.is_nested())
    }

    #[inline(never)]
    fn saved(&mut self) -> State {
        let job = self.job();
        let at = self.front.start;
        let index = self.front.index;
        let progress = match self.state_without_run() {
            Some(state) if job.program.passes.is_empty() => {
                Progress { place: Place { at: 0, state }, ..Progress::default() }
            }
            _ => {
                let (ahead, batch) = self.run();
                ahead.save(&job, index, batch)
            }
        };
        let behind = job.program.hindsight.reduce(job.char_before(at));
        State { lexer: self.lexer.id, behind, is_before_mark: at < job.floor, progress }
    }

    fn read_state<R>(&mut self, read: impl FnOnce(&ScanState) -> R) -> R {
        let job = self.job();
        let index = self.front.index;
        match self.state_without_run() {
            Some(state) => read(&state),
            None => {
                let (ahead, batch) = self.run();
                read(ahead.state_at(&job, index, batch))
            }
        }
    }

    /// Returns whether the change was possible.
    fn change_mode(&mut self, change: ModeChange<ModeId>) -> bool {
        let job = self.job();
        if let Some(mut state) = self.state_without_run() {
            let is_possible = state.change_mode(change, job.program);
            self.go_on_from(self.front.start, state);
            return is_possible;
        }
        let index = std::mem::take(&mut self.front.index);
        let (ahead, batch) = self.run();
        ahead.change_mode(&job, index, change, batch)
    }
}
