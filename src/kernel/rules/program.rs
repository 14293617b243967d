//! A circuit written out for lanes. All lanes change the same cell, and so the same inputs.
//!
//! Each cell has a *path* for each of its mentions. A path is a list of operations, one for each gate between the
//! mention and the cost of its rule.

use std::collections::HashMap;
use std::ops::Range;

use itertools::Itertools;

use crate::formula::{Circuit, Function, Gate, Wire};
use crate::kernel::rule_circuit::RuleCircuit;
use crate::kernel::search_cost::{Curve, SearchCost};

/// Times a byte, this puts it in both halves of 16 bits.
const BOTH_BYTES: i64 = 0x0101;
/// The greatest value that is stored in bytes. The one above it equals no argument.
const MOST_IN_BYTES: i64 = 0xfe;

pub struct Program {
    pub rules: RuleCircuit,
    /// One for each cell.
    pub routines: Vec<Routine>,
    /// For each input, how its register holds it.
    pub encodings: Vec<Encoding>,
}

/// What a change in one cell leads to.
#[derive(Default)]
pub struct Routine {
    /// Those of all paths, one path after another.
    pub operations: Vec<Operation>,
    /// The registers that it writes, each once.
    pub written: Vec<u32>,
}

/// Adds `coefficient` times the change below to a register, and works out the change in its gate.
pub struct Operation {
    pub register: u32,
    pub kind: Kind,
    pub coefficient: i64,
    /// The registers of all inputs of the gate.
    pub arguments: Range<u32>,
    /// At the end of a path, the factor by which the change goes into Q.
    pub weight: Option<i64>,
}

#[derive(Clone, Copy)]
pub enum Kind {
    /// The register is the cost of a rule.
    Cost,
    /// The same, if its search cost differs.
    Reshaped {
        curve: Curve,
        factor: i32,
    },
    Abs,
    Excess,
    IsZero,
    /// The register is never negative, and is below `divisor` × 2^`halvings`.
    Remainder {
        divisor: i64,
        halvings: u32,
    },
    /// A remainder by a power of two.
    LowBits {
        mask: i64,
    },
    Square,
    Product,
    Min,
    Max,
    Repeats,
    /// Each register holds its argument in both of its low bytes, so one comparison serves for the old value and
    /// the new.
    RepeatsInBytes,
}

/// A register holds (its input + `offset`) × `factor`.
#[derive(Clone, Copy)]
pub struct Encoding {
    pub offset: i64,
    pub factor: i64,
}

impl Encoding {
    const PLAIN: Self = Self {
        offset: 0,
        factor: 1,
    };
}

impl Program {
    pub fn new(rules: RuleCircuit, cells: usize) -> Self {
        let circuit = &rules.circuit;
        let mut encodings = vec![Encoding::PLAIN; circuit.inputs.len()];
        let mut kinds = Vec::with_capacity(circuit.gates.len());
        for gate in &circuit.gates {
            let (kind, encoding) = kind_of(circuit, gate);
            encodings[gate.inputs.clone()].fill(encoding);
            kinds.push(kind);
        }
        let routine = |cell| {
            let mut routine = Routine::default();
            for &wire in circuit.wires(cell) {
                routine.add_path(&rules, &kinds, &encodings, wire);
            }
            routine.written.sort_unstable();
            routine.written.dedup();
            routine
        };
        Self {
            routines: (0..cells).map(routine).collect_vec(),
            encodings,
            rules,
        }
    }

    /// The greatest magnitude that a lane must hold exactly. Changes and products may wrap around.
    pub fn magnitude(&self, q_bound: i64) -> i64 {
        let inputs = self.rules.circuit.inputs.iter().zip(&self.encodings);
        let of_inputs = inputs.map(|(input, encoding)| {
            let least = input.range.least + encoding.offset;
            (input.range.most + encoding.offset).max(-least)
        });
        let divisors = self
            .rules
            .circuit
            .gates
            .iter()
            .map(|gate| match gate.function {
                Function::Remainder(divisor) => divisor,
                _ => 0,
            });
        let mut most_cost = q_bound;
        if self.rules.is_reshaped() {
            let costs = self
                .rules
                .circuit
                .inputs
                .iter()
                .map(|input| input.range.most);
            most_cost += self.rules.search_cost(&costs.collect_vec());
        }
        of_inputs.chain(divisors).fold(most_cost, i64::max)
    }

    /// The most arguments of a `distinct` for which the reference kernel would keep counts.
    pub fn most_counted_arguments(&self) -> usize {
        let counted = self
            .rules
            .circuit
            .gates
            .iter()
            .filter(|gate| gate.counts.is_some());
        counted.map(|gate| gate.inputs.len()).max().unwrap_or(0)
    }

    /// For each cell, a number that it shares only with cells that it can swap with at no change in any rule. It is 0
    /// for a cell in no rule.
    pub fn roles(&self) -> Vec<usize> {
        let circuit = &self.rules.circuit;
        // A path may start with gates of one input that no other cell feeds. Of those, only what they compute matters.
        let of_path = |&first: &Wire| {
            let mut steps = Vec::new();
            for wire in circuit.path(first) {
                let is_only_source = circuit.sources(wire.input()).len() == 1;
                let own_gate = circuit
                    .gates
                    .get(wire.gate())
                    .filter(|gate| is_only_source && gate.inputs.len() == 1);
                match own_gate {
                    Some(gate) => steps.push((
                        wire.coefficient,
                        circuit.inputs[wire.input()].constant,
                        gate.function,
                    )),
                    None => return (steps, wire.coefficient, wire.input()),
                }
            }
            unreachable!("a path ends at a formula, which has no gate")
        };
        let mut roles = HashMap::from([(Vec::new(), 0)]);
        let role = |cell| {
            let paths = circuit.wires(cell).iter().map(of_path).collect_vec();
            let next = roles.len();
            *roles.entry(paths).or_insert(next)
        };
        (0..self.routines.len()).map(role).collect()
    }

    /// About how many vector operations a change in an average cell takes.
    pub fn work(&self) -> f64 {
        let of_operation = |operation: &Operation| match operation.kind {
            Kind::Remainder { halvings, .. } => 8 + 4 * halvings as usize,
            Kind::Repeats => 8 + 2 * operation.arguments.len(),
            _ => 8 + operation.arguments.len(),
        };
        let operations = self.routines.iter().flat_map(|routine| &routine.operations);
        operations.map(of_operation).sum::<usize>() as f64 / self.routines.len() as f64
    }
}

impl Routine {
    fn add_path(
        &mut self,
        rules: &RuleCircuit,
        kinds: &[Kind],
        encodings: &[Encoding],
        first: Wire,
    ) {
        let circuit = &rules.circuit;
        let start = self.operations.len();
        for wire in circuit.path(first) {
            let (kind, inputs, weight) = match circuit.gates.get(wire.gate()) {
                Some(gate) => (kinds[wire.gate()], gate.inputs.clone(), None),
                None => {
                    let weight = rules.weights[wire.input()];
                    let SearchCost { curve, weight: own } = rules.search_costs[wire.input()];
                    let kind = if curve == Curve::Linear && own == weight {
                        // The gate below can add to Q by itself.
                        if let Some(last) = self.operations[start..].last_mut() {
                            last.weight = Some(weight * wire.coefficient);
                            continue;
                        }
                        Kind::Cost
                    } else {
                        Kind::Reshaped {
                            curve,
                            factor: (own / weight) as i32,
                        }
                    };
                    (kind, 0..0, Some(weight))
                }
            };
            self.operations.push(Operation {
                register: wire.input() as u32,
                kind,
                coefficient: wire
                    .coefficient
                    .wrapping_mul(encodings[wire.input()].factor),
                arguments: inputs.start as u32..inputs.end as u32,
                weight,
            });
            self.written.push(wire.input() as u32);
        }
    }
}

/// With the encoding of its inputs.
fn kind_of(circuit: &Circuit, gate: &Gate) -> (Kind, Encoding) {
    let ranges = circuit.inputs[gate.inputs.clone()]
        .iter()
        .map(|input| input.range);
    let values = ranges
        .reduce(|a, b| a.hull(b))
        .expect("a gate has an input");
    let kind = match gate.function {
        Function::Abs => Kind::Abs,
        Function::Excess => Kind::Excess,
        Function::IsZero => Kind::IsZero,
        Function::Remainder(divisor) if divisor.count_ones() == 1 => {
            Kind::LowBits { mask: divisor - 1 }
        }
        Function::Remainder(divisor) => {
            let offset = -values.least.div_euclid(divisor) * divisor;
            let quotient = (values.most + offset) / divisor;
            let halvings = i64::BITS - quotient.leading_zeros();
            return (
                Kind::Remainder { divisor, halvings },
                Encoding { offset, factor: 1 },
            );
        }
        Function::Square => Kind::Square,
        Function::Product => Kind::Product,
        Function::Min => Kind::Min,
        Function::Max => Kind::Max,
        Function::Repeats if values.span() <= MOST_IN_BYTES => {
            let encoding = Encoding {
                offset: -values.least,
                factor: BOTH_BYTES,
            };
            return (Kind::RepeatsInBytes, encoding);
        }
        Function::Repeats => Kind::Repeats,
    };
    (kind, Encoding::PLAIN)
}
