use proptest::prelude::*;

use super::*;
use crate::tests::cases::{nondominated, seeded};

/// Points near a plane that sinks as they come, so that many are incomparable and many evicted.
fn stream(
    objectives: usize,
    spread: usize,
    offset: i64,
    seed: u64,
) -> impl Iterator<Item = Vec<i64>> {
    let mut random = Random::new(seed);
    (0..).map(move |step: i64| {
        let mut point: Vec<i64> = (1..objectives).map(|_| random.below(spread) as i64).collect();
        let plunge = if random.chance(0.002) { spread as i64 / 4 } else { 0 };
        point.push(random.below(4) as i64 - point.iter().sum::<i64>() - step / 100 - plunge);
        point
            .into_iter()
            .map(|value| value + offset * random.below(2).max(seed as usize % 2) as i64)
            .collect()
    })
}

fn listed(archive: &Archive) -> Vec<(Vec<i64>, Vec<u16>, bool)> {
    archive
        .iter()
        .map(|member| (member.costs.to_vec(), member.entries.to_vec(), member.visited))
        .collect()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn every_index_behaves_as_a_list_does(
        objectives in prop_oneof![1..=4usize, Just(2), Just(16)],
        spread in prop_oneof![Just(6), Just(60), Just(5000)],
        offset in prop_oneof![Just(0), Just(1i64 << 60)],
        seed: u64,
    ) {
        let mut archives = [false, true].map(|plain| Archive::empty(1, objectives, plain));
        let points: Vec<_> = stream(objectives, spread, offset, seed).take(2000).collect();
        for (step, costs) in points.iter().enumerate() {
            let (worse, hidden): (Vec<i64>, Vec<i64>) = (
                costs.iter().map(|cost| cost + spread as i64 / 6).collect(),
                points[step / 2].iter().map(|cost| cost + spread as i64 / 3).collect(),
            );
            let [indexed, plain] = archives.each_mut().map(|archive| {
                let seen = archive.dominator(&worse, Some(&hidden));
                assert!(seen.is_none_or(|s| weakly_dominates(s, &worse) && !weakly_dominates(s, &hidden)));
                let answers = (seen.is_some(), archive.count_covering(&worse));
                let joined = archive.offer(Member { costs, entries: &[step as u16], visited: step % 5 == 0 });
                let drawn = archive.visit_one(&mut Random::new(step as u64)).map(|m| m.entries[0]);
                (answers, joined, drawn)
            });
            prop_assert_eq!(indexed, plain);
        }
        prop_assert_eq!(listed(&archives[0]), listed(&archives[1]));
        let sorted: Vec<_> = archives[0].sorted().iter().map(|member| member.costs.to_vec()).collect();
        prop_assert_eq!(sorted, nondominated(points));
    }

    #[test]
    fn thinning_keeps_the_count_and_the_extremes(objectives in 2..=16usize, count in 16..400usize, seed: u64) {
        let mut archive = Archive::empty(0, objectives, false);
        for costs in stream(objectives, 5000, 0, seed).take(500) {
            archive.offer(Member { costs: &costs, entries: &[], visited: false });
        }
        let before = archive.clone();
        archive.retain(&archive.even_selection(count));
        prop_assert_eq!(archive.len(), count.min(before.len()));
        let least = |archive: &Archive| crate::pareto::Extent::of(archive.costs()).unwrap().low;
        prop_assert_eq!(least(&archive), least(&before));
        prop_assert_eq!(before.costs().filter(|costs| archive.covers(costs)).count(), archive.len());
    }
}

#[test]
fn thinning_is_even_in_space_however_the_points_crowd() {
    let mut archive = Archive::empty(0, 2, false);
    for x in (0..5000).chain((5000..100_000).step_by(100)) {
        archive.offer(Member { costs: &[x, -x], entries: &[], visited: false });
    }
    archive.retain(&archive.even_selection(100));
    let xs: Vec<i64> = archive.sorted().iter().map(|member| member.costs[0]).collect();
    assert!(xs.windows(2).all(|pair| pair[1] - pair[0] < 3500), "{xs:?}");
    assert!(xs.iter().filter(|&&x| x < 5000).count() < 12);
}

#[test]
fn solutions_of_the_wrong_shape_are_refused() {
    let (mut archive, solution) = (Archive::new(2, 2).unwrap(), Permutation::identity(2));
    assert!(archive.add(&[1.0], &solution, false).is_err());
    assert!(archive.add(&[1.0, f64::NAN], &solution, false).is_err());
    assert!(archive.add(&[1.0, 2.0], &Permutation::identity(3), false).is_err());
    assert!(archive.merge(&Archive::new(2, 3).unwrap()).is_err());
    assert!(!archive.mark_visited(&[1.0]) && archive.is_empty());
}
