//! The figures of docs/queries.md: a million queries, with all building and after it.
//!
//! `cargo bench --package nclce-bench --bench queries [-- long|short|comparator|scale]`

#[allow(dead_code)]
#[path = "ratios/corpus.rs"]
mod corpus;
#[allow(dead_code)]
#[path = "ratios/stopwatch.rs"]
mod stopwatch;
#[path = "../tests/common/texts.rs"]
mod texts;

use std::array;
use std::hint::black_box;
use std::iter::successors;
use std::time::Instant;

use fastrand::Rng;
use libsais::SuffixArrayConstruction;
use nclce::{Compare, Direction, Text};

const QUERIES: usize = 1_000_000;
const SYMBOLS: usize = 1 << 24;

/// The length of the word of which the mutated copies are made.
const UNIT: usize = 50_000;

struct Work {
    name: String,
    symbols: Vec<u8>,
    i: Vec<usize>,
    j: Vec<usize>,
}

impl Work {
    /// Pairs at random places, each one of the `shifts` apart.
    fn shifted(name: &str, symbols: Vec<u8>, shifts: impl Iterator<Item = usize>) -> Self {
        let (n, rng) = (symbols.len(), &mut Rng::with_seed(1));
        let shifts: Vec<usize> = shifts.take_while(|&shift| shift < n / 2).collect();
        let pair = |_| {
            let shift = texts::pick(rng, &shifts);
            let i = rng.usize(..n - shift);
            (i, i + shift)
        };
        let (i, j) = (0..QUERIES).map(pair).unzip();
        Self { name: format!("{name}, {n}"), symbols, i, j }
    }

    fn fibonacci(n: usize) -> Self {
        let numbers = successors(Some((6765, 10_946)), |&(a, b)| Some((b, a + b)));
        Self::shifted("Fibonacci", texts::fibonacci(n), numbers.map(|(a, _)| a))
    }

    fn copies(n: usize) -> Self {
        Self::shifted("copies", texts::mutated_copies(n, UNIT, 100_000), (UNIT..).step_by(UNIT))
    }

    fn random_pairs() -> Self {
        let (symbols, rng) = (corpus::DNA.clone(), &mut Rng::with_seed(1));
        let mut positions = || (0..QUERIES).map(|_| rng.usize(..symbols.len())).collect();
        Self { name: "random pairs in DNA".into(), i: positions(), j: positions(), symbols }
    }

    fn scan(&self, k: usize) -> usize {
        let (a, b) = (&self.symbols[self.i[k]..], &self.symbols[self.j[k]..]);
        a.iter().zip(b).take_while(|(a, b)| a == b).count()
    }

    /// The nanoseconds per query that `answer` takes. A few of its answers are checked.
    fn time(&self, answer: impl FnOnce(&mut [usize])) -> f64 {
        let mut lengths = vec![usize::MAX; QUERIES];
        let nanoseconds = per_query(|| answer(&mut lengths));
        for k in (0..QUERIES).step_by(QUERIES / 20) {
            assert_eq!(lengths[k], self.scan(k));
        }
        nanoseconds
    }

    /// Asks a new text all queries twice.
    fn ask<C: Compare>(&self, mut text: Text<C>, batch: bool) -> Cost {
        let mut answer = |lengths: &mut [usize]| {
            if batch {
                return text.query_many(&self.i, &self.j, Direction::Forward, 0, lengths).unwrap();
            }
            for (length, (&i, &j)) in lengths.iter_mut().zip(self.i.iter().zip(&self.j)) {
                *length = text.query(i, j).unwrap();
            }
        };
        let (first, later) = (self.time(&mut answer), self.time(&mut answer));
        [first, later, text.statistics().peak_bytes as f64 / self.symbols.len() as f64]
    }

    /// Prints the best of each contestant. They take turns, since a shared machine changes speed.
    fn race(&self, rounds: usize, contestants: &[Contestant]) {
        let mut best = vec![[f64::NAN; 3]; contestants.len()];
        for _ in 0..rounds {
            for (best, (_, run)) in best.iter_mut().zip(contestants) {
                let cost = run(self);
                *best = array::from_fn(|column| best[column].min(cost[column]));
            }
        }
        for ([first, later, bytes], (name, _)) in best.iter().zip(contestants) {
            println!("{:<24} {name:<24} {first:>9.1} {later:>9.1} {bytes:>7.2}", self.name);
        }
    }
}

fn per_query(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1e9 / QUERIES as f64
}

/// Nanoseconds per query in the first million and in the second, and the bytes kept per symbol.
type Cost = [f64; 3];

type Contestant = (&'static str, fn(&Work) -> Cost);

const BATCH: Contestant = ("query_many", |work| work.ask(Text::new(&work.symbols), true));
const SINGLE: Contestant = ("query", |work| work.ask(Text::new(&work.symbols), false));

const COMPARED_BATCH: Contestant = ("query_many, comparator", |work| {
    work.ask(Text::with_comparator(&work.symbols, u8::cmp), true)
});
const COMPARED_SINGLE: Contestant =
    ("query, comparator", |work| work.ask(Text::with_comparator(&work.symbols, u8::cmp), false));

const BARE_SCAN: Contestant = ("a bare scan", |work| {
    let time = work.time(|lengths| (0..QUERIES).for_each(|k| lengths[k] = work.scan(k)));
    [time, time, 0.0]
});

/// Builds the suffix and LCP arrays of the classical structure, and answers nothing.
const SUFFIX_ARRAY: Contestant = ("libsais, building alone", |work| {
    let time = per_query(|| {
        let construction = SuffixArrayConstruction::for_text(&work.symbols).in_owned_buffer32();
        let suffixes = construction.single_threaded().run().unwrap();
        let permuted = suffixes.plcp_construction().single_threaded().run().unwrap();
        black_box(permuted.lcp_construction().single_threaded().run().unwrap());
    });
    [time, f64::NAN, 8.0]
});

fn main() {
    stopwatch::keep_heap_warm();
    let part = std::env::args().skip(1).find(|argument| !argument.starts_with("--"));
    let wanted = |name| part.as_ref().is_none_or(|part| part == name);
    let race_long = |n, rounds, contestants: &[Contestant]| {
        Work::fibonacci(n).race(rounds, contestants);
        Work::copies(n).race(rounds, contestants);
    };
    println!("ns per query in the first and the second million, and bytes kept per symbol");
    if wanted("long") {
        race_long(SYMBOLS, 5, &[BATCH, SINGLE, SUFFIX_ARRAY]);
    }
    if wanted("short") {
        Work::random_pairs().race(15, &[BATCH, SINGLE, COMPARED_BATCH, COMPARED_SINGLE, BARE_SCAN]);
    }
    if wanted("comparator") {
        race_long(SYMBOLS, 1, &[COMPARED_BATCH]);
    }
    if wanted("scale") {
        let most = corpus::length_from_environment("NCLCE_BENCH_SCALE", 100_000_000);
        let lengths = successors(Some(1_000_000_usize), |n| n.checked_mul(10));
        for n in lengths.take_while(|&n| n <= most) {
            Work::fibonacci(n).race(2, &[BATCH, SINGLE]);
        }
    }
}
