//! A problem with moves of its own: a travelling salesman with two objectives, searched by 2-opt.
//!
//! `cargo run --release --example tour`

use spls::model::{Attributes, Centre, Evaluation, Model, Moves, Violation};
use spls::{Permutation, Random, Run, Solver};

/// A solution lists the cities in the order in which they are visited.
struct Tour {
    /// What the edge between two cities costs in each objective, the same in both directions.
    edges: Vec<Vec<[i64; 2]>>,
}

impl Model for Tour {
    type Cost = i64;
    type Moves<'m> = TwoOpt<'m>;

    fn size(&self) -> usize {
        self.edges.len()
    }

    fn objectives(&self) -> usize {
        2
    }

    fn evaluate(&self, tour: &Permutation, costs: &mut [i64]) -> Evaluation {
        let edge = |at| self.edges[tour.at(at)][tour.at((at + 1) % tour.len())];
        for (k, cost) in costs.iter_mut().enumerate() {
            *cost = (0..tour.len()).map(|at| edge(at)[k]).sum();
        }
        Ok(Violation::NONE)
    }

    fn moves(&self) -> TwoOpt<'_> {
        let size = self.size();
        let stretches =
            (1..size).flat_map(|first| (first + 1..size).map(move |last| (first, last)));
        TwoOpt { edges: &self.edges, stretches: stretches.collect() }
    }
}

/// Reverses a stretch of the tour. Only the edges at its two ends change, so a delta takes O(1).
struct TwoOpt<'m> {
    edges: &'m [Vec<[i64; 2]>],
    stretches: Vec<(usize, usize)>,
}

impl Moves<i64> for TwoOpt<'_> {
    /// The first and the last position of the stretch.
    type Move = (usize, usize);

    fn count(&self) -> usize {
        self.stretches.len()
    }

    fn nth(&self, _: &Permutation, number: usize) -> Option<Self::Move> {
        Some(self.stretches[number])
    }

    fn apply(&self, (first, last): Self::Move, tour: &mut Permutation) {
        tour.reverse(first..=last);
    }

    /// The edges that go and come, so that tabu search does not put back what it has just taken
    /// out.
    fn attributes(&self, tour: &Permutation, (first, last): Self::Move) -> Attributes {
        let [a, b, c, d] = [first - 1, first, last, (last + 1) % tour.len()].map(|at| tour.at(at));
        let edge = |from: usize, to: usize| (from.min(to), from.max(to));
        Attributes { removed: [edge(a, b), edge(c, d)], added: [edge(a, c), edge(b, d)] }
    }

    fn evaluate(&mut self, centre: Centre<i64>, step: Self::Move, costs: &mut [i64]) -> Evaluation {
        let Attributes { removed, added } = self.attributes(centre.solution, step);
        for (k, cost) in costs.iter_mut().enumerate() {
            let total =
                |[(a, b), (c, d)]: [(usize, usize); 2]| self.edges[a][b][k] + self.edges[c][d][k];
            *cost = centre.costs[k] + total(added) - total(removed);
        }
        Ok(Violation::NONE)
    }
}

/// Invented cities, each with an unrelated place on two maps.
fn invented(size: usize, random: &mut Random) -> Tour {
    let mut place = || (1000.0 * random.fraction(), 1000.0 * random.fraction());
    let cities: Vec<_> = (0..size).map(|_| [place(), place()]).collect();
    let length = |a: (f64, f64), b: (f64, f64)| (a.0 - b.0).hypot(a.1 - b.1).round() as i64;
    let from =
        |a: &[_; 2]| cities.iter().map(|b| [length(a[0], b[0]), length(a[1], b[1])]).collect();
    Tour { edges: cities.iter().map(from).collect() }
}

fn main() -> spls::Result<()> {
    let problem = invented(30, &mut Random::new(1));
    let front = Solver::new().run(&problem, Run::new().max_swaps(2_000_000).seed(1))?.front;
    println!("{} tours, among them:", front.len());
    for (lengths, tour) in front.iter().step_by(front.len().div_ceil(10)) {
        println!("{lengths:?}  {tour:?}");
    }
    Ok(())
}

#[test]
fn two_opt_finds_the_front_that_enumeration_proves() {
    let problem = invented(8, &mut Random::new(2));
    let proven = Solver::new().run(&problem, Run::new().max_swaps(u64::MAX)).unwrap();
    assert_eq!(proven.stop_reason, spls::StopReason::Optimal);
    let searched = spls::Gpls::new().run(&problem, Run::new().max_swaps(100_000).seed(1)).unwrap();
    assert_eq!(searched.front.objectives(), proven.front.objectives());
    main().unwrap();
}
