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
const SCALE_LIMIT: u64 = 1 << 26;

/// Writes weights that add up to 2^`accuracy_log`, or to 1 if a single symbol is used.
///
/// `weights` must be as long as `counts`.
pub fn normalize(counts: &[u64], accuracy_log: u32, weights: &mut [i32]) -> Result<(), BuildError> {
    check_accuracy(accuracy_log, MAX_ACCURACY_LOG)?;
    let used = counts.iter().filter(|&&count| count != 0).count();
    let size = match used {
        0 => return Err(BuildError::NoSymbols),
        1 => 1,
        _ if used > 1 << accuracy_log => {
            return Err(BuildError::LimitTooSmall { symbols: used, least: ceil_log2(used) });
        }
        _ => 1 << accuracy_log,
    };
    let total = total(counts);
    let rescaled = rescale(total);
    let cells = |count: u64, scale: u64| {
        let share = (rescaled(count) * scale + (1 << (FRACTION - 1))) >> FRACTION;
        share.max(u64::from(count != 0))
    };
    let filled = |scale| counts.iter().map(|&count| cells(count, scale)).sum::<u64>();

    let (mut fits, mut overfills) = (0, SCALE_LIMIT >> (MAX_ACCURACY_LOG - accuracy_log));
    let mut spare = size - used as u64;
    while spare != 0 && overfills - fits > 1 {
        let scale = fits.midpoint(overfills);
        match size.checked_sub(filled(scale)) {
            Some(left) => (fits, spare) = (scale, left),
            None => overfills = scale,
        }
    }

    for (weight, &count) in weights.iter_mut().zip(counts) {
        let mut share = cells(count, fits);
        // Symbols that tie for the last cells take them in alphabet order.
        if spare != 0 && cells(count, fits + 1) > share {
            (share, spare) = (share + 1, spare - 1);
        }
        let below_one_cell = share == 1 && u128::from(count) * u128::from(size) < total;
        *weight = if below_one_cell { -1 } else { share as i32 };
    }
    Ok(())
}
