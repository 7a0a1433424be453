use aho_corasick::{AhoCorasick, MatchKind};
use nomlex_runtime::blocks::search::{self, Search};

use super::{Block, Marker, Pattern, Plain, Scan, Window};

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
    fn first_stop(&self, text: &str, at: usize) -> Search {
        let Some(finder) = &self.finder else {
            return search::first_of(at, text.len(), |start| {
                self.stops.iter().find_map(|stop| stop.end_at(text, start))
            });
        };
        let found = finder.find(&text[at..]).map(|stop| at + stop.start()..at + stop.end());
        let work = found.as_ref().map_or(text.len(), |stop| stop.start) - at;
        Search { found, work }
    }
}

impl Block for Until {
    fn scan(&self, Window { text, .. }: Window, at: usize) -> Scan<'_> {
        let scan = search::until(at, text.len(), self.first_stop(text, at));
        let end = scan.found.map_or(at, |found| found.end);
        // A stop that begins earlier, but is cut off by the end of the text, would shorten the match.
        let longest = self.stops.iter().map(Marker::longest).max().unwrap_or(0);
        let is_cut_off =
            |from: usize| text.get(from..).is_some_and(|cut| self.stops.iter().any(|stop| stop.is_cut_off(cut)));
        if (text.len().saturating_sub(longest).max(at)..end).any(is_cut_off) {
            return Scan { horizon: usize::MAX, ..scan };
        }
        scan
    }

    fn in_any_case(&self) -> Option<Pattern> {
        Marker::all_in_any_case(&self.stops).map(|stops| Pattern::new(Until { stops, finder: None }))
    }

    fn describe(&self) -> Result<Plain, String> {
        Plain::until(self.stops.clone())
    }
}
