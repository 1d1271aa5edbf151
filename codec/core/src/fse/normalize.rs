//! From counts to weights, by Sainte-Laguë's method of apportionment.
//!
//! Every count is multiplied by one scale and rounded to the nearest whole number of cells, but
//! at least one; the scale is the largest that does not overfill the table. Stored data depends on
//! this arithmetic.

use super::{MAX_ACCURACY_LOG, check_accuracy};
use crate::{BuildError, ceil_log2, rescale, total};

/// Fraction bits of a rescaled count times the scale.
const FRACTION: u32 = 40;

/// A scale that overfills the largest table.
const SCALE_LIMIT: u32 = 1 << 26;

/// The scales that are tried by aiming, before the search falls back on bisection.
const AIMED_TRIES: u32 = 8;

/// Writes weights that add up to 2^`accuracy_log`, or to 1 if a single symbol is used.
///
/// `weights` must be as long as `counts`.
#[inline(always)]
pub fn normalize(counts: &[u64], accuracy_log: u32, weights: &mut [i32]) -> Result<(), BuildError> {
    check_accuracy(accuracy_log, MAX_ACCURACY_LOG)?;
    let used = counts.iter().filter(|&&count| count != 0).count();
    let size: u32 = match used {
        0 => return Err(BuildError::NoSymbols),
        1 => 1,
        _ if used > 1 << accuracy_log => {
            return Err(BuildError::LimitTooSmall { symbols: used, least: ceil_log2(used) });
        }
        _ => 1 << accuracy_log,
    };
    let total = total(counts);
    let rescaled = rescale(total);
    // Until they are known, the weights hold the rescaled counts: 32 bits, so that sums vectorise. A count
    // of one in place of zero gets the same one cell.
    let weights = &mut weights[..counts.len()];
    for (weight, &count) in weights.iter_mut().zip(counts) {
        *weight = rescaled(count).max((count != 0).into()) as i32;
    }
    let cells = |count: i32, scale: u32| {
        let share =
            (u64::from(count as u32) * u64::from(scale) + (1 << (FRACTION - 1))) >> FRACTION;
        share as u32 + u32::from(share as u32 == 0 && count != 0)
    };

    // Every scale that fills the table gives the same weights, so the search may take any path. It aims
    // by the shortfall at first, and then bisects.
    let rescaled_total = total << total.leading_zeros() >> (u128::BITS - u32::BITS);
    let cell_scale = ((1 << FRACTION) / rescaled_total) as i64;
    let mut fits = 0;
    let mut overfills = SCALE_LIMIT >> (MAX_ACCURACY_LOG - accuracy_log);
    let mut spare = size - used as u32;
    let mut aim = i64::from(size) * cell_scale;
    let mut tries = 0;
    while spare != 0 && overfills - fits > 1 {
        let is_aimed = tries < AIMED_TRIES && i64::from(fits) < aim && aim < overfills.into();
        let scale = if is_aimed { aim as u32 } else { fits.midpoint(overfills) };
        let filled: u32 = weights.iter().map(|&count| cells(count, scale)).sum();
        match size.checked_sub(filled) {
            Some(left) => (fits, spare) = (scale, left),
            None => overfills = scale,
        }
        aim = i64::from(scale) + (i64::from(size) - i64::from(filled)) * cell_scale;
        tries += 1;
    }

    for (weight, &count) in weights.iter_mut().zip(counts) {
        let mut share = cells(*weight, fits);
        // Symbols that tie for the last cells take them in alphabet order.
        if spare != 0 && cells(*weight, fits + 1) > share {
            share += 1;
            spare -= 1;
        }
        let below_one_cell = share == 1 && u128::from(count) * u128::from(size) < total;
        *weight = if below_one_cell { -1 } else { share as i32 };
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn weights<const N: usize>(counts: [u64; N]) -> [i32; N] {
        let mut weights = [0; N];
        normalize(&counts, 5, &mut weights).unwrap();
        weights
    }

    #[test]
    fn cells_follow_the_counts_and_no_used_symbol_goes_without() {
        assert_eq!(weights([3, 0, 1]), [24, 0, 8]);
        assert_eq!(weights([u64::MAX, 1]), [31, -1]);
        assert_eq!(weights([0, 9]), [0, 1]);
    }

    #[test]
    fn ties_go_to_the_lower_symbols() {
        assert_eq!(weights([1, 1, 1]), [11, 11, 10]);
    }
}
