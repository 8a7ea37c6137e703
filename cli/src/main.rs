//! The `nclce` command: tandem repeats in sequence files, loops in token files, folded logs.

#![forbid(unsafe_code)]

mod alphabet;
mod arguments;
mod canonical;
mod commands;
mod escape;
mod input;
mod output;
mod progress;
mod record;
mod search;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;
use clap::CommandFactory;

use arguments::{Arguments, Command};
use output::Output;
use progress::Progress;

fn main() -> ExitCode {
    let arguments = Arguments::parse_or_exit();
    let progress = Progress::new(!arguments.no_progress);
    let mut output = Output::new(progress.clone());

    let outcome = execute(arguments.command, &progress, &mut output);
    // What was found before an error is still right, so it is delivered.
    let flushed = output.flush();
    progress.clear();

    match outcome.and(flushed) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            // Unlike `eprintln!`, this does not panic when standard error is closed too.
            let _ = writeln!(io::stderr(), "nclce: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn execute(command: Command, progress: &Progress, output: &mut Output) -> Result<()> {
    match command {
        Command::Runs(arguments) => commands::runs::execute(&arguments, progress, output),
        Command::Fold(arguments) => commands::fold::execute(&arguments, progress, output),
        Command::Stats(arguments) => commands::stats::execute(&arguments, progress, output),
        Command::Show(arguments) => commands::show::execute(&arguments, output),
        Command::Completions { shell } => {
            clap_complete::generate(shell, &mut Arguments::command(), "nclce", output.buffer());
            Ok(())
        }
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let cause = error.downcast_ref::<io::Error>();
    cause.is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
