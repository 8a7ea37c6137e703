//! `nclce plot`: the repeats of one record as a picture.

use std::slice;

use anyhow::{Result, bail};

use crate::arguments::PlotArguments;
use crate::batch::Batch;
use crate::escape::{escaped, quoted};
use crate::input::Reader;
use crate::output::Output;
use crate::output::plot::{self, Grid};
use crate::pipeline::thread_count;
use crate::progress::Progress;
use crate::record::Record;
use crate::search::Search;

pub fn execute(arguments: &PlotArguments, progress: &Progress, output: &mut Output) -> Result<()> {
    let PlotArguments { file, record: name, reading, .. } = arguments;
    let mut reader = Reader::new(slice::from_ref(file), reading.options(), progress);
    let is_wanted = |record: &Record| {
        // A user may have the name from the file or from a row.
        name.as_ref()
            .is_none_or(|name| name.as_bytes() == record.name || *name == escaped(record.name))
    };
    let (mut batch, mut first_name) = (Batch::default(), None);
    while !reader.is_finished() {
        reader.read(&mut batch)?;
        if let Some(record) = batch.records().find(is_wanted) {
            if name.is_none() && (batch.record_count() > 1 || !reader.is_finished()) {
                progress.warn(&format!(
                    "only the first record, {}, is drawn; choose one with --record",
                    quoted(record.name),
                ));
            }
            return draw(&record, arguments, progress, output);
        }
        first_name = first_name.or_else(|| Some(quoted(batch.records().next()?.name)));
    }
    match (name, first_name) {
        (Some(name), Some(first)) => {
            bail!("no record is named {}; the first is {first}", quoted(name.as_bytes()))
        }
        _ => bail!("there is no record to draw"),
    }
}

fn draw(
    record: &Record,
    arguments: &PlotArguments,
    progress: &Progress,
    output: &mut Output,
) -> Result<()> {
    let (scoring, spans) = (arguments.weights.scoring(), record.own_spans());
    let threads = thread_count(arguments.reading.threads);
    let search = Search { threads, memory_shares: 1, progress };
    let text = record.symbols.text();
    let repeats = search.ask(record.name, text, |text| text.repeats_in(&scoring, &spans))?;
    let periods = scoring.min_period..=scoring.max_period;
    let grid = Grid::new(record.symbols.len(), &spans, periods, &repeats);
    Ok(plot::write(record, &grid, output.buffer())?)
}
