//! libzstd's Huff0 and FSE, on their fastest paths.
//!
//! Every table and workspace here is larger than libzstd asks for, and aligned to eight bytes. With
//! the lengths that are passed beside the slices, that is all the safety argument there is.

use zstd_sys::ZSTD_isError;

unsafe extern "C" {
    fn HUF_buildCTable_wksp(
        table: *mut u64,
        counts: *const u32,
        last: u32,
        max_len: u32,
        work: *mut u64,
        work_len: usize,
    ) -> usize;
    fn HUF_writeCTable_wksp(
        dst: *mut u8,
        len: usize,
        table: *const u64,
        last: u32,
        log: u32,
        work: *mut u64,
        work_len: usize,
    ) -> usize;
    fn HUF_compress1X_usingCTable(
        dst: *mut u8,
        dst_len: usize,
        src: *const u8,
        len: usize,
        table: *const u64,
        flags: i32,
    ) -> usize;
    fn HUF_compress4X_usingCTable(
        dst: *mut u8,
        dst_len: usize,
        src: *const u8,
        len: usize,
        table: *const u64,
        flags: i32,
    ) -> usize;
    fn HUF_readDTableX1_wksp(
        table: *mut u32,
        src: *const u8,
        len: usize,
        work: *mut u64,
        work_len: usize,
        flags: i32,
    ) -> usize;
    fn HUF_readDTableX2_wksp(
        table: *mut u32,
        src: *const u8,
        len: usize,
        work: *mut u64,
        work_len: usize,
        flags: i32,
    ) -> usize;
    fn HUF_decompress1X_usingDTable(
        dst: *mut u8,
        dst_len: usize,
        src: *const u8,
        len: usize,
        table: *const u32,
        flags: i32,
    ) -> usize;
    fn HUF_decompress4X_usingDTable(
        dst: *mut u8,
        dst_len: usize,
        src: *const u8,
        len: usize,
        table: *const u32,
        flags: i32,
    ) -> usize;
    fn HUF_compress4X_repeat(
        dst: *mut u8,
        dst_len: usize,
        src: *const u8,
        len: usize,
        last: u32,
        log: u32,
        work: *mut u64,
        work_len: usize,
        table: *mut u64,
        repeat: *mut i32,
        flags: i32,
    ) -> usize;
    fn HUF_decompress4X_hufOnly_wksp(
        table: *mut u32,
        dst: *mut u8,
        dst_len: usize,
        src: *const u8,
        len: usize,
        work: *mut u64,
        work_len: usize,
        flags: i32,
    ) -> usize;
    fn FSE_normalizeCount(
        weights: *mut i16,
        log: u32,
        counts: *const u32,
        total: usize,
        last: u32,
        use_low: u32,
    ) -> usize;
    fn FSE_writeNCount(dst: *mut u8, len: usize, weights: *const i16, last: u32, log: u32)
    -> usize;
    fn FSE_readNCount_bmi2(
        weights: *mut i16,
        last: *mut u32,
        log: *mut u32,
        src: *const u8,
        len: usize,
        bmi2: i32,
    ) -> usize;
    fn FSE_buildCTable_wksp(
        table: *mut u64,
        weights: *const i16,
        last: u32,
        log: u32,
        work: *mut u64,
        work_len: usize,
    ) -> usize;
    fn FSE_buildDTable_wksp(
        table: *mut u64,
        weights: *const i16,
        last: u32,
        log: u32,
        work: *mut u64,
        work_len: usize,
    ) -> usize;
    fn FSE_compress_usingCTable(
        dst: *mut u8,
        dst_len: usize,
        src: *const u8,
        len: usize,
        table: *const u64,
    ) -> usize;
    fn FSE_decompress_wksp_bmi2(
        dst: *mut u8,
        dst_len: usize,
        src: *const u8,
        len: usize,
        max_log: u32,
        work: *mut u64,
        work_len: usize,
        bmi2: i32,
    ) -> usize;
}

const WORK_WORDS: usize = 1 << 13;
const WORK_BYTES: usize = 8 * WORK_WORDS;

/// The highest accuracy that libzstd's FSE is built for.
pub const FSE_MAX_LOG: u32 = 12;

/// Calls libzstd, and turns its error codes into `None`.
macro_rules! call {
    ($function:ident($($argument:expr),* $(,)?)) => {{
        // SAFETY: see the module's documentation.
        let result = unsafe { $function($($argument),*) };
        // SAFETY: it only compares.
        (unsafe { ZSTD_isError(result) } == 0).then_some(result)
    }};
}

/// The flag that selects the BMI2 and assembly loops.
fn bmi2() -> i32 {
    #[cfg(target_arch = "x86_64")]
    return std::is_x86_feature_detected!("bmi2").into();
    #[cfg(not(target_arch = "x86_64"))]
    0
}

/// Counts in libzstd's form.
pub struct Counts {
    counts: [u32; 256],
    last: u32,
    total: usize,
}

impl Counts {
    /// Counts `data`, which has two distinct bytes or more.
    pub fn of(data: &[u8]) -> Self {
        let counts = hufftab::dynamic::count_bytes(data).map(|count| count as u32);
        assert!(counts.iter().filter(|&&count| count != 0).count() >= 2);
        Self { counts, last: data.iter().copied().fold(0, u8::max).into(), total: data.len() }
    }
}

/// One stream or four.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Streams {
    /// `1X`.
    One,
    /// `4X`.
    Four,
}

/// A Huff0 encoder with codes of up to 11 bits.
pub struct HuffEncoder {
    table: Vec<u64>,
    work: Vec<u64>,
    last: u32,
    log: u32,
}

impl HuffEncoder {
    /// Builds the code for `counts`.
    pub fn new(counts: &Counts) -> Self {
        let mut encoder = Self { table: vec![0; 260], work: vec![0; WORK_WORDS], last: 0, log: 0 };
        encoder.rebuild(counts);
        encoder
    }

    /// The same, in place.
    pub fn rebuild(&mut self, counts: &Counts) {
        let log = call!(HUF_buildCTable_wksp(
            self.table.as_mut_ptr(),
            counts.counts.as_ptr(),
            counts.last,
            11,
            self.work.as_mut_ptr(),
            WORK_BYTES
        ));
        self.last = counts.last;
        self.log = log.expect("the counts are valid") as u32;
    }

    /// Writes the tree description.
    pub fn write_header(&mut self, dst: &mut [u8]) -> Option<usize> {
        call!(HUF_writeCTable_wksp(
            dst.as_mut_ptr(),
            dst.len(),
            self.table.as_ptr(),
            self.last,
            self.log,
            self.work.as_mut_ptr(),
            WORK_BYTES
        ))
    }

    /// The tree description.
    pub fn header(&mut self) -> Option<Vec<u8>> {
        let mut header = [0; 256];
        self.write_header(&mut header).map(|len| header[..len].to_vec())
    }

    /// Encodes bytes that were all counted. libzstd declines under 12 of them in four streams.
    pub fn encode(&self, streams: Streams, src: &[u8], dst: &mut [u8]) -> Option<usize> {
        let encode = if streams == Streams::One {
            HUF_compress1X_usingCTable
        } else {
            HUF_compress4X_usingCTable
        };
        call!(encode(
            dst.as_mut_ptr(),
            dst.len(),
            src.as_ptr(),
            src.len(),
            self.table.as_ptr(),
            bmi2()
        ))
        .filter(|&len| len != 0)
    }

    /// The same, into a new vector.
    pub fn encode_to_vec(&self, streams: Streams, src: &[u8]) -> Option<Vec<u8>> {
        let mut dst = vec![0; 2 * src.len() + 64];
        self.encode(streams, src, &mut dst).map(|len| dst[..len].to_vec())
    }
}

/// Whole Huff0 blocks in four streams, each after its own header. libzstd counts the bytes and picks the decoder.
pub struct HuffBlocks {
    encoder: Vec<u64>,
    decoder: HuffDecoder,
}

impl Default for HuffBlocks {
    fn default() -> Self {
        let [decoder, _] = HuffDecoder::both();
        Self { encoder: vec![0; 260], decoder }
    }
}

impl HuffBlocks {
    /// Encodes up to 128 KiB. `None` unless that is shorter, and has two distinct bytes or more.
    pub fn encode(&mut self, src: &[u8], dst: &mut [u8]) -> Option<usize> {
        let mut no_earlier_table = 0;
        call!(HUF_compress4X_repeat(
            dst.as_mut_ptr(),
            dst.len(),
            src.as_ptr(),
            src.len(),
            u8::MAX.into(),
            11,
            self.decoder.work.as_mut_ptr(),
            WORK_BYTES,
            self.encoder.as_mut_ptr(),
            &mut no_earlier_table,
            bmi2()
        ))
        .filter(|&len| len > 1)
    }

    /// Fills `dst`.
    pub fn decode(&mut self, src: &[u8], dst: &mut [u8]) -> Option<usize> {
        call!(HUF_decompress4X_hufOnly_wksp(
            self.decoder.table.as_mut_ptr(),
            dst.as_mut_ptr(),
            dst.len(),
            src.as_ptr(),
            src.len(),
            self.decoder.work.as_mut_ptr(),
            WORK_BYTES,
            bmi2()
        ))
    }
}

/// A Huff0 decoder.
pub struct HuffDecoder {
    table: Vec<u32>,
    work: Vec<u64>,
    two_symbols: bool,
}

impl HuffDecoder {
    /// The one-symbol decoder and the two-symbol one, both without a code.
    pub fn both() -> [Self; 2] {
        // The first word holds the largest log, as `ZSTD_DCtx` sets it.
        let table = || [vec![12 * 0x0100_0001], vec![0; 1 << 13]].concat();
        [false, true].map(|two_symbols| Self {
            table: table(),
            work: vec![0; WORK_WORDS],
            two_symbols,
        })
    }

    /// Reads a tree description, and returns its length.
    pub fn read_header(&mut self, src: &[u8]) -> Option<usize> {
        let read = if self.two_symbols { HUF_readDTableX2_wksp } else { HUF_readDTableX1_wksp };
        call!(read(
            self.table.as_mut_ptr(),
            src.as_ptr(),
            src.len(),
            self.work.as_mut_ptr(),
            WORK_BYTES,
            bmi2()
        ))
    }

    /// Fills `dst`, once a header has been read.
    pub fn decode(&self, streams: Streams, src: &[u8], dst: &mut [u8]) -> Option<usize> {
        assert!(self.table[0] >> 16 & 0xff != 0, "no header has been read");
        let decode = if streams == Streams::One {
            HUF_decompress1X_usingDTable
        } else {
            HUF_decompress4X_usingDTable
        };
        call!(decode(
            dst.as_mut_ptr(),
            dst.len(),
            src.as_ptr(),
            src.len(),
            self.table.as_ptr(),
            bmi2()
        ))
    }
}

/// FSE's weights, tables and two-state coder.
pub struct Fse {
    weights: [i16; 256],
    last: u32,
    log: u32,
    encode_table: Vec<u64>,
    decode_table: Vec<u64>,
    work: Vec<u64>,
}

impl Default for Fse {
    /// A table in which symbols 0 and 1 are equally likely.
    fn default() -> Self {
        let [encode_table, decode_table, work] = [(); 3].map(|()| vec![0; WORK_WORDS]);
        let mut fse =
            Self { weights: [16; 256], last: 1, log: 5, encode_table, decode_table, work };
        fse.build_encoder();
        fse
    }
}

impl Fse {
    /// Normalises `counts` and builds the encoder.
    pub fn new(counts: &Counts, log: u32) -> Self {
        let mut fse = Self::default();
        fse.normalize(counts, log);
        fse.build_encoder();
        fse
    }

    /// Normalises `counts`, with -1 for the rarest.
    pub fn normalize(&mut self, counts: &Counts, log: u32) {
        call!(FSE_normalizeCount(
            self.weights.as_mut_ptr(),
            log,
            counts.counts.as_ptr(),
            counts.total,
            counts.last,
            1
        ))
        .expect("the accuracy suits the counts");
        self.last = counts.last;
        self.log = log;
    }

    /// The normalised counts.
    pub fn weights(&self) -> Vec<i32> {
        self.weights[..=self.last as usize].iter().map(|&weight| weight.into()).collect()
    }

    /// The table description.
    pub fn header(&self) -> Vec<u8> {
        let mut header = [0; 1024];
        let len = call!(FSE_writeNCount(
            header.as_mut_ptr(),
            header.len(),
            self.weights.as_ptr(),
            self.last,
            self.log
        ));
        header[..len.expect("the weights are valid")].to_vec()
    }

    /// Reads a table description, and returns its length. Nothing changes if it is invalid.
    pub fn read_header(&mut self, src: &[u8]) -> Option<usize> {
        let mut weights = [0; 256];
        let mut last = 255;
        let mut log = 0;
        let len = call!(FSE_readNCount_bmi2(
            weights.as_mut_ptr(),
            &raw mut last,
            &raw mut log,
            src.as_ptr(),
            src.len(),
            bmi2()
        ));
        len.filter(|_| log <= FSE_MAX_LOG)
            .inspect(|_| (self.weights, self.last, self.log) = (weights, last, log))
    }

    /// Builds the encoder's table from the weights.
    pub fn build_encoder(&mut self) {
        call!(FSE_buildCTable_wksp(
            self.encode_table.as_mut_ptr(),
            self.weights.as_ptr(),
            self.last,
            self.log,
            self.work.as_mut_ptr(),
            WORK_BYTES
        ))
        .expect("the weights are valid");
    }

    /// Builds the decoder's table from the weights, which is only of use for timing.
    pub fn build_decoder(&mut self) {
        call!(FSE_buildDTable_wksp(
            self.decode_table.as_mut_ptr(),
            self.weights.as_ptr(),
            self.last,
            self.log,
            self.work.as_mut_ptr(),
            WORK_BYTES
        ))
        .expect("the weights are valid");
    }

    /// Encodes three symbols or more, all of which have a weight.
    pub fn encode(&self, src: &[u8], dst: &mut [u8]) -> Option<usize> {
        call!(FSE_compress_usingCTable(
            dst.as_mut_ptr(),
            dst.len(),
            src.as_ptr(),
            src.len(),
            self.encode_table.as_ptr()
        ))
        .filter(|&len| len != 0)
    }

    /// The same, into a new vector.
    pub fn encode_to_vec(&self, src: &[u8]) -> Option<Vec<u8>> {
        let mut dst = vec![0; 2 * src.len() + 64];
        self.encode(src, &mut dst).map(|len| dst[..len].to_vec())
    }

    /// Reads a description, builds its table and decodes the stream after it.
    pub fn decode_with_header(&mut self, src: &[u8], dst: &mut [u8]) -> Option<usize> {
        call!(FSE_decompress_wksp_bmi2(
            dst.as_mut_ptr(),
            dst.len(),
            src.as_ptr(),
            src.len(),
            FSE_MAX_LOG,
            self.work.as_mut_ptr(),
            WORK_BYTES,
            bmi2()
        ))
    }
}
