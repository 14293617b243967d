//! Limits, set above real use and checked before anything is allocated. `docs/puzzles.md` lists them.

/// Side of a magic square. A grid of another shape may have as many cells.
pub const SIDE: usize = 1024;
pub const SUDOKU_SIDE: usize = 100;
/// A digit is one bit of a 128-bit word.
pub const LATIN_SIDE: usize = 128;
/// A fold of a Graeco-Latin square lists the cube of its side in candidates.
pub const GRAECO_SIDE: usize = 64;
/// These have a quarter of the cells of the largest square, and more terms.
pub const CUBE_SIDE: usize = 64;
pub const HEXAGON_SIDE: usize = 256;
/// N in `queens:N`, `all-interval:N` and `langford:N`. The largest of their rules then has `RULE_SIZE` parts.
pub const RULE_FAMILY_SIZE: usize = 50_000;
/// N in `costas:N`, whose rules grow as N².
pub const COSTAS_SIZE: usize = 1000;
/// Pairs of points times dimensions in `hypercube:NxK`. Its objective names two cells for each.
pub const HYPERCUBE_TERMS: usize = 1_000_000;
/// Different values in a puzzle that is counted exactly.
pub const EXACT_VALUES: usize = 1024;
/// Values of Q in a density.
pub const LEVELS: usize = 100_000;
/// Length of a list of values.
pub const VALUES: usize = 2_000_000;
/// Magnitude of a value. R and JSON readers hold these exactly.
pub const VALUE: i64 = 1_000_000_000_000_000;
/// Magnitude of a value that is also squared.
pub const SQUARED_VALUE: i64 = 1_000_000_000;
/// Terms in a puzzle file.
pub const TERMS: usize = 100_000;
/// Cells in all those terms together.
pub const TERM_CELLS: usize = 4_000_000;
/// Numbers in a table of data.
pub const TABLE_ENTRIES: usize = 2_000_000;
/// Turns of loops, and parts of rules that are expanded in those turns, in all the rules of a puzzle.
pub const RULE_OPERATIONS: u64 = 30_000_000;
/// Numbers and cells in one instance of a rule, once it is expanded. All rules together may have `TERM_CELLS`,
/// and so may an objective.
pub const RULE_SIZE: usize = 100_000;
/// Brackets within one another, and likewise loops, and remainders and quotients.
pub const RULE_DEPTH: usize = 50;
/// Exponent of a power in a rule.
pub const EXPONENT: i64 = 1_000_000_000;
/// Magnitude of any part of a rule, and of its cost.
pub const RULE_VALUE: i64 = 1_000_000_000_000_000_000;
/// Rules in a puzzle, where each instance counts, at each place where it holds.
pub const RULES: usize = 250_000;
/// Sudoku that overlap in one grid.
pub const SUDOKUS: usize = 200;
/// Bytes that a link to a puzzle expands to.
pub const LINK_BYTES: usize = 1 << 20;
pub const WEIGHT: f64 = 1e6;
/// Kinds that the rules of a puzzle name, and the characters in each.
pub const KINDS: usize = 100;
pub const KIND_LENGTH: usize = 40;
/// Characters in the label of a value.
pub const LABEL_LENGTH: usize = 100;
pub const REPLICAS: usize = 10_000;
/// Ladders side by side in one search.
pub const COPIES: usize = 1024;
pub const THREADS: usize = 1024;
pub const RUNS: u64 = 1_000_000_000;
/// Magnitude of λ.
pub const LAMBDA: f64 = 1e6;
/// Bytes of state in all replicas of one run.
pub const STATE_BYTES: usize = 1 << 30;
/// A search makes no copy of a ladder that would take its replicas' state beyond this.
pub const COPIES_BYTES: usize = 64 << 20;
/// Bytes in one line of input. The largest square fits, as JSON.
pub const LINE_BYTES: usize = 8 << 20;
/// Bytes in a puzzle file or a single grid.
pub const FILE_BYTES: usize = 16 << 20;
