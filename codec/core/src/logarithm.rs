//! Logarithms that are the same on every machine. The searches and `Auto` choose by them, so no result may change.
//!
//! | Function | Error in bits | For |
//! |---|---|---|
//! | `log2` | 0.00001 | A bound that is computed once |
//! | [`float_log2`] | 0.0001 | The phrase trainer, whose prices are floats |
//! | [`rough_log2`] | 0.0015 | The inner loops of searches |
//! | [`times_log`] | 0.009 | A loop that must vectorise |

use core::f64::consts::LOG2_E;

/// One bit, in the fixed point of [`rough_log2`] and [`times_log`].
pub const BIT: u64 = 1 << 12;

/// The fraction bits of [`log2`].
const FRACTION: u32 = 20;

/// The bits that symbols with these counts take at the least. None is zero, and their sum is under 2^33.
pub(crate) fn entropy(masses: impl Iterator<Item = u64> + Clone) -> u64 {
    let log_of_all = log2(masses.clone().sum());
    masses.map(|mass| mass * (log_of_all - log2(mass))).sum::<u64>() >> FRACTION
}

/// The entropy of `counts` in bits, to within 0.003 for each symbol, in a fraction of the time.
#[inline]
pub fn rough_entropy(counts: &[u64]) -> u64 {
    let total: u64 = counts.iter().sum();
    let excess_bits = u32::BITS.saturating_sub(total.leading_zeros());
    let log = |count: u64| rough_log2((count >> excess_bits).max(1) as u32);
    let log_of_all = log(total);
    let used = counts.iter().filter(|&&count| count != 0);
    used.map(|&count| count * log_of_all.saturating_sub(log(count))).sum::<u64>() / BIT
}

/// Squaring a number doubles its logarithm, and so brings up the next bit of that.
#[inline]
fn log2(number: u64) -> u64 {
    let mut log = u64::from(number.ilog2());
    // This is from 1 to 2, with 31 fraction bits.
    let mut mantissa = number << number.leading_zeros() >> 32;
    for _ in 0..FRACTION {
        let square = mantissa * mantissa;
        let reached_two = square >> 63;
        log = log << 1 | reached_two;
        mantissa = square >> (31 + reached_two);
    }
    log
}

/// The logarithm in 4096ths of a bit, within six of them, and with no loop.
#[inline]
pub fn rough_log2(number: u32) -> u64 {
    // For x from 0 to 1, log2(1 + x) is close to x + x(1 - x)(0.423 - 0.156x).
    /// 0.423, in units of [`BIT`].
    const BULGE: u64 = 1732;
    /// 0.156, in units of [`BIT`].
    const SKEW: u64 = 640;

    let whole = number.ilog2();
    let x = ((u64::from(number) * BIT) >> whole) - BIT;
    u64::from(whole) * BIT + x + x * (BIT - x) * (BULGE * BIT - SKEW * x) / (BIT * BIT * BIT)
}

/// `count` times its logarithm, in units of [`BIT`]. It vectorises, since a float has the whole part of its
/// own logarithm ready, and a first guess at the fraction.
#[inline(always)]
pub fn times_log(count: u32) -> u32 {
    /// For x from 0 to 1, log2(1 + x) is close to x + 0.346x(1 - x).
    const BULGE: u32 = 1417;
    const ONE: u32 = BIT as u32;

    let bits = (count as i32 as f32).to_bits().wrapping_sub(1f32.to_bits());
    let guess = bits >> (f32::MANTISSA_DIGITS - 1 - BIT.ilog2());
    let x = guess % ONE;
    count * (guess + x * (ONE - x) / ONE * BULGE / ONE)
}

/// The logarithm of a positive normal number. Only the four basic operations are used.
#[inline]
pub fn float_log2(x: f64) -> f64 {
    const MANTISSA_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    const EXPONENT_BIAS: f64 = (f64::MAX_EXP - 1) as f64;

    let exponent = x.to_bits() >> MANTISSA_BITS;
    let mantissa = x.to_bits() % (1 << MANTISSA_BITS);
    let mantissa = f64::from_bits(1f64.to_bits() | mantissa);
    // The natural logarithm is twice the inverse hyperbolic tangent of this, whose series has the odd powers.
    let z = (mantissa - 1.0) / (mantissa + 1.0);
    let series = [7.0, 5.0, 3.0, 1.0].iter().fold(0.0, |sum, odd| sum * z * z + 1.0 / odd);
    exponent as f64 - EXPONENT_BIAS + 2.0 * LOG2_E * z * series
}

#[cfg(test)]
mod tests {
    extern crate std;

    use super::*;

    #[test]
    fn the_rough_entropy_holds_at_any_scale() {
        for scale in [1000, 1 << 40] {
            let bits = rough_entropy(&[2 * scale, 0, scale, scale]);
            assert!(bits.abs_diff(6 * scale) <= 4 * scale * 3 / 1000, "{bits}");
        }
    }

    #[test]
    fn all_are_close_to_the_real_one() {
        assert_eq!(times_log(0), 0);
        for count in 1..=2048 {
            let log = f64::from(times_log(count)) / f64::from(count) / BIT as f64;
            assert!((log - f64::from(count).log2()).abs() < 0.009, "{count}");
        }
        for number in (1..1 << 20).step_by(97) {
            let real = f64::from(number).log2();
            assert!((log2(number.into()) as f64 / f64::from(1 << FRACTION) - real).abs() < 1e-5);
            assert!((float_log2(number.into()) - real).abs() < 1e-4);
            assert!((rough_log2(number) as f64 - real * BIT as f64).abs() < 6.0, "{number}");
        }
    }
}
