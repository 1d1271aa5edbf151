//! Learning phrases from messages. None of this is part of the format.

mod prices;
mod sample;
mod search;
mod text;

pub use sample::{MAX_PIECE, Sample};

use crate::error::{Error, Result};
use crate::phrases::Phrases;
use hufftab_core::phrases::{ENTRY_BYTES, MAX_BITS, MAX_LEN, MAX_TEXT};
use prices::MAX_ESCAPE_BITS;
use search::Limits;
use std::ops::RangeInclusive;
use text::Text;

/// One message in so many is held out.
const HOLD_OUT: usize = 16;

/// What [`train_phrases`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trained {
    /// The code. Its phrases quote the messages, so it is as confidential as they are.
    pub phrases: Phrases,
    /// How many messages it was trained on. One of over 4 KiB counts once for each 4 KiB.
    pub trained_on: usize,
    /// How many more were held out.
    pub held_out: usize,
    /// How many times smaller those become, if there are any.
    pub ratio: Option<f64>,
}

impl Trained {
    /// The budget that suits a first-level cache.
    pub const DEFAULT_TABLE_BYTES: usize = 32 << 10;

    /// The budgets that can be asked for.
    pub const TABLE_BYTES: RangeInclusive<usize> = 512..=(ENTRY_BYTES << MAX_BITS) + MAX_TEXT;
}

/// Learns phrases from `messages`, for a decoder with tables of at most `max_table_bytes`. This is
/// `hufftab train`.
///
/// The same messages give the same code, until a later release finds a better one: so keep the code, not
/// just the sample. It takes about 2 MiB of them at random, and holds a sixteenth of those out to measure.
/// If all are empty, or there are none, the code has only its escape, and so still encodes any bytes.
///
/// ```
/// use hufftab_gen::{Source, Spec, TableSpec, Trained, train_phrases};
///
/// let keys = (0..500).map(|number| format!("user/{number}/profile"));
/// let trained = train_phrases(keys, Trained::DEFAULT_TABLE_BYTES)?;
/// assert!(trained.ratio > Some(3.0));
///
/// let file = trained.phrases.to_string(); // to save and compile
/// let header = trained.phrases.to_header(); // or for a dynamic table
/// let spec = Spec::new().table(TableSpec::huff("Keys", Source::Phrases(file.parse()?)));
/// # Ok::<(), hufftab_gen::Error>(())
/// ```
///
/// # Errors
///
/// If the budget is outside [`Trained::TABLE_BYTES`].
pub fn train_phrases(
    messages: impl IntoIterator<Item = impl AsRef<[u8]>>,
    max_table_bytes: usize,
) -> Result<Trained> {
    let mut sample = Sample::default();
    messages.into_iter().for_each(|message| sample.add(message.as_ref()));
    sample.train(max_table_bytes, &|_, _| {})
}

impl Sample {
    /// `progress` is told the steps done, and their number.
    ///
    /// # Errors
    ///
    /// As [`train_phrases`].
    pub fn train(self, max_table_bytes: usize, progress: &dyn Fn(u64, u64)) -> Result<Trained> {
        if !Trained::TABLE_BYTES.contains(&max_table_bytes) {
            let (least, most) = Trained::TABLE_BYTES.into_inner();
            return Err(Error::new(format!(
                "tables of phrases take {least} to {most} bytes, not {max_table_bytes}"
            )));
        }
        let messages = self.into_messages();
        if messages.is_empty() {
            let phrases = Phrases::from_counts(&[(Vec::new(), 1)], MAX_BITS)?;
            return Ok(Trained { phrases, trained_on: 0, held_out: 0, ratio: None });
        }
        let (held_out, training) = messages.split_at((messages.len() - 1).div_ceil(HOLD_OUT));
        // The entries get half of the budget or less, and the text the rest.
        let max_bits = (max_table_bytes / 2 / ENTRY_BYTES).ilog2();
        let text_bytes = (max_table_bytes - (ENTRY_BYTES << max_bits)).min(MAX_TEXT) - MAX_LEN;
        let found = search::search(&Text::new(training), Limits { max_bits, text_bytes }, progress);

        let mut counted: Vec<_> =
            found.phrases.iter().map(|phrase| phrase.to_vec()).zip(found.counts).collect();
        let total: u64 = counted.iter().map(|(_, count)| count).sum();
        counted[0].1 = counted[0].1.max(1 + (total >> MAX_ESCAPE_BITS));
        let phrases = loop {
            let phrases = Phrases::from_counts(&counted, max_bits)?;
            if u32::from(phrases.book().escape_bits) <= MAX_ESCAPE_BITS {
                break phrases;
            }
            counted[0].1 += counted[0].1.div_ceil(4);
        };

        let raw: usize = held_out.iter().map(Vec::len).sum();
        let encoded: usize = phrases.encoded_len(held_out);
        let ratio = (encoded > 0).then(|| raw as f64 / encoded as f64);
        Ok(Trained { phrases, trained_on: training.len(), held_out: held_out.len(), ratio })
    }
}
