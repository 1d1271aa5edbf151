//! Strings as they are, where a code would not pay for itself.

use super::{END, GROUP};

/// A table of plain strings.
#[derive(Debug)]
pub struct Plain {
    /// The strings, with an end mark between each two.
    pub data: &'static [u8],
    /// Where each group but the first starts.
    pub index: &'static [u32],
}

impl Plain {
    /// The bytes of the string with this number.
    #[inline]
    pub fn bytes(&'static self, number: usize) -> impl Iterator<Item = u8> + Clone {
        let start = (number / GROUP).checked_sub(1).and_then(|group| self.index.get(group));
        let group = self.data.get(start.map_or(0, |&start| start as usize)..).unwrap_or_default();
        group.split(|&byte| byte == END).nth(number % GROUP).unwrap_or_default().iter().copied()
    }
}
