//! The *donors* of a stage: for each atom, the sites that lie in no held line, and so may give their values to an open one.

use rand::Rng;
use rand::seq::SliceRandom;

use super::stages::{Run, Sites, Stage};
use crate::kernel::draw::below;
use crate::math::seed::Generator;

pub struct Donors<'a> {
    stage: &'a Stage,
    sites: Sites,
    /// The [listed cell](super::stages::Atoms::listed) of each site, atom by atom. The donors of an atom come first.
    cells: Vec<u32>,
    /// For each site, its index in `cells`.
    places: Vec<u32>,
    lists: Vec<List>,
    /// For each site, whether the current draw has it.
    is_drawn: Vec<bool>,
}

/// The part of `cells` that belongs to one atom.
#[derive(Clone, Copy, Default)]
struct List {
    start: u32,
    donors: u32,
    all: u32,
}

impl<'a> Donors<'a> {
    /// At first every site is a donor.
    pub fn new(stage: &'a Stage, sites: Sites) -> Self {
        let count = sites.of(stage.atoms.of_cell.len());
        let listed = (0..count).map(|site| stage.atoms.listed(sites.first_cell(site), sites));
        let mut lists = vec![List::default(); stage.atoms.sizes.len()];
        listed.clone().for_each(|(_, atom)| lists[atom].all += 1);
        let mut start = 0;
        for list in &mut lists {
            list.start = start;
            start += list.all;
        }
        let mut cells = vec![0; count];
        let place = |(cell, atom): (usize, usize)| {
            let place = lists[atom].start + lists[atom].donors;
            lists[atom].donors += 1;
            cells[place as usize] = cell as u32;
            place
        };
        Self {
            places: listed.map(place).collect(),
            is_drawn: vec![false; count],
            stage,
            sites,
            cells,
            lists,
        }
    }

    /// The sites of an open line cease to be donors.
    pub fn hold(&mut self, runs: &[Run]) {
        for run in runs {
            for &cell in &run.cells {
                let list = &mut self.lists[run.atom];
                list.donors -= 1;
                let place = list.start + list.donors;
                self.move_to(place, cell);
            }
        }
    }

    /// The sites of a held line become donors.
    pub fn release(&mut self, runs: &[Run]) {
        for run in runs {
            for &cell in &run.cells {
                let list = &mut self.lists[run.atom];
                let place = list.start + list.donors;
                list.donors += 1;
                self.move_to(place, cell);
            }
        }
    }

    #[inline]
    fn move_to(&mut self, place: u32, cell: usize) {
        let site = self.sites.of(cell);
        let from = self.places[site];
        self.cells.swap(from as usize, place as usize);
        self.places[self.sites.of(self.cells[from as usize] as usize)] = from;
        self.places[site] = place;
    }

    /// Replaces `drawn` by the listed cells of up to `wanted` random donors for a run of an open line. None lies in that line.
    #[inline]
    pub fn draw(
        &mut self,
        line: usize,
        run: &Run,
        wanted: usize,
        rng: &mut Generator,
        drawn: &mut Vec<usize>,
    ) {
        let List { start, donors, .. } = self.lists[run.atom];
        let donors = &self.cells[start as usize..][..donors as usize];
        let is_outside = |cell: usize| {
            let member = self.stage.member(self.sites.of(cell));
            member.is_none_or(|(own, _)| own != line)
        };
        drawn.clear();
        if donors.len() <= 2 * (wanted + run.cells.len()) {
            drawn.extend(
                donors
                    .iter()
                    .map(|&cell| cell as usize)
                    .filter(|&cell| is_outside(cell)),
            );
            if drawn.len() > wanted || run.cells.len() > 1 {
                drawn.shuffle(rng);
                drawn.truncate(wanted);
            }
            return;
        }
        while drawn.len() < wanted {
            let cell = donors[below(rng.next_u64(), donors.len())] as usize;
            if is_outside(cell) && !std::mem::replace(&mut self.is_drawn[self.sites.of(cell)], true)
            {
                drawn.push(cell);
            }
        }
        for &cell in drawn.iter() {
            self.is_drawn[self.sites.of(cell)] = false;
        }
    }

    /// The line of a random site of an atom that is no donor.
    pub fn any_held_line(&self, atom: usize, rng: &mut Generator) -> Option<usize> {
        let List { start, donors, all } = self.lists[atom];
        let held = &self.cells[(start + donors) as usize..(start + all) as usize];
        let cell = *held.get(below(rng.next_u64(), held.len()))?;
        Some(self.stage.member(self.sites.of(cell as usize))?.0)
    }
}
