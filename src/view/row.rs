//! One row of the Environment, Store or Continuation pane, and how rows share a pane's room.

use crate::source::text::{clean, fit, pad, width, wrap};

/// The most lines that one row takes.
const MOST_LINES: usize = 5;

#[derive(Clone, Default)]
pub struct Row {
    /// The row's index in E or K, or its address.
    pub item: usize,
    /// A name, an address or a frame's kind.
    pub key: String,
    pub text: String,
    /// The aside follows the text if there is room to spare.
    pub aside: String,
    /// Each is shown whole or not at all.
    pub notes: Vec<String>,
    /// The cell that the row stands for.
    pub address: Option<usize>,
    /// The text leaves out some of a value.
    pub is_cut: bool,
    /// The heading that the row stands under.
    pub group: String,
    /// The group needs its heading even if it is the only one.
    pub is_foreign: bool,
    /// The row is a heading or stands for what is folded, and cannot be selected.
    pub is_label: bool,
    /// How many cells beyond its own the row shows.
    pub more_cells: usize,
    /// In a derivation: how deep the row lies, and the step at which it starts.
    pub depth: usize,
    pub step: Option<u64>,
    /// The other run has another value for this name.
    pub differs: bool,
    /// The last step read it.
    pub was_read: bool,
    pub changed: bool,
    pub read: bool,
    pub dim: bool,
}

/// One line of a row, safe to show.
pub struct Laid<'a> {
    pub row: &'a Row,
    pub is_first: bool,
    /// Some of the row's text did not fit.
    pub is_cut: bool,
    /// The key, the text and the notes, each with the spaces that follow it.
    pub parts: [String; 3],
}

impl Row {
    pub fn label(item: usize, key: String) -> Self {
        Self { item, key, is_label: true, dim: true, ..Self::default() }
    }
    /// The columns that it takes on one line, but for its aside.
    pub fn width(&self) -> usize {
        width(&self.key)
            + 2
            + width(&self.text)
            + self.notes.iter().map(|note| self.gap().len() + width(note)).sum::<usize>()
    }

    /// Wider than any gap inside a note, so that each reads as one.
    fn gap(&self) -> &'static str {
        if self.notes.iter().any(|note| note.contains("  ")) { "   " } else { "  " }
    }

    /// The row's text and notes on at most `most` lines, and whether all of them fitted.
    fn lines(
        &self,
        room: usize,
        most: usize,
        column: usize,
        with_aside: bool,
    ) -> (Vec<[String; 2]>, bool) {
        let gap = self.gap();
        let text = clean(&self.text);
        let aside = Some(&self.aside).filter(|aside| with_aside && !aside.is_empty());
        let notes = Vec::from_iter(
            aside.into_iter().chain(&self.notes).map(|note| fit(&clean(note), room)),
        );
        let mut lines = Vec::from_iter(
            wrap(&text, room).into_iter().map(|line| [line.to_owned(), String::new()]),
        );
        let mut is_whole = lines.len() <= most;
        // A short first note, such as a cell's name, is worth cutting the text for.
        let kept = notes
            .first()
            .map(|note| gap.len() + width(note))
            .filter(|&kept| kept <= if self.dim { room.saturating_sub(6) } else { room / 2 })
            .unwrap_or(0);
        if lines.len() >= most {
            let rest = Vec::from_iter(lines.drain(most - 1..).map(|[line, _]| line)).join(" ");
            is_whole &= width(&rest) + kept <= room;
            lines.push([fit(&rest, room - kept), String::new()]);
        }
        if let [[text, _]] = &mut lines[..]
            && column + notes.iter().map(|note| gap.len() + width(note)).sum::<usize>() <= room
        {
            *text = pad(text, column.max(width(text)));
        }
        for (at, note) in notes.iter().enumerate() {
            let gap = if at == 0 { "  " } else { gap };
            let count = lines.len();
            let last = lines.len() - 1;
            let used = width(&lines[last][0]) + width(&lines[last][1]);
            if used + gap.len() + width(note) <= room {
                lines[last][1] += &format!("{}{note}", if used == 0 { "" } else { gap });
            } else if count < most {
                lines.push([String::new(), note.clone()]);
            } else {
                lines[last][1] += if used + 2 <= room { " …" } else { "" };
                return (lines, false);
            }
        }
        (lines, is_whole)
    }
}

/// Puts a heading over each group if `height` allows, and else notes it on the group's first row.
pub fn grouped(rows: Vec<Row>, height: usize) -> Vec<Row> {
    let groups = Vec::from_iter(rows.chunk_by(|a, b| a.group == b.group).map(<[Row]>::to_vec));
    if groups.len() < 2 && rows.iter().all(|row| !row.is_foreign) {
        return rows;
    }
    let has_room = rows.len() + groups.len() <= height;
    let headed = groups.into_iter().flat_map(|mut group| {
        let name = group[0].group.clone();
        let heading = has_room.then(|| Row::label(group[0].item, name.clone()));
        if !has_room {
            group[0].aside = name;
        }
        heading.into_iter().chain(group)
    });
    headed.collect()
}

/// Lines rows up in `room` columns. A row that is too long wraps, as far as `height` allows.
pub fn lay_out(rows: &[Row], room: usize, height: usize) -> Vec<Laid<'_>> {
    let gap = if room < 28 { 1 } else { 2 };
    let keys = Vec::from_iter(
        rows.iter()
            .map(|row| fit(&clean(&row.key), if row.text.is_empty() { room } else { room / 2 })),
    );
    let widths =
        rows.iter().zip(&keys).filter(|(row, _)| !row.text.is_empty()).map(|(_, key)| width(key));
    let shared = widths.filter(|&width| width <= room / 3).max().unwrap_or(0);
    let indent = |at: usize| match shared.max(width(&keys[at])) {
        0 => 0,
        key => key + gap,
    };
    let rest = |at: usize| room.saturating_sub(indent(at)).max(2);

    // Notes share a column, after the texts that leave room for theirs.
    let noted = |at: &usize| {
        !(rows[*at].notes.is_empty() && rows[*at].aside.is_empty())
            && rows[*at].lines(rest(*at), 1, 0, true).1
    };
    let column = (0..rows.len()).filter(noted).map(|at| width(&rows[at].text)).max().unwrap_or(0);

    let mut by_need = Vec::from_iter(0..rows.len());
    by_need.sort_by_key(|&at| (!rows[at].changed && !rows[at].read, rows[at].dim));
    let mut allowed = vec![1; rows.len()];
    let mut spare = height.saturating_sub(rows.len());
    for &at in by_need.iter().cycle().take(rows.len() * (MOST_LINES - 1)) {
        if spare > 0 && !rows[at].lines(rest(at), allowed[at], 0, false).1 {
            allowed[at] += 1;
            spare -= 1;
        }
    }

    let mut laid = Vec::new();
    for (at, row) in rows.iter().enumerate() {
        let with_aside =
            Some(row.lines(rest(at), allowed[at], column, true)).filter(|lines| lines.1);
        let (lines, is_whole) =
            with_aside.unwrap_or_else(|| row.lines(rest(at), allowed[at], column, false));
        laid.extend(lines.into_iter().enumerate().map(|(line, [text, notes])| Laid {
            row,
            is_first: line == 0,
            is_cut: !is_whole || row.is_cut,
            parts: [pad(if line == 0 { &keys[at] } else { "" }, indent(at)), text, notes],
        }));
    }
    laid
}
