//! The move that mends one line: it lists swaps of the line's cells with donors, and finds some that make all its sums exact.

use super::addends::{Addends, Change};
use super::choices::{Choice, Choices, NO_SWAP, Swap};
use super::donors::Donors;
use super::grid::Grid;
use super::stages::Run;
use super::subset_sum::SubsetSum;
use super::tables::Tables;
use crate::kernel::draw::pick;
use crate::math::seed::Generator;
use crate::problem::partner;

/// A move gives up after this many steps, so that a search can heed its time limit.
const MOST_STEPS: f64 = (1 << 24) as f64;
/// It also does after this many solutions that it has to refuse.
const MOST_REFUSED: usize = 8;
/// The steps that each choice counts for.
const STEPS_TO_LIST: u64 = 16;
const STEPS_TO_NARROW: u64 = 24;

/// What a move works on.
pub struct Context<'c, 'a> {
    pub tables: &'a Tables,
    pub grid: &'c mut Grid<'a>,
    pub donors: &'c mut Donors<'a>,
    pub rng: &'c mut Generator,
}

/// The buffers of a move.
#[derive(Default)]
pub struct Mender {
    drawn: Vec<usize>,
    choices: Choices,
    keys: Vec<u64>,
    subset_sum: SubsetSum,
    /// What the last move has found. The caller must make them, and clear the list.
    pub swaps: Vec<Swap>,
}

impl Mender {
    /// Seeks swaps that mend an open line and keep the rules. They must not give it the content of a `released` line, which
    /// would only undo that release. If the line is too far from its targets, the swaps just bring it nearer. Returns the steps.
    pub fn seek(&mut self, line: usize, released: &[u64], context: &mut Context) -> u64 {
        self.choices.clear();
        for run in &context.tables.runs[line] {
            self.list_choices(line, run, context);
        }
        let Self {
            choices,
            keys,
            subset_sum,
            swaps,
            ..
        } = self;
        let Context {
            tables, grid, rng, ..
        } = context;
        let excess = grid.excess_of(line);
        let spacing = tables.lines.addends_of(line).spacing;
        let mut odds = choices.odds(excess, spacing);
        let mut steps = STEPS_TO_LIST * choices.len();
        if odds.has_ways_to_spare() || odds.is_far() {
            odds = choices.narrow(excess, spacing, odds);
            steps += STEPS_TO_NARROW * choices.len();
        }
        if odds.is_far() {
            choices.swaps_of(choices.bases(), swaps);
            if !grid.keeps_rules(swaps) {
                swaps.clear();
            }
            return steps;
        }
        let mut refused = 0;
        let is_done = &mut |picks: &[usize]| {
            choices.swaps_of(picks.iter().copied(), swaps);
            let is_old = |grid: &mut Grid| released.contains(&grid.content(line));
            if (released.is_empty() || !grid.after(swaps, is_old)) && grid.keeps_rules(swaps) {
                return true;
            }
            swaps.clear();
            refused += 1;
            refused == MOST_REFUSED
        };
        choices.write_keys(keys);
        let target = choices.after_bases(excess).key.wrapping_neg();
        let most_steps = odds.steps().min(MOST_STEPS) as u64;
        steps + subset_sum.search(keys, choices.groups(), target, most_steps, rng, is_done)
    }

    /// Makes a group of choices for each cell of a run, or for each two twins. No two groups share a donor.
    #[inline]
    fn list_choices(&mut self, line: usize, run: &Run, context: &mut Context) {
        let Context {
            tables,
            grid,
            donors,
            rng,
        } = context;
        let wanted = tables.donors_per_cell[line] * run.cells.len();
        donors.draw(line, run, wanted, rng, &mut self.drawn);
        let addends = tables.lines.addends_of(line);
        let mut lister = Lister {
            choices: &mut self.choices,
            addends,
            grid,
        };
        let heeds_flips = tables.sites.is_folded && !addends.ignores_flips;
        let (listed, mirrored) = run.cells.split_at(run.listed);
        let twins = if heeds_flips {
            listed.len().min(mirrored.len())
        } else {
            0
        };
        let mut left = &self.drawn[..];
        let mut groups = run.cells.len() - twins;
        // An equal share of the donors that are left, rounded at random.
        let mut share = || {
            let count = match groups {
                1 => left.len(),
                _ => (left.len() + pick(rng, groups)) / groups,
            };
            groups -= 1;
            left.split_off(..count).unwrap_or_default()
        };
        for (&a, &b) in listed.iter().zip(&mirrored[..twins]) {
            lister.group_of_twins(a, partner(b), share());
        }
        for &cell in &listed[twins..] {
            let own = share();
            lister.choices.start_group();
            lister.swaps_with(cell, own.iter().copied());
            if heeds_flips && run.may_flip {
                lister.swaps_with(cell, own.iter().copied().chain([cell]).map(partner));
            }
        }
        for &cell in &mirrored[twins..] {
            lister.choices.start_group();
            lister.swaps_with(cell, share().iter().copied().map(partner));
        }
    }
}

/// Adds the choices that change a line and keep the rules.
struct Lister<'l, 'a> {
    choices: &'l mut Choices,
    addends: &'a Addends,
    grid: &'l mut Grid<'a>,
}

impl Lister<'_, '_> {
    #[inline]
    fn swaps_with(&mut self, cell: usize, sources: impl Iterator<Item = usize>) {
        for source in sources {
            self.offer(self.gain(cell, source), [swap(cell, source), NO_SWAP]);
        }
    }

    /// *Twins* are two sites that a line holds by opposite cells: it has `a` and the partner of `b`, where `a` and `b` lie in one
    /// atom. A column has twins under the half turn. They can swap with each other too, so their group has all ways to fill both.
    fn group_of_twins(&mut self, a: usize, b: usize, donors: &[usize]) {
        // The choices grow as the square of the donors.
        let most = (2 * donors.len()).isqrt() + 2;
        let sources = [a, b].into_iter().chain(donors.iter().copied().take(most));
        self.choices.start_group();
        for to_a in sources.clone() {
            let of_a = self.gain(a, to_a);
            for to_b in sources.clone().filter(|&own| own != to_a) {
                let of_b = self.gain(partner(b), partner(to_b));
                // The first swap takes the value of `a` to `to_a`.
                let second = swap(b, if to_b == a { to_a } else { to_b });
                self.offer(of_a.plus(of_b), [swap(a, to_a), second]);
            }
        }
    }

    /// The change in the line if its `cell` takes the value of `source`.
    #[inline]
    fn gain(&self, cell: usize, source: usize) -> Change {
        let of_cell = |cell: usize| self.addends.of_rank[self.grid.ranks[cell] as usize];
        of_cell(source).minus(of_cell(cell))
    }

    #[inline(always)]
    fn offer(&mut self, change: Change, swaps: [Swap; 2]) {
        if change.key != 0 && self.grid.keeps_rules(&swaps) {
            self.choices.push(Choice { change, swaps });
        }
    }
}

fn swap(a: usize, b: usize) -> Swap {
    [a as u32, b as u32]
}
