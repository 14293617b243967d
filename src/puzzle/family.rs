//! The named families of puzzle, and the properties that can be added to them.
//!
//! Each turns a shape into groups of cells. Each group must then have its share of the total or, in a sudoku,
//! distinct digits. Some properties state a rule instead.

use serde::{Deserialize, Serialize};

use super::{Group, Shape, groups};
use crate::base::choice::choices;
use crate::base::limits;

choices! {
    #[derive(Serialize, Deserialize)]
    pub enum Family {
        /// Rows, columns and both diagonals have the same sum; magic:RxC is a rectangle, without diagonals
        Magic = "magic",
        /// Rows and columns have the same sum
        Semimagic = "semimagic",
        /// Half rows, half columns, bent diagonals and all 2x2 windows have their share of the total
        Franklin = "franklin",
        /// Rows, columns, pillars and the four space diagonals have the same sum
        Cube = "cube",
        /// All lines of a hexagon have the same sum
        Hexagon = "hexagon",
        /// Each digit once in every row and column; latin:RxC is a rectangle, whose columns repeat no digit
        Latin = "latin",
        /// Each digit once in every row, column and box
        Sudoku = "sudoku",
        /// A Latin rectangle in which every two digits share equally many columns
        Youden = "youden",
        /// Rows for a crossover trial, in which each digit follows each other one equally often
        Williams = "williams",
        /// Two Latin squares, one below the other, in which every pair of digits meets once
        Graeco = "graeco",
    }
}

choices! {
    /// Something more that a solution must satisfy.
    #[derive(PartialOrd, Ord, Serialize, Deserialize)]
    pub enum Property {
        /// All wrapped diagonals have the magic sum, or in a Latin square each digit once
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
        /// Sudoku: cells a knight's move apart differ
        AntiKnight = "anti-knight",
        /// Sudoku: cells a king's move apart differ
        AntiKing = "anti-king",
        /// Cells that share a side never differ by 1
        NonConsecutive = "non-consecutive",
        /// Sudoku: cells at the same place in their boxes differ
        Disjoint = "disjoint",
        /// Each inner square, down to order 3 or 4, is magic too
        Concentric = "concentric",
    }
}

impl Family {
    pub fn has_digits(self) -> bool {
        self == Self::Sudoku || self.is_design()
    }

    /// Whether it is the plan of an experiment.
    pub fn is_design(self) -> bool {
        matches!(
            self,
            Self::Latin | Self::Youden | Self::Williams | Self::Graeco
        )
    }

    pub fn largest_side(self) -> usize {
        match self {
            Self::Sudoku => limits::SUDOKU_SIDE,
            Self::Latin | Self::Youden | Self::Williams => limits::LATIN_SIDE,
            Self::Graeco => limits::GRAECO_SIDE,
            Self::Cube => limits::CUBE_SIDE,
            Self::Hexagon => limits::HEXAGON_SIDE,
            Self::Magic | Self::Semimagic | Self::Franklin => limits::SIDE,
        }
    }

    /// How the cells of side n are laid out.
    pub fn shape(self, n: usize) -> Shape {
        match self {
            Self::Cube => Shape::new(n * n, n),
            Self::Hexagon => Shape::new(1, groups::hexagon_rows(n).sum()),
            Self::Williams => Shape::new(n * (1 + n % 2), n),
            Self::Graeco => Shape::new(2 * n, n),
            _ => Shape::square(n),
        }
    }

    /// The side of a grid that is laid out so.
    pub fn side(self, shape: Shape) -> usize {
        match self {
            // It has 3n(n − 1) + 1 cells.
            Self::Hexagon => (shape.columns / 3).isqrt() + 1,
            _ => shape.columns,
        }
    }

    pub fn groups(self, shape: Shape) -> Vec<Group> {
        let n = self.side(shape);
        let lines = || [groups::rows(shape), groups::columns(shape)].concat();
        match self {
            Self::Magic if shape.is_square() => [lines(), groups::diagonals(n)].concat(),
            Self::Williams if !shape.is_square() => groups::rows(shape),
            Self::Graeco => [groups::rows(shape), groups::columns_of_two_squares(n)].concat(),
            Self::Magic
            | Self::Semimagic
            | Self::Latin
            | Self::Sudoku
            | Self::Youden
            | Self::Williams => lines(),
            Self::Franklin => [
                groups::half_lines(n),
                groups::windows(n),
                groups::bent_diagonals(n),
            ]
            .concat(),
            Self::Cube => groups::cube_lines(n),
            Self::Hexagon => groups::hexagon_lines(n),
        }
    }

    /// Whether consecutive values are known to give no such grid of side n its sums.
    pub fn is_impossible(self, n: usize) -> bool {
        match self {
            Self::Magic | Self::Semimagic | Self::Cube => n == 2,
            Self::Franklin => !n.is_multiple_of(4) || n == 4 || n == 12,
            _ => false,
        }
    }
}

impl Property {
    /// Whether a sudoku or Latin square can have it, or else whether a puzzle of sums can.
    pub(crate) fn suits(self, has_digits: bool) -> bool {
        match self {
            Self::Pandiagonal | Self::NonConsecutive => true,
            Self::Diagonal | Self::Windoku | Self::AntiKnight | Self::AntiKing | Self::Disjoint => {
                has_digits
            }
            Self::Associative | Self::MostPerfect | Self::Bimagic | Self::Concentric => !has_digits,
        }
    }

    /// The rule that it states everywhere, after the kind of its terms. Rows and columns already keep a king's other
    /// moves apart.
    pub(crate) fn rule(self) -> Option<(&'static str, &'static str)> {
        match self {
            Self::AntiKnight => Some(("knight_moves", "r1c1 != r2c3")),
            Self::AntiKing => Some(("king_moves", "r1c1 != r2c2")),
            Self::NonConsecutive => Some(("neighbours", "abs(r1c1 - r1c2) != 1")),
            _ => None,
        }
    }

    /// The groups that the property adds. Bimagic adds none: it squares the lines.
    pub(crate) fn groups(self, shape: Shape, boxes: &[Group]) -> Vec<Group> {
        let n = shape.rows;
        match self {
            Self::Pandiagonal => groups::wrapped_diagonals(n),
            Self::Associative => groups::opposite_pairs(shape),
            Self::MostPerfect => [groups::windows(n), groups::diagonal_pairs(n)].concat(),
            Self::Bimagic | Self::AntiKnight | Self::AntiKing | Self::NonConsecutive => Vec::new(),
            Self::Disjoint => groups::same_places(boxes),
            Self::Concentric => groups::inner_squares(n),
            Self::Diagonal => groups::diagonals(n),
            Self::Windoku => groups::windoku(n),
        }
    }

    /// Whether the values 1..n² are known to make no square of `family` with this property.
    pub(crate) fn is_impossible(self, family: Family, n: usize) -> bool {
        match self {
            Self::Pandiagonal => n == 3 || n % 4 == 2,
            Self::Associative => n % 4 == 2,
            Self::MostPerfect => !n.is_multiple_of(4),
            Self::Bimagic => family == Family::Magic && (2..=7).contains(&n),
            _ => false,
        }
    }
}
