//! Expands lists: the arguments of a function, what stands after `in`, and the values of a loop.

use itertools::iproduct;

use super::Expander;
use super::numbers::number_at;
use crate::base::limits;
use crate::puzzle::rule::expanded::{Form, Members, Number};
use crate::puzzle::rule::syntax::{
    Clause, Expression, Flaw, GRID, Item, Loop, Place, Span, check_name,
};

/// Some numbers of a list.
enum Piece {
    Number(Number),
    /// Both ends are included, and the first is not above the last.
    Range(i64, i64),
}

/// A callback, which gets the expander `E` back with each `T` of a list.
type Take<'t, E, T> = &'t mut dyn FnMut(&mut E, T) -> Result<(), Flaw>;

impl<'r> Expander<'_, '_, 'r> {
    /// Calls `take` with each item of a list of conditions, in each turn of its loops.
    pub(super) fn each_condition(
        &mut self,
        items: &'r [Item],
        take: Take<Self, &'r Expression>,
    ) -> Result<(), Flaw> {
        for item in items {
            if item.last.is_some() {
                return Err(Flaw::new(
                    item.first.at,
                    "expected a condition, not a range or a block",
                ));
            }
            self.each_turn(&item.clauses, &mut |this, ()| take(this, &item.first))?;
        }
        Ok(())
    }

    pub(super) fn numbers(&mut self, items: &'r [Item]) -> Result<Vec<Number>, Flaw> {
        let mut numbers = Vec::new();
        self.each_piece(items, &mut |this, (piece, at)| {
            match piece {
                Piece::Number(number) => numbers.push(number),
                Piece::Range(first, last) => {
                    for value in first..=last {
                        numbers.push(this.listed(Form::Constant(value), at)?);
                    }
                }
            }
            Ok(())
        })?;
        Ok(numbers)
    }

    /// A range is not written out, so it may have any length.
    pub(super) fn members(&mut self, items: &'r [Item]) -> Result<Members, Flaw> {
        let mut members = Members::default();
        self.each_piece(items, &mut |this, (piece, at)| {
            match piece {
                Piece::Number(number) => match number.as_constant() {
                    Some(value) => members.ranges.push((value, value)),
                    None => members.others.push(number),
                },
                Piece::Range(first, last) => {
                    this.grow(at)?;
                    members.ranges.push((first, last));
                }
            }
            Ok(())
        })?;
        Ok(members)
    }

    /// Each piece comes with its place in the text.
    fn each_piece(
        &mut self,
        items: &'r [Item],
        take: Take<Self, (Piece, usize)>,
    ) -> Result<(), Flaw> {
        for item in items {
            let mut take = |this: &mut Self, piece| take(this, (piece, item.first.at));
            self.each_turn(&item.clauses, &mut |this, ()| {
                this.pieces_of(item, &mut take)
            })?;
        }
        Ok(())
    }

    /// The pieces of one item, in the present turn of its loops. The name of a table or of the grid stands for all its
    /// entries.
    fn pieces_of(&mut self, item: &'r Item, take: Take<Self, Piece>) -> Result<(), Flaw> {
        const END: &str = "the end of a range";
        let at = item.first.at;
        match (&item.last, item.first.bare_name()) {
            (Some((Span::Range, last)), _) => {
                let (first, last) = (self.constant(&item.first, END)?, self.constant(last, END)?);
                if first <= last {
                    take(self, Piece::Range(first, last))?;
                }
                Ok(())
            }
            (Some((Span::Block, last)), _) => {
                let corners = (self.corner(&item.first)?, self.corner(last)?);
                self.each_cell(corners, at, take)
            }
            (None, Some(name)) if name.eq_ignore_ascii_case(GRID) => {
                let shape = self.scope.spec.shape;
                self.each_cell(((0, 0), (shape.rows - 1, shape.columns - 1)), at, take)
            }
            (None, Some(name)) if let Some(table) = self.table(name) => {
                table.entries().iter().try_for_each(|&entry| {
                    let number = self.listed(Form::Constant(entry), at)?;
                    take(self, Piece::Number(number))
                })
            }
            (None, _) => {
                let number = self.number(&item.first)?;
                take(self, Piece::Number(number))
            }
        }
    }

    fn corner(&mut self, corner: &'r Expression) -> Result<Place, Flaw> {
        let start = self.mark();
        let Form::Cell(place, _) = self.number(corner)?.form else {
            return Err(Flaw::new(
                corner.at,
                "expected a cell as the corner of a block; a range of numbers is 1..9",
            ));
        };
        self.shrink_to(start);
        Ok(place)
    }

    /// The cells of a block, row by row.
    fn each_cell(
        &mut self,
        (from, to): (Place, Place),
        at: usize,
        take: Take<Self, Piece>,
    ) -> Result<(), Flaw> {
        let between = |a: usize, b: usize| a.min(b) as i64 + 1..=a.max(b) as i64 + 1;
        for (row, column) in iproduct!(between(from.0, to.0), between(from.1, to.1)) {
            self.spend(1, at)?;
            let place = self.place(row, column, at, || format!("r{row}c{column}"))?;
            let cell = number_at(at, self.cell(place, at)?)?;
            take(self, Piece::Number(cell))?;
        }
        Ok(())
    }

    /// A constant of a range or a table.
    fn listed(&mut self, constant: Form, at: usize) -> Result<Number, Flaw> {
        self.spend(1, at)?;
        self.grow(at)?;
        number_at(at, constant)
    }

    /// Calls `take` in each turn of some loops that their filters keep. Without a loop there is one turn.
    fn each_turn(&mut self, mut clauses: &'r [Clause], take: Take<Self, ()>) -> Result<(), Flaw> {
        while let [clause, later @ ..] = clauses {
            match clause {
                Clause::For(own) => {
                    return self.run(own, &mut |this, ()| this.each_turn(later, take));
                }
                Clause::If(filter) if !self.keeps(filter)? => return Ok(()),
                Clause::If(_) => clauses = later,
            }
        }
        take(self, ())
    }

    fn keeps(&mut self, filter: &'r Expression) -> Result<bool, Flaw> {
        const DEPENDS: &str =
            "an `if` cannot depend on a cell; to ask for D only if C holds, write C -> D";
        let truth = self.apart(|this| this.condition(filter))?.truth();
        truth.ok_or_else(|| Flaw::new(filter.at, DEPENDS))
    }

    fn run(&mut self, own: &'r Loop, take: Take<Self, ()>) -> Result<(), Flaw> {
        check_name(&own.variable).map_err(|error| Flaw::new(own.at, error.to_string()))?;
        if self.variables.len() == limits::RULE_DEPTH {
            return Err(Flaw::too_deep(own.at, "loops"));
        }
        let ranges = self.values_of(own)?;
        let turns = ranges.iter().map(|&(first, last)| first.abs_diff(last) + 1);
        self.spend(turns.fold(1, u64::saturating_add), own.at)?;
        for value in ranges.into_iter().flat_map(|(first, last)| first..=last) {
            self.variables.push((&own.variable, value));
            take(self, ())?;
            self.variables.pop();
        }
        Ok(())
    }

    /// The values of a loop, as the first and the last of each range.
    fn values_of(&mut self, own: &'r Loop) -> Result<Vec<(i64, i64)>, Flaw> {
        let Members { ranges, others } = self.apart(|this| this.members(&own.values))?;
        let is_one_number = !own.is_list && own.values[0].last.is_none() && ranges.len() == 1;
        let cause = if !others.is_empty() {
            "the values of a loop cannot depend on a cell; loop over indices, as in x[i] for i in 1..9"
        } else if is_one_number {
            "a loop needs a range such as 1..n, or a list such as [n], and this is one number"
        } else {
            return Ok(ranges);
        };
        Err(Flaw::new(own.values[0].first.at, cause))
    }
}
