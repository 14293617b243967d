//! Keeps the weighted total of some formulas up to date while their cells change.
//!
//! The formulas form one tree, and each node stores its value. A change in a cell goes up from each leaf of that
//! cell, and stops at the first node whose value stays the same.

use std::ops;

use super::{Formula, Function, Range};

/// `distinct` counts each value that its arguments can take, if there are at most so many for each argument.
/// Otherwise it looks through the arguments.
const MOST_COUNTS_PER_ARGUMENT: i64 = 64;

/// The root holds the total. Its children, the formulas, come next.
const ROOT: usize = 0;

/// The shape of the tree, which all replicas share.
pub struct Circuit {
    /// A node comes before its children, and those stand together.
    nodes: Vec<Node>,
    /// For each cell, its nodes.
    leaves: Vec<Vec<usize>>,
    /// How many counts all the `distinct` keep.
    counts: usize,
}

struct Node {
    operation: Operation,
    children: ops::Range<usize>,
    parent: usize,
    /// Its factor in a linear parent.
    coefficient: i64,
}

#[derive(Clone, Copy)]
enum Operation {
    Cell(usize),
    Linear(i64),
    Call(Function),
    /// [`Function::Repeats`]. A value plus this is the index of its count.
    Counted(i64),
}

/// The values of one replica.
#[derive(Clone)]
pub struct Running<'a> {
    circuit: &'a Circuit,
    /// The nodes, and then the counts.
    values: Vec<i64>,
    /// Each change since the last [`Running::keep`], as its index and the value before.
    trail: Vec<(usize, i64)>,
}

impl Circuit {
    /// Each formula comes with the cells that it indexes, and with its weight. `values` bounds all `cells`.
    pub fn new(formulas: &[(Formula, &[usize], i64)], cells: usize, values: Range) -> Self {
        let mut circuit = Self {
            nodes: Vec::new(),
            leaves: vec![Vec::new(); cells],
            counts: 0,
        };
        circuit.add_nodes(ROOT, [1]);
        let children = circuit.add_nodes(ROOT, formulas.iter().map(|&(_, _, weight)| weight));
        circuit.nodes[ROOT].children = children.clone();
        for (node, (formula, cells, _)) in children.zip(formulas) {
            circuit.fill(node, formula, cells, values);
        }
        circuit
    }

    /// Adds an empty node for each coefficient.
    fn add_nodes(
        &mut self,
        parent: usize,
        coefficients: impl IntoIterator<Item = i64>,
    ) -> ops::Range<usize> {
        let first = self.nodes.len();
        let empty = |coefficient| Node {
            operation: Operation::Linear(0),
            children: 0..0,
            parent,
            coefficient,
        };
        self.nodes.extend(coefficients.into_iter().map(empty));
        first..self.nodes.len()
    }

    fn fill(&mut self, node: usize, formula: &Formula, cells: &[usize], values: Range) {
        let (operation, parts): (_, Vec<(&Formula, i64)>) = match formula {
            &Formula::Cell(index) => {
                self.leaves[cells[index]].push(node);
                (Operation::Cell(cells[index]), Vec::new())
            }
            Formula::Linear(constant, parts) => (
                Operation::Linear(*constant),
                parts.iter().map(|(part, by)| (part, *by)).collect(),
            ),
            Formula::Call(function, arguments) => (
                self.call(*function, arguments, values),
                arguments.iter().map(|own| (own, 1)).collect(),
            ),
        };
        let children = self.add_nodes(node, parts.iter().map(|&(_, by)| by));
        self.nodes[node].operation = operation;
        self.nodes[node].children = children.clone();
        for (child, (part, _)) in children.zip(parts) {
            self.fill(child, part, cells, values);
        }
    }

    /// Makes room for the counts of a `distinct`, if they are few enough.
    fn call(&mut self, function: Function, arguments: &[Formula], values: Range) -> Operation {
        if function != Function::Repeats {
            return Operation::Call(function);
        }
        let ranges = || arguments.iter().map(|own| own.range(&|_| values));
        let least = ranges().map(|range| range.least).fold(i64::MAX, i64::min);
        let most = ranges().map(|range| range.most).fold(i64::MIN, i64::max);
        if most - least >= MOST_COUNTS_PER_ARGUMENT * arguments.len() as i64 {
            return Operation::Call(function);
        }
        let offset = self.counts as i64 - least;
        self.counts += (most - least) as usize + 1;
        Operation::Counted(offset)
    }

    /// The numbers that one replica stores.
    pub fn words(&self) -> usize {
        self.nodes.len() + self.counts
    }

    #[inline]
    fn count_of(&self, value: i64, offset: i64) -> usize {
        self.nodes.len() + (value + offset) as usize
    }

    pub fn start(&self, of_cell: impl Fn(usize) -> i64) -> Running<'_> {
        let mut values = vec![0; self.words()];
        for (index, node) in self.nodes.iter().enumerate().rev() {
            let children = node.children.clone();
            let (own, counts) = values.split_at_mut(self.nodes.len());
            let arguments = own[children.clone()].iter().copied();
            own[index] = match node.operation {
                Operation::Cell(cell) => of_cell(cell),
                Operation::Linear(constant) => {
                    let parts = arguments.zip(&self.nodes[children]);
                    parts.fold(constant, |sum, (value, child)| {
                        sum + value * child.coefficient
                    })
                }
                Operation::Call(function) => function.apply(arguments),
                Operation::Counted(offset) => {
                    for value in arguments.clone() {
                        counts[(value + offset) as usize] += 1;
                    }
                    Function::Repeats.apply(arguments)
                }
            };
        }
        Running {
            circuit: self,
            values,
            trail: Vec::new(),
        }
    }
}

impl Running<'_> {
    #[inline]
    pub fn total(&self) -> i64 {
        self.values[ROOT]
    }

    /// Each formula that has changed since the last [`Running::keep`], by its index, with its value now.
    pub fn changed(&self) -> impl Iterator<Item = (usize, i64)> + '_ {
        let formulas = &self.circuit.nodes[ROOT].children;
        let changed = self.trail.iter().map(|&(index, _)| index);
        changed
            .filter(|index| formulas.contains(index))
            .map(|index| (index - formulas.start, self.values[index]))
    }

    /// The value of each formula.
    pub fn formulas(&self) -> &[i64] {
        &self.values[self.circuit.nodes[ROOT].children.clone()]
    }

    #[inline]
    pub fn set(&mut self, cell: usize, value: i64) {
        for &leaf in &self.circuit.leaves[cell] {
            self.pass_up(leaf, value);
        }
    }

    /// Makes the changes so far final.
    #[inline]
    pub fn keep(&mut self) {
        self.trail.clear();
    }

    /// Takes back the changes since the last [`Running::keep`].
    #[inline]
    pub fn undo(&mut self) {
        while let Some((index, value)) = self.trail.pop() {
            self.values[index] = value;
        }
    }

    #[inline]
    fn write(&mut self, index: usize, value: i64) {
        self.trail.push((index, self.values[index]));
        self.values[index] = value;
    }

    fn pass_up(&mut self, mut index: usize, mut new: i64) {
        let nodes = &self.circuit.nodes;
        while self.values[index] != new {
            let old = self.values[index];
            self.write(index, new);
            if index == ROOT {
                return;
            }
            let node = &nodes[index];
            index = node.parent;
            let before = self.values[index];
            let parent = &nodes[index];
            new = match parent.operation {
                Operation::Linear(_) | Operation::Cell(_) => {
                    before + node.coefficient * (new - old)
                }
                Operation::Counted(offset) => before + self.recount(offset, old, new),
                Operation::Call(function) => after(
                    function,
                    &self.values[parent.children.clone()],
                    before,
                    old,
                    new,
                ),
            };
        }
    }

    /// Moves an argument from one count to another, and returns the change in the repeats.
    #[inline]
    fn recount(&mut self, offset: i64, old: i64, new: i64) -> i64 {
        let from = self.circuit.count_of(old, offset);
        let to = self.circuit.count_of(new, offset);
        self.write(from, self.values[from] - 1);
        self.write(to, self.values[to] + 1);
        i64::from(self.values[to] > 1) - i64::from(self.values[from] > 0)
    }
}

/// The value of a function that was `before`, now that one of its arguments has gone from `old` to `new`.
#[inline]
fn after(function: Function, arguments: &[i64], before: i64, old: i64, new: i64) -> i64 {
    let count = |value: i64| arguments.iter().filter(|&&own| own == value).count();
    match function {
        Function::Min if old > before => before.min(new),
        Function::Max if old < before => before.max(new),
        Function::Repeats => before + i64::from(count(new) > 1) - i64::from(count(old) > 0),
        _ => function.apply(arguments.iter().copied()),
    }
}
