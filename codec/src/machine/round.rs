//! The contract between generated loops and the primitives that they are made of.
//!
//! A generated [`Round`] is straight-line safe code that calls [`Lanes`]. The runtime works out
//! how many rounds fit the buffers from what the round declares, and holds it to that with a
//! [`Budget`], which the optimiser folds away.

/// The most streams that a round may interleave.
pub(crate) const MAX_LANES: usize = 6;

/// The bits that a refilled machine word is sure to hold: it may start seven bits into a byte,
/// and one bit goes to the sentinel.
pub(crate) const WORD_BITS: usize = usize::BITS as usize - 8;

/// The bits in which a guessed lane falls into step, with a code for text.
pub(crate) const USUAL_MEETING_BITS: u32 = 24;

/// Independent streams being decoded side by side.
///
/// Debug builds must not inline these methods: each copy would get its own stack slots, tens of KiB
/// in a round.
pub trait Lanes {
    /// Tops up one lane's bits.
    fn refill(&mut self, lane: usize);
    /// Decodes one table entry in one lane.
    fn lookup(&mut self, lane: usize);
}

/// One unrolled loop body.
pub trait Round {
    /// The lanes that it advances.
    const LANES: usize;
    /// Its look-ups in each lane.
    const LOOKUPS: usize;
    /// The most look-ups between two refills of a lane.
    const PER_REFILL: usize;
    /// Its refills in each lane.
    const REFILLS: usize = Self::LOOKUPS.div_ceil(Self::PER_REFILL);

    /// For a table of one stream, the mean number of bits in which a guessed lane falls into step, or `None` if lanes
    /// are not worth trying. Tables that do not know take the usual figure.
    const MEETING_BITS: Option<u32> = Some(USUAL_MEETING_BITS);

    /// Runs it once.
    fn run(lanes: &mut impl Lanes);
}

/// A table's rounds for the architecture being compiled for.
pub trait Loops {
    /// The round for x86-64 with BMI2.
    type Bmi2: Round;
    /// The round for every other CPU.
    type Baseline: Round;
    /// A round of one lane, for streams that outlast the others.
    type Lone: Round;
}

/// Counts what a round does, and stops one that does more than it declares.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    refills: [usize; MAX_LANES],
    lookups: [usize; MAX_LANES],
    /// The look-ups that the last refill still covers.
    covered: [usize; MAX_LANES],
}

impl Budget {
    pub(crate) const UNSPENT: Self =
        Self { refills: [0; MAX_LANES], lookups: [0; MAX_LANES], covered: [0; MAX_LANES] };

    #[inline(always)]
    pub(crate) fn refill<R: Round>(&mut self, lane: usize) {
        assert!(lane < R::LANES && self.refills[lane] < R::REFILLS, "a round refills too often");
        self.refills[lane] += 1;
        self.covered[lane] = R::PER_REFILL;
    }

    /// Stops a round that would leave a gap in its output.
    #[inline(always)]
    pub(crate) fn require_spent<R: Round>(&self, lane: usize) {
        assert!(self.lookups[lane] == R::LOOKUPS, "a round looks up too seldom");
    }

    /// Returns the look-ups that the lane has made before this one.
    #[inline(always)]
    pub(crate) fn lookup<R: Round>(&mut self, lane: usize) -> usize {
        let made = self.lookups[lane];
        assert!(made < R::LOOKUPS && self.covered[lane] > 0, "a round looks up too often");
        self.covered[lane] -= 1;
        self.lookups[lane] = made + 1;
        made
    }
}
