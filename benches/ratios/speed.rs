//! The rows that hold nclce against a baseline, each with the floor that its ratio must reach.

use std::cell::LazyCell;
use std::hint::black_box;
use std::ops::Deref;

use fastrand::Rng;
use nclce::{Filter, Integer, Kernel, Order, Text};

use crate::chart::Group;
use crate::contestants::{
    self, Queries, all_plain_runs, all_runs, outcome, sorted_runs, suffix_array,
};
use crate::corpus::{self, Corpus, DNA, ENGLISH};
use crate::stopwatch::{Contestant, Cost, Outcome, Stopwatch};
use crate::table::{Table, number, verdict};
use crate::{plain, texts};

const QUERIES: usize = 1_000_000;
const LONG_QUERY_TEXT: usize = 1 << 24;

/// Bytes per symbol that a row of queries built, and the most it may.
pub struct QueryMemory {
    pub row: String,
    pub bytes: f64,
    pub ceiling: f64,
}

pub struct Results {
    pub table: Table,
    /// `None` for a group that the filter left incomplete.
    pub chart: Vec<Option<Group>>,
    pub query_memory: Vec<QueryMemory>,
}

pub fn measure(stopwatch: &mut Stopwatch) -> Results {
    let table = Table::new(
        "Speed, in nanoseconds per symbol (per query in the rows of queries)",
        &["Row", "Baseline", "nclce", "Baseline's", "Ratio", "Floor", "libsais"],
    );
    let mut race =
        Race { stopwatch, results: Results { table, chart: Vec::new(), query_memory: Vec::new() } };
    race.bytes("dna", "E. coli", &DNA, 4.0);
    race.bytes("english", "English", &ENGLISH, 4.0);
    race.bytes("table", "delimited table", &corpus::TABLE, 4.0);
    race.bytes("binary", "random binary", &corpus::BINARY, 4.0);
    race.bytes("fibonacci", "Fibonacci", &corpus::FIBONACCI, 2.0);
    race.bytes("thue-morse", "Thue–Morse", &corpus::THUE_MORSE, 2.0);
    race.bytes("satellite", "satellite DNA", &corpus::SATELLITE, 2.0);
    race.quadratic_for_the_baseline("runs/unary", &corpus::UNARY);
    race.quadratic_for_the_baseline("runs/gaps", &corpus::GAPPED_DNA);
    race.against_plain("runs/ids32", &corpus::WORDS, 3.0, all_runs);
    race.against_plain("runs/ids64", &corpus::WIDE_WORDS, 3.0, all_runs);
    race.microsatellites();
    race.short_texts();
    race.kernels();
    race.against_plain("c-comparator", &DNA, 2.0, contestants::c_comparator_runs);
    for (name, symbols) in [("dna", &DNA), ("english", &ENGLISH)] {
        race.lyndon_array(&format!("lyndon/{name}"), symbols);
        race.random_queries(&format!("queries/random-{name}"), symbols);
        race.two_threads(&format!("threads/{name}"), symbols);
    }
    race.lyndon_array("lyndon/table", &corpus::TABLE);
    race.long_queries();
    race.results
}

struct Race<'a> {
    stopwatch: &'a mut Stopwatch,
    results: Results,
}

/// A row of the table, before it is measured.
struct Row<'a> {
    name: &'a str,
    baseline: &'a str,
    floor: f64,
}

impl<'a> Row<'a> {
    fn against_plain(name: &'a str, floor: f64) -> Self {
        Self { name, baseline: "plain scan", floor }
    }
}

impl Race<'_> {
    fn record(&mut self, row: &Row<'_>, ours: Cost, baseline: Cost, libsais: Option<Cost>) {
        if let Some((ours, theirs)) = ours.outcome.answer.zip(baseline.outcome.answer) {
            assert_eq!(ours, theirs, "{}: the contestants disagree", row.name);
        }
        let time = |cost: Option<Cost>| number(cost.map(|cost| cost.nanoseconds));
        self.results.table.push(vec![
            row.name.to_owned(),
            row.baseline.to_owned(),
            time(Some(ours)),
            time(Some(baseline)),
            verdict(Some(baseline.nanoseconds / ours.nanoseconds), |ratio| ratio >= row.floor),
            number(Some(row.floor)),
            time(libsais),
        ]);
    }

    /// Records a race on one input, and returns our cost unless the filter ruled it out.
    fn pair<T: ?Sized>(
        &mut self,
        row: Row<'_>,
        input: &impl Deref<Target = T>,
        mut ours: impl FnMut(&T) -> Outcome,
        mut baseline: impl FnMut(&T) -> Outcome,
    ) -> Option<Cost> {
        let [ours, baseline] =
            self.stopwatch.race(row.name, "nclce", input, [&mut ours, &mut baseline])?;
        self.record(&row, ours, baseline, None);
        Some(ours)
    }

    fn against_plain<T: Integer>(
        &mut self,
        name: &str,
        symbols: &Corpus<T>,
        floor: f64,
        ours: impl Fn(&[T]) -> Outcome,
    ) {
        self.pair(Row::against_plain(name, floor), symbols, |s| ours(s), |s| all_plain_runs(s));
    }

    /// All runs of a text of bytes: the rows of the chart.
    fn bytes(&mut self, name: &str, label: &'static str, symbols: &Corpus, floor: f64) {
        let name = &format!("runs/{name}");
        let contestants: [Contestant<Vec<u8>>; 3] =
            [&mut |s| all_runs(s), &mut |s| all_plain_runs(s), &mut |s| suffix_array(s)];
        let costs = self.stopwatch.race(name, "nclce", symbols, contestants);
        if let Some([ours, plain, libsais]) = costs {
            self.record(&Row::against_plain(name, floor), ours, plain, Some(libsais));
        }
        let bars = costs.map(|costs| costs.map(|cost| cost.nanoseconds));
        self.results.chart.push(bars.map(|nanoseconds| Group { label, nanoseconds }));
    }

    /// The plain scan would take hours on `symbols`, so its speed on DNA stands in.
    fn quadratic_for_the_baseline(&mut self, name: &str, symbols: &Corpus) {
        let row = Row { name, baseline: "plain scan on DNA", floor: 4.0 };
        self.pair(row, symbols, |s| all_runs(s), |_| outcome(all_plain_runs(&DNA).units, None));
    }

    fn microsatellites(&mut self) {
        let filter = Filter { max_period: 6, min_length: 12, ..Filter::default() };
        let keep = |run: &nclce::Run| run.period <= 6 && run.length >= 12;
        self.pair(
            Row::against_plain("microsatellites", 40.0),
            &DNA,
            |dna| sorted_runs(Text::new(dna), &filter),
            |dna| contestants::plain_runs(dna, keep),
        );
    }

    /// Reads of 150 bases from all over the genome. A sample is 100,000 of them.
    fn short_texts(&mut self) {
        let reads = LazyCell::new(|| {
            let rng = &mut Rng::with_seed(150);
            let read = |_| &DNA[rng.usize(..DNA.len() - 150)..][..150];
            (0..100_000).flat_map(read).copied().collect::<Vec<u8>>()
        });
        let each = |reads: &[u8], contestant: fn(&[u8]) -> Outcome| {
            let counts = reads.chunks(150).map(|read| contestant(read).answer);
            outcome(reads.len(), counts.sum())
        };
        self.pair(
            Row::against_plain("short-texts", 2.0),
            &reads,
            |reads| each(reads, all_runs),
            |reads| each(reads, all_plain_runs),
        );
    }

    fn kernels(&mut self) {
        for kernel in Kernel::available() {
            let floor = match kernel.name() {
                "portable" => 1.5,
                "avx2" => 3.0,
                _ => continue,
            };
            let forced = |symbols: &[u8]| {
                let mut text = Text::new(symbols);
                text.set_kernel(kernel);
                sorted_runs(text, &Filter::default())
            };
            for (name, symbols) in [("dna", &DNA), ("english", &ENGLISH)] {
                self.against_plain(&format!("{}/{name}", kernel.name()), symbols, floor, forced);
            }
        }
    }

    fn lyndon_array(&mut self, name: &str, symbols: &Corpus) {
        let ours = |symbols: &Vec<u8>| {
            let lengths = Text::new(symbols).lyndon_array(Order::Ascending);
            outcome(symbols.len(), Some(black_box(lengths).unwrap()[0]))
        };
        let one_order = |symbols: &Vec<u8>| {
            let ends = black_box(plain::lyndon_ends(symbols));
            outcome(symbols.len(), Some(ends[0] as usize))
        };
        self.pair(Row { name, baseline: "plain, one order", floor: 1.0 }, symbols, ours, one_order);
    }

    fn two_threads(&mut self, name: &str, symbols: &Corpus) {
        let runs = |symbols: &[u8], threads| {
            let mut text = Text::new(symbols);
            text.set_threads(threads);
            black_box(text.runs(&Filter::default()).unwrap())
        };
        let on = |threads| move |s: &Vec<u8>| outcome(s.len(), Some(runs(s, threads).len()));
        let row = Row { name, baseline: "one thread", floor: 1.6 };
        if self.pair(row, symbols, on(2), on(1)).is_some() {
            assert!(runs(symbols, 2) == runs(symbols, 1), "{name}: outputs differ");
        }
    }

    fn record_memory(&mut self, row: &str, cost: Cost, symbols: usize, ceiling: f64) {
        let bytes = cost.outcome.peak_bytes as f64 / symbols as f64;
        self.results.query_memory.push(QueryMemory { row: row.to_owned(), bytes, ceiling });
    }

    fn random_queries(&mut self, name: &str, symbols: &Corpus) {
        let queries = LazyCell::new(|| {
            let rng = &mut Rng::with_seed(1);
            let pair = |_| (rng.usize(..symbols.len()), rng.usize(..symbols.len()));
            let (i, j) = (0..QUERIES).map(pair).unzip();
            let symbols = symbols.to_vec();
            Queries { symbols, i, j }
        });
        let row = Row { name, baseline: "bare scan", floor: 1.0 };
        if let Some(cost) = self.pair(row, &queries, Queries::by_nclce, Queries::by_scanning) {
            self.record_memory(name, cost, symbols.len(), 0.0);
        }
    }

    /// Random positions, each paired with one where the text repeats for thousands of symbols.
    fn long_queries(&mut self) {
        let fibonacci_numbers =
            std::iter::successors(Some((6765, 10_946)), |&(a, b)| Some((b, a + b)));
        let shifts: Vec<usize> = fibonacci_numbers.map(|(a, _)| a).take(15).collect();
        self.shifted_queries("queries/long-fibonacci", texts::fibonacci, &shifts);

        const UNIT: usize = 50_000;
        let shifts: Vec<usize> = (1..=150).map(|copies| copies * UNIT).collect();
        let copies = |n| texts::mutated_copies(n, UNIT, 100_000);
        self.shifted_queries("queries/long-copies", copies, &shifts);
    }

    fn shifted_queries(&mut self, name: &str, make: fn(usize) -> Vec<u8>, shifts: &[usize]) {
        let queries = LazyCell::new(|| {
            let rng = &mut Rng::with_seed(1);
            let pair = |_| {
                let shift = texts::pick(rng, shifts);
                let i = rng.usize(..LONG_QUERY_TEXT - shift);
                (i, i + shift)
            };
            let (i, j) = (0..QUERIES).map(pair).unzip();
            let symbols = make(LONG_QUERY_TEXT);
            Queries { symbols, i, j }
        });
        let row = Row { name, baseline: "libsais with LCP", floor: 1.0 / 3.0 };
        let baseline = Queries::suffix_and_lcp_arrays;
        if let Some(cost) = self.pair(row, &queries, Queries::by_nclce, baseline) {
            self.record_memory(name, cost, LONG_QUERY_TEXT, 2.0);
        }
    }
}
