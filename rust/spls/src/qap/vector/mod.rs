//! The vector path: whole neighbourhoods from a gain table.
//!
//! For each objective the table holds what every facility would cost at every location, given
//! where the others are. A neighbour's delta is then five look-ups, and moving to another
//! solution is a small matrix product.
//!
//! All of it runs on one number format: 16-bit factors and wrapping 32-bit sums. A problem that
//! does not fit is rounded to fit, with a proven margin. The table then only filters, and the
//! neighbours that pass are evaluated on the problem's own numbers.

mod cheapest;
mod grid;
mod lanes;
mod layer;
mod neighbourhood;
mod part;
mod placed;
mod probe;
mod quantise;
mod scan;
mod shelf;
mod sieve;
mod slack;
mod table;
#[cfg(test)]
mod tests;

pub use lanes::instruction_set;
pub(super) use neighbourhood::VectorNeighbourhood;
pub(super) use quantise::Quantised;
