//! The `pt-solve` command.

fn main() -> std::process::ExitCode {
    pt_solve::command_line()
}

/// A batch of 9x9 sudoku takes 8% less time with it than with the system's allocator.
#[cfg(feature = "mimalloc")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
