//! A problem that is no QAP: the order of jobs in a flow shop, by makespan and total tardiness.
//!
//! `cargo run --release --example flow_shop`

use spls::{Permutation, Problem, Run, Solver};

const MACHINES: usize = 4;

struct Job {
    durations: [i64; MACHINES],
    due: i64,
}

/// Every job passes through the machines in turn, and jobs never overtake one another.
struct FlowShop(Vec<Job>);

impl Problem for FlowShop {
    type Cost = i64;

    fn size(&self) -> usize {
        self.0.len()
    }

    fn objectives(&self) -> usize {
        2
    }

    fn costs(&self, order: &Permutation, costs: &mut [i64]) {
        let (mut free_at, mut tardiness) = ([0; MACHINES], 0);
        for job in order.iter().map(|job| &self.0[job]) {
            let mut done = 0;
            for (free_at, duration) in free_at.iter_mut().zip(job.durations) {
                done = done.max(*free_at) + duration;
                *free_at = done;
            }
            tardiness += (done - job.due).max(0);
        }
        costs.copy_from_slice(&[free_at[MACHINES - 1], tardiness]);
    }
}

/// Invented jobs.
fn job(number: i64) -> Job {
    let duration = |machine| 5 + (number + 3) * (number + 7 * machine as i64 + 11) % 37;
    Job { durations: std::array::from_fn(duration), due: 100 + number * 149 % 350 }
}

fn main() -> spls::Result<()> {
    let shop = FlowShop((0..20).map(job).collect());
    let outcome = Solver::new().run(&shop, Run::new().max_swaps(200_000).seed(1))?;

    println!("makespan  tardiness  order");
    for (costs, order) in outcome.front.iter() {
        println!("{:8}  {:9}  {order:?}", costs[0], costs[1]);
    }
    Ok(())
}

#[test]
fn a_job_waits_for_its_machine_and_for_itself() {
    let jobs =
        vec![Job { durations: [1, 5, 1, 1], due: 6 }, Job { durations: [2, 1, 1, 4], due: 20 }];
    let front = Solver::new().run(&FlowShop(jobs), Run::new()).unwrap().front;
    assert_eq!(front.objectives(), [10, 4, 12, 2]);
    main().unwrap();
}
