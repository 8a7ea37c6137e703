//! `nclce stats` and `nclce show`.

use serde_json::{Value, json};

use crate::support::{assert_fails, save, stdout, warned};

fn summary(arguments: &str, input: &str) -> Value {
    serde_json::from_str(&stdout(&format!("{arguments} --output jsonl"), input)).unwrap()
}

#[test]
fn stats_as_text() {
    let expected = "\
name               stdin
length             11
runs               4
  period 1         3
  period 3         1
longest run        1..8, period 3: iss
squares            5
  primitive        5
  distinct         4
Lyndon factors     5
";
    assert_eq!(stdout("stats", "mississippi"), expected);
}

#[test]
fn stats_respect_barriers() {
    let expected = json!({
        "name": "r", "length": 14, "runs": 2, "runs_by_period": {"1": 2},
        "longest_run": {"start": 0, "end": 4, "period": 1, "copies": 4, "motif": "A"},
        "squares": 8, "primitive_squares": 6, "distinct_squares": 2, "lyndon_factors": 2,
    });
    assert_eq!(summary("stats", ">r\nAAAANNNAAAANNN\n"), expected);
}

#[test]
fn stats_count_only_the_runs_that_pass() {
    let fasta = ">r\nAAAAGCACACTTNTGTGAAA\n";
    let counts = |options: &str| {
        let summary = summary(&format!("stats {options}"), fasta);
        let names = ["runs", "squares", "primitive_squares", "distinct_squares"];
        names.map(|name| summary[name].as_u64().unwrap())
    };
    assert_eq!(counts("--min-copies 2"), [5, 10, 9, 6]);
    assert_eq!(counts("--max-period 1 --min-length 3"), [2, 6, 5, 2]);
    assert_eq!(counts("--min-copies 4,2"), [3, 7, 6, 5]);
    assert_eq!(counts("--motif AC"), [2, 3, 3, 3]);
}

#[test]
fn stats_cover_every_record_even_an_empty_one() {
    assert_eq!(stdout("stats", ">a\nAA\n>b\n>c\nCC\n").split("\n\n").count(), 3);
    let empty = summary("stats", ">b\n");
    assert_eq!((&empty["length"], &empty["longest_run"]), (&json!(0), &Value::Null));
}

#[test]
fn stats_give_the_published_counts_of_a_fibonacci_word() {
    let (mut shorter, mut word) = ("a".to_owned(), "ab".to_owned());
    while word.len() < 55 {
        (shorter, word) = (word.clone(), word + &shorter);
    }
    let summary = summary("stats --input chars", &word);
    assert_eq!((&summary["runs"], &summary["distinct_squares"]), (&json!(39), &json!(40)));
}

#[test]
fn lyndon_factors_follow_the_order_of_the_tokens() {
    assert_eq!(summary("stats --input ints", "256 1 257")["lyndon_factors"], 2);
    assert_eq!(summary("stats --input ints", "10 9 -1")["lyndon_factors"], 3);
    assert_eq!(summary("stats --input words", "10 9 -1")["lyndon_factors"], 2);
}

#[test]
fn show_draws_each_run() {
    let expected = "\
mississippi
 ^--^--^     1..8, period 3: iss
  ^^         2..4, period 1: s
     ^^      5..7, period 1: s
        ^^   8..10, period 1: p
";
    assert_eq!(stdout("show mississippi", ""), expected);
    assert_eq!(stdout("show mississippi --min-period 4", ""), "mississippi\nno runs\n");
}

#[test]
fn show_keeps_wide_and_escaped_characters_in_line() {
    assert_eq!(stdout("show x日\t日\t", ""), "x日\\t日\\t\n ^---^---  1..5, period 2: 日\\t\n");
}

#[test]
fn show_hints_at_runs_if_the_text_names_a_file() {
    save("reads", "");
    for name in ["genome.fa", "reads"] {
        assert_eq!(
            warned(&format!("show {name}"), "", "`nclce runs`"),
            format!("{name}\nno runs\n")
        );
    }
}

#[test]
fn show_refuses_a_long_text() {
    assert_fails(&format!("show {}", "a".repeat(1_001)), "", "at most 1000");
}
