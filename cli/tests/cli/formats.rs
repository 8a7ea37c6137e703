//! BED6 and GFF3 follow their specifications.

use crate::support::{random_text, rows, stdout};

#[test]
fn both_hold_what_the_table_holds() {
    let fasta = format!(">r\n{}\n>s\n{}\n", random_text(15, "ACGT", 3_000), "CA".repeat(1_001));
    let (mut bed6, mut gff3) = (String::new(), "##gff-version 3\n".to_owned());
    for row in rows("runs", &fasta) {
        let [name, start, end, period, copies, motif, canonical] = &row[..] else { panic!() };
        let score = copies.parse::<usize>().unwrap().min(1_000);
        bed6 += &format!("{name}\t{start}\t{end}\t{motif}\t{score}\t.\n");
        let first = start.parse::<usize>().unwrap() + 1;
        gff3 += &format!("{name}\tnclce\ttandem_repeat\t{first}\t{end}\t.\t.\t.\t");
        gff3 += &format!("Name={motif};period={period};copies={copies};canonical={canonical}\n");
    }
    assert!(bed6.ends_with("s\t0\t2002\tCA\t1000\t.\n"));
    assert_eq!(stdout("runs --output bed6", &fasta), bed6);
    assert_eq!(stdout("runs --output gff3", &fasta), gff3);
}

#[test]
fn gff3_escapes_its_reserved_characters() {
    let gff3 = stdout("runs --output gff3", ">>gi|1.2;é%\nAA\n");
    assert!(gff3.contains("\n%3Egi|1.2%3B%C3%A9%25\tnclce\t"), "{gff3}");
    let gff3 = stdout("runs --output gff3 --input chars", "é;=&,%\t\n ".repeat(2));
    assert!(gff3.ends_with("\tName=é%3B%3D%26%2C%25%09%0A ;period=9;copies=2\n"), "{gff3}");
    assert_eq!(stdout("runs --output gff3", ""), "##gff-version 3\n");
}

#[test]
fn a_name_in_bed6_is_short_and_ascii() {
    let name = |line: &str| {
        let row = stdout("runs --output bed6 --input lines", format!("{line}\n").repeat(2));
        row.split('\t').nth(3).unwrap().to_owned()
    };
    assert_eq!(name("a\té"), r"a\t\xc3\xa9");
    assert_eq!(name(&"x".repeat(255)), "x".repeat(255));
    assert_eq!(name(&"x".repeat(256)), "x".repeat(252) + "...");
    assert_eq!(name(&format!("x{}", "\0".repeat(99))), format!("x{}...", r"\x00".repeat(62)));
}
