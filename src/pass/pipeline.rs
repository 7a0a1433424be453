use super::{Step, attach, indentation, json_structure, merge, trim};
use crate::token::{Raw, Tag};

/// A pass that is ready for one lexer's tags.
pub(crate) enum Bound {
    Merge(merge::Merge),
    Attach(attach::Attach),
    Trim(trim::Trim),
    Indentation(indentation::Indenter),
    JsonStructure(json_structure::Checker),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum State {
    Held(Option<Tag>),
    Trim(trim::State),
    Indentation(indentation::State),
    JsonStructure(json_structure::State),
}

/// The passes of one run over a text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Pipeline {
    stages: Vec<Stage>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Stage {
    state: State,
    /// Where the next token that this stage takes will start.
    at: usize,
}

impl Pipeline {
    /// Passes whose first token starts at `at`.
    pub fn new(passes: &[Bound], at: usize) -> Self {
        let state = |pass: &Bound| match pass {
            Bound::Merge(_) | Bound::Attach(_) => State::Held(None),
            Bound::Trim(_) => State::Trim(Default::default()),
            Bound::Indentation(_) => State::Indentation(Default::default()),
            Bound::JsonStructure(_) => State::JsonStructure(Default::default()),
        };
        Pipeline { stages: passes.iter().map(|pass| Stage { state: state(pass), at }).collect() }
    }

    /// Runs `tokens` through every pass and appends the result to `out`. `tokens` is left empty.
    pub fn run(&mut self, passes: &[Bound], text: &str, tokens: &mut Vec<Raw>, at_end: bool, out: &mut Vec<Raw>) {
        let Some((last, earlier)) = self.stages.split_last_mut() else { return out.append(tokens) };
        let mut between = Vec::new();
        for (stage, pass) in earlier.iter_mut().zip(passes) {
            between.clear();
            between.reserve(tokens.len());
            stage.run(pass, text, tokens, at_end, &mut between);
            std::mem::swap(tokens, &mut between);
        }
        last.run(&passes[earlier.len()], text, tokens, at_end, out);
        tokens.clear();
    }

    /// Renumbers offsets for a text in which `from` has become `to`.
    pub fn shift(&mut self, from: usize, to: usize) {
        self.stages.iter_mut().for_each(|stage| stage.at = stage.at - from + to);
    }

    /// The offsets that the pipeline remembers.
    pub fn offsets(&self) -> impl Iterator<Item = usize> {
        self.stages.iter().map(|stage| stage.at)
    }
}

impl Stage {
    fn run(&mut self, pass: &Bound, text: &str, tokens: &[Raw], at_end: bool, out: &mut Vec<Raw>) {
        let batch = Batch { text, tokens, start: self.at, at_end };
        self.at = match (pass, &mut self.state) {
            (Bound::Merge(pass), State::Held(state)) => batch.through(pass, state, out),
            (Bound::Attach(pass), State::Held(state)) => batch.through(pass, state, out),
            (Bound::Trim(pass), State::Trim(state)) => batch.through(pass, state, out),
            (Bound::Indentation(pass), State::Indentation(state)) => batch.through(pass, state, out),
            (Bound::JsonStructure(pass), State::JsonStructure(state)) => batch.through(pass, state, out),
            _ => unreachable!("a pipeline is only run with the passes that it was made from"),
        };
    }
}

struct Batch<'b> {
    text: &'b str,
    tokens: &'b [Raw],
    start: usize,
    at_end: bool,
}

impl Batch<'_> {
    fn through<P: Step>(&self, pass: &P, state: &mut P::State, out: &mut Vec<Raw>) -> usize {
        let mut start = self.start;
        for &raw in self.tokens {
            pass.step(state, self.text, start, raw, out);
            start = raw.end();
        }
        if self.at_end {
            pass.finish(state, start, out);
        }
        start
    }
}
