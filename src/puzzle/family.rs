//! The named kinds of puzzle: families, properties and presets.
//!
//! A kind of square is a function from the side to groups of cells. [`spec`](super::spec) asks each
//! group for its share of the total or, in a sudoku, for distinct digits.

use itertools::iproduct;

use super::Shape;
use crate::choice::choices;

pub struct Group {
    pub kind: &'static str,
    pub name: String,
    pub cells: Vec<usize>,
}

choices! {
    pub enum Family {
        /// Rows, columns and both diagonals have the same sum
        Magic = "magic",
        /// Rows and columns have the same sum
        Semimagic = "semimagic",
        /// Half rows, half columns, bent diagonals and all 2x2 windows have their share of the total
        Franklin = "franklin",
        /// Each digit once in every row and column
        Latin = "latin",
        /// Each digit once in every row, column and box
        Sudoku = "sudoku",
    }
}

choices! {
    /// Something more that a solution must satisfy.
    #[derive(PartialOrd, Ord)]
    pub enum Property {
        /// All wrapped diagonals have the magic sum
        Pandiagonal = "pandiagonal",
        /// Cells opposite through the centre have the same sum
        Associative = "associative",
        /// All 2x2 windows have the same sum, and so have cells half a side apart on a diagonal
        MostPerfect = "most-perfect",
        /// The squared values are magic too
        Bimagic = "bimagic",
        /// Sudoku: each digit once on both diagonals
        Diagonal = "diagonal",
        /// Sudoku: each digit once in the extra boxes that stand one cell apart
        Windoku = "windoku",
    }
}

/// One of the paper's puzzles.
pub struct Preset {
    pub name: &'static str,
    pub about: &'static str,
    pub family: Family,
    pub side: usize,
    pub blocks: Option<Shape>,
    /// Whether the middle block of half the side has its share too.
    pub middle: bool,
    /// One character a cell.
    pub givens: &'static str,
}

const SQUARE: Preset = Preset {
    name: "",
    about: "",
    family: Family::Magic,
    side: 8,
    blocks: None,
    middle: true,
    givens: "",
};

pub const PRESETS: [Preset; 4] = [
    Preset {
        name: "sudoku",
        about: "The paper's sudoku, with 30 givens",
        family: Family::Sudoku,
        side: 9,
        middle: false,
        givens: "53..7....6..195....98....6.8...6...34..8.3..17...2...6.6....28....419..5....8..79",
        ..SQUARE
    },
    Preset {
        name: "magic8",
        about: "A magic 8x8 square whose middle 4x4 block sums to 520",
        ..SQUARE
    },
    Preset {
        name: "magic8-blocks",
        about: "As magic8, and the four corner 4x4 blocks sum to 520",
        blocks: Some(Shape {
            rows: 4,
            columns: 4,
        }),
        ..SQUARE
    },
    Preset {
        name: "magic10",
        about: "A magic 10x10 square whose ten 2x5 blocks sum to 505",
        side: 10,
        blocks: Some(Shape {
            rows: 2,
            columns: 5,
        }),
        middle: false,
        ..SQUARE
    },
];

impl Family {
    pub fn has_digits(self) -> bool {
        matches!(self, Self::Latin | Self::Sudoku)
    }

    pub fn groups(self, n: usize) -> Vec<Group> {
        let groups = match self {
            Self::Magic => vec![rows(n), columns(n), diagonals(n)],
            Self::Semimagic | Self::Latin | Self::Sudoku => vec![rows(n), columns(n)],
            Self::Franklin => vec![half_lines(n), windows(n), bent_diagonals(n)],
        };
        groups.into_iter().flatten().collect()
    }

    /// Whether the values 1..n² are known to make no such square.
    pub fn is_impossible(self, n: usize) -> bool {
        match self {
            Self::Magic | Self::Semimagic => n == 2,
            Self::Franklin => !n.is_multiple_of(4) || n == 4 || n == 12,
            Self::Latin | Self::Sudoku => false,
        }
    }
}

impl Property {
    pub(crate) fn has_digits(self) -> bool {
        matches!(self, Self::Diagonal | Self::Windoku)
    }

    /// The groups that the property adds. Bimagic adds none: it squares the lines.
    pub(crate) fn groups(self, n: usize) -> Vec<Group> {
        match self {
            Self::Pandiagonal => wrapped_diagonals(n),
            Self::Associative => opposite_pairs(n),
            Self::MostPerfect => windows(n).into_iter().chain(diagonal_pairs(n)).collect(),
            Self::Bimagic => Vec::new(),
            Self::Diagonal => diagonals(n),
            Self::Windoku => windoku(n),
        }
    }

    /// Whether the values 1..n² are known to make no square of `family` with this property.
    pub(crate) fn is_impossible(self, family: Family, n: usize) -> bool {
        match self {
            Self::Pandiagonal => n == 3 || n % 4 == 2,
            Self::Associative => n % 4 == 2,
            Self::MostPerfect => !n.is_multiple_of(4),
            Self::Bimagic => family == Family::Magic && (2..=7).contains(&n),
            Self::Diagonal | Self::Windoku => false,
        }
    }
}

/// The squarest box with no more rows than columns; a prime side has none.
pub fn default_box(side: usize) -> Option<Shape> {
    let rows = (2..=side.isqrt())
        .rev()
        .find(|&rows| side.is_multiple_of(rows))?;
    Some(Shape {
        rows,
        columns: side / rows,
    })
}

/// A group of (row, column) places, which wrap around the edges.
fn group(
    kind: &'static str,
    name: String,
    grid: Shape,
    places: impl Iterator<Item = (usize, usize)>,
) -> Group {
    let mut cells: Vec<usize> = places
        .map(|(r, c)| r % grid.rows * grid.columns + c % grid.columns)
        .collect();
    cells.sort_unstable();
    cells.dedup();
    Group { kind, name, cells }
}

fn rectangle(
    kind: &'static str,
    one: &str,
    grid: Shape,
    (top, left): (usize, usize),
    size: Shape,
) -> Group {
    let name = format!("{one} at {}", grid.name(top * grid.columns + left));
    group(
        kind,
        name,
        grid,
        iproduct!(top..top + size.rows, left..left + size.columns),
    )
}

pub fn tiles(kind: &'static str, one: &str, grid: Shape, size: Shape) -> Vec<Group> {
    iproduct!(
        (0..grid.rows).step_by(size.rows),
        (0..grid.columns).step_by(size.columns)
    )
    .map(|corner| rectangle(kind, one, grid, corner, size))
    .collect()
}

pub fn middle_block(n: usize) -> Group {
    rectangle(
        "blocks",
        "block",
        Shape::square(n),
        (n / 4, n / 4),
        Shape::square(n / 2),
    )
}

/// A group of n cells, whose i-th is at `place(i)`.
fn line(
    kind: &'static str,
    name: String,
    n: usize,
    place: impl Fn(usize) -> (usize, usize),
) -> Group {
    group(kind, name, Shape::square(n), (0..n).map(place))
}

pub fn rows(n: usize) -> Vec<Group> {
    (0..n)
        .map(|r| line("rows", format!("row {}", r + 1), n, |i| (r, i)))
        .collect()
}

pub fn columns(n: usize) -> Vec<Group> {
    (0..n)
        .map(|c| line("columns", format!("column {}", c + 1), n, |i| (i, c)))
        .collect()
}

pub fn diagonals(n: usize) -> Vec<Group> {
    vec![
        line("diagonals", "main diagonal".into(), n, |i| (i, i)),
        line("diagonals", "antidiagonal".into(), n, |i| (i, n - 1 - i)),
    ]
}

fn wrapped_diagonals(n: usize) -> Vec<Group> {
    let wrapped = |c: usize, way: &str, slope: usize| {
        line(
            "diagonals",
            format!("diagonal down and {way} from r1c{}", c + 1),
            n,
            |i| (i, c + slope * i),
        )
    };
    (0..n)
        .flat_map(|c| [wrapped(c, "right", 1), wrapped(c, "left", n - 1)])
        .collect()
}

fn pair(n: usize, a: usize, b: usize) -> Group {
    let grid = Shape::square(n);
    let name = format!("pair {} {}", grid.name(a), grid.name(b));
    group(
        "pairs",
        name,
        grid,
        [a, b].into_iter().map(|cell| (cell / n, cell % n)),
    )
}

/// The centre of an odd square is its own opposite, and so holds the mean value.
fn opposite_pairs(n: usize) -> Vec<Group> {
    (0..(n * n).div_ceil(2))
        .map(|cell| pair(n, cell, n * n - 1 - cell))
        .collect()
}

fn diagonal_pairs(n: usize) -> Vec<Group> {
    iproduct!(0..n / 2, 0..n)
        .map(|(r, c)| pair(n, r * n + c, (r + n / 2) * n + (c + n / 2) % n))
        .collect()
}

fn windows(n: usize) -> Vec<Group> {
    iproduct!(0..n, 0..n)
        .map(|corner| {
            rectangle(
                "windows",
                "2x2 window",
                Shape::square(n),
                corner,
                Shape::square(2),
            )
        })
        .collect()
}

fn half_lines(n: usize) -> Vec<Group> {
    let grid = Shape::square(n);
    let half = n.div_ceil(2);
    let mut groups = tiles(
        "half_rows",
        "half row",
        grid,
        Shape {
            rows: 1,
            columns: half,
        },
    );
    groups.extend(tiles(
        "half_columns",
        "half column",
        grid,
        Shape {
            rows: half,
            columns: 1,
        },
    ));
    groups
}

fn bent_diagonals(n: usize) -> Vec<Group> {
    let bent = |k: usize, way: &str, slope: usize, across: bool| {
        let name = format!(
            "bent diagonal pointing {way} from {} {}",
            if across { "row" } else { "column" },
            k + 1
        );
        line("bent_diagonals", name, n, |i| {
            let offset = k + slope * i.min(n - 1 - i);
            if across { (offset, i) } else { (i, offset) }
        })
    };
    let ways = [
        ("down", 1, true),
        ("up", n - 1, true),
        ("right", 1, false),
        ("left", n - 1, false),
    ];
    iproduct!(0..n, ways)
        .map(|(k, (way, slope, across))| bent(k, way, slope, across))
        .collect()
}

fn windoku(n: usize) -> Vec<Group> {
    let side = n.isqrt();
    let corners = (0..side - 1).map(|i| 1 + i * (side + 1));
    iproduct!(corners.clone(), corners)
        .map(|corner| {
            rectangle(
                "windows",
                "window",
                Shape::square(n),
                corner,
                Shape::square(side),
            )
        })
        .collect()
}
