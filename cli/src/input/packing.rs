//! Recognises files whose bytes are not their content, and which the tool cannot unpack.

use anyhow::{Result, bail};
use flate2::{Decompress, FlushDecompress};

/// What such files begin with, what they are, and the command that unpacks them to a pipe.
const SIGNATURES: &[(&[u8], &str, &str)] = &[
    (b"\x1f\x8b", "gzip data, packed too many times", "gzip -dc"),
    (b"\xfd7zXZ\0", "xz data", "xz -dc"),
    (b"\x5d\0\0", "lzma data", "xz -dc"),
    (b"\x28\xb5\x2f\xfd", "zstd data", "zstd -dc"),
    (b"\x04\x22\x4d\x18", "lz4 data", "lz4 -dc"),
    (b"\x02\x21\x4c\x18", "lz4 data", "lz4 -dc"),
    (b"LZIP\x01", "lzip data", "lzip -dc"),
    (b"\x89LZO\0", "lzop data", "lzop -dc"),
    (b"\x1f\x9d", "compress (.Z) data", "gzip -dc"),
    (b"\xff\x06\0\0sNaPpY", "snappy data", "snzip -dc"),
    (b"PK\x03\x04", "a zip archive", "unzip -p"),
    (b"PK\x05\x06", "a zip archive", "unzip -p"),
    (b"PK\x07\x08", "a zip archive", "unzip -p"),
    (b"7z\xbc\xaf\x27\x1c", "a 7z archive", "7z x -so"),
    (b"Rar!\x1a\x07", "a rar archive", "unrar p -inul"),
    (b"MSCF\0\0\0\0", "a cab archive", "cabextract -p"),
    (b"!<arch>\n", "an ar archive", "ar p"),
    (b"BAM\x01", "BAM data", "samtools fasta"),
    (b"CRAM\x02", "CRAM data", "samtools fasta"),
    (b"CRAM\x03", "CRAM data", "samtools fasta"),
    (b"CRAM\x04", "CRAM data", "samtools fasta"),
    (b"\x43\x27\x41\x1a", "2bit data", "twoBitToFa"),
    (b"\x1a\x41\x27\x43", "2bit data", "twoBitToFa"),
    (b"NCBI.sra", "an SRA archive", "fastq-dump -Z"),
    (b"\xff\xfe\0\0", "UTF-32 text", "iconv -f UTF-32 -t UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text", "iconv -f UTF-32 -t UTF-8"),
];

/// Refuses a file that begins with `head` if it is packed.
pub fn refuse(head: &[u8]) -> Result<()> {
    let (packing, command) = match head {
        [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..]
            if rest.starts_with(b"1AY&SY") || rest.starts_with(b"\x17rE8P\x90") =>
        {
            ("bzip2 data", "bzip2 -dc")
        }
        // A frame to be skipped, with which pzstd opens.
        [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => ("zstd data", "zstd -dc"),
        [b'>' | b'@', 0, _, 0, ..] => ("UTF-16 text with no mark", "iconv -f UTF-16LE -t UTF-8"),
        [0, b'>' | b'@', 0, _, ..] => ("UTF-16 text with no mark", "iconv -f UTF-16BE -t UTF-8"),
        _ if is_tar(head) => ("a tar archive", "tar -xOf"),
        _ if is_cpio(head) => ("a cpio archive", "cpio -i --to-stdout"),
        _ if is_zlib(head) => ("zlib data", "pigz -dc"),
        _ => match SIGNATURES.iter().find(|(signature, ..)| head.starts_with(signature)) {
            Some(&(_, packing, command)) => (packing, command),
            None => return Ok(()),
        },
    };
    bail!("this is {packing}, which is not read here: use `{command}` first, or --input bytes")
}

/// Old archives have no signature, but every header has a checksum, in octal.
fn is_tar(head: &[u8]) -> bool {
    const CHECKSUM: std::ops::Range<usize> = 148..156;
    let Some(header) = head.first_chunk::<512>() else { return false };
    let sum = |bytes: &[u8]| bytes.iter().map(|&byte| u32::from(byte)).sum::<u32>();
    let expected = sum(header) - sum(&header[CHECKSUM]) + sum(&[b' '; 8]);
    let stated = String::from_utf8_lossy(&header[CHECKSUM]);
    header.contains(&0) && u32::from_str_radix(stated.trim_matches([' ', '\0']), 8) == Ok(expected)
}

/// The signature of the text forms is a number, so the NUL after the first name must be seen too.
fn is_cpio(head: &[u8]) -> bool {
    let signatures: [&[u8]; 4] = [b"070701", b"070702", b"070707", b"\xc7\x71"];
    signatures.iter().any(|signature| head.starts_with(signature)) && head.contains(&0)
}

/// Its signature is too short to tell, so the head must unpack too.
fn is_zlib(head: &[u8]) -> bool {
    let mut unpacked = [0; 256];
    matches!(head, [0x78, 0x01 | 0x5e | 0x9c | 0xda, ..])
        && str::from_utf8(head).is_err_and(|error| error.error_len().is_some())
        && Decompress::new(true).decompress(head, &mut unpacked, FlushDecompress::None).is_ok()
}
