//! What the rows of runs and of repeats have in common: a head with the name, and two positions.

use clap::ValueEnum;

use super::decimal;
use crate::escape::{push_bed_name, push_cell, push_field, push_gff_name, push_json};

/// The greatest score that BED allows.
const MAX_BED_SCORE: usize = 1000;

pub const JSON_BEFORE_END: &[u8; 7] = br#","end":"#;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum RowFormat {
    /// Tab-separated, with a header
    Tsv,
    /// BED with the motif or consensus as the name, for genome browsers
    Bed6,
    /// GFF3 with the motif or consensus as the name; positions count from 1
    Gff3,
    /// The columns of tsv with no header, for bedtools
    Bed,
    /// One JSON object to a line
    Jsonl,
}

impl RowFormat {
    /// What opens the output, given the header line of a table.
    pub fn header(self, columns: &'static str) -> &'static str {
        match self {
            Self::Tsv => columns,
            Self::Gff3 => "##gff-version 3\n",
            Self::Bed | Self::Bed6 | Self::Jsonl => "",
        }
    }

    /// Appends all that comes before a row's start.
    pub(super) fn push_head(self, name: &[u8], out: &mut Vec<u8>) {
        match self {
            Self::Tsv | Self::Bed | Self::Bed6 => {
                self.push_text(name, out);
                out.push(b'\t');
            }
            Self::Gff3 => {
                push_gff_name(name, out);
                out.extend_from_slice(b"\tnclce\ttandem_repeat\t");
            }
            Self::Jsonl => {
                out.extend_from_slice(br#"{"name":"#);
                push_json(name, out);
                out.extend_from_slice(br#","start":"#);
            }
        }
    }

    /// The number of a record's first position.
    pub(super) fn origin(self) -> usize {
        usize::from(self == Self::Gff3)
    }

    pub(super) fn push_positions(self, start: usize, end: usize, out: &mut Vec<u8>) {
        decimal::push(start + self.origin(), out);
        out.extend_from_slice(if self == Self::Jsonl { JSON_BEFORE_END } else { b"\t" });
        decimal::push(end, out);
    }

    /// Appends a tab-separated field. Spreadsheets open TSV, while in BED a name must stay the one
    /// that other files use.
    pub(super) fn push_text(self, text: &[u8], out: &mut Vec<u8>) {
        if self == Self::Tsv { push_cell(text, out) } else { push_field(text, out) }
    }
}

/// Appends the name, the score and the strand, of which a repeat has none.
pub(super) fn push_bed6_tail(motif: &[u8], score: usize, out: &mut Vec<u8>) {
    out.push(b'\t');
    push_bed_name(motif, out);
    out.push(b'\t');
    decimal::push(score.min(MAX_BED_SCORE), out);
    out.extend_from_slice(b"\t.\n");
}
