use aho_corasick::{AhoCorasick, MatchKind};
use nom::combinator::fail;
use nom::{Input, Parser};
use regex_syntax::hir::Hir;

use super::{Block, Ending, Form, Pattern, Recognized, Scan, form};
use crate::source::Span;

/// At least one character, up to where one of `stops` starts or to the end of the input.
pub fn until(stops: impl IntoIterator<Item = impl Into<String>>) -> Pattern {
    let stops: Vec<String> = stops.into_iter().map(Into::into).collect();
    match AhoCorasick::builder().match_kind(MatchKind::LeftmostFirst).build(&stops) {
        Ok(finder) => Pattern::new(Until { stops, finder }),
        Err(error) => Pattern::invalid(error.to_string()),
    }
}

struct Until {
    stops: Vec<String>,
    finder: AhoCorasick,
}

impl Until {
    fn recognize<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        match self.finder.find(*input.fragment()).map_or(input.len(), |stop| stop.start()) {
            0 => fail().parse(input),
            length => Ok(input.take_split(length)),
        }
    }
}

impl Block for Until {
    fn scan(&self, text: &str, at: usize) -> Scan<'_> {
        let scan = Scan::by_nom(text, at, 0, "", |input| self.recognize(input));
        let (end, longest) = (scan.horizon, self.finder.max_pattern_len());
        // A stop that begins earlier, but is cut off by the end of the text, would shorten the match.
        let is_cut = |from: usize| {
            self.stops
                .iter()
                .any(|stop| stop.len() > text.len() - from && stop.as_bytes().starts_with(&text.as_bytes()[from..]))
        };
        let is_open = end == text.len() || (text.len().saturating_sub(longest).max(at)..end).any(is_cut);
        Scan { horizon: if is_open { usize::MAX } else { end }, ..scan }
    }

    fn ends_alike_from_inside(&self) -> bool {
        true
    }

    fn form(&self) -> Result<Form, String> {
        if self.stops.iter().any(String::is_empty) {
            return Err("the text to stop at cannot be empty".into());
        }
        let firsts = || self.stops.iter().filter_map(|stop| stop.chars().next());
        let plain = form::none_of(firsts());
        // A character that only begins longer stops leaves the automaton in doubt.
        let singles: std::collections::HashSet<char> = self.stops.iter().filter_map(|stop| stop.parse().ok()).collect();
        let doubtful: Vec<char> = firsts().filter(|first| !singles.contains(first)).collect();
        let handover = (!doubtful.is_empty())
            .then(|| Hir::concat(vec![form::repeat(plain.clone(), 0, None), form::one_of(doubtful)]));
        Ok(Form::of(
            handover
                .map(|hir| (hir, Ending::Handover))
                .into_iter()
                .chain([(form::repeat(plain, 1, None), Ending::Token)]),
        ))
    }
}
