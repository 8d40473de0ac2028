//! Some facilities on their locations, held so that a swap's delta is one dot product:
//!
//! ```text
//! delta(a, b) = sum over g of (F[a][g] - F[b][g]) * (D[b][g] - D[a][g])  +  2 * F[a][b] * D[a][b]
//! ```
//!
//! Here `D[a][g]` is the distance between where `a` and `g` are now, and the last term belongs to
//! symmetric parts only. Making a swap trades two rows and two columns of `D`, in O(n), where a gain
//! table takes O(n^2). That suits annealing, which makes many of the swaps that it tries.

use bytemuck::{cast_slice, cast_slice_mut};

use super::DenseCosts;
use crate::assignment::Rules;
use crate::lanes::{Block, InstructionSet, Kernel, LANES, Lanes};
use crate::{Permutation, Swap};

/// The 16-bit numbers in a block.
pub(super) const ENTRIES: usize = 2 * LANES;

/// A whole solution, or a *window* of it: some of its positions, while the others stay put. Its
/// *members* are numbered from 0, and so are their *slots*, the locations that they can take.
pub(crate) struct Arrangement<'r> {
    /// Each member's position in the solution.
    pub(super) positions: Vec<usize>,
    /// The whole solution, which follows the swaps.
    pub(super) entries: Vec<u16>,
    pub(super) slots: Vec<u16>,
    /// The members from this one on are empty locations.
    pub(super) occupied: usize,
    rules: Option<&'r Rules>,
    /// The parts, the leading ones that are symmetric, and the blocks that each takes in a row.
    parts: usize,
    pub(super) symmetric: usize,
    pub(super) width: usize,
    /// A row for each member, with one part after another.
    pub(super) flows: Vec<Block>,
    pub(super) distances: Vec<Block>,
    /// By member and slot. Empty if all are zero.
    pub(super) linear: Vec<i32>,
}

impl<'r> Arrangement<'r> {
    /// The whole of a lawful solution.
    pub(crate) fn new(
        costs: &DenseCosts,
        rules: Option<&'r Rules>,
        solution: &Permutation,
    ) -> Self {
        let (size, entries) = (costs.size, solution.entries());
        let parts = (costs.parts.len(), costs.symmetric);
        let mut whole = Self::blank((0..size).collect(), entries, costs.occupied, rules, parts);
        (whole.slots, whole.linear) = (entries.to_vec(), costs.linear.clone());
        for (index, part) in costs.parts.iter().enumerate() {
            for (member, &at) in entries.iter().enumerate() {
                let (flows, distances) = whole.rows_mut(member, index);
                flows.copy_from_slice(&part.flows[member * size..][..size]);
                let from_here = &part.distances[usize::from(at) * size..][..size];
                distances
                    .iter_mut()
                    .zip(entries)
                    .for_each(|(d, &to)| *d = from_here[usize::from(to)]);
            }
        }
        whole
    }

    fn blank(
        positions: Vec<usize>,
        entries: &[u16],
        occupied: usize,
        rules: Option<&'r Rules>,
        (parts, symmetric): (usize, usize),
    ) -> Self {
        let (size, width) = (positions.len(), positions.len().div_ceil(ENTRIES));
        let flows = vec![Block::default(); size * width * parts];
        let (distances, entries, slots) =
            (flows.clone(), entries.to_vec(), (0..size as u16).collect());
        let linear = Vec::new();
        Self {
            positions,
            entries,
            slots,
            occupied,
            rules,
            parts,
            symmetric,
            width,
            flows,
            distances,
            linear,
        }
    }

    /// The window of these members, which ascend. Flows to the others become linear costs.
    pub(crate) fn window(&self, members: &[usize]) -> Self {
        let positions = members.iter().map(|&member| self.positions[member]).collect();
        let occupied = members.partition_point(|&member| member < self.occupied);
        let mut window = Self::blank(
            positions,
            &self.entries,
            occupied,
            self.rules,
            (self.parts, self.symmetric),
        );
        for part in 0..self.parts {
            for (own, &member) in members.iter().enumerate() {
                let (flows, distances) = window.rows_mut(own, part);
                for (to, from) in
                    [(flows, self.flows(member, part)), (distances, self.distances(member, part))]
                {
                    to.iter_mut().zip(members).for_each(|(entry, &other)| *entry = from[other]);
                }
            }
        }
        window.linear =
            InstructionSet::chosen().run(Outside { whole: self, window: &window, members });
        window
    }

    /// Makes the swaps that a window of these members has made.
    pub(crate) fn take_over(&mut self, window: &Self, members: &[usize]) {
        for (own, &member) in members.iter().enumerate() {
            let wanted = window.entries[self.positions[member]];
            let holder =
                members[own..].iter().find(|&&m| self.entries[self.positions[m]] == wanted);
            if let Some(&holder) = holder.filter(|&&holder| holder != member) {
                self.swap(member, holder);
            }
        }
    }

    /// Puts each member in the slot that it had earlier.
    pub(super) fn go_back_to(&mut self, slots: &[u16]) {
        for (member, wanted) in slots.iter().enumerate() {
            if let Some(further @ 1..) = self.slots[member..].iter().position(|slot| slot == wanted)
            {
                self.swap(member, member + further);
            }
        }
    }

    pub(crate) fn solution(&self) -> Permutation {
        Permutation::from_entries(&self.entries)
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.positions.len()
    }

    /// The blocks in a row.
    #[inline(always)]
    pub(super) fn stride(&self) -> usize {
        self.width * self.parts
    }

    #[inline(always)]
    pub(super) fn flows(&self, member: usize, part: usize) -> &[i16] {
        &cast_slice(&self.flows[member * self.stride() + part * self.width..])[..self.len()]
    }

    #[inline(always)]
    pub(super) fn distances(&self, member: usize, part: usize) -> &[i16] {
        &cast_slice(&self.distances[member * self.stride() + part * self.width..])[..self.len()]
    }

    fn rows_mut(&mut self, member: usize, part: usize) -> (&mut [i16], &mut [i16]) {
        let (first, size) = (member * self.stride() + part * self.width, self.len());
        let (flows, distances) = (&mut self.flows[first..], &mut self.distances[first..]);
        (&mut cast_slice_mut(flows)[..size], &mut cast_slice_mut(distances)[..size])
    }

    #[inline(always)]
    pub(super) fn linear(&self, member: usize, in_place_of: usize) -> i32 {
        let index = member * self.len() + usize::from(self.slots[in_place_of]);
        self.linear.get(index).copied().unwrap_or(0)
    }

    /// Whether a swap keeps the rules.
    #[inline(always)]
    pub(super) fn allows(&self, a: usize, b: usize) -> bool {
        let Some(rules) = self.rules else { return true };
        rules.allows(&self.entries, Swap::of(self.positions[a], self.positions[b]))
    }

    /// For two different members.
    #[inline(always)]
    pub(super) fn swap(&mut self, a: usize, b: usize) {
        let (a, b, stride, length) = (a.min(b), a.max(b), self.stride(), self.width * ENTRIES);
        self.entries.swap(self.positions[a], self.positions[b]);
        self.slots.swap(a, b);
        let (before, after) = self.distances.split_at_mut(b * stride);
        for (upper, lower) in before[a * stride..][..stride].iter_mut().zip(after) {
            (*upper, *lower) = (*lower, *upper);
        }
        for row in cast_slice_mut::<_, i16>(&mut self.distances).chunks_exact_mut(length) {
            row.swap(a, b);
        }
    }

    /// The flows of member `a`, times the distances from where `b` is.
    #[inline(always)]
    fn product<L: Lanes>(&self, lanes: L, a: usize, b: usize) -> i32 {
        let (stride, mut sum) = (self.stride(), lanes.splat(0));
        for (flows, distances) in
            self.flows[a * stride..][..stride].iter().zip(&self.distances[b * stride..])
        {
            sum = lanes.add_dot(sum, lanes.load(flows), lanes.load(distances));
        }
        lanes.sum(sum)
    }
}

/// What each member of a window costs in each slot, with all that is outside it.
struct Outside<'a, 'r> {
    whole: &'a Arrangement<'r>,
    window: &'a Arrangement<'r>,
    members: &'a [usize],
}

impl Kernel for Outside<'_, '_> {
    type Output = Vec<i32>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Vec<i32> {
        let Self { whole, window, members } = self;
        let mut costs = Vec::with_capacity(members.len().pow(2));
        for (a, &member) in members.iter().enumerate() {
            for (b, &holder) in members.iter().enumerate() {
                let all =
                    whole.product(lanes, member, holder).wrapping_add(whole.linear(member, holder));
                costs.push(all.wrapping_sub(window.product(lanes, a, b)));
            }
        }
        costs
    }
}
