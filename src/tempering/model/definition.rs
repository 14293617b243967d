//! The trait for a model of the user's own.

use rand::Rng;

/// States with a cost Q, and random moves between them. [`Tempering`](crate::Tempering) searches for a low Q, draws
/// states with a probability in proportion to exp(−λQ) times their chance in [`Model::random_state`], and estimates the normalising constant.
///
/// ```
/// use pt_solve::rand::{Rng, RngExt};
/// use pt_solve::{Model, Quiet, Tempering};
///
/// /// Twenty coins, where Q is the number of heads.
/// struct Coins;
///
/// impl Model for Coins {
///     type State = [bool; 20];
///     /// The coin to turn over.
///     type Move = usize;
///
///     fn size(&self) -> usize {
///         20
///     }
///     fn random_state(&self, rng: &mut impl Rng) -> [bool; 20] {
///         rng.random()
///     }
///     fn q(&self, coins: &[bool; 20]) -> f64 {
///         coins.iter().filter(|&&is_head| is_head).count() as f64
///     }
///     fn propose(&self, _: &[bool; 20], rng: &mut impl Rng) -> usize {
///         rng.random_range(0..20)
///     }
///     fn change(&self, coins: &[bool; 20], &coin: &usize) -> f64 {
///         if coins[coin] { -1.0 } else { 1.0 }
///     }
///     fn apply(&self, coins: &mut [bool; 20], coin: usize) {
///         coins[coin] = !coins[coin];
///     }
/// }
///
/// let tempering = Tempering::new().seed(1).max_steps(5_000_000);
/// assert_eq!(tempering.search(&Coins, 0.0, &Quiet)?.state(), &[false; 20]);
/// assert_eq!(tempering.draw(&Coins, 2.0, 10, &Quiet)?.states().len(), 10);
///
/// let log_z = tempering.log_z(&Coins, 2.0, &Quiet)?;
/// let exact = 20.0 * ((1.0 + (-2f64).exp()) / 2.0).ln();
/// assert!((log_z.estimate() - exact).abs() < 4.0 * log_z.se());
/// # Ok::<(), pt_solve::Error>(())
/// ```
pub trait Model: Sync {
    /// Such as a vector of spins, or a permutation.
    type State: Clone + Send + Sync;
    /// A small change to a state, such as the spin to flip.
    type Move;

    /// The number of variables in a state. About this many moves can change them all.
    fn size(&self) -> usize;

    /// A draw from the distribution at λ = 0, which is usually uniform. Its Q must be finite.
    fn random_state(&self, rng: &mut impl Rng) -> Self::State;

    /// The cost of a state, from scratch. It may have either sign.
    fn q(&self, state: &Self::State) -> f64;

    /// A random move. Draws and log Z are right only if [`Model::log_hastings_ratio`] is right for it.
    fn propose(&self, state: &Self::State, rng: &mut impl Rng) -> Self::Move;

    /// The natural log of p(y) g(y, x) / (p(x) g(x, y)), for a move from x to y. Here p is the chance of a state in
    /// [`Model::random_state`], and g(x, y) that of proposing to go from x to y. It is minus infinity if no move leads back.
    ///
    /// The default of 0 is right if p is uniform, and each move is as likely as the move that undoes it.
    /// It is not called for a move that [`Model::change`] forbids.
    fn log_hastings_ratio(&self, _state: &Self::State, _proposed: &Self::Move) -> f64 {
        0.0
    }

    /// How much Q would rise by a move. Infinity forbids the move.
    fn change(&self, state: &Self::State, proposed: &Self::Move) -> f64;

    /// Makes a move.
    fn apply(&self, state: &mut Self::State, accepted: Self::Move);

    /// The state from which all replicas of a search start, in place of random ones. The result is then never worse.
    /// Its Q must be finite. Draws and log Z do not use it.
    fn start_state(&self) -> Option<Self::State> {
        None
    }

    /// About how long it takes to propose and judge a move. Work is cut into pieces by this figure and not by the
    /// clock, so that a seed repeats a run. State it if a move takes over a microsecond.
    fn step_seconds(&self) -> f64 {
        2e-8
    }
}
