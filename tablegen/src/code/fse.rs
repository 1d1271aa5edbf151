//! FSE distributions.

use super::{check_alphabet, explain, with_unseen};
use crate::error::{Error, Result};
use crate::spec::{Source, TableSpec};
use hufftab_core::ceil_log2;
use hufftab_core::fse::{self, MAX_ACCURACY_LOG};

const USUAL_ACCURACY_LOG: u32 = 11;

/// Normalised counts, and how many states share them.
#[derive(Clone, Debug)]
pub struct FseCode {
    /// By symbol, with -1 for less than one cell.
    pub weights: Vec<i32>,
    /// The log of their sum; 0 in RLE mode.
    pub accuracy_log: u32,
    /// 1, 2, 4 or 8.
    pub states: usize,
}

impl FseCode {
    pub(super) fn derive(spec: &TableSpec, counts: Option<&[u64]>) -> Result<Self> {
        let asked = spec.options.accuracy_log;
        let log_for =
            |least: u32| asked.unwrap_or(least.clamp(USUAL_ACCURACY_LOG, MAX_ACCURACY_LOG));
        let mut weights;
        match &spec.source {
            Source::Weights(given) => {
                weights = given.clone();
                Ok(())
            }
            Source::Lengths(lengths) => {
                weights = vec![0; lengths.len()];
                fse::weights_of_lengths(
                    lengths,
                    log_for(lengths.iter().copied().fold(0, u8::max).into()),
                    &mut weights,
                )
            }
            _ => {
                let counts = with_unseen(spec, counts.unwrap_or_default());
                let used = counts.iter().filter(|&&count| count != 0).count();
                weights = vec![0; counts.len()];
                fse::normalize(&counts, log_for(ceil_log2(used) + 1), &mut weights)
            }
        }
        .map_err(|error| explain(spec, error))?;
        check_alphabet(spec, &weights)?;

        let accuracy_log =
            fse::accuracy_of(&weights, MAX_ACCURACY_LOG).map_err(|error| explain(spec, error))?;
        if let Some(asked) = asked.filter(|&asked| asked != accuracy_log && accuracy_log != 0) {
            let message = format!(
                "the weights add up to 2^{accuracy_log}, not 2^{asked}: correct them, or remove `accuracy_log`"
            );
            return Err(Error::at_key("accuracy_log", message));
        }
        Ok(Self { weights, accuracy_log, states: spec.options.states.unwrap_or(2) as usize })
    }
}
