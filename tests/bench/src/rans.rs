//! htscodecs' order-0 rANS.

use crate::report::Outcome;
use crate::timing::{race, Runner};
use htscodecs_sys::rans_static4x16::{rans_compress_to_4x16, rans_uncompress_to_4x16};

type Compress = unsafe extern "C" fn(*mut u8, u32, *mut u8, *mut u32, i32) -> *mut u8;
type Uncompress = unsafe extern "C" fn(*mut u8, u32, *mut u8, *mut u32) -> *mut u8;

pub struct Htscodecs {
    compress: Compress,
    uncompress: Uncompress,
    order: i32,
}

impl Htscodecs {
    pub fn scalar() -> Self {
        Self { compress: rans_compress_to_4x16, uncompress: rans_uncompress_to_4x16, order: 0 }
    }

    /// The 32-state coder of the system's library, if that is installed. The crate is too old for it.
    pub fn vector() -> Option<Self> {
        const ORDER_0_WITH_32_STATES: i32 = 4;
        // SAFETY: the library is never unloaded, and its functions have these types.
        unsafe {
            let library = Box::leak(Box::new(libloading::Library::new("libhtscodecs.so.2").ok()?));
            let compress = *library.get("rans_compress_to_4x16").ok()?;
            let uncompress = *library.get("rans_uncompress_to_4x16").ok()?;
            Some(Self { compress, uncompress, order: ORDER_0_WITH_32_STATES })
        }
    }

    fn decoder(&self, data: &[u8]) -> Runner<'_> {
        let mut packed = vec![0; 2 * data.len() + (1 << 18)];
        let mut len = packed.len() as u32;
        // SAFETY: both lengths are those of the buffers, and the input is only read.
        let result = unsafe {
            (self.compress)(
                data.as_ptr().cast_mut(),
                data.len() as u32,
                packed.as_mut_ptr(),
                &raw mut len,
                self.order,
            )
        };
        assert!(!result.is_null());
        let decode = move |out: &mut [u8]| {
            let mut room = out.len() as u32;
            // SAFETY: as above.
            assert!(!unsafe {
                (self.uncompress)(packed.as_mut_ptr(), len, out.as_mut_ptr(), &raw mut room)
            }
            .is_null());
        };
        Runner::new(data, decode).sized(len as usize)
    }

    /// Its decoder always builds a table. The time of a short input with the same symbols is taken
    /// off, and its size includes that table.
    pub fn race(&self, ours: Runner<'_>, data: &[u8]) -> Outcome {
        let short: Vec<u8> = (0..=u8::MAX)
            .filter(|byte| data.contains(byte))
            .chain(data[..1024].iter().copied())
            .collect();
        let mut runners = [ours, self.decoder(data), self.decoder(&short)];
        let seconds = race(&mut runners);
        let peer =
            (seconds[1] - seconds[2]) * data.len() as f64 / (data.len() - short.len()) as f64;
        let size =
            runners[0].size.zip(runners[1].size).map(|(ours, peer)| ours as f64 / peer as f64);
        Outcome { bytes: Some(data.len()), seconds: [seconds[0], peer], size }
    }
}
