//! What a codeword and the bits after it stand for.

use crate::bits::{Order, low_bits};
use hufftab_core::levels::{Entry, Sign, Value};

/// A type that values can be decoded to: `i16`, `u16`, `i32` or `u32`. One of 16 bits keeps a value's low bits, which
/// is the arithmetic of lossless JPEG.
pub trait Integer: Bits {}

/// What makes an [`Integer`], and keeps other types from being one.
pub trait Bits: Copy {
    const MASK: u32;
    fn from_bits(bits: u32) -> Self;
    fn to_bits(self) -> u32;
}

macro_rules! integers {
    ($($type:ty)*) => {$(
        impl Integer for $type {}

        impl Bits for $type {
            const MASK: u32 = u32::MAX >> (u32::BITS - <$type>::BITS);

            #[inline(always)]
            fn from_bits(bits: u32) -> Self {
                bits as $type
            }

            #[inline(always)]
            fn to_bits(self) -> u32 {
                self as u32
            }
        }
    )*};
}
integers!(i16 u16 i32 u32);

/// T.81's EXTEND of a number of `bits` bits.
#[inline(always)]
pub(crate) fn extend(extra: u32, bits: u32) -> u32 {
    let all = low_bits(bits) as u32;
    extra.wrapping_sub(if extra <= all / 2 { all } else { 0 })
}

/// `magnitude`, negated if `is_minus` is 1.
#[inline(always)]
pub(crate) fn with_sign(magnitude: u32, is_minus: u32) -> u32 {
    (magnitude ^ is_minus.wrapping_neg()).wrapping_add(is_minus)
}

/// The value that starts `window` with the codeword of `entry`, and its bits. If the entry is no codeword's, these are
/// at least 128.
#[inline(always)]
pub(crate) fn value_in<O: Order>(window: u64, entry: Entry, sign: Sign) -> (u32, u32) {
    let Value { base, extra_bits } = entry.value();
    let extra_bits = u32::from(extra_bits);
    let len = entry.code_len() + extra_bits;
    let rest = O::advance(window, entry.code_len());
    match sign {
        Sign::Jpeg => {
            (base.wrapping_add(extend(O::front(rest, extra_bits) as u32, extra_bits)), len)
        }
        Sign::After => {
            let magnitude = base.wrapping_add(O::front(rest, extra_bits) as u32);
            let is_minus = O::front(O::advance(rest, extra_bits), 1) as u32;
            (with_sign(magnitude, is_minus), len + u32::from(magnitude != 0))
        }
        Sign::None => (base.wrapping_add(O::front(rest, extra_bits) as u32), len),
    }
}

/// What follows a symbol's codeword.
#[derive(Clone, Copy)]
pub(crate) struct Tail {
    pub(crate) extra: u32,
    pub(crate) extra_bits: u32,
    pub(crate) is_minus: Option<bool>,
}

/// What must follow a symbol that has `value` for it to stand for `wanted`, if it can.
#[inline]
pub(crate) fn tail_for<V: Integer>(
    wanted: V,
    Value { base, extra_bits }: Value,
    sign: Sign,
) -> Option<Tail> {
    let extra_bits = u32::from(extra_bits);
    let all = low_bits(extra_bits) as u32;
    let up_to = |number: u32| number.wrapping_sub(base) & V::MASK;
    let wanted = wanted.to_bits();
    let tail = |extra, is_minus| (extra <= all).then_some(Tail { extra, extra_bits, is_minus });
    match sign {
        Sign::Jpeg => [up_to(wanted), up_to(wanted.wrapping_add(all))]
            .into_iter()
            .filter_map(|extra| tail(extra, None))
            .find(|tail| extend(tail.extra, extra_bits) & V::MASK == up_to(wanted)),
        Sign::After => [(wanted, false), (wanted.wrapping_neg(), true)].into_iter().find_map(
            |(magnitude, is_minus)| {
                let extra = up_to(magnitude);
                tail(extra, (base.wrapping_add(extra) != 0).then_some(is_minus))
            },
        ),
        Sign::None => tail(up_to(wanted), None),
    }
}
