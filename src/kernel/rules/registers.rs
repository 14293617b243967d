//! Runs a program on whole vectors. A *register* holds one input of the circuit, for each replica.

use fearless_simd::{Simd as Token, prelude::*};

use super::program::{Operation, Operator, Program, Routine};
use crate::formula::Lookup;
use crate::kernel::lanes::Vector;
use crate::kernel::search_cost::{Curve, STATED, SearchCost};
use crate::problem::{Problem, State};

pub struct Registers<V> {
    /// With the move that is being tried. Between moves they equal `kept`.
    tried: Vec<V>,
    kept: Vec<V>,
    /// For each class of search cost.
    factors: Vec<i64>,
    /// For each formula, under those factors.
    search_costs: Vec<SearchCost>,
    /// Those of [`Program::lookups`].
    lists: Vec<Lookup>,
}

/// What some rules add to Q, and what their search costs add beyond that.
#[derive(Clone, Copy)]
pub struct Costs<V> {
    pub q: V,
    pub surplus: V,
}

impl<V> Registers<V> {
    /// Returns the costs of the states too.
    #[inline(always)]
    pub fn new<S: Token>(
        simd: S,
        program: &Program,
        problem: &Problem,
        states: &[State],
        factors: &[i64],
    ) -> (Self, Costs<V>)
    where
        V: Vector<S>,
    {
        let zero = V::all(simd, 0);
        let mut registers = Self {
            tried: vec![zero; program.registers()],
            kept: vec![zero; program.registers()],
            factors: factors.to_vec(),
            search_costs: program.rules.search_costs(factors),
            lists: program
                .lookups
                .iter()
                .map(|(list, _)| list.clone())
                .collect(),
        };
        let mut costs = Costs {
            q: zero,
            surplus: zero,
        };
        for lane in 0..V::LEN {
            let state = &states[lane.min(states.len() - 1)];
            registers.set_lane(program, problem, lane, state, &mut costs);
        }
        (registers, costs)
    }

    /// Evaluates the rules on a state, and writes their inputs and `costs` to one lane.
    pub fn set_lane<S: Token>(
        &mut self,
        program: &Program,
        problem: &Problem,
        lane: usize,
        state: &State,
        costs: &mut Costs<V>,
    ) where
        V: Vector<S>,
    {
        let rules = &program.rules;
        let inputs = rules.circuit.evaluate(|cell| problem.value(state[cell]));
        let of_inputs = inputs.iter().zip(&program.encodings);
        let of_inputs =
            of_inputs.map(|(input, encoding)| (input + encoding.offset) * encoding.factor);
        let entries = program
            .lookups
            .iter()
            .map(|(list, input)| list.at(inputs[*input]));
        for (register, content) in of_inputs.chain(entries).enumerate() {
            self.tried[register][lane] = V::truncated(content);
            self.kept[register][lane] = V::truncated(content);
        }
        costs.q[lane] = V::truncated(rules.q(&inputs));
        costs.surplus[lane] =
            V::truncated(SearchCost::total(&self.search_costs, &inputs) - rules.q(&inputs));
    }

    #[inline(always)]
    pub fn get(&self, register: usize) -> V
    where
        V: Copy,
    {
        self.kept[register]
    }

    /// Changes the constant of an input between two moves, and returns its new value. Nothing follows from that.
    #[inline(always)]
    pub fn add<S: Token>(&mut self, register: usize, amount: V) -> V
    where
        V: Vector<S>,
    {
        self.kept[register] += amount;
        self.tried[register] = self.kept[register];
        self.kept[register]
    }

    /// Adds `gain` to the cell of a routine, and the changes that follow to `changes`.
    #[inline(always)]
    pub fn run<S: Token>(&mut self, simd: S, routine: &Routine, gain: V, changes: &mut Costs<V>)
    where
        V: Vector<S>,
    {
        let registers = &mut self.tried[..];
        let mut change = gain;
        for operation in &routine.operations {
            if operation.coefficient != 1 {
                change *= V::all(simd, operation.coefficient);
            }
            change = apply(
                simd,
                operation,
                registers,
                &self.factors,
                &self.lists,
                change,
                changes,
            );
            if let Some(weight) = operation.weight {
                if weight != 1 {
                    change *= V::all(simd, weight);
                }
                changes.q += change;
                let class = operation.linear_class as usize;
                if class != STATED {
                    changes.surplus += change * V::all(simd, self.factors[class] - 1);
                }
                change = gain;
            }
        }
    }

    /// Keeps what a routine has written in the lanes of `accept`, and takes it back in the others.
    #[inline(always)]
    pub fn settle<S: Token>(&mut self, routine: &Routine, accept: V::Mask)
    where
        V: Vector<S>,
    {
        let tried = &mut self.tried[..];
        let kept = &mut self.kept[..tried.len()];
        for &register in &routine.written {
            let register = register as usize;
            let value = accept.select(tried[register], kept[register]);
            tried[register] = value;
            kept[register] = value;
        }
    }

    /// Takes back what a routine has written.
    #[inline(always)]
    pub fn undo(&mut self, routine: &Routine)
    where
        V: Copy,
    {
        let tried = &mut self.tried[..];
        let kept = &self.kept[..tried.len()];
        for &register in &routine.written {
            tried[register as usize] = kept[register as usize];
        }
    }
}

/// From the change below an input to that of its gate.
#[inline(always)]
fn apply<S: Token, V: Vector<S>>(
    simd: S,
    operation: &Operation,
    registers: &mut [V],
    factors: &[i64],
    lists: &[Lookup],
    gain: V,
    changes: &mut Costs<V>,
) -> V {
    let zero = V::all(simd, 0);
    let register = operation.register as usize;
    let old = registers[register];
    let new = old + gain;
    let arguments = operation.arguments.start as usize..operation.arguments.end as usize;
    // A gate with several inputs looks at them all. The register itself first gets a value that changes nothing,
    // such as that of another input.
    let other = arguments.start + usize::from(register == arguments.start);
    let change = match operation.operator {
        Operator::Stated => gain,
        Operator::Reshaped { curve, class } => {
            let mut change = match curve {
                Curve::Linear => gain,
                Curve::Step => new.min(V::all(simd, 1)) - old.min(V::all(simd, 1)),
                Curve::Logarithm { fineness } => new.logarithm(fineness) - old.logarithm(fineness),
            };
            let factor = factors[class as usize];
            if factor != 1 {
                change *= V::all(simd, factor);
            }
            change -= gain;
            if let Some(weight) = operation.weight
                && weight != 1
            {
                change *= V::all(simd, weight);
            }
            changes.surplus += change;
            gain
        }
        Operator::Abs => new.abs() - old.abs(),
        Operator::Excess => new.max(zero) - old.max(zero),
        Operator::IsZero => {
            one_if::<S, V>(simd, new.simd_eq(zero)) - one_if::<S, V>(simd, old.simd_eq(zero))
        }
        Operator::Remainder { divisor, halvings } => {
            let (mut old, mut new) = (old, new);
            for halving in (0..halvings).rev() {
                let multiple = V::all(simd, divisor << halving);
                old = old.simd_lt(multiple).select(old, old - multiple);
                new = new.simd_lt(multiple).select(new, new - multiple);
            }
            new - old
        }
        Operator::Quotient { divisor, halvings } => {
            quotient(simd, new, divisor, halvings) - quotient(simd, old, divisor, halvings)
        }
        Operator::LowBits { mask } => (new & V::all(simd, mask)) - (old & V::all(simd, mask)),
        Operator::Square => gain * (old + new),
        Operator::Power(exponent) => power(new, exponent) - power(old, exponent),
        Operator::Lookup { number, entry } => {
            let found = gather(simd, lists[number as usize].entries(), new);
            found - std::mem::replace(&mut registers[entry as usize], found)
        }
        Operator::Product => {
            registers[register] = gain;
            let mut product = registers[arguments.start];
            for &factor in &registers[arguments.start + 1..arguments.end] {
                product *= factor;
            }
            product
        }
        Operator::Min => {
            let mut least = registers[other];
            registers[register] = least;
            for &argument in &registers[arguments] {
                least = least.min(argument);
            }
            least.min(new) - least.min(old)
        }
        Operator::Max => {
            let mut most = registers[other];
            registers[register] = most;
            for &argument in &registers[arguments] {
                most = most.max(argument);
            }
            most.max(new) - most.max(old)
        }
        Operator::Repeats => {
            registers[register] = registers[other];
            let mut had_twin = V::Mask::splat(simd, false);
            let mut has_twin = had_twin;
            for &argument in &registers[arguments] {
                had_twin |= argument.simd_eq(old);
                has_twin |= argument.simd_eq(new);
            }
            one_if::<S, V>(simd, has_twin) - one_if::<S, V>(simd, had_twin)
        }
        Operator::RepeatsInBytes => {
            let none = V::all(simd, -1);
            registers[register] = none;
            let both = (old & V::all(simd, 0x00ff)) | (new & V::all(simd, 0xff00));
            // A byte of this is 0 if its value has a twin, and else 1.
            let mut is_alone = V::all(simd, 0x0101).to_bytes();
            let arguments = &registers[arguments];
            for &[a, b] in arguments.as_chunks().0 {
                is_alone = is_alone.min((a ^ both).to_bytes().min((b ^ both).to_bytes()));
            }
            is_alone = is_alone.min((arguments[arguments.len() - 1] ^ both).to_bytes());
            let is_alone = V::from_bytes(is_alone);
            (is_alone & V::all(simd, 1)) - (is_alone >> 8)
        }
        Operator::RepeatsBeyond(most) => {
            let one = V::one(simd);
            // The register still holds the old value, and is no twin of itself.
            let mut old_twins = V::all(simd, -1);
            let mut new_twins = zero - one_if::<S, V>(simd, old.simd_eq(new));
            for &argument in &registers[arguments] {
                old_twins = old_twins.add_in(argument.simd_eq(old), one);
                new_twins = new_twins.add_in(argument.simd_eq(new), one);
            }
            let most = V::all(simd, most.into());
            one_if::<S, V>(simd, new_twins.simd_ge(most))
                - one_if::<S, V>(simd, old_twins.simd_ge(most))
        }
    };
    registers[register] = new;
    change
}

/// By long division.
#[inline(always)]
fn quotient<S: Token, V: Vector<S>>(simd: S, mut rest: V, divisor: i64, halvings: u32) -> V {
    let mut quotient = V::all(simd, 0);
    for halving in (0..halvings).rev() {
        let multiple = V::all(simd, divisor << halving);
        let is_below = rest.simd_lt(multiple);
        rest = is_below.select(rest, rest - multiple);
        quotient = is_below.select(quotient, quotient + V::all(simd, 1 << halving));
    }
    quotient
}

/// By repeated squaring. The exponent is at least 1.
#[inline(always)]
fn power<S: Token, V: Vector<S>>(base: V, exponent: u32) -> V {
    let mut power = base;
    for bit in (0..exponent.ilog2()).rev() {
        power *= power;
        if exponent >> bit & 1 == 1 {
            power *= base;
        }
    }
    power
}

/// [`Lookup::at`] in each lane.
#[inline(always)]
fn gather<S: Token, V: Vector<S>>(simd: S, entries: &[i64], indices: V) -> V {
    let last = entries.len() - 1;
    let mut found = indices.max(V::all(simd, 0));
    for lane in 0..V::LEN {
        found[lane] = V::truncated(entries[(found.lane(lane) as usize).min(last)]);
    }
    found
}

#[inline(always)]
fn one_if<S: Token, V: Vector<S>>(simd: S, mask: V::Mask) -> V {
    mask.select(V::all(simd, 1), V::all(simd, 0))
}
