//! A circuit written out for lanes. All lanes change the same cell, and so the same inputs.
//!
//! Each cell has a *path* for each of its mentions. A path is a list of operations, one for each gate between the
//! mention and the cost of its rule.

use std::collections::HashMap;
use std::ops::Range;

use itertools::Itertools;

use crate::formula::{Circuit, Function, Gate, Lookup, Wire};
use crate::kernel::rule_circuit::RuleCircuit;
use crate::kernel::search_cost::{Curve, STATED};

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
    /// Each gate that looks up a list, as the list and the gate's input. The entry that it last found is kept in a
    /// register of its own. Those follow the registers of the inputs, in this order.
    pub lookups: Vec<(Lookup, usize)>,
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
    pub operator: Operator,
    pub coefficient: i64,
    /// The registers of all inputs of the gate.
    pub arguments: Range<u32>,
    /// At the end of a path, the factor by which the change goes into Q.
    pub weight: Option<i64>,
    /// There too, the class of a search cost that is a multiple of Q. Otherwise it is [`STATED`].
    pub linear_class: u32,
}

#[derive(Clone, Copy)]
pub enum Operator {
    /// The register is the cost of a rule.
    Stated,
    /// The same, if its search cost is no multiple of that.
    Reshaped {
        curve: Curve,
        class: u32,
    },
    Abs,
    Excess,
    IsZero,
    /// The register is never negative, and is below `divisor` × 2^`halvings`.
    Remainder {
        divisor: i64,
        halvings: u32,
    },
    /// The register is as for a remainder.
    Quotient {
        divisor: i64,
        halvings: u32,
    },
    /// A remainder by a power of two.
    LowBits {
        mask: i64,
    },
    Square,
    Power(u32),
    /// An index into [`Program::lookups`], and the register of the entry.
    Lookup {
        number: u32,
        entry: u32,
    },
    Product,
    Min,
    Max,
    Repeats,
    /// Each register holds its argument in both of its low bytes, so one comparison serves for the old value and
    /// the new.
    RepeatsInBytes,
    /// A value may stand this many times, which is more than once.
    RepeatsBeyond(u32),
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
        let mut operators = Vec::with_capacity(circuit.gates.len());
        let mut lookups = Vec::new();
        for gate in &circuit.gates {
            let (operator, encoding) = operator_of(circuit, gate, &mut lookups);
            encodings[gate.inputs.clone()].fill(encoding);
            operators.push(operator);
        }
        let routine = |cell| {
            let mut routine = Routine::default();
            for &wire in circuit.wires(cell) {
                routine.add_path(&rules, &operators, &encodings, wire);
            }
            routine.written.sort_unstable();
            routine.written.dedup();
            routine
        };
        Self {
            routines: (0..cells).map(routine).collect_vec(),
            encodings,
            lookups,
            rules,
        }
    }

    pub fn registers(&self) -> usize {
        self.encodings.len() + self.lookups.len()
    }

    /// The greatest magnitude that a lane must hold exactly. Changes may wrap around.
    pub fn magnitude(&self, q_bound: i64) -> i64 {
        let circuit = &self.rules.circuit;
        let inputs = circuit.inputs.iter().zip(&self.encodings);
        let of_inputs = inputs.map(|(input, encoding)| {
            let least = input.range.least + encoding.offset;
            (input.range.most + encoding.offset).max(-least)
        });
        let divisors = circuit.gates.iter().map(|gate| match gate.function {
            Function::Remainder(divisor) | Function::Quotient(divisor) => divisor,
            _ => 0,
        });
        let most_cost = q_bound
            + self
                .rules
                .most_search_cost(&self.rules.factors)
                .unwrap_or(0);
        of_inputs.chain(divisors).fold(most_cost, i64::max)
    }

    /// For each cell, a number that it shares only with cells that it can swap with at no change in any rule. It is 0
    /// for a cell in no rule.
    pub fn roles(&self) -> Vec<usize> {
        let circuit = &self.rules.circuit;
        let mut roles = HashMap::from([(Vec::new(), 0)]);
        let role = |cell| {
            let paths = circuit
                .wires(cell)
                .iter()
                .map(|&wire| effect(circuit, wire))
                .collect_vec();
            let next = roles.len();
            *roles.entry(paths).or_insert(next)
        };
        (0..self.routines.len()).map(role).collect()
    }

    /// About how many vector operations a change in an average cell takes.
    pub fn work(&self) -> f64 {
        let of_operation = |operation: &Operation| match operation.operator {
            Operator::Remainder { halvings, .. } | Operator::Quotient { halvings, .. } => {
                8 + 4 * halvings as usize
            }
            Operator::Lookup { .. } => 40,
            Operator::Repeats | Operator::RepeatsBeyond(_) => 8 + 2 * operation.arguments.len(),
            _ => 8 + operation.arguments.len(),
        };
        let operations = self.routines.iter().flat_map(|routine| &routine.operations);
        operations.map(of_operation).sum::<usize>() as f64 / self.routines.len() as f64
    }
}

impl Routine {
    /// `operators` has an entry for each gate.
    fn add_path(
        &mut self,
        rules: &RuleCircuit,
        operators: &[Operator],
        encodings: &[Encoding],
        first: Wire,
    ) {
        let circuit = &rules.circuit;
        let start = self.operations.len();
        for wire in circuit.path(first) {
            let input = wire.input();
            let mut operation = Operation {
                register: input as u32,
                operator: Operator::Stated,
                coefficient: wire.coefficient.wrapping_mul(encodings[input].factor),
                arguments: 0..0,
                weight: None,
                linear_class: STATED as u32,
            };
            if let Some(gate) = circuit.gates.get(wire.gate()) {
                operation.operator = operators[wire.gate()];
                operation.arguments = gate.inputs.start as u32..gate.inputs.end as u32;
                self.push(operation);
                continue;
            }
            let weight = rules.weights[input];
            let class = rules.classes[input];
            operation.weight = Some(weight);
            let curve = rules.curves[class];
            if curve != Curve::Linear {
                operation.operator = Operator::Reshaped {
                    curve,
                    class: class as u32,
                };
            } else if let Some(last) = self.operations[start..].last_mut() {
                // The gate below can add to Q by itself.
                last.weight = Some(weight * wire.coefficient);
                last.linear_class = class as u32;
                continue;
            } else {
                operation.linear_class = class as u32;
            }
            self.push(operation);
        }
    }

    fn push(&mut self, operation: Operation) {
        self.written.push(operation.register);
        if let Operator::Lookup { entry, .. } = operation.operator {
            self.written.push(entry);
        }
        self.operations.push(operation);
    }
}

/// What a mention of a cell adds to the first input that it shares with others: the coefficient, constant and
/// function of each gate on the way, and then the coefficient in that input, and the input.
fn effect(circuit: &Circuit, mut wire: Wire) -> (Vec<(i64, i64, &Function)>, i64, usize) {
    let mut gates = Vec::new();
    while let Some(gate) = circuit.gates.get(wire.gate())
        && gate.inputs.len() == 1
        && circuit.sources(wire.input()).len() == 1
    {
        let constant = circuit.inputs[wire.input()].constant;
        gates.push((wire.coefficient, constant, &gate.function));
        wire = gate.output;
    }
    (gates, wire.coefficient, wire.input())
}

/// With the encoding of its inputs. A gate that looks up a list is added to `lookups`.
fn operator_of(
    circuit: &Circuit,
    gate: &Gate,
    lookups: &mut Vec<(Lookup, usize)>,
) -> (Operator, Encoding) {
    let values = circuit.hull(gate.inputs.clone());
    let operator = match gate.function {
        Function::Abs => Operator::Abs,
        Function::Excess => Operator::Excess,
        Function::IsZero => Operator::IsZero,
        Function::Remainder(divisor) if divisor.count_ones() == 1 => {
            Operator::LowBits { mask: divisor - 1 }
        }
        Function::Remainder(divisor) | Function::Quotient(divisor) => {
            let offset = -values.least.div_euclid(divisor) * divisor;
            let quotient = (values.most + offset) / divisor;
            let halvings = i64::BITS - quotient.leading_zeros();
            let operator = match gate.function {
                Function::Quotient(_) => Operator::Quotient { divisor, halvings },
                _ => Operator::Remainder { divisor, halvings },
            };
            return (operator, Encoding { offset, factor: 1 });
        }
        Function::Square => Operator::Square,
        Function::Power(exponent) => Operator::Power(exponent),
        Function::Lookup(ref list) => {
            let number = lookups.len() as u32;
            lookups.push((list.clone(), gate.inputs.start));
            let entry = circuit.inputs.len() as u32 + number;
            Operator::Lookup { number, entry }
        }
        Function::Product => Operator::Product,
        Function::Min => Operator::Min,
        Function::Max => Operator::Max,
        Function::DISTINCT if values.span() <= MOST_IN_BYTES => {
            let encoding = Encoding {
                offset: -values.least,
                factor: BOTH_BYTES,
            };
            return (Operator::RepeatsInBytes, encoding);
        }
        Function::DISTINCT => Operator::Repeats,
        Function::Repeats(most) => Operator::RepeatsBeyond(most),
    };
    (operator, Encoding::PLAIN)
}
