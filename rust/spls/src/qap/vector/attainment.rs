//! A coarse copy of the attainment surface: the edge of what the known solutions cover. On a wide
//! front it rules out most neighbours, sixteen at a time, before any is looked up in an archive.
//!
//! All objectives but the last are cut into cells. Each cell holds the least last cost of the
//! known solutions that are no worse than its best corner in the others. Known costs are rounded
//! up and neighbours' costs down, so what the grid calls covered is covered.
//!
//! While one search runs, what is covered stays covered. So an old grid is only less sharp, and
//! it is made afresh once the look-ups that it failed to save have cost as much.

use super::candidates::Column;
use super::layer::Scale;
use crate::Cost;
use crate::cost::sealed::Number;
use crate::lanes::Lanes;
use crate::pareto::DominanceView;

/// With more objectives the cells are too coarse to rule out much.
const MOST_AXES: usize = 4;
/// On a narrower front, blockers alone do as well.
const LEAST_POINTS: usize = 64;
const CELLS_PER_POINT: usize = 4;
/// A grid is made afresh once there has been a miss for so many known solutions.
const POINTS_PER_MISS: usize = 2;
/// Indices are worked out in 16 bits.
const MOST_CELLS: usize = i16::MAX as usize;
/// The steps of the last objective. Twice that and a delta together fit 32 bits.
const LEVELS: i64 = 1 << 28;
/// The most units that a cost may be, for a float to hold it to within a small part of one.
const LARGEST_COST: f64 = (1u64 << 50) as f64;

/// One objective, in the table's units.
#[derive(Clone, Copy, Default)]
struct Axis {
    /// Where cell 0 starts. That cell stays empty, and stands for everything before it too.
    origin: i64,
    /// A cell is two to this power wide.
    bits: u32,
    cells: i32,
    /// The centre's cell, and how far into it the centre is.
    centre: (i32, i32),
}

#[derive(Default)]
pub(super) struct AttainmentGrid {
    /// Empty until it is made.
    axes: Vec<Axis>,
    least_levels: Vec<i32>,
    /// Whether it is made, and holds the centre.
    pub(super) is_ready: bool,
    /// The covered neighbours that it has failed to rule out since it was made.
    pub(super) misses: usize,
}

impl AttainmentGrid {
    /// For when solutions that were known are known no longer.
    pub(super) fn forget(&mut self) {
        self.axes.clear();
        (self.is_ready, self.misses) = (false, 0);
    }

    /// Gets ready for a centre's neighbours, if a grid is worth having.
    #[inline]
    pub(super) fn prepare<C: Cost>(
        &mut self,
        centre: &[C],
        known: &DominanceView<'_, C>,
        scales: &[Scale],
    ) {
        let points = known.len_at_most();
        if points >= LEAST_POINTS && self.misses * POINTS_PER_MISS >= points {
            self.forget();
            if (2..=MOST_AXES).contains(&scales.len()) && self.make(known, scales).is_none() {
                self.forget();
            }
        }
        self.is_ready = !self.axes.is_empty();
        for ((axis, &cost), scale) in self.axes.iter_mut().zip(centre).zip(scales) {
            let units = cost.as_f64() * scale.per_unit;
            // One unit less, since rounding to the nearest may have raised it.
            let offset = units.ticks(1.0).wrapping_sub(axis.origin + 1);
            let cell = offset >> axis.bits;
            self.is_ready &= units.abs() < LARGEST_COST && cell.unsigned_abs() < 2 * LEVELS as u64;
            axis.centre = (cell as i32, (offset & ((1 << axis.bits) - 1)) as i32);
        }
    }

    /// `None` if the costs are too large or too far apart.
    #[inline(never)]
    fn make<C: Cost>(&mut self, known: &DominanceView<'_, C>, scales: &[Scale]) -> Option<()> {
        let (mut points, last) = (Vec::with_capacity(known.len_at_most()), scales.len() - 1);
        let (mut least, mut most) = ([i64::MAX; MOST_AXES], [i64::MIN; MOST_AXES]);
        for costs in known.costs() {
            let mut point = [0; MOST_AXES];
            for (k, (cost, scale)) in (0..MOST_AXES).zip(costs.iter().zip(scales)) {
                let units = Some(cost.as_f64() * scale.per_unit)
                    .filter(|units| units.abs() < LARGEST_COST)?;
                // One unit more, since rounding to the nearest may have lowered it.
                point[k] = units.ticks(1.0) + 1;
                (least[k], most[k]) = (least[k].min(point[k]), most[k].max(point[k]));
            }
            points.push(point);
        }
        let wanted = (points.len() * CELLS_PER_POINT).min(MOST_CELLS);
        let side = (libm::pow(wanted as f64, 1.0 / last as f64) as i64).max(3);
        for k in 0..=last {
            let (range, cells) =
                (most[k].checked_sub(least[k])?, if k < last { side } else { LEVELS });
            let bits = (0..29).find(|bits| (range + (1 << bits) - 1) >> bits <= cells - 2)?;
            let cells = ((range + (1 << bits) - 1) >> bits) as i32 + 2;
            self.axes.push(Axis { origin: least[k] - (1 << bits), bits, cells, centre: (0, 0) });
        }
        let (axes, levels) = (&self.axes, &mut self.least_levels);
        levels.clear();
        levels.resize(axes[..last].iter().map(|axis| axis.cells as usize).product(), i32::MAX);
        for point in points {
            let cell =
                |k: usize| (point[k] - axes[k].origin + (1 << axes[k].bits) - 1) >> axes[k].bits;
            let index = (0..last).fold(0, |index, k| index * i64::from(axes[k].cells) + cell(k));
            levels[index as usize] = levels[index as usize].min(cell(last) as i32);
        }
        let mut stride = 1;
        for axis in axes[..last].iter().rev() {
            levels
                .chunks_mut(stride * axis.cells as usize)
                .for_each(|line| spread_minima(line, stride));
            stride *= axis.cells as usize;
        }
        Some(())
    }

    /// The lanes of a block of bounds that it does not show to be covered. It must be ready.
    #[inline(always)]
    pub(super) fn open<L: Lanes>(&self, lanes: L, bounds: &[Column], block: usize) -> u16 {
        let (mut index, mut cell, mut cells) = (lanes.splat(0), lanes.splat(0), 1);
        for (axis, column) in self.axes.iter().zip(bounds) {
            let inside = lanes.min(lanes.max(cell, lanes.splat(0)), lanes.splat(cells - 1));
            index = lanes.add_dot(inside, index, lanes.splat(cells));
            let further = lanes.add(lanes.load(&column[block]), lanes.splat(axis.centre.1));
            cell = lanes.add(lanes.shift_right(further, axis.bits), lanes.splat(axis.centre.0));
            cells = axis.cells;
        }
        lanes.less(cell, lanes.gather(&self.least_levels, index))
    }
}

/// Lowers each value to the one `stride` before it, if that is less.
fn spread_minima(values: &mut [i32], stride: usize) {
    if stride == 1 {
        let mut least = i32::MAX;
        return values
            .iter_mut()
            .for_each(|value| (least, *value) = (least.min(*value), least.min(*value)));
    }
    values.chunks_mut(stride).reduce(|before, row| {
        row.iter_mut().zip(before).for_each(|(value, before)| *value = (*value).min(*before));
        row
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lanes::{Block, InstructionSet, Kernel, LANES};
    use crate::pareto::BaseArchive;
    use crate::{Archive, Member, Random};

    struct Open<'a>(&'a AttainmentGrid, &'a [Column]);

    impl Kernel for Open<'_> {
        type Output = u16;

        #[inline(always)]
        fn run<L: Lanes>(self, lanes: L) -> u16 {
            self.0.open(lanes, self.1, 0)
        }
    }

    #[test]
    fn it_rules_out_covered_neighbours_and_no_others() {
        let random = &mut Random::new(1);
        for (count, span) in [2, 3, 4].into_iter().flat_map(|k| [300, 1 << 28].map(|s| (k, s))) {
            // Points on a plane, so that none dominates another.
            let mut point = || {
                let mut costs: Vec<i64> = (1..count).map(|_| random.below(span) as i64).collect();
                costs.push(-costs.iter().sum::<i64>());
                costs
            };
            let [own, archive] = [100, 300].map(|members| {
                let mut archive = Archive::empty(0, count, true);
                for _ in 0..members {
                    archive.offer(Member { costs: &point(), entries: &[], visited: true });
                }
                archive
            });
            let start: Vec<i64> = point().iter().map(|cost| cost + span as i64 / 4).collect();
            let base = Some(BaseArchive { archive: &archive, start: Some(&start) });
            let known = DominanceView { own: &own, base };
            let scales = vec![Scale { per_unit: 1.0, ..Scale::default() }; count];
            let mut grid = AttainmentGrid { misses: known.len_at_most(), ..Default::default() };
            let (mut covered, mut ruled_out) = (0, 0);
            for centre in own.costs() {
                grid.prepare(centre, &known, &scales);
                assert!(grid.is_ready);
                let (mut bounds, reach) =
                    (vec![[Block::default(); _]; count], span >> random.below(8));
                for column in &mut bounds {
                    column[0].0.fill_with(|| random.below(3 * reach) as i32 - reach as i32);
                }
                let open = InstructionSet::chosen().run(Open(&grid, &bounds));
                for lane in 0..LANES {
                    let after = |k: usize| centre[k] + i64::from(bounds[k][0].0[lane]);
                    let is_covered = known.cover(&(0..count).map(after).collect::<Vec<_>>());
                    assert!(is_covered || open >> lane & 1 == 1, "{count} objectives, span {span}");
                    covered += usize::from(is_covered);
                    ruled_out += usize::from(open >> lane & 1 == 0);
                }
            }
            assert!(5 * ruled_out > covered, "{ruled_out} of {covered}");
        }
    }
}
