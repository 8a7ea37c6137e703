//! Times contestants with criterion, and keeps its samples for the tables.

use std::hint::black_box;
use std::ops::Deref;
use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode};

/// The fewest that criterion accepts: a sample is a pass over megabytes.
const SAMPLES: usize = 10;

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

impl Stopwatch {
    pub fn from_arguments() -> Self {
        let criterion = Criterion::default()
            .sample_size(SAMPLES)
            .nresamples(10_000)
            .warm_up_time(Duration::from_millis(50))
            .measurement_time(Duration::from_millis(400));
        Self(criterion.configure_from_args())
    }

    /// Times `work` on a lazily built `input`. If the filter rules it out, builds nothing.
    pub fn time<T: ?Sized>(
        &mut self,
        row: &str,
        contestant: &str,
        input: &impl Deref<Target = T>,
        mut work: impl FnMut(&T) -> Outcome,
    ) -> Option<Cost> {
        let mut seconds = Vec::new();
        let mut outcome = Outcome::default();
        let mut group = self.0.benchmark_group(row);
        group.sampling_mode(SamplingMode::Flat);
        group.bench_function(contestant, |bencher| {
            let input: &T = input;
            bencher.iter_custom(|passes| {
                let start = Instant::now();
                for _ in 0..passes {
                    outcome = black_box(work(black_box(input)));
                }
                let elapsed = start.elapsed();
                seconds.push(elapsed.as_secs_f64() / passes as f64);
                elapsed
            });
        });
        group.finish();

        // What came before the last samples was warm-up.
        let samples = seconds.last_chunk_mut::<SAMPLES>()?;
        samples.sort_by(f64::total_cmp);
        let median = samples[SAMPLES / 2 - 1].midpoint(samples[SAMPLES / 2]);
        let units = outcome.units as f64;
        Some(Cost {
            nanoseconds: 1e9 * median / units,
            bytes: outcome.peak_bytes as f64 / units,
            comparator_calls: outcome.comparator_calls as f64 / units,
            outcome,
        })
    }
}
