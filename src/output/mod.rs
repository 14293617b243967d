//! Results as text, JSON, figures and pages.

mod axis;
pub mod document;
pub mod grid;
mod hit_plots;
mod html;
pub mod json;
pub mod model;
mod plot;
pub mod summaries;
pub mod text;
mod trace_plot;
