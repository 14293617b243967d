//! The plain kernel: the paper's chain, one replica at a time.
//!
//! It handles every problem and every λ, and is what the tuned kernels are tested against.

mod incidence;
mod replica;

use super::contract::Kernel;
use super::guess;
use super::pack::Replicas;
use crate::ladder::Ladder;
use crate::problem::{Problem, State};
use crate::seed::Generator;
use incidence::Incidence;
use replica::Replica;

/// Enough rungs to span the first guess with frequent exchanges.
const REPLICAS: usize = 16;

struct Reference(Incidence);

pub fn kernel(problem: &Problem) -> Box<dyn Kernel> {
    Box::new(Reference(Incidence::new(problem)))
}

impl Kernel for Reference {
    fn name(&self) -> &'static str {
        "reference"
    }

    fn default_replicas(&self) -> usize {
        REPLICAS
    }

    fn guess(&self, problem: &Problem) -> Ladder {
        guess::for_random_swaps(problem)
    }

    fn tallies(&self, _: &Problem) -> usize {
        self.0.tallies()
    }

    fn start<'a>(
        &'a self,
        problem: &'a Problem,
        states: &[State],
        rng: Generator,
    ) -> Box<dyn Replicas + 'a> {
        Box::new(Replica::new(problem, &self.0, &states[0], rng))
    }
}
