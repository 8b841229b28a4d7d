//! Starts a harness on Windows, and ends all of it.

use std::os::windows::process::CommandExt;
use std::process::{Child, Command};

pub fn shell(line: &str) -> Command {
    let mut command = Command::new("cmd");
    // cmd.exe has its own quoting: with /S it strips the outer pair, and reads the rest as typed.
    let quote = if std::path::Path::new(line).is_file() { "\"" } else { "" };
    command.args(["/S", "/C"]).raw_arg(format!("\"{quote}{line}{quote}\""));
    command
}

pub fn is_interrupted() -> bool {
    false
}

pub fn kill(child: &mut Child) {
    if let Ok(None) = child.try_wait() {
        _ = Command::new("taskkill").args(["/T", "/F", "/PID", &child.id().to_string()]).output();
    }
    _ = child.kill();
    _ = child.wait();
}
