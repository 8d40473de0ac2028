//! The distances between locations, stored or computed.

use super::SparseMatrix;
use crate::Cost;
use crate::random::digest;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Metric<C> {
    /// Row after row.
    Table {
        side: usize,
        values: Vec<C>,
    },
    Sparse(SparseMatrix<C>),
    /// A row for each location. No difference of coordinates, nor a sum of such, overflows.
    Points {
        dimensions: usize,
        coordinates: Vec<C>,
        is_euclidean: bool,
    },
    /// A location's code has a field of bits for its place at each level, the outermost highest.
    /// So the leading zeros of two codes' difference tell at which level they part.
    Hierarchy {
        codes: Vec<u32>,
        by_leading_zeros: Box<[C; 33]>,
    },
}

impl<C: Cost> Metric<C> {
    /// The sizes are at least 1, and their product fits 16 bits.
    pub(crate) fn hierarchy(sizes: &[usize], distances: &[C]) -> Self {
        let (mut codes, mut by_leading_zeros) = (vec![0], Box::new([C::default(); 33]));
        let mut used = 0;
        for (&size, &distance) in sizes.iter().zip(distances).filter(|level| *level.0 > 1) {
            let bits = size.next_power_of_two().ilog2() as usize;
            let group = |place: u32| codes.iter().map(move |code| place << used | code);
            codes = (0..size as u32).flat_map(group).collect();
            by_leading_zeros[32 - used - bits..32 - used].fill(distance);
            used += bits;
        }
        Self::Hierarchy { codes, by_leading_zeros }
    }

    pub(crate) fn side(&self) -> usize {
        match self {
            Self::Table { side, .. } => *side,
            Self::Sparse(matrix) => matrix.side(),
            Self::Points { dimensions, coordinates, .. } => coordinates.len() / dimensions,
            Self::Hierarchy { codes, .. } => codes.len(),
        }
    }

    #[inline(always)]
    pub(crate) fn between(&self, x: usize, y: usize) -> C {
        match self {
            Self::Table { side, values } => values[x * side + y],
            Self::Sparse(matrix) => matrix.get(x, y),
            &Self::Points { dimensions, ref coordinates, is_euclidean } => {
                let point = |at: usize| &coordinates[at * dimensions..][..dimensions];
                norm(point(x).iter().zip(point(y)).map(|(&a, &b)| a.gap(b)), is_euclidean)
            }
            Self::Hierarchy { codes, by_leading_zeros } => {
                by_leading_zeros[(codes[x] ^ codes[y]).leading_zeros() as usize]
            }
        }
    }

    pub(crate) fn to_dense(&self) -> Vec<C> {
        let side = self.side();
        match self {
            Self::Sparse(matrix) => matrix.to_dense(),
            _ => (0..side).flat_map(|x| (0..side).map(move |y| self.between(x, y))).collect(),
        }
    }

    pub(crate) fn is_symmetric(&self) -> bool {
        match self {
            Self::Sparse(matrix) => matrix.is_symmetric(),
            &Self::Table { side, .. } => {
                (0..side).all(|x| (0..x).all(|y| self.between(x, y) == self.between(y, x)))
            }
            _ => true,
        }
    }

    /// Two values that every distance lies between.
    pub(crate) fn range(&self) -> [C; 2] {
        let of = |values: &[C]| values.iter().fold([C::default(); 2], widened);
        match self {
            Self::Table { values, .. } => of(values),
            Self::Sparse(matrix) => of(matrix.values()),
            Self::Hierarchy { by_leading_zeros, .. } => of(&by_leading_zeros[..]),
            &Self::Points { dimensions, ref coordinates, is_euclidean } => {
                let sides = Self::extent(coordinates, dimensions).map(|[low, high]| high.gap(low));
                [C::default(), norm(sides, is_euclidean)]
            }
        }
    }

    /// The least and the greatest coordinate on each axis.
    pub(crate) fn extent(coordinates: &[C], dimensions: usize) -> impl Iterator<Item = [C; 2]> {
        (0..dimensions).map(move |axis| {
            coordinates[axis..].iter().step_by(dimensions).fold([coordinates[axis]; 2], widened)
        })
    }

    pub(crate) fn fingerprint(&self) -> u64 {
        let of = |values: &[C]| digest(values.iter().map(|value| value.as_word()));
        match self {
            Self::Table { values, .. } => of(values),
            Self::Sparse(matrix) => matrix.fingerprint(),
            Self::Points { coordinates, is_euclidean, .. } => {
                digest([of(coordinates), u64::from(*is_euclidean)])
            }
            Self::Hierarchy { codes, by_leading_zeros } => {
                digest(codes.iter().map(|&code| code.into()).chain([of(&by_leading_zeros[..])]))
            }
        }
    }

    /// In floats, for these locations in this order, and with a zero diagonal: the symmetric part
    /// if `mirror` is 1, the antisymmetric part if it is -1, and the whole if it is 0. Computed
    /// distances have no antisymmetric part to ask for.
    pub(crate) fn part(&self, order: &[usize], mirror: f64) -> Metric<f64> {
        match self {
            Self::Table { side, values } => Self::table_part(values, *side, order, mirror),
            Self::Sparse(matrix) => {
                let mut places = vec![None; matrix.side()];
                order.iter().enumerate().for_each(|(place, &x)| places[x] = Some(place));
                let kept =
                    matrix.entries().filter(|(x, y, _)| x != y).filter_map(|(x, y, value)| {
                        Some((places[x]?, places[y]?, value.as_f64() / (1.0 + mirror.abs())))
                    });
                let both = kept.flat_map(|(x, y, share)| [(x, y, share), (y, x, mirror * share)]);
                let matrix = SparseMatrix::new(order.len(), both.collect());
                Metric::Sparse(matrix.expect("two halves of finite numbers have a finite sum"))
            }
            &Self::Points { dimensions, ref coordinates, is_euclidean } => {
                // From the first point, since floats would lose the last digits of large integers.
                let point = |&x: &usize| {
                    let own = coordinates[x * dimensions..][..dimensions].iter();
                    own.zip(coordinates).map(|(value, &first)| value.above(first))
                };
                let coordinates = order.iter().flat_map(point).collect();
                Metric::Points { dimensions, coordinates, is_euclidean }
            }
            Self::Hierarchy { codes, by_leading_zeros } => Metric::Hierarchy {
                codes: order.iter().map(|&x| codes[x]).collect(),
                by_leading_zeros: Box::new(by_leading_zeros.map(C::as_f64)),
            },
        }
    }

    /// With every sign changed, if the distances are stored.
    pub(crate) fn negated(&self) -> Option<Self> {
        match self {
            Self::Table { side, values } => Some(Self::Table {
                side: *side,
                values: values.iter().map(|d| d.negated()).collect(),
            }),
            Self::Sparse(matrix) => {
                let entries = matrix.entries().map(|(x, y, distance)| (x, y, distance.negated()));
                SparseMatrix::new(matrix.side(), entries.collect()).map(Self::Sparse)
            }
            _ => None,
        }
    }

    /// `part`, for a dense matrix.
    pub(crate) fn table_part(
        values: &[C],
        side: usize,
        order: &[usize],
        mirror: f64,
    ) -> Metric<f64> {
        let at = |x: usize, y: usize| if x == y { 0.0 } else { values[x * side + y].as_f64() };
        let entry = |x, y| (at(x, y) + mirror * at(y, x)) / (1.0 + mirror.abs());
        let rows = order.iter().flat_map(|&x| order.iter().map(move |&y| entry(x, y)));
        Metric::Table { side: order.len(), values: rows.collect() }
    }
}

#[inline(always)]
fn norm<C: Cost>(gaps: impl Iterator<Item = C>, is_euclidean: bool) -> C {
    match is_euclidean {
        true => C::default().plus(gaps.map(|gap| gap.as_f64() * gap.as_f64()).sum::<f64>().sqrt()),
        false => gaps.fold(C::default(), C::add),
    }
}

fn widened<C: Cost>([low, high]: [C; 2], &value: &C) -> [C; 2] {
    [if value < low { value } else { low }, if value > high { value } else { high }]
}
