//! The QAP's evaluation, limits and generators.

use proptest::prelude::*;

use super::cases::*;
use crate::{Cost, Error, Generator, Permutation, Problem, Qap, Random, Structure};

/// Each objective's terms.
fn terms<C: Cost>(qap: &Qap<C>, layout: &[usize]) -> Vec<Vec<C>> {
    let (n, locations) = (qap.facilities(), qap.locations());
    let of = |(k, flows): (usize, &[C])| {
        let distance = |at: usize| qap.distances()[layout[at / n] * locations + layout[at % n]];
        let linear = (0..n).filter_map(|f| Some(qap.linear(k)?[f * locations + layout[f]]));
        (0..n * n).map(|at| flows[at].times(distance(at))).chain(linear).collect()
    };
    qap.flows().enumerate().map(of).collect()
}

fn layout_and_swap(case: &Case) -> (Vec<usize>, (usize, usize)) {
    let (random, n) = (&mut Random::new(!case.seed), case.locations - case.spare);
    let layout = Permutation::shuffled(case.locations, random).to_vec()[..n].to_vec();
    (layout, (random.below(n), random.below(n)))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn integer_costs_and_deltas_are_exact(case in cases(1..20usize, 1..=3)) {
        let (qap, (layout, (i, j))) = (case.integers(), layout_and_swap(&case));
        let sums = |layout: &[usize]| terms(&qap, layout).iter().map(|t| t.iter().sum()).collect::<Vec<i64>>();
        let (before, after) = (sums(&layout), sums(&swapped(&layout, (i, j))));
        let change: Vec<i64> = after.iter().zip(&before).map(|(a, b)| a - b).collect();
        prop_assert_eq!(qap.evaluate(&layout).unwrap(), before);
        prop_assert_eq!(qap.delta(&layout, i, j).unwrap(), change);
    }

    #[test]
    fn decimal_costs_and_deltas_are_a_float_sums(case in cases(1..20usize, 1..=3)) {
        let (qap, (layout, (i, j))) = (case.decimals(), layout_and_swap(&case));
        let (costs, delta) = (qap.evaluate(&layout).unwrap(), qap.delta(&layout, i, j).unwrap());
        let after = terms(&qap, &swapped(&layout, (i, j)));
        for (k, terms) in terms(&qap, &layout).iter().enumerate() {
            let size = |terms: &[f64]| terms.iter().map(|term| term.abs()).sum::<f64>();
            prop_assert!((costs[k] - terms.iter().sum::<f64>()).abs() <= 1e-12 * size(terms));
            let change = after[k].iter().sum::<f64>() - terms.iter().sum::<f64>();
            prop_assert!((delta[k] - change).abs() <= 1e-12 * (size(terms) + size(&after[k])));
        }
    }

    #[test]
    fn layouts_and_permutations_convert_both_ways(case in cases(1..12usize, 1..=1)) {
        let qap = case.integers();
        let layout = qap.to_layout(&Permutation::shuffled(qap.size(), &mut Random::new(case.seed)));
        prop_assert_eq!(qap.to_layout(&qap.to_permutation(&layout).unwrap()), layout);
    }
}

#[test]
fn a_permutation_of_the_wrong_size_has_no_layout() {
    let qap = Qap::builder(vec![0; 9]).flows(vec![0; 9]).pin(0, 1).build().unwrap();
    for size in [0, 1, 3, 9] {
        assert_eq!(qap.to_layout(&Permutation::identity(size)), []);
    }
}

#[test]
fn ties_on_paper_are_ties() {
    let qap = Qap::new(vec![0.0, 0.1, 0.2, 0.0], vec![vec![0.0, 1.0, 1.0, 0.0]]).unwrap();
    assert_eq!(qap.evaluate(&[0, 1]).unwrap(), [0.3]);
}

#[test]
fn a_forbidding_cost_does_not_blur_the_others() {
    let builder = Qap::builder(vec![0.0, 1.0 / 3.0, 0.0, 0.0]).flows(vec![0.0, 1e-3, 0.0, 0.0]);
    let qap = builder.linear(0, vec![0.0, 1e18, 0.0, 0.0]).build().unwrap();
    assert_eq!(qap.evaluate(&[0, 1]).unwrap(), [1e-3 * (1.0 / 3.0)]);
}

#[test]
fn costs_up_to_the_largest_integer_are_taken_and_no_more() {
    let with =
        |distance: i64, flow: i64| Qap::new(vec![0, distance, 0, 0], vec![vec![0, flow, 0, 0]]);
    assert_eq!(with(i64::MAX, 1).unwrap().evaluate(&[0, 1]).unwrap(), [i64::MAX]);
    assert!(matches!(with(1 << 62, 2), Err(Error::Overflow { objective: 0 })));
    assert!(matches!(with(i64::MIN, 1), Err(Error::Overflow { .. })));
    assert!(matches!(Qap::new(vec![1e200], vec![vec![1e200]]), Err(Error::Overflow { .. })));
}

#[test]
fn malformed_problems_are_refused_by_name() {
    let two = || Qap::builder(vec![0; 4]).flows(vec![0; 4]);
    let refusals = [
        (Qap::builder(vec![0; 3]).flows(vec![0]), "distances is not square"),
        (Qap::builder(vec![0; 4]), "number of objectives"),
        (Qap::builder(vec![0]).flows(vec![0; 4]), "only 1 locations"),
        (two().flows(vec![0]), "each matrix of flows"),
        (two().linear(0, vec![0; 3]), "linear must have 4"),
        (two().pin(0, 1).pin(1, 1), "two facilities to location 1"),
        (two().pin(2, 0), "pinned facility"),
        (two().maximise(1), "maximise"),
    ];
    for (builder, cause) in refusals {
        let message = builder.build().unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn generated_instances_never_change() {
    let generator = Generator::new(12).objectives(3).correlation(-0.5);
    let shape =
        Structure { overlap: 0.7, cluster_size: 4, site_radius: 500.0, ..Structure::default() };
    let identity: Vec<usize> = (0..12).collect();
    assert_eq!(
        generator.uniform(7).unwrap().evaluate(&identity).unwrap(),
        [324_056, 293_244, 300_442]
    );
    assert_eq!(
        generator.structured(&shape, 7).unwrap().evaluate(&identity).unwrap(),
        [267_349_012, 41_332_612, 285_879_340]
    );
}

#[test]
fn nominal_correlations_give_the_published_pearson_ones() {
    for (nominal, pearson) in [(0.0, 0.0), (0.25, 0.3), (0.5, 0.6), (0.75, 0.9), (-0.75, -0.9)] {
        let qap = Generator::new(150).correlation(nominal).uniform(1).unwrap();
        let centred = |flows: &[i64]| {
            flows
                .iter()
                .filter(|&&flow| flow > 0)
                .map(|&flow| flow as f64 - 50.5)
                .collect::<Vec<_>>()
        };
        let flows: Vec<_> = qap.flows().map(centred).collect();
        let dot =
            |a: usize, b: usize| flows[a].iter().zip(&flows[b]).map(|(x, y)| x * y).sum::<f64>();
        let measured = dot(0, 1) / (dot(0, 0) * dot(1, 1)).sqrt();
        assert!((measured - pearson).abs() < 0.05, "{nominal}: {measured}");
    }
}
