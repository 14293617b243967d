//! The paper's chain, one replica at a time.
//!
//! It handles every problem that is not folded and every λ, and is what the tuned kernels are tested against.

mod chain;
mod dense;
mod incidence;
mod plain;
mod scorer;
mod with_rules;

use fearless_simd::Simd as Token;

use super::interface::{Built, Kernel, KernelInput, Start, require};
use super::lanes::{InLanes, LaneFormat, Vector};
use super::monitor::Replicas;
use crate::problem::Problem;
use chain::Chain;
pub use chain::Scores;
use dense::{Dense, WIDTHS};
use plain::Plain;
pub use scorer::Scorer;
use with_rules::WithRules;

const WORDS_PER_VECTOR: usize = 8;

struct Reference {
    format: LaneFormat,
    scoring: Scoring,
}

/// The ways to work out Q, which give the same steps.
enum Scoring {
    Dense { width: usize },
    General(Scorer),
}

pub fn build(input: &KernelInput) -> Built {
    require(!input.problem.is_folded(), "it takes no fold")?;
    let format = LaneFormat::of_any_lambda(input, 0);
    let scoring = match dense::width(input.problem, format.lanes()) {
        Some(width) => Scoring::Dense { width },
        None => Scoring::General(Scorer::new(input.problem)),
    };
    Ok(Box::new(Reference { format, scoring }))
}

impl Kernel for Reference {
    fn step_time(&self, depth: usize) -> f64 {
        let per_term = match self.scoring {
            Scoring::General(Scorer { rules: Some(_), .. }) => 8.0,
            _ => 1.5,
        };
        8.0 + per_term * depth as f64
    }

    fn accumulators(&self, problem: &Problem) -> usize {
        match &self.scoring {
            Scoring::General(scorer) => scorer.accumulators(),
            Scoring::Dense { width } => dense::vectors(problem, *width) * WORDS_PER_VECTOR,
        }
    }

    fn start<'a>(&'a self, from: Start<'a, '_>) -> Box<dyn Replicas + 'a> {
        self.format.start(self, from)
    }
}

impl InLanes for Reference {
    fn replicas<'a, S: Token, V: Vector<S>>(
        &'a self,
        simd: S,
        from: Start<'a, '_>,
    ) -> Box<dyn Replicas + 'a> {
        let Start { problem, rng, .. } = from;
        let state = &from.states[0];
        macro_rules! dense {
            ($index:literal) => {{
                let scores = Dense::<S, V, { WIDTHS[$index] }>::new(simd, problem, state);
                Chain::boxed(simd, problem, scores, state, rng)
            }};
        }
        match &self.scoring {
            // With a boxed `Scores`, the chain's loop could not inline it.
            Scoring::General(Scorer { incidence, rules }) => {
                let plain = Plain::new(problem, incidence, state);
                match rules {
                    Some(rules) => {
                        let scores = WithRules::new(problem, plain, rules, state);
                        Chain::boxed(simd, problem, scores, state, rng)
                    }
                    None => Chain::boxed(simd, problem, plain, state, rng),
                }
            }
            &Scoring::Dense { width } if width == WIDTHS[0] => dense!(0),
            &Scoring::Dense { width } if width == WIDTHS[1] => dense!(1),
            &Scoring::Dense { width } if width == WIDTHS[2] => dense!(2),
            Scoring::Dense { .. } => dense!(3),
        }
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::kernel::Purpose;
    use crate::kernel::pack::Pack;
    use crate::math::seed::stream;
    use crate::puzzle::Energy;
    use crate::search::{Solver, request};
    use crate::tempering::{Pack as _, Watch};
    use crate::testing::{problem, puzzle};

    #[test]
    fn the_dense_way_takes_the_same_steps_as_the_plain_one() {
        let mut widths = Vec::new();
        for text in [
            "base = 'magic10'",
            "base = 'magic:8'\nwith = 'bimagic'",
            "base = 'magic:3x5'\nvalues = '1..20'",
            "base = 'magic:4'\nvalues = '1..8,9000000001..9000000008'",
            "base = 'sudoku'",
            "base = 'sudoku:16'",
            "base = 'sudoku:4'\nsum = [{ cells = 'r2c2 r3c2', equals = 5, weight = 0.5 }]",
        ] {
            let problem = problem(&puzzle(text), Energy::Sorted, false).unwrap();
            let request = request(&Solver::new(), Purpose::Sample).unwrap();
            let format =
                LaneFormat::of_any_lambda(&KernelInput::new(&problem, request.needs).unwrap(), 0);
            let width = dense::width(&problem, format.lanes()).expect(text);
            widths.push(width);
            let path = |scoring: Scoring| {
                let kernel = Reference { format, scoring };
                let state = problem.random_state(&mut stream(1, 0));
                let mut pack = Pack::new(
                    &kernel,
                    &problem,
                    &[state],
                    stream(2, 0),
                    Watch::EveryHit,
                    None,
                );
                [0.0, -0.1, 0.02, 1.0].map(|lambda| {
                    pack.monitor.lanes[0].lambda = lambda;
                    pack.advance(1000);
                    (pack.monitor.lanes[0].q, pack.monitor.best, pack.state(0))
                })
            };
            assert_eq!(
                path(Scoring::Dense { width }),
                path(Scoring::General(Scorer::new(&problem))),
                "{text}"
            );
        }
        assert_eq!(widths.into_iter().sorted().dedup().collect_vec(), WIDTHS);
    }
}
