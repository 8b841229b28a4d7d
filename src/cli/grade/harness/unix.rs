//! Starts a harness on Unix, and ends all of it.

use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use rustix::process::{self, Pid, Signal};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

/// A signal does not reach a harness in its own group, so we end it first and ourselves after.
/// These are the signal that has come, and whether no harness is running.
static SIGNALS: LazyLock<(Arc<AtomicUsize>, Arc<AtomicBool>)> = LazyLock::new(|| {
    let pending = Arc::<AtomicUsize>::default();
    let is_idle = Arc::<AtomicBool>::default();
    for signal in
        [SIGINT, SIGTERM, SIGHUP, SIGQUIT].into_iter().filter(|&signal| !is_ignored(signal))
    {
        _ = signal_hook::flag::register_conditional_default(signal, is_idle.clone());
        _ = signal_hook::flag::register_usize(signal, pending.clone(), signal as usize);
    }
    #[cfg(target_os = "linux")]
    let _orphans_come_to_us = process::set_child_subreaper(Some(process::getpid()));
    (pending, is_idle)
});

/// As under `nohup`.
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status
        .lines()
        .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}

pub fn shell(line: &str) -> Command {
    SIGNALS.1.store(false, Ordering::SeqCst);
    let mut command = Command::new("sh");
    // A file's name needs no quoting. The shell still starts it, as a script may lack its `#!`.
    match std::path::Path::new(line).is_file() {
        true => command.args(["-c", "\"$0\""]).arg(std::path::Path::new(".").join(line)),
        false => command.args(["-c", line]),
    }
    .process_group(0);
    command
}

pub fn is_interrupted() -> bool {
    SIGNALS.0.load(Ordering::SeqCst) != 0
}

pub fn kill(child: &mut Child) {
    _ = process::kill_process_group(Pid::from_child(child), Signal::KILL);
    _ = child.kill();
    _ = child.wait();
    // Those that left the group, as `timeout` does, are our own children by now.
    while process::wait(process::WaitOptions::NOHANG).is_ok()
        && let orphans @ [_, ..] = &orphans()[..]
    {
        for &orphan in orphans {
            _ = process::kill_process(orphan, Signal::KILL);
            _ = process::waitpid(Some(orphan), process::WaitOptions::empty());
        }
    }
    SIGNALS.1.store(true, Ordering::SeqCst);
    if is_interrupted() {
        super::FAREWELL.lock().into_iter().for_each(|text| crate::cli::complain(&*text));
        std::process::exit(128 + SIGNALS.0.load(Ordering::SeqCst) as i32);
    }
}

/// Our children, but for any in our own group: those are the rest of the user's command line.
fn orphans() -> Vec<Pid> {
    let orphan = |entry: std::fs::DirEntry| {
        let stat = std::fs::read_to_string(entry.path().join("stat")).ok()?;
        let mut ids =
            stat.rsplit_once(") ")?.1.split(' ').skip(1).map(|id| Pid::from_raw(id.parse().ok()?));
        let is_ours = ids.next()?? == process::getpid() && ids.next()?? != process::getpgrp();
        Pid::from_raw(entry.file_name().to_str()?.parse().ok().filter(|_| is_ours)?)
    };
    std::fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(orphan).collect()
}
