//! The vector path: whole neighbourhoods from a table.
//!
//! With symmetric flows `F`, distances `D` and the layout `p`, swapping `i` and `j` costs
//!
//! ```text
//! G[i][j]         = sum over g of F[j][g] * D[p[i]][p[g]]        facility j, where i is now
//! delta(i, j) / 2 = G[i][j] + G[j][i] - G[i][i] - G[j][j] + 2 * F[i][j] * D[p[i]][p[j]]
//! ```
//!
//! Asymmetric matrices add a second such sum, over their antisymmetric parts, and each further
//! kind of distance adds its own. The *bound table* holds that number for every swap and objective.
//! Moving it to a solution a few swaps away takes one pass, which also marks the swaps that may
//! lower some cost: the *scan*.
//!
//! Tabu search needs only one weighted sum and makes one swap at a time, and has a *delta table*
//! for that.
//!
//! All of it runs on one number format: 16-bit factors and wrapping 32-bit sums. A problem that
//! does not fit is rounded to fit, with a proven margin. The table then only filters, and the
//! neighbours that pass are evaluated on the problem's own numbers.
//!
//! | Term | Means |
//! |---|---|
//! | Block | One vector's worth of memory: sixteen 32-bit lanes |
//! | Strip | Sixteen consecutive columns of a matrix |
//! | Square | Sixteen rows of one strip, which is sixteen blocks |
//! | Tile | Eight rows of one strip: the swaps that a pass takes at once |
//! | Wide, paired | A block holds one strip in 32 bits, or two strips in 16 |
//! | Layer | The flows and the table of one objective |
//! | Part | The symmetric or the antisymmetric part of one kind of distance, and of its flows |
//! | Bar | An amount in the delta table that keeps a facility from a location |
//! | Candidate | A neighbour that may be acceptable, with lower bounds on its deltas |
//! | Blocker | A known solution, as bounds on the deltas of the neighbours that it covers |

mod attainment;
mod bars;
mod best_move;
mod candidates;
mod delta_table;
mod dense_costs;
mod filter;
mod grid;
mod kernels;
mod layer;
mod locations;
mod moved_rows;
mod neighbourhood;
mod permuted;
mod probe;
mod quantise;
mod rounding;
mod slack;
mod table;
mod table_cache;
#[cfg(test)]
mod tests;
mod triangle;
mod update;

pub(super) use neighbourhood::VectorNeighbourhood;
pub(super) use quantise::Quantised;
