//! Writes runs as rows.
//!
//! A genome has a run for every four bases, so a row must cost only a few nanoseconds. A row is a
//! head (the name), two positions and a tail (period, copies and motifs). The head is made once
//! per record, and the tails of short motifs, which are nearly all, come from a cache.

use anyhow::Result;
use nclce::Run;

use super::canonical::CanonicalMotifs;
use super::format::{JSON_BEFORE_END, RowFormat, push_bed6_tail};
use super::tail_cache::{self, Key, TailCache};
use super::{Output, decimal};
use crate::escape::{push_gff_value, push_json};
use crate::record::{Record, Symbols};

pub const COLUMNS: &str = "name\tstart\tend\tperiod\tcopies\tmotif\tcanonical\n";

/// The bytes that a row may overwrite after its head.
const ROW_ROOM: usize = 2 * decimal::ROOM + JSON_BEFORE_END.len() + tail_cache::ROOM;
const BLOCK: usize = 1 << 13;

pub struct Rows {
    format: RowFormat,
    /// The number of the record that the head and the canonical motifs are for.
    record: Option<u64>,
    head: Vec<u8>,
    canonical: CanonicalMotifs,
    motif: Vec<u8>,
    tails: TailCache,
    /// Rows are put together here. Each piece is copied with its padding, which the next one
    /// overwrites, so no branch depends on a length.
    block: Vec<u8>,
}

impl Rows {
    pub fn new(format: RowFormat) -> Self {
        Self {
            format,
            record: None,
            head: Vec::new(),
            canonical: CanonicalMotifs::default(),
            motif: Vec::new(),
            tails: TailCache::new(),
            block: vec![0; BLOCK],
        }
    }

    /// Writes the next runs of a record, which come in order.
    pub fn write(&mut self, record: &Record, mut runs: &[Run], output: &mut Output) -> Result<()> {
        if self.record.replace(record.number) != Some(record.number) {
            self.head.clear();
            self.format.push_head(record.name, &mut self.head);
            self.canonical.forget();
        }
        while !runs.is_empty() {
            let written = match self.format {
                RowFormat::Jsonl => {
                    self.write_cached(JSON_BEFORE_END, record.symbols, runs, output.buffer())
                }
                _ => self.write_cached(b"\t", record.symbols, runs, output.buffer()),
            };
            runs = &runs[written..];
            if let Some(next) = runs.split_off_first() {
                self.write_anew(record.symbols, next, output.buffer());
            }
            output.flush_if_full()?;
        }
        Ok(())
    }

    /// Writes rows until a tail is not in the cache or the block is full, and counts them.
    #[inline(never)]
    fn write_cached<const N: usize>(
        &mut self,
        before_end: &[u8; N],
        symbols: Symbols,
        runs: &[Run],
        out: &mut Vec<u8>,
    ) -> usize {
        let (bytes, is_dna) = (symbols.bytes().unwrap_or_default(), symbols.bases().is_some());
        let (head, block, origin) = (&self.head[..], &mut self.block[..], self.format.origin());
        let (mut count, mut used) = (0, 0);
        while let Some(run) = runs.get(count)
            && let Some(tail) = Key::of(run, bytes, is_dna).and_then(|key| self.tails.get(key))
            && let Some((head_room, rest)) = block[used..].split_at_mut_checked(head.len())
            && let Some(room) = rest.first_chunk_mut::<ROW_ROOM>()
        {
            head_room.copy_from_slice(head);
            let mut length = decimal::put(run.start + origin, room);
            room[length..][..N].copy_from_slice(before_end);
            length += N;
            length += decimal::put(run.end(), &mut room[length..]);
            room[length..][..tail_cache::ROOM].copy_from_slice(&tail.padded);
            used += head.len() + length + tail.length;
            count += 1;
        }
        out.extend_from_slice(&block[..used]);
        count
    }

    fn write_anew(&mut self, symbols: Symbols, run: &Run, out: &mut Vec<u8>) {
        out.extend_from_slice(&self.head);
        self.format.push_positions(run.start, run.end(), out);

        let tail_start = out.len();
        let bases = symbols.bases();
        symbols.spell_motif(run, &mut self.motif);
        match self.format {
            RowFormat::Tsv | RowFormat::Bed => self.push_tab_tail(run, bases, out),
            RowFormat::Bed6 => push_bed6_tail(&self.motif, run.copies(), out),
            RowFormat::Gff3 => self.push_gff_tail(run, bases, out),
            RowFormat::Jsonl => self.push_json_tail(run, bases, out),
        }
        if let Some(key) = Key::of(run, symbols.bytes().unwrap_or_default(), bases.is_some()) {
            self.tails.offer(key, &out[tail_start..]);
        }
    }

    fn push_tab_tail(&mut self, run: &Run, bases: Option<&[u8]>, out: &mut Vec<u8>) {
        out.push(b'\t');
        decimal::push(run.period, out);
        out.push(b'\t');
        decimal::push(run.copies(), out);
        out.push(b'\t');
        self.format.push_text(&self.motif, out);
        out.push(b'\t');
        match bases {
            Some(bases) => self.canonical.spell(bases, run, out),
            None => out.push(b'.'),
        }
        out.push(b'\n');
    }

    fn push_gff_tail(&mut self, run: &Run, bases: Option<&[u8]>, out: &mut Vec<u8>) {
        out.extend_from_slice(b"\t.\t.\t.\tName=");
        push_gff_value(&self.motif, out);
        out.extend_from_slice(b";period=");
        decimal::push(run.period, out);
        out.extend_from_slice(b";copies=");
        decimal::push(run.copies(), out);
        if let Some(bases) = bases {
            out.extend_from_slice(b";canonical=");
            self.canonical.spell(bases, run, out);
        }
        out.push(b'\n');
    }

    fn push_json_tail(&mut self, run: &Run, bases: Option<&[u8]>, out: &mut Vec<u8>) {
        out.extend_from_slice(br#","period":"#);
        decimal::push(run.period, out);
        out.extend_from_slice(br#","copies":"#);
        decimal::push(run.copies(), out);
        out.extend_from_slice(br#","motif":"#);
        push_json(&self.motif, out);
        if let Some(bases) = bases {
            out.extend_from_slice(br#","canonical":""#);
            self.canonical.spell(bases, run, out);
            out.push(b'"');
        }
        out.extend_from_slice(b"}\n");
    }
}
