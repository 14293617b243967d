//! The chain of the lines kernel. It meets the rules, and then mends the lines stage by stage.
//!
//! Moves differ in length a million times over, so their work is counted in steps of about equal time. A step is one sum that
//! `subset_sum` lists, enters or looks up. Other work counts for as many steps as would take its time.

use super::grid::Grid;
use super::mend::{Context, Mender};
use super::progress::Progress;
use super::restarts::Restarts;
use super::tables::Tables;
use crate::kernel::interface::Start;
use crate::kernel::monitor::{Monitor, Replicas};
use crate::math::seed::Generator;
use crate::problem::{Problem, State};

/// The λ at which the rules are met. A rule's cost c then has the weight (1 + c)^−λ, whose mean is finite above 2.
const RULE_LAMBDA: f64 = 2.5;
/// The steps of any move, those for each cell of a rule that it scores, and those for each cell when a stage begins.
const STEPS_PER_MOVE: u64 = 100;
const STEPS_PER_SCORED_CELL: u64 = 16;
const STEPS_PER_CELL: u64 = 8;

pub struct Replica<'a> {
    problem: &'a Problem,
    tables: &'a Tables,
    grid: Grid<'a>,
    /// `None` until the rules are met.
    progress: Option<Progress<'a>>,
    mender: Mender,
    restarts: Restarts,
    /// A move is worked out at once, but its swaps are made only when its steps have passed. These are the steps until then.
    due_in: u64,
    rng: Generator,
}

impl<'a> Replica<'a> {
    pub fn new(tables: &'a Tables, from: Start<'a, '_>) -> Self {
        Self {
            problem: from.problem,
            tables,
            grid: Grid::new(from.problem, tables, from.states[0].clone()),
            progress: None,
            mender: Mender::default(),
            restarts: Restarts::new(),
            due_in: 0,
            rng: from.rng,
        }
    }

    /// Works out the next move, and returns the steps of its tables.
    fn begin_move(&mut self, lambda: f64) -> u64 {
        let Some(progress) = &mut self.progress else {
            let Some(rule) = self.grid.broken_rule(&mut self.rng) else {
                return self.begin_stage(0);
            };
            self.grid.step_on_rule(rule, RULE_LAMBDA, &mut self.rng);
            return 0;
        };
        if let Some(line) = progress.untried.pop() {
            let context = &mut Context {
                tables: self.tables,
                grid: &mut self.grid,
                donors: &mut progress.donors,
                rng: &mut self.rng,
            };
            return self.mender.seek(line, &progress.released, context);
        }
        let next = progress.stage + 1;
        if progress.open.is_empty() && next < self.tables.stages.len() {
            return self.begin_stage(next);
        }
        if self.restarts.is_due() {
            let state = self.problem.random_state(&mut self.rng);
            self.grid = Grid::new(self.problem, self.tables, state);
            self.progress = None;
            return STEPS_PER_CELL * self.problem.cells() as u64;
        }
        progress.release(&self.grid, lambda, &mut self.rng);
        0
    }

    fn begin_stage(&mut self, stage: usize) -> u64 {
        self.progress = Some(Progress::new(self.tables, stage, &self.grid, &mut self.rng));
        self.restarts.begin_stage();
        STEPS_PER_CELL * self.problem.cells() as u64
    }

    /// Makes the swaps that the move has found, and returns whether there were any.
    fn end_move(&mut self) -> bool {
        if self.mender.swaps.is_empty() {
            return false;
        }
        for swap in self.mender.swaps.drain(..) {
            self.grid.swap(swap);
        }
        if let Some(progress) = &mut self.progress
            && progress.open.iter().any(|&line| self.grid.is_exact(line))
        {
            progress.hold_exact_lines(&self.grid, &mut self.rng);
        }
        true
    }
}

impl Replicas for Replica<'_> {
    fn advance(&mut self, steps: u32, monitor: &mut Monitor) {
        let unit = self.problem.unit;
        let lambda = monitor.lanes[0].lambda * unit;
        let mut taken = 0;
        while taken < steps {
            if self.due_in == 0 {
                let of_tables = self.begin_move(lambda);
                let scored = std::mem::take(&mut self.grid.scored);
                self.due_in = STEPS_PER_MOVE + of_tables + STEPS_PER_SCORED_CELL * scored;
                self.restarts.count(self.due_in);
            }
            let passing = self.due_in.min((steps - taken).into());
            self.due_in -= passing;
            taken += passing as u32;
            if self.due_in > 0 {
                break;
            }
            monitor.lanes[0].accepted += u32::from(self.end_move());
            let q = self.grid.q;
            if q < monitor.threshold() && monitor.note(taken, 0, q, || self.state(0)) {
                break;
            }
        }
        let all_lines = self.tables.lines.lines.len();
        let open = self.progress.as_ref().map_or(all_lines, Progress::all_open);
        monitor.lanes[0].q = self.grid.q;
        monitor.lanes[0].surplus = (open as f64 * unit) as i64 - self.grid.q;
    }

    fn state(&self, _: usize) -> State {
        self.grid.ranks.clone()
    }
}
