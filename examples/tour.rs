//! Optimises a permutation: the shortest round tour through the points of a square grid.
//!
//! `cargo run --release --example tour`

use pt_solve::rand::seq::SliceRandom;
use pt_solve::rand::{Rng, RngExt};
use pt_solve::{Error, Model, Quiet, Tempering};

/// With an even side, the shortest tour has only steps of length 1.
const SIDE: usize = 10;

/// Q is the length of the tour.
struct Tours {
    distances: Vec<Vec<f64>>,
}

impl Model for Tours {
    /// The points, in the order in which they are visited.
    type State = Vec<usize>;
    /// The first and the last place of a stretch of the tour, which is to be reversed.
    type Move = (usize, usize);

    fn size(&self) -> usize {
        self.distances.len()
    }

    fn random_state(&self, rng: &mut impl Rng) -> Vec<usize> {
        let mut tour: Vec<usize> = (0..self.size()).collect();
        tour.shuffle(rng);
        tour
    }

    fn q(&self, tour: &Vec<usize>) -> f64 {
        let next = tour.iter().cycle().skip(1);
        tour.iter()
            .zip(next)
            .map(|(&a, &b)| self.distances[a][b])
            .sum()
    }

    /// The first place is never moved, so each stretch has a point before it.
    fn propose(&self, tour: &Vec<usize>, rng: &mut impl Rng) -> (usize, usize) {
        let [a, b] = [(); 2].map(|()| rng.random_range(1..tour.len()));
        (a.min(b), a.max(b))
    }

    /// Only the steps into and out of the stretch change.
    fn change(&self, tour: &Vec<usize>, &(first, last): &(usize, usize)) -> f64 {
        let before = &self.distances[tour[first - 1]];
        let after = &self.distances[*tour.get(last + 1).unwrap_or(&tour[0])];
        (before[tour[last]] + after[tour[first]]) - (before[tour[first]] + after[tour[last]])
    }

    fn apply(&self, tour: &mut Vec<usize>, (first, last): (usize, usize)) {
        tour[first..=last].reverse();
    }
}

fn main() -> Result<(), Error> {
    let points = 0..SIDE * SIDE;
    let distance = |a: usize, b: usize| {
        let gaps = [(a / SIDE).abs_diff(b / SIDE), (a % SIDE).abs_diff(b % SIDE)];
        (gaps[0] as f64).hypot(gaps[1] as f64)
    };
    let from = |a| points.clone().map(|b| distance(a, b)).collect();
    let tours = Tours {
        distances: points.clone().map(from).collect(),
    };
    let shortest = points.len() as f64;

    println!("seed      steps  seconds  length");
    for seed in 1..=3 {
        let lowest = Tempering::new()
            .seed(seed)
            .search(&tours, shortest, &Quiet)?;
        println!(
            "{seed:4} {:10} {:8.3} {:7.2}",
            lowest.steps(),
            lowest.seconds(),
            lowest.q()
        );
        assert!(lowest.is_hit());
    }
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
