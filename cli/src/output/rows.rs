//! Writes runs as rows.
//!
//! A genome has a run for every four bases, so a row must cost only a few nanoseconds. A row is a
//! head (the name), two positions and a tail (period, copies and motifs). The head is made once
//! per record, and the tails of short motifs, which are nearly all, come from a cache.

use anyhow::Result;
use clap::ValueEnum;
use nclce::Run;

use super::tail_cache::{self, Key, TailCache};
use super::{Output, decimal};
use crate::canonical::CanonicalMotifs;
use crate::escape::{push_field, push_json};
use crate::record::{Record, Symbols};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum RowFormat {
    /// Tab-separated, with a header
    Tsv,
    /// The same columns with no header, for bedtools
    Bed,
    /// One JSON object to a line
    Jsonl,
}

const TSV_HEADER: &[u8] = b"name\tstart\tend\tperiod\tcopies\tmotif\tcanonical\n";
const JSON_BEFORE_END: &[u8; 7] = br#","end":"#;

/// The bytes that a row may overwrite after its head.
const ROW_ROOM: usize = 2 * decimal::ROOM + JSON_BEFORE_END.len() + tail_cache::ROOM;
const BLOCK: usize = 1 << 13;

pub struct Rows<'a> {
    format: RowFormat,
    output: &'a mut Output,
    header_is_due: bool,
    head: Vec<u8>,
    motif: Vec<u8>,
    tails: TailCache,
    /// Rows are put together here. Each piece is copied with its padding, which the next one
    /// overwrites, so no branch depends on a length.
    block: Vec<u8>,
}

/// Writes the rows of one record.
pub struct RecordRows<'a, 'b> {
    rows: &'b mut Rows<'a>,
    symbols: Symbols<'b>,
    canonical: Option<CanonicalMotifs<'b>>,
}

impl<'a> Rows<'a> {
    pub fn new(format: RowFormat, output: &'a mut Output) -> Self {
        Self {
            format,
            output,
            header_is_due: format == RowFormat::Tsv,
            head: Vec::new(),
            motif: Vec::new(),
            tails: TailCache::new(),
            block: vec![0; BLOCK],
        }
    }

    pub fn begin<'b>(&'b mut self, record: &Record<'b>) -> RecordRows<'a, 'b> {
        self.write_header();
        self.head.clear();
        if self.format == RowFormat::Jsonl {
            self.head.extend_from_slice(br#"{"name":"#);
            push_json(record.name, &mut self.head);
            self.head.extend_from_slice(br#","start":"#);
        } else {
            push_field(record.name, &mut self.head);
            self.head.push(b'\t');
        }
        let canonical = record.symbols.bases().map(CanonicalMotifs::new);
        RecordRows { rows: self, symbols: record.symbols, canonical }
    }

    /// Input without a record still gives a table.
    pub fn finish(mut self) {
        self.write_header();
    }

    /// The header waits for a record, so that input that cannot be read leaves no output.
    fn write_header(&mut self) {
        if std::mem::take(&mut self.header_is_due) {
            self.output.buffer().extend_from_slice(TSV_HEADER);
        }
    }
}

impl RecordRows<'_, '_> {
    pub fn write(&mut self, runs: &[Run]) -> Result<()> {
        match self.rows.format {
            RowFormat::Tsv | RowFormat::Bed => self.write_with(b"\t", runs),
            RowFormat::Jsonl => self.write_with(JSON_BEFORE_END, runs),
        }
    }

    fn write_with<const N: usize>(&mut self, before_end: &[u8; N], mut runs: &[Run]) -> Result<()> {
        while let [next, rest @ ..] = &runs[self.write_cached(before_end, runs)..] {
            self.write_anew(before_end, next);
            self.rows.output.flush_if_full()?;
            runs = rest;
        }
        self.rows.output.flush_if_full()
    }

    /// Writes rows until a tail is not in the cache or the block is full, and counts them.
    #[inline(never)]
    fn write_cached<const N: usize>(&mut self, before_end: &[u8; N], runs: &[Run]) -> usize {
        let (bytes, is_dna) = (self.symbols.bytes().unwrap_or_default(), self.canonical.is_some());
        let Rows { output, head, tails, block, .. } = self.rows;
        let (head, block) = (&head[..], &mut block[..]);
        let (mut count, mut used) = (0, 0);
        while let Some(run) = runs.get(count)
            && let Some(tail) = Key::of(run, bytes, is_dna).and_then(|key| tails.get(key))
            && let Some((head_room, rest)) = block[used..].split_at_mut_checked(head.len())
            && let Some(room) = rest.first_chunk_mut::<ROW_ROOM>()
        {
            head_room.copy_from_slice(head);
            let mut length = decimal::put(run.start, room);
            room[length..][..N].copy_from_slice(before_end);
            length += N;
            length += decimal::put(run.end(), &mut room[length..]);
            room[length..][..tail_cache::ROOM].copy_from_slice(&tail.padded);
            used += head.len() + length + tail.length;
            count += 1;
        }
        output.buffer().extend_from_slice(&block[..used]);
        count
    }

    fn write_anew(&mut self, before_end: &[u8], run: &Run) {
        let Rows { format, output, head, motif, tails, .. } = self.rows;
        let out = output.buffer();
        out.extend_from_slice(head);
        decimal::push(run.start, out);
        out.extend_from_slice(before_end);
        decimal::push(run.end(), out);

        let tail_start = out.len();
        self.symbols.spell_motif(run, motif);
        let canonical = self.canonical.as_mut();
        match format {
            RowFormat::Tsv | RowFormat::Bed => push_tab_tail(run, motif, canonical, out),
            RowFormat::Jsonl => push_json_tail(run, motif, canonical, out),
        }
        let bytes = self.symbols.bytes().unwrap_or_default();
        if let Some(key) = Key::of(run, bytes, self.canonical.is_some()) {
            tails.offer(key, &out[tail_start..]);
        }
    }
}

fn push_tab_tail(
    run: &Run,
    motif: &[u8],
    canonical: Option<&mut CanonicalMotifs>,
    out: &mut Vec<u8>,
) {
    out.push(b'\t');
    decimal::push(run.period, out);
    out.push(b'\t');
    decimal::push(run.copies(), out);
    out.push(b'\t');
    push_field(motif, out);
    out.push(b'\t');
    match canonical {
        Some(canonical) => canonical.spell(run, out),
        None => out.push(b'.'),
    }
    out.push(b'\n');
}

fn push_json_tail(
    run: &Run,
    motif: &[u8],
    canonical: Option<&mut CanonicalMotifs>,
    out: &mut Vec<u8>,
) {
    out.extend_from_slice(br#","period":"#);
    decimal::push(run.period, out);
    out.extend_from_slice(br#","copies":"#);
    decimal::push(run.copies(), out);
    out.extend_from_slice(br#","motif":"#);
    push_json(motif, out);
    if let Some(canonical) = canonical {
        out.extend_from_slice(br#","canonical":""#);
        canonical.spell(run, out);
        out.push(b'"');
    }
    out.extend_from_slice(b"}\n");
}
