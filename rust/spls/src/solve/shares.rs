//! Shares the effort among the methods that compete for it, by what each has lately gained.
//!
//! A *gain* is how far a task's result lies below the front's best for its weights. Gains shrink by
//! orders of magnitude during a run, so each round counts alike: a method is credited with its part
//! of the round's gains, and debited its part of the round's swaps. Where nothing has been gained
//! lately, the shares drift back to the methods' priors.

/// The most of a round that is shared by the gains. The rest goes by the priors, since a method
/// that builds up a population gains nothing for a long time.
const EARNED: f64 = 0.4;
/// What is left of a round's credit after the next.
const MEMORY: f64 = 0.85;
/// Each method is debited this much more, so that one lucky task does not prove it the best.
const DOUBT: f64 = 0.3;
/// A round is at least this many times as long as its longest task, to keep threads busy.
const LEAST_WIDTH: f64 = 2.0;
/// For one method in one round.
const MOST_TASKS: usize = 256;

/// What a method asks for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bid {
    /// Its share before anything is known, in proportion to the others'.
    pub(super) prior: f64,
    /// The least and the most swaps in one task.
    pub(super) swaps: (u64, u64),
    /// Within those, a task is this share of all that the method has had so far.
    pub(super) growth: f64,
    /// The tasks that it gets in the first round, whatever their length.
    pub(super) opening: usize,
}

/// So many tasks of so many swaps.
pub(super) type Grant = (usize, u64);

#[derive(Clone, Debug, Default)]
pub(super) struct Account {
    pub(super) method: String,
    /// Its parts of the gains and of the swaps, added up over the rounds with fading weights.
    pub(super) gains: f64,
    pub(super) swaps: f64,
    /// Swaps that it has been allotted, but that have not yet made up a task.
    pub(super) balance: f64,
    /// Those that have.
    pub(super) granted: f64,
}

impl Account {
    fn task_length(&self, Bid { swaps: (least, most), growth, .. }: Bid) -> u64 {
        ((growth * self.granted) as u64).min(most).max(least)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Ledger(pub(super) Vec<Account>);

impl Ledger {
    fn account(&mut self, method: &str) -> &mut Account {
        let known = self.0.iter().position(|account| account.method == method);
        let place = known.unwrap_or_else(|| {
            self.0.push(Account { method: method.into(), ..Account::default() });
            self.0.len() - 1
        });
        &mut self.0[place]
    }

    fn shares(&mut self, bids: &[(&str, Bid)], adapts: bool) -> Vec<f64> {
        let priors: f64 = bids.iter().map(|(_, bid)| bid.prior).sum();
        let mut lately = 0.0;
        let merit = |&(method, bid): &(&str, Bid)| {
            let Account { gains, swaps, .. } = *self.account(method);
            let rate = gains / (swaps + DOUBT);
            lately += gains;
            (bid.prior / priors).sqrt() * rate * rate
        };
        let merits: Vec<f64> = bids.iter().map(merit).collect();
        let total: f64 = merits.iter().sum();
        let earned = if adapts && total.is_normal() {
            EARNED * (lately * (1.0 - MEMORY)).min(1.0)
        } else {
            0.0
        };
        let share = |((_, bid), merit): (&(&str, Bid), f64)| {
            (1.0 - earned) * bid.prior / priors + earned * merit / total.max(f64::MIN_POSITIVE)
        };
        bids.iter().zip(merits).map(share).collect()
    }

    /// How many tasks each bidder gets for a round of so many swaps, or more if tasks are long.
    pub(super) fn allot(&mut self, bids: &[(&str, Bid)], round: u64, adapts: bool) -> Vec<Grant> {
        let shares = self.shares(bids, adapts);
        let length = |&(method, bid): &(&str, Bid)| self.account(method).task_length(bid) as f64;
        let lengths: Vec<f64> = bids.iter().map(length).collect();
        let mut grants = vec![0.0; bids.len()];
        let (mut step, mut total, mut longest) = (round as f64, 0.0, f64::MIN_POSITIVE);
        while total < LEAST_WIDTH * longest && !bids.is_empty() {
            for (index, ((method, _), &length)) in bids.iter().zip(&lengths).enumerate() {
                let account = self.account(method);
                account.balance += step * shares[index];
                let count = (account.balance / length).floor();
                account.balance = (account.balance - count * length).max(0.0);
                account.granted += count * length;
                (grants[index], total) = (grants[index] + count, total + count * length);
                longest = longest.max(count.min(1.0) * length);
            }
            step = (longest / 4.0)
                .max(1.25 * step.min(lengths.iter().copied().fold(f64::MAX, f64::min)));
        }
        let grant = |(count, length): (f64, f64)| ((count as usize).min(MOST_TASKS), length as u64);
        grants.into_iter().zip(lengths).map(grant).collect()
    }

    /// Takes in a round: each task's method, gain and swaps.
    pub(super) fn settle(&mut self, tasks: &[(&str, f64, u64)]) {
        let gains: f64 = tasks.iter().map(|task| task.1).sum();
        let swaps: f64 = tasks.iter().map(|task| task.2 as f64).sum();
        for account in &mut self.0 {
            account.gains *= MEMORY;
            account.swaps *= MEMORY;
            for &(_, gain, spent) in tasks.iter().filter(|task| task.0 == account.method) {
                account.gains += if gains.is_normal() { gain / gains } else { 0.0 };
                account.swaps += spent as f64 / swaps.max(1.0);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The second method's share of the swaps in rounds where these two have these gains per task.
    fn share_after(ledger: &mut Ledger, gains: [f64; 2]) -> f64 {
        let bid = |swaps| Bid { prior: 1.0, swaps: (swaps, swaps), growth: 0.0, opening: 0 };
        let (bids, mut spent) = ([("short", bid(10)), ("long", bid(700))], [0.0; 2]);
        for round in 0..200 {
            let mut tasks = Vec::new();
            for (k, (count, swaps)) in ledger.allot(&bids, 3000, true).into_iter().enumerate() {
                tasks.extend(vec![(bids[k].0, gains[k], swaps); count]);
                spent[k] += if round >= 50 { (count as u64 * swaps) as f64 } else { 0.0 };
            }
            ledger.settle(&tasks);
        }
        spent[1] / (spent[0] + spent[1])
    }

    #[test]
    fn effort_follows_the_gain_per_swap_and_starves_no_one() {
        let ledger = &mut Ledger::default();
        assert!((0.65..0.75).contains(&share_after(ledger, [0.0, 1.0])));
        assert!((0.25..0.35).contains(&share_after(ledger, [1.0, 2.0])));
        assert!((0.48..0.52).contains(&share_after(ledger, [0.0, 0.0])));
    }
}
