//! Plans a round's tasks, by the problem and the state alone.

use std::cmp::Reverse;

use super::methods::{self, Method};
use super::plan::Plan;
use super::round::Task;
use super::shape::Shape;
use super::shares::{Bid, Grant, Ledger};
use super::state::State;
use crate::model::{Model, SearchParams};
use crate::{Error, Result};

/// What can be switched off besides the methods: weights that aim at members, settings that suit
/// the problem, and shares that follow the gains.
const AIMED_WEIGHTS: &str = "aimed_weights";
const TUNING: &str = "tuning";
const SHARING: &str = "sharing";

pub(super) struct Planner<'m, M: Model> {
    pub(super) shape: Shape,
    pub(super) aims_weights: bool,
    pub(super) is_tuned: bool,
    adapts: bool,
    methods: Vec<Box<dyn Method<M> + 'm>>,
}

pub(super) type Tasks<'a, M> = Vec<(&'a dyn Method<M>, Task)>;

impl<'m, M: Model> Planner<'m, M> {
    pub(super) fn new(model: &'m M, shape: Shape, switched_off: &[String]) -> Result<Self> {
        let mut methods = methods::all(model);
        let mut names: Vec<_> =
            methods.iter().map(|m| m.name()).chain([AIMED_WEIGHTS, TUNING, SHARING]).collect();
        names.dedup();
        if let Some(unknown) = switched_off.iter().find(|part| !names.contains(&part.as_str())) {
            let reason = format!("must be one of {}, not '{unknown}'", names.join(", "));
            return Err(Error::argument("without", reason));
        }
        let is_on = |name: &str| switched_off.iter().all(|part| part != name);
        methods.retain(|method| is_on(method.name()));
        let [aims_weights, is_tuned, adapts] = [AIMED_WEIGHTS, TUNING, SHARING].map(is_on);
        Ok(Self { shape, aims_weights, is_tuned, adapts, methods })
    }

    pub(super) fn is_proven(&self, state: &State<M::Cost>) -> bool {
        self.methods.iter().any(|method| method.has_proved(&self.shape, state))
    }

    /// The next round's tasks, each with its method, and the ledger once they are paid for.
    pub(super) fn tasks(
        &self,
        state: &State<M::Cost>,
        params: &mut dyn FnMut() -> SearchParams,
    ) -> (Tasks<'_, M>, Ledger) {
        let mut plan = Plan::new(&self.shape, state, params);
        let (mut tasks, mut ledger, mut grants) = (Vec::new(), state.ledger.clone(), Vec::new());
        for (turn, method) in self.methods.iter().enumerate() {
            plan.granted = grants.get(turn).copied().unwrap_or_default();
            tasks.extend(method.plan(&mut plan).into_iter().map(|task| (&**method, task)));
            if plan.is_taken_whole {
                break;
            }
            // Only now, because a round that the first method takes whole needs no parameters.
            if turn == 0 {
                grants = self.grants(&mut plan, &mut ledger);
            }
        }
        // The longest come first, so that the threads finish together. The opening has its own order.
        if state.rounds > 0 {
            tasks.sort_by_key(|(_, task)| Reverse(task.swaps));
        }
        (tasks, ledger)
    }

    /// For each method, how many tasks of what length its bid wins.
    fn grants(&self, plan: &mut Plan<'_, M::Cost>, ledger: &mut Ledger) -> Vec<Grant> {
        let bid = |method: &dyn Method<M>| method.bid(plan).filter(|bid| bid.prior > 0.0);
        let bids: Vec<Option<Bid>> = self.methods.iter().map(|method| &**method).map(bid).collect();
        let named = self.methods.iter().zip(&bids);
        let named: Vec<_> =
            named.filter_map(|(method, bid)| Some((method.account(), (*bid)?))).collect();
        let opens = plan.state.rounds == 0 && named.iter().any(|(_, bid)| bid.opening > 0);
        let grants = match opens {
            true => named.iter().map(|(_, bid)| (bid.opening, bid.swaps.0)).collect(),
            false => ledger.allot(&named, plan.swaps_per_round(), self.adapts),
        };
        let mut grants = grants.into_iter();
        bids.into_iter().map(|bid| bid.and_then(|_| grants.next()).unwrap_or_default()).collect()
    }
}

/// Cuts a round down to the swaps that are left, and says whether it stayed whole.
pub(super) fn fit_budget<T>(tasks: &mut Vec<(T, Task)>, mut left: u64) -> bool {
    let whole = tasks.iter().map(|(_, task)| task.swaps).sum::<u64>() <= left;
    tasks.retain_mut(|(_, task)| {
        task.swaps = task.swaps.min(left);
        left -= task.swaps;
        task.swaps > 0
    });
    whole
}
