//! The verifier: scores a filled grid from the puzzle as stated.
//!
//! It shares no arithmetic with the search. It knows nothing of presolve, ranks or running sums; it
//! adds in 128 bits, and sorts as the paper does.

use getset::CopyGetters;
use itertools::Itertools;

use super::objective::parts_of_sum;
use super::rule::Rule;
use super::{
    Constraint, Energy, FixedSum, Objective, Pool, Pools, Puzzle, SameSum, Structure, Term,
};
use crate::base::error::{Error, fail};
use crate::base::limits;
use crate::base::objective_value::ObjectiveValue;
use crate::base::record::{Field, Record};

use crate::base::words::plural;

/// What [`Puzzle::check`] finds in a grid.
#[derive(Debug, Clone, CopyGetters)]
pub struct Verdict {
    /// The weighted total of the terms. A grid of wrong values can have Q = 0 and be no solution.
    #[getset(get_copy = "pub")]
    q: f64,
    broken: Vec<Fault>,
    /// The value of the puzzle's objective, if it has one. Soft terms count here, and not in Q.
    #[getset(get_copy = "pub")]
    objective: Option<ObjectiveValue>,
}

/// One way in which a grid is no solution.
#[derive(Debug, Clone, CopyGetters)]
pub struct Fault {
    name: String,
    /// How far off it is, before any weight.
    #[getset(get_copy = "pub")]
    by: f64,
    message: String,
}

impl Verdict {
    /// The fields of the verdict, for the puzzle that was checked.
    pub fn record(&self, puzzle: &Puzzle) -> Record {
        let of_fault = |fault: &Fault| {
            Record::default()
                .with("name", fault.name())
                .with("by", Field::Q(fault.by))
                .with("message", fault.message())
        };
        let broken = self.broken.iter().map(of_fault).collect();
        Record::default()
            .with("puzzle", puzzle.name())
            .with("q", Field::Q(self.q))
            .with("solved", self.solved())
            .with("broken", Field::List(broken))
            .with("objective", self.objective)
    }

    /// The same for a grid that the objective's function forbids.
    pub(super) fn forbidden(mut self) -> Self {
        self.broken.push(Fault {
            name: "the objective".into(),
            by: 1.0,
            message: "the function forbids this grid".into(),
        });
        self
    }

    /// Whether nothing is broken.
    pub fn solved(&self) -> bool {
        self.broken.is_empty()
    }

    /// Each broken term, changed given and overused value.
    pub fn broken(&self) -> &[Fault] {
        &self.broken
    }
}

impl Fault {
    /// The term, cell or value at fault.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// A sentence that says both.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl Puzzle {
    pub(crate) fn check_cells(&self, cells: usize) -> Result<(), Error> {
        let shape = self.structure.shape;
        if cells != shape.cells() {
            fail!("a {shape} grid has {} cells, not {cells}", shape.cells());
        }
        Ok(())
    }

    pub(crate) fn check_size(&self, grid: &[i64]) -> Result<(), Error> {
        let shape = self.structure.shape;
        self.check_cells(grid.len())?;
        if let Some(cell) = grid
            .iter()
            .position(|value| value.unsigned_abs() > limits::VALUE as u64)
        {
            fail!(
                "{} is beyond the limit of ±{:e}",
                shape.name(cell),
                limits::VALUE
            );
        }
        Ok(())
    }
}

/// Returns a grid that was found, or an error if it is no solution.
pub fn verified(puzzle: &Puzzle, grid: Vec<i64>) -> Result<Vec<i64>, Error> {
    match verify(puzzle, &grid, Energy::Missing).broken.first() {
        None => Ok(grid),
        Some(fault) => fail!(
            "a bug in pt-solve: the verifier rejects the grid found, as {}",
            fault.message
        ),
    }
}

/// It calls no function, and so leaves out the objective and the goal of a puzzle that has one.
pub fn verify(puzzle: &Puzzle, grid: &[i64], energy: Energy) -> Verdict {
    verify_at(puzzle, grid, energy, measure(&puzzle.structure, grid))
}

/// For a grid whose objective has this measure.
pub fn verify_at(puzzle: &Puzzle, grid: &[i64], energy: Energy, measure: Option<i128>) -> Verdict {
    let structure = &*puzzle.structure;
    assert_eq!(grid.len(), structure.shape.cells());
    let (mut q, mut broken) = faults(structure, &structure.terms, &structure.rules, grid, energy);
    let mut value = None;
    if let Some((Objective { scale, .. }, measure)) = structure.objective.as_deref().zip(measure) {
        let own = *value.insert(scale.value(measure));
        if let Some(bound) = structure.bound.filter(|&bound| measure > bound.into()) {
            let by = scale.excess(measure, bound);
            q += by * structure.unit as f64;
            broken.push(Fault {
                name: "the goal".into(),
                by,
                message: format!(
                    "the objective is {own}, and misses the goal of {}",
                    scale.value(bound)
                ),
            });
        }
    }
    broken.extend(wrong_cells(puzzle, grid));
    // The pools of a sudoku are terms as well, and so are checked already.
    if !structure.digits {
        broken.extend(overused_values(puzzle, grid));
    }
    Verdict {
        q: q / structure.unit as f64,
        broken,
        objective: value,
    }
}

/// What some terms and rules add to Q, times the unit of the weights, and those of them that are broken.
fn faults(
    structure: &Structure,
    terms: &[Term],
    rules: &[Rule],
    grid: &[i64],
    energy: Energy,
) -> (f64, Vec<Fault>) {
    let mut q = 0.0;
    let mut broken = Vec::new();
    let mut add = |name: &str, weight: i64, by: f64, complaint: &str| {
        q += by * weight as f64;
        broken.push(Fault {
            name: name.into(),
            by,
            message: format!("{name} {complaint}: off by {by}"),
        });
    };
    for term in terms.iter().filter(|term| !term.is_of_rule) {
        if let Some((cost, complaint)) = fault_of(structure, term, grid, energy) {
            add(
                &term.name,
                term.weight,
                cost as f64 / parts_of_sum(term) as f64,
                &complaint,
            );
        }
    }
    for rule in rules {
        if let cost @ 1.. = rule.cost(grid, structure.shape) {
            add(&rule.name, rule.weight, cost as f64, "does not hold");
        }
    }
    (q, broken)
}

/// The soft terms that a grid breaks.
pub fn soft_faults(puzzle: &Puzzle, grid: &[i64]) -> Vec<Fault> {
    let structure = &puzzle.structure;
    let of_objective = |own: &Objective| {
        faults(
            structure,
            &own.soft_terms,
            &own.soft_rules,
            grid,
            Energy::Missing,
        )
        .1
    };
    structure
        .objective
        .as_deref()
        .map_or(Vec::new(), of_objective)
}

/// `None` as for [`measure`].
pub fn objective_of(puzzle: &Puzzle, grid: &[i64]) -> Option<ObjectiveValue> {
    let objective = puzzle.structure.objective.as_ref()?;
    Some(objective.scale.value(measure(&puzzle.structure, grid)?))
}

/// The objective of a grid, as the search measures it. A soft group always costs its repeats.
/// `None` if there is no objective, or it is a function.
pub fn measure(structure: &Structure, grid: &[i64]) -> Option<i128> {
    let objective = structure.objective.as_ref();
    let objective = objective.filter(|own| own.function().is_none())?;
    let denominator = i128::from(objective.scale.denominator);
    let weighted = |cost: i128, weight: i64, parts: i64| {
        cost.saturating_mul(i128::from(weight) * denominator / i128::from(structure.unit * parts))
    };
    let terms = objective.soft_terms.iter().filter(|term| !term.is_of_rule);
    let of_terms = terms.filter_map(|term| {
        let (cost, _) = fault_of(structure, term, grid, Energy::Missing)?;
        Some(weighted(cost as i128, term.weight, parts_of_sum(term)))
    });
    let rules = objective.soft_rules.iter();
    let of_rules = rules.map(|rule| weighted(rule.cost(grid, structure.shape), rule.weight, 1));
    let stated = objective.stated.as_ref().map_or(0, |own| own.value(grid));
    let stated = stated.saturating_mul(denominator * i128::from(objective.scale.sign()));
    Some(of_terms.chain(of_rules).fold(stated, i128::saturating_add))
}

pub(super) fn wrong_cells(puzzle: &Puzzle, grid: &[i64]) -> impl Iterator<Item = Fault> {
    grid.iter().enumerate().filter_map(|(cell, &value)| {
        let complaint = complaint_of(puzzle, cell, value)?;
        let name = puzzle.structure.shape.name(cell);
        Some(Fault {
            message: format!(
                "{name} holds {}, {complaint}",
                puzzle.structure.labels.show(cell, value)
            ),
            name,
            by: 1.0,
        })
    })
}

fn complaint_of(puzzle: &Puzzle, cell: usize, value: i64) -> Option<String> {
    let structure = &puzzle.structure;
    let rank = structure.rank(value);
    if structure.is_outside(cell) {
        (value != 0).then(|| "but lies in none of the sudoku".into())
    } else if let Some(given) = puzzle.givens[cell].filter(|&given| given != value) {
        Some(format!(
            "but {} is given",
            structure.labels.show(cell, given)
        ))
    } else if rank.is_none() && !structure.takes_any_values() {
        Some("which is not one of the values".into())
    } else if let (Some(marks), Some(rank)) = (&puzzle.marks, rank)
        && marks[cell] >> rank & 1 == 0
    {
        Some("which is not among its pencil marks".into())
    } else {
        None
    }
}

/// A term's cost times [`parts_of_sum`], and what is wrong. `None` if it holds.
fn fault_of(
    structure: &Structure,
    term: &Term,
    grid: &[i64],
    energy: Energy,
) -> Option<(u128, String)> {
    let held = values(&term.cells, grid);
    match term.constraint {
        Constraint::Sum(FixedSum {
            power,
            total,
            parts,
        }) => {
            let sum = held.map(|value| value.pow(power)).sum::<i128>();
            let by = (sum * parts).abs_diff(total);
            let target = || match parts {
                1 => total.to_string(),
                _ => format!("{total}/{parts}"),
            };
            (by > 0).then(|| (by, format!("sums to {sum}, not {}", target())))
        }
        Constraint::SameSum(SameSum { target, own, other }) => {
            let target_group = &structure.target_groups[target];
            let sum: i128 = held.sum();
            let target: i128 = values(&target_group.cells, grid).sum();
            let by = (sum * i128::from(own)).abs_diff(target * i128::from(other));
            let part = if own == other {
                String::new()
            } else {
                format!("{other}/{own} of ")
            };
            let name = &target_group.name;
            (by > 0).then(|| {
                (
                    by,
                    format!("sums to {sum}, not {part}the {target} of {name}"),
                )
            })
        }
        Constraint::Rule(_) => unreachable!("a rule is judged as it was written"),
        Constraint::Distinct if holds_different_digits(structure, term, grid) => None,
        Constraint::Distinct => {
            let sorted: Vec<i128> = held.sorted_unstable().collect();
            let pairs = sorted.windows(2).filter(|two| two[0] == two[1]);
            let repeats: Vec<i128> = pairs.map(|two| two[0]).collect();
            let by = if structure.is_sorted_term(term, energy) {
                let distance =
                    |(&value, place): (&i128, i128)| (digit_of(structure, value) - place).abs();
                sorted.iter().zip(1..).map(distance).sum::<i128>() as u128
            } else {
                repeats.len() as u128
            };
            let show = |&value: &i128| structure.labels.show(term.cells[0], value as i64);
            (by > 0).then(|| match repeats.iter().dedup().map(show).join(", ") {
                none if none.is_empty() => (by, "does not hold each digit".into()),
                list => (by, format!("repeats {list}")),
            })
        }
    }
}

/// The sorted distance counts the digits from 1, whatever their values are.
fn digit_of(structure: &Structure, value: i128) -> i128 {
    let place = structure
        .alphabet
        .iter()
        .position(|&own| i128::from(own) == value);
    place.map_or(value, |place| place as i128 + 1)
}

fn values(cells: &[usize], grid: &[i64]) -> impl Iterator<Item = i128> {
    cells.iter().map(|&cell| i128::from(grid[cell]))
}

/// A quick test for the common case, which needs no sorting.
fn holds_different_digits(structure: &Structure, term: &Term, grid: &[i64]) -> bool {
    let digits = structure.alphabet.len() as u64;
    let mut seen = 0u64;
    let mut are_digits = structure.digits && digits < u64::BITS.into();
    for &cell in &term.cells {
        are_digits &= (grid[cell] as u64).wrapping_sub(1) < digits;
        seen ^= 1u64.wrapping_shl(grid[cell] as u32);
    }
    are_digits && seen.count_ones() as usize == term.cells.len()
}

/// The values that stand in a pool more often than it has them.
pub(super) fn overused_values(puzzle: &Puzzle, grid: &[i64]) -> Vec<Fault> {
    let structure = &puzzle.structure;
    let mut faults = Vec::new();
    for (pool, number) in structure.pools.iter().zip(1..) {
        for (value, extra) in overused_in(pool, puzzle, grid) {
            let place = match structure.spec.pools() {
                Pools::Grid => String::new(),
                pools => format!(" in {} {number}", pools.noun()),
            };
            faults.push(Fault {
                name: format!("value {value}{place}"),
                by: extra as f64,
                message: format!(
                    "value {value} is used {} too often{place}",
                    plural(extra, "time")
                ),
            });
        }
    }
    faults
}

/// Each with how many times too often. With any values, each may stand once, or as often as it is given.
fn overused_in(pool: &Pool, puzzle: &Puzzle, grid: &[i64]) -> Vec<(i64, usize)> {
    let takes_any_values = puzzle.structure.takes_any_values();
    let givens = pool.cells.iter().filter_map(|&cell| puzzle.givens[cell]);
    let givens = givens.sorted_unstable().collect_vec();
    let available = if takes_any_values {
        &givens
    } else {
        &pool.values
    };
    let mut available = available.iter().peekable();
    let mut overused = Vec::new();
    let held = pool.cells.iter().map(|&cell| grid[cell]);
    for (used, value) in held.sorted_unstable().dedup_with_count() {
        while available.next_if(|&&next| next < value).is_some() {}
        // `wrong_cells` reports a value that the puzzle does not have at all.
        let allowed = match available.peeking_take_while(|&&next| next == value).count() {
            0 if takes_any_values => 1,
            0 => used,
            count => count,
        };
        if used > allowed {
            overused.push((value, used - allowed));
        }
    }
    overused
}
