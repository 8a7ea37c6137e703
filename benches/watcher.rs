//! The watcher's time as a fraction of a plain loop with one counter per period.
//!
//! `cargo bench --bench watcher [-- FILE]`. The word ids are those of FILE, or else of the
//! dictionary in Debian's `dict-gcide`.

use std::collections::HashMap;
use std::hint::black_box;
use std::process::{Command, ExitCode};
use std::time::Instant;
use std::{env, fs, io};

use nclce::{Filter, Watcher};

const MAX_PERIOD: usize = 4096;
const SYMBOLS: usize = 1 << 18;
const ROUNDS: usize = 5;
const DICTIONARY: &str = "/usr/share/dictd/gcide.dict.dz";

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

fn word_ids() -> io::Result<Vec<u32>> {
    let text = match env::args().skip(1).find(|argument| !argument.starts_with("--")) {
        Some(path) => fs::read(path)?,
        None => Command::new("gzip").arg("-dc").stdin(fs::File::open(DICTIONARY)?).output()?.stdout,
    };
    let mut ids = HashMap::new();
    let words = text.split(|byte| !byte.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let id_of = |word| {
        let fresh = ids.len() as u32;
        *ids.entry(word).or_insert(fresh)
    };
    Ok(words.take(SYMBOLS).map(id_of).collect())
}

/// The fixed point of the morphism that turns the symbol k into `images[k]`.
fn morphic(images: &[&[u32]]) -> Vec<u32> {
    let mut word = vec![0];
    while word.len() < SYMBOLS {
        word = word.iter().flat_map(|&symbol| images[symbol as usize]).copied().collect();
    }
    word.truncate(SYMBOLS);
    word
}

/// Stretches of `root`, each of a length that `length` picks and followed by one other symbol.
fn stretches(root: &[u32], mut length: impl FnMut() -> usize) -> Vec<u32> {
    let stretch = |_| root.iter().copied().cycle().take(length()).chain([9]);
    (0..).flat_map(stretch).take(SYMBOLS).collect()
}

/// Inputs with many runs, many near misses or many candidates at every scale.
fn hard_inputs() -> Vec<(&'static str, Vec<u32>)> {
    let random = &mut fastrand::Rng::with_seed(1);
    let fibonacci = morphic(&[&[0, 1], &[0]]);
    let noisy = fibonacci.iter().map(|&symbol| symbol ^ u32::from(random.u32(..1000) == 0));
    vec![
        ("Fibonacci, 0.1% noise", noisy.collect()),
        ("Fibonacci", fibonacci),
        ("Thue-Morse", morphic(&[&[0, 1], &[1, 0]])),
        ("period doubling", morphic(&[&[0, 1], &[0, 0]])),
        ("one symbol", vec![0; SYMBOLS]),
        ("loop of 1,000", (0..1000).cycle().take(SYMBOLS).collect()),
        ("random bits", (0..SYMBOLS).map(|_| random.u32(..2)).collect()),
        ("random bits, 20% ones", (0..SYMBOLS).map(|_| u32::from(random.u32(..5) == 0)).collect()),
        ("random bits, 5% ones", (0..SYMBOLS).map(|_| u32::from(random.u32(..20) == 0)).collect()),
        ("a^k b, k below 4,096", stretches(&[0], || random.usize(..4096))),
        ("a^k b, k on all scales", stretches(&[0], || random.usize(..4096) >> random.u32(..12))),
        ("(ab)^k c, k below 1,024", stretches(&[0, 1], || random.usize(..2048))),
    ]
}

fn ratio(name: &str, symbols: &[u32]) -> f64 {
    let [watcher, plain] = measure(symbols);
    println!("{name:<24} {watcher:>10.1} {plain:>10.1} {:>7.3}", watcher / plain);
    watcher / plain
}

fn main() -> ExitCode {
    let words = match word_ids() {
        Ok(words) if !words.is_empty() => words,
        other => {
            let reason = other.map_or_else(|error| error.to_string(), |_| "no words".into());
            eprintln!("name a text file, or install dict-gcide: {reason}");
            return ExitCode::FAILURE;
        }
    };
    println!("max_period {MAX_PERIOD}, 32-bit symbols, ns per symbol, best of {ROUNDS}");
    println!("{:<24} {:>10} {:>10} {:>7}", "input", "watcher", "plain loop", "ratio");
    let on_words = ratio("word ids", &words);
    let hard = hard_inputs().into_iter().map(|(name, symbols)| (ratio(name, &symbols), name));
    let (worst, name) = hard.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    println!("\nword ids:    {on_words:.3} of the plain loop's time (target: at most 0.1)");
    println!("worst input: {worst:.3} of the plain loop's time (target: at most 1), on {name}");
    ExitCode::SUCCESS
}
