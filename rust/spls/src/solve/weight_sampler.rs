//! Draws the weights that tabu search follows, and the ceilings that it keeps under.

use super::weighted_sum::weighted_gap;
use crate::cost::is_under;
use crate::pareto::Extent;
use crate::{Archive, Cost, Random};

/// The share of weights that are aimed at a member.
const AIMED: f64 = 0.6;
/// Aiming searches for weights under which a chosen member is best. These are the members that it
/// compares with, its steps, and the spread of the noise that is then added.
const SAMPLED: usize = 256;
const AIMING_STEPS: usize = 12;
const SCATTER: f64 = 0.06;
/// Random shares are pushed outwards by this much, so that the front's ends get their turns.
const OUTWARDS: f64 = 0.1;
const LEAST_SHARE: f64 = 1e-3;
/// How far above a member a ceiling lies, as a share of the front's width.
const HEADROOM: (f64, f64) = (0.003, 0.1);

/// A member that is this many typical differences worse than random solutions pays a penalty. It
/// does not count towards the front's width, or the weights would ignore all other costs.
const OUTLYING: f64 = 32.0;

/// Draws weights for one state of the front.
pub(super) struct WeightSampler<'a, C: Cost> {
    archive: &'a Archive<C>,
    sample: Vec<&'a [C]>,
    /// The front's width in each objective.
    spans: Vec<f64>,
    aims: bool,
}

impl<'a, C: Cost> WeightSampler<'a, C> {
    /// `units` stand in for the widths while the front is too small to have any.
    /// `frame` is the history's.
    pub(super) fn new(
        archive: &'a Archive<C>,
        frame: &[(f64, f64)],
        units: &[f64],
        aims: bool,
    ) -> Self {
        let ceiling: Vec<f64> = frame.iter().map(|(far, unit)| far + OUTLYING * unit).collect();
        let usual = || archive.costs().filter(|costs| is_under(costs, &ceiling));
        let extent = Extent::of(usual()).filter(|_| usual().nth(2 * units.len()).is_some());
        let places = (0..archive.len()).step_by(archive.len().div_ceil(SAMPLED).max(1));
        Self {
            archive,
            sample: places.map(|place| archive.member(place).costs).collect(),
            spans: extent.map_or_else(|| units.to_vec(), |extent| extent.spans()),
            aims,
        }
    }

    /// For the first round: the middle of the front, then each of its ends, then anywhere.
    pub(super) fn opening(&self, turn: Option<usize>, random: &mut Random) -> Vec<f64> {
        let objectives = self.spans.len();
        let Some(turn) = turn.filter(|&turn| turn <= objectives) else {
            return self.anywhere(random);
        };
        let share = |k| if turn == 0 || turn == k + 1 { 1.0 } else { LEAST_SHARE };
        self.scaled((0..objectives).map(share))
    }

    /// For one objective, with the others only to break ties.
    pub(super) fn end(&self, objective: usize) -> Vec<f64> {
        self.scaled((0..self.spans.len()).map(|k| if k == objective { 1.0 } else { 1e-6 }))
    }

    /// The front's width under some weights, by which gains under different ones compare.
    pub(super) fn unit(&self, weights: &[f64]) -> f64 {
        weights.iter().zip(&self.spans).map(|(weight, span)| weight * span).sum()
    }

    /// Random weights reach everywhere; aimed ones go where the front has most members.
    pub(super) fn draw(&self, random: &mut Random) -> Vec<f64> {
        match self.aims && self.sample.len() > 1 && random.chance(AIMED) {
            true => self.towards(self.archive.draw(random).costs, random),
            false => self.anywhere(random),
        }
    }

    /// Weights, and a ceiling a little above a member's costs.
    pub(super) fn around(&self, costs: &[C], random: &mut Random) -> (Vec<f64>, Vec<f64>) {
        let (least, most) = HEADROOM;
        let reach = least * libm::pow(most / least, random.fraction());
        let ceiling =
            costs.iter().zip(&self.spans).map(|(cost, span)| cost.as_f64() + reach * span);
        (self.anywhere(random), ceiling.collect())
    }

    fn anywhere(&self, random: &mut Random) -> Vec<f64> {
        let mut draw = |_| -libm::log(1.0 - random.fraction()) + f64::EPSILON;
        let shares: Vec<f64> = self.spans.iter().map(&mut draw).collect();
        let (total, edge) = (shares.iter().sum::<f64>(), OUTWARDS / shares.len() as f64);
        self.scaled(shares.iter().map(|share| (share / total - edge).max(LEAST_SHARE)))
    }

    /// Weights for which `target` is about the best member: each step shifts weight to the
    /// objectives in which the present best is worse than it.
    fn towards(&self, target: &[C], random: &mut Random) -> Vec<f64> {
        let mut weights = self.scaled(self.spans.iter().map(|_| 1.0));
        let mut rate = 4.0;
        for _ in 0..AIMING_STEPS {
            let gaps =
                self.sample.iter().map(|costs| (weighted_gap(&weights, costs, target), costs));
            let Some((_, best)) = gaps.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            let pull = |k: usize| best[k].above(target[k]) / self.spans[k];
            let total: f64 = (0..weights.len()).map(|k| pull(k).abs()).sum();
            if !total.is_normal() {
                break;
            }
            for (k, weight) in weights.iter_mut().enumerate() {
                *weight *= libm::exp(rate * pull(k) / total);
            }
            rate *= 0.6;
        }
        weights.iter().map(|weight| weight * libm::exp(SCATTER * random.normal())).collect()
    }

    fn scaled(&self, shares: impl Iterator<Item = f64>) -> Vec<f64> {
        shares.zip(&self.spans).map(|(share, span)| share / span).collect()
    }
}
