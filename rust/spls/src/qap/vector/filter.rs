//! Finds the few neighbours that no known solution covers, without looking most of them up.
//!
//! ```text
//! keep (i, j) unless some known solution s has  s[k] <= centre[k] + delta[k](i, j)  for all k
//! ```
//!
//! Neighbours that the centre covers fall out in the scan, and on a wide front most others by the
//! attainment grid. The rest are handed out one at a time, to be looked up in the archives. Each
//! solution that a look-up finds becomes a *blocker*, which all later neighbours are tested against
//! sixteen at a time.
//!
//! Every delta here is a lower bound, so the true one is no smaller.

use super::attainment::AttainmentGrid;
use super::candidates::Candidates;
use crate::lanes::{Kernel, LANES, Lanes};

/// Past this many, blockers cost more to test than the look-ups that they save.
const MOST_BLOCKERS: usize = 256;

pub(super) struct DominanceFilter {
    pub(super) candidates: Candidates,
    pub(super) grid: AttainmentGrid,
    /// One bound for each layer, blocker after blocker. Deltas at or above all of them are out.
    blockers: Vec<i32>,
    /// The block of candidates in hand, its lanes that are still in, and the bounds that those
    /// have passed.
    pub(super) block: usize,
    pub(super) alive: u16,
    tested: usize,
}

impl DominanceFilter {
    pub(super) fn new(layers: usize) -> Self {
        let (candidates, grid) = (Candidates::new(layers), AttainmentGrid::default());
        Self { candidates, grid, blockers: Vec::new(), block: 0, alive: 0, tested: 0 }
    }

    pub(super) fn forget_blockers(&mut self) {
        self.blockers.clear();
    }

    #[inline(always)]
    pub(super) fn add_blocker(&mut self, bounds: &[i32]) {
        if self.blockers.len() < MOST_BLOCKERS * bounds.len() {
            // A loop, because a call to copy so few costs more.
            bounds.iter().for_each(|&bound| self.blockers.push(bound));
        }
    }

    /// Takes a block in hand, with all its candidates.
    #[inline(always)]
    pub(super) fn start_on(&mut self, block: usize) {
        (self.block, self.alive, self.tested) = (block, self.candidates.lanes_of(block), 0);
    }

    /// Tests the block in hand against the centre and the grid, once it has new bounds.
    #[inline(always)]
    pub(super) fn take_new_bounds<L: Lanes>(&mut self, lanes: L) {
        let mut lowest = lanes.splat(0);
        for column in &self.candidates.bounds {
            lowest = lanes.min(lowest, lanes.load(&column[self.block]));
        }
        (self.alive, self.tested) = (self.alive & lanes.less(lowest, lanes.splat(0)), 0);
        if self.grid.is_ready {
            self.alive &= self.grid.open(lanes, &self.candidates.bounds, self.block);
        }
    }

    /// Whether `PassBlockers` has anything to do.
    #[inline(always)]
    pub(super) fn needs_passing(&self) -> bool {
        match self.alive {
            0 => (self.block + 1) * LANES < self.candidates.len,
            _ => self.tested < self.blockers.len(),
        }
    }

    #[inline(always)]
    fn pass_blockers<L: Lanes, const LAYERS: usize>(&mut self, lanes: L, count: usize) {
        let columns = &self.candidates.bounds[..count];
        let (mut block, mut alive, mut blockers) =
            (self.block, self.alive, &self.blockers[self.tested..]);
        loop {
            let mut deltas = [lanes.splat(0); LAYERS];
            for (deltas, column) in deltas.iter_mut().zip(columns) {
                *deltas = lanes.load(&column[block]);
            }
            while let Some((bounds, rest)) = blockers.split_at_checked(count).filter(|_| alive != 0)
            {
                let mut passes = 0;
                for (&deltas, &bound) in deltas.iter().zip(bounds) {
                    passes |= lanes.less(deltas, lanes.splat(bound));
                }
                (alive, blockers) = (alive & passes, rest);
            }
            if alive != 0 || (block + 1) * LANES >= self.candidates.len {
                break;
            }
            block += 1;
            (alive, blockers) = (self.candidates.lanes_of(block), &self.blockers);
        }
        (self.block, self.alive, self.tested) = (block, alive, self.blockers.len());
    }
}

/// Goes on to the next block in which some candidate passes all blockers, or else to the last.
pub(super) struct PassBlockers<'a>(pub(super) &'a mut DominanceFilter);

impl Kernel for PassBlockers<'_> {
    const HAS_DOTS: bool = false;
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        match self.0.candidates.bounds.len() {
            2 => self.0.pass_blockers::<L, 2>(lanes, 2),
            3 => self.0.pass_blockers::<L, 3>(lanes, 3),
            4 => self.0.pass_blockers::<L, 4>(lanes, 4),
            count => self.0.pass_blockers::<L, { crate::MAX_OBJECTIVES }>(lanes, count),
        }
    }
}
