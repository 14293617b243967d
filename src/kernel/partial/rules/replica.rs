//! One partial grid that breaks no rule, and its steps.

use rand::Rng;

use super::tables::{Candidate, Tables};
use super::wide::{EMPTY, Scratch};
use crate::kernel::monitor::{Monitor, Replicas};
use crate::math::seed::Generator;
use crate::problem::State;

/// The steps for which a placed candidate cannot be evicted.
const TENURE: u64 = 3;
/// The mean weight of an item is at least this, and each step adds `GROWTH` to the item that it picks.
const WEIGHT: i64 = 1 << 16;
const GROWTH: i64 = WEIGHT / 128;
/// Once the weights have grown by a quarter, they are scaled back. Each then also moves this part of the way to
/// the mean, so that none vanishes.
const FORGOTTEN_PART: i64 = 200;
/// More than any candidate can gain.
const FORBIDDEN: i64 = 1 << 48;

const NOBODY: u16 = u16::MAX;

#[derive(Clone)]
pub struct Replica<'a> {
    tables: &'a Tables,
    /// What an empty cell adds to Q.
    unit: i64,
    /// The rank in each cell.
    grid: Vec<u8>,
    empty_cells: usize,
    /// For each rank in each group, the cell that holds it.
    owners: Vec<u16>,
    /// The required items that are uncovered, and for each item its place in that list.
    open: Vec<u32>,
    places: Vec<u32>,
    weights: Vec<i64>,
    total_weight: i64,
    /// For each filled cell, the weight of the items that it covers, and the step in which it was filled.
    covered: Vec<i64>,
    filled_at: Vec<u64>,
    clock: u64,
    /// The cells that the last candidate would evict, with their ranks.
    conflicts: Vec<(usize, u8)>,
    scratch: Scratch,
    rng: Generator,
}

impl<'a> Replica<'a> {
    /// An empty grid.
    pub fn new(tables: &'a Tables, unit: i64, rng: Generator) -> Self {
        let items = tables.candidates.len();
        let cells = tables.cells.len();
        let mut replica = Self {
            tables,
            unit,
            grid: vec![EMPTY; cells],
            empty_cells: cells,
            owners: vec![NOBODY; items],
            open: Vec::new(),
            places: vec![0; items],
            weights: vec![WEIGHT; items],
            total_weight: tables.required as i64 * WEIGHT,
            covered: vec![0; cells],
            filled_at: vec![0; cells],
            clock: 0,
            conflicts: Vec::new(),
            scratch: Scratch::default(),
            rng,
        };
        for item in (0..items).filter(|&item| !tables.candidates[item].is_empty()) {
            replica.uncover(item);
        }
        replica
    }

    /// Picks an uncovered item, and places the first of its candidates that Metropolis accepts. Returns whether
    /// there was one. `lambda` is that of an empty cell of the mean weight.
    fn step(&mut self, lambda: f32) -> bool {
        self.clock += 1;
        let bits = self.rng.next_u64();
        let item = self.open[below(bits, self.open.len())] as usize;
        self.add_weight(item);

        let uniform = ((self.rng.next_u32() >> 8) + 1) as f32 / (1 << 24) as f32;
        let of_cell = self.total_weight as f32 / self.grid.len() as f32;
        let most_loss =
            (-libm::logf(uniform) * of_cell / lambda).min(FORBIDDEN as f32 / 2.0) as i64;
        let list = &self.tables.candidates[item];
        let (before, after) = list.split_at(below(bits >> 24, list.len()));
        for &candidate in after.iter().chain(before) {
            let gain = self.weight_of(candidate);
            if self.find_conflicts(candidate, gain + most_loss, bits >> 40) {
                while let Some((cell, rank)) = self.conflicts.pop() {
                    self.evict(Candidate::new(cell, rank.into()));
                }
                self.place(candidate, gain);
                return true;
            }
        }
        false
    }

    #[inline(always)]
    fn weight_of(&self, candidate: Candidate) -> i64 {
        self.tables
            .required_items(candidate)
            .map(|item| self.weights[item])
            .sum()
    }

    /// Lists the conflicts of a candidate, and returns whether they cover a weight of at most `most`.
    #[inline(always)]
    fn find_conflicts(&mut self, candidate: Candidate, most: i64, bits: u64) -> bool {
        let Self {
            tables,
            grid,
            conflicts,
            ..
        } = self;
        let cell = usize::from(candidate.cell);
        let rank = usize::from(candidate.rank);
        let own = &tables.cells[cell];
        conflicts.clear();
        // A conflict is taken off the grid until the end, so that it counts once.
        let mut lift = |other: usize, grid: &mut [u8]| {
            conflicts.push((other, std::mem::replace(&mut grid[other], EMPTY)));
            let is_in_tenure = self.filled_at[other] + TENURE > self.clock;
            if is_in_tenure {
                FORBIDDEN
            } else {
                self.covered[other]
            }
        };
        let mut loss = 0;
        let owners = own.groups.iter().map(|first| self.owners[first + rank]);
        for other in owners
            .chain([candidate.cell])
            .filter(|&other| other != NOBODY)
        {
            if grid[usize::from(other)] != EMPTY {
                loss += lift(other.into(), grid);
            }
        }
        if loss <= most {
            for link in &own.links[rank] {
                if link.allowed >> grid[link.other] & 1 == 0 {
                    loss += lift(link.other, grid);
                }
            }
        }
        for &(rule, index) in &own.wide_rules {
            if loss > most {
                break;
            }
            let rule = &tables.wide_rules[rule];
            let first = below(bits, rule.cells.len());
            let evict = |other: usize, grid: &mut [u8]| loss += lift(other, grid);
            if !rule.admit(
                (index, candidate.rank),
                first,
                grid,
                &mut self.scratch,
                evict,
            ) {
                loss = FORBIDDEN;
            }
        }
        for &(other, rank) in conflicts.iter() {
            grid[other] = rank;
        }
        loss <= most
    }

    #[inline(always)]
    fn uncover(&mut self, item: usize) {
        self.places[item] = self.open.len() as u32;
        self.open.push(item as u32);
    }

    #[inline(always)]
    fn set_owner(&mut self, candidate: Candidate, owner: u16) {
        for first in &self.tables.cells[usize::from(candidate.cell)].groups {
            self.owners[first + usize::from(candidate.rank)] = owner;
        }
    }

    #[inline(always)]
    fn evict(&mut self, candidate: Candidate) {
        self.grid[usize::from(candidate.cell)] = EMPTY;
        self.empty_cells += 1;
        self.set_owner(candidate, NOBODY);
        for item in self.tables.required_items(candidate) {
            self.uncover(item);
        }
    }

    #[inline(always)]
    fn place(&mut self, candidate: Candidate, weight: i64) {
        let cell = usize::from(candidate.cell);
        self.grid[cell] = candidate.rank;
        self.empty_cells -= 1;
        self.covered[cell] = weight;
        self.filled_at[cell] = self.clock;
        self.set_owner(candidate, candidate.cell);
        for item in self.tables.required_items(candidate) {
            let place = self.places[item];
            self.places[self.open[self.open.len() - 1] as usize] = place;
            self.open.swap_remove(place as usize);
        }
    }

    fn add_weight(&mut self, item: usize) {
        self.weights[item] += GROWTH;
        self.total_weight += GROWTH;
        let first_total = self.tables.required as i64 * WEIGHT;
        if 4 * self.total_weight < 5 * first_total {
            return;
        }
        for weight in &mut self.weights {
            *weight = *weight * 4 / 5;
            *weight += (WEIGHT - *weight) / FORGOTTEN_PART;
        }
        self.total_weight = first_total;
        for cell in 0..self.grid.len() {
            if self.grid[cell] != EMPTY {
                self.covered[cell] = self.weight_of(Candidate::new(cell, self.grid[cell].into()));
            }
        }
    }
}

/// A number below `count`, from the low 24 bits.
#[inline(always)]
fn below(bits: u64, count: usize) -> usize {
    (((bits & 0xff_ffff) * count as u64) >> 24) as usize
}

impl Replicas for Replica<'_> {
    fn copy<'s>(&self, rng: Generator) -> Option<Box<dyn Replicas + 's>>
    where
        Self: 's,
    {
        Some(Box::new(Self {
            rng,
            ..self.clone()
        }))
    }

    fn advance(&mut self, steps: u32, monitor: &mut Monitor) {
        let lambda = (monitor.lanes[0].lambda * self.unit as f64) as f32;
        for step in 1..=steps {
            if self.empty_cells == 0 {
                break;
            }
            monitor.lanes[0].accepted += u32::from(self.step(lambda));
            let q = self.empty_cells as i64 * self.unit;
            if q < monitor.threshold() && monitor.note(step, 0, q, || self.state(0)) {
                break;
            }
        }
        monitor.lanes[0].q = self.empty_cells as i64 * self.unit;
    }

    fn state(&self, _lane: usize) -> State {
        self.grid.iter().map(|&rank| rank.into()).collect()
    }
}
