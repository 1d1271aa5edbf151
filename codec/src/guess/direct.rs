//! A table from which a value takes one shift and one addition. It is built anew for each long run.
//!
//! MSB-first, a codeword and its extra bits read as one number, which differs from the value by a constant. That holds for
//! JPEG's sign too, if the first extra bit is part of the index:
//!
//! ```text
//! codeword 100, extra bits 010      the number is 34, and the value -5      the entry adds -39
//! codeword 100, extra bits 110      the number is 38, and the value 6       the entry adds -32
//! ```

use crate::bits::{Order, REFILL_BITS};
use crate::prefix::value::{extend, value_in, with_sign};
use hufftab_core::BitOrder;
use hufftab_core::levels::{Entry, Sign};

const INDEX_BITS: u32 = 10;
const ENTRIES: usize = 1 << INDEX_BITS;

/// The length of an entry whose index does not tell enough. It is more than any window holds.
const TOO_LONG: u8 = u8::MAX;

pub(crate) struct Direct {
    /// The bits of the codeword and of all that follows it.
    lens: [u8; ENTRIES],
    /// What moves the number to the bottom of a word.
    shifts: [u8; ENTRIES],
    addends: [u32; ENTRIES],
}

impl Direct {
    pub(crate) const EMPTY: Self =
        Self { lens: [0; ENTRIES], shifts: [0; ENTRIES], addends: [0; ENTRIES] };

    /// `resolve` gives the entry of the codeword that starts a window.
    #[inline]
    pub(crate) fn fill<O: Order>(&mut self, sign: Sign, resolve: impl Fn(u64) -> Entry) {
        // This counts through the code space, whose first bit is the highest in either order.
        let mut code = 0;
        while code < ENTRIES {
            let first_on_top = (code as u64) << (u64::BITS - INDEX_BITS);
            let window =
                if O::ORDER == BitOrder::Msb { first_on_top } else { first_on_top.reverse_bits() };
            let entry = resolve(window);
            let extra_bits = u32::from(entry.value().extra_bits);
            let telling_bits = entry.code_len()
                + match sign {
                    Sign::Jpeg if O::ORDER == BitOrder::Msb => extra_bits.min(1),
                    Sign::After if entry.value().base == 0 => extra_bits,
                    _ => 0,
                };
            let (value, len) = value_in::<O>(window, entry, sign);
            let is_direct = telling_bits <= INDEX_BITS && (1..=REFILL_BITS).contains(&len);
            let shift = if O::ORDER == BitOrder::Msb {
                u64::BITS.wrapping_sub(len)
            } else {
                entry.code_len()
            };
            // The addend is what the value lacks without it. A sign bit that the index happens to hold is left out.
            let is_minus =
                sign == Sign::After && O::front(O::advance(window, len.wrapping_sub(1)), 1) == 1;
            let lack = value.wrapping_sub(read::<O>(window, len, shift, 0, sign));
            let addend = with_sign(lack, is_minus.into());
            let known = if is_direct { telling_bits } else { INDEX_BITS };
            let count = ENTRIES >> known;
            let len = if is_direct { len as u8 } else { TOO_LONG };
            if O::ORDER == BitOrder::Msb {
                let run = code..ENTRIES.min(code + count);
                self.lens[run.clone()].fill(len);
                self.shifts[run.clone()].fill(shift as u8);
                self.addends[run].fill(addend);
            } else {
                for index in (window as usize..ENTRIES).step_by(1 << known) {
                    (self.lens[index], self.shifts[index], self.addends[index]) =
                        (len, shift as u8, addend);
                }
            }
            code += count;
        }
    }

    /// The value that starts `window`, and its bits. If those are more than a window holds, it is wrong.
    #[inline(always)]
    pub(crate) fn value_in<O: Order>(&self, window: u64, sign: Sign) -> (u32, u32) {
        let index = O::index(window, ENTRIES);
        let len = self.lens[index].into();
        (read::<O>(window, len, self.shifts[index].into(), self.addends[index], sign), len)
    }
}

#[inline(always)]
fn read<O: Order>(window: u64, len: u32, shift: u32, addend: u32, sign: Sign) -> u32 {
    let is_msb = O::ORDER == BitOrder::Msb;
    let number = if is_msb { window.wrapping_shr(shift) } else { O::between(window, shift, len) };
    // LSB-first, the number has only the bits after the codeword, and the last of those is its highest.
    let after = len.wrapping_sub(shift);
    match sign {
        Sign::Jpeg if !is_msb => addend.wrapping_add(extend(number as u32, after)),
        Sign::After if is_msb => {
            with_sign(addend.wrapping_add((number >> 1) as u32), number as u32 % 2)
        }
        Sign::After => {
            let extra_bits = after.wrapping_sub(1);
            with_sign(
                addend.wrapping_add(O::front(number, extra_bits) as u32),
                number.wrapping_shr(extra_bits) as u32,
            )
        }
        Sign::None | Sign::Jpeg => addend.wrapping_add(number as u32),
    }
}
