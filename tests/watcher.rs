//! The watcher, against the batch runs of every prefix.

#[path = "common/texts.rs"]
mod texts;

use std::cell::Cell;

use nclce::{Error, Filter, Run, Text, Watcher};
use texts::fibonacci;

fn filter(min_period: usize, max_period: usize, min_length: usize, min_copies: usize) -> Filter {
    Filter { min_period, max_period, min_length, min_copies }
}

fn run(start: usize, length: usize, period: usize) -> Option<Run> {
    Some(Run { start, length, period })
}

fn runs(word: &[u8], filter: &Filter) -> Vec<Run> {
    Text::new(word).runs(filter).unwrap()
}

/// The length at which a run first passes the filter.
fn passing_length(run: &Run, filter: &Filter) -> usize {
    (run.period * filter.min_copies.max(2)).max(filter.min_length)
}

/// The documented choice among the runs that end together.
fn chosen(runs: impl IntoIterator<Item = Run>, filter: &Filter) -> Option<Run> {
    runs.into_iter().min_by_key(|run| (run.start + passing_length(run, filter), run.period))
}

fn reports_by_prefix(word: &[u8], filter: &Filter) -> Vec<Option<Run>> {
    let report = |end| {
        let ending_here = runs(&word[..end], filter).into_iter().filter(|run| run.end() == end);
        chosen(ending_here, filter)
    };
    (1..=word.len()).map(report).collect()
}

/// The same in one batch call: the runs of a prefix are those of the word, cut short.
fn reports_by_cutting(word: &[u8], filter: &Filter) -> Vec<Option<Run>> {
    let mut reports = vec![None; word.len()];
    for whole in runs(word, filter) {
        for length in passing_length(&whole, filter)..=whole.length {
            let report = &mut reports[whole.start + length - 1];
            *report = chosen(report.iter().copied().chain([Run { length, ..whole }]), filter);
        }
    }
    reports
}

fn assert_reports(word: &[u8], filter: &Filter, expected: &[Option<Run>]) {
    let mut watcher = Watcher::new(filter).unwrap();
    for (at, (&symbol, expected)) in word.iter().zip(expected).enumerate() {
        let report = watcher.push(symbol).unwrap();
        assert_eq!(report, *expected, "{filter:?} after {:?}", &word[..=at]);
    }
}

/// Copies of its own end, of any length, with a stray symbol now and then: squares within
/// squares, and squares that fail at their last symbol.
fn self_copying(random: &mut fastrand::Rng, len: usize, max_period: usize) -> Vec<u8> {
    let mut word = vec![0];
    while word.len() < len {
        let scale = 1 + (max_period >> random.u32(..=max_period.ilog2()));
        let period = random.usize(1..=scale.min(word.len()));
        let copied = match random.u8(..4) {
            0 => period - 1,
            1 => period,
            2 => random.usize(..=3 * period),
            _ => random.usize(..=max_period),
        };
        for _ in 0..copied {
            word.push(word[word.len() - period]);
        }
        if random.bool() {
            word.push(random.u8(..3));
        }
    }
    word.truncate(len);
    word
}

/// Periodic stretches of nearly equal length, which give a band many candidates at once.
fn stretches(random: &mut fastrand::Rng, len: usize, stretch: usize) -> Vec<u8> {
    let root: Vec<u8> = (0..random.usize(1..6)).map(|_| random.u8(..2)).collect();
    let spread = random.usize(..=stretch / 2);
    let mut word = Vec::new();
    while word.len() < len {
        word.extend(root.iter().cycle().take(stretch + random.usize(..=spread)));
        if random.u8(..4) > 0 {
            word.push(random.u8(1..3));
        }
    }
    word.truncate(len);
    word
}

fn random_filter(random: &mut fastrand::Rng, scale: usize) -> Filter {
    let max_period = random.usize(1..=scale);
    let mut sometimes = |limit| if random.bool() { random.usize(..=limit) } else { 0 };
    filter(sometimes(max_period), max_period, sometimes(3 * max_period), sometimes(3))
}

#[test]
fn agrees_with_the_runs_of_every_prefix() {
    let random = &mut fastrand::Rng::with_seed(1);
    for _ in 0..25 {
        let filter = random_filter(random, 70);
        for word in [self_copying(random, 300, 70), stretches(random, 300, 20)] {
            let expected = reports_by_prefix(&word, &filter);
            assert_eq!(reports_by_cutting(&word, &filter), expected);
            assert_reports(&word, &filter, &expected);
        }
    }
}

#[test]
fn agrees_on_every_short_binary_word() {
    for bits in 0..1_u32 << 12 {
        let word: Vec<u8> = (0..12).map(|at| (bits >> at & 1) as u8).collect();
        for filter in [filter(0, 6, 0, 0), filter(2, 4, 5, 0)] {
            assert_reports(&word, &filter, &reports_by_cutting(&word, &filter));
        }
    }
}

#[test]
fn agrees_on_streams_far_longer_than_its_memory() {
    let random = &mut fastrand::Rng::with_seed(2);
    for round in 0..150 {
        let scale = [40, 150, 600][round % 3];
        let filter = random_filter(random, scale);
        let stretch = random.usize(1..=filter.max_period);
        let len = 10 * scale;
        for word in [self_copying(random, len, scale), stretches(random, len, stretch)] {
            assert_reports(&word, &filter, &reports_by_cutting(&word, &filter));
        }
    }
}

/// A filter of one period lets no other run hide a missed one.
#[test]
fn finds_each_run_when_asked_for_its_period_alone() {
    let random = &mut fastrand::Rng::with_seed(3);
    let mut words = vec![fibonacci(1000)];
    for stretch in [9, 20, 33, 50, 70, 100] {
        words.extend([stretches(random, 1000, stretch), self_copying(random, 1000, 2 * stretch)]);
    }
    for word in words {
        let mut periods: Vec<_> =
            runs(&word, &Filter::default()).iter().map(|r| r.period).collect();
        periods.sort_unstable();
        periods.dedup();
        for period in periods {
            let filter = filter(period, period, 0, 0);
            assert_reports(&word, &filter, &reports_by_cutting(&word, &filter));
        }
    }
}

#[test]
fn finds_a_square_of_every_period_at_every_offset_and_none_past_the_limit() {
    for period in 1..=70 {
        for start in 0..32 {
            let word: Vec<usize> = (100..100 + start).chain(0..period).chain(0..period).collect();
            let report = |max| Watcher::new(&filter(0, max, 0, 0))?.push_many(&word);
            assert_eq!(report(period), Ok(run(start, 2 * period, period)));
            if period > 1 {
                assert_eq!(report(period - 1), Ok(None));
            }
        }
    }
}

#[test]
fn a_loop_is_reported_while_it_lasts_and_inner_runs_do_not_displace_it() {
    let mut watcher = Watcher::new(&filter(0, 8, 0, 0)).unwrap();
    let reports = b"xabbabbabbx".map(|symbol| watcher.push(symbol).unwrap());
    assert_eq!(reports[..6], [None, None, None, run(2, 2, 1), None, None]);
    assert_eq!(reports[6..], [run(5, 2, 1), run(1, 7, 3), run(1, 8, 3), run(1, 9, 3), None]);
}

#[test]
fn a_filter_may_ask_for_far_more_than_the_watcher_remembers() {
    let stream: Vec<i64> = [-1].into_iter().chain((0..20).cycle().take(30_000)).collect();
    let report = |filter| Watcher::new(&filter)?.push_many(&stream);
    assert_eq!(report(filter(0, 20, 0, 1000)), Ok(run(1, 20_000, 20)));
    assert_eq!(report(filter(0, 20, 25_001, 0)), Ok(run(1, 25_001, 20)));
    assert_eq!(report(filter(0, 20, usize::MAX, usize::MAX)), Ok(None));
    assert_eq!(report(filter(21, 100, 0, 0)), Ok(None), "40 is not the shortest period");
}

#[test]
fn a_batch_stops_at_the_first_report() {
    let mut watcher = Watcher::new(&filter(0, 8, 0, 0)).unwrap();
    assert_eq!(watcher.push_many(&[]), Ok(None));
    assert_eq!(watcher.push_many(&[7, 8, 9, 7]), Ok(None));
    assert_eq!(watcher.push_many(&[8, 9, 7, 1]), Ok(run(0, 6, 3)));
    assert_eq!(watcher.len(), 6);
}

#[test]
fn reset_forgets_everything() {
    let filter = filter(0, 100, 0, 0);
    let word = fibonacci(400);
    let expected = reports_by_cutting(&word, &filter);
    let mut watcher = Watcher::new(&filter).unwrap();
    for len in 0..word.len() {
        let reports: Vec<_> = word[..len].iter().map(|&s| watcher.push(s).unwrap()).collect();
        assert_eq!(reports, expected[..len]);
        watcher.reset();
        assert!(watcher.is_empty());
    }
}

/// Before each symbol, a copy takes over. The original goes astray, and is later overwritten.
#[test]
fn a_copy_goes_on_as_its_original_would() {
    let random = &mut fastrand::Rng::with_seed(5);
    for round in 0..12 {
        let wanted = filter(round % 3 * 20, 150, 0, 0);
        let word = [self_copying(random, 700, 150), stretches(random, 700, 40)].concat();
        let mut watcher = Watcher::new(&wanted).unwrap();
        let mut spare = Watcher::new(&filter(0, 1, 0, 0)).unwrap();
        for (&symbol, expected) in word.iter().zip(reports_by_cutting(&word, &wanted)) {
            spare.clone_from(&watcher);
            if random.bool() {
                spare = watcher.try_clone().unwrap();
            }
            std::mem::swap(&mut watcher, &mut spare);
            spare.push_many(&word[random.usize(20..word.len()) - 20..][..20]).unwrap();
            assert_eq!(watcher.push(symbol), Ok(expected));
        }
    }
}

#[test]
fn symbols_may_have_any_size_and_alignment() {
    #[derive(Clone, Copy, PartialEq, Eq)]
    #[repr(align(64))]
    struct Line(u128);

    let filter = filter(0, 40, 0, 0);
    assert_eq!(Watcher::new(&filter).unwrap().push_many(&[Line(7); 2]), Ok(run(0, 2, 1)));
    assert_eq!(Watcher::new(&filter).unwrap().push_many(&[(); 2]), Ok(run(0, 2, 1)));
}

#[test]
fn refuses_bad_filters() {
    let error = |filter| Watcher::<u32>::new(&filter).unwrap_err();
    assert_eq!(error(Filter::default()), Error::Argument);
    assert_eq!(error(filter(5, 4, 0, 0)), Error::Argument);
    assert_eq!(error(filter(0, usize::MAX, 0, 0)), Error::NoMemory);
    assert_eq!(error(filter(0, usize::MAX / 8, 0, 0)), Error::NoMemory);
}

#[derive(Clone, Copy)]
struct Counted<'a>(u8, &'a Cell<usize>);

impl PartialEq for Counted<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.1.set(self.1.get() + 1);
        self.0 == other.0
    }
}

impl Eq for Counted<'_> {}

#[test]
fn comparisons_per_symbol_grow_with_the_logarithm_of_the_period() {
    let random = &mut fastrand::Rng::with_seed(4);
    for max_period in [64_usize, 4096] {
        let len = 8 * max_period;
        let mut words = vec![self_copying(random, len, max_period)];
        words.extend(texts::HARD_FAMILIES.iter().map(|(_, family)| family(len)));
        words.extend([2, 3, 5].map(|parts| stretches(random, len, max_period / parts)));
        for word in words {
            let comparisons = Cell::new(0);
            let mut watcher = Watcher::new(&filter(0, max_period, 0, 0)).unwrap();
            for symbol in word {
                watcher.push(Counted(symbol, &comparisons)).unwrap();
            }
            let per_symbol = comparisons.get() / len;
            assert!(per_symbol <= 12 * max_period.ilog2() as usize, "{per_symbol} at {max_period}");
        }
    }
}
