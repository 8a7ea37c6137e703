//! `nclce plot`.

use crate::support::{assert_fails, random_text, stdout, warned, worn_array};

#[test]
fn an_array_is_drawn_in_its_place_with_its_period() {
    let unit = random_text(21, "ACGT", 171);
    let svg = stdout("plot", format!(">r\n{0}{1}{0}{0}\n", "N".repeat(1_709), worn_array(&unit)));
    assert!(svg.starts_with("<svg xmlns=") && svg.ends_with("</svg>\n"));
    assert!(svg.contains("1 repeat covers 25.0% of 6,836 bases"), "{svg}");
    // The second quarter of the 880 pixels from 76, and a label above its middle.
    assert!(svg.contains("\nM296 226h220\""), "{svg}");
    assert_eq!(svg.matches(">gap</text>").count(), 2);
    assert!(svg.lines().any(|line| line.contains(r#"x="406""#) && line.ends_with(">171</text>")));
}

#[test]
fn the_size_does_not_grow_with_the_repeats() {
    let array = |seed| random_text(seed, "ACGT", 2 + seed as usize % 9).repeat(14) + "N";
    let svg = stdout("plot", format!(">r\n{}\n", (0..3_000).map(array).collect::<String>()));
    assert!(svg.contains("3,000 repeats cover"));
    assert!(svg.len() < 40_000, "{}", svg.len());
}

#[test]
fn a_record_is_chosen_by_name() {
    let fasta = format!(">a\n{}\n>b two\nACGT\n", "N".repeat(200_000));
    assert!(
        warned("plot", &fasta, "only the first record, 'a', is drawn").contains("200,000 bases")
    );
    assert!(stdout("plot --record b", &fasta).contains("of 4 bases"));
    assert_fails("plot --record c", &fasta, "no record is named 'c'; the first is 'a'");
    assert_fails("plot --input fasta", "", "no record");
}

#[test]
fn a_name_cannot_become_markup() {
    let svg = stdout("plot", "><script>&\x1b\u{ffff}\nA\n");
    assert!(svg.contains("<title>Tandem repeats of &lt;script&gt;&amp;\\x1b\u{fffd}</title>"));
}

#[test]
fn any_length_and_any_periods_have_axes() {
    for limits in ["--max-period 1", "--max-period 0", "--min-period 1999"] {
        for text in ["", "a", &"a".repeat(30)] {
            let svg = stdout(&format!("plot {limits}"), text);
            assert!(svg.ends_with("</svg>\n") && !svg.contains("NaN") && !svg.contains("inf"));
        }
    }
}
