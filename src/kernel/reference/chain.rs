//! One chain of the paper's swaps: a random pool, then two of its cells.

use fearless_simd::{Simd as Token, prelude::*};
use rand::Rng;

use crate::kernel::lanes::Variates;
use crate::kernel::monitor::{Monitor, Replicas};
use crate::math::seed::Generator;
use crate::problem::{Problem, State, score};

/// The steps that are drawn together. No step then waits for its draws.
const BURST: usize = 128;
/// At λ = 0 about this share of swaps is refused, as a chain that accepted all would have period two.
const IDLE_SHARE: f32 = 1.0 / 64.0;

/// What a chain keeps in order to work out Q quickly. Both methods are called before the cells are swapped.
pub trait Scores: Send {
    /// Q after a swap, if it is `q` now.
    fn q_after(&mut self, q: i64, state: &[u32], a: usize, b: usize) -> i64;
    fn commit(&mut self, state: &[u32], a: usize, b: usize);
}

pub struct Chain<'a, S: Token, K> {
    simd: S,
    problem: &'a Problem,
    scores: K,
    state: State,
    q: i64,
    /// Metropolis accepts a swap if λΔQ is at most its exponential variate.
    swaps: [[u32; 2]; BURST],
    variates: [f32; BURST],
    /// How many of those are used.
    used: usize,
    generators: Variates<S>,
    rng: Generator,
}

impl<'a, S: Token, K: Scores + 'a> Chain<'a, S, K> {
    pub fn boxed(
        simd: S,
        problem: &'a Problem,
        scores: K,
        state: &State,
        mut rng: Generator,
    ) -> Box<dyn Replicas + 'a> {
        Box::new(Self {
            simd,
            problem,
            scores,
            state: state.clone(),
            q: score::parts(problem, state).iter().sum(),
            swaps: [[0; 2]; BURST],
            variates: [0.0; BURST],
            used: BURST,
            generators: Variates::new(simd, &mut rng),
            rng,
        })
    }

    #[inline(always)]
    fn draw_burst(&mut self) {
        // A copy stays in registers.
        let mut rng = self.rng.clone();
        for swap in &mut self.swaps {
            *swap = propose(self.problem, rng.next_u64());
        }
        self.rng = rng;
        for variates in self.variates.as_chunks_mut::<16>().0 {
            self.generators.exponential().store_slice(variates);
        }
        self.used = 0;
    }

    /// Takes `steps` steps of the burst, or fewer if Q ends below `threshold`. Returns how many it accepted.
    #[inline(always)]
    fn run(&mut self, steps: usize, lambda: f32, threshold: i64) -> u32 {
        let idle = if lambda == 0.0 { IDLE_SHARE } else { 0.0 };
        let state = &mut self.state[..];
        let mut q = self.q;
        let mut accepted = 0;
        let mut next = self.used;
        let end = BURST.min(next + steps);
        while next < end {
            let [a, b] = self.swaps[next];
            let [a, b] = [a as usize, b as usize];
            let most = self.variates[next] - idle;
            next += 1;
            let after = self.scores.q_after(q, state, a, b);
            if lambda * (after - q) as f32 <= most {
                self.scores.commit(state, a, b);
                state.swap(a, b);
                q = after;
                accepted += 1;
            }
            if q < threshold {
                break;
            }
        }
        self.q = q;
        self.used = next;
        accepted
    }

    #[inline(always)]
    fn walk(&mut self, steps: usize, monitor: &mut Monitor) {
        let lambda = monitor.lanes[0].lambda as f32;
        let mut done = 0;
        while done < steps {
            if self.used == BURST {
                self.draw_burst();
            }
            let first = self.used;
            monitor.lanes[0].accepted += self.run(steps - done, lambda, monitor.threshold());
            done += self.used - first;
            if self.q < monitor.threshold()
                && monitor.note(done as u32, 0, self.q, || self.state.clone())
            {
                break;
            }
        }
        monitor.lanes[0].q = self.q;
    }
}

/// One draw serves all three choices. With n swaps in all, the chance of each is right to n parts in 2⁶⁴.
#[inline(always)]
fn propose(problem: &Problem, mut bits: u64) -> [u32; 2] {
    let mut below = |n: usize| {
        let product = u128::from(bits) * n as u128;
        bits = product as u64;
        (product >> 64) as usize
    };
    let pool = &problem.pools[below(problem.pools.len())];
    let cells = pool.end - pool.start;
    // If only one cell is shown, each swap sets that cell.
    let has_one_shown = problem.places[pool.start + 1].is_none();
    let a = pool.start + below(if has_one_shown { 1 } else { cells });
    let b = pool.start + below(cells - 1);
    [a as u32, (b + usize::from(b >= a)) as u32]
}

impl<'a, S: Token, K: Scores + 'a> Replicas for Chain<'a, S, K> {
    fn advance(&mut self, steps: u32, monitor: &mut Monitor) {
        self.simd.vectorize(
            #[inline(always)]
            || self.walk(steps as usize, monitor),
        );
    }

    fn state(&self, _: usize) -> State {
        self.state.clone()
    }
}
