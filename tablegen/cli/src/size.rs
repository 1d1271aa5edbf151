//! Sizes on the command line.

use std::ops::RangeInclusive;

/// Reads a number of bytes such as `1200`, `4k` or `2KiB`. All units are powers of 1,024.
pub(crate) fn within(
    range: RangeInclusive<usize>,
) -> impl Fn(&str) -> Result<usize, String> + Clone {
    move |text| {
        let bytes = parse_size::Config::new()
            .with_binary()
            .parse_size(text)
            .ok()
            .and_then(|bytes| bytes.try_into().ok());
        bytes.filter(|bytes| range.contains(bytes)).ok_or_else(|| {
            format!(
                "expected a number of bytes from {} to {}, such as 1200, 4k or 2KiB",
                range.start(),
                range.end()
            )
        })
    }
}
