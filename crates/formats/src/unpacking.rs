//! The compressions that the Parquet and Arrow crates would need C or an encoder for. Each adds at
//! most so many bytes to `unpacked`.

use std::io::{Error, Read, Result};

const BROTLI_BUFFER: usize = 1 << 16;

fn add(stream: impl Read, most: u64, unpacked: &mut Vec<u8>) -> Result<()> {
    stream.take(most).read_to_end(unpacked).map(drop)
}

pub fn from_zstd(packed: &[u8], most: u64, unpacked: &mut Vec<u8>) -> Result<()> {
    let stream = ruzstd::decoding::StreamingDecoder::new(packed).map_err(Error::other)?;
    add(stream, most, unpacked)
}

pub fn from_brotli(packed: &[u8], most: u64, unpacked: &mut Vec<u8>) -> Result<()> {
    add(
        brotli_decompressor::Decompressor::new(packed, BROTLI_BUFFER),
        most,
        unpacked,
    )
}

/// In its framed form.
pub fn from_lz4(packed: &[u8], most: u64, unpacked: &mut Vec<u8>) -> Result<()> {
    add(lz4_flex::frame::FrameDecoder::new(packed), most, unpacked)
}
