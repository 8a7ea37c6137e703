//! Large texts with answers in closed form: a small stack, and positions past 32 bits.

use nclce::{CriticalCut, Engine, Filter, Order, Scoring, Span, Squares, Text};

use crate::check::runs_of;
use crate::setup::{Handle, Setup};
use crate::texts;

const N: usize = 10_000_000;

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    thread.spawn(test).unwrap().join().unwrap();
}

/// a…ab is one Lyndon word whose tree is a path, so any recursion over it goes N deep.
fn assert_every_function(setup: Setup) {
    let symbols = texts::unary_then_larger(N);
    let run = N - 1;
    with_text!(setup, symbols, |text| {
        assert_eq!(text.runs(&Filter::default()), Ok(runs_of(&[(0, run, 1)])));
        assert_eq!(text.fold(&Filter::default()), Ok(runs_of(&[(0, run, 1)])));
        let halves = [0, N / 2].map(|start| Span { start, length: N / 2 });
        let in_halves = runs_of(&[(0, N / 2, 1), (N / 2, run, 1)]);
        assert_eq!(text.runs_in(&Filter::default(), &halves), Ok((in_halves, vec![0, 1, 2])));
        let repeats = text.repeats(&Scoring::default()).unwrap();
        assert!(repeats.iter().map(|it| (it.start, it.end(), it.period)).eq([(0, run, 1)]));
        assert_eq!(text.query(0, 1), Ok(run - 1));
        assert_eq!(text.query_backward(run, run - 1), Ok(run - 1));

        let lengths = text.lyndon_array(Order::Ascending).unwrap();
        assert!(lengths.into_iter().eq((1..=N).rev()));
        let ends = text.lyndon_factors(Order::Descending).unwrap();
        assert!(ends.into_iter().eq(1..=N));
        let nodes = text.lyndon_tree(Order::Ascending).unwrap().into_iter();
        let path = (0..run).rev().map(|start| (start, start + 1, N));
        assert!(nodes.map(|n| (n.start, n.split, n.end)).eq(path));

        let periods = text.local_periods().unwrap();
        assert!(periods.into_iter().eq((1..run).map(|_| 1).chain([N])));
        let (cut, period) = (run, N);
        assert_eq!(text.critical_cut(), Ok(CriticalCut { cut, period }));
        assert_eq!(text.period(1, run), Ok(Some(1)));
        assert_eq!(text.period(1, N), Ok(None));

        let all = (run as u128).pow(2) / 4;
        assert_eq!(text.count_squares(Squares::All), Ok(all));
        assert_eq!(text.distinct_squares().unwrap().len(), run / 2);
    });
}

#[test]
fn every_function_on_a_small_stack() {
    on_a_small_stack(|| assert_every_function(Setup::DEFAULT));
}

#[test]
fn every_function_of_the_linear_engine_on_a_small_stack() {
    on_a_small_stack(|| assert_every_function(Setup::new(Handle::Indexed, Engine::Linear)));
}

#[test]
#[ignore = "takes a minute"]
fn every_function_of_the_papers_engine_on_a_small_stack() {
    on_a_small_stack(|| assert_every_function(Setup::new(Handle::Comparator, Engine::Paper)));
}

#[test]
fn keys_and_unordered_symbols_on_a_small_stack() {
    on_a_small_stack(|| {
        let (symbols, all) = (texts::unary_then_larger(N), Filter::default());
        let expected = Ok(runs_of(&[(0, N - 1, 1)]));
        assert_eq!(Text::with_key(&symbols, |&symbol| symbol).runs(&all), expected);
        assert_eq!(Text::hashed(&symbols, std::hash::RandomState::new()).runs(&all), expected);
        assert_eq!(Text::unordered(&symbols, |a, b| a == b).runs(&all), expected);
    });
}

/// Its runs nest as deep as runs can.
#[test]
fn a_fibonacci_word_on_a_small_stack() {
    on_a_small_stack(|| {
        let (second_last, length) = (5_702_887, 14_930_352);
        let symbols = texts::fibonacci(length);
        let mut count = 0;
        let tally = |runs: &[nclce::Run]| {
            count += runs.len();
            std::ops::ControlFlow::Continue(())
        };
        let mut text = Text::new(&symbols);
        text.runs_each(&Filter::default(), tally).unwrap();
        assert_eq!(count, 2 * second_last - 3);
    });
}

#[test]
fn ten_million_copies_are_one_run_found_in_linear_work() {
    let symbols = b"CACGT".repeat(N);
    let mut text = Text::new(&symbols);
    let expected = runs_of(&[(0, symbols.len(), 5)]);
    assert_eq!(text.runs(&Filter::default()), Ok(expected));
    assert!(text.statistics().steps <= 100 * symbols.len() as u64);
}

#[cfg(target_pointer_width = "64")]
mod past_32_bits {
    use super::*;
    use crate::check::assert_same;

    const BOUNDARY: usize = 1 << 32;

    /// Random bytes, whose own runs are far shorter than those planted, and the planted runs.
    fn planted_text() -> (Vec<u8>, Vec<nclce::Run>) {
        let n = BOUNDARY + (1 << 24);
        let mut symbols = vec![0; n];
        fastrand::Rng::with_seed(32).fill(&mut symbols);
        let planted = [
            (0, 100, 1),
            (1000, 7000, 3000),
            ((1 << 31) - 50, (1 << 31) + 50, 7),
            (BOUNDARY - 90_000, BOUNDARY - 80_000, 100),
            (BOUNDARY - 5000, BOUNDARY + 7000, 4999),
            (BOUNDARY + 10_000, BOUNDARY + 10_064, 2),
            (BOUNDARY + 20_000, BOUNDARY + 20_342, 171),
            (BOUNDARY + 100_000, BOUNDARY + 5_000_000, 2_000_003),
            (n - 5000, n, 15),
        ];
        for (start, end, period) in planted {
            for i in start + period..end {
                symbols[i] = symbols[i - period];
            }
            if start > 0 {
                symbols[start - 1] = !symbols[start - 1 + period];
            }
            if end < n {
                symbols[end] = !symbols[end - period];
            }
        }
        (symbols, runs_of(&planted))
    }

    #[test]
    #[ignore = "needs 5 GB of memory and a minute"]
    fn runs_planted_on_both_sides_of_the_boundary() {
        let (symbols, planted) = planted_text();
        let setup = Setup::DEFAULT.threads(0);
        let mut text = setup.apply(Text::new(&symbols));
        let runs = text.runs(&Filter::default()).unwrap();
        let long: Vec<_> = runs.iter().filter(|run| run.length >= 64).copied().collect();
        assert_same(&long, &planted, "planted runs", setup);

        // Short runs too, in a window around the boundary that cuts no planted run.
        let window = BOUNDARY - 70_000..BOUNDARY + 90_000;
        let mut expected = crate::oracle::runs(&symbols[window.clone()]);
        for run in &mut expected {
            run.start += window.start;
        }
        let near = runs.iter().filter(|run| window.contains(&run.start));
        let near: Vec<_> = near.copied().collect();
        assert_same(&near, &expected, "runs near the boundary", setup);

        for run in planted {
            let matched = Ok(run.length - run.period);
            assert_eq!(text.query(run.start, run.start + run.period), matched);
            let backward = text.query_backward(run.end(), run.end() - run.period);
            assert_eq!(backward, matched);
        }
    }

    /// One length, and one count of squares, that 32 bits cannot hold.
    #[test]
    #[ignore = "needs 5 GB of memory and a minute"]
    fn one_run_longer_than_the_boundary() {
        let n = BOUNDARY + 1000;
        let symbols = vec![0_u8; n];
        let mut text = Text::new(&symbols);
        assert_eq!(text.runs(&Filter::default()), Ok(runs_of(&[(0, n, 1)])));
        assert_eq!(text.fold(&Filter::default()), Ok(runs_of(&[(0, n, 1)])));
        let across = [Span { start: BOUNDARY - 500, length: 1000 }];
        let in_span = runs_of(&[(BOUNDARY - 500, BOUNDARY + 500, 1)]);
        assert_eq!(text.runs_in(&Filter::default(), &across), Ok((in_span, vec![0, 1])));
        assert_eq!(text.query(0, 1), Ok(n - 1));
        assert_eq!(text.count_squares(Squares::All), Ok((n as u128).pow(2) / 4));
    }
}
