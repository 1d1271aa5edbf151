//! The entropy stage of ZXC, with a tree that is built beforehand, as for its dictionaries.

use hufftab::CpuPath;
use std::ffi::{c_int, c_void};
use std::ptr::null_mut;
use zxc_sys as _;

/// The room that its decoder wants after the output, and after its scratch space.
pub const SLACK: usize = 32;

/// The longest code of its highest level, whose sizes are those of ours.
const LENGTH_LIMIT: c_int = 11;

/// How often each byte occurs.
pub type Counts = [u32; 256];

/// Room for a `zxc_pivco_tree_t`, which takes under a kibibyte.
#[repr(C, align(64))]
struct Tree([u8; 4096]);

type Encoder = unsafe extern "C" fn(
    *const u8,
    usize,
    &Counts,
    &[u8; 256],
    &Tree,
    &[u32; 256],
    *mut u8,
    usize,
) -> c_int;
type Decoder = unsafe extern "C" fn(*const u8, usize, *mut u8, usize, &Tree, *mut u8) -> c_int;

unsafe extern "C" {
    fn zxc_huf_build_code_lengths_default(
        counts: &Counts,
        lengths: &mut [u8; 256],
        scratch: *mut c_void,
        limit: c_int,
    ) -> c_int;
    fn zxc_huf_nudge_code_lengths(
        counts: &Counts,
        lengths: &mut [u8; 256],
        scratch: *mut c_void,
        room: usize,
        limit: c_int,
    ) -> c_int;
    fn zxc_huf_pack_lengths_default(lengths: &[u8; 256], packed: &mut [u8; 128]);
    fn zxc_huf_dict_tree_build(
        packed: &[u8; 128],
        tree: &mut Tree,
        codes: &mut [u32; 256],
        lengths: &mut [u8; 256],
    ) -> c_int;
}

/// The encoder and the decoder of one of its builds.
macro_rules! build {
    ($encode:ident, $decode:ident) => {{
        unsafe extern "C" {
            fn $encode(
                src: *const u8,
                len: usize,
                counts: &Counts,
                lengths: &[u8; 256],
                tree: &Tree,
                codes: &[u32; 256],
                dst: *mut u8,
                room: usize,
            ) -> c_int;
            fn $decode(
                src: *const u8,
                len: usize,
                dst: *mut u8,
                symbols: usize,
                tree: &Tree,
                scratch: *mut u8,
            ) -> c_int;
        }
        ($encode as Encoder, $decode as Decoder)
    }};
}

/// A code, and the loops that use the instructions of our current path.
pub struct Zxc {
    tree: Box<Tree>,
    codes: [u32; 256],
    lengths: [u8; 256],
    encoder: Encoder,
    decoder: Decoder,
    scratch: Vec<u8>,
}

pub fn counts(data: &[u8]) -> Counts {
    hufftab::dynamic::count_bytes(data).map(|count| count as u32)
}

impl Zxc {
    /// With the lengths that it adjusts for quick decoding.
    pub fn new(counts: &Counts) -> Self {
        let (encoder, decoder) = match CpuPath::current() {
            #[cfg(target_arch = "x86_64")]
            CpuPath::Avx512 => {
                build!(zxc_huf_encode_section_dict_avx512, zxc_huf_decode_section_dict_avx512)
            }
            #[cfg(target_arch = "x86_64")]
            CpuPath::Avx2 => {
                build!(zxc_huf_encode_section_dict_avx2, zxc_huf_decode_section_dict_avx2)
            }
            // On aarch64 this one has NEON.
            _ => build!(zxc_huf_encode_section_dict_default, zxc_huf_decode_section_dict_default),
        };
        let mut tree = Box::new(Tree([0; 4096]));
        let mut codes = [0; 256];
        let mut lengths = [0; 256];
        let mut packed = [0; 128];

        // SAFETY: the arrays have the sizes that its header states, and without scratch space it allocates.
        unsafe {
            assert_eq!(
                zxc_huf_build_code_lengths_default(counts, &mut lengths, null_mut(), LENGTH_LIMIT),
                0
            );
            zxc_huf_nudge_code_lengths(counts, &mut lengths, null_mut(), 0, LENGTH_LIMIT);
            zxc_huf_pack_lengths_default(&lengths, &mut packed);
            assert_eq!(zxc_huf_dict_tree_build(&packed, &mut tree, &mut codes, &mut lengths), 0);
        }
        Self { tree, codes, lengths, encoder, decoder, scratch: Vec::new() }
    }

    pub fn encode_to_vec(&self, src: &[u8]) -> Vec<u8> {
        let Self { lengths, tree, codes, .. } = self;
        let mut dst = vec![0; 2 * src.len() + size_of::<Tree>()];
        // SAFETY: the counts, by which it places each node, are those of `src`, and the lengths are the slices'.
        let len = unsafe {
            (self.encoder)(
                src.as_ptr(),
                src.len(),
                &counts(src),
                lengths,
                tree,
                codes,
                dst.as_mut_ptr(),
                dst.len(),
            )
        };
        dst.truncate(len.try_into().expect("ZXC encodes the block"));
        dst
    }

    /// Decodes `len` symbols to the front of `dst`, which has [`SLACK`] after them.
    pub fn decode(&mut self, src: &[u8], len: usize, dst: &mut [u8]) {
        assert!(dst.len() >= len + SLACK);
        if self.scratch.len() < len + SLACK {
            self.scratch.resize(len + SLACK, 0);
        }
        // SAFETY: both buffers have their slack.
        let status = unsafe {
            (self.decoder)(
                src.as_ptr(),
                src.len(),
                dst.as_mut_ptr(),
                len,
                &self.tree,
                self.scratch.as_mut_ptr(),
            )
        };
        assert_eq!(status, 0, "ZXC decodes the block");
    }
}
