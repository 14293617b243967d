//! Some formulas as a circuit, through which a change in one cell can be followed up to their values.
//!
//! Each call of a function is a *gate*, and each of its arguments an *input*. An input is a constant plus multiples of
//! some cells and gates. A *wire* leads from such a cell or gate to the input. The value of a whole formula is an input
//! too, but of no gate.

use std::ops;

use super::{Formula, Function, Range};

/// `distinct` counts each value that its arguments can take, if there are at most this many for each argument.
/// Otherwise it looks through the arguments.
const MOST_COUNTS_PER_ARGUMENT: i64 = 64;

/// The gate of the value of a formula.
const NO_GATE: u32 = u32::MAX;

/// The shape of the circuit, which all replicas share.
pub struct Circuit {
    /// The first inputs are the values of the formulas. Any input comes before those that it depends on.
    pub inputs: Vec<Input>,
    pub gates: Vec<Gate>,
    pub formulas: usize,
    /// How many counts all the `distinct` keep.
    pub counts: usize,
    sources: Vec<(Source, i64)>,
    /// Sorted by their cell. Those of a cell start at its entry in `first_wires`.
    wires: Vec<Wire>,
    first_wires: Vec<u32>,
}

#[derive(Clone)]
pub struct Input {
    pub constant: i64,
    /// It holds every value of the input, even while only some mentions of a cell have changed.
    pub range: Range,
    sources: ops::Range<u32>,
}

pub struct Gate {
    pub function: Function,
    pub inputs: ops::Range<usize>,
    /// How many of its inputs depend on a cell. They come first.
    pub variables: usize,
    pub output: Wire,
    /// For a `distinct` that counts its values.
    pub counts: Option<Counts>,
}

#[derive(Clone, Copy)]
pub struct Wire {
    input: u32,
    gate: u32,
    pub coefficient: i64,
}

impl Wire {
    /// The input that it leads to.
    #[inline(always)]
    pub fn input(self) -> usize {
        self.input as usize
    }

    /// The gate of that input. For the value of a formula it is beyond all gates.
    #[inline(always)]
    pub fn gate(self) -> usize {
        self.gate as usize
    }
}

#[derive(Clone, Copy)]
pub enum Source {
    Cell(u32),
    Gate(u32),
}

/// Where the counts of a `distinct` lie among those of the circuit.
#[derive(Clone, Copy)]
pub struct Counts {
    pub values: Range,
    /// How often a value may stand.
    pub most: u32,
    first: u32,
}

impl Gate {
    /// Its value, if the circuit's inputs have these values.
    pub fn value(&self, inputs: &[i64]) -> i64 {
        let arguments = inputs[self.inputs.clone()].iter().copied();
        let Some(counts) = self.counts else {
            return self.function.apply(arguments);
        };
        let mut seen = vec![0; counts.values.span() as usize + 1];
        let repeats = |value: &i64| {
            let seen = &mut seen[(value - counts.values.least) as usize];
            *seen += 1;
            *seen > counts.most
        };
        arguments.filter(repeats).count() as i64
    }
}

impl Counts {
    /// The index of the count of a value.
    #[inline]
    pub fn of(self, value: i64) -> usize {
        self.first as usize + (value - self.values.least) as usize
    }

    /// The value that a count is of.
    #[inline]
    pub fn value(self, count: usize) -> i64 {
        self.values.least + (count - self.first as usize) as i64
    }

    pub fn all(self) -> ops::RangeInclusive<usize> {
        self.first as usize..=self.of(self.values.most)
    }
}

impl Circuit {
    /// Each formula comes with the cells that it indexes. `values` bounds all `cells`.
    pub fn new(formulas: &[(&Formula, &[usize])], cells: usize, values: Range) -> Self {
        let mut builder = Builder {
            circuit: Self {
                inputs: Vec::new(),
                gates: Vec::new(),
                formulas: formulas.len(),
                counts: 0,
                sources: Vec::new(),
                wires: Vec::new(),
                first_wires: Vec::new(),
            },
            wires: Vec::new(),
            values,
        };
        builder.add_inputs(formulas.len());
        for (input, (formula, cells)) in formulas.iter().enumerate() {
            builder.fill_input(input, NO_GATE, formula, cells);
        }
        builder.finish(cells)
    }

    /// One wire for each mention of a cell.
    #[inline]
    pub fn wires(&self, cell: usize) -> &[Wire] {
        &self.wires[self.first_wires[cell] as usize..self.first_wires[cell + 1] as usize]
    }

    /// What an input depends on, each with its coefficient.
    #[inline]
    pub fn sources(&self, input: usize) -> &[(Source, i64)] {
        let ops::Range { start, end } = self.inputs[input].sources;
        &self.sources[start as usize..end as usize]
    }

    /// The wires from a mention of a cell up to the value of its formula.
    pub fn path(&self, first: Wire) -> impl Iterator<Item = Wire> + '_ {
        std::iter::successors(Some(first), |wire| {
            Some(self.gates.get(wire.gate())?.output)
        })
    }

    /// The range that holds the values of all the inputs of a gate.
    pub fn hull(&self, inputs: ops::Range<usize>) -> Range {
        let ranges = self.inputs[inputs].iter().map(|input| input.range);
        ranges.reduce(Range::hull).expect("a gate has an input")
    }

    /// About how many numbers one replica stores.
    pub fn words(&self) -> usize {
        self.inputs.len() + self.counts
    }

    /// The value of each input.
    pub fn evaluate(&self, of_cell: impl Fn(usize) -> i64) -> Vec<i64> {
        let mut inputs = vec![0; self.inputs.len()];
        for index in (0..inputs.len()).rev() {
            let mut sum = self.inputs[index].constant;
            for &(source, coefficient) in self.sources(index) {
                let value = match source {
                    Source::Cell(cell) => of_cell(cell as usize),
                    Source::Gate(number) => self.gates[number as usize].value(&inputs),
                };
                sum += coefficient * value;
            }
            inputs[index] = sum;
        }
        inputs
    }
}

struct Builder {
    circuit: Circuit,
    /// Each with its cell.
    wires: Vec<(usize, Wire)>,
    values: Range,
}

impl Builder {
    fn add_inputs(&mut self, count: usize) -> ops::Range<usize> {
        let inputs = &mut self.circuit.inputs;
        let first = inputs.len();
        let empty = Input {
            constant: 0,
            range: Range::only(0),
            sources: 0..0,
        };
        inputs.resize(first + count, empty);
        first..inputs.len()
    }

    fn fill_input(&mut self, input: usize, gate: u32, formula: &Formula, cells: &[usize]) {
        let (constant, parts) = formula.parts();
        let first = self.circuit.sources.len();
        let end = first + parts.clone().count();
        self.circuit.sources.resize(end, (Source::Cell(0), 0));
        let mut range = Range::only(constant);
        for (place, (part, coefficient)) in (first..).zip(parts) {
            let wire = Wire {
                input: input as u32,
                gate,
                coefficient,
            };
            let (source, own) = match part {
                &Formula::Cell(index) => {
                    self.wires.push((cells[index], wire));
                    (Source::Cell(cells[index] as u32), self.values)
                }
                Formula::Call(function, arguments) => {
                    self.add_gate(function, arguments, cells, wire)
                }
                Formula::Linear(..) => unreachable!("no part is linear itself"),
            };
            self.circuit.sources[place] = (source, coefficient);
            range = range.plus(own, coefficient);
        }
        let filled = &mut self.circuit.inputs[input];
        filled.constant = constant;
        filled.range = range;
        filled.sources = first as u32..end as u32;
    }

    /// Returns the range of its value too.
    fn add_gate(
        &mut self,
        function: &Function,
        arguments: &[Formula],
        cells: &[usize],
        output: Wire,
    ) -> (Source, Range) {
        let number = self.circuit.gates.len();
        let inputs = self.add_inputs(arguments.len());
        let variables = arguments.iter().filter(|own| own.as_constant().is_none());
        let constants = arguments.iter().filter(|own| own.as_constant().is_some());
        self.circuit.gates.push(Gate {
            function: function.clone(),
            inputs: inputs.clone(),
            variables: variables.clone().count(),
            output,
            counts: None,
        });
        for (input, argument) in inputs.clone().zip(variables.chain(constants)) {
            self.fill_input(input, number as u32, argument, cells);
        }
        if let Function::Repeats(most) = *function {
            self.circuit.gates[number].counts = self.add_counts(inputs.clone(), most);
        }
        let ranges = self.circuit.inputs[inputs].iter().map(|input| input.range);
        (Source::Gate(number as u32), function.range(ranges))
    }

    fn add_counts(&mut self, inputs: ops::Range<usize>, most: u32) -> Option<Counts> {
        let most_counts = MOST_COUNTS_PER_ARGUMENT * inputs.len() as i64;
        let values = self.circuit.hull(inputs);
        if values.span() >= most_counts {
            return None;
        }
        let first = self.circuit.counts as u32;
        self.circuit.counts += values.span() as usize + 1;
        Some(Counts {
            values,
            most,
            first,
        })
    }

    fn finish(mut self, cells: usize) -> Circuit {
        self.wires.sort_by_key(|&(cell, _)| cell);
        let mut first_wires = vec![0; cells + 1];
        for &(cell, _) in &self.wires {
            first_wires[cell + 1] += 1;
        }
        for cell in 0..cells {
            first_wires[cell + 1] += first_wires[cell];
        }
        Circuit {
            wires: self.wires.into_iter().map(|(_, wire)| wire).collect(),
            first_wires,
            ..self.circuit
        }
    }
}
