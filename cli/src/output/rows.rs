//! Writes runs as rows.
//!
//! A genome has a run for every four bases, so a row must cost only a few nanoseconds. A row is a
//! head (the name), two positions and a tail (period, copies and motifs). The head is made once
//! per record, and the tails of short motifs, which are nearly all, come from a cache.

use anyhow::Result;
use clap::ValueEnum;
use nclce::Run;

use super::{Output, decimal, push_prefix};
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

const CACHE_BITS: u32 = 12;
const CACHED_PERIOD: usize = 6;
const CACHED_LENGTH: usize = 255;
const CACHED_TAIL: usize = 64;

#[derive(Clone)]
struct CachedTail {
    /// 0 in an empty slot.
    key: u64,
    length: usize,
    text: [u8; CACHED_TAIL],
}

pub struct Rows<'a> {
    format: RowFormat,
    output: &'a mut Output,
    header_is_due: bool,
    head: Vec<u8>,
    motif: Vec<u8>,
    tails: Vec<CachedTail>,
}

/// Writes the rows of one record.
pub struct RecordRows<'a, 'b> {
    rows: &'b mut Rows<'a>,
    symbols: Symbols<'b>,
    canonical: Option<CanonicalMotifs<'b>>,
}

impl<'a> Rows<'a> {
    pub fn new(format: RowFormat, output: &'a mut Output) -> Self {
        let empty = CachedTail { key: 0, length: 0, text: [0; CACHED_TAIL] };
        Self {
            format,
            output,
            header_is_due: format == RowFormat::Tsv,
            head: Vec::new(),
            motif: Vec::new(),
            tails: vec![empty; 1 << CACHE_BITS],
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
            RowFormat::Jsonl => self.write_with(br#","end":"#, runs),
        }
    }

    fn write_with<const N: usize>(&mut self, before_end: &[u8; N], runs: &[Run]) -> Result<()> {
        let bytes = self.symbols.bytes().unwrap_or_default();
        let is_dna = self.canonical.is_some();
        for run in runs {
            let out = self.rows.output.buffer();
            out.extend_from_slice(&self.rows.head);
            decimal::push(run.start, out);
            out.extend_from_slice(before_end);
            decimal::push(run.end(), out);

            let key = tail_key(bytes, run, is_dna);
            match key.map(|key| (key, &self.rows.tails[slot(key)])) {
                Some((key, tail)) if tail.key == key => push_prefix(&tail.text, tail.length, out),
                _ => self.write_new_tail(run, key),
            }
            self.rows.output.flush_if_full()?;
        }
        Ok(())
    }

    #[inline(never)]
    fn write_new_tail(&mut self, run: &Run, key: Option<u64>) {
        let Rows { format, output, motif, tails, .. } = self.rows;
        let out = output.buffer();
        let start = out.len();
        self.symbols.spell_motif(run, motif);
        match format {
            RowFormat::Tsv | RowFormat::Bed => {
                push_tab_tail(run, motif, self.canonical.as_mut(), out)
            }
            RowFormat::Jsonl => push_json_tail(run, motif, self.canonical.as_mut(), out),
        }
        let text = &out[start..];
        if let Some(key) = key
            && text.len() <= CACHED_TAIL
        {
            let tail = &mut tails[slot(key)];
            (tail.key, tail.length) = (key, text.len());
            tail.text[..text.len()].copy_from_slice(text);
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

/// All that a tail depends on, if it fits in one word: six bytes of motif, a byte of length, the
/// period and the kind of record.
#[inline]
fn tail_key(bytes: &[u8], run: &Run, is_dna: bool) -> Option<u64> {
    if run.period > CACHED_PERIOD || run.length > CACHED_LENGTH {
        return None;
    }
    let window = u64::from_le_bytes(*bytes.get(run.start..)?.first_chunk()?);
    let motif = window & ((1 << (8 * run.period)) - 1);
    Some(motif | (run.length as u64) << 48 | (run.period as u64) << 56 | u64::from(is_dna) << 63)
}

/// Fibonacci hashing.
#[inline]
fn slot(key: u64) -> usize {
    (key.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - CACHE_BITS)) as usize
}
