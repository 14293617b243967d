//! The values in a [`Circuit`] for one replica, kept up to date while its cells change.

use super::Function;
use super::circuit::{Circuit, Gate, Wire};

/// Is told of each change that [`Running::add`] makes.
pub trait Listener {
    fn formula_changes(&mut self, formula: usize, old: i64, new: i64);
    /// An argument of a `distinct` has left the value of one count, and taken that of another. Each comes with
    /// whether the other arguments leave room for it.
    fn argument_moves(&mut self, _from: (usize, bool), _to: (usize, bool)) {}
}

#[derive(Clone)]
pub struct Running<'a> {
    pub circuit: &'a Circuit,
    inputs: Vec<i64>,
    counts: Vec<u32>,
    /// Each change since the last [`Running::keep`], as the wire to an input and its value before.
    trail: Vec<(Wire, i64)>,
    /// The same for the counts: the one that fell, and the one that rose.
    recounts: Vec<[u32; 2]>,
}

impl<'a> Running<'a> {
    pub fn new(circuit: &'a Circuit, of_cell: impl Fn(usize) -> i64) -> Self {
        let inputs = circuit.evaluate(of_cell);
        let mut counts = vec![0; circuit.counts];
        for gate in &circuit.gates {
            let Some(own) = gate.counts else { continue };
            for &value in &inputs[gate.inputs.clone()] {
                counts[own.of(value)] += 1;
            }
        }
        Self {
            circuit,
            inputs,
            counts,
            trail: Vec::new(),
            recounts: Vec::new(),
        }
    }

    /// The value of each input. Those of the formulas come first.
    #[inline]
    pub fn inputs(&self) -> &[i64] {
        &self.inputs
    }

    #[inline]
    pub fn counts(&self) -> &[u32] {
        &self.counts
    }

    /// The wires that changes have gone along since the last [`Running::keep`].
    #[inline]
    pub fn changed(&self) -> impl Iterator<Item = &Wire> {
        self.trail.iter().map(|(wire, _)| wire)
    }

    /// Adds `gain` to a cell.
    #[inline(always)]
    pub fn add(&mut self, cell: usize, gain: i64, listener: &mut impl Listener) {
        let circuit = self.circuit;
        let inputs = &mut self.inputs[..];
        let counts = &mut self.counts[..];
        for &first in circuit.wires(cell) {
            let mut wire = first;
            let mut gain = gain;
            // To stop where the gain becomes 0 would cost more in mispredicted branches than it saves.
            loop {
                let old = inputs[wire.input()];
                let new = old + wire.coefficient * gain;
                inputs[wire.input()] = new;
                self.trail.push((wire, old));
                let Some(gate) = circuit.gates.get(wire.gate()) else {
                    listener.formula_changes(wire.input(), old, new);
                    break;
                };
                gain = if let Some(own) = gate.counts {
                    let (from, to) = (own.of(old), own.of(new));
                    counts[from] -= 1;
                    let had_room = counts[from] < own.most;
                    let has_room = counts[to] < own.most;
                    counts[to] += 1;
                    self.recounts.push([from as u32, to as u32]);
                    listener.argument_moves((from, had_room), (to, has_room));
                    i64::from(had_room) - i64::from(has_room)
                } else if matches!(gate.function, Function::Abs) {
                    new.abs() - old.abs()
                } else {
                    gain_of_gate(gate, inputs, wire.input(), old)
                };
                wire = gate.output;
            }
        }
    }

    /// Makes the changes so far final.
    #[inline]
    pub fn keep(&mut self) {
        self.trail.clear();
        self.recounts.clear();
    }

    /// Takes back the changes since the last [`Running::keep`].
    #[inline]
    pub fn undo(&mut self) {
        let inputs = &mut self.inputs[..];
        for &(wire, old) in self.trail.iter().rev() {
            inputs[wire.input()] = old;
        }
        let counts = &mut self.counts[..];
        for &[from, to] in self.recounts.iter().rev() {
            counts[to as usize] -= 1;
            counts[from as usize] += 1;
        }
        self.keep();
    }
}

/// The change in a gate's value, now that one of its inputs is no longer `old`.
#[inline]
fn gain_of_gate(gate: &Gate, inputs: &[i64], input: usize, old: i64) -> i64 {
    let new = inputs[input];
    let before = &inputs[gate.inputs.start..input];
    let others = before
        .iter()
        .chain(&inputs[input + 1..gate.inputs.end])
        .copied();
    match gate.function {
        Function::Product => (new - old) * others.product::<i64>(),
        // Among many inputs, a more extreme one is nearly always found at once.
        Function::Min if others.clone().any(|other| other <= old.min(new)) => 0,
        Function::Max if others.clone().any(|other| other >= old.max(new)) => 0,
        Function::Min => {
            let least = others.fold(i64::MAX, i64::min);
            least.min(new) - least.min(old)
        }
        Function::Max => {
            let most = others.fold(i64::MIN, i64::max);
            most.max(new) - most.max(old)
        }
        Function::Repeats(most) => {
            let twins = |value| others.clone().filter(move |&other| other == value);
            let is_full = |value| twins(value).nth(most as usize - 1).is_some();
            i64::from(is_full(new)) - i64::from(is_full(old))
        }
        Function::Abs
        | Function::Excess
        | Function::IsZero
        | Function::Remainder(_)
        | Function::Square
        | Function::Quotient(_)
        | Function::Power(_)
        | Function::Lookup(_) => gate.function.of_one(new) - gate.function.of_one(old),
    }
}
