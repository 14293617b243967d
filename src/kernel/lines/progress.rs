//! How far a stage has come: which of its lines are open, and which to try next. All lines of the earlier stages are held.

use std::cmp::Reverse;

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::donors::Donors;
use super::grid::Grid;
use super::tables::Tables;
use crate::math::seed::Generator;

pub struct Progress<'a> {
    tables: &'a Tables,
    pub stage: usize,
    pub donors: Donors<'a>,
    pub open: Vec<usize>,
    /// The open lines that have not been tried since the last change. The next comes last.
    pub untried: Vec<usize>,
    /// The [contents](Grid::content) of the last open lines: those that have been released since a line was mended.
    pub released: Vec<u64>,
    /// Whether the last open line may still be taken back.
    is_on_trial: bool,
}

impl<'a> Progress<'a> {
    pub fn new(tables: &'a Tables, stage: usize, grid: &Grid, rng: &mut Generator) -> Self {
        let own = &tables.stages[stage];
        let mut progress = Self {
            tables,
            stage,
            donors: Donors::new(own, tables.sites),
            open: own.lines.clone(),
            untried: Vec::new(),
            released: Vec::new(),
            is_on_trial: false,
        };
        progress.hold_exact_lines(grid, rng);
        progress
    }

    /// The open lines of this stage and the later ones.
    pub fn all_open(&self) -> usize {
        let later = self.tables.stages[self.stage + 1..].iter();
        self.open.len() + later.map(|stage| stage.lines.len()).sum::<usize>()
    }

    pub fn hold_exact_lines(&mut self, grid: &Grid, rng: &mut Generator) {
        for line in self.open.extract_if(.., |line| grid.is_exact(*line)) {
            self.donors.hold(&self.tables.runs[line]);
        }
        self.released.clear();
        self.is_on_trial = false;
        self.try_all(rng);
    }

    /// The shortest lines come first, as they need the most donors.
    fn try_all(&mut self, rng: &mut Generator) {
        self.untried.clone_from(&self.open);
        self.untried.shuffle(rng);
        let length = |line: usize| self.tables.lines.lines[line].cells.len();
        self.untried.sort_by_key(|&line| Reverse(length(line)));
    }

    /// Releases a held line that shares an atom with an open one. A release that has mended nothing has raised the cost by
    /// one open line. So by Metropolis's rule the last one is first taken back, except with the probability exp(−λ).
    pub fn release(&mut self, grid: &Grid, lambda: f64, rng: &mut Generator) {
        let runs = &self.tables.runs;
        if self.is_on_trial
            && rng.random::<f64>() >= libm::exp(-lambda)
            && let Some(line) = self.open.pop_if(|line| grid.is_exact(*line))
        {
            self.released.pop();
            self.donors.hold(&runs[line]);
        }
        let of_open = self.open.choose(rng).map_or(&[][..], |&line| &runs[line]);
        let held = (0..of_open.len()).find_map(|_| {
            let atom = of_open.choose(rng)?.atom;
            self.donors.any_held_line(atom, rng)
        });
        self.is_on_trial = held.is_some();
        if let Some(line) = held {
            self.donors.release(&runs[line]);
            self.open.push(line);
            self.released.push(grid.content(line));
        }
        self.try_all(rng);
    }
}
