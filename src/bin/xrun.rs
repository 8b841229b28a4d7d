//! The course's harness.

fn main() -> std::process::ExitCode {
    cesk::cli::xrun()
}
