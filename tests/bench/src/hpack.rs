//! h2's Huffman module, at the path where it expects to be.

#![allow(warnings, clippy::all)]

include!(concat!(env!("OUT_DIR"), "/h2.rs"));

#[derive(Debug, PartialEq)]
pub enum DecoderError {
    InvalidHuffmanCode,
}
