//! Finds a change in one cell that would mend a broken rule.
//!
//! It walks down from the rule's cost to a random cell. At each gate it asks which gain in one input would give the
//! gate the gain that is wanted of it.

use rand::{Rng, RngExt};

use super::clashes::Clashes;
use crate::formula::{Counts, Function, Gate, Lookup, Range, Running, Source};
use crate::kernel::draw::pick;
use crate::math::seed::Generator;

/// A missing value may be out of the range of the argument that should take it. This many are tried.
const VALUES_TRIED: usize = 2;
/// A table has no inverse, so this many of its entries are tried.
const ENTRIES_TRIED: usize = 4;

/// A cell, and the gain that would mend a rule. A gain of 0 means that any other value may do.
pub struct Aim {
    pub cell: usize,
    pub gain: i64,
}

/// `None` if the walk ends at a constant.
#[inline(always)]
pub fn aim(
    running: &Running,
    clashes: &mut Clashes,
    formula: usize,
    rng: &mut Generator,
) -> Option<Aim> {
    let circuit = running.circuit;
    let mut input = formula;
    let mut gain = -running.inputs()[formula];
    loop {
        let sources = circuit.sources(input);
        let &(source, coefficient) = sources.get(pick(rng, sources.len()))?;
        gain = divided(gain, coefficient);
        let number = match source {
            Source::Cell(cell) => {
                return Some(Aim {
                    cell: cell as usize,
                    gain,
                });
            }
            Source::Gate(number) => number as usize,
        };
        let gate = &circuit.gates[number];
        (input, gain) = match gate.counts {
            Some(counts) if gain < 0 => of_distinct(running, clashes, number, counts, rng)?,
            _ => {
                let input = gate.inputs.start + pick(rng, gate.variables);
                (input, gain_of_input(running, gate, input, gain, rng))
            }
        };
    }
}

/// An input that clashes, and the gain that takes it to a missing value.
#[inline(always)]
fn of_distinct(
    running: &Running,
    clashes: &mut Clashes,
    gate: usize,
    counts: Counts,
    rng: &mut Generator,
) -> Option<(usize, i64)> {
    let input = clashes.draw_input(running, gate, counts, rng)?;
    let range = running.circuit.inputs[input].range;
    let own = running.inputs()[input];
    let missing = (0..VALUES_TRIED).filter_map(|_| clashes.draw_value(running, gate, counts, rng));
    let wanted = { missing }.find(|value| (range.least..=range.most).contains(value));
    Some((input, wanted.unwrap_or(own) - own))
}

/// The gain in one input that gives its gate about `gain`. Where two would, a coin decides.
#[inline(always)]
fn gain_of_input(
    running: &Running,
    gate: &Gate,
    input: usize,
    gain: i64,
    rng: &mut Generator,
) -> i64 {
    if gain == 0 {
        return 0;
    }
    let inputs = running.inputs();
    let own = inputs[input];
    let range = running.circuit.inputs[input].range;
    let mut sign = || 1 - 2 * (rng.next_u64() >> 63) as i64;
    let wanted = match gate.function {
        Function::Abs => sign() * (own.abs() + gain).max(0),
        Function::Square => sign() * (own * own + gain).max(0).isqrt(),
        Function::Excess => own.max(0) + gain,
        Function::IsZero if gain > 0 => 0,
        Function::IsZero | Function::Repeats(_) => own,
        Function::Remainder(divisor) => own + gain.rem_euclid(divisor) + divisor * sign().min(0),
        Function::Product => {
            let others = gate.inputs.clone().filter(|&other| other != input);
            own + divided(gain, others.map(|other| inputs[other]).product())
        }
        Function::Min | Function::Max => gate.value(inputs) + gain,
        Function::Quotient(divisor) => own.saturating_add(gain.saturating_mul(divisor)),
        Function::Power(exponent) => {
            let power = own.pow(exponent) + gain;
            let root =
                |power: i64| libm::pow(power as f64, f64::from(exponent).recip()).round() as i64;
            match exponent % 2 {
                0 => sign() * root(power.max(0)),
                _ => power.signum() * root(power.abs()),
            }
        }
        Function::Lookup(ref list) => index_near(list, list.at(own) + gain, range, rng),
    };
    // This keeps the gains from overflowing on the way down.
    wanted
        .saturating_sub(own)
        .clamp(-range.span(), range.span())
}

/// Of a few random `indices`, the one whose entry is nearest to `wanted`.
fn index_near(list: &Lookup, wanted: i64, indices: Range, rng: &mut Generator) -> i64 {
    let tried = (0..ENTRIES_TRIED).map(|_| rng.random_range(indices.least..=indices.most));
    let nearest = tried.min_by_key(|&index| list.at(index).abs_diff(wanted));
    nearest.expect("an index is tried")
}

/// Rounded to the nearest whole number, but never to 0. It is 0 if either number is.
#[inline(always)]
fn divided(gain: i64, by: i64) -> i64 {
    if by.abs() <= 1 {
        return gain * by;
    }
    let size = (gain.abs() + by.abs() / 2) / by.abs();
    size.max(1) * gain.signum() * by.signum()
}
