//! What symbols stand for: bases, extra bits and signs.

use super::Code;
use crate::error::{Error, Problem, Result};
use crate::spec::{Family, Key, Options, TableSpec, Word};
use hufftab_core::levels::{self, Sign, Value};

/// A table's values.
#[derive(Clone, Debug, Default)]
pub struct Values {
    /// By symbol; empty without `base`, `extra_bits` and `sign`.
    pub list: Vec<Value>,
    pub(crate) sign: Sign,
    /// Whether they are `i32`, and the bases in two's complement.
    pub(crate) is_signed: bool,
}

impl Values {
    pub(crate) fn of(spec: &TableSpec, alphabet: usize) -> Result<Self> {
        let Options { base, extra_bits, sign, .. } = &spec.options;
        if base.is_none() && extra_bits.is_none() && sign.is_none() {
            return Ok(Self::default());
        }
        let base = base.as_deref().unwrap_or_default();
        let extra_bits = extra_bits.as_deref().unwrap_or_default();
        for (key, len) in [("base", base.len()), ("extra_bits", extra_bits.len())] {
            if len > alphabet {
                let message = format!(
                    "`{key}` has {len} entries, but the alphabet has {alphabet} symbols: shorten it"
                );
                return Err(Error::at_key(key, message));
            }
        }
        let sign = sign.unwrap_or_default();
        let is_signed = sign != Sign::None || base.iter().any(|&base| base < 0);
        for (symbol, &base) in base.iter().enumerate() {
            let refusal = match base {
                ..0 if spec.family == Family::Fse => {
                    "is negative, and FSE's values have no sign: use `items`"
                }
                ..0 if sign == Sign::After => {
                    "is negative, but with `sign: after` a bit gives the sign: remove the minus"
                }
                _ if is_signed && i32::try_from(base).is_err() => {
                    "does not fit an `i32`, as signed values must: lower it"
                }
                _ => continue,
            };
            return Err(Error::at_key("base", format!("the base of symbol {symbol} {refusal}")));
        }
        let value = |symbol| Value {
            base: base.get(symbol).map_or(0, |&base| base as u32),
            extra_bits: extra_bits.get(symbol).copied().unwrap_or(0),
        };
        let list: Vec<Value> = (0..alphabet).map(value).collect();
        let checked = if is_signed {
            levels::check_signed_values(&list, sign)
        } else {
            levels::check_values(&list)
        };
        checked
            .map_err(|error| Error::at_key("extra_bits", format!("{error}: lower one of them")))?;
        Ok(Self { list, sign, is_signed })
    }

    /// A value's base, as the spec has it.
    #[must_use]
    pub fn base_of(&self, value: &Value) -> i64 {
        if self.is_signed { (value.base as i32).into() } else { value.base.into() }
    }
}

/// Other programs list values only for the symbols that have them, so a short list may be meant to start later. Over a
/// preset's values that is an error. The rest are returned as warnings.
pub(crate) fn check_short_values(spec: &TableSpec, code: &Code) -> Result<Vec<Problem>> {
    let options = &spec.options;
    let preset_ends = options.preset.as_deref().map_or([0; 2], value_ends);
    let lens = [
        (Key::Base, options.base.as_ref().map(Vec::len)),
        (Key::ExtraBits, options.extra_bits.as_ref().map(Vec::len)),
    ];
    let mut warnings = Vec::new();
    for ((key, len), preset_end) in lens.into_iter().zip(preset_ends) {
        let Some(len) = len.filter(|_| !options.maps.contains(&key)) else { continue };
        let problem = |end: usize, loss: &str| {
            let message = format!(
                "the list has {len} entries, so symbols {len} to {} {loss}: say at which symbol it starts, by making it \
                 the value of that symbol in a map",
                end - 1
            );
            Error::at_key(key.word(), message).in_table(&spec.name)
        };
        if len < preset_end {
            return Err(problem(preset_end, "would lose the preset's values"));
        } else if len < code.used_end() && preset_end == 0 {
            warnings.extend_from_slice(problem(code.used_end(), "get 0").problems());
        }
    }
    Ok(warnings)
}

/// For `base` and for `extra_bits`, one past the last entry that is not zero.
fn value_ends(options: &Options) -> [usize; 2] {
    let base = options.base.as_ref().and_then(|list| list.iter().rposition(|&base| base != 0));
    let extra_bits =
        options.extra_bits.as_ref().and_then(|list| list.iter().rposition(|&bits| bits != 0));
    [base, extra_bits].map(|last| last.map_or(0, |last| last + 1))
}
