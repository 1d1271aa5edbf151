//! `layout: rans`. A symbol's slots are the numbers that end in its LSB-first code, so a state is a
//! shift register and the tables are those of any LSB-first stream.

use super::{Pop, Push};
use crate::bits::Lsb;
use crate::prefix::codebook::Codebook;
use crate::prefix::table::Flat;
use crate::{EncodeError, Symbol};

const STEP: usize = 2;

impl<S: Symbol, const N: usize> Pop for &Flat<S, N> {
    type Symbol = S;
    const STEP: usize = STEP;

    #[inline(always)]
    fn pop(self, state: &mut u64) -> S {
        let (len, symbol) = self.get(*state as usize % N);
        *state = state.wrapping_shr(len);
        symbol
    }
}

impl<S: Symbol, const N: usize, const GROUP: usize> Push<S> for Codebook<'_, N, GROUP> {
    const STEP: usize = STEP;

    #[inline(always)]
    fn code_len(self, symbol: S) -> Option<u32> {
        self.join::<Lsb, S>(&[symbol]).map(|(_, len)| len)
    }

    #[inline(always)]
    fn push(
        self,
        symbols: &[S],
        make_room: impl FnOnce(u32) -> Result<u64, EncodeError>,
    ) -> Result<u64, EncodeError> {
        let Some((codes, len)) = self.join::<Lsb, S>(symbols) else {
            let first_is_known = self.join::<Lsb, S>(&symbols[..1]).is_some();
            return Err(EncodeError::unknown(symbols[usize::from(first_is_known)]));
        };
        Ok(make_room(len)? << len | codes)
    }
}
