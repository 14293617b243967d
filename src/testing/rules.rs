//! Random rules, each with its meaning as a Rust function. The meaning shares no code with the language.

use itertools::{Itertools, iproduct};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::math::seed::Generator;
use crate::puzzle::Shape;

/// The line of a puzzle file that has the tables of these rules.
pub const DATA: &str = "data = { d = [[4, -2], [0, 7], [3, 3]], w = [5, 0, -1, 2] }";
const D: [[i64; 2]; 3] = [[4, -2], [0, 7], [3, 3]];
const W: [i64; 4] = [5, 0, -1, 2];

type Operation<T> = (&'static str, fn(i64, i64) -> T);
const COMPARISONS: [Operation<bool>; 7] = [
    ("==", |a, b| a == b),
    ("!=", |a, b| a != b),
    ("!=", |a, b| a != b),
    ("<", |a, b| a < b),
    ("<=", |a, b| a <= b),
    (">", |a, b| a > b),
    (">=", |a, b| a >= b),
];
const OPERATORS: [Operation<i64>; 3] = [
    ("+", |a, b| a + b),
    ("-", |a, b| a - b),
    ("*", |a, b| a * b),
];

/// A grid, and the values of the loop variables `i0`, `i1` and so on.
#[derive(Clone)]
struct Turn<'g>(&'g [i64], Vec<i64>);

/// Some text, and what it stands for.
pub struct Part<T> {
    pub text: String,
    meaning: Box<dyn Fn(&Turn) -> T>,
}

fn part<T>(text: String, meaning: impl Fn(&Turn) -> T + 'static) -> Part<T> {
    Part {
        text,
        meaning: Box::new(meaning),
    }
}

impl<T: 'static> Part<T> {
    pub fn on(&self, grid: &[i64]) -> T {
        self.of(&Turn(grid, Vec::new()))
    }

    fn of(&self, turn: &Turn) -> T {
        (self.meaning)(turn)
    }

    /// Its text takes the place of `{}` in a pattern.
    fn map<U>(self, pattern: &str, change: impl Fn(T) -> U + 'static) -> Part<U> {
        part(pattern.replace("{}", &self.text), move |turn| {
            change(self.of(turn))
        })
    }

    fn join<U: 'static, V>(
        self,
        between: &str,
        other: Part<U>,
        join: impl Fn(T, U) -> V + 'static,
    ) -> Part<V> {
        let text = format!("{}{between}{}", self.text, other.text);
        part(text, move |turn| join(self.of(turn), other.of(turn)))
    }

    fn bracketed(self) -> Self {
        self.map("({})", |own| own)
    }
}

/// A rule on a grid of `shape`, in which `depth` bounds how far numbers and conditions nest.
pub fn random_condition(rng: &mut Generator, shape: Shape, depth: u32) -> Part<bool> {
    Author {
        rng,
        shape,
        loops: 0,
    }
    .condition(depth)
}

/// The same for a number.
pub fn random_number(rng: &mut Generator, shape: Shape, depth: u32) -> Part<i64> {
    Author {
        rng,
        shape,
        loops: 0,
    }
    .number(depth)
}

struct Author<'r> {
    rng: &'r mut Generator,
    shape: Shape,
    /// The loops around the part that is being drawn.
    loops: usize,
}

impl Author<'_> {
    fn below(&mut self, count: usize) -> usize {
        self.rng.random_range(0..count)
    }

    fn condition(&mut self, depth: u32) -> Part<bool> {
        let less = depth.saturating_sub(1);
        let (sign, compare) = *COMPARISONS.choose(self.rng).unwrap();
        match self.below(if depth == 0 { 7 } else { 15 }) {
            0 => {
                let two = self
                    .number(depth)
                    .join(", ", self.number(depth), |a, b| [a, b]);
                let three = two.join(", ", self.number(depth), |[a, b], c| [a, b, c]);
                three.map("distinct({})", |all| all.iter().all_unique())
            }
            1 => {
                let link = self
                    .number(depth)
                    .join(sign, self.number(depth), move |a, b| (compare(a, b), b));
                let (sign, compare) = *COMPARISONS.choose(self.rng).unwrap();
                link.join(sign, self.number(depth), move |(holds, b), c| {
                    holds && compare(b, c)
                })
            }
            2 => self.membership(depth),
            3..7 => self.number(depth).join(sign, self.number(depth), compare),
            7 => self
                .condition(less)
                .join(" and ", self.condition(less), |a, b| a && b)
                .bracketed(),
            8 | 9 => self
                .condition(less)
                .join(" or ", self.condition(less), |a, b| a || b)
                .bracketed(),
            10 => self
                .condition(less)
                .join(" -> ", self.condition(less), |a, b| !a || b)
                .bracketed(),
            11 | 12 => self.condition(less).map("not {}", |holds| !holds),
            13 => self
                .generator(|this| this.condition(less))
                .map("all({})", |all| !all.contains(&false)),
            _ => self
                .generator(|this| this.condition(less))
                .map("any({})", |all| all.contains(&true)),
        }
    }

    fn membership(&mut self, depth: u32) -> Part<bool> {
        let number = self.number(depth);
        match self.below(5) {
            0 => number.map("{} in w", |own| W.contains(&own)),
            1 => number.map("{} not in 2..4", |own| !(2..=4).contains(&own)),
            2 => {
                let other = self.number(0).map("[{}, 3..1, 0]", |other| other);
                number.join(" in ", other, |own, other| own == other || own == 0)
            }
            // So many ranges are looked up.
            _ => {
                let members = (-6..16)
                    .filter(|_| self.rng.random_ratio(2, 5))
                    .collect_vec();
                number.map(&format!("{{}} in {members:?}"), move |own| {
                    members.contains(&own)
                })
            }
        }
    }

    /// Its loop has up to three turns, and may have none.
    fn generator<T: 'static>(&mut self, body: impl FnOnce(&mut Self) -> Part<T>) -> Part<Vec<T>> {
        let first = self.index(3).map("{}..3", |first| first);
        let left_out = self.index(4);
        let variable = format!("i{}", self.loops);
        self.loops += 1;
        let body = body(self);
        self.loops -= 1;
        let text = format!(
            "{} for {variable} in {} if {variable} != {}",
            body.text, first.text, left_out.text
        );
        part(text, move |turn| {
            let values = (first.of(turn)..=3).filter(|&value| value != left_out.of(turn));
            values
                .map(|value| body.of(&Turn(turn.0, [&turn.1[..], &[value]].concat())))
                .collect()
        })
    }

    /// A number from 1 to `most` that depends on no cell.
    fn index(&mut self, most: usize) -> Part<i64> {
        let offset = self.below(most) as i64;
        let Some(which) = self.below(self.loops + 1).checked_sub(1) else {
            return part((offset + 1).to_string(), move |_| offset + 1);
        };
        part(format!("(i{which} + {offset}) % {most} + 1"), move |turn| {
            (turn.1[which] + offset) % most as i64 + 1
        })
    }

    fn cell(&mut self) -> Part<i64> {
        let Shape { rows, columns } = self.shape;
        let cell = self.below(rows * columns);
        let number = match self.below(3) {
            0 => part(self.shape.name(cell), move |_| cell as i64 + 1),
            1 => self.index(rows * columns).map("x[{}]", |own| own),
            _ => {
                let of_place = move |row, column| (row - 1) * columns as i64 + column;
                self.index(rows)
                    .join(", ", self.index(columns), of_place)
                    .map("x[{}]", |own| own)
            }
        };
        part(number.text.clone(), move |turn| {
            turn.0[number.of(turn) as usize - 1]
        })
    }

    fn block(&mut self) -> Part<Vec<i64>> {
        let shape = self.shape;
        let [a, b] = [0; 2].map(|_| self.below(shape.cells()));
        let between = |a: usize, b: usize| a.min(b)..=a.max(b);
        let columns = shape.columns;
        let places = iproduct!(
            between(a / columns, b / columns),
            between(a % columns, b % columns)
        );
        let cells = places
            .map(|(row, column)| row * columns + column)
            .collect_vec();
        let text = format!("{}:{}", shape.name(a), shape.name(b));
        part(text, move |turn| {
            cells.iter().map(|&cell| turn.0[cell]).collect()
        })
    }

    fn number(&mut self, depth: u32) -> Part<i64> {
        let less = depth.saturating_sub(1);
        let small = self.below(4) as i64;
        match self.below(if depth == 0 { 6 } else { 22 }) {
            0 if self.loops > 0 => self.index(5).bracketed(),
            0 => {
                let value = self.rng.random_range(-2..9i64);
                part(format!("({value})"), move |_| value)
            }
            1..6 => self.cell(),
            6..10 => {
                let (sign, operate) = *OPERATORS.choose(self.rng).unwrap();
                self.number(less)
                    .join(sign, self.number(less), operate)
                    .bracketed()
            }
            10 => self
                .number(less)
                .map(&format!("({{}} % {})", small + 1), move |own| {
                    own.rem_euclid(small + 1)
                }),
            11 => {
                let divisor = [-3, 1, 2, 5][small as usize];
                let floor = move |own| (own as f64 / f64::from(divisor)).floor() as i64;
                self.number(less)
                    .map(&format!("({{}} // {divisor})"), floor)
            }
            12 => self
                .number(less)
                .map(&format!("({{}} ^ {small})"), move |own| {
                    own.pow(small as u32)
                }),
            13 => self
                .number(less)
                .join(" - ", self.number(less), |a, b| a - b)
                .map("abs({})", i64::abs),
            14 => self.number(less).map("(-{})", |own| -own),
            15 => {
                let all = self.block().join(", ", self.number(less), |block, last| {
                    [block, vec![last]].concat()
                });
                match small {
                    0 => all.map("min({})", |all| all.into_iter().min().unwrap()),
                    1 => all.map("max({})", |all| all.into_iter().max().unwrap()),
                    _ => all.map("sum({})", |all| all.iter().sum()),
                }
            }
            16 => self
                .generator(|this| this.number(less))
                .map("sum({})", |all| all.iter().sum()),
            17 => self
                .generator(|this| this.number(less))
                .map("prod({})", |all| all.iter().product()),
            18 => {
                let conditions = self.generator(|this| this.condition(less));
                conditions.map("count({})", |all| all.into_iter().map(i64::from).sum())
            }
            19 => self.condition(less).map("({})", i64::from),
            20 => self
                .number(less)
                .map("w[{} % 4 + 1]", |own| W[own.rem_euclid(4) as usize]),
            _ => {
                let row = self
                    .number(less)
                    .map("d[{} % 3 + 1", |own| own.rem_euclid(3) as usize);
                let column = self
                    .number(less)
                    .map("{} % 2 + 1]", |own| own.rem_euclid(2) as usize);
                row.join(", ", column, |row, column| D[row][column])
            }
        }
    }
}
