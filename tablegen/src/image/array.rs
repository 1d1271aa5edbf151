//! Named arrays.

/// One array of a table. A printer may write it entry by entry, or as a list for each field.
#[derive(Clone, Debug)]
pub(crate) struct Array<T> {
    pub(crate) name: String,
    pub(crate) entries: Vec<T>,
    /// What an entry takes in the program, which may be less than a `T`.
    pub(crate) entry_bytes: usize,
}

impl<T> Array<T> {
    pub(super) fn new(name: impl Into<String>, entries: impl IntoIterator<Item = T>) -> Self {
        Self { name: name.into(), entries: Vec::from_iter(entries), entry_bytes: size_of::<T>() }
    }

    pub(super) fn of_width(self, entry_bytes: usize) -> Self {
        Self { entry_bytes, ..self }
    }

    pub(super) fn bytes(&self) -> usize {
        self.entries.len() * self.entry_bytes
    }
}

pub(super) fn bytes_of<T>(array: &Option<Array<T>>) -> usize {
    array.as_ref().map_or(0, Array::bytes)
}
