//! Writes repeats as rows.

use std::fmt;
use std::io::Write;

use nclce::Repeat;

use super::format::{RowFormat, push_bed6_tail};
use crate::escape::{fits_bed_name, push_gff_value, push_json};
use crate::record::Record;

pub const COLUMNS: &str = "name\tstart\tend\tperiod\tcopies\tscore\tidentity\tconsensus\n";

/// `repeat` has the positions of the record's batch.
pub fn push_row(
    format: RowFormat,
    record: &Record,
    repeat: &Repeat,
    consensus: &[u8],
    out: &mut Vec<u8>,
) {
    let Repeat { length, period, score, matches, mismatches, gaps, .. } = *repeat;
    let copies = Ratio::<1>(length, period);
    let identity = Ratio::<3>(matches, matches + mismatches + gaps);
    format.push_head(record.name, out);
    format.push_positions(repeat.start - record.offset, repeat.end() - record.offset, out);
    match format {
        RowFormat::Tsv | RowFormat::Bed => {
            push(format_args!("\t{period}\t{copies}\t{score}\t{identity}\t"), out);
            format.push_text(consensus, out);
            out.push(b'\n');
        }
        RowFormat::Bed6 if fits_bed_name(consensus) => push_bed6_tail(consensus, score, out),
        // A part of the consensus could be taken for the whole.
        RowFormat::Bed6 => push_bed6_tail(format!("{period}-mer").as_bytes(), score, out),
        RowFormat::Gff3 => {
            push(format_args!("\t{score}\t.\t.\tName="), out);
            push_gff_value(consensus, out);
            push(format_args!(";period={period};copies={copies};identity={identity}\n"), out);
        }
        RowFormat::Jsonl => {
            push(format_args!(r#","period":{period},"copies":{copies},"score":{score}"#), out);
            push(format_args!(r#","identity":{identity},"consensus":"#), out);
            push_json(consensus, out);
            out.extend_from_slice(b"}\n");
        }
    }
}

fn push(text: fmt::Arguments, out: &mut Vec<u8>) {
    out.write_fmt(text).expect("a vector takes all that is written");
}

/// A quotient, rounded down, so that an identity of 1 means an exact repeat.
struct Ratio<const PLACES: usize>(usize, usize);

impl<const PLACES: usize> fmt::Display for Ratio<PLACES> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let scale = 10_u128.pow(PLACES as u32);
        let scaled = self.0 as u128 * scale / self.1 as u128;
        write!(f, "{}.{:0PLACES$}", scaled / scale, scaled % scale)
    }
}
