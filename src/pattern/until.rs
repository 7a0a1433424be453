use aho_corasick::{AhoCorasick, MatchKind};
use nom::combinator::fail;
use nom::{Input, Parser};
use regex_syntax::hir::Hir;

use super::{Block, Ending, Form, Marker, Outline, Pattern, Recognized, Scan, Window, form, marker};
use crate::source::Span;

/// At least one character, up to where one of `stops` starts or to the end of the input.
pub fn until(stops: impl IntoIterator<Item = impl Into<String>>) -> Pattern {
    let stops: Vec<String> = stops.into_iter().map(Into::into).collect();
    match AhoCorasick::builder().match_kind(MatchKind::LeftmostFirst).build(&stops) {
        Ok(finder) => Pattern::new(Until { stops: stops.into_iter().map(Marker::new).collect(), finder: Some(finder) }),
        Err(error) => Pattern::invalid(error.to_string()),
    }
}

struct Until {
    stops: Vec<Marker>,
    /// There is none for stops in any case.
    finder: Option<AhoCorasick>,
}

impl Until {
    fn recognize<'a>(&self, input: Span<'a>) -> Recognized<'a> {
        let text = *input.fragment();
        let is_stop = |&at: &usize| self.stops.iter().any(|stop| stop.strip(&text[at..]).is_some());
        let stop = match &self.finder {
            Some(finder) => finder.find(text).map(|stop| stop.start()),
            None => text.char_indices().map(|(at, _)| at).find(is_stop),
        };
        match stop.unwrap_or(text.len()) {
            0 => fail().parse(input),
            length => Ok(input.take_split(length)),
        }
    }
}

impl Block for Until {
    fn scan(&self, Window { text, .. }: Window, at: usize) -> Scan<'_> {
        let scan = Scan::by_nom(text, at, 0, "", |input| self.recognize(input));
        let (end, longest) = (scan.horizon, self.stops.iter().map(Marker::longest).max().unwrap_or(0));
        // A stop that begins earlier, but is cut off by the end of the text, would shorten the match.
        let is_cut =
            |from: usize| text.get(from..).is_some_and(|cut| self.stops.iter().any(|stop| stop.is_cut_off(cut)));
        let is_open = end == text.len() || (text.len().saturating_sub(longest).max(at)..end).any(is_cut);
        Scan { horizon: if is_open { usize::MAX } else { end }, ..scan }
    }

    fn ends_alike_from_inside(&self) -> bool {
        true
    }

    fn in_any_case(&self) -> Option<Pattern> {
        marker::all_in_any_case(&self.stops).map(|stops| Pattern::new(Until { stops, finder: None }))
    }

    fn outline(&self) -> Outline<'_, Pattern> {
        Outline::Until(&self.stops)
    }

    fn form(&self) -> Result<Form, String> {
        if self.stops.iter().any(|stop| stop.text().is_empty()) {
            return Err("the text to stop at cannot be empty".into());
        }
        let firsts = || self.stops.iter().flat_map(Marker::firsts);
        let plain = form::none_of(firsts());
        // A character that only begins longer stops leaves the automaton in doubt.
        let singles: std::collections::HashSet<char> =
            self.stops.iter().filter(|stop| stop.is_one_character()).flat_map(Marker::firsts).collect();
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
