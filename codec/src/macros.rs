//! The macros. They pass `$crate` on, so that they work under any name for this crate.

/// Compiles Huffman codes into tables and decode loops.
///
/// Each `struct` becomes a unit struct that implements [`Decode`](crate::Decode) and
/// [`Encode`](crate::Encode), with the constants `FINGERPRINT` and `TABLE_BYTES`, `VALUES` if it
/// has `base` or `extra_bits`, and `ITEMS` if it has `items`.
///
/// ```
/// use hufftab::prelude::*;
///
/// hufftab::huff_table! {
///     /// Doc comments and attributes carry over.
///     pub struct Bases { counts: { 'A': 30, 'C': 20, 'G': 20, 'T': 30, 'N': 1 }, layout: pivot }
///
///     struct FixedLitLen {
///         lengths: { 0..=143: 8, 144..=255: 9, 256..=279: 7, 280..=287: 8 },
///         bit_order: lsb,
///     }
/// }
///
/// let packed = Bases.encode_to_vec(b"GATTACA")?;
/// let mut bases = [0; 7];
/// Bases.decode(&packed, &mut bases)?;
/// assert_eq!(&bases, b"GATTACA");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// A table has exactly one source. Paths are relative to the crate's `Cargo.toml`.
///
/// | Source | Value |
/// |---|---|
/// | `sample` | A file, a folder or a list of them, whose bytes are counted. |
/// | `counts` | A list, a map, or a CSV or TSV file of frequencies. |
/// | `lengths` | A list or map of canonical code lengths. |
/// | `weights` | Zstandard weights, the last included. |
/// | `dht` | JPEG's `{ counts: [..], symbols: [..] }`. |
/// | `codes` | A list or map of bit strings, such as `"0110"`; or of numbers, with `lengths` beside it. |
/// | `groups` | A pivot tree: a fork is a list of two trees, a leaf a list of symbols. |
/// | `phrases` | A file from `hufftab train`, or a map from phrases to counts. See [`DecodePhrases`](crate::DecodePhrases). |
///
/// **Editing a sample or its counts changes the code**, and data encoded before no longer decodes.
/// So can converting its line ends. To store data, take the frozen table that `hufftab try` prints.
///
/// | Option | Values, the default first |
/// |---|---|
/// | `layout` | `single`, `huff0_1`, `huff0_4`, `streams3`, `streams6`, `pivot`, `pivot_fse`, `rans`, `alias` |
/// | `bit_order` | `msb`, `lsb`; for `single` |
/// | `padding` | `zeros`, `ones`; for `single` |
/// | `assign` | `shortest_first`, `longest_first`, `in_order`; for `single`. See [`Assign`](crate::dynamic::Assign). |
/// | `max_len` | 11 for bytes; `single`, `alias` and `rans` allow more |
/// | `unseen` | `keep` for `sample`, `reject` for the rest |
/// | `size_loss` | 1: the percent of size that `pivot` may trade for speed; 2 for `pivot_fse` |
/// | `odds` | Beside `groups`, the coded forks of `pivot_fse`, as `hufftab freeze` writes them |
/// | `incomplete` | `reject`, `allow`, `deflate`, `brotli`; for `single`. See [`Incomplete`](crate::dynamic::Incomplete). |
/// | `lookup` | `auto`, `flat`, `two_level`, `multi`, `compare`, `state_machine` |
/// | `max_table_bytes` | A budget for the decoder's tables |
/// | `base`, `extra_bits` | Values for [`DecodeValue`](crate::DecodeValue); for `single` |
/// | `items` | `Type = [..]`, a constant for each symbol, for [`Items`](crate::Items) |
/// | `fingerprint` | Compilation fails unless it equals `FINGERPRINT` |
#[macro_export]
macro_rules! huff_table {
    ($($tables:tt)*) => { $crate::__private::huff_table! { $crate; $($tables)* } };
}

/// Compiles FSE distributions into tables and decode loops.
///
/// It works like [`huff_table!`], and its tables also implement [`Fse`](crate::Fse).
///
/// ```
/// use hufftab::prelude::*;
///
/// hufftab::fse_table! {
///     pub struct Skewed { counts: [900, 70, 25, 5], accuracy_log: 9, states: 8 }
/// }
///
/// let symbols = [0; 1000];
/// let packed = Skewed.encode_to_vec(&symbols)?;
/// assert!(packed.len() < 40);
/// # Ok::<(), hufftab::EncodeError>(())
/// ```
///
/// | Source | Value |
/// |---|---|
/// | `sample`, `counts` | As in [`huff_table!`]. A single used symbol gives RLE mode. |
/// | `weights` | Normalised counts that add up to a power of two, with -1 for less than one cell. |
/// | `lengths` | A Huffman code, whose symbols then cost the same bits. |
///
/// | Option | Values, the default first |
/// |---|---|
/// | `accuracy_log` | 11; from 5 to 15 |
/// | `states` | 2 (Zstandard's form), 1, 4, 8 |
/// | `base`, `extra_bits` | Values for [`ValueState`](crate::fse::ValueState) |
/// | `unseen`, `max_table_bytes`, `items`, `fingerprint` | As in [`huff_table!`] |
#[macro_export]
macro_rules! fse_table {
    ($($tables:tt)*) => { $crate::__private::fse_table! { $crate; $($tables)* } };
}
