//! What a file is taken for, where no option says.

use crate::support::{assert_fails, rows, stdout, warned};

#[test]
fn a_sequence_after_other_text() {
    let expected = [["s", "0", "8", "2", "4", "AC", "AC"]];
    for fasta in ["# v1\n>s\nACAC\nACAC\n", "My title\n>empty\n>s\n; note\nacac acac\n"] {
        assert_eq!(rows("runs --min-length 4", fasta), expected);
    }
    assert_eq!(rows("runs", "My title\n>s\nAC\nAC\nAC\nAC\n"), expected);
    assert_eq!(rows("runs", "Proteins\n>p\nmklpeef\n>q\nmlq\n")[0][..3], ["p", "4", "6"]);
    assert_eq!(rows("runs", "Proteins\n>p\nMKLPEEF\n")[0][..3], ["p", "4", "6"]);
}

#[test]
fn a_quotation_or_a_patch_is_no_sequence() {
    let texts = [
        "Hello,\n> are you well?\nYes, all is well.\n",
        "--- a\n+++ b\n@@ -1 +1 @@\n-OLD\n+NEW\n",
        "# Notes\nSee below.\n@all\n",
    ];
    for text in texts {
        assert_eq!(stdout("runs", text), stdout("runs --input bytes", text));
    }
}

#[test]
fn a_file_that_may_hold_sequences_is_warned_of() {
    let late = "a line of text\n".repeat(21) + ">s\nACACACAC\n";
    let doubts = [
        ("Hello,\n> well?\nyes\n", "FASTA"),
        ("# v1\n>s\n1 mklpe\n", "FASTA"),
        (&late, "FASTA"),
        ("LOCUS       X 4 bp\nORIGIN\n  1 acac\n//\n", "GenBank"),
    ];
    for (text, format) in doubts {
        let rows = warned("runs", text, &format!("may be {format}, but is read as bytes"));
        assert_eq!(rows, stdout("runs --input bytes", text));
    }
}

#[test]
fn a_sequence_before_the_first_header_is_no_title() {
    assert_fails("runs", "ACACACAC\n>b\nGTGTGT\n", "line 1: expected a FASTA header");
    assert_fails("runs --input fastq", "\nonly a title\n", "line 2: expected a FASTQ header");
}

#[test]
fn the_seams_of_joined_files_are_warned_of() {
    warned(
        "runs --alphabet dna",
        ">a\nAC\nSecond file\n>b\nGT\n",
        "line 3: this looks like a title",
    );
    for title in ["Title", "MY SEQUENCES"] {
        warned("runs", format!(">a\nacgt\n{title}\n>b\nGT\n"), "line 3: this looks like a title");
    }
    for mark in ["", "\u{feff}"] {
        assert_fails("runs", format!(">a\nAC{mark}>b\nGT\n"), "lacks its last line end");
    }
    warned("runs", ">a\nAC\n>b\rGTGT\r\nAC", "line 3: a CR in the header");
}
