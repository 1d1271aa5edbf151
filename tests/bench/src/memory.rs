//! Work that does not fit the cache, against `memcpy` of as many symbols. The output has been touched before.

use crate::bulk::encoder;
use crate::frames;
use crate::inputs::{self, Coder, Kind};
use crate::messages::{decoder, huff0_decoders, BLOCK};
use crate::report::{Outcome, Report};
use crate::timing::Runner;
use hufftab_peers::libzstd::Streams;

pub const LEN: usize = 128 << 20;

type Job = for<'a> fn(&'a Coder, &'a [u8]) -> Runner<'a>;

pub fn run(report: &mut Report) {
    let decode: Job = |coder, data| decoder(coder, data, LEN);
    let encode: Job = |coder, data| encoder(data, |src, dst| coder.encode(src, dst).unwrap());
    let read: Job = |coder, data| frames::reader(coder, data, LEN);
    let write: Job = |coder, data| frames::writer(coder, data, LEN);
    for (label, kind, verb, job) in [
        ("pivot", Kind::Bulk, "decode", decode),
        ("pivot", Kind::Bulk, "encode", encode),
        ("pivot", Kind::Bulk, "frame read", read),
        ("pivot", Kind::Bulk, "frame write", write),
        ("pivot_fse", Kind::Skewed, "decode", decode),
        ("pivot_fse", Kind::Skewed, "encode", encode),
    ] {
        report.compare(
            &format!("from memory: {label} {verb} / memcpy"),
            inputs::of(kind),
            |input| {
                let data = repeated(input.data);
                let memcpy = Runner::new(&data, |out| out.copy_from_slice(&data));
                Outcome::of(Some(LEN), job(input.coder(label), &data), [memcpy])
            },
        );
    }
    for (label, message) in [("pivot", LEN), ("streams6", LEN), ("huff0_4", BLOCK)] {
        report.compare(
            &format!("from memory: {label} decode / Huff0"),
            inputs::of(Kind::Bulk),
            |input| {
                let data = repeated(input.data);
                let ours = decoder(input.coder(label), &data, message);
                Outcome::of(Some(LEN), ours, huff0_decoders(&data, BLOCK, Streams::Four))
            },
        );
    }
}

pub fn repeated(data: &[u8]) -> Vec<u8> {
    let mut all = data.repeat(LEN.div_ceil(data.len()));
    all.truncate(LEN);
    all
}
