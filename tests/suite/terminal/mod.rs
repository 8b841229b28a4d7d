//! The real binary in a pseudo-terminal.

mod pty;

use std::fs;

use portable_pty::PtySize;
use vt100::{Color, MouseProtocolMode, Screen};

use self::pty::Pty;
use crate::support::*;

fn is_given_back(screen: &Screen) -> bool {
    let has_mouse = screen.mouse_protocol_mode() != MouseProtocolMode::None;
    !(screen.alternate_screen() || screen.hide_cursor() || has_mouse)
}

/// Waits for the program to end, and expects the terminal to be as a new one is.
fn assert_restored(pty: &mut Pty) -> u32 {
    let status = pty.wait_until(is_given_back).child.wait().unwrap();
    let flags = |pty: &Pty| pty.master.get_termios().map(|modes| modes.local_flags);
    assert_eq!(flags(pty), flags(&Pty::spawn(&["cat"])));
    status.exit_code()
}

fn resize(pty: &mut Pty, cols: u16, rows: u16) {
    if let (Ok(rows), Ok(cols)) = (rows.try_into(), cols.try_into()) {
        pty.emulator.screen_mut().set_size(rows, cols);
    }
    pty.master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
}

#[test]
fn a_lesson_from_the_picker_to_the_answer_and_back() {
    let mut pty = Pty::spawn(&[CESK]);
    pty.wait_for("Lessons and examples")
        .press("\r")
        .wait_for("1/11")
        .press("\x1b[6~")
        .wait_for("2/11");
    pty.press(&format!("e{}\r", "j".repeat(24))).wait_for("step 0 of 30");
    pty.press("\x1b[C\x1b[6~ n").wait_for("step 4 of").press("\x1b[D").wait_for("step 3 of");
    pty.press(":break do0 if n == 2\rc").wait_for("stopped at breakpoint 1").wait_for("step 18 of");
    pty.press("G").wait_for("answer    120");
    resize(&mut pty, 0, 0);
    pty.press("C");
    resize(&mut pty, 160, 40);
    pty.wait_for("step 18 of").wait_until(|screen| screen.cell(1, 159).unwrap().contents() == "┐");
    assert_eq!(assert_restored(pty.press("q")), 0);
}

#[test]
fn an_endless_run_stays_live_yields_to_esc_and_rewinds() {
    let mut pty = Pty::spawn(&[CESK, "forever", "--history-mb", "1"]);
    pty.wait_for("step 0 of").press("c").wait_for("Esc interrupts");
    pty.press("\x1b").wait_for("interrupted");
    // After two steps to begin, each round takes two and subtracts 2 from 5.
    pty.press(":goto 400002\r:print n\r").wait_for("step 400002 of").wait_for("n = -399995");
    assert_eq!(assert_restored(pty.press("\x03")), 0);
}

/// The system's own count of the memory, since the budget reads the product's.
#[cfg(target_os = "linux")]
#[test]
fn history_keeps_to_its_budget() {
    let file = tempfile::Builder::new().suffix(".while").tempfile().unwrap();
    let rewrite = "let i = 0; do0 (1) { i = 199999; do0 (i) { a[i] = i; i = i + -1 } }; 0";
    std::fs::write(&file, format!("vec a = [{}0]; {rewrite}", "0, ".repeat(199_999))).unwrap();
    let peak_mib = |budget| {
        let mut pty = Pty::spawn(&[CESK, file.path().to_str().unwrap(), "--history-mb", budget]);
        pty.wait_for("step 0 of").press(":goto 50000000\r").wait_for("step 50000000 of");
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", pty.child.process_id().unwrap()))
                .unwrap();
        assert_eq!(assert_restored(pty.press("q")), 0);
        let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
        peak.split_whitespace().next().unwrap().parse::<u64>().unwrap() >> 10
    };
    // Each pass over the array makes 3 MiB of new pages.
    let [small, middle, large] = ["1", "16", "1000"].map(peak_mib);
    assert!(middle <= small + 16 && large > small + 16, "{small}, {middle}, {large}");
}

#[test]
fn signals_leave_the_terminal_sound() {
    for signal in ["TERM", "HUP", "INT"] {
        let mut pty = Pty::spawn(&[CESK, "forever"]);
        let process = pty.wait_for("step 0 of").press("c").child.process_id().unwrap();
        run("sh", &["-c", &format!("kill -{signal} {process}")], "").ok();
        assert_ne!(assert_restored(&mut pty), 0);
    }
}

#[test]
fn ctrl_z_gives_the_shell_its_terminal_and_fg_takes_it_again() {
    let mut pty = Pty::spawn(&["env", "PS1=ready>", "sh", "-i"]);
    pty.wait_for("ready>").press(&format!("'{CESK}' factorial --at 7\r")).wait_for("step 7 of");
    pty.press("\x1a").wait_until(is_given_back).wait_for("Stopped");
    pty.press("echo $((6 * 7))!\r").wait_for("42!");
    pty.press("fg\r").wait_for("step 7 of").press("n").wait_for("step 8 of");
    pty.press("q").wait_until(is_given_back);
}

#[test]
fn a_program_on_standard_input_still_gets_its_keys() {
    let mut pty = Pty::spawn(&["sh", "-c", &format!("echo '(* 6 7)' | '{CESK}' -")]);
    pty.wait_for("step 0 of 1").press("n").wait_for("answer   42");
}

#[test]
fn colours_are_the_palettes_and_no_color_and_ascii_are_honoured() {
    let colours = |pty: &mut Pty| {
        let screen = pty.wait_for("q quit").emulator.screen();
        let cells =
            (0..24).flat_map(|row| (0..80).map(move |column| screen.cell(row, column).unwrap()));
        let all = cells.flat_map(|cell| [cell.fgcolor(), cell.bgcolor()]);
        Vec::from_iter(all.filter(|&colour| colour != Color::Default))
    };
    let usual = colours(&mut Pty::spawn(&[CESK, "factorial", "--at", "7"]));
    assert!(!usual.is_empty() && usual.iter().all(|colour| matches!(colour, Color::Idx(0..16))));
    let mut bare = Pty::spawn(&["env", "NO_COLOR=1", CESK, "church", "--at", "7", "--ascii"]);
    assert_eq!(colours(&mut bare), []);
    assert!(bare.emulator.screen().contents().is_ascii());
}

#[test]
fn a_saved_file_is_reloaded_and_a_broken_one_is_not() {
    let folder = tempfile::tempdir().unwrap();
    let (file, swap) = (folder.path().join("a.while"), folder.path().join("swap"));
    fs::write(&file, "let n = 1\nn = n + 10\nn").unwrap();
    let mut pty = Pty::spawn(&[CESK, file.to_str().unwrap(), "--at", "2", "--break", "result"]);
    pty.wait_for("1 + 10 = 11");
    fs::write(&swap, "let n = 1\nn = n + 200\nn").unwrap();
    fs::rename(&swap, &file).unwrap();
    pty.wait_for("1 + 200 = 201").wait_for("step 2 of");
    fs::write(&file, "let n = 1\nn = n +\n").unwrap();
    pty.wait_for("not reloaded").press("c").wait_for("stopped at breakpoint 1");
    pty.press("n").wait_for("answer    201");
}

#[test]
fn a_long_run_shows_its_progress() {
    Pty::spawn(&[CESK, "run", "forever"]).wait_for("steps; Ctrl-C stops");
}

#[test]
fn a_long_paste_goes_to_the_prompt_and_nowhere_else() {
    let mut pty = Pty::spawn(&[CESK, "tail"]);
    let paste = format!("\x1b[200~(+\r(quotient 9 2)\r{})\x1b[201~", "1 ".repeat(700));
    pty.wait_for("step 0 of")
        .press(&paste)
        .press(":print ")
        .press(&paste)
        .press("\r")
        .wait_for("= 704");
    pty.wait_for("step 0 of");
}

#[test]
fn chords_edit_the_prompt_and_ctrl_c_cancels_before_it_quits() {
    let mut pty = Pty::spawn(&[CESK, "forever"]);
    pty.wait_for("step 0 of").press(":print 40 + 999\x1b\x7f2\r").wait_for("40 + 2 = 42");
    pty.press(":quit\x03c").wait_for("Esc interrupts").press("\x03").wait_for("interrupted");
    assert_eq!(assert_restored(pty.press("\x03")), 0);
}

#[test]
fn no_key_is_lost_to_a_resize() {
    let mut pty = Pty::spawn(&[CESK, "forever"]);
    pty.wait_for("step 0 of");
    for step in 1..40 {
        resize(&mut pty, 80 + step % 2, 24);
        pty.press("n").wait_for(&format!("step {step} of"));
    }
}

#[test]
fn ctrl_l_repaints_and_ctrl_z_with_no_shell_is_ignored() {
    let mut pty = Pty::spawn(&[CESK, "factorial", "--no-mouse"]);
    pty.wait_for("q quit").emulator.process(b"\x1b[2J");
    pty.press("\x0c").wait_for("Environment").press("\x1an").wait_for("step 1 of");
    assert_eq!(pty.emulator.screen().mouse_protocol_mode(), MouseProtocolMode::None);
}

#[test]
fn a_stopped_job_can_be_killed() {
    let mut pty = Pty::spawn(&["env", "PS1=ready>", "bash", "--norc", "-i"]);
    pty.wait_for("ready>").press(&format!("'{CESK}' factorial\r")).wait_for("step 0 of");
    pty.press("\x1a")
        .wait_for("Stopped")
        .press("p=$(jobs -p); kill %1; while kill -0 $p; do sleep .1; done; echo $((6 * 7))!\r");
    pty.wait_for("42!").wait_until(is_given_back);
}

#[test]
fn a_plain_terminal_gets_ascii_and_a_dumb_one_a_message() {
    Pty::spawn(&["env", "TERM=dumb", CESK, "factorial"]).wait_for("TERM is `dumb`");
    let mut pty = Pty::spawn(&["env", "LC_ALL=C", CESK, "church"]);
    assert!(pty.wait_for("q quit").emulator.screen().contents().is_ascii());
}

#[test]
fn files_are_written_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let export = |name: &str| format!(":export {}/{name}\r", folder.path().display());
    let mut pty = Pty::spawn(&[CESK, "forever"]);
    pty.wait_for("step 0 of").press(&export("no/x.md")).wait_for("folder");
    pty.press(&export("a.svg"))
        .wait_for("wrote a.svg")
        .press(&export("b.jsonl 0 999999999"))
        .wait_for("exporting");
    run("sh", &["-c", &format!("kill -HUP {}", pty.child.process_id().unwrap())], "").ok();
    assert_restored(&mut pty);
    assert_eq!(
        Vec::from_iter(folder.path().read_dir().unwrap().map(|file| file.unwrap().file_name())),
        ["a.svg"]
    );
}
