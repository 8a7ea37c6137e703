//! `nclce stats`: a summary of each record.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::thread;

use anyhow::Result;
use nclce::{Order, Run, SquareCounts, Text};

use crate::arguments::{StatsArguments, SummaryFormat};
use crate::escape::{escaped, push_json};
use crate::input::Reader;
use crate::output::Turns;
use crate::pipeline::Pipeline;
use crate::progress::Progress;
use crate::record::Record;
use crate::search::{LONG_TEXT, Search};
use crate::selection::Sieve;

pub fn execute(arguments: &StatsArguments, progress: &Progress, turns: &Turns) {
    let StatsArguments { inputs, output: format, selection } = arguments;
    let shape = selection.limits.shape();
    let reader = Reader::new(&inputs.files, inputs.reading.options(), progress);
    Pipeline::new(reader, inputs.reading.threads, "", progress, turns).run(
        || (),
        |(), batch, search, output| {
            let Some(first) = batch.records().next() else { return Ok(()) };
            let mut sieve = Sieve::new(&shape, &selection.motif, &first)?;
            for record in batch.records() {
                let summary = Summary::of(&record, &mut sieve, search)?;
                let out = output.buffer();
                match format {
                    SummaryFormat::Jsonl => summary.write_json(&record, out)?,
                    SummaryFormat::Text => {
                        if record.number > 0 {
                            out.push(b'\n');
                        }
                        summary.write_text(&record, out)?;
                    }
                }
                output.flush_if_full()?;
            }
            Ok(())
        },
    );
}

#[derive(Default)]
struct Summary {
    /// The runs of each short period, which are nearly all, and of each other one.
    short_runs: [usize; 16],
    long_runs: BTreeMap<usize, usize>,
    /// The first of the longest.
    longest_run: Option<Run>,
    squares: SquareCounts,
    lyndon_factors: usize,
}

impl Summary {
    fn of(record: &Record, sieve: &mut Sieve, search: &Search) -> Result<Self> {
        let factors = |search: &Search| {
            let count = |text: &mut Text| Ok(text.lyndon_factors(Order::Ascending)?.len());
            search.ask(record.name, record.symbols.text(), count)
        };
        if search.threads == 1 || record.symbols.len() < LONG_TEXT {
            return Ok(Self {
                lyndon_factors: factors(search)?,
                ..Self::of_runs(record, sieve, search)?
            });
        }
        // One thread finds the factors, in a third of all the time, so it goes beside the others.
        // It needs little memory as a rule, and where it fails it is run again alone.
        let beside = Search { threads: 1, memory_shares: 64, progress: &Progress::new(false) };
        thread::scope(|scope| {
            let early = thread::Builder::new().spawn_scoped(scope, || factors(&beside));
            let summary = Self::of_runs(record, sieve, search)?;
            let early = early.ok().and_then(|thread| thread.join().ok()?.ok());
            Ok(Self { lyndon_factors: early.map_or_else(|| factors(search), Ok)?, ..summary })
        })
    }

    /// All but the Lyndon factors.
    fn of_runs(record: &Record, sieve: &mut Sieve, search: &Search) -> Result<Self> {
        let spans = record.own_spans();
        search.ask(record.name, record.symbols.text(), |text| {
            let mut summary = Self::default();
            // Threads share the search only where the runs come in order.
            text.set_ordered(search.threads > 1);
            summary.squares = text.count_squares_where(&sieve.filter(), &spans, |run| {
                let is_kept = sieve.keeps(record.symbols, run);
                if is_kept {
                    summary.add(run);
                }
                is_kept
            })?;
            Ok(summary)
        })
    }

    fn add(&mut self, run: &Run) {
        let short = self.short_runs.get_mut(run.period);
        *short.unwrap_or_else(|| self.long_runs.entry(run.period).or_default()) += 1;
        let rank = |run: &Run| (run.length, Reverse(run.start));
        if self.longest_run.is_none_or(|longest| rank(run) > rank(&longest)) {
            self.longest_run = Some(*run);
        }
    }

    fn runs_by_period(&self) -> impl Iterator<Item = (usize, usize)> {
        let short = self.short_runs.into_iter().enumerate().filter(|&(_, count)| count > 0);
        short.chain(self.long_runs.iter().map(|(&period, &count)| (period, count)))
    }

    fn runs(&self) -> usize {
        self.runs_by_period().map(|(_, count)| count).sum()
    }

    fn write_text(&self, record: &Record, out: &mut Vec<u8>) -> io::Result<()> {
        writeln!(out, "name               {}", escaped(record.name))?;
        writeln!(out, "length             {}", record.symbols.len())?;
        writeln!(out, "runs               {}", self.runs())?;
        for (period, count) in self.runs_by_period() {
            writeln!(out, "  period {period:<9} {count}")?;
        }
        if let Some(run) = &self.longest_run {
            let motif = escaped(&motif(record, run));
            writeln!(
                out,
                "longest run        {}..{}, period {}: {motif}",
                run.start,
                run.end(),
                run.period
            )?;
        }
        writeln!(out, "squares            {}", self.squares.all)?;
        writeln!(out, "  primitive        {}", self.squares.primitive)?;
        writeln!(out, "  distinct         {}", self.squares.distinct)?;
        writeln!(out, "Lyndon factors     {}", self.lyndon_factors)
    }

    fn write_json(&self, record: &Record, out: &mut Vec<u8>) -> io::Result<()> {
        write!(out, r#"{{"name":"#)?;
        push_json(record.name, out);
        write!(
            out,
            r#","length":{},"runs":{},"runs_by_period":"#,
            record.symbols.len(),
            self.runs()
        )?;
        serde_json::to_writer(&mut *out, &BTreeMap::from_iter(self.runs_by_period()))?;
        write!(out, r#","longest_run":"#)?;
        if let Some(run) = &self.longest_run {
            write!(out, r#"{{"start":{},"end":{},"#, run.start, run.end())?;
            write!(out, r#""period":{},"copies":{},"motif":"#, run.period, run.copies())?;
            push_json(&motif(record, run), out);
            write!(out, "}}")?;
        } else {
            write!(out, "null")?;
        }
        write!(out, r#","squares":{}"#, self.squares.all)?;
        write!(out, r#","primitive_squares":{}"#, self.squares.primitive)?;
        write!(out, r#","distinct_squares":{}"#, self.squares.distinct)?;
        writeln!(out, r#","lyndon_factors":{}}}"#, self.lyndon_factors)
    }
}

fn motif(record: &Record, run: &Run) -> Vec<u8> {
    let mut motif = Vec::new();
    record.symbols.spell_motif(run, &mut motif);
    motif
}
