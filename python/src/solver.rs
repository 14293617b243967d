//! The keywords of a search and its budget.

use pt_solve::{Solver, Sweep};

use crate::error::Result;
use crate::keywords::{Keywords, set};
use crate::value::Ladder;

impl Keywords<'_> {
    /// Those that all work takes.
    pub fn chains(&self) -> Result<Solver> {
        let mut solver = Solver::new().presolve(!self.flag("no_presolve")?);
        if self.flag("paper")? {
            solver = solver.paper();
        }
        solver = set(solver, self.choice("energy")?, Solver::energy);
        solver = set(solver, self.choice("moves")?, Solver::moves);
        solver = set(solver, self.choice("simd")?, Solver::simd);
        solver = set(solver, self.take("seed")?, Solver::seed);
        Ok(set(solver, self.take("threads")?, Solver::threads))
    }

    pub fn with_budget(&self, mut solver: Solver) -> Result<Solver> {
        solver = set(solver, self.take("time_limit")?, Solver::time_limit);
        Ok(set(solver, self.take("max_steps")?, Solver::max_steps))
    }

    /// For work that always uses tempering.
    pub fn tempering(&self) -> Result<Solver> {
        let mut solver = self.exchanging()?;
        solver = set(solver, self.take("replicas")?, Solver::replicas);
        Ok(set(
            solver,
            self.take("ladder")?,
            |solver, Ladder(rungs)| solver.ladder(&rungs),
        ))
    }

    pub fn any_method(&self) -> Result<Solver> {
        let mut solver = self.tempering()?;
        // A λ sets the method, so it comes first.
        solver = set(solver, self.take("lambda_")?, Solver::lambda);
        solver = set(solver, self.choice("method")?, Solver::method);
        solver.validate()?;
        Ok(solver)
    }

    /// A solver for every combination that applies.
    pub fn sweep(&self) -> Result<Vec<Solver>> {
        let ladders = self.list("ladder")?.into_iter().map(|Ladder(rungs)| rungs);
        let sweep = Sweep::new()
            .methods(self.choices("method")?)
            .replicas(self.list("replicas")?)
            .ladders(ladders)
            .lambdas(self.list("lambda_")?);
        Ok(sweep.solvers(&self.with_budget(self.exchanging()?)?)?)
    }

    fn exchanging(&self) -> Result<Solver> {
        Ok(set(
            self.chains()?,
            self.take("exchange_every")?,
            Solver::exchange_every,
        ))
    }
}
