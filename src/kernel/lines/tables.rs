//! What all replicas of the lines kernel share.

use itertools::Itertools;

use super::choices::best_ways;
use super::line::Lines;
use super::stages::{Run, Sites, Stage, stages};
use crate::kernel::interface::{Outlook, Unfit, require};
use crate::problem::Problem;

/// See [`donors_per_cell`]. A larger factor costs the largest squares dearly, as each donor is a miss of the cache there.
const DONOR_FACTOR: f64 = 0.15;
/// Only a very short line needs this many donors for each cell.
const MOST_DONORS: f64 = 4096.0;

pub struct Tables {
    pub lines: Lines,
    pub sites: Sites,
    pub stages: Vec<Stage>,
    /// For each line, its cells by the atoms of its stage.
    pub runs: Vec<Vec<Run>>,
    /// For each term.
    pub weights: Vec<i64>,
    /// For each line, the most donors that a move takes for each cell.
    pub donors_per_cell: Vec<usize>,
    /// For each site, the rules on it. It is empty if there are no rules.
    rules_of_sites: Vec<Vec<usize>>,
}

impl Tables {
    pub fn new(problem: &Problem) -> Result<Self, Unfit> {
        let lines = Lines::new(problem)?;
        require(!lines.lines.is_empty(), "it needs sums")?;
        require(lines.are_on_lattice(), "no values make one of its sums")?;
        let sites = Sites {
            is_folded: problem.is_folded(),
        };
        let mut rules_of_sites = Vec::new();
        for &rule in &lines.rules {
            rules_of_sites.resize(sites.of(problem.cells()), Vec::new());
            let cells = problem.terms[rule].cells.iter();
            for site in cells.map(|&cell| sites.of(cell)).unique() {
                rules_of_sites[site].push(rule);
            }
        }
        let of_lines = lines.lines.iter().map(|line| {
            let cells = line.cells.len();
            donors_per_cell(cells as f64, lines.addends[line.addends].range(cells))
        });
        let stages = stages(problem, &lines, sites)?;
        let mut runs = Vec::from_iter(lines.lines.iter().map(|_| Vec::new()));
        for stage in &stages {
            for &line in &stage.lines {
                runs[line] = stage.atoms.runs(&lines.lines[line].cells, sites);
            }
        }
        Ok(Self {
            stages,
            runs,
            donors_per_cell: of_lines.collect(),
            weights: problem.terms.iter().map(|term| term.weight).collect(),
            lines,
            sites,
            rules_of_sites,
        })
    }

    pub fn outlook(&self) -> Outlook {
        let lines = &self.lines;
        let last = &self.stages[self.stages.len() - 1];
        let logs = last.lines.iter().map(|&line| {
            let cells = &lines.lines[line].cells;
            let range = lines.addends_of(line).range(cells.len());
            (last.atoms.log_fillings(cells), libm::log(range))
        });
        let by_margin = logs.sorted_by(|a, b| (a.0 - a.1).total_cmp(&(b.0 - b.1)));
        let (log_fillings, log_range) = by_margin.as_slice()[last.lines.len() / 2];
        Outlook {
            log_range,
            log_fillings,
            rules: lines.rules.clone(),
        }
    }

    /// The rules on the site of a cell.
    #[inline]
    pub fn rules_of(&self, cell: usize) -> &[usize] {
        self.rules_of_sites
            .get(self.sites.of(cell))
            .map_or(&[], Vec::as_slice)
    }
}

/// Enough for the ways that a search needs. More donors have nearer values, which shrink the range by their number on each
/// axis. A search takes about the cube root of the range, and listing should take no longer: hence the power 3/5.
fn donors_per_cell(cells: f64, range: f64) -> usize {
    let needed = libm::pow(best_ways(range), 1.0 / cells);
    let paying = DONOR_FACTOR * libm::pow(libm::cbrt(range) / cells, 0.6);
    needed.max(paying).min(MOST_DONORS).ceil() as usize
}
