//! Tables of commands, and the steps on which they must land.

mod naive;

use super::Direction::{Back, Forward};
use super::Motion::{Continue, Goto, LastWrite, Out, Over, Steps};
use super::commands::Reply;
use super::*;
use crate::memory::meter;

/// Steps 1 to 3 are `block let vec`. Each round is `do0-enter block assign assign result`, so
/// round r has C = `do0` at step 5r + 3, and the answer comes at step 20.
const FACTORIAL: &str = "let n = 3
vec acc = [1]
do0 (n) {
  acc[0] = acc[0] * n
  n = n + -1
}
acc[0]";

fn open(file: &str, text: &str, history_bytes: usize) -> Debugger {
    let settings = Settings { history_bytes, ..Settings::default() };
    Debugger::new(Program::parse(file, text).unwrap(), settings).unwrap()
}

impl Debugger {
    fn finish(&mut self) -> u64 {
        while self.is_busy() {
            self.work();
        }
        self.step()
    }

    fn command(&mut self, line: &str) -> Result<Reply, Error> {
        self.execute(line, 0, &self.moment.now.clone())
    }

    fn go(&mut self, motion: Motion) -> u64 {
        self.start(motion, 1);
        self.finish()
    }

    fn says(&mut self, line: &str) -> String {
        match self.command(line) {
            Ok(Reply::Say(text)) => text,
            Ok(Reply::Print(code, value)) => {
                format!("{code} = {}", crate::view::value::in_full(&value, 400))
            }
            Ok(_) => format!("now at {}", self.finish()),
            Err(error) => error.cause().to_owned(),
        }
    }

    fn cell(&self, place: &str) -> u64 {
        self.moment.now.memory().unwrap().identify(self.locate(place)).unwrap()
    }

    fn locate(&self, place: &str) -> usize {
        self.program.query(place).unwrap().address(self.machine()).unwrap()
    }

    fn save(&mut self, text: &str) -> Vec<String> {
        let lost = self
            .reload(
                Program::parse(&self.program.source().name, text).unwrap(),
                self.settings.clone(),
                true,
            )
            .unwrap();
        self.finish();
        lost
    }
}

/// Sets a breakpoint or watchpoint at step `from`, and expects these stops in both directions.
#[track_caller]
fn check_stops(file: &str, text: &str, from: u64, command: &str, expected: &[u64]) {
    let mut debugger = open(file, text, 1 << 20);
    let end = debugger.go(Goto(u64::MAX));
    debugger.go(Goto(from));
    assert!(debugger.says(command).starts_with("set "));
    debugger.go(Goto(0));
    for &stop in expected {
        assert_eq!(debugger.go(Continue(Forward)), stop);
        assert_eq!(debugger.reason, Some(Reason::Breakpoint(1)));
    }
    assert_eq!(debugger.go(Continue(Forward)), end);
    for &stop in expected.iter().rev().filter(|&&stop| stop < end).chain(&[0]) {
        assert_eq!(debugger.go(Continue(Back)), stop);
    }
}

#[test]
fn breakpoints_and_watchpoints_stop_in_both_directions() {
    let check = |command, expected: &[u64]| check_stops("a.while", FACTORIAL, 3, command, expected);
    check("break do0", &[3, 8, 13, 18]);
    check("break do0-exit", &[18]);
    check("break 5", &[6, 11, 16]);
    check("break assign if acc[0] * n == 6", &[10, 15, 16]);
    check("break let if n == 3", &[]);
    check("watch n", &[2, 7, 12, 17]);
    check("watch acc[0]", &[3, 6, 11, 16]);
}

#[test]
fn they_work_on_the_functional_machines_too() {
    // letrec call, then if-false call for each n above 0.
    let scheme = "(define (f n) (if (= n 0) (set! n 9) (f (- n 1)))) (f 2)";
    check_stops("a.scm", scheme, 0, "break if if (+ n 1) <= 2", &[4, 6]);
    check_stops("a.scm", scheme, 7, "watch n", &[6, 8]);
    // app arg call op-left var op-right var op-apply
    check_stops("a.lam", "((λ (x) (* x x)) 3)", 0, "break var if (+ x 1) == 4", &[4, 6]);
    check_stops("a.lam", "((λ (x) (* x x)) 3)", 0, "break op-apply", &[7]);
}

#[test]
fn over_is_a_round_and_out_leaves_the_block() {
    let mut debugger = open("a.while", FACTORIAL, 1 << 20);
    for (motion, step) in [
        (Goto(3), 3),
        (Over(Forward), 8),
        (Over(Back), 3),
        (Steps(Forward, 7), 10),
        (Out(Back), 9),
        (Out(Forward), 13),
        (Out(Forward), 20),
        (Steps(Back, 99), 0),
    ] {
        assert_eq!(debugger.go(motion), step, "{motion:?}");
    }
}

#[test]
fn a_cell_is_followed_through_a_collection() {
    // Step 6 makes x at @2, step 7 writes it, step 9 moves it to @0, and step 11 writes it.
    let text = "space 4\n{ vec junk = []; 0 }\n{ let x = 1; x = 2; { vec a = []; x = 3 } }\n0";
    let mut debugger = open("a.while", text, 1 << 20);
    debugger.says("break collect");
    let before = debugger.go(Continue(Forward));
    let cell = debugger.cell("x");
    assert_eq!((before, debugger.locate("x")), (8, 2));
    debugger.says("watch x");
    assert_eq!((debugger.go(Continue(Forward)), debugger.locate("x")), (11, 0));
    assert_eq!([(); 3].map(|()| debugger.go(LastWrite(cell))), [7, 6, 6]);
    assert_eq!(debugger.reason, Some(Reason::NotWritten));
}

#[test]
fn commands_answer_or_say_what_is_wrong() {
    let mut debugger = open("a.while", FACTORIAL, 1 << 20);
    debugger.go(Goto(8));
    for (line, words) in [
        ("print acc[0] * n", "= 6"),
        (r#"p [["acc", 0], "+", "n"]"#, "= 5"),
        ("print acc[n]", "out of range"),
        ("print ac", "did you mean `acc`?"),
        ("mark here", "step 8"),
        ("goto 1,000", "now at 20"),
        ("jump here", "now at 8"),
        ("jump there", "there are: here"),
        ("goto", ":goto N"),
        ("brake do0", "`break`"),
        ("break do0 if n + 1", "=="),
        ("break do0 if nn == 3", "did you mean `n`?"),
        ("delete 7", "no breakpoint"),
        ("watch 1 + 2", "only a variable"),
    ] {
        let said = debugger.says(line);
        assert!(said.contains(words), "{line}: {said}");
    }
    assert_eq!(debugger.step(), 8);
    assert_eq!(debugger.complete("break do0-"), ["break do0-enter", "break do0-exit"]);
    assert_eq!(debugger.complete("print n * a"), ["print n * acc"]);
}

#[test]
fn printing_changes_nothing_and_gives_up_on_an_endless_expression() {
    let mut debugger = open("a.scm", "(let ((x 1)) x)", 1 << 20);
    debugger.go(Goto(2));
    assert!(debugger.says("print (begin (set! x 5) (* x 2))").ends_with("= 10"));
    assert!(debugger.says("print (let loop () (loop))").contains("too long"));
    assert_eq!(debugger.says("print x"), "x = 1");
    assert!(debugger.says("print ((λ (y) y) 7)").ends_with("= 7"));
}

#[test]
fn a_query_uses_the_names_of_the_source() {
    let mut debugger =
        open("a.scm", "(define (f a b) (let ((a b) (b a)) (- a b))) (f 1 2)", 1 << 20);
    debugger.go(Goto(u64::MAX));
    debugger.go(Steps(Back, 1));
    assert_eq!(debugger.says("print (- a b)"), "(- a b) = 1");
}

#[test]
fn a_name_out_of_scope_is_watched_at_every_write() {
    let text = "(define (make) (let ((n 0)) (λ () (set! n (+ n 1))))) (define t (make)) (t) (t) 0";
    let mut debugger = open("a.scm", text, 1 << 20);
    debugger.says("watch n");
    let rules = [(); 3].map(|()| (debugger.go(Continue(Forward)), debugger.machine().rule()).1);
    assert_eq!(rules, ["return", "set!", "set!"].map(Some));
}

#[test]
fn a_condition_compares_closures_by_identity() {
    for (b, stops) in [("(make)", false), ("a", true)] {
        let text =
            format!("(define (make) (let ((n 0)) (λ () n))) (define a (make)) (define b {b}) 0");
        let mut debugger = open("a.scm", &text, 1 << 20);
        debugger.says("break return if a == b");
        debugger.go(Continue(Forward));
        assert_eq!(debugger.reason.is_some(), stops);
    }
}

#[test]
fn input_is_asked_for_once_and_output_rewinds() {
    let mut debugger = open("a.imp", "read n; print n + 1; read n", 1 << 20);
    assert_eq!(debugger.go(Continue(Forward)), 1);
    assert!(debugger.says("input five").contains("not an integer"));
    debugger.says("input 5");
    let output = |it: &Debugger| it.machine().output().unwrap().since(0);
    assert_eq!((debugger.go(Continue(Forward)), output(&debugger)), (3, "6\n".to_owned()));
    assert_eq!((debugger.go(Steps(Back, 1)), output(&debugger)), (2, String::new()));
    debugger.go(Goto(0));
    debugger.save("read n; print n + 2");
    assert_eq!((debugger.go(Continue(Forward)), output(&debugger)), (3, "7\n".to_owned()));
}

#[test]
fn a_breakpoint_and_a_bookmark_follow_an_edit_or_are_reported_lost() {
    let mut debugger = open("a.imp", "x := 1\ny := x + 1\nz := 3\ny := x + 1\n", 1 << 20);
    debugger.says("break 2");
    debugger.says("break 4");
    debugger.go(Goto(3));
    debugger.says("mark z");
    let lines = |it: &Debugger| Vec::from_iter(it.breakpoints.list.iter().map(Breakpoint::label));
    assert!(debugger.save("x := 1\nskip\ny := x + 2\nz := 3\ny := x + 1\n").is_empty());
    assert_eq!((lines(&debugger), debugger.bookmarks["z"].step), (vec!["3".into(), "5".into()], 4));
    let lost = debugger.save("x := 1\nskip\n// gone\ny := x + 1\n");
    assert_eq!(lost, ["breakpoint 1: line 3", "bookmark z"]);
    assert_eq!(lines(&debugger), ["4"]);
}

#[test]
fn a_reload_keeps_the_step_and_moves_a_line_breakpoint_with_its_text() {
    let mut debugger = open("a.while", FACTORIAL, 1 << 20);
    debugger.says("break 5");
    debugger.go(Goto(7));
    debugger.save(&format!("// new\n{FACTORIAL}"));
    assert_eq!([debugger.finish(), debugger.go(Continue(Forward))], [7, 11]);
    assert_eq!(debugger.breakpoints.list[0].to_string(), "breakpoint 1: line 6");
}

#[test]
fn stepping_out_leaves_the_whole_group() {
    // Steps 1 to 3 are `seq while-enter seq`, and the loop's test is C again at step 6.
    let mut debugger = open("a.imp", "while x < 1 do { a := 1; b := 2; x := 1 }; skip", 1 << 20);
    for (from, motion) in [(3, Out(Forward)), (5, Out(Forward)), (2, Over(Forward))] {
        debugger.go(Goto(from));
        assert_eq!(debugger.go(motion), 6);
    }
}

#[test]
fn the_debugger_stays_usable_at_a_limit() {
    let settings = Settings { max_steps: Some(9), ..Settings::default() };
    let mut debugger = Debugger::new(Program::parse("a", FACTORIAL).unwrap(), settings).unwrap();
    assert_eq!(debugger.go(Continue(Forward)), 9);
    assert!(debugger.limit().is_some());
    assert_eq!(debugger.go(Steps(Back, 1)), 8);
    assert!(debugger.limit().is_none());
}

#[test]
fn a_huge_state_gives_way_to_a_replay_which_still_arrives() {
    let mut debugger = open("a.while", FACTORIAL, 0);
    debugger.says("break assign if n == 2");
    debugger.go(Goto(20));
    let _huge = meter::Weight::new(3 << 29);
    debugger.start(Continue(Back), 1);
    debugger.advance(1);
    assert_eq!(debugger.step(), 0);
    assert_eq!((debugger.finish(), debugger.reason), (11, Some(Reason::Breakpoint(1))));
    assert_eq!(debugger.go(Steps(Back, 1)), 10);
    assert_eq!(debugger.go(Over(Back)), 9);
}
