//! `nclce runs`: one row for each run.

use anyhow::Result;

use crate::arguments::RunsArguments;
use crate::input;
use crate::output::Output;
use crate::output::rows::Rows;
use crate::progress::Progress;
use crate::search::Search;

pub fn execute(arguments: &RunsArguments, progress: &Progress, output: &mut Output) -> Result<()> {
    let inputs = &arguments.inputs;
    let filter = arguments.limits.filter();
    let search = Search { threads: arguments.threads, progress };
    let mut rows = Rows::new(arguments.output, output);
    for path in &inputs.files {
        input::for_each_record(path, inputs.input, inputs.alphabet, progress, |record| {
            let mut rows = rows.begin(record);
            search.runs(record, &filter, |runs| rows.write(runs))
        })?;
    }
    rows.finish();
    Ok(())
}
