//! The `pt-solve` command.

fn main() -> std::process::ExitCode {
    pt_solve::command_line()
}
