//! One successful insertion into archives of different sizes.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::{Duration, Instant};

use criterion::{BenchmarkId, Criterion};
use spls::{Archive, Permutation, Random};

const SIZE: usize = 30;
/// The insertions made before the archive is put back to its size.
const BATCH: u64 = 1000;

/// Points on a plane, so that none dominates another.
fn point(number: u64, objectives: usize) -> Vec<i64> {
    let coordinate = |axis: usize| {
        let mut hasher = DefaultHasher::new();
        (number, axis).hash(&mut hasher);
        (hasher.finish() >> 24) as i64
    };
    let mut point: Vec<i64> = (1..objectives).map(coordinate).collect();
    point.push(-point.iter().sum::<i64>());
    point
}

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("insertion");
    let layout = Permutation::random(SIZE, &mut Random::new(1)).unwrap();
    for objectives in [2, 3, 4] {
        for members in [1_000, 10_000, 100_000] {
            let mut full = Archive::new(SIZE, objectives).unwrap();
            for number in 0..members {
                full.add(&point(number, objectives), &layout, false).unwrap();
            }
            let count = BATCH.min(members / 10);
            let fresh: Vec<_> = (members..=members + count).map(|n| point(n, objectives)).collect();
            let time = |insertions: u64| {
                let mut spent = Duration::ZERO;
                for done in (0..insertions).step_by(count as usize) {
                    // A copy has no room to spare, and growing it is not what is measured.
                    let mut archive = full.clone();
                    archive.add(&fresh[0], &layout, false).unwrap();
                    let started = Instant::now();
                    for costs in fresh[1..].iter().take((insertions - done) as usize) {
                        assert!(archive.add(costs, &layout, false).unwrap());
                    }
                    spent += started.elapsed();
                }
                spent
            };
            let id = BenchmarkId::new(format!("{objectives} objectives"), members);
            group.bench_function(id, |bencher| bencher.iter_custom(time));
        }
    }
}
