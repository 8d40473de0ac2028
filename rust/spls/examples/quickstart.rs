//! Solves a generated problem, and prints some of its front.
//!
//! `cargo run --release --example quickstart`

use spls::{Generator, Run, Solver};

fn main() -> spls::Result<()> {
    let problem = Generator::new(25).objectives(2).correlation(0.5).uniform(1)?;
    let outcome = Solver::new().run(&problem, Run::new().max_swaps(5_000_000).seed(1))?;

    println!("{} layouts after {} swaps", outcome.front.len(), outcome.swaps);
    for (costs, layout) in outcome.front.iter().step_by(5) {
        println!("{costs:?} {layout:?}");
    }
    Ok(())
}
