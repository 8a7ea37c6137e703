//! `nclce fold`.

use crate::support::{command, one_per_line, random_text, run, stdout};

/// Folds a log of one-letter lines, and writes a block as `3(ab)`.
fn folded(arguments: &str, letters: &str) -> String {
    let (mut text, mut open) = (String::new(), 0);
    for line in stdout(arguments, one_per_line(letters)).lines() {
        let content = line.trim_start_matches("| ");
        let depth = (line.len() - content.len()) / 2;
        text += &")".repeat(open - depth);
        open = depth;
        if let Some(copies) = content.split(' ').nth(3) {
            text += &format!("{copies}(");
            open += 1;
        } else {
            text += content;
        }
    }
    text + &")".repeat(open)
}

/// Expands what `folded` wrote, up to the parenthesis that closes the current block.
fn unfolded(text: &mut std::str::Chars) -> String {
    let (mut letters, mut copies) = (String::new(), String::new());
    loop {
        match text.next() {
            None | Some(')') => return letters,
            Some('(') => {
                letters += &unfolded(text).repeat(std::mem::take(&mut copies).parse().unwrap())
            }
            Some(digit @ '0'..='9') => copies.push(digit),
            Some(letter) => letters.push(letter),
        }
    }
}

#[test]
fn mutual_recursion_is_folded() {
    let expected = "m\n[3 lines repeated 5 times]\n| f\n| g\n| h\nx\n";
    assert_eq!(stdout("fold", one_per_line("mfghfghfghfghfghx")), expected);
}

#[test]
fn a_block_is_folded_inside() {
    let expected = "[4 lines repeated 2 times]\n| a\n| [1 line repeated 3 times]\n| | b\n";
    assert_eq!(stdout("fold", one_per_line("abbbabbb")), expected);
}

#[test]
fn the_run_that_hides_most_lines_goes_first() {
    assert_eq!(folded("fold", "xababacacac"), "x2(ab)3(ac)");
    assert_eq!(folded("fold", "aabcdabcd"), "a2(abcd)");
}

#[test]
fn a_tie_goes_to_the_earlier_run() {
    assert_eq!(folded("fold", "ababcbc"), "2(ab)cbc");
}

#[test]
fn an_overlapped_run_competes_with_what_is_left() {
    assert_eq!(folded("fold", "abababababcbcbc"), "5(ab)2(cb)c");
    assert_eq!(folded("fold", "aaabababab"), "2(a)4(ab)");
}

#[test]
fn min_copies_holds_at_every_depth() {
    assert_eq!(folded("fold --min-copies 3", "xxabbabbabb"), "xx3(abb)");
}

#[test]
fn unfolding_restores_the_log() {
    let nested = |seed| {
        random_text(seed, "abc", 40).replace('c', &random_text(seed, "ab", 7).repeat(3)).repeat(2)
    };
    let log = random_text(8, "ab", 5_000) + &(0..30).map(nested).collect::<String>();
    let text = folded("fold", &log);
    assert!(text.matches(['a', 'b']).count() < log.len() / 2);
    assert_eq!(unfolded(&mut text.chars()), log);
}

#[test]
fn ignored_parts_do_not_count_but_are_printed() {
    let log = "10:00:01 retry #1\n10:00:02 retry #2\n10:00:13 retry #10\n10:00:14 done\n";
    assert_eq!(stdout("fold", log), log);
    let expected = "[1 line repeated 3 times]\n| 10:00:01 retry #1\n10:00:14 done\n";
    assert_eq!(stdout(r"fold --ignore ^[\d:]+ --ignore #\d+$", log), expected);
}

#[test]
fn lines_are_printed_as_they_are() {
    let log = b">\tcaf\xe9 \x1b[0m\n\n\\\n";
    assert_eq!(run(&mut command("fold"), log).stdout, log);
}

#[test]
fn empty_lines_at_the_end_are_no_block() {
    assert_eq!(stdout("fold", "a\n\n\nb\r\n\r\n\n\n"), "a\n[1 line repeated 2 times]\n| \nb\n");
}
