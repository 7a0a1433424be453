//! Runs benchmarks under criterion, and keeps their times so that they can be set against each other.

use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode};

pub struct Suite {
    criterion: Criterion,
    tables: Vec<Table>,
}

pub struct Table {
    pub title: &'static str,
    pub columns: &'static [&'static str],
    pub rows: Vec<Row>,
}

pub struct Row {
    pub name: String,
    pub figures: Vec<f64>,
}

impl Suite {
    pub fn from_arguments() -> Suite {
        let criterion = Criterion::default()
            .sample_size(20)
            .nresamples(2000)
            .warm_up_time(Duration::from_millis(100))
            .measurement_time(Duration::from_millis(700));
        Suite { criterion: criterion.configure_from_args(), tables: Vec::new() }
    }

    /// The time of `first` over that of `second`, or NaN if the arguments filter them out.
    ///
    /// Each is a benchmark of `group`. Every sample of one has a sample of the other beside it, and
    /// the result is the median of those pairs, so a machine whose speed drifts does not skew it.
    pub fn ratio<A, B>(
        &mut self,
        group: &str,
        (first_name, mut first): (&str, impl FnMut() -> A),
        (second_name, mut second): (&str, impl FnMut() -> B),
    ) -> f64 {
        let mut ratios: Vec<f64> = Vec::new();
        let mut group = self.criterion.benchmark_group(group);
        for (index, name) in [first_name, second_name].into_iter().enumerate() {
            group.sampling_mode(SamplingMode::Flat).bench_function(name, |bencher| {
                bencher.iter_custom(|calls| {
                    let times = [time(calls, &mut first), time(calls, &mut second)];
                    ratios.push(times[0].div_duration_f64(times[1]));
                    times[index]
                })
            });
        }
        ratios.sort_by(f64::total_cmp);
        ratios.get(ratios.len() / 2).copied().unwrap_or(f64::NAN)
    }

    /// Starts a table, to which the next rows belong. The first column is for their names.
    pub fn table(&mut self, title: &'static str, columns: &'static [&'static str]) {
        self.tables.push(Table { title, columns, rows: Vec::new() });
    }

    pub fn row(&mut self, name: &str, figures: impl Into<Vec<f64>>) {
        let table = self.tables.last_mut().expect("a table comes before its rows");
        table.rows.push(Row { name: name.to_owned(), figures: figures.into() });
    }

    /// Adds a row with the geometric mean of each column.
    pub fn mean_row(&mut self) {
        let rows = &self.tables.last().expect("a table comes before its rows").rows;
        let mean = |column: usize| {
            let logs: Vec<f64> = rows.iter().map(|row| row.figures[column].ln()).filter(|log| !log.is_nan()).collect();
            (logs.iter().sum::<f64>() / logs.len() as f64).exp()
        };
        let means: Vec<f64> = (0..rows[0].figures.len()).map(mean).collect();
        self.row("geometric mean", means);
    }

    pub fn finish(self) -> Vec<Table> {
        self.criterion.final_summary();
        self.tables
    }
}

fn time<O>(calls: u64, mut work: impl FnMut() -> O) -> Duration {
    let start = Instant::now();
    (0..calls).for_each(|_| drop(black_box(work())));
    start.elapsed()
}

pub fn built_in(name: &str) -> nomlex::Lexer {
    nomlex::Registry::new().grammar(name).and_then(|grammar| grammar.build()).expect("a built-in grammar builds")
}

pub fn from_toml(text: &str) -> nomlex::Lexer {
    nomlex::Grammar::from_toml(text).and_then(|grammar| grammar.build()).expect("the benchmark's grammar builds")
}
