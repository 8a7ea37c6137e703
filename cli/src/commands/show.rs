//! `nclce show`: the runs, drawn under a short text.

use std::io::Write;

use anyhow::{Result, ensure};
use nclce::Text;
use unicode_width::UnicodeWidthStr;

use crate::arguments::ShowArguments;
use crate::escape::escaped;
use crate::output::Output;

/// The drawing has a line for each run, so it grows with the square of the text.
const MAX_CHARACTERS: usize = 1_000;

pub fn execute(arguments: &ShowArguments, output: &mut Output) -> Result<()> {
    let code_points: Vec<u32> = arguments.text.chars().map(u32::from).collect();
    ensure!(
        code_points.len() <= MAX_CHARACTERS,
        "the text has {} characters, and at most {MAX_CHARACTERS} are drawn; use `nclce runs --input chars`",
        code_points.len(),
    );
    let runs = Text::new(&code_points).runs(&arguments.limits.filter())?;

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
