//! The bound table, and how it follows the search from one solution to the next: by one exchange
//! for each facility that is elsewhere.

use super::grid::{strips, wide};
use super::locations::{Locations, holder, nowhere};
use super::quantise::Quantised;
use super::triangle::Rows;
use super::update::Update;
use crate::lanes::{Block, HALF, LANES, Lanes, each_lane};
use crate::model::GoOn;

pub(super) struct Table {
    /// Each swap's delta, less the scan's margin and any slack: by tile, and then by layer. Empty
    /// until the table is built.
    pub(super) bounds: Vec<Rows>,
    /// The permutation that the table is for.
    pub(super) locations: Box<Locations>,
}

impl Table {
    pub(super) fn new(size: usize) -> Self {
        Self { bounds: Vec::new(), locations: nowhere(size) }
    }

    #[inline(always)]
    pub(super) fn is_built(&self) -> bool {
        !self.bounds.is_empty()
    }

    pub(super) fn copy_from(&mut self, other: &Self) {
        self.bounds.clone_from(&other.bounds);
        self.locations.copy_from_slice(&other.locations);
    }

    /// Brings the table to the target, and says whether it got there before `go_on` said no.
    #[inline(always)]
    pub(super) fn follow<L: Lanes>(
        &mut self,
        lanes: L,
        problem: &Quantised,
        update: &mut Update,
        target: &Locations,
        go_on: GoOn<'_>,
    ) -> bool {
        // A build starts from a table without flows, and adds those of each facility in turn.
        let mut to_add = 0..0;
        if !self.is_built() {
            // An empty location has no flows, but its swaps have slack like any others.
            to_add =
                0..if problem.layers.has_slack { problem.layers.size } else { problem.occupied };
            if !self.start_at(problem, target, go_on) {
                self.bounds.clear();
                return false;
            }
        }
        loop {
            let is_exchange = to_add.is_empty();
            while update.has_room()
                && let Some(facility) = to_add.next()
            {
                let location = self.locations.as_flattened()[facility].into();
                let nothing = problem.layers.size;
                update.plan(
                    lanes,
                    problem,
                    &self.locations,
                    [facility, nothing],
                    [location, nothing],
                );
            }
            let is_last = to_add.is_empty() && self.plan_exchanges(lanes, problem, update, target);
            update.apply(lanes, problem, &mut self.bounds, is_exchange);
            if is_last {
                return true;
            }
            // One pass over a large table takes a tenth of a second, and a build has many.
            if !go_on(problem.layers.size) {
                self.bounds.clear();
                return false;
            }
        }
    }

    /// Plans as many as there is room for, and says whether they lead all the way to the target.
    #[inline(always)]
    fn plan_exchanges<L: Lanes>(
        &mut self,
        lanes: L,
        problem: &Quantised,
        update: &mut Update,
        target: &Locations,
    ) -> bool {
        for (block, wanted) in target.iter().enumerate() {
            let mut differing = lanes.differing(&self.locations[block], wanted);
            while let Some(lane) = each_lane(differing).next() {
                if !update.has_room() {
                    return false;
                }
                let (old, new) =
                    (self.locations[block][lane % (2 * LANES)], wanted[lane % (2 * LANES)]);
                differing &= differing - 1;
                if old != new {
                    let both = [block * 2 * LANES + lane, holder(lanes, &self.locations, new)];
                    self.locations.as_flattened_mut().swap(both[0], both[1]);
                    update.plan(lanes, problem, &self.locations, both, [new.into(), old.into()]);
                }
            }
        }
        true
    }

    /// Makes it the table of a problem without flows.
    fn start_at(&mut self, problem: &Quantised, target: &Locations, go_on: GoOn<'_>) -> bool {
        let Quantised { layers, triangle, .. } = problem;
        let size = layers.size;
        self.locations.copy_from_slice(target);
        self.bounds.reserve_exact(triangle.tiles.len() * layers.count());
        for (index, tile) in triangle.tiles.iter().enumerate() {
            for (k, scale) in layers.scales.iter().enumerate() {
                self.bounds.push([Block([-scale.scan_margin; LANES]); HALF]);
                let (Some(start), Some(rows)) = (&layers.start, self.bounds.last_mut()) else {
                    continue;
                };
                // What the facilities cost where one of them is.
                let at = |holder: usize| {
                    wide(&start.row(target.as_flattened()[holder].into())[k * strips(size)..])
                };
                for ((i, row), valid) in (tile.first_row..size).zip(rows).zip(tile.valid) {
                    for lane in each_lane(valid) {
                        let j = tile.strip * LANES + lane;
                        row.0[lane] += (at(i)[j] - at(j)[j]) + (at(j)[i] - at(i)[i]);
                    }
                }
            }
            if index % 256 == 255 && !go_on(size) {
                return false;
            }
        }
        true
    }
}
