//! Times contestants with criterion, and keeps its samples for the tables.

use std::array;
use std::hint::black_box;
use std::ops::Deref;
use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode};

/// Few are enough, since a sample is a pass over megabytes.
const SAMPLES: usize = 11;

pub type Contestant<'a, T> = &'a mut dyn FnMut(&T) -> Outcome;

/// What one pass of a contestant did.
#[derive(Clone, Copy, Default)]
pub struct Outcome {
    /// Symbols processed, or queries answered.
    pub units: usize,
    /// A count or a sum on which contestants that do the same work must agree.
    pub answer: Option<usize>,
    pub peak_bytes: usize,
    pub comparator_calls: usize,
}

/// The cost of a contestant, per unit of work.
#[derive(Clone, Copy)]
pub struct Cost {
    /// The median of the samples.
    pub nanoseconds: f64,
    pub bytes: f64,
    pub comparator_calls: f64,
    pub outcome: Outcome,
}

pub struct Stopwatch(Criterion);

/// Keeps freed memory in the process. The first touch of a page is dear in a virtual machine, and
/// would count against whoever allocates most.
pub fn keep_heap_warm() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    for (parameter, value) in [(libc::M_MMAP_MAX, 0), (libc::M_TRIM_THRESHOLD, -1)] {
        // SAFETY: it takes no pointer, and both values are valid.
        assert_eq!(unsafe { libc::mallopt(parameter, value) }, 1);
    }
}

impl Stopwatch {
    pub fn from_arguments() -> Self {
        keep_heap_warm();
        let criterion = Criterion::default()
            .nresamples(10_000)
            .warm_up_time(Duration::from_millis(50))
            .measurement_time(Duration::from_millis(400));
        Self(criterion.configure_from_args())
    }

    /// Times the contestants on a lazily built `input`. If the filter rules them out, builds nothing.
    ///
    /// They take turns, since a shared machine changes speed from second to second, and a ratio must
    /// not show that. Criterion reports on the first.
    pub fn race<T: ?Sized, const N: usize>(
        &mut self,
        row: &str,
        name: &str,
        input: &impl Deref<Target = T>,
        mut contestants: [Contestant<T>; N],
    ) -> Option<[Cost; N]> {
        let mut logs = [(); N].map(|()| Log::default());
        let mut group = self.0.benchmark_group(row);
        group.sampling_mode(SamplingMode::Flat).sample_size(SAMPLES);
        group.bench_function(name, |bencher| {
            let input: &T = input;
            bencher.iter_custom(|passes| {
                let times: [Duration; N] =
                    array::from_fn(|k| logs[k].sample(contestants[k], input, passes));
                times[0]
            });
        });
        group.finish();
        let mut answers = logs.iter().filter_map(|log| log.outcome.answer);
        let first = answers.next();
        assert!(answers.all(|answer| Some(answer) == first), "{row}: the contestants disagree");
        (logs[0].seconds.len() >= SAMPLES).then(|| logs.map(Log::cost))
    }
}

/// The samples of one contestant.
#[derive(Default)]
struct Log {
    seconds: Vec<f64>,
    outcome: Outcome,
}

impl Log {
    fn sample<T: ?Sized>(&mut self, work: Contestant<T>, input: &T, passes: u64) -> Duration {
        let start = Instant::now();
        for _ in 0..passes {
            self.outcome = black_box(work(black_box(input)));
        }
        let elapsed = start.elapsed();
        self.seconds.push(elapsed.as_secs_f64() / passes as f64);
        elapsed
    }

    /// What came before the last `SAMPLES` was warm-up.
    fn cost(mut self) -> Cost {
        let mut seconds = self.seconds.split_off(self.seconds.len() - SAMPLES);
        seconds.sort_by(f64::total_cmp);
        let median = seconds[SAMPLES / 2];
        let (outcome, units) = (self.outcome, self.outcome.units as f64);
        Cost {
            nanoseconds: 1e9 * median / units,
            bytes: outcome.peak_bytes as f64 / units,
            comparator_calls: outcome.comparator_calls as f64 / units,
            outcome,
        }
    }
}
