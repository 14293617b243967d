//! The Ising model on a square lattice with periodic edges. Prints log Z beside its exact value.
//!
//! `cargo run --release --example ising`

use std::f64::consts::{LN_2, PI};

use pt_solve::rand::{Rng, RngExt};
use pt_solve::{Error, Model, Quiet, Tempering};

const SIDE: usize = 8;
const SPINS: usize = SIDE * SIDE;

/// Q is minus the sum of the products of neighbouring spins.
struct Ising;

impl Model for Ising {
    type State = [[i8; SIDE]; SIDE];
    /// The row and the column of the spin to flip.
    type Move = (usize, usize);

    fn size(&self) -> usize {
        SPINS
    }

    fn random_state(&self, rng: &mut impl Rng) -> Self::State {
        [[(); SIDE]; SIDE].map(|row| row.map(|()| if rng.random() { 1 } else { -1 }))
    }

    /// A flip changes each bond of its spin by twice that bond's product, and each bond has two spins.
    fn q(&self, spins: &Self::State) -> f64 {
        let changes = (0..SPINS).map(|spin| self.change(spins, &(spin / SIDE, spin % SIDE)));
        -changes.sum::<f64>() / 4.0
    }

    fn propose(&self, _: &Self::State, rng: &mut impl Rng) -> Self::Move {
        let spin = rng.random_range(0..SPINS);
        (spin / SIDE, spin % SIDE)
    }

    fn change(&self, spins: &Self::State, &(row, column): &Self::Move) -> f64 {
        let beside = |line: usize| [(line + 1) % SIDE, (line + SIDE - 1) % SIDE];
        let [below, above] = beside(row).map(|row| spins[row][column]);
        let [right, left] = beside(column).map(|column| spins[row][column]);
        f64::from(2 * spins[row][column] * (below + above + right + left))
    }

    fn apply(&self, spins: &mut Self::State, (row, column): Self::Move) {
        spins[row][column] *= -1;
    }
}

/// Kaufman's formula (1949).
fn exact_log_z(lambda: f64) -> f64 {
    let side = SIDE as f64;
    let (sinh, cosh) = ((2.0 * lambda).sinh(), (2.0 * lambda).cosh());
    let gamma = |k: usize| match k {
        0 => 2.0 * lambda + lambda.tanh().ln(),
        _ => (cosh * cosh / sinh - (PI * k as f64 / side).cos()).acosh(),
    };
    let product = |first: usize, function: fn(f64) -> f64| -> f64 {
        let factor = |k: usize| 2.0 * function(side * gamma(2 * k + first) / 2.0);
        (0..SIDE).map(factor).product()
    };
    let sum = product(0, f64::cosh)
        + product(0, f64::sinh)
        + product(1, f64::cosh)
        + product(1, f64::sinh);
    (sum / 2.0).ln() + side * side / 2.0 * (2.0 * sinh).ln()
}

fn main() -> Result<(), Error> {
    let tempering = Tempering::new().seed(1).max_steps(50_000_000);
    println!("    λ     log Z   error     exact");
    for lambda in [0.2, 0.44, 0.6] {
        let log_z = tempering.log_z(&Ising, lambda, &Quiet)?;
        // The estimate is of Z over its value at λ = 0, which is the number of states.
        let estimate = log_z.estimate() + SPINS as f64 * LN_2;
        let exact = exact_log_z(lambda);
        println!("{lambda:5.2} {estimate:9.3} {:7.3} {exact:9.3}", log_z.se());
        assert!(log_z.doubt().is_none() && (estimate - exact).abs() < 4.0 * log_z.se());
    }

    let draws = tempering.draw(&Ising, 0.4, 1, &Quiet)?;
    println!("\na draw at λ = 0.4:");
    for row in draws.states()[0] {
        println!(
            "{}",
            row.map(|spin| if spin > 0 { "# " } else { ". " }).concat()
        );
    }
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
