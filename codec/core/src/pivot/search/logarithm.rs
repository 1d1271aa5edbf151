//! Logarithms in integers.

use super::costs::BIT;

/// The fraction bits of [`log2`].
const FRACTION: u32 = 20;

/// The bits that symbols with these counts take at the least. None is zero, and their sum is under 2^33.
pub(super) fn entropy(masses: impl Iterator<Item = u64> + Clone) -> u64 {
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
    fn both_are_close_to_the_real_one() {
        for number in (1..1 << 20).step_by(97) {
            let real = f64::from(number).log2();
            assert!((log2(number.into()) as f64 / f64::from(1 << FRACTION) - real).abs() < 1e-5);
            assert!((rough_log2(number) as f64 - real * BIT as f64).abs() < 6.0, "{number}");
        }
    }
}
