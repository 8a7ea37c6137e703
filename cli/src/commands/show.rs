//! `nclce show`: the runs, drawn under a short text.

use std::io::Write;
use std::path::Path;

use anyhow::{Result, ensure};
use nclce::Text;
use unicode_width::UnicodeWidthStr;

use crate::arguments::ShowArguments;
use crate::escape::{escaped, quoted};
use crate::output::Output;
use crate::progress::Progress;

/// The drawing has a line for each run, so it grows with the square of the text.
const MAX_CHARACTERS: usize = 1_000;

const FILE_EXTENSIONS: [&str; 12] =
    ["fa", "fasta", "fna", "faa", "fq", "fastq", "gz", "txt", "log", "json", "csv", "tsv"];

pub fn execute(arguments: &ShowArguments, progress: &Progress, output: &mut Output) -> Result<()> {
    let code_points: Vec<u32> = arguments.text.chars().map(u32::from).collect();
    ensure!(
        code_points.len() <= MAX_CHARACTERS,
        "the text has {} characters, and at most {MAX_CHARACTERS} are drawn; use `nclce runs --input chars`",
        code_points.len(),
    );
    if looks_like_a_file(&arguments.text) {
        progress.warn(&format!(
            "{} is taken as the text itself; to search a file, use `nclce runs`",
            quoted(arguments.text.as_bytes()),
        ));
    }
    let shape = arguments.limits.shape();
    let mut runs = Text::new(&code_points).runs(&shape.filter)?;
    runs.retain(|run| shape.keeps(run));

    // An escape or an East Asian character takes several columns, and a combining mark none.
    let cells: Vec<_> = arguments.text.chars().map(|c| escaped(c.to_string().as_bytes())).collect();
    let out = output.buffer();
    writeln!(out, "{}", cells.concat())?;
    for run in &runs {
        for (position, cell) in cells.iter().enumerate() {
            let (first, rest) = match position.checked_sub(run.start) {
                Some(offset) if offset < run.length && offset % run.period == 0 => (b'^', b'-'),
                Some(offset) if offset < run.length => (b'-', b'-'),
                _ => (b' ', b' '),
            };
            out.extend([first].into_iter().chain(std::iter::repeat(rest)).take(cell.width()));
        }
        let motif = cells[run.start..run.start + run.period].concat();
        writeln!(out, "  {}..{}, period {}: {motif}", run.start, run.end(), run.period)?;
    }
    if runs.is_empty() {
        writeln!(out, "no runs")?;
    }
    Ok(())
}

fn looks_like_a_file(text: &str) -> bool {
    let path = Path::new(text);
    let extension = path.extension().unwrap_or_default();
    let is_known = |known: &&str| extension.eq_ignore_ascii_case(known);
    text == "-" || path.exists() || FILE_EXTENSIONS.iter().any(is_known)
}
