//! A jigsaw's map: one symbol a cell, and as many cells for each symbol as there are digits.

use std::hash::Hash;

use itertools::Itertools;

use crate::base::error::{Result, fail};
use crate::base::words::plural;
use crate::input::text::line::{Cut, Line, LineType, all_tokens};
use crate::input::text::token::Token;
use crate::puzzle::Shape;

/// Each cell's region, numbered from 0 in reading order.
pub fn numbered<T: Eq + Hash>(symbols: &[T]) -> Vec<usize> {
    let different = symbols.iter().unique().collect_vec();
    let number = |symbol| different.iter().position(|&own| own == symbol);
    symbols.iter().filter_map(number).collect()
}

/// The cells of each region or cage, in reading order. A cell without a symbol is in none.
pub fn members<T: Eq + Hash>(symbols: &[Option<T>]) -> Vec<Vec<usize>> {
    let cells = |symbol| symbols.iter().positions(|own| own == symbol).collect();
    let different = symbols.iter().filter(|own| own.is_some()).unique();
    different.map(cells).collect()
}

/// The map that a square of tokens surely is: every region has the right size, and is in one piece.
pub fn recognise(tokens: &[Token], side: usize) -> Option<Vec<usize>> {
    let first_has_neighbour = side > 1 && (tokens[0] == tokens[1] || tokens[0] == tokens[side]);
    if !first_has_neighbour || tokens.iter().any(Token::is_blank) {
        return None;
    }
    if tokens.iter().counts().values().any(|&count| count != side) {
        return None;
    }
    let map = numbered(tokens);
    (pieces(&map, side) == side).then_some(map)
}

fn pieces(map: &[usize], side: usize) -> usize {
    let mut reached = vec![false; map.len()];
    let mut pieces = 0;
    while let Some(start) = reached.iter().position(|&reached| !reached) {
        pieces += 1;
        let mut edge = vec![start];
        while let Some(cell) = edge.pop() {
            if cell >= map.len() || reached[cell] || map[cell] != map[start] {
                continue;
            }
            reached[cell] = true;
            edge.extend([cell.wrapping_sub(side), cell + side]);
            if cell % side > 0 {
                edge.push(cell - 1);
            }
            if cell % side < side - 1 {
                edge.push(cell + 1);
            }
        }
    }
    pieces
}

/// A text that is known to be a map. Its symbols may be anything, and its regions in several pieces.
pub fn parse(text: &str, shape: Shape) -> Result<Vec<usize>> {
    let lines = text.lines().map(|raw| Line::new(0, raw)).collect_vec();
    let is_row = |line: &&Line| line.kind() != LineType::Ignored && !line.is_border();
    let rows = lines.iter().filter(is_row).collect_vec();
    let cells = shape.cells();
    let Some(tokens) = all_tokens(&rows, |count| count == cells) else {
        let symbols = rows
            .iter()
            .flat_map(|row| row.tokens(Cut::Characters))
            .count();
        fail!("a map of {shape} cells has {cells} symbols, one for each, not {symbols}");
    };
    let map = numbered(&tokens);
    let sizes = map.iter().counts();
    if let Some(cell) = map.iter().position(|region| sizes[region] != shape.rows) {
        let (place, size) = (shape.name(cell), plural(sizes[&map[cell]], "cell"));
        fail!("the region at {place} has {size}, not {}", shape.rows);
    }
    Ok(map)
}
