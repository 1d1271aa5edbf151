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
/// | `preset` | The name of a standard's table, such as `Hpack`. Other keys replace its own. |
/// | `phrases` | A file from `hufftab train`, or a map from phrases to counts. See [`DecodePhrases`](crate::DecodePhrases). |
///
/// In place of a list, `codes` and `lengths` take an array pasted from Rust or C as a string, or `"path#NAME"` for one in
/// a file.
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
/// | `base`, `extra_bits`, `sign` | Values for [`DecodeValue`](crate::DecodeValue); for `single` |
/// | `items` | `Type = [..]`, a constant for each symbol, for [`Items`](crate::Items) |
/// | `calls` | The methods that you use, such as `[lookup, encode]`, so that no others are compiled |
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
/// | `preset` | The name of a standard's table, such as `ZstdOffset`. |
/// | `lengths` | A Huffman code, whose symbols then cost the same bits. |
///
/// | Option | Values, the default first |
/// |---|---|
/// | `accuracy_log` | 11; from 5 to 15 |
/// | `states` | 2 (Zstandard's form), 1, 4, 8 |
/// | `base`, `extra_bits` | Values for [`ValueState`](crate::fse::ValueState) |
/// | `unseen`, `max_table_bytes`, `items`, `calls`, `fingerprint` | As in [`huff_table!`] |
#[macro_export]
macro_rules! fse_table {
    ($($tables:tt)*) => { $crate::__private::fse_table! { $crate; $($tables)* } };
}

/// Compresses a program's fixed messages when it is compiled, so that they take the least flash.
///
/// Each `struct` becomes the type of one message: a `Copy` handle of two bytes. Reading one needs no `std`, no
/// allocation and no buffer.
///
/// ```
/// hufftab::string_table! {
///     pub struct Text { strings: { GREETING: "Hello, world", LOW_BATTERY: "The battery is low" } }
/// }
///
/// assert_eq!(format!("[{:>14}]", Text::GREETING), "[  Hello, world]");
/// assert!(Text::LOW_BATTERY == "The battery is low");
///
/// let message = Text::get(1).unwrap();
/// assert!(matches!(message, Text::LOW_BATTERY));
/// let mut buffer = [0; Text::MAX_BYTES];
/// assert_eq!(message.decode(&mut buffer)?, "The battery is low");
/// assert_eq!(message.bytes().next(), Some(b'T'));
/// # Ok::<(), hufftab::DecodeError>(())
/// ```
///
/// A table has exactly one source. Paths are relative to the crate's `Cargo.toml`.
///
/// | Source | Value |
/// |---|---|
/// | `strings` | A map from names to strings, each of which becomes a constant. Or a list of strings with no names. |
/// | `lines` | A text file with one string on each line, in UTF-8 or UTF-16. An empty line is an empty string. |
///
/// | The struct has | Which is |
/// |---|---|
/// | `LEN` | How many strings there are |
/// | `MAX_BYTES` | The length of the longest, and so a size for `decode`'s buffer |
/// | `TABLE_BYTES` | All its data: text, code and index |
/// | `const fn get(index) -> Option<Self>` | The message at that place, counting from 0 |
/// | `const fn index(self) -> usize` | The reverse |
/// | `fn bytes(self)` | An iterator over its UTF-8 |
/// | `fn decode(self, buffer) -> Result<&str, DecodeError>` | Its text, or [`OutputTooSmall`](crate::DecodeError::OutputTooSmall) |
/// | `Display`, `Debug`, `==` with a `str` | As for a `str`. Two handles are equal only if they have the same place. |
///
/// A table holds up to 65,536 strings, and in a macro up to 256 KiB of text. A spec for `build.rs` or `hufftab gen`
/// takes 2 MiB. The compressed bytes are no format: a later release may find smaller ones.
///
/// # Several languages
///
/// Give each language a table with its strings in the same order. A message's index then finds it in any of them:
///
/// ```
/// hufftab::string_table! {
///     struct Text { strings: { YES: "yes", NO: "no" } }
///     struct German { strings: ["ja", "nein"] }
/// }
/// const _: () = assert!(German::LEN == Text::LEN);
///
/// fn say(out: &mut impl std::fmt::Write, message: Text, in_german: bool) -> std::fmt::Result {
///     match German::get(message.index()) {
///         Some(translated) if in_german => write!(out, "{translated}"),
///         _ => write!(out, "{message}"),
///     }
/// }
/// # let mut said = String::new();
/// # say(&mut said, Text::NO, true).and_then(|()| say(&mut said, Text::YES, false)).unwrap();
/// # assert_eq!(said, "neinyes");
/// ```
#[macro_export]
macro_rules! string_table {
    ($($tables:tt)*) => { $crate::__private::string_table! { $crate; $($tables)* } };
}
