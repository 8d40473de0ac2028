//! Fills in the front: PLS from its unvisited members, and then GPLS restarts.

use super::Method;
use crate::cost::sealed::Number;
use crate::model::Model;
use crate::pareto::BaseArchive;
use crate::search::Perturbation;
use crate::solve::plan::Plan;
use crate::solve::round::Task;
use crate::solve::shape::MOST_SWAPS_PER_TASK;
use crate::solve::task_context::TaskContext;

/// In a larger problem one swap moves a solution so little that PLS gets less of the effort.
const FULL_SIZE: usize = 200;
/// Of an opaque problem, the most that PLS gets for its members, as a share of a round.
const OPAQUE_SHARE: f64 = 0.5;

/// A task's items are the places in the archive of the members that it is to explore.
pub(super) struct ParetoLocalSearch;

impl<M: Model> Method<M> for ParetoLocalSearch {
    fn name(&self) -> &'static str {
        "pareto_local_search"
    }

    /// Enough tasks to explore the unvisited members, up to a limit, and a share of restarts.
    fn plan(&self, plan: &mut Plan<'_, M::Cost>) -> Vec<Task> {
        let (shape, archive) = (plan.shape, &plan.state.archive);
        // With one objective there is nothing to fill in, and the other methods descend sooner.
        let has_quicker = shape.batched || shape.pace.is_some();
        let is_idle = shape.is_large || (has_quicker && archive.objectives() == 1);
        if is_idle || (plan.state.rounds == 0 && plan.state.initial == 0) {
            return Vec::new();
        }
        let (tabu_swaps, moves) = (plan.swaps_per_tabu_search(), shape.moves as u64);
        let one_restart = 2 * shape.size as u64 * moves;
        let swaps = match shape.batched {
            true => (tabu_swaps / 4).max(one_restart).min(MOST_SWAPS_PER_TASK),
            false => tabu_swaps.max(moves),
        };
        let round = plan.swaps_per_round();
        let share = plan.params().restart_share * plan.relative_front_size().min(4.0);
        let restart_swaps = share * round as f64;
        let for_restarts = (restart_swaps / swaps as f64 + plan.random.fraction()) as usize;
        let members_each = (swaps / moves / 2).max(1) as usize;
        // Where a neighbourhood takes longer than a round, one is explored only now and then.
        let part = if shape.is_opaque { OPAQUE_SHARE } else { 1.0 };
        let most = part * round as f64 / shape.advantage_past(FULL_SIZE).max(1.0);
        let affordable = (most / swaps as f64 + plan.random.fraction()) as usize;
        // But only PLS finds what lies a few moves from a warm start.
        let is_due = shape.size <= FULL_SIZE || (plan.state.rounds == 0 && !shape.is_local);
        let affordable = affordable.max(usize::from(plan.state.initial != 0 && is_due));
        let for_members =
            archive.unvisited().div_ceil(members_each).min(shape.tabu_searches / 2).min(affordable);
        // With many objectives, one neighbourhood can yield nearly all its neighbours.
        let most = if archive.objectives() > 3 { 2 + (1 << 16) / shape.moves } else { usize::MAX };
        let count = for_restarts.max(for_members).min(most);

        let mut open: Vec<usize> = (archive.len() - archive.unvisited()..archive.len()).collect();
        let chosen = open.len().min(count * members_each);
        plan.random.choose(&mut open, chosen);
        open.truncate(chosen);
        // Neighbours on the front are near one another, and rule out the same solutions.
        open.sort_by(|&a, &b| archive.member(a).costs[0].compare(&archive.member(b).costs[0]));
        let items = |task: usize| open[chosen * task / count..chosen * (task + 1) / count].to_vec();
        (0..count).map(|task| Task { swaps, items: items(task) }).collect()
    }

    fn run(&self, task: &Task, context: &mut TaskContext<'_, '_, '_, '_, M>) {
        explore(&task.items, context);
        restart(context);
    }
}

/// Explores these members, and then what that finds.
fn explore<M: Model>(places: &[usize], context: &mut TaskContext<'_, '_, '_, '_, M>) {
    let TaskContext { round, report, random, budget, worker, .. } = context;
    let base = BaseArchive { archive: &round.state.archive, start: None };
    for &place in places {
        if budget.limit_reached().is_some() {
            return;
        }
        let member = base.archive.member(place);
        if !report.found.covers(member.costs) {
            worker.search.explore(member, &mut report.found, base, random, budget);
            budget.clock.watch_front(|| report.found.take_news());
            round.stop_if_full(budget, report.found.len());
        }
        report.explored.push(place);
    }
    worker.search.run(&mut report.found, Some(base), random, budget, |budget, known, has_news| {
        budget.clock.watch_front(|| has_news);
        round.stop_if_full(budget, known.own.len());
    });
}

/// Spends the rest of the task on restarts, each deactivated against the archive.
fn restart<M: Model>(context: &mut TaskContext<'_, '_, '_, '_, M>) {
    let patience = context.patience();
    let TaskContext { model, round, report, random, budget, worker, .. } = context;
    let (archive, size, own) = (&round.state.archive, model.size(), &mut worker.local_archive);
    let perturbation = Perturbation { q_range: (3, (size / 5).max(3)), ..Perturbation::new(size) };
    while budget.limit_reached().is_none() {
        let (start, swaps) = match archive.is_empty() {
            true => (model.start(random), size),
            false => perturbation.child(*model, archive, random),
        };
        budget.effort.swaps += swaps as u64;
        let Some(costs) = worker.search.begin(start, patience, own, random, budget) else { return };
        let base = BaseArchive { archive, start: Some(&costs) };
        worker.search.run(own, Some(base), random, budget, |budget, known, has_news| {
            budget.clock.watch_front(|| has_news && archive.would_change(known.own));
            round.stop_if_full(budget, report.found.len() + known.own.len());
        });
        budget.effort.restarts += 1;
        budget.effort.note_local_archive(own.len());
        for member in own.iter().filter(|member| !archive.covers(member.costs)) {
            report.found.offer(member);
        }
    }
}
