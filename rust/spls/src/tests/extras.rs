//! Terms, rules and penalties, to add to a random problem.

use proptest::prelude::*;

use crate::qap::{Rule, Term};
use crate::{Cost, Permutation, QapBuilder, Random};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extras {
    /// Further terms, over the problem's distances and over their own.
    pub(crate) terms: bool,
    pub(crate) current: bool,
    /// The share of locations that are forbidden, in tenths.
    pub(crate) forbidden: usize,
    pub(crate) links: usize,
    /// In the linear costs, in the distances, or in a term's flows.
    pub(crate) penalty: Option<Penalty>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Penalty {
    Linear,
    Distance,
    Flow,
}

pub(crate) fn extras() -> impl Strategy<Value = Extras> {
    let sometimes = |most: usize| prop_oneof![Just(0), 1..=most];
    let kinds = proptest::sample::select(&[Penalty::Linear, Penalty::Distance, Penalty::Flow][..]);
    (any::<[bool; 2]>(), sometimes(9), sometimes(8), proptest::option::weighted(0.3, kinds))
        .prop_map(|([terms, current], forbidden, links, penalty)| Extras {
            terms,
            current,
            forbidden,
            links,
            penalty,
        })
}

impl Extras {
    /// Rules that a `hidden` layout keeps, and a current layout that need not.
    pub(crate) fn restrict<C: Cost>(
        &self,
        mut builder: QapBuilder<C>,
        distances: &[C],
        hidden: &[usize],
        random: &mut Random,
    ) -> QapBuilder<C> {
        let (facilities, locations) = (hidden.len(), distances.len().isqrt());
        for (facility, &own) in hidden.iter().enumerate().filter(|_| self.forbidden > 0) {
            let allowed =
                (0..locations).filter(|&at| at == own || random.below(10) >= self.forbidden);
            builder = builder.allow(facility, allowed);
        }
        for kind in (0..self.links).filter(|_| facilities > 1) {
            let a = random.below(facilities);
            let b = random.other_than(a, facilities);
            let (there, back) =
                (hidden[a] * locations + hidden[b], hidden[b] * locations + hidden[a]);
            let mut ways = [distances[there], distances[back]];
            ways.sort_by(|x, y| x.compare(y));
            let pairs = (0..distances.len()).map(|pair| pair == there || random.chance(0.3));
            builder = builder.rule(match kind % 3 {
                0 => Rule::linked(a, b, pairs.collect()),
                1 => Rule::near(a, b, ways[1]),
                _ => Rule::apart(a, b, ways[0]),
            });
        }
        match self.current {
            true => {
                builder.current(&Permutation::shuffled(locations, random).to_vec()[..facilities])
            }
            false => builder,
        }
    }

    /// An objective's terms. `square` draws flows or, if asked, distances.
    pub(crate) fn terms<C: Cost>(
        &self,
        objective: usize,
        mut square: impl FnMut(bool) -> Vec<C>,
        number: impl Fn(i64) -> C,
    ) -> Vec<Term<C>> {
        let moving = Term::relocation(vec![number(3)], vec![number(objective as i64)]);
        let mut terms = match (self.terms, objective % 3) {
            (false, _) => vec![Term::new(square(false))],
            (true, 0) => vec![Term::new(square(false)), Term::over(square(false), square(true))],
            (true, 1) if self.current => return vec![moving],
            (true, 1) => vec![Term::over(square(false), square(true))],
            (true, _) => vec![Term::new(square(false)), Term::new(square(false))],
        };
        terms.extend((self.terms && self.current).then_some(moving));
        terms
    }
}
