//! Runs against the oracle, on texts that straddle every block size and period threshold.

use nclce::Kernel;

use crate::alphabets::widened;
use crate::check::{self, assert_runs, seeds};
use crate::oracle;
use crate::setup::Setup;
use crate::texts::{self, Repeats, awkward_size, cycle, pick};

#[test]
fn the_oracle_finds_exactly_the_ranges_that_are_runs() {
    for (name, symbols) in check::short() {
        let n = symbols.len();
        let ranges = (0..n).flat_map(|start| (start..=n).map(move |end| (start, end)));
        let mut defined: Vec<_> =
            ranges.filter_map(|(start, end)| oracle::run_at(&symbols, start, end)).collect();
        oracle::sort_runs(&mut defined);
        assert_eq!(oracle::runs(&symbols), defined, "{name}");
    }
}

#[test]
fn every_kernel_of_this_processor_is_offered() {
    let offered = |name| Kernel::available().any(|kernel| kernel.name() == name);
    assert!(offered("portable"));
    #[cfg(target_arch = "x86_64")]
    {
        assert_eq!(offered("avx2"), is_x86_feature_detected!("avx2"));
        assert_eq!(offered("avx512"), is_x86_feature_detected!("avx512bw"));
    }
    assert_eq!(offered("neon"), cfg!(target_arch = "aarch64"));
}

/// The sign error of the printed paper first gives wrong runs at length 14.
#[test]
fn every_binary_text_to_length_16() {
    let setups = [&Setup::kernels()[..], &Setup::engines()[2..]].concat();
    for (name, symbols) in check::exhaustive(b"ab", 16) {
        assert_runs(&symbols, name, &setups);
    }
}

#[test]
fn every_ternary_text_to_length_7_in_every_setup() {
    let setups = Setup::all();
    for (name, symbols) in check::exhaustive(b"\0a\xff", 7) {
        assert_runs(&symbols, name, &setups);
    }
}

#[test]
fn short_nested_repeats_in_every_setup() {
    let setups = Setup::all();
    for (name, symbols) in check::nested(300, 300).chain(check::nested(40, 6000)) {
        assert_runs(&symbols, name, &setups);
    }
}

#[test]
fn medium_nested_repeats_in_the_vector_engine() {
    for (name, symbols) in check::nested(300, 12_000) {
        assert_runs(&symbols, name, &Setup::kernels());
    }
}

#[test]
fn long_nested_repeats_in_the_vector_engine() {
    for (name, symbols) in check::nested(30, 100_000) {
        assert_runs(&symbols, name, &Setup::vector());
    }
}

#[test]
fn long_nested_repeats_in_every_engine() {
    for (name, symbols) in check::nested(6, 70_000) {
        assert_runs(&symbols, name, &Setup::engines());
    }
}

#[test]
fn hard_families_and_their_mirror_images() {
    let setups = [Setup::vector(), Setup::engines()].concat();
    for (name, symbols) in check::hard(20_011) {
        assert_runs(&symbols, &name, &setups);
        assert_runs(&texts::reversed(symbols), name + ", reversed", &setups);
    }
}

#[test]
fn hard_families_of_every_small_length() {
    let setups = Setup::kernels();
    for (name, symbols) in (2..200).flat_map(check::hard) {
        assert_runs(&symbols, name, &setups);
    }
}

/// Every period to 130, then those next to a power of two or to one and a half times one.
fn threshold_periods() -> impl Iterator<Item = usize> {
    let marks = [192, 256, 384, 512, 768, 1024, 1536, 2048, 4096];
    (1..=130).chain(marks.into_iter().flat_map(|mark| mark - 1..=mark + 1))
}

/// `length` symbols of a period, then nothing or a symbol above or below the one that would go on.
/// Which it is decides the order in which the run has its Lyndon roots.
fn ended_repetition(repeats: &mut Repeats, period: usize, length: usize) -> Vec<u8> {
    let mut piece = cycle(&repeats.root(period), length + 1);
    let next = piece.pop().unwrap();
    let ending = pick(&mut repeats.rng, &[None, Some(1), Some(-1)]);
    if let Some(step) = ending {
        piece.push(next.wrapping_add_signed(step));
        let tail = awkward_size(&mut repeats.rng, 3 * period);
        piece.extend(repeats.noise(tail - 1));
    }
    piece
}

#[test]
fn squares_with_little_or_no_slack_around_each_threshold() {
    let setups = Setup::kernels();
    for seed in seeds(4) {
        for period in threshold_periods() {
            let repeats = &mut Repeats::new(seed << 16 | period as u64);
            for length in [2 * period - 1, 2 * period, 2 * period + 1, 3 * period] {
                let lead = pick(&mut repeats.rng, &[1, 70, 2 * period]);
                let lead = repeats.rng.usize(..lead);
                let mut symbols = repeats.noise(lead);
                symbols.extend(ended_repetition(repeats, period, length));
                let name = format_args!("seed {seed}, period {period}, length {length}");
                assert_runs(&symbols, name, &setups);
            }
        }
    }
}

#[test]
fn long_periods_whose_roots_hold_shorter_runs() {
    let setups = Setup::kernels();
    for seed in seeds(400) {
        let repeats = &mut Repeats::new(seed);
        let period = 1000 + awkward_size(&mut repeats.rng, 4000);
        let slack = awkward_size(&mut repeats.rng, 3 * period) - 1;
        // A lead that is periodic itself can swallow the start of the run.
        let lead = awkward_size(&mut repeats.rng, 2000) - 1;
        let mut symbols = repeats.nested(lead);
        symbols.extend(ended_repetition(repeats, period, 2 * period + slack));
        assert_runs(&symbols, format_args!("seed {seed}"), &setups);
    }
}

/// x^k y x^k y… for a short x, with y above and below x: all roots lie in one periodic region.
#[test]
fn periodic_regions_that_rise_or_fall_at_their_ends() {
    let setups = Setup::kernels();
    for seed in seeds(200) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let period = awkward_size(rng, 600);
        let root = texts::random(rng, b"bc", period);
        let length = 2 * period + awkward_size(rng, 3000);
        let region = |rng: &mut fastrand::Rng| {
            let extra = pick(rng, &[0, 0, 1, period]);
            [cycle(&root, length + extra), vec![pick(rng, b"ad")]].concat()
        };
        let regions = [region(rng), region(rng), region(rng)];
        let mut symbols: Vec<u8> =
            (0..rng.usize(2..8)).flat_map(|_| regions[awkward_size(rng, 3) - 1].clone()).collect();
        symbols.truncate(symbols.len() + 1 - awkward_size(rng, length));
        symbols.drain(..awkward_size(rng, length) - 1);
        assert_runs(&symbols, format_args!("seed {seed}"), &setups);
    }
}

/// The wider the symbols, the fewer of them fit a machine word, and the more positions tie.
#[test]
fn periodic_regions_that_match_each_other_in_many_ways() {
    for seed in seeds(1500) {
        let repeats = &mut Repeats::new(seed);
        let symbols = repeats.inflated([20, 60, 200, 700, 1500][seed as usize % 5]);
        let name = format_args!("seed {seed}");
        match seed % 8 {
            0 => assert_runs(&widened::<u64>(&symbols, 7, seed), name, &Setup::kernels()),
            1 => assert_runs(&widened::<u16>(&symbols, 2, seed), name, &Setup::kernels()),
            _ => assert_runs(&symbols, name, &Setup::kernels()),
        }
    }
}

/// The first root starts inside a periodic region, and holds shorter ones that end as that does.
#[test]
fn long_runs_that_start_inside_a_periodic_region() {
    let setups = Setup::kernels();
    for seed in seeds(600) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let period = pick(rng, &[1, 1, 2, 3, 9]);
        let unit = texts::random(rng, b"bc", period);
        let (partial, endings) = (rng.usize(..period), pick(rng, &["d", "a", "ad"]));
        let mut region = |_| {
            let most_copies = pick(rng, &[2, 12, 60]);
            let length = rng.usize(1..=most_copies) * period + partial;
            let (ending, gap) = (pick(rng, endings.as_bytes()), pick(rng, &[0, 1, 20, 1100]));
            [cycle(&unit, length), vec![ending], texts::random(rng, b"wxyz", gap)].concat()
        };
        let root: Vec<u8> = (0..2 + seed % 4).flat_map(&mut region).collect();
        let length = 2 * root.len() + rng.usize(..root.len());
        let mut symbols = [unit.repeat(rng.usize(..20)), cycle(&root, length)].concat();
        symbols.extend(pick(rng, &[&b""[..], b"\0", b"~"]));
        assert_runs(&symbols, format_args!("seed {seed}"), &setups);
    }
}

/// The same few periods recur all through these, so the dense search takes them from the anchors.
#[test]
fn periods_that_recur_all_through_a_text() {
    for seed in seeds(12) {
        let repeats = &mut Repeats::new(seed);
        let n = repeats.rng.usize(20_000..40_000);
        let (period, rarity) = (repeats.rng.usize(16..140), repeats.rng.usize(20..200));
        let mut symbols = match seed % 3 {
            0 => texts::fibonacci(n),
            1 => texts::thue_morse(n),
            _ => texts::mutated_copies(n, period, rarity),
        };
        for _ in 0..20 {
            symbols[repeats.rng.usize(..n)] = repeats.symbol();
        }
        let (name, setups) = (format!("seed {seed}"), Setup::kernels());
        match seed % 4 {
            0 => assert_runs(&widened::<u16>(&symbols, seed as usize / 4, seed), name, &setups),
            1 => assert_runs(&widened::<u32>(&symbols, seed as usize / 4, seed), name, &setups),
            _ => assert_runs(&symbols, name, &setups),
        }
    }
}

/// Whatever the size of a chunk, some multiple of 1024 is a seam between two.
#[test]
fn runs_that_start_end_or_lie_across_the_seams_of_chunks() {
    for seed in seeds(6) {
        let repeats = &mut Repeats::new(seed);
        let mut symbols = repeats.noise(310_000);
        for seam in (4096..symbols.len() - 4096).step_by(1024) {
            let period = awkward_size(&mut repeats.rng, 300);
            let length = 2 * period + awkward_size(&mut repeats.rng, 100) - 1;
            let inside = repeats.rng.usize(..length);
            let before = pick(&mut repeats.rng, &[0, inside, period, length]);
            let start = seam - before + repeats.rng.usize(..3) - 1;
            symbols[start..start + length].copy_from_slice(&cycle(&repeats.root(period), length));
        }
        assert_runs(&symbols, format_args!("seed {seed}"), &Setup::vector());
    }
}
