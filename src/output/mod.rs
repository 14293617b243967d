//! The writers: results as text, tables, figures and pages. They are methods of the results.

mod axis;
mod captions;
mod catalogue;
mod csv_cells;
pub mod document;
mod explanation;
pub mod frame;
mod grid;
pub mod hit_plots;
mod hit_series;
mod html;
mod inference;
mod invalid;
pub mod long;
mod making;
mod notation;
mod plot;
mod search;
mod sheets;
mod summaries;
mod summary_table;
mod table;
mod trace_plot;
