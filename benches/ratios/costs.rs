//! The tables of nclce alone: memory, comparator calls, each function, and growing lengths.

use std::cell::LazyCell;
use std::hint::black_box;

use nclce::{Engine, Error, Filter, Integer, Order, Squares, Text};

use crate::contestants::{compared_runs, outcome_of, visited_runs};
use crate::corpus::{self, Corpus};
use crate::speed::QueryMemory;
use crate::stopwatch::{Cost, Stopwatch};
use crate::table::{Table, number, verdict};
use crate::texts;

/// A measured figure and the most it may be.
fn budget(found: Option<f64>, ceiling: Option<f64>) -> [String; 2] {
    let within = |found| ceiling.is_none_or(|ceiling| found <= ceiling);
    [verdict(found, within), number(ceiling)]
}

struct Budgets<'a> {
    stopwatch: &'a mut Stopwatch,
    table: Table,
}

impl Budgets<'_> {
    fn push(&mut self, row: String, time: Option<f64>, bytes: [String; 2], calls: [String; 2]) {
        self.table.push([[row, number(time)], bytes, calls].concat());
    }

    fn integers<T: Integer>(&mut self, name: &str, symbols: &Corpus<T>, most_bytes: f64) {
        let row = format!("memory/{name}");
        let visit = |symbols: &Vec<T>| visited_runs(Text::new(symbols));
        if let Some(cost) = self.stopwatch.time(&row, "nclce", symbols, visit) {
            let bytes = budget(Some(cost.bytes), Some(most_bytes));
            self.push(row, Some(cost.nanoseconds), bytes, budget(None, None));
        }
    }

    fn comparator<T: Ord>(&mut self, name: &str, symbols: &Corpus<T>, most_calls: f64) {
        let row = format!("calls/{name}");
        if let Some(cost) = self.stopwatch.time(&row, "nclce", symbols, |s| compared_runs(s)) {
            let bytes = budget(Some(cost.bytes), Some(24.0));
            let calls = budget(Some(cost.comparator_calls), Some(most_calls));
            self.push(row, Some(cost.nanoseconds), bytes, calls);
        }
    }
}

/// Memory beyond the text and the result, and comparator calls, through `runs_each`.
pub fn budgets(stopwatch: &mut Stopwatch, queries: &[QueryMemory]) -> Table {
    let table = Table::new(
        "Memory beyond the text and the result, and comparator calls, per symbol",
        &["Row", "Nanoseconds", "Bytes", "At most", "Calls", "At most"],
    );
    let mut budgets = Budgets { stopwatch, table };
    budgets.integers("dna", &corpus::DNA, 2.0);
    budgets.integers("english", &corpus::ENGLISH, 2.0);
    budgets.integers("table", &corpus::TABLE, 2.0);
    budgets.integers("binary", &corpus::BINARY, 2.0);
    budgets.integers("ids32", &corpus::WORDS, 2.0);
    budgets.integers("ids64", &corpus::WIDE_WORDS, 2.0);
    budgets.integers("fibonacci", &corpus::FIBONACCI, 8.0);
    budgets.integers("thue-morse", &corpus::THUE_MORSE, 8.0);
    budgets.integers("satellite", &corpus::SATELLITE, 8.0);
    budgets.integers("unary", &corpus::UNARY, 8.0);
    budgets.integers("gaps", &corpus::GAPPED_DNA, 8.0);
    budgets.comparator("dna", &corpus::DNA, 2.5);
    budgets.comparator("fibonacci", &corpus::FIBONACCI, 2.5);
    budgets.comparator("english", &corpus::ENGLISH, 5.0);
    budgets.comparator("words", &corpus::WORDS, 4.5);
    for memory in queries {
        let bytes = budget(Some(memory.bytes), Some(memory.ceiling));
        budgets.push(memory.row.clone(), None, bytes, budget(None, None));
    }
    budgets.table
}

/// Adds a row with the time and memory of each cost, unless none was measured.
fn push_costs(table: &mut Table, label: String, costs: &[Option<Cost>]) {
    let cell = |cost: &Option<Cost>| match cost {
        Some(cost) => {
            let [time, bytes] = [cost.nanoseconds, cost.bytes].map(Some).map(number);
            format!("{time} ns, {bytes} B")
        }
        None => number(None),
    };
    if costs.iter().any(Option::is_some) {
        table.push([label].into_iter().chain(costs.iter().map(cell)).collect());
    }
}

type Function = fn(&mut Text<'_>) -> Result<(), Error>;

fn consume<T>(result: Result<T, Error>) -> Result<(), Error> {
    black_box(result).map(drop)
}

const FUNCTIONS: &[(&str, Function)] = &[
    ("runs", |t| consume(t.runs(&Filter::default()))),
    ("lyndon_array", |t| consume(t.lyndon_array(Order::Ascending))),
    ("lyndon_factors", |t| consume(t.lyndon_factors(Order::Ascending))),
    ("lyndon_tree", |t| consume(t.lyndon_tree(Order::Ascending))),
    ("local_periods", |t| consume(t.local_periods())),
    ("critical_cut", |t| consume(t.critical_cut())),
    ("period, first call", |t| consume(t.period(0, t.len()))),
    ("count_squares", |t| consume(t.count_squares(Squares::All))),
    ("distinct_squares", |t| consume(t.distinct_squares())),
];

/// Each function on each engine, on a million symbols.
pub fn functions(stopwatch: &mut Stopwatch) -> Table {
    const LENGTH: usize = 1_000_000;
    let mut table = Table::new(
        "Time and memory per symbol of each function, result included, on 10^6 symbols",
        &["Function", "DNA, auto", "DNA, linear", "DNA, paper", "Fibonacci, auto"],
    );
    let dna: Corpus = Corpus::new(|| corpus::DNA[..LENGTH].to_vec());
    let fibonacci: Corpus = Corpus::new(|| texts::fibonacci(LENGTH));
    let columns = [
        ("dna-auto", &dna, Engine::Auto),
        ("dna-linear", &dna, Engine::Linear),
        ("dna-paper", &dna, Engine::Paper),
        ("fibonacci-auto", &fibonacci, Engine::Auto),
    ];
    for (name, function) in FUNCTIONS {
        let costs = columns.map(|(column, symbols, engine)| {
            stopwatch.time(&format!("functions/{name}"), column, symbols, |symbols| {
                let mut text = Text::new(symbols);
                text.set_engine(engine);
                function(&mut text).unwrap();
                outcome_of(&text, None)
            })
        });
        push_costs(&mut table, (*name).to_owned(), &costs);
    }
    table
}

/// All runs through `runs_each`, from a million symbols up.
pub fn scale(stopwatch: &mut Stopwatch) -> Table {
    let mut table = Table::new(
        "Time and memory per symbol as the text grows, runs not stored",
        &["Symbols", "Random DNA", "Fibonacci"],
    );
    let families: [texts::Family; 2] = [("dna", texts::dna), ("fibonacci", texts::fibonacci)];
    let longest = corpus::length_from_environment("NCLCE_BENCH_SCALE", 100_000_000);
    for exponent in 6..=longest.ilog10() {
        let costs = families.map(|(name, make)| {
            let symbols = LazyCell::new(|| make(10_usize.pow(exponent)));
            let row = format!("scale/1e{exponent}");
            stopwatch.time(&row, name, &symbols, |s| visited_runs(Text::new(s)))
        });
        push_costs(&mut table, format!("10^{exponent}"), &costs);
    }
    table
}
