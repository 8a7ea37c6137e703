//! A packed file is read, or named in an error. It is searched as bytes only on request.

use std::io::Write;

use flate2::write::ZlibEncoder;
use flate2::{Compression, GzBuilder};

use crate::support::{assert_fails, gzip, stdout, triples};

const FASTA: &str = ">r\nACACACAC\n";

fn bgzip_block(content: &str) -> Vec<u8> {
    let builder = GzBuilder::new().extra(*b"BC\x02\0\0\0");
    let mut encoder = builder.write(Vec::new(), Compression::fast());
    encoder.write_all(content.as_bytes()).unwrap();
    let mut block = encoder.finish().unwrap();
    let size = u16::try_from(block.len() - 1).unwrap();
    block[16..18].copy_from_slice(&size.to_le_bytes());
    block
}

/// In the oldest form, which has no signature.
fn tar(name: &str, content: &str) -> Vec<u8> {
    let mut archive = vec![0; 2048];
    let size = format!("{:011o}", content.len());
    for (place, field) in [(0, name), (100, "0000644"), (124, &size), (148, "        ")] {
        archive[place..][..field.len()].copy_from_slice(field.as_bytes());
    }
    let checksum = format!("{:06o}\0", archive.iter().map(|&byte| u32::from(byte)).sum::<u32>());
    archive[148..155].copy_from_slice(checksum.as_bytes());
    archive[512..][..content.len()].copy_from_slice(content.as_bytes());
    archive
}

#[test]
fn bgzip_cut_between_blocks() {
    let blocks = [">r\nACAC", "ACAC\n", ""].map(bgzip_block);
    assert_eq!(triples("runs", blocks.concat()), [(0, 8, 2)]);
    assert_eq!(triples("runs", blocks.concat().repeat(2)), [(0, 8, 2); 2]);
    for arguments in ["runs", "runs --input bytes", "stats", "fold"] {
        for kept in 1..blocks.len() {
            assert_fails(arguments, blocks[..kept].concat(), "lacks its end-of-file block");
        }
    }
}

#[test]
fn gzip_padded_with_zeros() {
    for padding in [1, 512, 100_000] {
        let padded = [gzip(FASTA), vec![0; padding]].concat();
        assert_eq!(triples("runs", &padded), [(0, 8, 2)]);
        assert_eq!(triples("runs", padded.repeat(2)), [(0, 8, 2); 2]);
        assert_fails("runs", [&padded, FASTA.as_bytes()].concat(), "the gzip data is damaged");
    }
}

#[test]
fn gzip_inside_gzip() {
    let layers: Vec<_> =
        std::iter::successors(Some(gzip(FASTA)), |inner| Some(gzip(inner))).take(5).collect();
    assert_eq!(triples("runs", &layers[3]), [(0, 8, 2)]);
    assert_fails("runs", &layers[4], "gzip data, packed too many times");
    assert!(stdout("stats --input bytes", &layers[1]).contains(&format!(" {}\n", layers[0].len())));
}

#[test]
fn other_packings_are_named() {
    let mut zlib = ZlibEncoder::new(Vec::new(), Compression::default());
    zlib.write_all(FASTA.as_bytes()).unwrap();
    let files: [(&[u8], &str); 11] = [
        (b"\xfd7zXZ\0\0\0", "stdin: this is xz data"),
        (b"\x28\xb5\x2f\xfd\0\0", "`zstd -dc`"),
        (b"BZh91AY&SY", "`bzip2 -dc`"),
        (b"PK\x03\x04\x0a\0\0\0", "a zip archive"),
        (b"7z\xbc\xaf\x27\x1c\0\x04", "a 7z archive"),
        (b"\x04\x22\x4d\x18\x64\x40", "lz4 data"),
        (b"BAM\x01\0\0\0\0", "`samtools fasta`"),
        (b"\xff\xfe\0\0>\0\0\0", "UTF-32"),
        (b"\0>\0r\0\n", "UTF-16 text with no mark"),
        (&tar("r.fa", FASTA), "a tar archive"),
        (&zlib.finish().unwrap(), "zlib data"),
    ];
    for (file, packing) in files {
        for arguments in ["runs", "stats --input lines", "runs --input fasta", "fold"] {
            assert_fails(arguments, file, packing);
        }
        assert_fails("runs", gzip(file), packing);
        assert!(stdout("stats --input bytes", file).contains(&format!(" {}\n", file.len())));
    }
}

#[test]
fn text_that_opens_like_a_packing_is_text() {
    for text in ["070701 070701", "x^2 + x^2 + ", "BZh1 BZh1", "CRAM CRAM", "PK PK"] {
        assert_eq!(stdout("runs", text), stdout("runs --input bytes", text));
    }
}
