//! From tokens to one grid of numbers. `table` reads a grid of several lines, and `one_line` a grid on one.

mod borders;
pub mod cell_list;
pub mod expected;
mod labels;
mod margins;
mod marks;
pub mod one_line;
pub mod overlapping;
pub mod parsed;
pub mod regions;
pub mod rows;
pub mod symbols;
pub mod table;
