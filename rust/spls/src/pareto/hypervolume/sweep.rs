//! Sweeps for two and three dimensions. Positive floats sort as their bits do.

use std::cmp::Reverse;

pub(super) fn area(corners: &mut [[f64; 2]]) -> f64 {
    corners.sort_unstable_by_key(|corner| Reverse(corner[0].to_bits()));
    let (mut area, mut reached) = (0.0, 0.0);
    for &[x, y] in corners.iter() {
        let top = if y > reached { y } else { reached };
        area += x * (top - reached);
        reached = top;
    }
    area
}

/// Sweeps down the third axis, and keeps the staircase of the first two.
pub(super) fn volume(corners: &mut [[f64; 3]]) -> f64 {
    corners.sort_unstable_by_key(|corner| corner[0].to_bits());
    let mut by_depth: Vec<(u64, usize)> =
        corners.iter().enumerate().map(|(rank, corner)| (corner[2].to_bits(), rank)).collect();
    by_depth.sort_unstable_by_key(|&(depth, _)| Reverse(depth));

    // Along the staircase the first coordinate rises with rank, and the second falls.
    let mut staircase = RankSet::new(corners.len());
    let mut volume = 0.0;
    for (_, rank) in by_depth {
        let [mut right, top, depth] = corners[rank];
        let mut floor = staircase.after(rank).map_or(0.0, |next| corners[next][1]);
        if floor >= top {
            continue;
        }
        let mut gained = 0.0;
        loop {
            let previous = staircase.before(rank);
            let [left, height, _] = previous.map_or([0.0; 3], |previous| corners[previous]);
            gained += (right - left) * (top - floor);
            match previous {
                Some(previous) if height <= top => staircase.remove(previous),
                _ => break,
            }
            (right, floor) = (left, height);
        }
        staircase.insert(rank);
        volume += gained * depth;
    }
    volume
}

/// A set of ranks, as bits. Each level marks the non-empty words of the one below.
struct RankSet(Vec<Vec<u64>>);

impl RankSet {
    fn new(mut capacity: usize) -> Self {
        let mut levels = Vec::new();
        while levels.is_empty() || capacity > 1 {
            capacity = capacity.div_ceil(64);
            levels.push(vec![0; capacity]);
        }
        Self(levels)
    }

    fn insert(&mut self, mut rank: usize) {
        for level in &mut self.0 {
            level[rank / 64] |= 1 << (rank % 64);
            rank /= 64;
        }
    }

    fn remove(&mut self, mut rank: usize) {
        for level in &mut self.0 {
            level[rank / 64] &= !(1 << (rank % 64));
            rank /= 64;
            if level[rank] != 0 {
                break;
            }
        }
    }

    fn after(&self, rank: usize) -> Option<usize> {
        self.nearest(rank, |bit| !1 << bit, u64::trailing_zeros)
    }

    fn before(&self, rank: usize) -> Option<usize> {
        self.nearest(rank, |bit| (1 << bit) - 1, u64::ilog2)
    }

    /// Climbs until a word has bits on the wanted `side`, then descends by the `closest` bits.
    #[inline]
    fn nearest(
        &self,
        mut rank: usize,
        side: impl Fn(usize) -> u64,
        closest: impl Fn(u64) -> u32,
    ) -> Option<usize> {
        for (height, level) in self.0.iter().enumerate() {
            let word = level[rank / 64] & side(rank % 64);
            rank /= 64;
            if word != 0 {
                let found = rank * 64 + closest(word) as usize;
                let below = self.0[..height].iter().rev();
                return Some(below.fold(found, |at, level| at * 64 + closest(level[at]) as usize));
            }
        }
        None
    }
}
