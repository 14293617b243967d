//! Tempering on models whose answers have closed forms.

use std::sync::atomic::{AtomicBool, AtomicI64, Ordering::Relaxed};
use std::time::Duration;

use itertools::{Itertools, iproduct};
use pt_solve::rand::seq::SliceRandom;
use pt_solve::rand::{Rng, RngExt};
use pt_solve::{Model, Observer, Progress, Quiet, Tempering};

/// Mallows's model: Q counts the pairs of a permutation that are out of order. Every move changes its parity.
struct Mallows {
    size: usize,
    /// What is added to each change, to make the model wrong.
    error: f64,
}

fn mallows(size: usize) -> Mallows {
    Mallows { size, error: 0.0 }
}

impl Model for Mallows {
    type State = Vec<usize>;
    type Move = usize;

    fn size(&self) -> usize {
        self.size
    }
    fn random_state(&self, rng: &mut impl Rng) -> Vec<usize> {
        let mut order = (0..self.size).collect_vec();
        order.shuffle(rng);
        order
    }
    fn q(&self, order: &Vec<usize>) -> f64 {
        let below = |place: usize| {
            order[place..]
                .iter()
                .filter(|&&later| later < order[place])
                .count()
        };
        (0..self.size).map(below).sum::<usize>() as f64
    }
    fn propose(&self, _: &Vec<usize>, rng: &mut impl Rng) -> usize {
        rng.random_range(1..self.size)
    }
    fn change(&self, order: &Vec<usize>, &place: &usize) -> f64 {
        self.error
            + if order[place - 1] < order[place] {
                1.0
            } else {
                -1.0
            }
    }
    fn apply(&self, order: &mut Vec<usize>, place: usize) {
        order.swap(place - 1, place);
    }
}

/// The k-th item adds 0 to k − 1 to Q, whatever the others add.
fn mallows_log_z(size: usize, lambda: f64) -> f64 {
    let of_item = |k: usize| (0..k).map(|q| (-lambda * q as f64).exp()).sum::<f64>() / k as f64;
    (1..=size).map(|k| of_item(k).ln()).sum()
}

/// One number from −1 to 1, with a well at each of ±0.5. The right one is higher, and steps are too short to cross.
struct Wells {
    scale: f64,
}

impl Model for Wells {
    type State = f64;
    type Move = f64;

    fn size(&self) -> usize {
        1
    }
    fn random_state(&self, rng: &mut impl Rng) -> f64 {
        rng.random_range(-1.0..1.0)
    }
    fn q(&self, &x: &f64) -> f64 {
        self.scale * (200.0 * (x.abs() - 0.5).powi(2) + if x > 0.0 { 1.0 } else { 0.0 } - 7.0)
    }
    fn propose(&self, &x: &f64, rng: &mut impl Rng) -> f64 {
        x + rng.random_range(-0.1..0.1)
    }
    fn change(&self, x: &f64, to: &f64) -> f64 {
        if to.abs() < 1.0 {
            self.q(to) - self.q(x)
        } else {
            f64::INFINITY
        }
    }
    fn apply(&self, x: &mut f64, to: f64) {
        *x = to;
    }
}

#[test]
fn the_error_bar_of_log_z_covers_the_exact_value() {
    let exact = mallows_log_z(8, 1.5);
    let z_score = |seed| {
        let tempering = Tempering::new().seed(seed).threads(1).max_steps(6_000_000);
        let log_z = tempering.log_z(&mallows(8), 1.5, &Quiet).unwrap();
        assert!(
            log_z.doubt().is_none() && log_z.se() < 0.1,
            "{:?}",
            log_z.doubt()
        );
        (log_z.estimate() - exact) / log_z.se()
    };
    let scores = (0..20).map(z_score).collect_vec();
    let mean_square = scores.iter().map(|z| z * z).sum::<f64>() / 20.0;
    assert!((0.35..2.2).contains(&mean_square), "{scores:?}");
}

#[test]
fn the_diagnostics_have_the_exact_figures_on_every_rung() {
    let log_z = Tempering::new()
        .seed(1)
        .max_steps(20_000_000)
        .log_z(&mallows(10), 2.0, &Quiet)
        .unwrap();
    let diagnostics = log_z.diagnostics();
    for (rung, &lambda) in diagnostics.lambdas().iter().enumerate() {
        let mean = (mallows_log_z(10, lambda - 1e-5) - mallows_log_z(10, lambda + 1e-5)) / 2e-5;
        assert!((diagnostics.mean_q()[rung] - mean).abs() < 0.25, "{lambda}");
        assert!(
            (diagnostics.log_z()[rung] - mallows_log_z(10, lambda)).abs() < 0.08,
            "{lambda}"
        );
    }
    assert!(diagnostics.round_trips() > 100 && diagnostics.barrier() > 1.0);
}

#[test]
fn draws_weigh_two_wells_that_no_single_chain_could_cross() {
    for scale in [1e-4, 1e4] {
        let (wells, lambda) = (Wells { scale }, 1.0 / scale);
        let tempering = Tempering::new().seed(1).max_steps(10_000_000);
        let log_z = tempering.log_z(&wells, lambda, &Quiet).unwrap();
        let exact =
            7.0 + ((std::f64::consts::PI / 200.0).sqrt() * (1.0 + (-1f64).exp()) / 2.0).ln();
        assert!(
            (log_z.estimate() - exact).abs() < 4.0 * log_z.se(),
            "{log_z:?}"
        );

        let draws = Tempering::new()
            .seed(1)
            .draw(&wells, lambda, 1000, &Quiet)
            .unwrap();
        let right = draws.states().iter().filter(|&&x| x > 0.0).count();
        // 269 are expected, with a standard deviation of 14.
        assert!(
            draws.doubt().is_none() && (215..325).contains(&right),
            "{right}"
        );
    }
}

#[test]
fn draws_have_both_parities_and_the_exact_distribution() {
    for lambda in [0.0, 0.7] {
        let draws = Tempering::new()
            .seed(2)
            .draw(&mallows(3), lambda, 3000, &Quiet)
            .unwrap();
        let counts = draws.states().iter().counts();
        let deviation = |(order, &count): (&&Vec<usize>, &usize)| {
            let expected = 500.0 * (-lambda * mallows(3).q(order) - mallows_log_z(3, lambda)).exp();
            (count as f64 - expected).powi(2) / expected
        };
        // The 99.9% point of χ² with five degrees of freedom.
        assert!(
            counts.len() == 6 && counts.iter().map(deviation).sum::<f64>() < 20.5,
            "{counts:?}"
        );
    }
}

#[test]
fn a_search_hits_its_goal_or_keeps_the_lowest_state() {
    let sorted = Tempering::new()
        .seed(1)
        .search(&mallows(40), 0.0, &Quiet)
        .unwrap();
    assert!(sorted.is_hit() && sorted.state().is_sorted() && sorted.steps() > 0);
    for scale in [1e-9, 1.0, 1e9] {
        let tempering = Tempering::new().seed(1).max_steps(3_000_000);
        let lowest = tempering
            .search(&Wells { scale }, f64::NEG_INFINITY, &Quiet)
            .unwrap();
        assert!(
            !lowest.is_hit() && (lowest.state() + 0.5).abs() < 1e-4,
            "{lowest:?}"
        );
        assert!((2_999_984..=3_000_000).contains(&lowest.steps()));
    }
}

#[test]
fn a_seed_gives_one_result_on_any_threads() {
    let on = |threads| {
        let tempering = Tempering::new()
            .seed(3)
            .threads(threads)
            .max_steps(40_000_000);
        let lowest = tempering
            .search(&Wells { scale: 1.0 }, -8.0, &Quiet)
            .unwrap();
        assert!(lowest.copies() > 1);
        let draws = tempering.draw(&mallows(6), 1.0, 200, &Quiet).unwrap();
        let log_z = tempering
            .max_steps(2_000_000)
            .log_z(&mallows(6), 1.0, &Quiet)
            .unwrap();
        (
            *lowest.state(),
            lowest.steps(),
            draws.into_states(),
            log_z.estimate(),
        )
    };
    assert_eq!(on(1), on(5));
}

#[test]
fn an_observer_or_the_clock_ends_the_work() {
    struct Impatient(AtomicBool);
    impl Observer for Impatient {
        fn progress(&self, _: &Progress) {
            self.0.store(true, Relaxed);
        }
        fn is_cancelled(&self) -> bool {
            self.0.load(Relaxed)
        }
    }
    let endless = Tempering::new().max_steps(u64::MAX);
    let impatient = || Impatient(AtomicBool::new(false));
    assert!(
        !endless
            .search(&mallows(9), -1.0, &impatient())
            .unwrap()
            .is_hit()
    );
    assert!(
        endless
            .log_z(&mallows(9), 1.0, &impatient())
            .unwrap()
            .doubt()
            .is_some()
    );
    let timed = endless.time_limit(Duration::from_millis(50));
    assert!(!timed.search(&mallows(9), -1.0, &Quiet).unwrap().is_hit());
}

#[test]
fn a_wrong_change_or_option_is_an_error() {
    let tempering = Tempering::new().max_steps(1000);
    let wrong = Mallows {
        size: 5,
        error: 0.5,
    };
    for (error, cause) in [
        (
            tempering.search(&wrong, 0.0, &Quiet).unwrap_err(),
            "Model::change",
        ),
        (
            tempering
                .search(&Wells { scale: f64::NAN }, 0.0, &Quiet)
                .unwrap_err(),
            "finite",
        ),
        (
            tempering.log_z(&mallows(5), -1.0, &Quiet).unwrap_err(),
            "lambda",
        ),
        (
            tempering.draw(&mallows(5), 1.0, 0, &Quiet).unwrap_err(),
            "draws",
        ),
        (
            tempering
                .clone()
                .replicas(1)
                .search(&mallows(5), 0.0, &Quiet)
                .unwrap_err(),
            "replicas",
        ),
    ] {
        assert!(error.to_string().contains(cause), "{error}");
    }
    assert!(
        tempering
            .log_z(&mallows(30), 3.0, &Quiet)
            .unwrap()
            .doubt()
            .is_some()
    );
}

/// A coin that panics once, after some steps.
struct Faulty {
    steps_left: AtomicI64,
}

impl Model for Faulty {
    type State = bool;
    type Move = ();

    fn size(&self) -> usize {
        1
    }
    fn random_state(&self, rng: &mut impl Rng) -> bool {
        rng.random()
    }
    fn q(&self, &is_head: &bool) -> f64 {
        is_head.into()
    }
    fn propose(&self, _: &bool, _: &mut impl Rng) {
        assert_ne!(self.steps_left.fetch_sub(1, Relaxed), 0, "a fault");
    }
    fn change(&self, is_head: &bool, (): &()) -> f64 {
        1.0 - 2.0 * self.q(is_head)
    }
    fn apply(&self, is_head: &mut bool, (): ()) {
        *is_head ^= true;
    }
}

/// The other ladders would go on for years.
#[test]
#[should_panic(expected = "a fault")]
fn a_panic_in_one_ladder_ends_the_others() {
    let model = Faulty {
        steps_left: 10_000_000.into(),
    };
    let endless = Tempering::new().seed(1).threads(4).max_steps(u64::MAX);
    let _ = endless.log_z(&model, 1.0, &Quiet);
}

/// Coins that fall heads with the chance `HEADS`. Each head adds its weight to Q.
struct BiasedCoins {
    weights: Vec<f64>,
    offset: f64,
    /// On each change, to make the model wrong.
    factor: f64,
    is_single_precision: bool,
}

const HEADS: f64 = 0.2;

fn biased_coins(weights: Vec<f64>) -> BiasedCoins {
    BiasedCoins {
        weights,
        offset: 0.0,
        factor: 1.0,
        is_single_precision: false,
    }
}

impl Model for BiasedCoins {
    type State = Vec<bool>;
    /// A coin that is tossed again, and how it falls.
    type Move = (usize, bool);

    fn size(&self) -> usize {
        self.weights.len()
    }
    fn random_state(&self, rng: &mut impl Rng) -> Vec<bool> {
        self.weights
            .iter()
            .map(|_| rng.random_bool(HEADS))
            .collect()
    }
    fn q(&self, coins: &Vec<bool>) -> f64 {
        let heads = coins.iter().positions(|&is_head| is_head);
        let weights = heads.map(|coin| self.weights[coin]).chain([self.offset]);
        match self.is_single_precision {
            true => weights.map(|weight| weight as f32).sum::<f32>().into(),
            false => weights.sum(),
        }
    }
    fn propose(&self, _: &Vec<bool>, rng: &mut impl Rng) -> (usize, bool) {
        (rng.random_range(0..self.size()), rng.random_bool(HEADS))
    }
    fn change(&self, coins: &Vec<bool>, &(coin, is_head): &(usize, bool)) -> f64 {
        self.factor * self.weights[coin] * (f64::from(is_head) - f64::from(coins[coin]))
    }
    fn apply(&self, coins: &mut Vec<bool>, (coin, is_head): (usize, bool)) {
        coins[coin] = is_head;
    }
}

#[test]
fn a_wrong_change_is_seen_at_any_offset_and_rounding_is_not() {
    let whole = vec![1.0; 20];
    let rough = (2..2000).map(|k| f64::from(k).ln()).collect_vec();
    let verdict = |model: &BiasedCoins| {
        let tempering = Tempering::new().seed(1).max_steps(1000);
        tempering.search(model, 0.0, &Quiet).map(|_| ())
    };
    for (weights, offset) in iproduct!([whole, rough.clone()], [0.0, 1e4, 1e7, -1e9, 1e12]) {
        for factor in [1.0, -1.0, 2.0, 0.0] {
            let model = BiasedCoins {
                offset,
                factor,
                ..biased_coins(weights.clone())
            };
            assert_eq!(verdict(&model).is_ok(), factor == 1.0, "{offset} {factor}");
        }
    }
    for (offset, factor) in iproduct!([0.0, 1e5], [1.0, -1.0]) {
        let model = BiasedCoins {
            offset,
            factor,
            is_single_precision: true,
            weights: rough.clone(),
        };
        assert_eq!(verdict(&model).is_ok(), factor == 1.0, "{offset} {factor}");
    }
}

#[test]
fn draws_and_log_z_follow_a_start_that_is_not_uniform() {
    let (model, lambda) = (biased_coins(vec![1.0; 10]), 0.5f64);
    let of_head = HEADS * (-lambda).exp();
    let z = of_head + 1.0 - HEADS;
    let tempering = Tempering::new().seed(1);
    let draws = tempering.draw(&model, lambda, 2000, &Quiet).unwrap();
    let heads: f64 = draws.states().iter().map(|coins| model.q(coins)).sum();
    // The standard deviation of this share is 0.0024.
    assert!((heads / 20_000.0 - of_head / z).abs() < 0.009, "{heads}");
    let log_z = tempering
        .max_steps(5_000_000)
        .log_z(&model, lambda, &Quiet)
        .unwrap();
    assert!((log_z.estimate() - 10.0 * z.ln()).abs() < 4.0 * log_z.se());
}

#[test]
fn draws_that_are_missing_have_a_reason() {
    let mut causes = Vec::new();
    for steps in (0..40).map(|power| (1e5 * 1.15f64.powi(power)) as u64) {
        let tempering = Tempering::new().seed(1).max_steps(steps);
        let draws = tempering.draw(&mallows(4), 1.0, 300, &Quiet).unwrap();
        assert_eq!(draws.doubt().is_none(), draws.states().len() == 300);
        causes.extend(draws.doubt().map(ToString::to_string));
    }
    assert!(causes.len() < 40 && causes.iter().any(|cause| cause.contains("of 300 draws")));
}
