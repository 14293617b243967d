//! The order in which lines are mended.
//!
//! A *stage* is a set of lines that share no cell, such as the rows. An *atom* of a stage is a set of cells that lie in the
//! same pool, and in the same lines of all earlier stages. A swap within an atom leaves those lines as they are.

use itertools::Itertools;

use super::line::Lines;
use crate::kernel::interface::{Unfit, require};
use crate::problem::{Problem, partner};

/// Each stage has tables as long as the list of cells.
const MOST_STAGES: usize = 16;
const NONE: u32 = u32::MAX;

/// A *site* is a cell or, in a fold, a pair.
#[derive(Clone, Copy)]
pub struct Sites {
    pub is_folded: bool,
}

impl Sites {
    #[inline]
    pub fn of(self, cell: usize) -> usize {
        cell >> u8::from(self.is_folded)
    }

    pub fn first_cell(self, site: usize) -> usize {
        site << u8::from(self.is_folded)
    }

    /// The other cell of a pair. A cell that has none is its own.
    #[inline]
    pub fn partner(self, cell: usize) -> usize {
        if self.is_folded { partner(cell) } else { cell }
    }
}

pub struct Stage {
    pub lines: Vec<usize>,
    /// For each site, the line that holds it, and which of its cells that line lists.
    members: Vec<(u32, u32)>,
    pub atoms: Atoms,
}

impl Stage {
    /// The line that holds a site, and its cell there.
    #[inline]
    pub fn member(&self, site: usize) -> Option<(usize, usize)> {
        let (line, cell) = self.members[site];
        (line != NONE).then_some((line as usize, cell as usize))
    }
}

/// The cells of a line whose sites are listed in one atom.
pub struct Run {
    pub atom: usize,
    /// The first `listed` lie in that atom, and the others have their partners there.
    pub cells: Vec<usize>,
    pub listed: usize,
    /// Whether each cell lies in one atom with its partner, so that the two may exchange their values.
    pub may_flip: bool,
}

#[derive(Clone, Default)]
pub struct Atoms {
    pub of_cell: Vec<u32>,
    /// For each atom, its number of cells.
    pub sizes: Vec<u32>,
}

impl Atoms {
    fn of_pools(problem: &Problem) -> Self {
        let pools = problem.pools.iter().zip(0..);
        Self {
            of_cell: (pools.flat_map(|(pool, atom)| pool.clone().map(move |_| atom))).collect(),
            sizes: problem.pools.iter().map(|pool| pool.len() as u32).collect(),
        }
    }

    /// In a fold, the partners of an atom's cells make an atom too. A site is *listed* by its cell in the lower of the
    /// two. Returns that cell, and its atom.
    pub fn listed(&self, cell: usize, sites: Sites) -> (usize, usize) {
        let in_atom = |cell: usize| (self.of_cell[cell] as usize, cell);
        let (atom, listed) = in_atom(cell).min(in_atom(sites.partner(cell)));
        (listed, atom)
    }

    /// The cells of a line, by the atoms that list their sites.
    pub fn runs(&self, cells: &[usize], sites: Sites) -> Vec<Run> {
        let atom = |&cell: &usize| self.listed(cell, sites).1;
        let sorted = cells.iter().copied().sorted_by_key(atom).collect_vec();
        let run = |cells: &[usize]| {
            let is_listed = |&cell: &usize| self.of_cell[cell] as usize == atom(&cell);
            let (mut cells, mirrored): (Vec<_>, Vec<_>) =
                cells.iter().copied().partition(is_listed);
            let listed = cells.len();
            cells.extend(mirrored);
            Run {
                atom: atom(&cells[0]),
                may_flip: sites.is_folded
                    && self.of_cell[cells[0]] == self.of_cell[partner(cells[0])],
                cells,
                listed,
            }
        };
        sorted
            .chunk_by(|a, b| atom(a) == atom(b))
            .map(run)
            .collect()
    }

    /// Splits the atoms by the lines of a stage.
    fn split_by(&mut self, stage: &Stage, lines: &Lines, sites: Sites) {
        let mut newest_part = vec![0; self.sizes.len()];
        for &line in &stage.lines {
            let cells = lines.lines[line].cells.iter().copied();
            let partners = cells.clone().filter(|_| sites.is_folded).map(partner);
            if lines.addends_of(line).ignores_flips {
                self.split_off(cells.chain(partners), &mut newest_part);
            } else {
                self.split_off(cells, &mut newest_part);
                self.split_off(partners, &mut newest_part);
            }
        }
    }

    /// Moves some cells into new atoms, one for each old atom. `newest_part` holds the last atom split off each.
    fn split_off(&mut self, cells: impl Iterator<Item = usize>, newest_part: &mut [u32]) {
        let first_new = self.sizes.len() as u32;
        for cell in cells {
            let old = self.of_cell[cell] as usize;
            if newest_part[old] < first_new {
                newest_part[old] = self.sizes.len() as u32;
                self.sizes.push(0);
            }
            self.of_cell[cell] = newest_part[old];
            self.sizes[old] -= 1;
            self.sizes[newest_part[old] as usize] += 1;
        }
    }

    /// The log of the number of ways to fill some cells, each from its atom.
    pub fn log_fillings(&self, cells: &[usize]) -> f64 {
        let sizes = cells
            .iter()
            .map(|&cell| self.sizes[self.of_cell[cell] as usize]);
        let runs = sizes.dedup_with_count();
        runs.map(|(count, size)| count as f64 * libm::log(size.into()))
            .sum()
    }
}

/// The stages in their order. Each later one has smaller atoms, so the lines that keep the most fillings come last.
pub fn stages(problem: &Problem, lines: &Lines, sites: Sites) -> Result<Vec<Stage>, Unfit> {
    let mut left = unordered(problem, lines, sites)?;
    let mut stages = Vec::new();
    while !left.is_empty() {
        let as_last = (0..left.len()).map(|last| {
            let mut atoms = Atoms::of_pools(problem);
            for (_, earlier) in left.iter().enumerate().filter(|(own, _)| *own != last) {
                atoms.split_by(earlier, lines, sites);
            }
            let own = left[last].lines.iter();
            let logs = own.map(|&line| atoms.log_fillings(&lines.lines[line].cells));
            (
                logs.sum::<f64>() / left[last].lines.len() as f64,
                last,
                atoms,
            )
        });
        if let Some((_, last, atoms)) = as_last.max_by(|a, b| a.0.total_cmp(&b.0)) {
            let stage = left.remove(last);
            stages.insert(0, Stage { atoms, ..stage });
        }
    }
    Ok(stages)
}

/// Each line joins the first stage that has none of its sites. A line that givens have left much shorter than the rest of
/// its stage might have no filling there, and so goes to a stage of such lines.
fn unordered(problem: &Problem, lines: &Lines, sites: Sites) -> Result<Vec<Stage>, Unfit> {
    let length = |line: usize| lines.lines[line].cells.len();
    let coloured = |some: Vec<usize>| {
        let mut stages: Vec<Stage> = Vec::new();
        for line in some {
            let cells = &lines.lines[line].cells;
            let has_room =
                |own: &Stage| (cells.iter()).all(|&cell| own.member(sites.of(cell)).is_none());
            let index = stages.iter().position(has_room).unwrap_or(stages.len());
            if index == stages.len() {
                require(index < MOST_STAGES, "its lines cross in too many ways")?;
                stages.push(Stage {
                    lines: Vec::new(),
                    members: vec![(NONE, NONE); sites.of(problem.cells())],
                    atoms: Atoms::default(),
                });
            }
            stages[index].lines.push(line);
            for &cell in cells {
                stages[index].members[sites.of(cell)] = (line as u32, cell as u32);
            }
        }
        Ok(stages)
    };
    let mut stages = coloured((0..lines.lines.len()).collect())?;
    let mut short = Vec::new();
    for stage in &mut stages {
        let mean = stage.lines.iter().copied().map(length).sum::<usize>() / stage.lines.len();
        for line in stage
            .lines
            .extract_if(.., |line| 3 * length(*line) < 2 * mean)
        {
            short.push(line);
            for &cell in &lines.lines[line].cells {
                stage.members[sites.of(cell)] = (NONE, NONE);
            }
        }
    }
    stages.extend(coloured(short)?);
    Ok(stages)
}
