//! No key, mouse event or window size may cause a panic.

use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::languages::examples::EXAMPLES;
use crate::testing::seeded;
use crate::tui::picker::Picker;

const LINES: &[&str] = &[
    ":predict\n",
    ":break collect\nci",
    ":break 3\n",
    ":watch n\n",
    ":print (k 1)\n",
    ":goto 12\n",
    ":mark 変\n",
    ":reload\n",
    ":delete\n",
    ":p \t\t",
    "99999999999999999999",
    "\t\tv",
    "\t\n",
    "9n",
];

fn events() -> impl Strategy<Value = Vec<Event>> {
    let key = |code: KeyCode| Event::Key(code.into());
    let typed = move |c| match c {
        '\n' => key(KeyCode::Enter),
        '\t' => key(KeyCode::Tab),
        c => key(KeyCode::Char(c)),
    };
    let left = MouseButton::Left;
    let kinds =
        [MouseEventKind::Down, MouseEventKind::Drag, MouseEventKind::Up].map(|kind| kind(left));
    let kinds = [&kinds[..], &[MouseEventKind::ScrollUp, MouseEventKind::ScrollDown]].concat();
    let length = |most: u16| prop_oneof![0..6u16, 0..most];
    let codes = Vec::from_iter(KEYS.iter().flat_map(|key| key.codes).copied());
    prop_oneof![
        12 => select(codes).prop_map(move |code| vec![key(code)]),
        1 => any::<char>().prop_map(move |c| vec![typed(c)]),
        5 => select(LINES).prop_map(move |line| line.chars().map(typed).collect()),
        3 => (select(kinds), length(100), length(30)).prop_map(|(kind, column, row)| {
            vec![Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE })]
        }),
        3 => (length(200), length(50)).prop_map(|(width, height)| vec![Event::Resize(width, height)]),
    ]
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_events_leave_a_working_screen(
        example in 0..EXAMPLES.len(),
        bursts in prop::collection::vec(events(), 0..60),
    ) {
        let settings = Settings { max_steps: Some(300), ..Settings::default() };
        let app = App::open(Input::Example(&EXAMPLES[example]), None, settings.clone()).unwrap();
        let mut user = User { app, ..User::example("add") };
        for burst in bursts {
            for event in burst {
                if let Event::Resize(width, height) = event {
                    user.size = (width, height);
                }
                user.app.handle(&event);
            }
            user.app.tick(true);
            prop_assert!(user.screen().lines().all(|line| width(line) <= user.size.0.into()));
        }
        user.sized(80, 24).press("⎋⎋⎋:goto 0\n").sees("step 0 of");
    }
}

#[test]
fn every_small_window_can_be_drawn() {
    let mut users = ["7nr", "9n\t\tv", "?", ":break collect\nci"].map(|keys| {
        let mut user = User::example("collection");
        user.press(keys);
        user
    });
    let mut picker = Picker::new(Settings::default());
    for size in
        (0..50).flat_map(|width| [0, 1, 2, 3, 4, 5, 9, 14, 20].map(|height| (width, height)))
    {
        for user in &mut users {
            user.size = size;
            assert!(size.0 < 20 || size.1 == 0 || user.screen().contains("step "), "{size:?}");
            user.screen();
        }
        let mut terminal = Terminal::new(TestBackend::new(size.0, size.1)).unwrap();
        terminal.draw(|frame| picker.draw(frame)).unwrap();
    }
}
