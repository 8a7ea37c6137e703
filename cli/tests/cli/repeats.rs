//! `nclce repeats`.

use crate::support::{random_text, rows, stdout, triples, worn_array};

fn fasta() -> String {
    format!(">plain\nACGT\n>r more\nNN{}N\n", worn_array("GATTCCA").to_lowercase())
}

#[test]
fn every_format_holds_the_fields() {
    // 68 matches, a mismatch and a gap.
    let expected = [
        (
            "tsv",
            "name\tstart\tend\tperiod\tcopies\tscore\tidentity\tconsensus\nr\t2\t71\t7\t9.8\t122\t0.971\tGATTCCA\n",
        ),
        ("bed6", "r\t2\t71\tGATTCCA\t122\t.\n"),
        (
            "gff3",
            "##gff-version 3\nr\tnclce\ttandem_repeat\t3\t71\t122\t.\t.\tName=GATTCCA;period=7;copies=9.8;identity=0.971\n",
        ),
        (
            "jsonl",
            "{\"name\":\"r\",\"start\":2,\"end\":71,\"period\":7,\"copies\":9.8,\"score\":122,\"identity\":0.971,\"consensus\":\"GATTCCA\"}\n",
        ),
    ];
    for (format, rows) in expected {
        assert_eq!(stdout(&format!("repeats --output {format}"), fasta()), rows);
    }
}

#[test]
fn each_weight_and_limit_reaches_the_search() {
    assert_eq!(rows("repeats --match 3 --mismatch 5 --gap 11", fasta())[0][5], "188");
    for limit in ["--min-score 122", "--max-period 7", "--max-period 0", "--min-period 7"] {
        assert_eq!(triples(&format!("repeats {limit}"), fasta()), [(2, 71, 7)], "{limit}");
    }
    for limit in ["--min-score 123", "--max-period 6", "--min-period 40"] {
        assert_eq!(triples(&format!("repeats {limit}"), fasta()), [], "{limit}");
    }
}

#[test]
fn the_consensus_is_never_cut() {
    let unit = random_text(20, "ACGT", 700);
    let fasta = format!(">r\n{}\n", worn_array(&unit));
    for format in ["tsv", "gff3", "jsonl"] {
        assert!(stdout(&format!("repeats --output {format}"), &fasta).contains(&unit), "{format}");
    }
    assert_eq!(stdout("repeats --output bed6", &fasta), "r\t0\t6999\t700-mer\t1000\t.\n");
}

#[test]
fn no_repeat_crosses_a_barrier_or_a_record() {
    let half = "CAG".repeat(10);
    let fasta = format!(">a\n{half}N{half}\n>b\n{half}\n>gap\n{}\n", "N".repeat(99));
    assert_eq!(triples("repeats", fasta), [(0, 30, 3), (31, 61, 3), (0, 30, 3)]);
}

#[test]
fn a_record_has_the_same_rows_among_others() {
    let record = |seed| {
        let array = worn_array(&random_text(seed, "ACGT", 10 * seed as usize));
        format!(">r{seed}\n{}{array}\n", random_text(100 + seed, "ACGT", 300))
    };
    let records: Vec<_> = (1..8).map(record).collect();
    let alone: Vec<_> = records.iter().flat_map(|record| rows("repeats", record)).collect();
    assert!(alone.len() >= records.len());
    assert_eq!(rows("repeats", records.concat()), alone);
}

#[test]
fn a_loop_with_a_counter_is_one_row() {
    let text: String = (1..=12).map(|step| format!("Step {step}: open the box. ")).collect();
    let rows = rows("repeats --input words --mismatch 2 --gap 3 --min-score 20", text);
    assert_eq!((rows.len(), &rows[0][3][..]), (1, "5"));
    assert!(rows[0][7].starts_with("Step ") && rows[0][7].ends_with(": open the box."));
}
