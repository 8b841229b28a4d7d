//! The help: every key, sign and word of the screen, on one page at 80×24.

use ratatui::text::{Line, Span};

use crate::screen::keys::{self, KEYS};
use crate::screen::theme::{ACCENT, BOLD};
use crate::source::text::pad;

/// A word between backquotes is the one that is explained.
const LEGEND: [&str; 9] = [
    "`20n` takes 20 steps. `:` alone lists the commands, such as `:print` and `:table`.",
    "",
    "`Control` is what runs next. The `Environment` gives each name an address, `@3`;",
    "the `Store` says what each address holds. The `Continuation` is the `frames` that",
    "wait, top first, down to the end of the run; `□` is where a value will go.",
    "`▶` runs next   `·` just ran   `*` just written   `›` read next   `»` selected",
    "`●` breakpoint  `◉` watched    `◆` bookmark       `▸` opens       `↵` line end",
    "`shadowed`: a newer binding has its name   `garbage`: nothing leads to it",
    "`folded`: left out for room; Tab and ↓ show every row   `λ f(x)`: a closure",
];

pub fn lines() -> Vec<Line<'static>> {
    let entry = |group: &[keys::Binding]| {
        let names = Vec::from_iter(group.iter().map(|binding| binding.keys[0].name())).join(" ");
        [Span::styled(format!(" {}", pad(&names, 7)), ACCENT), Span::raw(pad(group[0].help, 31))]
    };
    let groups = Vec::from_iter(keys::groups(KEYS));
    let (left, right) = groups.split_at(groups.len().div_ceil(2));
    let keys = left.iter().enumerate().map(|(at, group)| {
        [group].into_iter().chain(right.get(at)).flat_map(|group| entry(group)).collect()
    });
    let legend = |line: &str| {
        let pieces = format!(" {line}").split('`').map(str::to_owned).collect::<Vec<_>>();
        pieces
            .into_iter()
            .enumerate()
            .map(|(at, text)| if at % 2 == 1 { Span::styled(text, BOLD) } else { Span::raw(text) })
            .collect()
    };
    keys.chain(LEGEND.map(legend)).collect()
}
