//! From differences to samples: ITU-T T.81, section H.1.2. All sums are modulo 2^16.
//!
//! ```text
//! c b
//! a x      x is predicted from its neighbours a, b and c
//! ```
//!
//! Each sample must wait for `a`. So a first pass, which vectorises, adds all that comes from the row above.

pub(crate) struct Predictor {
    /// Its number, from 1 to 7.
    pub(crate) kind: u8,
    pub(crate) components: usize,
    /// What stands in for the neighbours of the very first pixel.
    pub(crate) middle: u16,
    /// For the kinds that halve a sum, all of that sum but `a`. It has more than 16 bits.
    pub(crate) sums: Vec<i32>,
}

impl Predictor {
    /// Turns a row of differences into samples. `above` is the row before, unless this one starts a scan or an interval.
    pub(crate) fn undo(&mut self, above: Option<&[u16]>, row: &mut [u16]) {
        match self.components {
            1 => self.undo_pixels::<1>(above, row),
            2 => self.undo_pixels::<2>(above, row),
            3 => self.undo_pixels::<3>(above, row),
            _ => self.undo_pixels::<4>(above, row),
        }
    }

    fn undo_pixels<const N: usize>(&mut self, above: Option<&[u16]>, row: &mut [u16]) {
        let Some(above) = above else { return add_left([self.middle; N], row) };
        // A row's first pixel is predicted by the one above.
        let first: [u16; N] = std::array::from_fn(|at| row[at].wrapping_add(above[at]));
        row[..N].copy_from_slice(&first);
        let rest = &mut row[N..];
        let neighbours = above[N..].iter().zip(above).map(|(&b, &c)| (i32::from(b), i32::from(c)));
        match self.kind {
            1 => {}
            2 => return add(rest, neighbours.map(|(b, _)| b)),
            3 => return add(rest, neighbours.map(|(_, c)| c)),
            4 => add(rest, neighbours.map(|(b, c)| b - c)),
            5 => add(rest, neighbours.map(|(b, c)| (b - c) >> 1)),
            6 => return self.add_halves(first, rest, neighbours.map(|(b, c)| 2 * b - c)),
            _ => return self.add_halves(first, rest, neighbours.map(|(b, _)| b)),
        }
        add_left(first, rest);
    }

    /// Adds to each difference half the sum of its term and the sample to its left.
    fn add_halves<const N: usize>(
        &mut self,
        first: [u16; N],
        row: &mut [u16],
        terms: impl Iterator<Item = i32>,
    ) {
        self.sums.clear();
        self.sums.extend(
            row.iter()
                .zip(terms)
                .map(|(&difference, term)| 2 * i32::from(difference as i16) + term),
        );
        let mut left = first.map(i32::from);
        for (pixel, sums) in row.chunks_exact_mut(N).zip(self.sums.chunks_exact(N)) {
            for at in 0..N {
                left[at] = (left[at] + sums[at]) >> 1;
                if u16::try_from(left[at]).is_err() {
                    left[at] = wrap(left[at]);
                }
                pixel[at] = left[at] as u16;
            }
        }
    }
}

/// Few samples need this, and out of line it does not delay the others.
#[cold]
#[inline(never)]
fn wrap(sample: i32) -> i32 {
    (sample as u16).into()
}

fn add(row: &mut [u16], terms: impl Iterator<Item = i32>) {
    row.iter_mut().zip(terms).for_each(|(sample, term)| *sample = sample.wrapping_add(term as u16));
}

fn add_left<const N: usize>(mut left: [u16; N], row: &mut [u16]) {
    for pixel in row.chunks_exact_mut(N) {
        for (left, sample) in left.iter_mut().zip(pixel) {
            *left = left.wrapping_add(*sample);
            *sample = *left;
        }
    }
}
