//! The watcher's time as a fraction of a plain loop with one counter per period.
//!
//! `cargo bench --package nclce-bench --bench watcher`

#[allow(dead_code)]
#[path = "ratios/corpus.rs"]
mod corpus;
#[path = "../tests/common/texts.rs"]
mod texts;

use std::hint::black_box;
use std::time::Instant;

use nclce::{Filter, Watcher};

const MAX_PERIOD: usize = 4096;
const SYMBOLS: usize = 1 << 18;
const ROUNDS: usize = 5;

/// Counts the positions at which a square ends. The inner loop has no branch and no ring buffer,
/// and compiles to vector code.
fn plain_loop(symbols: &[u32]) -> usize {
    let periods: Vec<i32> = (1..=MAX_PERIOD as i32).rev().collect();
    let mut streaks = vec![0_i32; MAX_PERIOD];
    let mut reports = 0;
    for (at, &symbol) in symbols.iter().enumerate() {
        let before = &symbols[at.saturating_sub(MAX_PERIOD)..at];
        let unused = MAX_PERIOD - before.len();
        let counters = streaks[unused..].iter_mut().zip(&periods[unused..]);
        let mut signs = -1;
        for ((streak, &period), &earlier) in counters.zip(before) {
            *streak = (*streak + 1) & -i32::from(earlier == symbol);
            signs &= *streak - period;
        }
        reports += usize::from(signs >= 0);
    }
    reports
}

fn watcher(symbols: &[u32]) -> usize {
    let mut watcher =
        Watcher::new(&Filter { max_period: MAX_PERIOD, ..Filter::default() }).unwrap();
    symbols.iter().filter(|&&symbol| black_box(watcher.push(symbol)).unwrap().is_some()).count()
}

/// The best nanoseconds per symbol of the watcher and of the plain loop, timed in turn.
fn measure(symbols: &[u32]) -> [f64; 2] {
    let mut best = [f64::INFINITY; 2];
    for _ in 0..ROUNDS {
        let mut reports = [0; 2];
        for (side, count) in [watcher, plain_loop].into_iter().enumerate() {
            let start = Instant::now();
            reports[side] = count(black_box(symbols));
            best[side] = best[side].min(start.elapsed().as_secs_f64() * 1e9 / symbols.len() as f64);
        }
        assert_eq!(reports[0], reports[1], "the watcher and the plain loop disagree");
    }
    best
}

/// Stretches of `root`, each of a length that `length` picks and followed by one other symbol.
fn stretches(root: &[u32], mut length: impl FnMut() -> usize) -> Vec<u32> {
    let stretch = |_| root.iter().copied().cycle().take(length()).chain([9]);
    (0..).flat_map(stretch).take(SYMBOLS).collect()
}

/// Inputs with many runs, many near misses or many candidates at every scale.
fn hard_inputs() -> Vec<(&'static str, Vec<u32>)> {
    let random = &mut fastrand::Rng::with_seed(1);
    let widened = |text: Vec<u8>| text.into_iter().map(u32::from);
    let noisy = widened(texts::fibonacci(SYMBOLS)).map(|x| x ^ u32::from(random.u32(..1000) == 0));
    let mut inputs = vec![
        ("Fibonacci, 0.1% noise", noisy.collect()),
        ("loop of 1,000", (0..1000).cycle().take(SYMBOLS).collect()),
        ("random bits", (0..SYMBOLS).map(|_| random.u32(..2)).collect()),
        ("random bits, 20% ones", (0..SYMBOLS).map(|_| u32::from(random.u32(..5) == 0)).collect()),
        ("random bits, 5% ones", (0..SYMBOLS).map(|_| u32::from(random.u32(..20) == 0)).collect()),
        ("a^k b, k below 4,096", stretches(&[0], || random.usize(..4096))),
        ("a^k b, k on all scales", stretches(&[0], || random.usize(..4096) >> random.u32(..12))),
        ("(ab)^k c, k below 1,024", stretches(&[0, 1], || random.usize(..2048))),
    ];
    for &(name, family) in texts::HARD_FAMILIES {
        inputs.push((name, widened(family(SYMBOLS)).collect()));
    }
    inputs
}

fn ratio(name: &str, symbols: &[u32]) -> f64 {
    let [watcher, plain] = measure(symbols);
    println!("{name:<28} {watcher:>10.1} {plain:>10.1} {:>7.3}", watcher / plain);
    watcher / plain
}

fn main() {
    let words = &corpus::WORDS[..corpus::WORDS.len().min(SYMBOLS)];
    println!("max_period {MAX_PERIOD}, 32-bit symbols, ns per symbol, best of {ROUNDS}");
    println!("{:<28} {:>10} {:>10} {:>7}", "input", "watcher", "plain loop", "ratio");
    let on_words = ratio("word ids", words);
    let hard = hard_inputs().into_iter().map(|(name, symbols)| (ratio(name, &symbols), name));
    let (worst, name) = hard.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    println!("\nword ids:    {on_words:.3} of the plain loop's time (target: at most 0.1)");
    println!("worst input: {worst:.3} of the plain loop's time (target: at most 1), on {name}");
}
