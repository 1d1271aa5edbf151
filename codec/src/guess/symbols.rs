//! Lanes that decode symbols, perhaps several for each look-up.

use super::batch::{LANES, Lane, MAX_ROUND_SLOTS};
use super::{Mark, Track};
use crate::bits::order::Window;
use crate::bits::{Order, REFILL_BITS};
use crate::machine::in_place::{Seldom, settle};
use crate::machine::output::Slot;
use hufftab_core::compat::cold_path;

/// A table, as these lanes see it.
pub(crate) trait Code: Copy {
    type Symbol: Copy;
    type Order: Order;
    /// Whether the bytes are read from the last to the first, as Huff0's are.
    const IS_BACKWARD: bool = false;
    /// The look-ups that one window is enough for.
    const LOOKUPS: usize;
    /// The symbols that a look-up stores.
    const WIDTH: usize;

    /// Stores the symbols that start `window`, and returns their bits and their number, which is at most `WIDTH`. At a
    /// long codeword both are 0.
    fn look_up(self, window: u64, out: &mut [Slot<Self::Symbol>]) -> (u32, usize);

    /// The one symbol that starts `window`, however long it is.
    fn first(self, window: u64) -> Option<(Self::Symbol, u32)>;

    /// The length of any one of its codewords.
    fn some_len(self) -> u32;
}

#[derive(Clone, Copy)]
pub(crate) struct Symbols<'a, C> {
    pub(crate) code: C,
    pub(crate) src: &'a [u8],
}

/// At least 57 bits from `position` on, if `src` has a whole word there.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn window<O: Order>(src: &[u8], position: usize, is_backward: bool) -> Option<u64> {
    let passed = position / 8;
    let last_word = src.len().checked_sub(size_of::<u64>())?;
    if passed > last_word {
        return None;
    }
    let bytes = *src[if is_backward { last_word - passed } else { passed }..].first_chunk()?;
    let word = if is_backward { u64::from_le_bytes(bytes) } else { O::load(bytes) };
    Some(O::advance(word, position as u32 % 8))
}

impl<C: Code> Symbols<'_, C> {
    const ROUND_SLOTS: usize = C::LOOKUPS * C::WIDTH;
    const MAX_LOOKUP_BITS: usize = REFILL_BITS as usize / C::LOOKUPS;

    /// Runs rounds, and returns whether a long codeword stopped them, and not a limit.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rounds(self, lanes: &mut [Lane; LANES], work: &mut [Slot<C::Symbol>]) -> bool {
        const { assert!(Self::ROUND_SLOTS <= MAX_ROUND_SLOTS) };
        // This bit moves with each look-up, and so counts what they took.
        let sentinel = C::Order::delay(C::Order::to_front(1, 1), u64::BITS - 1);
        let ends = lanes.map(|lane| Seldom::new(lane.limit.position));
        let lasts = lanes
            .map(|lane| Seldom::new(lane.limit.written.saturating_sub(Self::ROUND_SLOTS) as u64));
        let mut positions = lanes.map(|lane| Seldom::new(lane.at.position));
        let mut written = lanes.map(|lane| lane.at.written as u64);
        let has_stalled = 'rounds: loop {
            let mut windows = [0; LANES];
            for lane in 0..LANES {
                let position = positions[lane].get();
                if position >= ends[lane].get() || written[lane] > lasts[lane].get() {
                    break 'rounds false;
                }
                let Some(window) = window::<C::Order>(self.src, position, C::IS_BACKWARD) else {
                    break 'rounds false;
                };
                windows[lane] = window | sentinel;
            }
            let mut stalls = 0;
            for lookup in 0..C::LOOKUPS {
                for lane in 0..LANES {
                    let slots = &mut work[written[lane] as usize..][..C::WIDTH];
                    let (len, count) = self.code.look_up(windows[lane], slots);
                    // Unsettled, LLVM would put these updates off, and spill what they wait for.
                    windows[lane] = C::Order::advance(windows[lane], len);
                    settle(&mut windows[lane]);
                    written[lane] += count as u64;
                    settle(&mut written[lane]);
                    if lookup + 1 == C::LOOKUPS {
                        stalls |= count as isize - 1;
                        positions[lane]
                            .set(positions[lane].get() + C::Order::unused(windows[lane]) as usize);
                    }
                }
            }
            if stalls < 0 {
                break true;
            }
        };
        for lane in 0..LANES {
            lanes[lane].at =
                Mark { position: positions[lane].get(), written: written[lane] as usize };
        }
        has_stalled
    }
}

impl<C: Code> Track for Symbols<'_, C> {
    type Item = C::Symbol;
    const OVERRUN: usize = REFILL_BITS as usize + 8;

    #[inline(always)]
    fn bits(self) -> usize {
        8 * self.src.len()
    }

    #[inline(always)]
    fn period(self) -> usize {
        1
    }

    #[inline(always)]
    fn pitch(self) -> usize {
        self.code.some_len() as usize
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(self, at: Mark) -> Option<(C::Symbol, usize)> {
        let (symbol, len) =
            self.code.first(window::<C::Order>(self.src, at.position, C::IS_BACKWARD)?)?;
        Some((symbol, len as usize))
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn approach(self, at: &mut Mark, target: usize, work: &mut [Slot<C::Symbol>]) {
        while at.position + Self::MAX_LOOKUP_BITS <= target {
            let Some(window) = window::<C::Order>(self.src, at.position, C::IS_BACKWARD) else {
                return;
            };
            let Some(slots) = work.get_mut(at.written..at.written + C::WIDTH) else { return };
            let (len, count @ 1..) = self.code.look_up(window, slots) else { return };
            *at = Mark { position: at.position + len as usize, written: at.written + count };
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run(self, lanes: &mut [Lane; LANES], work: &mut [Slot<C::Symbol>]) {
        while self.rounds(lanes, work) {
            cold_path();
            // Long codewords come in runs, as in UTF-8.
            let mut long = LANES;
            while long == LANES {
                long = 0;
                for lane in &mut *lanes {
                    if lane.at.position >= lane.limit.position
                        || lane.at.written >= lane.limit.written
                    {
                        return;
                    }
                    long += usize::from(lane.step(self, work) > Self::MAX_LOOKUP_BITS);
                }
            }
        }
    }
}
