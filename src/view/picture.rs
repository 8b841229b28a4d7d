//! Draws a heap as boxes and arrows, on a grid of characters.
//!
//! Variables stand in one column and objects in the next, each in order of age, so a step moves
//! no box. Arrows from variables run between the columns and those from objects to the right, in
//! one lane for each target: arrows that alias join up. Variables leave on odd rows and objects
//! are entered on even ones, so that no two arrows share a stretch unless they share a target.

use unicode_width::UnicodeWidthChar;

use super::View;
use crate::machine::{Heap, Slot};
use crate::source::text::{clean, fit, width, wrap};

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Ink {
    #[default]
    Plain,
    Name,
    Dim,
    Changed,
    /// An arrow, numbered by its target.
    Arrow(usize),
}

#[derive(Default)]
pub struct Picture {
    /// A wide character is followed by an empty string.
    pub rows: Vec<Vec<(String, Ink)>>,
    /// Each cell of the store that is drawn, once. Variables come first.
    pub slots: Vec<Placed>,
}

pub struct Placed {
    pub address: usize,
    pub row: usize,
    pub columns: std::ops::Range<usize>,
}

/// A closure's code may take this many rows of its box.
const CODE_ROWS: usize = 3;

const UP: u8 = 1;
const DOWN: u8 = 2;
const LEFT: u8 = 4;
const RIGHT: u8 = 8;
/// The line character for each set of directions.
const LINES: [char; 16] =
    [' ', '│', '│', '│', '─', '╯', '╮', '┤', '─', '╰', '╭', '├', '─', '┴', '┬', '┼'];

/// Arrows into one object from one side: the target, its row, and the rows that they start on.
struct Bundle {
    target: usize,
    entry: usize,
    starts: Vec<usize>,
}

impl Picture {
    pub fn new(heap: &mut Heap, view: &View, room: usize) -> Self {
        // No size depends on a value, so that nothing shifts as values change.
        let names = (room / 7).clamp(3, 14);
        let variable = (room / 9).clamp(4, 22);
        let has_code = heap.objects.iter().any(|object| object.code.is_some());
        let object = (room * 2 / if has_code { 5 } else { 7 }).clamp(8, 44);
        for shown in &mut heap.objects {
            let code = clean(shown.code.as_deref().unwrap_or_default());
            let mut lines =
                wrap(&code, object).into_iter().map(str::to_owned).filter(|line| !line.is_empty());
            let mut texts = Vec::from_iter(lines.by_ref().take(CODE_ROWS - 1));
            texts.extend(lines.reduce(|line, more| format!("{line} {more}")));
            shown.slots.splice(..0, texts.into_iter().map(|text| Slot { text, ..Slot::default() }));
        }
        let lanes = (room.saturating_sub(names + variable + object + 9) / 2).clamp(1, 10);
        let leave = names + variable + 2;
        let left = leave + lanes + 3;
        let right = left + object + 1;
        let mut picture = Self::default();

        let mut tops = vec![0];
        for object in &heap.objects {
            tops.push(tops[tops.len() - 1] + (object.slots.len() + 2).next_multiple_of(2));
        }
        let target =
            |slot: &Slot| heap.objects.iter().position(|to| Some(to.address) == slot.target);
        let bundles = || -> Vec<Bundle> {
            let entries = tops.iter().enumerate();
            entries.map(|(target, &entry)| Bundle { target, entry, starts: Vec::new() }).collect()
        };
        let (mut from_variables, mut from_objects) = (bundles(), bundles());

        for (at, slot) in heap.variables.iter().enumerate() {
            let row = 2 * at + 1;
            let name = fit(&clean(&slot.label), names);
            picture.put(row, names - width(&name), &name, Ink::Name);
            picture.edge(
                row - 1,
                names + 1,
                variable,
                if at == 0 { "┌┐" } else { "├┤" },
                Ink::Plain,
            );
            picture.edge(row + 1, names + 1, variable, "└┘", Ink::Plain);
            picture.slot(view, slot, (row, names + 1, variable), 0, target(slot));
            if let Some(target) = target(slot) {
                from_variables[target].starts.push(row);
            }
        }
        for (shown, &top) in heap.objects.iter().zip(&tops) {
            let ink = if view.is_garbage(shown.address) { Ink::Dim } else { Ink::Plain };
            picture.edge(top, left, object, "┌┐", ink);
            picture.put(top, left + 1, &fit(&clean(&shown.title), object), ink);
            picture.edge(top + shown.slots.len() + 1, left, object, "└┘", ink);
            let labels = shown.slots.iter().map(|slot| width(&slot.label)).max().unwrap_or(0);
            for (slot, row) in shown.slots.iter().zip(top + 1..) {
                picture.slot(
                    view,
                    slot,
                    (row, left, object),
                    if slot.label.is_empty() { 0 } else { labels.min(object / 2) + 1 },
                    target(slot),
                );
                if let Some(target) = target(slot) {
                    from_objects[target].starts.push(row);
                }
            }
        }
        let (lane_left, lane_right) = (|n| leave + 2 + n, |n| right + 2 + n);
        picture.arrows(from_variables, lanes, lane_left, leave, (left - 1, "▶"));
        picture.arrows(
            from_objects,
            room.saturating_sub(right + 2),
            lane_right,
            right,
            (right + 1, "◀"),
        );
        picture
    }

    fn put(&mut self, row: usize, mut column: usize, text: &str, ink: Ink) {
        self.rows.resize(self.rows.len().max(row + 1), Vec::new());
        let cells = &mut self.rows[row];
        for c in text.chars() {
            let columns = c.width().unwrap_or(0);
            cells.resize(cells.len().max(column + columns), (" ".to_owned(), Ink::Plain));
            for offset in 0..columns {
                cells[column + offset] = (if offset == 0 { c.into() } else { String::new() }, ink);
            }
            column += columns;
        }
    }

    fn edge(&mut self, row: usize, column: usize, inner: usize, corners: &str, ink: Ink) {
        let (first, last) = corners.split_at(corners.len() / 2);
        self.put(row, column, &format!("{first}{}{last}", "─".repeat(inner)), ink);
    }

    /// One row of a box. `labels` is the room for its label.
    fn slot(
        &mut self,
        view: &View,
        slot: &Slot,
        (row, column, inner): (usize, usize, usize),
        labels: usize,
        target: Option<usize>,
    ) {
        let plain =
            if slot.address.is_some_and(|at| view.is_garbage(at)) { Ink::Dim } else { Ink::Plain };
        let changed = slot.address.is_some_and(|at| view.was_written(at));
        self.put(row, column, &format!("│{}│", " ".repeat(inner)), plain);
        self.put(row, column + 1, &fit(&clean(&slot.label), labels.saturating_sub(1)), Ink::Dim);
        let (start, room) = (column + 1 + labels, inner - labels);
        if let Some(target) = target {
            self.put(row, start, &format!("●{}┼", "─".repeat(room - 1)), Ink::Arrow(target));
        } else {
            let ink = if changed { Ink::Changed } else { plain };
            self.put(row, start, &fit(&clean(&slot.text), room), ink);
        }
        if changed {
            self.put(row, column, "*", Ink::Changed);
        }
        let address =
            slot.address.filter(|&at| self.slots.iter().all(|placed| placed.address != at));
        let columns = column + 1..column + 1 + inner;
        self.slots.extend(address.map(|address| Placed { address, row, columns }));
    }

    /// Routes arrows from column `leave`, through a lane each, to a head at their target.
    fn arrows(
        &mut self,
        mut bundles: Vec<Bundle>,
        lanes: usize,
        lane_at: impl Fn(usize) -> usize,
        leave: usize,
        (head_at, head): (usize, &str),
    ) {
        bundles.retain(|bundle| !bundle.starts.is_empty());
        let mut taken: Vec<(usize, usize, usize)> = Vec::new();
        let mut uprights = Vec::new();
        for Bundle { target, entry, starts } in &bundles {
            let ink = Ink::Arrow(*target);
            let (top, bottom) = (starts[0].min(*entry), starts[starts.len() - 1].max(*entry));
            let clash = |lane| {
                taken.iter().any(|&(at, from, to)| at == lane && from <= bottom && top <= to)
            };
            let Some(lane) = (0..lanes).find(|&lane| !clash(lane)) else {
                // With no lane left, a letter at both ends stands for the arrow.
                let letter = char::from(b'A' + *target as u8).to_string();
                starts.iter().for_each(|&row| self.put(row, leave, &letter, ink));
                self.put(*entry, head_at, &letter, ink);
                continue;
            };
            taken.push((lane, top, bottom));
            let column = lane_at(lane);
            for &row in starts {
                self.put(row, leave + 1, &"─".repeat(column - leave - 1), ink);
            }
            self.put(*entry, column.min(head_at), &"─".repeat(column.abs_diff(head_at)), ink);
            self.put(*entry, head_at, head, ink);
            for row in top..=bottom {
                let when = |holds: bool, direction| if holds { direction } else { 0 };
                let directions = when(row > top, UP)
                    | when(row < bottom, DOWN)
                    | when(starts.contains(&row), LEFT)
                    | when(row == *entry, if head_at > column { RIGHT } else { LEFT });
                uprights.push((row, column, LINES[usize::from(directions)], ink));
            }
        }
        // Drawn last, so that at a crossing one line plainly passes over the other.
        for (row, column, line, ink) in uprights {
            self.put(row, column, &line.to_string(), ink);
        }
    }
}
