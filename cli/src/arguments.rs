//! The command line and its help.

use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum, ValueHint};
use clap_complete::Shell;
use nclce::Filter;
use regex::bytes::Regex;

use crate::alphabet::Alphabet;
use crate::input::InputFormat;
use crate::output::rows::RowFormat;

/// Find every exact repetition in a sequence, a token file or a log
#[derive(Parser)]
#[command(name = "nclce", version)]
#[command(after_help = "\
Examples:
  nclce show mississippi
  nclce runs genome.fa.gz --max-period 6 --min-length 12 --output bed
  nclce runs tokens.json --input ints --min-copies 4
  nclce fold crash.log
  nclce stats genome.fa.gz")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,

    /// Never draw a progress bar
    #[arg(long, global = true, display_order = 100)]
    pub no_progress: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// List the runs (maximal repetitions), one to a row
    #[command(after_help = "\
Rows hold name, start, end, period, copies, motif and, for DNA, the canonical motif.
Positions count from 0, and the end is excluded.

Examples:
  nclce runs genome.fa.gz --max-period 6 --min-length 12 --output bed
  nclce runs proteins.fa --alphabet protein --min-copies 5
  echo 7 8 9 7 8 9 7 | nclce runs --input ints --output jsonl")]
    Runs(RunsArguments),

    /// Print a log or stack trace with each repeated block once, and its count
    #[command(after_help = "\
The run that hides the most lines is folded first; on a tie the earlier one, then the
shorter block. A run that overlaps it competes again with the lines it has left. Each
folded block is then folded inside, by the same rule.

Examples:
  nclce fold crash.log
  nclce fold server.log.gz --ignore '\\d\\d:\\d\\d:\\d\\d' --min-copies 3")]
    Fold(FoldArguments),

    /// Sum up each record: runs by period, squares, Lyndon factors, the longest run
    #[command(after_help = "\
Examples:
  nclce stats genome.fa.gz
  nclce stats novel.txt --input words --output jsonl")]
    Stats(StatsArguments),

    /// Draw the runs under a short text
    #[command(after_help = "\
Examples:
  nclce show mississippi
  nclce show abaababaabaab --min-period 3")]
    Show(ShowArguments),

    /// Print a completion script for a shell
    #[command(after_help = "\
Examples:
  source <(nclce completions bash)
  nclce completions fish > ~/.config/fish/completions/nclce.fish")]
    Completions {
        /// The shell to complete in
        shell: Shell,
    },
}

#[derive(Args)]
pub struct RunsArguments {
    #[command(flatten)]
    pub inputs: Inputs,

    /// How to write the rows
    #[arg(long, value_name = "FORMAT", default_value = "tsv")]
    pub output: RowFormat,

    #[command(flatten)]
    pub limits: Limits,

    /// Threads that search a long record; 0 is one for each core
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub threads: usize,
}

#[derive(Args)]
pub struct FoldArguments {
    /// The log, plain or gzip; - is standard input
    #[arg(default_value = "-", value_hint = ValueHint::FilePath)]
    pub file: PathBuf,

    /// Compare lines without the parts that match; may be given several times
    #[arg(long, value_name = "REGEX", allow_hyphen_values = true)]
    pub ignore: Vec<Regex>,

    /// Fold only blocks that come at least N times in a row
    #[arg(long, value_name = "N", default_value_t = 2)]
    pub min_copies: usize,
}

#[derive(Args)]
pub struct StatsArguments {
    #[command(flatten)]
    pub inputs: Inputs,

    /// How to write the summaries
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    pub output: SummaryFormat,

    /// Threads that search a long record; 0 is one for each core
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub threads: usize,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum SummaryFormat {
    Text,
    Jsonl,
}

#[derive(Args)]
pub struct ShowArguments {
    /// The text itself, of at most 1,000 characters
    pub text: String,

    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Args)]
pub struct Inputs {
    /// Files to read, plain or gzip; - is standard input
    #[arg(value_name = "FILE", default_value = "-", value_hint = ValueHint::FilePath)]
    pub files: Vec<PathBuf>,

    /// What the files hold [default: FASTA or FASTQ if they begin so, else bytes]
    #[arg(long, value_name = "FORMAT")]
    pub input: Option<InputFormat>,

    /// What the letters of FASTA and FASTQ mean [default: guessed for each record]
    #[arg(long)]
    pub alphabet: Option<Alphabet>,
}

#[derive(Args)]
pub struct Limits {
    /// Keep runs whose motif has at least N symbols
    #[arg(long, value_name = "N")]
    min_period: Option<usize>,

    /// Keep runs whose motif has at most N symbols; 0 is no limit
    #[arg(long, value_name = "N")]
    max_period: Option<usize>,

    /// Keep runs of at least N symbols
    #[arg(long, value_name = "N")]
    min_length: Option<usize>,

    /// Keep runs with at least N whole copies of the motif
    #[arg(long, value_name = "N")]
    min_copies: Option<usize>,
}

impl Limits {
    pub fn filter(&self) -> Filter {
        Filter {
            min_period: self.min_period.unwrap_or(0),
            max_period: self.max_period.unwrap_or(0),
            min_length: self.min_length.unwrap_or(0),
            min_copies: self.min_copies.unwrap_or(0),
        }
    }
}

impl Arguments {
    /// Parses the command line, and refuses limits that no run can meet before any file is read.
    pub fn parse_or_exit() -> Self {
        let arguments = Self::parse();
        if let Command::Runs(RunsArguments { limits, .. })
        | Command::Show(ShowArguments { limits, .. }) = &arguments.command
            && let (Some(min), Some(max @ 1..)) = (limits.min_period, limits.max_period)
            && min > max
        {
            let message = format!("--min-period {min} is above --max-period {max}");
            Self::command().error(ErrorKind::ArgumentConflict, message).exit();
        }
        arguments
    }
}
