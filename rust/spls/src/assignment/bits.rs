//! Sets of locations, as rows of bits.

use crate::random::digest;
use crate::{MAX_LOCATIONS, Random};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BitMatrix {
    /// Where each row's words start.
    starts: Vec<usize>,
    /// In each row.
    words: usize,
    bits: Vec<u64>,
    /// Only where equal rows are held once. Those with the fewest members come first.
    groups: Vec<Group>,
}

/// Rows that are held as one.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Group {
    pub(crate) rows: Vec<usize>,
    /// Their members, if a list of them is shorter than a row.
    pub(crate) members: Option<Vec<usize>>,
}

impl BitMatrix {
    pub(crate) fn from_fn(
        rows: usize,
        columns: usize,
        mut holds: impl FnMut(usize, usize) -> bool,
    ) -> Self {
        let words = columns.div_ceil(64);
        let mut bits = vec![0; rows * words];
        for row in 0..rows {
            for column in 0..columns {
                bits[row * words + column / 64] |= u64::from(holds(row, column)) << (column % 64);
            }
        }
        Self { starts: (0..rows).map(|row| row * words).collect(), words, bits, groups: Vec::new() }
    }

    pub(crate) fn full(rows: usize, columns: usize) -> Self {
        Self::from_fn(rows, columns, |_, _| true)
    }

    /// From each row's members, or `None` for all.
    pub(crate) fn from_lists<'a>(
        lists: impl Iterator<Item = Option<&'a [usize]>>,
        columns: usize,
    ) -> Self {
        let (mut matrix, full) = (Self::full(0, columns), Self::full(1, columns));
        for list in lists {
            let start = matrix.bits.len();
            matrix.starts.push(start);
            matrix.bits.extend(full.bits.iter().map(|&word| if list.is_some() { 0 } else { word }));
            list.into_iter()
                .flatten()
                .for_each(|&member| insert(&mut matrix.bits[start..], member));
        }
        matrix
    }

    /// Some rows and some columns, which ascend.
    pub(crate) fn select(&self, rows: &[usize], columns: &[usize]) -> Self {
        let mut places = vec![None; self.words * 64];
        columns.iter().enumerate().for_each(|(place, &column)| places[column] = Some(place));
        let kept = |words| ones(words).filter_map(|column| places[column]).collect();
        let lists: Vec<Vec<usize>> = self.bits.chunks(self.words).map(kept).collect();
        Self::from_lists(lists.iter().map(|list| Some(&list[..])), columns.len())
            .repeated(rows.iter().map(|&row| self.starts[row] / self.words))
    }

    /// Row `i` is row `kinds[i]` of this matrix. Past `MAX_LOCATIONS` columns such rows are held
    /// once, so that memory does not grow with n^2, and none may then be changed.
    pub(crate) fn repeated(self, kinds: impl Iterator<Item = usize>) -> Self {
        if self.words * 64 > MAX_LOCATIONS {
            let shared = Self { starts: kinds.map(|kind| self.starts[kind]).collect(), ..self };
            return Self { groups: shared.find_groups(), ..shared };
        }
        let (mut starts, mut bits) = (Vec::new(), Vec::new());
        for kind in kinds {
            starts.push(bits.len());
            bits.extend_from_slice(self.row(kind));
        }
        Self { starts, bits, ..self }
    }

    fn find_groups(&self) -> Vec<Group> {
        let mut groups = vec![Group::default(); self.bits.len() / self.words];
        (0..self.rows()).for_each(|row| groups[self.starts[row] / self.words].rows.push(row));
        groups.retain(|group| !group.rows.is_empty());
        for Group { rows, members } in &mut groups {
            let first: Vec<usize> = ones(self.row(rows[0])).take(self.words).collect();
            *members = (first.len() < self.words).then_some(first);
        }
        groups.sort_by_cached_key(|Group { rows, members }| {
            members.as_ref().map_or_else(|| count(self.row(rows[0])), Vec::len)
        });
        groups
    }

    pub(crate) fn groups(&self) -> &[Group] {
        &self.groups
    }

    #[inline]
    pub(crate) fn rows(&self) -> usize {
        self.starts.len()
    }

    #[inline]
    pub(crate) fn row(&self, row: usize) -> &[u64] {
        &self.bits[self.starts[row]..][..self.words]
    }

    #[inline]
    pub(crate) fn row_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.bits[self.starts[row]..][..self.words]
    }

    #[inline]
    pub(crate) fn get(&self, row: usize, column: usize) -> bool {
        self.bits[self.starts[row] + column / 64] >> (column % 64) & 1 == 1
    }

    /// A hash that never changes.
    pub(crate) fn fingerprint(&self) -> u64 {
        let bits = digest(self.bits.iter().copied());
        match self.words * 64 > MAX_LOCATIONS {
            true => digest(self.starts.iter().map(|&start| start as u64).chain([bits])),
            false => bits,
        }
    }

    /// All rows that are held, one after another.
    pub(crate) fn words(&self) -> &[u64] {
        &self.bits
    }
}

#[inline]
pub(super) fn contains(set: &[u64], member: usize) -> bool {
    set[member / 64] >> (member % 64) & 1 == 1
}

#[inline]
pub(super) fn insert(set: &mut [u64], member: usize) {
    set[member / 64] |= 1 << (member % 64);
}

#[inline]
pub(super) fn remove(set: &mut [u64], member: usize) {
    set[member / 64] &= !(1 << (member % 64));
}

/// Keeps what `other`, which is no shorter, has too.
#[inline]
pub(crate) fn intersect(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word &= other);
}

#[inline]
pub(crate) fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

/// The members, lowest first.
#[inline]
pub(crate) fn ones(set: &[u64]) -> impl Iterator<Item = usize> {
    let (mut next_word, mut word) = (0, 0u64);
    std::iter::from_fn(move || {
        while word == 0 {
            word = *set.get(next_word)?;
            next_word += 1;
        }
        let member = (next_word - 1) * 64 + word.trailing_zeros() as usize;
        word &= word - 1;
        Some(member)
    })
}

/// A uniformly random member, if there is any.
#[inline]
pub(super) fn draw(set: &[u64], random: &mut Random) -> Option<usize> {
    let mut rank = random.below(count(set));
    for (index, word) in set.iter().enumerate() {
        match rank.checked_sub(word.count_ones() as usize) {
            Some(rest) => rank = rest,
            None => return ones(&[*word]).nth(rank).map(|bit| index * 64 + bit),
        }
    }
    None
}
