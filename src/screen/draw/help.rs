//! The help: the keys that a newcomer needs, then every sign and word, and then every key.

use ratatui::text::{Line, Span};

use crate::screen::keys::{self, KEYS};
use crate::screen::theme::{ACCENT, BOLD};
use crate::source::text::pad;

/// A word between backquotes is the one that is explained.
const LEGEND: &str = "\
`→`     step                           `Space` in a lesson, go on
`←`     step back                      `Tab`   go to the next pane
`c`     run to a breakpoint            `e`     pick a lesson or an example
`:`     type a command                 `q`     quit

`C`, the `Control`, runs next. `E`, the `Environment`, gives each name an address,
`@3`. `S`, the `Store`, says what each address holds; `→ @5` is a location. `K`, the
`Continuation`, is the `frames` that wait, top first, down to `halt`, the end.
`□` is where a value will go. A frame shows the names that come back with it.

`▶` runs next   `*` just written   `›` read next   `·` just ran, or just read
`●` breakpoint  `◉` watched        `◆` bookmark    `»` selected   `▸` opens
`↵` line end    `…` cut short      `← a`: a points here    `█░` how full S is
`✎` an edit or a choice   `≠` the other run differs   `2▸` thread 2 is here
`of 500+`: the run goes on past the 500 steps that have been seen so far
`shadowed`: a newer binding has its name   `garbage`: nothing leads to it
`gone`, `popped`: the last step removed them from E, from K
`dropped`: thrown away unused, as a statement's value or an unwound frame is
`folded`, `⋮`: left out for room; Tab and ↓ show every row
`λ f(x)`: a closure   `cont[…]`: a continuation   `prim(+)`: a built-in
Every key is below: ↓ scrolls. `20n` takes 20 steps. `:` alone lists commands.
";

pub fn lines() -> Vec<Line<'static>> {
    let entry = |group: &[keys::KeyBinding]| {
        let names = Vec::from_iter(group.iter().map(|binding| binding.keys[0].name())).join(" ");
        [Span::styled(format!(" {}", pad(&names, 7)), ACCENT), Span::raw(pad(group[0].help, 31))]
    };
    let groups = Vec::from_iter(keys::groups(KEYS));
    let (left, right) = groups.split_at(groups.len().div_ceil(2));
    let keys = left.iter().enumerate().map(|(at, group)| {
        [group].into_iter().chain(right.get(at)).flat_map(|group| entry(group)).collect()
    });
    let legend = |line: &'static str| {
        let styled =
            |(at, text)| if at % 2 == 1 { Span::styled(text, BOLD) } else { Span::raw(text) };
        [Span::raw(" ")].into_iter().chain(line.split('`').enumerate().map(styled)).collect()
    };
    LEGEND.lines().map(legend).chain(keys).collect()
}
