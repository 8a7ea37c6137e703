//! The rows that hold nclce against a baseline, each with the floor that its ratio must reach.

use std::cell::LazyCell;
use std::hint::black_box;

use fastrand::Rng;
use nclce::{Filter, Integer, Kernel, Order, Text};

use crate::chart::Group;
use crate::contestants::{self, Queries, all_plain_runs, all_runs, outcome, sorted_runs};
use crate::corpus::{self, Corpus, DNA, ENGLISH};
use crate::stopwatch::{Cost, Outcome, Stopwatch};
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

/// One row of the table. A cost is `None` if the filter ruled it out.
#[derive(Default)]
struct Row<'a> {
    name: &'a str,
    ours: Option<Cost>,
    baseline_name: &'a str,
    baseline: Option<Cost>,
    floor: f64,
    libsais: Option<Cost>,
}

impl Race<'_> {
    fn record(&mut self, row: &Row<'_>) {
        let both = row.ours.zip(row.baseline);
        if let Some((ours, theirs)) = both.and_then(|(a, b)| a.outcome.answer.zip(b.outcome.answer))
        {
            assert_eq!(ours, theirs, "{}: the contestants disagree", row.name);
        }
        if row.ours.or(row.baseline).or(row.libsais).is_none() {
            return;
        }
        let time = |cost: Option<Cost>| number(cost.map(|cost| cost.nanoseconds));
        let ratio = both.map(|(ours, baseline)| baseline.nanoseconds / ours.nanoseconds);
        self.results.table.push(vec![
            row.name.to_owned(),
            row.baseline_name.to_owned(),
            time(row.ours),
            time(row.baseline),
            verdict(ratio, |ratio| ratio >= row.floor),
            number(Some(row.floor)),
            time(row.libsais),
        ]);
    }

    /// Times `ours` and `baseline` on one input, one straight after the other.
    fn pair<'a, T: ?Sized>(
        &mut self,
        (name, floor): (&'a str, f64),
        input: &impl std::ops::Deref<Target = T>,
        ours: impl FnMut(&T) -> Outcome,
        baseline_name: &'a str,
        baseline: impl FnMut(&T) -> Outcome,
    ) -> Row<'a> {
        Row {
            name,
            ours: self.stopwatch.time(name, "nclce", input, ours),
            baseline_name,
            baseline: self.stopwatch.time(name, baseline_name, input, baseline),
            floor,
            libsais: None,
        }
    }

    fn against_plain<T: Integer>(
        &mut self,
        name: &str,
        symbols: &Corpus<T>,
        floor: f64,
        ours: impl Fn(&[T]) -> Outcome,
    ) {
        let row = self.pair((name, floor), symbols, |s| ours(s), "plain", |s| all_plain_runs(s));
        self.record(&row);
    }

    /// All runs of a text of bytes: the rows of the chart.
    fn bytes(&mut self, name: &str, label: &'static str, symbols: &Corpus, floor: f64) {
        let name = &format!("runs/{name}");
        let mut row =
            self.pair((name, floor), symbols, |s| all_runs(s), "plain", |s| all_plain_runs(s));
        let suffix_array = |symbols: &Vec<u8>| contestants::suffix_array(symbols);
        row.libsais = self.stopwatch.time(name, "libsais", symbols, suffix_array);
        self.record(&row);
        self.results.chart.push(match (row.ours, row.baseline, row.libsais) {
            (Some(ours), Some(plain), Some(libsais)) => Some(Group {
                label,
                nanoseconds: [ours, plain, libsais].map(|cost| cost.nanoseconds),
            }),
            _ => None,
        });
    }

    /// The plain scan would take hours on `symbols`, so its speed on DNA stands in.
    fn quadratic_for_the_baseline(&mut self, name: &str, symbols: &Corpus) {
        let baseline_name = "plain on DNA";
        let on_dna = |dna: &Vec<u8>| outcome(all_plain_runs(dna).units, None);
        let row = Row {
            name,
            ours: self.stopwatch.time(name, "nclce", symbols, |s| all_runs(s)),
            baseline_name,
            baseline: self.stopwatch.time(name, baseline_name, &DNA, on_dna),
            floor: 4.0,
            libsais: None,
        };
        self.record(&row);
    }

    fn microsatellites(&mut self) {
        let filter = Filter { max_period: 6, min_length: 12, ..Filter::default() };
        let keep = |run: &nclce::Run| run.period <= 6 && run.length >= 12;
        let row = self.pair(
            ("microsatellites", 40.0),
            &DNA,
            |dna| sorted_runs(Text::new(dna), &filter),
            "plain",
            |dna| contestants::plain_runs(dna, keep),
        );
        self.record(&row);
    }

    /// Reads of 150 bases from all over the genome. Ten samples make a million.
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
        let row = self.pair(
            ("short-texts", 2.0),
            &reads,
            |reads| each(reads, all_runs),
            "plain",
            |reads| each(reads, all_plain_runs),
        );
        self.record(&row);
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
        let row = self.pair((name, 1.0), symbols, ours, "plain, one order", one_order);
        self.record(&row);
    }

    fn two_threads(&mut self, name: &str, symbols: &Corpus) {
        let runs = |symbols: &[u8], threads| {
            let mut text = Text::new(symbols);
            text.set_threads(threads);
            black_box(text.runs(&Filter::default()).unwrap())
        };
        let on = |threads| move |s: &Vec<u8>| outcome(s.len(), Some(runs(s, threads).len()));
        let row = self.pair((name, 1.6), symbols, on(2), "one thread", on(1));
        if row.ours.is_some() {
            assert!(runs(symbols, 2) == runs(symbols, 1), "{name}: outputs differ");
        }
        self.record(&row);
    }

    fn record_queries(&mut self, row: &Row<'_>, symbols: impl Fn() -> usize, ceiling: f64) {
        self.record(row);
        self.results.query_memory.extend(row.ours.map(|cost| QueryMemory {
            row: row.name.to_owned(),
            bytes: cost.outcome.peak_bytes as f64 / symbols() as f64,
            ceiling,
        }));
    }

    fn random_queries(&mut self, name: &str, symbols: &Corpus) {
        let queries = LazyCell::new(|| {
            let rng = &mut Rng::with_seed(1);
            let pair = |_| (rng.usize(..symbols.len()), rng.usize(..symbols.len()));
            let (i, j) = (0..QUERIES).map(pair).unzip();
            let symbols = symbols.to_vec();
            Queries { symbols, i, j }
        });
        let row =
            self.pair((name, 1.0), &queries, Queries::by_nclce, "bare scan", Queries::by_scanning);
        self.record_queries(&row, || symbols.len(), 0.0);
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
        let row = self.pair(
            (name, 1.0 / 3.0),
            &queries,
            Queries::by_nclce,
            "libsais with LCP",
            Queries::suffix_and_lcp_arrays,
        );
        self.record_queries(&row, || LONG_QUERY_TEXT, 2.0);
    }
}
