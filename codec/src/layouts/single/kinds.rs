//! The look-up kinds of a [`SingleTable`](super::dynamic::SingleTable).

use super::DecodeSymbol;
use super::Levels;
use super::generated;
use crate::bits::Order;
use crate::machine::output::Output;
use crate::prefix::table;
use crate::{BuildError, DecodeError, Symbol};
use hufftab_core::canonical::Codeword;
use hufftab_core::levels::{self, Entry, Value};
use hufftab_core::{MAX_CODE_LEN, compare};

/// [`TwoLevel`], [`Multi`] or [`Compare`].
pub trait Lookup<S: Symbol>: Kind<S> {}

/// What a look-up kind does. `words` is in ascending order, and `values` is by symbol.
pub trait Kind<S: Symbol>: Clone {
    const EMPTY: Self;

    /// Changes nothing if it fails.
    fn rebuild<O: Order>(&mut self, words: &[Codeword], values: &[Value])
    -> Result<(), BuildError>;

    fn resolve<O: Order>(&self, window: u64, values: &[Value]) -> Entry;

    #[inline(always)]
    fn probe<O: Order>(&self, window: u64, values: &[Value]) -> Entry {
        self.resolve::<O>(window, values)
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
/// The default holds any DEFLATE or JPEG code.
#[derive(Clone, Debug)]
pub struct TwoLevel<const ROOT: usize = 1024, const ENTRIES: usize = 1536>([u64; ENTRIES]);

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
        values: &[Value],
    ) -> Result<(), BuildError> {
        levels::Levels { words, values, order: O::ORDER, root_bits: ROOT.ilog2() }
            .fill(&mut self.0)
            .map(drop)
    }

    #[inline(always)]
    fn resolve<O: Order>(&self, window: u64, _: &[Value]) -> Entry {
        Levels::<_, ROOT>(&self.0).resolve::<O>(window)
    }

    #[inline(always)]
    fn probe<O: Order>(&self, window: u64, _: &[Value]) -> Entry {
        Levels::<_, ROOT>(&self.0).probe::<O>(window)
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
        values: &[Value],
    ) -> Result<(), BuildError> {
        self.one.rebuild::<O>(words, values)?;
        self.multi.rebuild(O::ORDER, |index| {
            let entry = self
                .one
                .resolve::<O>(O::to_front(index as u64, generated::SINGLE_MULTI_BITS), values);
            (entry.code_len(), super::symbol_of(entry))
        });
        Ok(())
    }

    #[inline(always)]
    fn resolve<O: Order>(&self, window: u64, values: &[Value]) -> Entry {
        self.one.resolve::<O>(window, values)
    }

    #[inline(always)]
    fn probe<O: Order>(&self, window: u64, values: &[Value]) -> Entry {
        self.one.probe::<O>(window, values)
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
pub struct Compare<S = u8, const SYMBOLS: usize = 256> {
    /// Where each length's codes start in the code space, and its class for `super::compared`.
    classes: [(u32, u64); MAX_CODE_LEN as usize],
    lengths: usize,
    symbols: [S; SYMBOLS],
    used: usize,
}

impl<S: Symbol, const SYMBOLS: usize> Lookup<S> for Compare<S, SYMBOLS> {}

impl<S: Symbol, const SYMBOLS: usize> Kind<S> for Compare<S, SYMBOLS> {
    const EMPTY: Self = Self {
        classes: [(0, 0); MAX_CODE_LEN as usize],
        lengths: 0,
        symbols: [S::ZERO; SYMBOLS],
        used: 0,
    };

    fn rebuild<O: Order>(&mut self, words: &[Codeword], _: &[Value]) -> Result<(), BuildError> {
        if words.len() > SYMBOLS {
            return Err(BuildError::TableTooSmall { needed: words.len() });
        }
        if !compare::is_canonical(words) {
            return Err(BuildError::NotCanonical);
        }
        (self.used, self.lengths) = (words.len(), 0);
        for (symbol, word) in self.symbols.iter_mut().zip(words) {
            *symbol = S::truncate(word.symbol.into());
        }
        for class in compare::classes(words) {
            self.classes[self.lengths] = (class.start, class.packed);
            self.lengths += 1;
        }
        Ok(())
    }

    #[inline(always)]
    fn resolve<O: Order>(&self, window: u64, values: &[Value]) -> Entry {
        let code = super::code_space::<O>(window);
        let reached = self.classes[..self.lengths].iter().take_while(|(start, _)| code >= *start);
        super::compared(
            code,
            reached.last().map_or(0, |&(_, class)| class),
            &self.symbols[..self.used],
            values,
        )
    }
}
