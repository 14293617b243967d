//! For each `distinct` that counts its values: the arguments that clash, and the values that are missing.
//!
//! The lists may hold entries that are out of date. Such an entry is dropped when it is drawn.

use crate::formula::{Circuit, Counts, Running, Wire};
use crate::kernel::draw::pick;
use crate::math::seed::Generator;

pub struct Clashes<'a> {
    circuit: &'a Circuit,
    /// Inputs.
    clashing: Lists,
    /// Indices of counts.
    missing: Lists,
    /// For each count, the exclusive or of the inputs that have its value. Of two, either gives the other.
    holders: Vec<u32>,
    /// For each input, the count that it is entered under.
    entered: Vec<u32>,
}

/// A list for each gate. No item is listed twice.
struct Lists {
    of_gate: Vec<Vec<u32>>,
    is_listed: Vec<bool>,
}

impl Lists {
    /// An item that `is_barred` counts as listed already, and so is never added.
    fn new(gates: usize, is_barred: Vec<bool>) -> Self {
        Self {
            of_gate: vec![Vec::new(); gates],
            is_listed: is_barred,
        }
    }

    #[inline]
    fn add(&mut self, gate: usize, item: usize) {
        if !std::mem::replace(&mut self.is_listed[item], true) {
            self.of_gate[gate].push(item as u32);
        }
    }

    #[inline(always)]
    fn draw(
        &mut self,
        gate: usize,
        is_current: impl Fn(usize) -> bool,
        rng: &mut Generator,
    ) -> Option<usize> {
        let list = &mut self.of_gate[gate];
        while !list.is_empty() {
            let place = pick(rng, list.len());
            let item = list[place] as usize;
            if is_current(item) {
                return Some(item);
            }
            list.swap_remove(place);
            self.is_listed[item] = false;
        }
        None
    }
}

impl<'a> Clashes<'a> {
    /// `is_unwanted` marks the counts of values that no move should aim at. It may be empty.
    pub fn new(running: &Running<'a>, is_unwanted: &[bool]) -> Self {
        let circuit = running.circuit;
        let mut is_unwanted = is_unwanted.to_vec();
        is_unwanted.resize(circuit.counts, false);
        let inputs = 0..circuit.inputs.len();
        let is_constant = inputs.map(|input| circuit.sources(input).is_empty());
        let mut clashes = Self {
            circuit,
            clashing: Lists::new(circuit.gates.len(), is_constant.collect()),
            missing: Lists::new(circuit.gates.len(), is_unwanted),
            holders: vec![0; circuit.counts],
            entered: vec![0; circuit.inputs.len()],
        };
        for (number, gate) in circuit.gates.iter().enumerate() {
            let Some(counts) = gate.counts else { continue };
            for input in gate.inputs.clone() {
                let count = counts.of(running.inputs()[input]);
                clashes.holders[count] ^= input as u32;
                clashes.entered[input] = count as u32;
                if running.counts()[count] > counts.most {
                    clashes.clashing.add(number, input);
                }
            }
            for count in counts
                .all()
                .filter(|&count| running.counts()[count] < counts.most)
            {
                clashes.missing.add(number, count);
            }
        }
        clashes
    }

    /// Takes note of the changes that are about to be kept.
    pub fn update(&mut self, running: &Running) {
        if self.holders.is_empty() {
            return;
        }
        let circuit = self.circuit;
        let with_count = |wire: &Wire| {
            let input = wire.input();
            let counts = circuit.gates.get(wire.gate())?.counts?;
            Some((
                wire.gate(),
                input,
                counts.of(running.inputs()[input]),
                counts.most,
            ))
        };
        for (gate, input, count, most) in running.changed().filter_map(with_count) {
            let left = std::mem::replace(&mut self.entered[input], count as u32) as usize;
            self.holders[left] ^= input as u32;
            self.holders[count] ^= input as u32;
            if running.counts()[left] < most {
                self.missing.add(gate, left);
            }
        }
        for (gate, input, count, most) in running.changed().filter_map(with_count) {
            let holders = running.counts()[count];
            if holders > most {
                self.clashing.add(gate, input);
            }
            if holders == 2 && most == 1 {
                self.clashing
                    .add(gate, self.holders[count] as usize ^ input);
            }
        }
    }

    /// An input of the gate whose value stands too often.
    #[inline(always)]
    pub fn draw_input(
        &mut self,
        running: &Running,
        gate: usize,
        counts: Counts,
        rng: &mut Generator,
    ) -> Option<usize> {
        let clashes =
            |input: usize| running.counts()[counts.of(running.inputs()[input])] > counts.most;
        self.clashing.draw(gate, clashes, rng)
    }

    /// A value that the gate has room for.
    #[inline(always)]
    pub fn draw_value(
        &mut self,
        running: &Running,
        gate: usize,
        counts: Counts,
        rng: &mut Generator,
    ) -> Option<i64> {
        let count = self
            .missing
            .draw(gate, |count| running.counts()[count] < counts.most, rng)?;
        Some(counts.value(count))
    }
}
