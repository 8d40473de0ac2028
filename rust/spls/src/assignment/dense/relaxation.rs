//! A start from the continuous relaxation, by graduated assignment (Gold and Rangarajan, 1996).
//!
//! Each facility is spread over all locations, in shares that add up to 1 both ways. A step works
//! out what each facility would cost at each location, given the others' shares, and shifts the
//! shares towards the cheap ones. They harden as the steps go on. All facilities move at once, so
//! this finds structure that is spread too thinly for any swap to notice.
//!
//! No operation is fused or reordered, so every processor gets the same numbers.

use super::DenseCosts;
use super::square::{Rows, Square, WIDTH, dot, folded};
use crate::assignment::{GoOn, Rules, Work};
use crate::lanes::{InstructionSet, Kernel, Lanes};
use crate::{Permutation, Random};

/// The first and the last `Step::hardness`.
const HARDNESS: (f64, f64) = (1.0, 20.0);
/// How far a step goes towards the shares that the costs call for. All the way, they would swing.
const RATE: f32 = 0.2;
/// Of scaling rows and columns. With fewer, a few hubs crowd into the same locations.
const PASSES: usize = 20;
/// A share's logarithm is never further than this below the greatest in its row.
const LEAST_LOGARITHM: f32 = -40.0;

pub(crate) struct Relaxation<'a> {
    costs: &'a DenseCosts,
    rules: Option<&'a Rules>,
    /// Each part's flows and distances.
    parts: Vec<[Rows; 2]>,
    /// By facility and location: the shares, their logarithms before scaling, and the costs.
    shares: Square,
    logarithms: Square,
    gradient: Square,
    scratch: [Square; 3],
    /// The factor for each location that makes its shares add up to 1.
    column_factors: Vec<f32>,
}

impl<'a> Relaxation<'a> {
    /// The work of a step, where flows and distances have so many entries that are not zero.
    pub(crate) fn work_of_step(size: usize, entries: usize) -> Work {
        (size.next_multiple_of(WIDTH) * (11 * size + entries / 16)) as Work
    }

    pub(crate) fn new(
        costs: &'a DenseCosts,
        rules: Option<&'a Rules>,
        random: &mut Random,
    ) -> Self {
        let size = costs.size;
        let listed = |matrix: &[i16]| -> Rows {
            let entries = |row: &[i16]| {
                (0..)
                    .zip(row)
                    .filter(|entry| *entry.1 != 0)
                    .map(|(at, &v)| (at, v.into()))
                    .collect()
            };
            matrix.chunks(size).map(entries).collect()
        };
        let parts = costs.parts.iter().map(|part| [listed(&part.flows), listed(&part.distances)]);
        let zeros = Square::zeros(size);
        let mut logarithms = zeros.clone();
        for facility in 0..size {
            logarithms.row_mut(facility).fill_with(|| random.fraction() as f32);
        }
        Self {
            costs,
            rules,
            parts: parts.collect(),
            shares: zeros.clone(),
            logarithms,
            gradient: zeros.clone(),
            scratch: [zeros.clone(), zeros.clone(), zeros],
            column_factors: vec![1.0; size],
        }
    }

    /// Takes so many steps, or as many as `go_on` allows, and rounds the shares to a solution. It
    /// may break rules.
    pub(crate) fn solve(mut self, steps: usize, go_on: GoOn<'_>) -> Option<Permutation> {
        let (softest, hardest) = HARDNESS;
        for step in 0..steps {
            let hardness = softest * libm::pow(hardest / softest, step as f64 / steps as f64);
            let step = Step { relaxation: &mut self, hardness: hardness as f32, go_on };
            InstructionSet::chosen().run(step)?;
        }
        Some(self.rounded())
    }

    /// The surest facilities choose first, each the free location where it has most.
    fn rounded(&self) -> Permutation {
        let (size, share) =
            (self.costs.size, |f: usize, at: usize| self.shares.row(f)[at].to_bits());
        let mut facilities: Vec<usize> = (0..size).collect();
        facilities.sort_by_cached_key(|&f| (0..size).map(|at| !share(f, at)).min());
        let (mut entries, mut free) = (vec![0; size], (0..size).collect::<Vec<_>>());
        for facility in facilities {
            let best = (0..free.len()).max_by_key(|&place| share(facility, free[place]));
            entries[facility] = best.map_or(0, |place| free.swap_remove(place) as u16);
        }
        Permutation::from_entries(&entries)
    }

    /// Sets the shares from their logarithms, and scales rows and columns in turn (Sinkhorn, 1964).
    #[inline(always)]
    fn balance(&mut self, go_on: GoOn<'_>) -> Option<()> {
        let size = self.costs.size;
        for facility in 0..size {
            let (logarithms, shares) =
                (self.logarithms.row(facility), self.shares.row_mut(facility));
            let most =
                folded(logarithms, logarithms, f32::MIN, |a, b, _| if b > a { b } else { a });
            for (share, &logarithm) in shares.iter_mut().zip(logarithms) {
                *share = exponential(logarithm - most);
            }
            if let Some(rules) = self.rules.filter(|rules| facility < rules.occupied()) {
                let barred = (0..size).filter(|&at| !rules.domains.get(facility, at));
                barred.for_each(|at| shares[at] = 0.0);
            }
        }
        let mut totals = vec![0.0; size];
        for pass in 0..=PASSES {
            go_on(size).then_some(())?;
            totals.fill(f32::MIN_POSITIVE);
            for facility in 0..size {
                let shares = self.shares.row_mut(facility);
                let factor = 1.0 / (dot(shares, &self.column_factors) + 1e-30);
                for ((total, share), column) in
                    totals.iter_mut().zip(shares).zip(&self.column_factors)
                {
                    *total += factor * *share;
                    if pass == PASSES {
                        *share *= factor * column;
                    }
                }
            }
            if pass < PASSES {
                for (factor, total) in self.column_factors.iter_mut().zip(&totals) {
                    *factor = (1.0 / total).clamp(1e-9, 1e9);
                }
            }
        }
        Some(())
    }

    /// `gradient = linear + sum of flows * shares * transposed distances`.
    #[inline(always)]
    fn differentiate(&mut self, go_on: GoOn<'_>) -> Option<()> {
        let [product, transposed, by_location] = &mut self.scratch;
        by_location.clear();
        for [flows, distances] in &self.parts {
            product.clear();
            product.add_product(flows, &self.shares, go_on)?;
            transposed.transpose_of(product);
            by_location.add_product(distances, transposed, go_on)?;
        }
        self.gradient.transpose_of(by_location);
        for (facility, costs) in self.costs.linear.chunks(self.costs.size).enumerate() {
            for (entry, &cost) in self.gradient.row_mut(facility).iter_mut().zip(costs) {
                *entry += cost as f32;
            }
        }
        Some(())
    }

    /// Takes each row's and each column's mean off the gradient, which changes no choice, and
    /// returns the root mean square of what is left.
    #[inline(always)]
    fn centre(&mut self) -> f32 {
        let size = self.costs.size;
        let (each, mut means) = (vec![1.0 / size as f32; size], vec![0.0; size]);
        for facility in 0..size {
            let row = self.gradient.row_mut(facility);
            let mean = dot(row, &each);
            for (entry, column_mean) in row.iter_mut().zip(&mut means) {
                *entry -= mean;
                *column_mean += *entry * each[0];
            }
        }
        let mut squares = 0.0;
        for facility in 0..size {
            let row = self.gradient.row_mut(facility);
            row.iter_mut().zip(&means).for_each(|(entry, mean)| *entry -= mean);
            squares += dot(row, row);
        }
        squares.sqrt() * each[0]
    }
}

struct Step<'s, 'a> {
    relaxation: &'s mut Relaxation<'a>,
    /// The logarithm of the ratio of two shares whose costs differ by a typical amount.
    hardness: f32,
    go_on: GoOn<'s>,
}

impl Kernel for Step<'_, '_> {
    const HAS_DOTS: bool = false;
    type Output = Option<()>;

    #[inline(always)]
    fn run<L: Lanes>(self, _: L) -> Option<()> {
        let Self { relaxation, hardness, go_on } = self;
        relaxation.balance(go_on)?;
        relaxation.differentiate(go_on)?;
        let factor = RATE * hardness / relaxation.centre().max(1e-9);
        // The scaling of the columns carries over, so the next step has less of it to do.
        let drift: Vec<f32> =
            relaxation.column_factors.iter().map(|&factor| libm::logf(factor)).collect();
        relaxation.column_factors.fill(1.0);
        for facility in 0..relaxation.costs.size {
            let costs = relaxation.gradient.row(facility).iter().zip(&drift);
            for (logarithm, (cost, drift)) in
                relaxation.logarithms.row_mut(facility).iter_mut().zip(costs)
            {
                *logarithm = (1.0 - RATE) * *logarithm + drift - factor * cost;
            }
        }
        Some(())
    }
}

/// Within 0.4 % of `exp`, for powers from `LEAST_LOGARITHM` to 0.
#[inline(always)]
fn exponential(power: f32) -> f32 {
    // Adding 1.5 * 2^23 leaves the nearest whole number in the low bits.
    const SHIFT: f32 = (3 << 22) as f32;
    let doublings =
        if power > LEAST_LOGARITHM { power } else { LEAST_LOGARITHM } * std::f32::consts::LOG2_E;
    let whole = doublings + SHIFT;
    let rest = doublings - (whole - SHIFT);
    let fraction = 1.0 + rest * (0.7034 + rest * 0.2402);
    f32::from_bits(fraction.to_bits().wrapping_add(whole.to_bits() << 23))
}
