//! The vector kernels on one objective, reached through the steps of a tabu search.
//! An element is one useful product, as in `peak`.

use criterion::{BenchmarkId, Criterion, Throughput};
use spls::{Generator, Permutation, Problem, Random, Swap};

pub fn bench(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group(spls::instruction_set());
    for size in [75, 256] {
        let problem = Generator::new(size).objectives(1).uniform(1).unwrap();
        let random = &mut Random::new(1);
        let start = Permutation::random(size, random).unwrap();
        let mut neighbourhood = problem.neighbourhood().unwrap();
        neighbourhood.centre(&start, &[0]);
        neighbourhood.batch().unwrap().set_weights(&[1.0]);
        let mut cost = [0];

        // With no exchange the table stays as it is, which leaves the scan alone.
        for exchanges in [0, 1] {
            let other = start.mutate(exchanges, random).unwrap();
            let mut centres = [&start, &other].into_iter().cycle();
            let products = 4 * exchanges * size * size + size * (size - 1);
            let id = BenchmarkId::new(format!("{exchanges} exchanges and a scan"), size);
            group.throughput(Throughput::Elements(products as u64)).bench_function(id, |bencher| {
                bencher.iter(|| {
                    neighbourhood.centre(centres.next().unwrap(), &[0]);
                    let batch = neighbourhood.batch().unwrap();
                    batch.best_move(&|_, _| true, None, &mut cost, &mut |_| true)
                })
            });
        }

        let (swap, id) = (Swap::new(3, 40).unwrap(), BenchmarkId::new("one neighbour", size));
        group
            .throughput(Throughput::Elements(size as u64))
            .bench_function(id, |bencher| bencher.iter(|| neighbourhood.costs(swap, &mut cost)));
    }
}
