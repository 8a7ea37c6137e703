//! Approximate repeats beside Tandem Repeats Finder and tantan, on one thread.
//!
//! ```text
//! cargo bench -p nclce-bench --bench repeats            # everything, in about four minutes
//! cargo bench -p nclce-bench --bench repeats -- MAL1    # the rows with this in their name
//! ```
//!
//! It needs Debian's `smalt-examples`, `trf` and `tantan`. `NCLCE_BENCH_SATELLITES` names a FASTA
//! file, plain or gzipped, for the table of long arrays. Times are those of the processor.

#[path = "ratios/table.rs"]
mod table;
#[path = "../tests/common/texts.rs"]
mod texts;

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::ops::Range;
use std::process::Command;
use std::{env, iter, mem};

use fastrand::Rng;
use flate2::read::MultiGzDecoder;
use nclce::{Repeats, Scoring, Span, Text};

use table::{Table, number, verdict};

const HUMAN: &str = "/usr/share/doc/smalt/test/data/hs37chrXtrunc.fa.gz";
const MALARIA: &str = "/usr/share/doc/smalt/test/data/genome_1.fa.gz";
const DNA: &[u8] = b"ACGT";

fn is_wanted(name: &str) -> bool {
    env::args().skip(1).find(|it| !it.starts_with('-')).is_none_or(|it| name.contains(&it))
}

/// A record of a FASTA file, in upper case.
fn record(path: &str, index: usize) -> Vec<u8> {
    let file = File::open(path).unwrap_or_else(|error| panic!("{path}: {error}"));
    let source: Box<dyn BufRead> = match path.ends_with(".gz") {
        true => Box::new(BufReader::new(MultiGzDecoder::new(file))),
        false => Box::new(BufReader::new(file)),
    };
    let record = source.split(b'>').nth(index + 1).expect("the record exists").unwrap();
    let sequence = record.into_iter().skip_while(|&byte| byte != b'\n');
    sequence.filter(u8::is_ascii_alphabetic).map(|byte| byte.to_ascii_uppercase()).collect()
}

/// The result of `work`, and the seconds that it took `who`: this process or its children.
fn timed<R>(who: libc::c_int, work: impl FnOnce() -> R) -> (R, f64) {
    let now = || {
        // SAFETY: zeros are a valid `rusage`, and the call writes only to that.
        let usage = unsafe {
            let mut usage = mem::zeroed();
            libc::getrusage(who, &mut usage);
            usage
        };
        [usage.ru_utime, usage.ru_stime]
            .map(|it| it.tv_sec as f64 + it.tv_usec as f64 / 1e6)
            .iter()
            .sum::<f64>()
    };
    let start = now();
    (work(), now() - start)
}

/// The positions that a program covers, and its time.
struct Coverage {
    covered: Vec<bool>,
    seconds: f64,
}

impl Coverage {
    fn new(n: usize, ranges: impl Iterator<Item = Range<usize>>, seconds: f64) -> Self {
        let mut covered = vec![false; n];
        ranges.for_each(|range| covered[range].fill(true));
        Self { covered, seconds }
    }

    fn bases(&self) -> usize {
        self.covered.iter().filter(|&&it| it).count()
    }

    /// The percentage of its bases that `other` covers too.
    fn inside(&self, other: &Self) -> f64 {
        let both = iter::zip(&self.covered, &other.covered).filter(|(a, b)| **a && **b);
        100.0 * both.count() as f64 / self.bases() as f64
    }
}

/// The rows within `spans`, the median time of three searches, and the most bytes held.
fn search(symbols: &[u8], spans: &[Span], max_period: usize) -> (Repeats, f64, usize) {
    let (mut text, scoring) = (Text::new(symbols), Scoring { max_period, ..Scoring::default() });
    let mut passes =
        [(); 3].map(|()| timed(libc::RUSAGE_SELF, || text.repeats_in(&scoring, spans)));
    passes.sort_by(|a, b| a.1.total_cmp(&b.1));
    let [_, (rows, seconds), _] = passes;
    (rows.unwrap(), seconds, text.statistics().peak_bytes)
}

/// Unknown bases are left out, as the peers leave them out.
fn ours(bases: &[u8], max_period: usize) -> Coverage {
    let (mut spans, mut start) = (Vec::new(), 0);
    for known in bases.split(|base| !DNA.contains(base)) {
        spans.extend((!known.is_empty()).then_some(Span { start, length: known.len() }));
        start += known.len() + 1;
    }
    let (rows, seconds, _) = search(bases, &spans, max_period);
    Coverage::new(bases.len(), rows.iter().map(|row| row.start..row.end()), seconds)
}

/// Runs a command on a FASTA file of the bases. `range` reads the fields of a line of its output.
fn peer(bases: &[u8], command: &str, range: fn(&[&str]) -> Option<Range<usize>>) -> Coverage {
    let path = format!("{}/repeats.fa", env!("CARGO_TARGET_TMPDIR"));
    fs::write(&path, [b">text\n", bases, b"\n"].concat()).unwrap();
    let words: Vec<_> = command.split(' ').map(|word| word.replace("FILE", &path)).collect();
    // The exit status of TRF is not 0 on success.
    let (output, seconds) =
        timed(libc::RUSAGE_CHILDREN, || Command::new(&words[0]).args(&words[1..]).output());
    let output = output.unwrap_or_else(|error| panic!("{}: {error}", words[0])).stdout;
    let output = String::from_utf8(output).unwrap();
    let ranges =
        output.lines().filter_map(|line| range(&line.split_whitespace().collect::<Vec<_>>()));
    let coverage = Coverage::new(bases.len(), ranges, seconds);
    assert!(coverage.bases() > 0, "`{command}` found nothing");
    coverage
}

fn trf(bases: &[u8]) -> Coverage {
    peer(bases, "trf FILE 2 7 7 80 10 50 500 -h -ngs", |fields| {
        Some(fields.first()?.parse::<usize>().ok()? - 1..fields.get(1)?.parse().ok()?)
    })
}

fn tantan(bases: &[u8]) -> Coverage {
    peer(bases, "tantan -w500 -f3 FILE", |fields| {
        Some(fields.get(1)?.parse().ok()?..fields.get(2)?.parse().ok()?)
    })
}

fn at_least(floor: f64, value: f64) -> String {
    verdict(Some(value), |value| value >= floor)
}

fn genomes() -> Table {
    let header = [
        "Text",
        "TRF, s",
        "nclce, s",
        "× TRF",
        "Found, %",
        "Inside, %",
        "tantan: s, found, inside",
    ];
    let mut table = Table::new("Genomes, with periods up to 500", &header);
    let human = |megabases: usize| record(HUMAN, 0)[megabases * 1_000_000..][..10_000_000].to_vec();
    let genomes: [(&str, &dyn Fn() -> Vec<u8>); 7] = [
        ("chrX, 10 to 20 Mb", &|| human(10)),
        ("chrX, 20 to 30 Mb", &|| human(20)),
        ("chrX, 40 to 50 Mb", &|| human(40)),
        ("chrX, 50 to 60 Mb", &|| human(50)),
        ("P. falciparum MAL1", &|| record(MALARIA, 0)),
        ("P. falciparum MAL2", &|| record(MALARIA, 1)),
        ("P. falciparum MAL3", &|| record(MALARIA, 2)),
    ];
    for (name, make) in genomes.into_iter().filter(|(name, _)| is_wanted(name)) {
        let bases = &make();
        let (trf, ours, tantan) = (trf(bases), ours(bases, 500), tantan(bases));
        table.push(vec![
            name.to_owned(),
            number(Some(trf.seconds)),
            number(Some(ours.seconds)),
            at_least(20.0, trf.seconds / ours.seconds),
            at_least(90.0, trf.inside(&ours)),
            at_least(80.0, ours.inside(&trf)),
            format!(
                "{:.2}, {:.0}, {:.0}",
                tantan.seconds,
                trf.inside(&tantan),
                tantan.inside(&trf)
            ),
        ]);
    }
    table
}

fn satellites() -> Table {
    let header = ["tantan, s", "tantan, Mb", "nclce, s", "nclce, Mb", "× tantan"];
    let mut table = Table::new("Satellites, with periods up to 10,000", &header);
    if !is_wanted("satellites") {
        return table;
    }
    let Ok(path) = env::var("NCLCE_BENCH_SATELLITES") else {
        eprintln!("Set NCLCE_BENCH_SATELLITES for the table of satellites: see docs/repeats.md.");
        return table;
    };
    let bases = &record(&path, 0);
    let (tantan, ours) = (tantan(bases), ours(bases, 10_000));
    table.push(vec![
        number(Some(tantan.seconds)),
        number(Some(tantan.bases() as f64 / 1e6)),
        number(Some(ours.seconds)),
        at_least(2.4, ours.bases() as f64 / 1e6),
        at_least(4.0, tantan.seconds / ours.seconds),
    ]);
    table
}

/// An array is found if one row lies mostly in it, and that has its period and half its length.
fn planted() -> Table {
    const ARRAYS: usize = 1000;
    let title = "Planted arrays of ten copies, with 6% of symbols changed and 2% gaps";
    let mut table = Table::new(title, &["Period", "One row with that period, %"]);
    for period in [7, 12, 30, 68, 171, 500, 1000, 1500].into_iter().filter(|_| is_wanted("planted"))
    {
        let rng = &mut Rng::with_seed(period as u64);
        let is_found = |_: &usize| {
            let unit = texts::random(rng, DNA, period);
            let array = texts::worn_copies(rng, DNA, (&unit, 10), (0.06, 0.02));
            let [before, after] = [(); 2].map(|()| texts::random(rng, DNA, 500));
            let (end, text) = (500 + array.len(), [before, array, after].concat());
            let rows = Text::new(&text).repeats(&Scoring::default()).unwrap();
            let mut rows =
                rows.iter().filter(|row| (500..end).contains(&(row.start + row.length / 2)));
            rows.next().is_some_and(|row| row.period == period && row.length >= 5 * period)
                && rows.next().is_none()
        };
        let found = (0..ARRAYS).filter(is_found).count();
        table.push(vec![period.to_string(), at_least(95.0, 100.0 * found as f64 / ARRAYS as f64)]);
    }
    table
}

fn noise() -> Table {
    let mut table = Table::new("Bases covered in 10 Mb of random DNA", &["TRF", "nclce", "Ratio"]);
    if is_wanted("random") {
        let bases = &texts::dna(10_000_000);
        let (trf, ours) = (trf(bases).bases(), ours(bases, 500).bases());
        let ratio = verdict(Some(ours as f64 / trf as f64), |ratio| ratio <= 2.0);
        table.push(vec![trf.to_string(), ours.to_string(), ratio]);
    }
    table
}

fn scale() -> Table {
    let header = ["Text", "ns at 10^6", "ns at 10^7", "Bytes at 10^6", "Bytes at 10^7"];
    let mut table = Table::new("Time and memory for each symbol, with the default limits", &header);
    let families: [texts::Family; 5] = [
        ("a^n", texts::unary),
        ("Fibonacci", texts::fibonacci),
        ("171-mer, 15% changed", |n| {
            let unit = (&texts::dna(171)[..], n.div_ceil(171));
            texts::worn_copies(&mut Rng::with_seed(171), DNA, unit, (0.15, 0.0))
        }),
        ("Random DNA", texts::dna),
        ("Random bits", texts::binary),
    ];
    for (name, make) in families.into_iter().filter(|(name, _)| is_wanted(&format!("scale {name}")))
    {
        let [small, large] = [1_000_000, 10_000_000].map(|n| {
            let (_, seconds, bytes) = search(&make(n), &[Span { start: 0, length: n }], 0);
            (1e9 * seconds / n as f64, bytes as f64 / n as f64)
        });
        table.push(vec![
            name.to_owned(),
            number(Some(small.0)),
            verdict(Some(large.0), |time| time <= 1.5 * small.0),
            verdict(Some(small.1), |bytes| bytes <= 8.0),
            verdict(Some(large.1), |bytes| bytes <= 8.0),
        ]);
    }
    table
}

fn main() {
    for measure in [genomes, satellites, planted, noise, scale] {
        print!("{}", measure());
    }
}
