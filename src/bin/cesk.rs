//! The debugger and its commands.

fn main() -> std::process::ExitCode {
    cesk::cli::main()
}
