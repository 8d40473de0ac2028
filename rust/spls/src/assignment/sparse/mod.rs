//! Searches on one weighted sum of sparse flows. They take time and memory for the flows that
//! there are, and none for each pair of facilities.

mod annealing;
mod bisection;
mod embedding;
mod mapping;
mod nearest;
mod overlay;
mod refinement;
mod scaling;
mod site_tree;
#[cfg(test)]
mod tests;
mod weighted_flows;

pub(crate) use nearest::SiteIndex;
pub(crate) use weighted_flows::WeightedFlows;
