//! Pins and spare locations: how the permutations that are searched stand for layouts.
//!
//! A permutation arranges the unpinned locations. Its first positions are the unpinned
//! facilities, and the rest hold the locations that stay empty.

use std::borrow::Cow;

use crate::error::{check_length, check_range};
use crate::permutation::distinct_below;
use crate::{Error, Permutation, Result};

#[derive(Clone, Debug)]
pub(super) struct Placement {
    pub(super) free_facilities: Vec<usize>,
    pub(super) free_locations: Vec<usize>,
    /// Facility and location.
    pub(super) pins: Vec<(usize, usize)>,
}

impl Placement {
    pub(super) fn new(
        facilities: usize,
        locations: usize,
        pins: &[(usize, usize)],
    ) -> Result<Self> {
        let (mut pinned, mut taken) = (vec![false; facilities], vec![false; locations]);
        for &(facility, location) in pins {
            check_range("a pinned facility", facility, 0..=facilities - 1)?;
            check_range("a pin's location", location, 0..=locations - 1)?;
            if std::mem::replace(&mut pinned[facility], true) {
                return Err(Error::argument("fixed", format!("pins facility {facility} twice")));
            }
            if std::mem::replace(&mut taken[location], true) {
                let reason = format!("pins two facilities to location {location}");
                return Err(Error::argument("fixed", reason));
            }
        }
        let mut pins = pins.to_vec();
        pins.sort_unstable();
        Ok(Self { free_facilities: unset(&pinned), free_locations: unset(&taken), pins })
    }

    pub(super) fn facilities(&self) -> usize {
        self.free_facilities.len() + self.pins.len()
    }

    pub(super) fn locations(&self) -> usize {
        self.free_locations.len() + self.pins.len()
    }

    /// A facility's position. Those of pinned facilities come after the permutation's end.
    pub(super) fn position_of(&self, facility: usize) -> usize {
        // With so many free facilities before it, the rest of those before it are pinned.
        let found = self.free_facilities.binary_search(&facility);
        found.unwrap_or_else(|free| self.free_locations.len() + facility - free)
    }

    /// The inverse of `position_of`.
    pub(super) fn facility_at(&self, position: usize) -> usize {
        match position.checked_sub(self.free_locations.len()) {
            Some(pin) => self.pins[pin].0,
            None => self.free_facilities[position],
        }
    }

    /// What each entry stands for. A pinned location's entry is its facility's position.
    pub(super) fn locations_by_entry(&self) -> impl Iterator<Item = usize> {
        self.free_locations.iter().copied().chain(self.pins.iter().map(|&(_, location)| location))
    }

    pub(super) fn entry_of(&self, location: usize) -> usize {
        self.free_locations.binary_search(&location).unwrap_or_else(|_| {
            self.free_locations.len() + self.pins.iter().take_while(|pin| pin.1 != location).count()
        })
    }

    /// Each facility's location.
    #[inline]
    pub(super) fn layout<'p>(&self, entries: &'p [u16]) -> Cow<'p, [u16]> {
        let placed = &entries[..self.free_facilities.len()];
        if self.pins.is_empty() {
            return Cow::Borrowed(placed);
        }
        let mut layout = vec![0; placed.len() + self.pins.len()];
        for (&facility, &entry) in self.free_facilities.iter().zip(placed) {
            layout[facility] = self.free_locations[usize::from(entry)] as u16;
        }
        for &(facility, location) in &self.pins {
            layout[facility] = location as u16;
        }
        Cow::Owned(layout)
    }

    /// Narrows a layout, once it is shown to put every facility at a location of its own.
    pub(super) fn checked(&self, layout: &[usize]) -> Result<Vec<u16>> {
        self.checked_as("the layout", layout)
    }

    pub(super) fn checked_as(&self, name: &'static str, layout: &[usize]) -> Result<Vec<u16>> {
        check_length(name, layout.len(), self.facilities())?;
        distinct_below(name, layout, self.locations())
    }

    /// The permutation of a layout, after each pinned facility has traded places to its pin.
    pub(super) fn nearest_permutation(&self, mut layout: Vec<usize>) -> Result<Permutation> {
        let mut occupants = vec![None; self.locations()];
        layout.iter().enumerate().for_each(|(facility, &at)| occupants[at] = Some(facility));
        for &(facility, location) in &self.pins {
            let old = std::mem::replace(&mut layout[facility], location);
            occupants.swap(old, location);
            occupants[old].inspect(|&occupant| layout[occupant] = old);
        }
        self.permutation(&layout)
    }

    pub(super) fn permutation(&self, layout: &[usize]) -> Result<Permutation> {
        self.checked(layout)?;
        if let Some((facility, location)) = self.pins.iter().find(|&&(f, l)| layout[f] != l) {
            let reason =
                format!("moves facility {facility}, which is pinned to location {location}");
            return Err(Error::argument("the layout", reason));
        }
        let entry_of = |&facility: &usize| self.entry_of(layout[facility]) as u16;
        let entries: Vec<u16> = self.free_facilities.iter().map(entry_of).collect();
        Ok(Permutation::completed(&entries, self.free_locations.len()))
    }
}

fn unset(flags: &[bool]) -> Vec<usize> {
    (0..flags.len()).filter(|&index| !flags[index]).collect()
}
