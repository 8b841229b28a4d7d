//! No key, mouse event or window size may cause a panic.

use proptest::prelude::*;
use proptest::sample::select;

use super::user::{User, key};
use crate::debugger::Direction::{Back, Forward};
use crate::debugger::document::{Document, built_in};
use crate::screen::keys::{KEYS, OTHER_KEYS};
use crate::screen::{Event, Key, Mouse};
use crate::source::text::width;
use crate::testing::seeded;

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
    ":table n, a\n",
    ":why n\n",
    "\ty",
    ":ask rule\n",
    ":ask n after 2\n",
    ":note x\n",
    ":save a.md\n",
    ":export a.svg\n",
    ":zoom output\n",
    ":inside 3\n",
    "e9j\n",
    ":input 5\n",
];

#[derive(Clone, Debug)]
enum Deed {
    Keys(Vec<Key>),
    Mouse(Mouse, u16, u16),
    Resize(u16, u16),
    /// The file is saved with another example in it.
    Save(usize),
}

fn deeds() -> impl Strategy<Value = Deed> {
    let length = |most: u16| prop_oneof![0..6u16, 0..most];
    let keys =
        Vec::from_iter(KEYS.iter().chain(OTHER_KEYS).flat_map(|binding| binding.keys).copied());
    let mice = vec![
        Mouse::Down,
        Mouse::Again,
        Mouse::Drag,
        Mouse::Up,
        Mouse::Wheel(Forward),
        Mouse::Wheel(Back),
    ];
    prop_oneof![
        24 => select(keys).prop_map(|key| Deed::Keys(vec![key])),
        2 => any::<char>().prop_map(|c| Deed::Keys(vec![key(c)])),
        12 => select(LINES).prop_map(|line| Deed::Keys(line.chars().map(key).collect())),
        6 => (select(mice), length(100), length(30)).prop_map(|(mouse, x, y)| Deed::Mouse(mouse, x, y)),
        5 => (length(200), length(50)).prop_map(|(width, height)| Deed::Resize(width, height)),
        1 => (0..built_in().count()).prop_map(Deed::Save),
    ]
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_events_leave_a_working_screen(example in 0..built_in().count(), deeds in prop::collection::vec(deeds(), 0..60)) {
        let document = |at| Document::of(built_in().nth(at).unwrap());
        let mut user = User::new(document(example), Some(300));
        for deed in deeds {
            match deed {
                // These keys come faster than the screen can work.
                Deed::Keys(keys) => keys.into_iter().for_each(|key| user.screen.handle(Event::Key(key))),
                Deed::Mouse(mouse, column, row) => _ = user.mouse(mouse, column, row),
                Deed::Resize(width, height) => user.size = (width, height),
                Deed::Save(other) => user.screen.handle(Event::Saved(Ok(document(other)))),
            }
            user.screen.handle(Event::Beat);
            prop_assert!(user.settle().text().lines().all(|line| width(line) <= user.size.0.into()));
        }
        user.sized(80, 24).press("⎋⎋⎋⎋⎋⎋:goto 0\n").sees("step 0 of");
    }
}

#[test]
fn every_small_window_can_be_drawn() {
    for keys in [
        "7nr",
        "9n\t\tv",
        "?",
        ":break collect\nci",
        "9ni",
        "9n:why n\n",
        ":table n\n",
        ":predict\n",
        "e",
        "eg\n]]]]",
    ] {
        let mut user = User::example("collection");
        user.press(keys);
        for size in
            (0..50).flat_map(|width| [0, 1, 2, 3, 4, 5, 9, 14, 20].map(|height| (width, height)))
        {
            user.size = size;
            assert!(
                user.text().contains("step ") || size.0 < 24 || size.1 == 0 || keys == "e",
                "{keys} at {size:?}"
            );
        }
    }
}
