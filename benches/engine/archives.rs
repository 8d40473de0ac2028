//! One successful insertion into archives of different sizes.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::Instant;

use criterion::{BenchmarkId, Criterion, SamplingMode};
use spls::{Archive, Permutation, Random};

const SIZE: usize = 30;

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
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    let layout = Permutation::random(SIZE, &mut Random::new(1)).unwrap();
    for objectives in [2, 3, 4] {
        for members in [1_000, 10_000, 100_000] {
            let points: Vec<_> = (0..members * 11 / 10).map(|n| point(n, objectives)).collect();
            let (earlier, measured) = points.split_at(members as usize * 9 / 10);
            // The mean while an archive grows from 90 % to 110 % of the size.
            let time = |insertions: u64| {
                let mut archive = Archive::new(SIZE, objectives).unwrap();
                let mut add =
                    |costs: &Vec<i64>| assert!(archive.add(costs, &layout, false).unwrap());
                earlier.iter().for_each(&mut add);
                let started = Instant::now();
                measured.iter().for_each(&mut add);
                started.elapsed().mul_f64(insertions as f64 / measured.len() as f64)
            };
            let id = BenchmarkId::new(format!("{objectives} objectives"), members);
            group.bench_function(id, |bencher| bencher.iter_custom(time));
        }
    }
}
