//! Many texts in one: each span has the runs that it would have alone.

use std::ops::ControlFlow;

use fastrand::Rng;
use nclce::{Error, Filter, Integer, Run, Span, Text};

use crate::alphabets::widened;
use crate::check::{self, assert_same, seeds};
use crate::oracle;
use crate::setup::{ENGINES, Setup};
use crate::texts::{self, awkward_size, pick};

/// Spans of up to `longest` symbols, with gaps of up to `widest`.
fn random_spans(rng: &mut Rng, n: usize, longest: usize, widest: usize) -> Vec<Span> {
    let (mut spans, mut start) = (Vec::new(), rng.usize(..=widest));
    while start <= n {
        let length = (awkward_size(rng, longest + 1) - 1).min(n - start);
        spans.push(Span { start, length });
        start += length + rng.usize(..=widest) + usize::from(start == n);
    }
    spans
}

fn equal_spans(n: usize, length: usize, distance: usize) -> Vec<Span> {
    (0..=n - length).step_by(distance).map(|start| Span { start, length }).collect()
}

fn assert_spans<T: Integer>(
    symbols: &[T],
    spans: &[Span],
    filter: &Filter,
    name: &str,
    setups: &[Setup],
) {
    let (expected, first) = oracle::runs_in_spans(symbols, filter, spans);
    for &setup in setups {
        with_text!(setup, symbols, |text| {
            let found = text.runs_in(filter, spans).unwrap();
            assert_same(&found.0, &expected, name, setup);
            assert_same(&found.1, &first, name, setup);
            for ordered in [true, false] {
                let mut visited = Vec::new();
                text.set_ordered(ordered);
                let collect = |runs: &[Run]| {
                    visited.extend_from_slice(runs);
                    ControlFlow::Continue(())
                };
                text.runs_each_in(filter, spans, collect).unwrap();
                if !ordered {
                    oracle::sort_runs(&mut visited);
                }
                assert_same(&visited, &expected, name, setup);
            }
        });
    }
}

fn assert_random_spans(seed: u64, most: usize, setups: &[Setup]) {
    let (rng, symbols) = (&mut Rng::with_seed(seed), texts::nested(seed, most));
    let (longest, widest) =
        (pick(rng, &[4, 12, 70, 400, most]), pick(rng, &[0, 0, 1, 60, most / 9]));
    let spans = random_spans(rng, symbols.len(), longest, widest);
    let filter = match rng.u8(..6) {
        0 => Filter { max_period: 6, min_length: 20, ..Filter::default() },
        1 => Filter { min_period: 2, min_copies: 3, ..Filter::default() },
        _ => Filter::default(),
    };
    let name = &format!("seed {seed}");
    match seed % 5 {
        0 => assert_spans(&widened::<u64>(&symbols, 7, seed), &spans, &filter, name, setups),
        _ => assert_spans(&symbols, &spans, &filter, name, setups),
    }
}

#[test]
fn random_spans_in_every_setup() {
    for seed in seeds(100) {
        assert_random_spans(seed, 600, &Setup::all());
    }
}

#[test]
fn random_spans_in_the_vector_engine() {
    for seed in seeds(200) {
        assert_random_spans(seed, 15_000, &Setup::kernels());
    }
}

#[test]
fn no_run_leaves_its_span_in_a_text_that_goes_on_repeating() {
    for (name, symbols) in check::hard(700) {
        for (length, distance) in [(1, 1), (2, 2), (8, 8), (47, 48), (48, 48), (64, 65), (150, 150)]
        {
            let spans = equal_spans(symbols.len(), length, distance);
            assert_spans(&symbols, &spans, &Filter::default(), &name, &Setup::kernels());
        }
    }
}

#[test]
fn threads_share_the_spans() {
    let symbols = [texts::dna(500_000), texts::fibonacci(700_000)].concat();
    let setups = [Setup::DEFAULT.threads(3)];
    for (seed, longest, widest) in [(0, 10, 0), (1, 300, 2), (2, 6000, 100)] {
        let spans = random_spans(&mut Rng::with_seed(seed), symbols.len(), longest, widest);
        assert_spans(&symbols, &spans, &Filter::default(), "a long text", &setups);
    }
}

#[test]
fn no_spans_and_empty_ones_have_no_runs() {
    let empty = |start| Span { start, length: 0 };
    for spans in [&[][..], &[empty(0), empty(0), empty(2), empty(4), empty(4)]] {
        assert_spans(b"aaaa", spans, &Filter::default(), "empty spans", &Setup::engines());
    }
    assert_spans(b"", &[empty(0)], &Filter::default(), "no symbols", &Setup::engines());
}

#[test]
fn bad_spans_are_refused() {
    let most = usize::MAX;
    for (spans, error) in [
        (&[(0, 5)][..], Error::Range),
        (&[(5, 0)], Error::Range),
        (&[(0, 1), (2, most)], Error::Range),
        (&[(most, 2)], Error::Range),
        (&[(0, 3), (2, 2)], Error::Argument),
        (&[(2, 2), (0, 2)], Error::Argument),
        (&[(0, 4), (1, 0)], Error::Argument),
    ] {
        let spans: Vec<_> = spans.iter().map(|&(start, length)| Span { start, length }).collect();
        let mut text = Text::new(b"aaaa");
        assert_eq!(text.runs_in(&Filter::default(), &spans), Err(error));
        let visit = |_: &[Run]| panic!("nothing is to be delivered");
        assert_eq!(text.runs_each_in(&Filter::default(), &spans, visit), Err(error));
    }
    let backwards = Filter { min_period: 3, max_period: 2, ..Filter::default() };
    assert_eq!(Text::new(b"aaaa").runs_in(&backwards, &[]), Err(Error::Argument));
}

#[test]
fn a_comparator_is_never_asked_across_spans_or_about_gaps() {
    let symbols = texts::fibonacci(5000);
    let spans = random_spans(&mut Rng::with_seed(0), symbols.len(), 700, 5);
    let span_of = |position| spans.iter().find(|span| (span.start..span.end()).contains(&position));
    for engine in ENGINES {
        let mut text = Text::indexed(symbols.len(), |i, j| {
            assert!(span_of(i).is_some() && span_of(i) == span_of(j), "{engine:?}: {i} and {j}");
            symbols[i].cmp(&symbols[j])
        });
        text.set_engine(engine);
        assert!(!text.runs_in(&Filter::default(), &spans).unwrap().0.is_empty());
    }
}

#[test]
fn gaps_cost_nothing() {
    let n = 1 << 22;
    let symbols = texts::unary(n);
    for setup in Setup::engines() {
        let [near, far] = [4000, n / 4].map(|distance| {
            with_text!(setup, symbols, |text, calls| {
                text.runs_in(&Filter::default(), &equal_spans(4 * distance, 3000, distance))
                    .unwrap();
                [text.statistics().steps + calls.get(), text.statistics().peak_bytes as u64]
            })
        });
        assert!(
            far[0] <= near[0] * 9 / 8 && far[1] <= near[1] + 1000,
            "{setup}: {near:?}, {far:?}"
        );
    }
}
