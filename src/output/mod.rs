//! Results as text, JSON, figures and pages.

pub mod grid;
mod html;
pub mod json;
mod plot;
pub mod summaries;
pub mod text;
