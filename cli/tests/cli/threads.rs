//! Threads change neither the output nor the messages.

use crate::support::{command, random_text, run, save};

#[track_caller]
fn assert_same_with_threads(arguments: &str, input: &str, status: i32) {
    let expected = run(&mut command(arguments), input.as_bytes());
    assert_eq!(expected.status.code(), Some(status));
    assert!(expected.stdout.len() > 1_000);
    for threads in [0, 5] {
        let threaded = format!("{arguments} --threads {threads}");
        assert!(run(&mut command(&threaded), input.as_bytes()) == expected, "{threaded}");
    }
}

/// Enough for several batches, with barriers and of all lengths up to 300.
fn reads() -> String {
    let bases = random_text(18, "AAAAACCCCCGGGGGTTTTTN", 5_000);
    (0..4_000).map(|read| format!(">r{read}\n{}\n", &bases[read..][..read % 301])).collect()
}

#[test]
fn many_records() {
    save("threads.txt", "abab");
    assert_same_with_threads("runs threads.txt - threads.txt", &reads(), 0);
    assert_same_with_threads("repeats --min-score 20", &reads(), 0);
    assert_same_with_threads("mask --min-score 20", &reads(), 0);
    assert_same_with_threads("stats --min-length 8", &reads(), 0);
}

#[test]
fn a_long_record_among_short_ones() {
    let long = random_text(5, "ACGT", 200_000) + &"N".repeat(4 << 20) + "ACACACACACACAC";
    let fasta = format!("{0}>long\n{long}\n{0}", reads());
    assert_same_with_threads("runs --min-length 9", &fasta, 0);
    assert_same_with_threads("stats --min-length 9", &fasta, 0);
}

#[test]
fn an_error_comes_after_all_rows_before_it() {
    assert_same_with_threads("runs", &format!("{0}>bad\nAC?\n{0}", reads()), 1);
}

#[test]
#[cfg(target_os = "linux")]
fn stats_starts_its_threads() {
    let mut child = command("stats --threads 2").spawn().unwrap();
    // The binary waits for its input, so there is time to count.
    let has_two_threads = |_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count() == 2
    };
    assert!((0..3_000).any(has_two_threads));
    assert!(child.wait().unwrap().success());
}
