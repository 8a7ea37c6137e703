//! Opens a file or standard input, and unpacks gzip.

use std::fs::File;
use std::io::{self, Cursor, ErrorKind, IsTerminal, Read};
use std::mem;
use std::path::Path;

use flate2::read::MultiGzDecoder;

use crate::escape::escaped;
use crate::progress::Progress;

pub type Stream = Box<dyn Read + Send>;

/// How much of a file's beginning is looked at to tell what it holds.
pub const HEAD: usize = 1 << 16;

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

/// What rows and messages call the file.
pub fn name(path: &Path) -> &[u8] {
    if is_standard_input(path) { b"stdin" } else { path.as_os_str().as_encoded_bytes() }
}

pub fn open(path: &Path, progress: &Progress) -> io::Result<Stream> {
    let (mut stream, size, is_typed): (Stream, _, _) = if is_standard_input(path) {
        (Box::new(io::stdin()), None, io::stdin().is_terminal())
    } else {
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        (Box::new(file), metadata.is_file().then_some(metadata.len()), false)
    };
    if progress.is_enabled() && !is_typed {
        let task = format!("reading {}", escaped(name(path)));
        stream = Box::new(Metered { stream, progress: progress.clone(), task, done: 0, size });
    }
    if peek(&mut stream, GZIP_MAGIC.len())? == GZIP_MAGIC {
        stream = Box::new(Gzip { decoder: MultiGzDecoder::new(stream), unpacked: 0 });
    }
    Ok(stream)
}

/// The first `length` bytes, or all there are. The stream will still deliver them.
pub fn peek(stream: &mut Stream, length: usize) -> io::Result<Vec<u8>> {
    let mut head = Vec::with_capacity(length);
    stream.take(length as u64).read_to_end(&mut head)?;
    let mut rest = mem::replace(stream, Box::new(io::empty()));
    if head.len() < length {
        // A terminal would wait for a second end of input.
        rest = Box::new(io::empty());
    }
    *stream = Box::new(Cursor::new(head.clone()).chain(rest));
    Ok(head)
}

pub fn read_all(mut stream: Stream) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The program that packed these bytes, if it is a common one other than gzip.
pub fn foreign_compressor(head: &[u8]) -> Option<&'static str> {
    match head {
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', b'&', b'S', b'Y', ..] => Some("bzip2"),
        [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => Some("xz"),
        [0x28, 0xB5, 0x2F, 0xFD, ..] => Some("zstd"),
        _ => None,
    }
}

fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Moves the progress bar.
struct Metered {
    stream: Stream,
    progress: Progress,
    task: String,
    done: u64,
    size: Option<u64>,
}

impl Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.stream.read(buffer)?;
        self.done += length as u64;
        self.progress.report(&self.task, self.done, self.size);
        Ok(length)
    }
}

/// Adds the place and a plain cause to the decoder's errors.
struct Gzip {
    decoder: MultiGzDecoder<Stream>,
    unpacked: u64,
}

impl Read for Gzip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.decoder.read(buffer).map_err(|error| {
            let cause = match error.kind() {
                ErrorKind::UnexpectedEof => "the gzip data is truncated".to_owned(),
                ErrorKind::InvalidInput => format!("the gzip data is damaged ({error})"),
                _ => return error,
            };
            io::Error::other(format!("after {} unpacked bytes: {cause}", self.unpacked))
        })?;
        self.unpacked += length as u64;
        Ok(length)
    }
}
