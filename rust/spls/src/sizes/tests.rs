//! Deltas against full evaluations, and both against naive sums. The searches on these models are
//! tested from Python, where they are compiled already.

use crate::model::{Attempt, Centre, Model, MoveKind, Moves, WithMoves};
use crate::{BlockLayout, Cost, Error, Generator, Permutation, Random, Rectangle, RowLayout};

/// Every move from a chain of centres, some near one another and some not.
fn assert_deltas_are_exact<M: Model>(model: &M, random: &mut Random) {
    let [mut costs, mut full, mut delta] =
        [(); 3].map(|()| vec![M::Cost::default(); model.objectives()]);
    let (mut moves, mut solution) = (model.moves(), model.start(random));
    for turn in 0..4 {
        model.evaluate(&solution, &mut costs).unwrap();
        let (centre, mut next) = (Centre::new(&solution, &costs), solution.clone());
        moves.set_centre(centre);
        for number in 0..moves.count() {
            let (step, mut neighbour) = (moves.nth(&solution, number).unwrap(), solution.clone());
            moves.apply(step, &mut neighbour);
            Permutation::new(&neighbour.to_vec()).unwrap();
            let violation = model.evaluate(&neighbour, &mut full).unwrap();
            assert_eq!(moves.evaluate(centre, step, &mut delta).unwrap(), violation);
            assert!(!violation.is_lawful() || delta == full, "{delta:?} {full:?}");
            next = if random.below(number + 1) == 0 { neighbour } else { next };
        }
        solution = if turn == 2 { Permutation::shuffled(model.size(), random) } else { next };
    }
}

fn naive_cost(flows: &[f64], boxes: &[Rectangle]) -> f64 {
    let centre = |r: &Rectangle| (r.left + r.width / 2.0, r.bottom + r.height / 2.0);
    let pairs = boxes.iter().flat_map(|a| boxes.iter().map(move |b| (centre(a), centre(b))));
    pairs.zip(flows).map(|((a, b), flow)| flow * ((a.0 - b.0).abs() + (a.1 - b.1).abs())).sum()
}

fn check_row<C: Cost>(lengths: Vec<C>, flows: [Vec<C>; 2], random: &mut Random) {
    let builder = RowLayout::builder(lengths).flows(flows[0].clone()).flows(flows[1].clone());
    let row = builder.maximise(1).build().unwrap();
    assert_deltas_are_exact(&row, random);
    let mut layout = row.start(random).to_vec();
    let (costs, boxes) = (row.evaluate(&layout).unwrap(), row.rectangles(&layout).unwrap());
    for (cost, flows) in costs.iter().zip(flows) {
        let flows: Vec<f64> = flows.iter().map(|flow| flow.as_f64()).collect();
        let size = naive_cost(&flows.iter().map(|flow| flow.abs()).collect::<Vec<_>>(), &boxes);
        assert!((cost.as_f64() - naive_cost(&flows, &boxes)).abs() <= 1e-12 * size);
    }
    layout.reverse();
    assert_eq!(row.evaluate(&layout).unwrap(), costs);
}

#[test]
fn a_row_has_exact_costs_and_deltas() {
    let random = &mut Random::new(1);
    for size in (1..14).chain([40]) {
        let mut drawn = |count| (0..count).map(|_| random.fraction()).collect::<Vec<_>>();
        let (lengths, flows) = (drawn(size), [drawn(size * size), drawn(size * size)]);
        let mapped =
            |values: &[f64], to: &dyn Fn(f64) -> f64| values.iter().map(|&x| to(x)).collect();
        let kinds: [fn(f64) -> f64; 3] =
            [|x| (x * 900.0).ceil() / 100.0, |x| x + 1e-3, |x| 1e9 * x.powi(30) + 1e-6];
        for kind in kinds {
            let signed = flows.each_ref().map(|own| mapped(own, &|x| kind(x) - kind(0.3)));
            check_row(mapped(&lengths, &kind), signed, random);
        }
        let whole =
            |values: &[f64], least| values.iter().map(|x| 2 * (x * 1e7) as i64 + least).collect();
        check_row(whole(&lengths, 1), flows.each_ref().map(|own| whole(own, -5_000_001)), random);
    }
}

#[test]
fn a_row_of_integers_is_refused_if_a_cost_would_be_rounded_or_overflow() {
    let row =
        |lengths: [i64; 2], flow| RowLayout::builder(lengths.into()).flows(vec![0, flow, 0, 0]);
    assert!(matches!(row([1, 2], 3).build(), Err(Error::Argument { name: "flows", .. })));
    assert_eq!(row([1, 2], 4).build().unwrap().evaluate(&[1, 0]).unwrap(), [6]);
    assert!(matches!(row([2, 1 << 40], 1 << 22).build(), Err(Error::Overflow { .. })));
    let negative = row([1, -2], 2).build();
    assert!(matches!(negative, Err(Error::Argument { name: "lengths", position: Some(1), .. })));
}

/// The problem, with its areas, its flows and its floor.
fn floor(
    size: usize,
    spare: f64,
    random: &mut Random,
) -> (BlockLayout, Vec<f64>, Vec<f64>, [f64; 2]) {
    let areas: Vec<f64> = (0..size).map(|_| 1.0 + 9.0 * random.fraction()).collect();
    let flows: Vec<f64> = (0..size * size).map(|_| random.below(9) as f64 - 2.0).collect();
    let room = areas.iter().sum::<f64>() * (1.0 + spare);
    let sides = [1.2 * room.sqrt(), room.sqrt() / 1.2];
    let builder = BlockLayout::builder(areas.clone(), sides[0], sides[1]).flows(flows.clone());
    (builder.max_aspect(3.0).min_side(0.8).build().unwrap(), areas, flows, sides)
}

fn is_truly_lawful(boxes: &[Rectangle], [width, height]: [f64; 2]) -> bool {
    boxes.iter().all(|r| {
        let (short, long) = (r.width.min(r.height), r.width.max(r.height));
        let fits = r.left + r.width <= width + 1e-8 && r.bottom + r.height <= height + 1e-8;
        fits && short >= 0.8 - 1e-8 && long <= 3.0 * short + 1e-8
    })
}

#[test]
fn every_permutation_is_a_plan_with_true_costs_and_a_true_verdict() {
    let (random, mut verdicts) = (&mut Random::new(2), [0; 2]);
    for (size, spare) in (1..9).flat_map(|size| [0.0, 0.005, 0.2, 30.0].map(|spare| (size, spare)))
    {
        let (problem, areas, flows, sides) = floor(size, spare, random);
        assert_deltas_are_exact(&problem, random);
        for _ in 0..100 {
            let layout = Permutation::shuffled(problem.size(), random).to_vec();
            let boxes = problem.rectangles(&layout).unwrap();
            for (i, a) in boxes.iter().enumerate() {
                assert!(
                    (a.width * a.height - areas[i]).abs() < 1e-9 && a.left.min(a.bottom) >= 0.0
                );
                for b in &boxes[..i] {
                    let across = (a.left + a.width).min(b.left + b.width) - a.left.max(b.left);
                    let up =
                        (a.bottom + a.height).min(b.bottom + b.height) - a.bottom.max(b.bottom);
                    assert!(across.min(up) < 1e-9);
                }
            }
            assert!(
                (problem.evaluate(&layout).unwrap()[0] - naive_cost(&flows, &boxes)).abs() < 1e-7
            );
            let is_lawful = problem.is_lawful(&layout).unwrap();
            assert_eq!(is_lawful, is_truly_lawful(&boxes, sides));
            verdicts[usize::from(is_lawful)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}

/// The large Schröder numbers count the ways to cut up a rectangle.
#[test]
fn the_distinct_plans_are_all_there_are_and_each_comes_once() {
    for (size, count) in [(1, 1), (2, 2 * 2), (3, 6 * 6), (4, 22 * 24), (5, 90 * 120)] {
        let (problem, ..) = floor(size, 0.0, &mut Random::new(3));
        let own = problem.own_search().unwrap();
        assert_eq!(own.distinct_solutions(), Some(count));
        let corners = |number| -> Vec<_> {
            let boxes = problem.rectangles(&own.distinct_solution(number).unwrap().to_vec());
            boxes
                .unwrap()
                .iter()
                .map(|r| [r.left, r.bottom].map(|x| (1e6 * x).round() as i64))
                .collect()
        };
        assert_eq!(
            (0..count).map(corners).collect::<std::collections::HashSet<_>>().len() as u64,
            count
        );
    }
}

fn improved(
    model: &impl Model,
    start: &Permutation,
    work: u64,
    random: &mut Random,
) -> Permutation {
    let (visit, go_on) = (&mut |_| {}, &mut |_| true);
    let attempt = Attempt { weights: &[1.0], heat: 0.5, work, random, visit, go_on };
    model.own_search().unwrap().improve(start, attempt)
}

/// Its floats have their own deltas, which must lead to where no exact one improves.
#[test]
fn a_rows_own_search_ends_in_a_local_optimum() {
    let random = &mut Random::new(4);
    for size in [2, 7, 30] {
        let flows = (0..size * size).map(|_| random.below(9) as f64 - 1.0).collect();
        let lengths = (0..size).map(|_| 1.0 + random.below(9) as f64).collect();
        let row = RowLayout::builder(lengths).flows(flows).build().unwrap();
        let best = improved(&row, &row.start(random), 200_000, random);
        for (from, to) in (0..size).flat_map(|from| (0..size).map(move |to| (from, to))) {
            let mut other = best.clone();
            other.shift(from, to);
            assert!(
                row.evaluate(&other.to_vec()).unwrap() >= row.evaluate(&best.to_vec()).unwrap()
            );
        }
    }
}

#[test]
fn each_kind_of_move_reaches_each_of_its_neighbours_once() {
    use MoveKind::{Insert, Reverse, Swap};
    let random = &mut Random::new(5);
    for size in [2, 5, 19] {
        let qap = Generator::new(size).uniform(1).unwrap();
        for (kind, count) in [
            (Swap, size * (size - 1) / 2),
            (Insert, (size - 1) * (size - 1)),
            (Reverse, size * (size - 1) / 2),
        ] {
            let (model, identity) =
                (WithMoves::new(qap.clone(), [kind]).unwrap(), Permutation::identity(size));
            let neighbour = |number| {
                let (moves, mut after) = (model.moves(), identity.clone());
                moves.apply(moves.nth(&identity, number).unwrap(), &mut after);
                after
            };
            let all: std::collections::HashSet<_> =
                (0..model.moves().count()).map(neighbour).collect();
            assert!(
                all.len() == count && model.moves().count() == count && !all.contains(&identity)
            );
        }
        assert_deltas_are_exact(&WithMoves::new(qap, [Reverse, Swap, Insert]).unwrap(), random);
    }
}
