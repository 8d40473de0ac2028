//! A QAP's costs as lists of partners, for the searches that look at few facilities at a time.

use super::matrices::{Objective, Relocation};
use super::parts::Parts;
use crate::Cost;
use crate::assignment::{FlowGraph, OwnCost, OwnCosts, PartnerCosts};
use crate::matrix::Metric;

/// `None` unless all flows are sparse, or they are `wanted` anyway.
pub(super) fn partner_costs<C: Cost>(parts: &Parts<'_, C>, wanted: bool) -> Option<PartnerCosts> {
    let Parts { matrices, placement, kinds } = parts;
    let (size, occupied) = (placement.free_locations.len(), placement.free_facilities.len());
    let mut terms = matrices.objectives.iter().flat_map(|objective| &objective.terms);
    let is_sparse = terms.all(|term| term.listed.is_some());
    if size < 2 || occupied == 0 || !(wanted || is_sparse) {
        return None;
    }
    let order: Vec<usize> = placement.locations_by_entry().collect();
    let positions: Vec<usize> =
        (0..matrices.facilities).map(|facility| placement.position_of(facility)).collect();
    let graph = |&(site, mirror): &(usize, f64)| {
        let mut terms = Vec::new();
        for (k, objective) in matrices.objectives.iter().enumerate() {
            let own = objective.terms.iter().filter(|term| term.site == site);
            let listed = own.map(|term| term.listed());
            terms.extend(listed.map(|there| (k, objective.sign(), there.transposed(), there)));
        }
        let flows_of = |position: usize, visit: &mut dyn FnMut(usize, usize, f64)| {
            let facility = placement.free_facilities[position];
            for (k, sign, back, there) in &terms {
                for (matrix, factor) in [(&**there, *sign), (back, mirror * sign)] {
                    let row = matrix.row(facility).map(|(other, flow)| (positions[other], flow));
                    let free = row.filter(|&(other, _)| other != position && other < size);
                    free.for_each(|(other, flow)| visit(other, *k, factor * flow.as_f64()));
                }
            }
        };
        let metric = part_of_site(parts, site, &order[..size], mirror);
        let mut graph = FlowGraph::new(metric, (occupied, matrices.objectives.len()), flows_of);
        if is_sparse && mirror > 0.0 {
            graph.index_site();
        }
        graph
    };
    let own = match matrices.is_large() {
        true => listed_costs(parts, &order, &positions),
        false => tabled_costs(parts),
    };
    Some(PartnerCosts { size, occupied, is_sparse, own, graphs: kinds.iter().map(graph).collect() })
}

fn part_of_site<C: Cost>(
    parts: &Parts<'_, C>,
    site: usize,
    order: &[usize],
    mirror: f64,
) -> Metric<f64> {
    let (site, side) = (&parts.matrices.sites[site], parts.matrices.locations);
    match &site.compact {
        Some(Metric::Sparse(_)) | None if !site.distances.is_empty() => {
            Metric::table_part(&site.distances, side, order, mirror)
        }
        compact => compact.as_ref().expect("a site has one of its forms").part(order, mirror),
    }
}

fn tabled_costs<C: Cost>(parts: &Parts<'_, C>) -> OwnCosts {
    let objectives = parts.matrices.objectives.len();
    let mut own = OwnCosts::new(parts.placement.free_locations.len(), objectives);
    for (k, start) in (0..objectives).map(|k| (k, parts.start(k))) {
        if !start.values.is_empty() {
            own.tabulate(k, start.width, |facility, at| start.values[at * start.width + facility]);
        }
    }
    own
}

/// `order` has the location for each entry, and `positions` the position of each facility. A pinned
/// facility's entry is its position.
fn listed_costs<C: Cost>(parts: &Parts<'_, C>, order: &[usize], positions: &[usize]) -> OwnCosts {
    let Parts { matrices, placement, .. } = parts;
    let (free, size) = (&placement.free_facilities, placement.free_locations.len());
    let mut own = OwnCosts::new(size, matrices.objectives.len());
    let mut entries = vec![0; order.len()];
    order.iter().enumerate().for_each(|(entry, &location)| entries[location] = entry);
    for (k, objective) in matrices.objectives.iter().enumerate() {
        let (Objective { terms, linear, relocations, .. }, sign) = (objective, objective.sign());
        if !linear.is_empty() {
            let cost = |f: usize, at: usize| matrices.linear_cost(k, free[f], order[at]).as_f64();
            own.tabulate(k, free.len(), |facility, at| sign * cost(facility, at));
        }
        for term in terms {
            for (i, j, flow) in term.listed().entries() {
                let (facility, cost) = match (positions[i], positions[j]) {
                    (i, j) if i == j && i < size => (i, OwnCost::Loop(term.site)),
                    (i, j) if i < size && j >= size => (i, OwnCost::To(term.site, j)),
                    (i, j) if i >= size && j < size => (j, OwnCost::From(term.site, i)),
                    _ => continue,
                };
                own.add(facility, k, sign * flow.as_f64(), cost);
            }
        }
        for Relocation { homes, cost, rate } in relocations {
            for (position, &facility) in free.iter().enumerate() {
                let home = entries[usize::from(homes[facility])];
                own.add(position, k, sign * cost[facility].as_f64(), OwnCost::Away(home));
                own.add(position, k, sign * rate[facility].as_f64(), OwnCost::From(0, home));
            }
        }
    }
    if !own.is_empty() {
        let whole = |metric: &Metric<C>| {
            let diagonal = order.iter().map(|&x| metric.between(x, x).as_f64());
            (metric.part(order, 0.0), diagonal.collect())
        };
        own.sites = matrices.sites.iter().flat_map(|site| &site.compact).map(whole).collect();
    }
    own
}
