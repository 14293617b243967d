//! The optional methods of a model: its Hastings ratio and its start state.

use itertools::Itertools;
use pt_solve::rand::{Rng, RngExt};
use pt_solve::{Model, Quiet, Tempering};

/// A count with a Poisson prior, which is its own Q. It is offered a step up three times as often as a step down.
struct Count {
    start: Option<u32>,
    /// On the log of the Hastings ratio, to make the model wrong.
    factor: f64,
}

const MEAN: f64 = 4.0;
const UP: f64 = 0.75;

impl Model for Count {
    type State = u32;
    /// Whether it steps up.
    type Move = bool;

    fn size(&self) -> usize {
        1
    }
    /// The events of a Poisson process up to the time `MEAN`.
    fn random_state(&self, rng: &mut impl Rng) -> u32 {
        let mut time = 0.0;
        let is_in_time = |_: &u32| {
            time -= rng.random::<f64>().ln();
            time < MEAN
        };
        (0..).take_while(is_in_time).count() as u32
    }
    fn q(&self, &count: &u32) -> f64 {
        count.into()
    }
    fn propose(&self, _: &u32, rng: &mut impl Rng) -> bool {
        rng.random_bool(UP)
    }
    fn log_hastings_ratio(&self, &count: &u32, &is_up: &bool) -> f64 {
        let up_to = |count: u32| (MEAN / f64::from(count) * (1.0 - UP) / UP).ln();
        assert!(is_up || count > 0, "the move is forbidden");
        match is_up {
            true => self.factor * up_to(count + 1),
            false => -self.factor * up_to(count),
        }
    }
    fn change(&self, &count: &u32, &is_up: &bool) -> f64 {
        match (is_up, count) {
            (true, _) => 1.0,
            (false, 0) => f64::INFINITY,
            (false, _) => -1.0,
        }
    }
    fn apply(&self, count: &mut u32, is_up: bool) {
        *count = if is_up { *count + 1 } else { *count - 1 };
    }
    fn start_state(&self) -> Option<u32> {
        self.start
    }
}

/// At λ the count is Poisson again, with the mean `MEAN` × exp(−λ).
#[test]
fn the_hastings_ratio_corrects_uneven_proposals_and_a_prior() {
    let lambda = 1.2f64;
    let mean = MEAN * (-lambda).exp();
    let model = |factor| Count {
        start: Some(50),
        factor,
    };
    let tempering = Tempering::new().seed(1);
    let draws = tempering.draw(&model(1.0), lambda, 4000, &Quiet).unwrap();
    let counts = draws.states().iter().counts_by(|&count| count.min(5));
    let chance = |k: u32| (1..=k).fold((-mean).exp(), |p, i| p * mean / f64::from(i));
    let mut chances = (0..5).map(chance).collect_vec();
    chances.push(1.0 - chances.iter().sum::<f64>());
    let deviation = |(k, p): (u32, f64)| (counts[&k] as f64 - 4000.0 * p).powi(2) / (4000.0 * p);
    // The 99.9% point of χ² with five degrees of freedom.
    assert!((0..).zip(chances).map(deviation).sum::<f64>() < 20.5);

    let tempering = tempering.max_steps(10_000_000);
    let z_score = |factor| {
        let log_z = tempering.log_z(&model(factor), lambda, &Quiet).unwrap();
        (log_z.estimate() - (mean - MEAN)).abs() / log_z.se()
    };
    assert!(z_score(1.0) < 4.0 && z_score(0.5) > 4.0);
    let error = tempering.log_z(&model(f64::NAN), lambda, &Quiet);
    assert!(error.unwrap_err().to_string().contains("hastings"));
}

#[test]
fn a_search_begins_at_the_start_state() {
    let from = |start, goal| {
        let model = Count {
            start: Some(start),
            factor: 1.0,
        };
        let tempering = Tempering::new().seed(1).max_steps(1600);
        tempering.search(&model, goal, &Quiet).unwrap()
    };
    // Each of 16 replicas has at most 100 steps.
    assert!((900..1000).contains(from(1000, 0.0).state()));
    let at_goal = from(30, 30.0);
    assert!(at_goal.is_hit() && at_goal.steps() == 0 && at_goal.into_state() == 30);
}
