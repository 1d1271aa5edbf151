//! Counts and probabilities, read without floating point so that they mean the same everywhere.

use crate::error::quoted;
use std::str::FromStr;

/// The number `digits` × 10^`exponent`, where `digits` does not end in a zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Decimal {
    digits: u128,
    exponent: i32,
}

impl Decimal {
    fn new(mut digits: u128, mut exponent: i32) -> Self {
        if digits == 0 {
            return Self::default();
        }
        while digits % 10 == 0 {
            digits /= 10;
            exponent += 1;
        }
        Self { digits, exponent }
    }

    /// The whole part of this times 10^`shift`, if it fits.
    fn shifted(self, shift: i32) -> Option<u64> {
        let power = 10u128.checked_pow((self.exponent + shift).unsigned_abs());
        match (self.digits, self.exponent + shift) {
            (0, _) => Some(0),
            (digits, 0..) => digits.checked_mul(power?)?.try_into().ok(),
            (digits, _) => power.map_or(0, |power| digits / power).try_into().ok(),
        }
    }

    /// Multiplies all by the least power of ten that makes them whole. If the largest would then
    /// overflow, digits are dropped from all, and what is not zero stays at least 1.
    pub(crate) fn to_counts(numbers: &[Self]) -> Vec<u64> {
        let finest = numbers.iter().map(|number| number.exponent).fold(0, i32::min);
        let mut shift = -finest;
        for number in numbers {
            while number.shifted(shift).is_none() {
                shift -= 1;
            }
        }
        let count = |number: &Self| {
            number.shifted(shift).unwrap_or(u64::MAX).max((number.digits != 0).into())
        };
        numbers.iter().map(count).collect()
    }

    pub(super) fn to_whole(self) -> Option<u32> {
        self.shifted(0).filter(|_| self.exponent >= 0)?.try_into().ok()
    }

    pub(crate) fn to_f64(self) -> f64 {
        self.digits as f64 * 10f64.powi(self.exponent)
    }

    pub(super) fn percent(self) -> Self {
        Self::new(self.digits, self.exponent - 2)
    }
}

impl From<u64> for Decimal {
    fn from(count: u64) -> Self {
        Self::new(count.into(), 0)
    }
}

impl FromStr for Decimal {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let refuse = |cause: &str| format!("{} {cause}", quoted(text));
        let plain = text.strip_prefix('+').unwrap_or(text).replace('_', "");
        let (mantissa, exponent) = plain.split_once(['e', 'E']).unwrap_or((&plain, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = format!("{whole}{fraction}");
        if digits.starts_with('-') && digits.len() > 1 {
            return Err(refuse("is negative: a count is zero or more"));
        }
        let (Ok(exponent), true) = (
            exponent.parse::<i16>(),
            !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_digit()),
        ) else {
            return Err(refuse("is not a number: write it like 1234 or 0.25"));
        };
        let significant = digits.trim_end_matches('0');
        let exponent =
            i32::from(exponent) + (digits.len() - significant.len()) as i32 - fraction.len() as i32;
        let number = match format!("0{significant}").parse() {
            Ok(digits) => Self::new(digits, exponent),
            Err(_) => return Err(refuse("has more than 38 digits: round it")),
        };
        match number.shifted(0) {
            None => Err(refuse("is above 2^64 - 1: scale the counts down")),
            Some(_) if number.exponent < -400 => {
                Err(refuse("has more than 400 decimal places: round it"))
            }
            Some(_) => Ok(number),
        }
    }
}
