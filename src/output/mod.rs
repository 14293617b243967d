//! Writing results, and reading back the hit-time CSV.

pub mod csv_file;
pub mod hit_file;
pub mod html;
pub mod json;
pub mod plot;
pub mod record;
pub mod rungs;
pub mod summaries;
pub mod text;
