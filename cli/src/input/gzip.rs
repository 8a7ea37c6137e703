//! Unpacks gzip, in one member or many, and notices a bgzip file that was cut between two.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use flate2::bufread::GzDecoder;

use crate::scan;

pub const MAGIC: &[u8] = b"\x1f\x8b";

pub struct Gzip<R> {
    /// `None` after the last one.
    member: Option<GzDecoder<BufReader<R>>>,
    member_is_empty: bool,
    unpacked: u64,
}

impl<R: Read> Gzip<R> {
    pub fn new(stream: R) -> Self {
        let member = GzDecoder::new(BufReader::with_capacity(1 << 16, stream));
        Self { member: Some(member), member_is_empty: true, unpacked: 0 }
    }

    fn unpack(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let length = member.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                self.member_is_empty &= length == 0;
                return Ok(length);
            }
            if skip_padding(member.get_mut())? {
                self.member = self.member.take().map(|ended| GzDecoder::new(ended.into_inner()));
                self.member_is_empty = true;
            } else if is_bgzip(member) && !self.member_is_empty {
                return Err(self.error(
                    "the bgzip data is truncated: it lacks its end-of-file block \
                     (to read it all the same, pipe it through `gzip -dc`)",
                ));
            } else {
                self.member = None;
            }
        }
        Ok(0)
    }

    fn error(&self, cause: &str) -> io::Error {
        io::Error::other(format!("after {} unpacked bytes: {cause}", self.unpacked))
    }
}

impl<R: Read> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.unpack(buffer).map_err(|error| match error.kind() {
            ErrorKind::UnexpectedEof => self.error("the gzip data is truncated"),
            ErrorKind::InvalidInput => self.error(&format!("the gzip data is damaged ({error})")),
            _ => error,
        })?;
        self.unpacked += length as u64;
        Ok(length)
    }
}

/// Skips the zeros with which tapes and block devices pad a file, and tells whether more follows.
fn skip_padding(stream: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = stream.fill_buf()?;
        match scan::prefix(bytes, |byte| byte == 0) {
            0 => return Ok(!bytes.is_empty()),
            zeros => stream.consume(zeros),
        }
    }
}

/// Whether the header has the subfield `BC`, in which bgzip notes the size of a block.
fn is_bgzip<R>(member: &GzDecoder<R>) -> bool {
    let mut fields = member.header().and_then(|header| header.extra()).unwrap_or_default();
    while let [first, second, low, high, rest @ ..] = fields {
        if [*first, *second] == *b"BC" {
            return true;
        }
        fields = rest.get(usize::from(u16::from_le_bytes([*low, *high]))..).unwrap_or_default();
    }
    false
}
