//! Opens a file or standard input, and unpacks gzip.

use std::fs::File;
use std::io::{self, Cursor, IsTerminal, Read};
use std::mem;
use std::path::Path;

use super::gzip::{self, Gzip};
use crate::escape::escaped;
use crate::progress::Progress;

pub type Stream = Box<dyn Read + Send>;

/// How much of a file's beginning is looked at to tell what it holds.
pub const HEAD: usize = 1 << 16;

/// What rows and messages call the file.
pub fn name(path: &Path) -> &[u8] {
    if is_standard_input(path) { b"stdin" } else { path.as_os_str().as_encoded_bytes() }
}

/// Undoes up to `layers` packings with gzip.
pub fn open(path: &Path, layers: usize, progress: &Progress) -> io::Result<Stream> {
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
    for _ in 0..layers {
        if peek(&mut stream, gzip::MAGIC.len())? != gzip::MAGIC {
            break;
        }
        stream = Box::new(Gzip::new(stream));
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
