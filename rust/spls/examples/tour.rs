//! A problem with moves of its own: a travelling salesman with two objectives, searched by 2-opt
//! and Or-opt on candidate lists.
//!
//! `cargo run --release --example tour` takes invented cities. With `-- A.tsp B.tsp SECONDS` it
//! reads their places on two maps from TSPLIB files, and prints the whole front.

use spls::model::{Attributes, Centre, Evaluation, Model, Moves, Violation};
use spls::{Permutation, Random, Run, Solver};

/// A move must join a city to one of so many others.
const CANDIDATES: usize = 9;
/// Two kinds of 2-opt, and two ways to move the city itself. With 6 or 8, stretches of two or three
/// cities would move too.
const VARIANTS: usize = 4;

/// A solution lists the cities in the order in which they are visited.
struct Tour {
    size: usize,
    /// What the edge between two cities costs in each objective, the same in both directions.
    edges: Vec<[i64; 2]>,
    /// For each city, its most promising neighbours.
    candidates: Vec<Vec<usize>>,
}

impl Tour {
    /// From each city's place on two maps. Distances are rounded, as in TSPLIB.
    fn new(cities: &[[(f64, f64); 2]]) -> Self {
        let length = |a: (f64, f64), b: (f64, f64)| (a.0 - b.0).hypot(a.1 - b.1).round() as i64;
        let pairs = cities.iter().flat_map(|a| cities.iter().map(move |b| (a, b)));
        let edges: Vec<_> = pairs.map(|(a, b)| [length(a[0], b[0]), length(a[1], b[1])]).collect();
        // An edge is promising if few others from its city are shorter in both objectives.
        let promising = |(city, own): (usize, &[[i64; 2]])| {
            let shorter = |[x, y]: [i64; 2]| own.iter().filter(|e| e[0] < x && e[1] < y).count();
            let mut others: Vec<usize> = (0..own.len()).filter(|&other| other != city).collect();
            others
                .sort_by_cached_key(|&other| (shorter(own[other]), own[other][0] * own[other][1]));
            others.into_iter().take(CANDIDATES).collect()
        };
        let candidates = edges.chunks(cities.len()).enumerate().map(promising).collect();
        Self { size: cities.len(), edges, candidates }
    }

    fn edge(&self, (a, b): (usize, usize)) -> [i64; 2] {
        self.edges[a * self.size + b]
    }
}

impl Model for Tour {
    type Cost = i64;
    type Moves<'m> = Shortcuts<'m>;

    fn size(&self) -> usize {
        self.size
    }

    fn objectives(&self) -> usize {
        2
    }

    fn evaluate(&self, tour: &Permutation, costs: &mut [i64]) -> Evaluation {
        let edge = |at| self.edge((tour.at(at), tour.at((at + 1) % self.size)));
        for (k, cost) in costs.iter_mut().enumerate() {
            *cost = (0..self.size).map(|at| edge(at)[k]).sum();
        }
        Ok(Violation::NONE)
    }

    fn moves(&self) -> Shortcuts<'_> {
        Shortcuts { problem: self, positions: Permutation::default() }
    }

    /// Two neighbouring stretches trade places, which no few 2-opts undo.
    fn perturb(&self, tour: &mut Permutation, _: usize, random: &mut Random) {
        let mut cuts = [0; 3].map(|_| random.below(self.size));
        cuts.sort_unstable();
        Shortcut { cuts, turned: [false; 2] }.apply(tour);
    }
}

/// The tour is cut after three positions, and the two stretches between the cuts trade places.
/// Either may be turned round. If the second is empty and the first is turned, that is a 2-opt.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Shortcut {
    cuts: [usize; 3],
    turned: [bool; 2],
}

impl Shortcut {
    fn apply(self, tour: &mut Permutation) {
        let [a, b, c] = self.cuts;
        for (stretch, is_turned) in [a + 1..=b, b + 1..=c].into_iter().zip(self.turned) {
            if !is_turned {
                tour.reverse(stretch);
            }
        }
        tour.reverse(a + 1..=c);
    }

    /// The edges that go, and those that come. A 2-opt has a third in both, which changes nothing.
    fn edges(self, tour: &Permutation) -> [[(usize, usize); 3]; 2] {
        let [a, b, c] = self.cuts.map(|at| (tour.at(at), tour.get(at + 1).unwrap_or(tour.at(0))));
        if self.cuts[1] == self.cuts[2] {
            return [[a, b, a], [(a.0, b.0), (a.1, b.1), a]];
        }
        let first = if self.turned[0] { (b.0, a.1) } else { (a.1, b.0) };
        let second = if self.turned[1] { (c.0, b.1) } else { (b.1, c.0) };
        [[a, c, b], [(a.0, second.0), (first.1, c.1), (second.1, first.0)]]
    }
}

struct Shortcuts<'m> {
    problem: &'m Tour,
    /// Where each city is in the centre.
    positions: Permutation,
}

impl Moves<i64> for Shortcuts<'_> {
    type Move = Shortcut;

    fn count(&self) -> usize {
        self.problem.size * CANDIDATES * VARIANTS
    }

    fn set_centre(&mut self, centre: Centre<i64>) {
        self.positions = centre.solution.inverse();
    }

    /// A number stands for a city, one of its candidates, and a way to make them neighbours.
    fn nth(&self, tour: &Permutation, number: usize) -> Option<Shortcut> {
        let (city, variant) = (number / VARIANTS / CANDIDATES, number % VARIANTS);
        let other = *self.problem.candidates[city].get(number / VARIANTS % CANDIDATES)?;
        let (from, to) = (self.positions.at(city), self.positions.at(other));
        let before = |at: usize| at.checked_sub(1).unwrap_or(tour.len() - 1);
        let (length, goes_before) = (variant / 2, variant % 2 == 1);
        let gap = if goes_before { before(to) } else { to };
        if length == 0 {
            let own = if goes_before { before(from) } else { from };
            let cuts = [own.min(gap), own.max(gap), own.max(gap)];
            let is_change = (2..tour.len() - 1).contains(&own.abs_diff(gap));
            return is_change.then_some(Shortcut { cuts, turned: [true, false] });
        }
        // The stretch that starts at the city moves to the gap, with the city towards the other.
        let (start, end) = (from.checked_sub(1)?, from + length - 1);
        match gap {
            _ if end >= tour.len() || (start..=end).contains(&gap) => None,
            _ if gap > end => {
                Some(Shortcut { cuts: [start, end, gap], turned: [goes_before, false] })
            }
            _ => Some(Shortcut { cuts: [gap, start, end], turned: [false, goes_before] }),
        }
    }

    fn apply(&self, step: Shortcut, tour: &mut Permutation) {
        step.apply(tour);
    }

    /// Edges, so that tabu search does not put back what it has just taken out.
    fn attributes(&self, tour: &Permutation, step: Shortcut) -> Attributes {
        let two =
            |edges: [(usize, usize); 3]| [edges[0], edges[1]].map(|(a, b)| (a.min(b), a.max(b)));
        let [removed, added] = step.edges(tour).map(two);
        Attributes { removed, added }
    }

    /// Only three edges change, so a delta takes O(1).
    fn evaluate(&mut self, centre: Centre<i64>, step: Shortcut, costs: &mut [i64]) -> Evaluation {
        let [removed, added] = step.edges(centre.solution);
        let mut total = [centre.costs[0], centre.costs[1]];
        for (old, new) in removed.into_iter().zip(added) {
            let (old, new) = (self.problem.edge(old), self.problem.edge(new));
            total = [total[0] + new[0] - old[0], total[1] + new[1] - old[1]];
        }
        costs.copy_from_slice(&total);
        Ok(Violation::NONE)
    }
}

/// Invented cities, each with an unrelated place on two maps.
fn invented(size: usize, random: &mut Random) -> Tour {
    let mut place = || (1000.0 * random.fraction(), 1000.0 * random.fraction());
    Tour::new(&(0..size).map(|_| [place(), place()]).collect::<Vec<_>>())
}

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// The lines of a TSPLIB file that hold a number and two coordinates.
fn read_places(path: &str) -> Outcome<Vec<(f64, f64)>> {
    let text = std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
    let place = |line: &str| {
        let numbers: Result<Vec<f64>, _> = line.split_whitespace().map(str::parse).collect();
        <[f64; 3]>::try_from(numbers.ok()?).ok().map(|[_, x, y]| (x, y))
    };
    Ok(text.lines().filter_map(place).collect())
}

fn main() -> Outcome<()> {
    let (problem, run) = match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [] => (invented(30, &mut Random::new(1)), Run::new().max_swaps(2_000_000)),
        [first, second, seconds] => {
            let (first, second) = (read_places(first)?, read_places(second)?);
            if first.len() != second.len() || first.len() < 3 {
                return Err("the two files must hold the same cities, and at least three".into());
            }
            let cities: Vec<_> = first.into_iter().zip(second).map(<[_; 2]>::from).collect();
            (Tour::new(&cities), Run::new().time_limit(seconds.parse()?))
        }
        _ => return Err("give two TSPLIB files and the seconds, or nothing".into()),
    };
    for (lengths, tour) in Solver::new().threads(1).run(&problem, run.seed(1))?.front.iter() {
        println!("{} {}  {tour:?}", lengths[0], lengths[1]);
    }
    Ok(())
}

#[test]
fn every_delta_equals_a_full_evaluation() {
    let (random, mut before, mut after, mut by_delta) =
        (&mut Random::new(3), [0; 2], [0; 2], [0; 2]);
    for size in 3..25 {
        let (problem, tour) = (invented(size, random), Permutation::random(size, random).unwrap());
        problem.evaluate(&tour, &mut before).unwrap();
        let (mut moves, centre) = (problem.moves(), Centre::new(&tour, &before));
        moves.set_centre(centre);
        for number in 0..moves.count() {
            let Some(step) = moves.nth(&tour, number) else { continue };
            let mut neighbour = tour.clone();
            moves.apply(step, &mut neighbour);
            problem.evaluate(&neighbour, &mut after).unwrap();
            moves.evaluate(centre, step, &mut by_delta).unwrap();
            assert_eq!(by_delta, after);
        }
    }
}

#[test]
fn the_moves_find_the_front_that_enumeration_proves() {
    let problem = invented(8, &mut Random::new(2));
    let proven = Solver::new().run(&problem, Run::new().max_swaps(u64::MAX)).unwrap();
    assert_eq!(proven.stop_reason, spls::StopReason::Optimal);
    let searched = spls::Gpls::new().run(&problem, Run::new().max_swaps(300_000).seed(1)).unwrap();
    assert_eq!(searched.front.objectives(), proven.front.objectives());
}
