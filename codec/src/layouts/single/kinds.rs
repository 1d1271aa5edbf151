//! The look-up kinds of a [`SingleTable`](super::dynamic::SingleTable).

use super::DecodeSymbol;
use super::Levels;
use super::generated;
use super::lookup::Listed;
use crate::bits::Order;
use crate::machine::output::Output;
use crate::prefix::table;
use crate::{BuildError, DecodeError, Symbol};
use core::marker::PhantomData;
use hufftab_core::canonical::Codeword;
use hufftab_core::levels::{self, Entry, SUBTABLE_BITS, Value};
use hufftab_core::{MAX_CODE_LEN, compare};

/// [`TwoLevel`], [`ForValues`], [`Multi`] or [`Compare`].
pub trait Lookup<S: Symbol>: Kind<S> {}

/// What a look-up kind does. `words` is in ascending order, and `values` is by symbol.
pub trait Kind<S: Symbol>: Clone {
    const EMPTY: Self;

    /// Changes nothing if it fails.
    fn rebuild<O: Order>(
        &mut self,
        words: &[Codeword],
        values: &'static [Value],
    ) -> Result<(), BuildError>;

    fn resolve<O: Order>(&self, window: u64) -> Entry;

    #[inline(always)]
    fn probe<O: Order>(&self, window: u64) -> Entry {
        self.resolve::<O>(window)
    }

    #[inline(always)]
    fn value_len<O: Order>(&self, _window: u64, entry: Entry) -> u32 {
        entry.value_len()
    }

    /// For a handle: the entries and their root's bits, if there are any.
    fn levels(&self) -> (&[u64], u32) {
        (&[], 1)
    }

    /// For a handle, if there are none.
    fn listed(&self) -> Option<&Listed<[u16]>> {
        None
    }

    fn decode<'a>(
        &self,
        table: &impl DecodeSymbol<Symbol = S>,
        src: &[u8],
        dst: Output<'a, S>,
    ) -> Result<&'a mut [S], DecodeError> {
        super::decode(generated::Single, table, src, dst)
    }

    fn decode_padded<'a>(
        &self,
        table: &impl DecodeSymbol<Symbol = S>,
        src: &[u8],
        dst: Output<'a, S>,
    ) -> Result<&'a mut [S], DecodeError> {
        super::decode_padded(generated::Single, table, src, dst)
    }
}

/// A root of `ROOT` entries, a power of two, and subtables for longer codes, within `ENTRIES`
/// entries of 8 bytes. It is `lookup: flat` if the root covers the longest code.
///
/// The default holds any DEFLATE or JPEG code. For others, [`entries_for`](Self::entries_for) gives
/// the size.
#[derive(Clone, Debug)]
pub struct TwoLevel<const ROOT: usize = 1024, const ENTRIES: usize = 1536>([u64; ENTRIES]);

impl<const ROOT: usize, const ENTRIES: usize> TwoLevel<ROOT, ENTRIES> {
    /// Entries enough for any canonical code of `symbols` symbols and `max_len` bits: whatever lengths,
    /// counts or a DHT give under the default [`Assign`](crate::dynamic::Assign).
    ///
    /// ```
    /// use hufftab::bits::Lsb;
    /// use hufftab::dynamic::{Incomplete, SingleTable, TwoLevel};
    ///
    /// type WebpGreen = TwoLevel<1024, { TwoLevel::<1024>::entries_for(2328, 15) }>;
    ///
    /// let mut table = SingleTable::<Lsb, u16, 2328, WebpGreen>::new(Incomplete::Brotli);
    /// table.rebuild_from_lengths(&[11; 2048])?;
    /// # Ok::<(), hufftab::BuildError>(())
    /// ```
    #[must_use]
    pub const fn entries_for(symbols: usize, max_len: u32) -> usize {
        // Lengths only rise, so a full subtable has no more entries than the next has codes and links.
        // That leaves two on each level to count whole. A link leads to two codes or more, or to the
        // level's last subtable.
        let beyond = max_len.saturating_sub(ROOT.ilog2());
        let canonical = match beyond.div_ceil(SUBTABLE_BITS) as usize {
            0 => ROOT,
            1 => ROOT + symbols + (2 << beyond),
            levels => ROOT + 2 * symbols + levels * (1 + (2 << SUBTABLE_BITS)),
        };
        let any = Self::entries_for_any(symbols, max_len);
        if canonical < any { canonical } else { any }
    }

    /// The same for any prefix code at all. It is far more than a real one takes.
    #[must_use]
    pub const fn entries_for_any(symbols: usize, max_len: u32) -> usize {
        let mut entries = ROOT;
        let mut depth = ROOT.ilog2();
        while depth < max_len && depth < MAX_CODE_LEN {
            let bits =
                if max_len - depth < SUBTABLE_BITS { max_len - depth } else { SUBTABLE_BITS };
            entries += (if symbols < 1 << depth { symbols } else { 1 << depth }) << bits;
            depth += bits;
        }
        entries
    }
}

impl<S: Symbol, const ROOT: usize, const ENTRIES: usize> Lookup<S> for TwoLevel<ROOT, ENTRIES> {}

impl<S: Symbol, const ROOT: usize, const ENTRIES: usize> Kind<S> for TwoLevel<ROOT, ENTRIES> {
    const EMPTY: Self = {
        assert!(ROOT.is_power_of_two() && ROOT > 1, "the root must be a power of two above 1");
        assert!(
            ROOT <= ENTRIES && ENTRIES <= 1 << 24,
            "the entries must hold the root, and be at most 2^24"
        );
        Self([Entry::INVALID.0; ENTRIES])
    };

    fn rebuild<O: Order>(
        &mut self,
        words: &[Codeword],
        values: &'static [Value],
    ) -> Result<(), BuildError> {
        levels::Levels { words, values, order: O::ORDER, root_bits: ROOT.ilog2() }
            .fill(&mut self.0)
            .map(drop)
    }

    #[inline(always)]
    fn resolve<O: Order>(&self, window: u64) -> Entry {
        Levels::<_, ROOT>(&self.0).resolve::<O>(window)
    }

    #[inline(always)]
    fn probe<O: Order>(&self, window: u64) -> Entry {
        Levels::<_, ROOT>(&self.0).probe::<O>(window)
    }

    #[inline]
    fn levels(&self) -> (&[u64], u32) {
        (&self.0, ROOT.ilog2())
    }
}

/// [`TwoLevel`], and a further `ROOT` bytes that make [`decode_value`](crate::DecodeValue::decode_value) as
/// quick as `decode_symbol`.
#[derive(Clone, Debug)]
pub struct ForValues<const ROOT: usize = 1024, const ENTRIES: usize = 1536> {
    /// Each root entry's length with its extra bits, so that the next look-up waits for one load only.
    value_lens: [u8; ROOT],
    levels: TwoLevel<ROOT, ENTRIES>,
}

impl<S: Symbol, const ROOT: usize, const ENTRIES: usize> Lookup<S> for ForValues<ROOT, ENTRIES> {}

impl<S: Symbol, const ROOT: usize, const ENTRIES: usize> Kind<S> for ForValues<ROOT, ENTRIES> {
    const EMPTY: Self =
        Self { value_lens: [u8::MAX; ROOT], levels: <TwoLevel<ROOT, ENTRIES> as Kind<S>>::EMPTY };

    fn rebuild<O: Order>(
        &mut self,
        words: &[Codeword],
        values: &'static [Value],
    ) -> Result<(), BuildError> {
        Kind::<S>::rebuild::<O>(&mut self.levels, words, values)?;
        for (len, &entry) in self.value_lens.iter_mut().zip(&self.levels.0) {
            *len = Entry(entry).value_len().min(u8::MAX.into()) as u8;
        }
        Ok(())
    }

    #[inline(always)]
    fn resolve<O: Order>(&self, window: u64) -> Entry {
        Kind::<S>::resolve::<O>(&self.levels, window)
    }

    #[inline(always)]
    fn probe<O: Order>(&self, window: u64) -> Entry {
        Kind::<S>::probe::<O>(&self.levels, window)
    }

    #[inline(always)]
    fn value_len<O: Order>(&self, window: u64, _: Entry) -> u32 {
        self.value_lens[O::index(window, ROOT)].into()
    }

    #[inline]
    fn levels(&self) -> (&[u64], u32) {
        Kind::<S>::levels(&self.levels)
    }
}

const MULTI_ENTRIES: usize = 1 << generated::SINGLE_MULTI_BITS;

/// The look-up `L`, and a further 24 KiB that let whole blocks and strings decode several symbols at
/// a time.
#[derive(Clone, Debug)]
pub struct Multi<S = u8, L = TwoLevel> {
    multi: table::Multi<S, u32, MULTI_ENTRIES>,
    one: L,
}

impl<S: Symbol, L: Lookup<S>> Lookup<S> for Multi<S, L> {}

impl<S: Symbol, L: Lookup<S>> Kind<S> for Multi<S, L> {
    const EMPTY: Self = Self { multi: table::Multi::EMPTY, one: L::EMPTY };

    fn rebuild<O: Order>(
        &mut self,
        words: &[Codeword],
        values: &'static [Value],
    ) -> Result<(), BuildError> {
        self.one.rebuild::<O>(words, values)?;
        self.multi.rebuild(O::ORDER, |index| {
            let entry =
                self.one.resolve::<O>(O::to_front(index as u64, generated::SINGLE_MULTI_BITS));
            (entry.code_len(), super::symbol_of(entry))
        });
        Ok(())
    }

    #[inline(always)]
    fn resolve<O: Order>(&self, window: u64) -> Entry {
        self.one.resolve::<O>(window)
    }

    #[inline(always)]
    fn probe<O: Order>(&self, window: u64) -> Entry {
        self.one.probe::<O>(window)
    }

    #[inline]
    fn levels(&self) -> (&[u64], u32) {
        self.one.levels()
    }

    #[inline]
    fn listed(&self) -> Option<&Listed<[u16]>> {
        self.one.listed()
    }

    fn decode<'a>(
        &self,
        table: &impl DecodeSymbol<Symbol = S>,
        src: &[u8],
        dst: Output<'a, S>,
    ) -> Result<&'a mut [S], DecodeError> {
        super::decode_multi(generated::Single, table, || &self.multi, src, dst)
    }

    fn decode_padded<'a>(
        &self,
        table: &impl DecodeSymbol<Symbol = S>,
        src: &[u8],
        dst: Output<'a, S>,
    ) -> Result<&'a mut [S], DecodeError> {
        super::decode_padded_multi(generated::Single, table, || &self.multi, src, dst)
    }
}

/// No table but the list of up to `SYMBOLS` symbols: comparisons find a code's length. It takes
/// only canonical codes.
#[derive(Clone, Debug)]
pub struct Compare<S = u8, const SYMBOLS: usize = 256>(Listed<[u16; SYMBOLS]>, PhantomData<S>);

impl<S: Symbol, const SYMBOLS: usize> Lookup<S> for Compare<S, SYMBOLS> {}

impl<S: Symbol, const SYMBOLS: usize> Kind<S> for Compare<S, SYMBOLS> {
    const EMPTY: Self = {
        let classes = [(0, 0); MAX_CODE_LEN as usize];
        let symbols = [0; SYMBOLS];
        Self(Listed { classes, lengths: 0, used: 0, values: &[], symbols }, PhantomData)
    };

    fn rebuild<O: Order>(
        &mut self,
        words: &[Codeword],
        values: &'static [Value],
    ) -> Result<(), BuildError> {
        if words.len() > SYMBOLS {
            return Err(BuildError::TableTooSmall { needed: words.len() });
        }
        if !compare::is_canonical(words) {
            return Err(BuildError::NotCanonical);
        }
        let listed = &mut self.0;
        listed.used = words.len();
        listed.lengths = 0;
        listed.values = values;
        for (symbol, word) in listed.symbols.iter_mut().zip(words) {
            *symbol = word.symbol;
        }
        for class in compare::classes(words) {
            listed.classes[listed.lengths] = (class.start, class.packed);
            listed.lengths += 1;
        }
        Ok(())
    }

    #[inline(always)]
    fn resolve<O: Order>(&self, window: u64) -> Entry {
        Listed::resolve::<O>(&self.0, window)
    }

    #[inline]
    fn listed(&self) -> Option<&Listed<[u16]>> {
        Some(&self.0)
    }
}
