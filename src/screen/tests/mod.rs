//! Whole screens, reached by the keys that a user would press.

mod random;

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use insta::assert_snapshot;
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use tempfile::TempDir;

use super::keys::KEYS;
use super::{App, screen};
use crate::debugger::Settings;
use crate::debugger::commands::COMMANDS;
use crate::languages::examples;
use crate::source::text::width;
use crate::tui::input::Input;

struct User {
    app: App,
    size: (u16, u16),
    folder: TempDir,
}

impl User {
    fn new(input: impl FnOnce(&TempDir) -> Input) -> Self {
        let settings = Settings { history_bytes: 64 << 20, ..Settings::default() };
        let folder = tempfile::tempdir().unwrap();
        Self { app: App::open(input(&folder), None, settings).unwrap(), size: (80, 24), folder }
    }

    fn example(name: &str) -> Self {
        Self::new(|_| Input::Example(examples::find(name).unwrap()))
    }

    fn file(name: &str, text: &str) -> Self {
        Self::new(|folder| {
            std::fs::write(folder.path().join(name), text).unwrap();
            Input::File(folder.path().join(name))
        })
    }

    fn sized(self, width: u16, height: u16) -> Self {
        Self { size: (width, height), ..self }
    }

    /// Lets whatever the event starts run to its end.
    fn send(&mut self, event: Event) -> &mut Self {
        self.screen();
        self.app.handle(&event);
        while self.app.debugger.is_busy() || self.app.export.is_some() {
            self.app.tick(false);
        }
        self
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            let code = match key {
                '\n' => KeyCode::Enter,
                '\t' => KeyCode::Tab,
                '⎋' => KeyCode::Esc,
                '↑' => KeyCode::Up,
                c => KeyCode::Char(c),
            };
            self.send(Event::Key(code.into()));
        }
        self
    }

    fn mouse(&mut self, kind: MouseEventKind, column: u16, row: u16) -> &mut Self {
        self.send(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }))
    }

    fn screen(&mut self) -> String {
        let mut terminal = Terminal::new(TestBackend::new(self.size.0, self.size.1)).unwrap();
        let frame = terminal.draw(|frame| screen::draw(frame, &mut self.app)).unwrap();
        let rows = frame.buffer.content.chunks(usize::from(self.size.0).max(1)).map(|cells| {
            // A wide character covers the cell after it.
            let mut covered = false;
            let symbols = cells.iter().map(|cell| cell.symbol());
            let seen = symbols.filter(|symbol| !std::mem::replace(&mut covered, width(symbol) > 1));
            seen.collect::<String>().trim_end().to_owned()
        });
        Vec::from_iter(rows).join("\n")
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "no `{text}` in:\n{screen}");
        self
    }
}

#[test]
fn screens() {
    let shot = |example, keys| User::example(example).press(keys).screen();
    assert_snapshot!("while", shot("factorial", "7n"));
    assert_snapshot!("json-and-breakpoints", shot("factorial", ":break assign\ncv:watch n\nb"));
    assert_snapshot!("error", shot("off-by-one", "G"));
    assert_snapshot!("shadowing-and-rule-card", shot("scope", "5nr"));
    assert_snapshot!("heap", shot("cycle", "4n\t\tv"));
    assert_snapshot!("collection", shot("collection", ":break collect\nci4n"));
    assert_snapshot!("scheme", shot("non-tail", "8n"));
    assert_snapshot!("closures", shot("counter", "14n\t\tv"));
    assert_snapshot!("context", shot("add", "5n\t\tv"));
    assert_snapshot!("help", shot("factorial", "?"));
    assert_snapshot!("large", User::example("early-exit").sized(160, 30).press("14n").screen());
    assert_snapshot!("tiny", User::example("factorial").sized(36, 10).press("7n").screen());
}

#[test]
fn odd_names_stay_text_and_wide_ones_keep_the_borders_straight() {
    let mut user = User::file("a.while", include_str!("../../../tests/handouts/odd-names.while"));
    let screen = user.press("8n").sees(r"\u001b[2J").sees("変").screen();
    assert!(!screen.contains('\u{1b}'));
    assert!(screen.lines().filter(|line| line.starts_with('┃')).all(|line| width(line) == 80));
}

#[test]
fn a_key_release_is_ignored() {
    let release =
        KeyEvent::new_with_kind(KeyCode::Right, KeyModifiers::NONE, KeyEventKind::Release);
    User::example("factorial").press("n").send(Event::Key(release)).sees("step 1 of");
}

#[test]
fn a_few_keys_lead_from_a_wrong_index_to_its_cause() {
    let mut user = User::example("off-by-one");
    user.press("G").sees("index 3 is out of range");
    user.press("\tjW").sees("i + 1 is 2 + 1 = 3").press("W").sees("i + 1 is 1 + 1 = 2");
}

#[test]
fn enter_follows_and_esc_comes_back() {
    let mut user = User::example("aliasing");
    user.press("3n\tj\n").sees("›*@5").press("\n").sees("› @0").press("⎋⎋").sees("›*b");
    let mut user = User::example("counter");
    user.press("12n\tj\n").sees("Environment · of the closure").press("⎋").sees("›*a");
    let mut user = User::example("early-exit");
    user.press("4n\t9j\n").sees("Continuation · of the continuation");
}

#[test]
fn the_selection_follows_a_cell_that_moves() {
    let text = "space 4\n{ vec junk = []; 0 }\n{ let x = 7; vec a = []; 0 }\n0";
    User::file("a.while", text).press("6n\t\n").sees("›*@2").press("n").sees("› @0  7");
}

#[test]
fn a_collection_is_stepped_through_both_ways() {
    let mut user = User::example("collection");
    user.press(":break collect\nc").sees("5 garbage").press("x").sees("5 hidden");
    let step = user.app.debugger.step();
    let third = user.press("i3n").screen();
    assert_eq!(user.press("G").sees("7 cells kept, 5 freed").press("g5npp").screen(), third);
    user.press("Gn").sees(&format!("step {} of", step + 1));
}

#[test]
fn the_mouse_drags_the_timeline_selects_and_scrolls() {
    let mut user = User::example("sort");
    user.mouse(MouseEventKind::Down(MouseButton::Left), 60, 0);
    user.mouse(MouseEventKind::Drag(MouseButton::Left), 79, 5).sees("answer");
    user.mouse(MouseEventKind::Drag(MouseButton::Left), 0, 5).sees("step 0 of");
    user.mouse(MouseEventKind::Up(MouseButton::Left), 0, 5);
    user.mouse(MouseEventKind::Down(MouseButton::Left), 9, 6)
        .press("B")
        .sees("breakpoint 1: line 5");
    assert!(!user.mouse(MouseEventKind::ScrollDown, 9, 6).screen().contains("Counting sort"));
}

#[test]
fn the_command_line_completes_and_recalls() {
    let mut user = User::example("factorial");
    user.press("3n:pri\ta\t\n").sees("acc = [1]").press("3n:↑\n").sees("acc = [5]");
    user.press(":mark five\nG").sees("◆").press(":j \t\n").sees("step 6 of");
}

#[test]
fn the_quiz_hides_the_next_step_and_keeps_a_score() {
    let mut user = User::example("factorial");
    assert!(!user.press(":predict\n").sees("Which rule").screen().contains(" next "));
    user.press("block\n").sees("right").sees("Which value").press("4\n").sees("wrong: 5, not 4");
    user.sees("the value is 5").sees("score 1/2");
}

#[test]
fn an_export_asks_before_it_overwrites_and_a_failed_one_changes_nothing() {
    let mut user = User::example("factorial");
    let file = user.folder.path().join("a b.md");
    let (command, read) =
        (format!(":export {} 2 4\n", file.display()), || std::fs::read_to_string(&file).unwrap());
    std::fs::write(&file, "mine").unwrap();
    user.press(&command).sees("Overwrite").press("n");
    assert_eq!(read(), "mine");
    user.press(&command).press("y").sees("wrote a b.md");
    let written = read();
    assert_eq!(written.lines().filter(|line| line.starts_with("| ")).count(), 1 + 3);

    let mut permissions = file.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&file, permissions).unwrap();
    user.press(&command.replace(" 2 4", "")).press("y").sees("cannot write");
    assert_eq!((read(), user.folder.path().read_dir().unwrap().count()), (written, 1));
}

#[test]
fn huge_states_can_be_browsed() {
    let deep = "(define (f n) (if (= n 0) (+ #t) (+ n (f (- n 1))))) (f 1000000)";
    User::file("a.scm", deep).press("G\t\t\t999999j\n").sees("1000000 frames").sees("@1  1000000");
    let doubling = "let n = 80; let a = 0; do0 (n) { vec b = [a, a]; a = b; n = n + -1 }; a";
    User::file("a.while", doubling).press("G").sees("[[[[").press("p\t\tv9j\n").sees("▶");
    for (file, open, core, close) in
        [("a.while", "{", "1", "}; 0"), ("a.scm", "(if 1 ", "1", ")"), ("a.lam", "(+ 1 ", "1", ")")]
    {
        let text = open.repeat(9000) + core + &close.repeat(9000);
        User::file(file, &text).press("8000nv").sees("step 8000 of").press("G").sees("answer");
    }
}

#[test]
fn the_manual_lists_every_key_and_command() {
    let manual = include_str!("../../../docs/debugger.md");
    let keys = KEYS
        .iter()
        .map(|key| format!("| `{}` | {} |", Vec::from_iter(key.names()).join("` `"), key.help));
    let commands = COMMANDS.iter().map(|(name, arguments, purpose)| {
        format!("| `:{}` | {purpose} |", format!("{name} {arguments}").trim_end())
    });
    let missing = Vec::from_iter(keys.chain(commands).filter(|row| !manual.contains(row)));
    assert!(missing.is_empty(), "add to docs/debugger.md:\n{}", missing.join("\n"));
}
