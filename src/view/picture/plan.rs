//! Decides where each name and box goes. A box is one row high, and stands just right of the first
//! thing that points to it, so a list spreads out along its links.

use super::arrows::{Area, Arrow};
use super::{Ink, Picture, PlacedCell};
use crate::machine::{Binding, Cell, ROOMY, ValueKind};
use crate::source::text::{clean, fit, width};
use crate::view::{Pane, View, value, window};

const MOST_BOXES: usize = 64;
const MOST_NAMES: usize = 24;
const MOST_FRAMES: usize = 8;
const MOST_FIELDS: usize = 32;
/// The columns of an arrow between neighbours.
const GAP: usize = 3;

#[derive(Default)]
struct Piece {
    text: String,
    ink: Ink,
    /// The cell that it shows.
    address: Option<usize>,
    /// The address that it points to, and its number among the references.
    link: Option<(usize, usize)>,
}

/// A box, a name or a heading.
struct Shape {
    /// Where the box starts in the store.
    address: Option<usize>,
    pieces: Vec<Piece>,
    line: usize,
    column: usize,
}

pub struct Plan<'a> {
    view: &'a View,
    room: usize,
    /// The references to write as addresses; `None` for all.
    spelt_out: Option<&'a Vec<usize>>,
    links: usize,
    shapes: Vec<Shape>,
    lines: usize,
    /// The column at which the store starts.
    left: usize,
}

fn piece(text: impl AsRef<str>, ink: Ink) -> Piece {
    Piece { text: clean(text.as_ref()).into_owned(), ink, ..Piece::default() }
}

fn span(pieces: &[Piece]) -> usize {
    pieces.iter().map(|piece| width(&piece.text)).sum()
}

impl<'a> Plan<'a> {
    pub fn new(
        view: &'a View,
        room: usize,
        selected: Option<usize>,
        with_garbage: bool,
        spelt_out: Option<&'a Vec<usize>>,
    ) -> Self {
        let title = view.now.owner().map_or("E".to_owned(), |owner| format!("E, in {owner}"));
        let older = view.len(Pane::Environment).saturating_sub(MOST_NAMES);
        let (shadowed, own) =
            view.now.environment().skip(older).partition(|binding| binding.shadowed);
        let mut environments: Vec<(String, Vec<Binding>)> = vec![(title, own)];
        let mut shadowed: Vec<Binding> = shadowed;
        // Only calls get a heading, and the frames that bring names back.
        for row in view.relevant_rows(Pane::Continuation, MOST_FRAMES, None) {
            let info = view
                .now
                .continuation()
                .nth(row.item)
                .filter(|_| !row.is_label)
                .map(|frame| frame.info);
            let is_call = info.as_ref().is_some_and(|info| info.call.is_some());
            let mut saved = info.and_then(|info| info.saved).unwrap_or_default();
            saved.retain(|binding| shadowed.iter().all(|own| own.cell != binding.cell) || is_call);
            shadowed.retain(|binding| saved.iter().all(|own| own.cell != binding.cell));
            if is_call || row.is_label || !saved.is_empty() {
                environments.push((format!("K: {}", [row.key, row.text].join(" ").trim()), saved));
            }
        }
        if !shadowed.is_empty() {
            environments.insert(1, ("shadowed".to_owned(), shadowed));
        }
        let names = environments
            .iter()
            .flat_map(|(_, bindings)| bindings)
            .map(|binding| width(&binding.spelling));
        let names = names.max().unwrap_or(0).min(room / 3);
        let mut plan = Self {
            view,
            room,
            spelt_out,
            links: 0,
            shapes: Vec::new(),
            lines: 0,
            left: names + 4 + GAP,
        };

        for (heading, bindings) in environments {
            plan.heading(&heading);
            for binding in bindings {
                let name = fit(&clean(&binding.spelling), names);
                let label = piece(
                    format!(" {}{name} ", " ".repeat(names - width(&name))),
                    if binding.shadowed { Ink::Dim } else { Ink::Name },
                );
                let Some(address) = binding.address else { continue };
                // A parameter may be a field, and a wire could only lead to the whole array.
                let field =
                    view.now.cell(address).and_then(|cell| Some((cell.part?.0.start, cell.place)));
                if let Some((header, place)) = field {
                    let pieces = vec![
                        label,
                        piece(format!("→@{address} {}", place.unwrap_or_default()), Ink::Plain),
                    ];
                    let line = plan.new_line();
                    plan.shapes.push(Shape { address: None, pieces, line, column: 0 });
                    plan.place(header, None, plan.left);
                    continue;
                }
                let pieces = vec![label, plan.pointer(address)];
                let line = plan.new_line();
                plan.shapes.push(Shape { address: None, pieces, line, column: 0 });
                plan.place(address, Some(line), plan.left);
            }
        }

        plan.rest(selected, with_garbage);
        plan
    }

    /// The cells that no name on show leads to.
    fn rest(&mut self, selected: Option<usize>, with_garbage: bool) {
        let view = self.view;
        let extent = self.view.len(Pane::Store);
        for (is_garbage, heading) in [(false, "also in S"), (true, "garbage")] {
            let candidates = selected
                .into_iter()
                .chain(extent.saturating_sub(4 * MOST_BOXES)..extent)
                .filter_map(|at| view.now.cell(at));
            let mut cells = Vec::from_iter(candidates.filter(|cell| {
                view.is_garbage(cell.address) == is_garbage && (with_garbage || !is_garbage)
            }));
            // Variables first, so that the arrows lead on from them.
            cells.sort_by_key(|cell| (Some(cell.address) != selected, cell.part.is_some()));
            let mut heading = Some(heading);
            for cell in cells {
                let start = cell.part.as_ref().map_or(cell.address, |part| part.0.start);
                if self.is_placed(start)
                    || self.boxes() >= MOST_BOXES && Some(cell.address) != selected
                {
                    continue;
                }
                heading.take().into_iter().for_each(|heading| self.heading(heading));
                let line = self.new_line();
                let name = fit(&clean(&value::names(&cell).unwrap_or_default()), self.room / 2);
                let column = self.left.max(if cell.part.is_none() { width(&name) + 2 } else { 0 });
                if cell.part.is_none() {
                    self.shapes.push(Shape {
                        address: None,
                        pieces: vec![piece(format!(" {name}"), Ink::Dim)],
                        line,
                        column: 0,
                    });
                }
                self.place(start, Some(line), column);
            }
        }
    }

    fn new_line(&mut self) -> usize {
        self.lines += 1;
        self.lines - 1
    }

    fn heading(&mut self, text: &str) {
        let line = self.new_line();
        self.shapes.push(Shape {
            address: None,
            pieces: vec![piece(fit(&clean(text), self.room.saturating_sub(3)), Ink::Dim)],
            line,
            column: 0,
        });
    }

    fn boxes(&self) -> usize {
        self.shapes.iter().filter(|shape| shape.address.is_some()).count()
    }

    fn is_placed(&self, address: usize) -> bool {
        self.shapes.iter().any(|shape| shape.address == Some(address))
    }

    fn pointer(&mut self, target: usize) -> Piece {
        self.links += 1;
        if self.spelt_out.is_none_or(|links| links.contains(&self.links)) {
            return Piece { link: Some((target, 0)), ..piece(format!("→@{target}"), Ink::Name) };
        }
        Piece { link: Some((target, self.links)), ..piece("●", Ink::Plain) }
    }

    /// Puts a box on `line` if it fits there, or else on a new one; and then what it points to.
    fn place(&mut self, address: usize, line: Option<usize>, column: usize) {
        if self.is_placed(address) || self.boxes() > MOST_BOXES {
            return;
        }
        let is_first = self
            .shapes
            .last()
            .is_some_and(|shape| shape.address.is_none() && Some(shape.line) == line);
        let pieces = self.pieces(address, if is_first { column } else { self.left });
        let size = span(&pieces);
        let is_linked = pieces.iter().any(|piece| piece.link.is_some());
        let last = self.room.saturating_sub(size + if is_linked { 2 } else { 0 });
        let (line, column) = match line {
            Some(line) if column <= last || is_first => (line, column),
            None if column <= last => (self.new_line(), column),
            _ => (self.new_line(), (self.left + GAP).min(last.max(self.left))),
        };
        let mut links = Vec::new();
        let mut at = column;
        for piece in &pieces {
            links.extend(piece.link.map(|link| (link.0, at)));
            at += width(&piece.text);
        }
        let ends_in_link = pieces.iter().rev().take(2).any(|piece| piece.link.is_some());
        self.shapes.push(Shape { address: Some(address), pieces, line, column });
        if let Some((target, _)) = links.pop_if(|_| ends_in_link) {
            self.place(target, Some(line), column + size + GAP);
        }
        // From the right, so that no arrow on its way down crosses the box of another.
        for (target, at) in links.into_iter().rev() {
            self.place(target, None, at + GAP);
        }
    }

    /// The box of a variable's cell, or of a whole array, pair or vector.
    fn pieces(&mut self, address: usize, column: usize) -> Vec<Piece> {
        let view = self.view;
        let cells = view
            .now
            .cell(address)
            .and_then(|cell| cell.part)
            .map_or(address..address + 1, |part| part.0);
        let is_header =
            view.now.cell(address).is_some_and(|cell| cell.value.kind() == ValueKind::ArrayHeader);
        let fields = cells.start + usize::from(is_header)..cells.end;
        let touched = view
            .reads
            .iter()
            .filter_map(|read| read.1)
            .chain(view.written.iter().map(|range| range.start));
        let centre = touched
            .filter(|at| fields.contains(at))
            .map(|at| at - fields.start)
            .next()
            .unwrap_or(0);
        let room = self.room.saturating_sub(column + 2);
        let first_link = self.links;
        let label = match cells.len() {
            1 => format!("@{address}"),
            _ => format!("@{address}–{}", cells.end - 1),
        };
        let ink = if view.is_garbage(address) { Ink::Dim } else { Ink::Plain };

        // Roomy if that fits, and else tight, with fewer and fewer fields.
        let mut pieces = Vec::new();
        let tight = (1..=fields.len().min(MOST_FIELDS)).rev().map(|count| ("", count));
        for (space, count) in [(" ", fields.len().min(MOST_FIELDS))].into_iter().chain(tight) {
            let shown = window(fields.len(), centre, count);
            self.links = first_link;
            pieces = vec![Piece {
                address: Some(address).filter(|_| is_header),
                ..piece(&label, Ink::Dim)
            }];
            pieces.push(piece(if shown.start > 0 { "[…│" } else { "[" }, ink));
            for cell in shown.clone().filter_map(|field| view.now.cell(fields.start + field)) {
                let is_last = cell.address + 1 == fields.start + shown.end;
                let share = room.saturating_sub(span(&pieces[..2]) + 2 * space.len()) / count;
                let most = if fields.len() == 1 {
                    share.saturating_sub(2)
                } else {
                    share.saturating_sub(1 + 2 * space.len()).max(11)
                };
                self.field(&cell, space, most, &mut pieces);
                pieces.extend((!is_last).then(|| piece(format!("{space}│"), ink)));
            }
            pieces.push(piece(
                if shown.end < fields.len() { "│…]".to_owned() } else { format!("{space}]") },
                ink,
            ));
            if span(&pieces) <= room {
                break;
            }
        }
        pieces
    }

    fn field(&mut self, cell: &Cell, space: &str, room: usize, pieces: &mut Vec<Piece>) {
        let view = self.view;
        let address = cell.address;
        let (sign, ink) = match () {
            _ if view.was_written(address) => ("*", Ink::Changed),
            _ if view.is_read(address) => ("›", Ink::Read),
            _ => (space, if view.is_garbage(address) { Ink::Dim } else { Ink::Plain }),
        };
        pieces.push(piece(sign, ink));
        if let Some(home) = cell.value.home() {
            return pieces.push(Piece { address: Some(address), ..self.pointer(home) });
        }
        let captured = Vec::from_iter(
            cell.value
                .captured()
                .filter_map(|link| Some((fit(&link.name, 12), link.address()?)))
                .take(1 + room / 8),
        );
        let id = view.now.cell_id(address);
        let whole = view.value(&cell.value, id, ROOMY);
        // An arrow says enough without its label, and a closure's name without its parameters.
        let has_labels =
            width(&whole) + captured.iter().map(|link| width(&link.0) + 3).sum::<usize>() <= room;
        let room = room.saturating_sub(2 * captured.len()).max(4);
        let text = match value::shortest(&cell.value, room) {
            _ if width(&whole) <= room => whole,
            Some(name) => name,
            None => view.value(&cell.value, id, room),
        };
        pieces.push(Piece { address: Some(address), ..piece(text, ink) });
        for (name, target) in captured {
            let label = if has_labels { format!(" {name} ") } else { " ".to_owned() };
            pieces.extend([piece(label, Ink::Name), self.pointer(target)]);
        }
    }

    /// The picture without its arrows; the arrows; and where each shape is, for them to avoid.
    pub fn draw(mut self) -> (Picture, Vec<Arrow>, Vec<Area>) {
        self.shapes.sort_by_key(|shape| (shape.line, shape.column));
        let target_of = |piece: &Piece| {
            let (address, number) = piece.link.filter(|link| link.1 > 0)?;
            Some((self.shapes.iter().position(|shape| shape.address == Some(address)), number))
        };
        // A line gets an empty row under it only if an arrow may need that.
        let mut is_airy = vec![false; self.lines];
        for shape in &self.shapes {
            for target in shape.pieces.iter().filter_map(|piece| target_of(piece)?.0) {
                let to = self.shapes[target].line;
                is_airy[to] |= to + 1 == shape.line;
            }
        }
        let rows = Vec::from_iter(is_airy.iter().scan(0, |row, &is_airy| {
            Some(std::mem::replace(row, *row + 1 + usize::from(is_airy)))
        }));

        let mut picture = Picture::default();
        let mut arrows = Vec::new();
        let mut areas = Vec::new();
        for shape in &self.shapes {
            let row = rows[shape.line];
            let mut column = shape.column;
            let end = shape.column + span(&shape.pieces);
            for (at, piece) in shape.pieces.iter().enumerate() {
                let link = target_of(piece);
                let start = column;
                column = picture.put(
                    row,
                    start,
                    &piece.text,
                    link.and_then(|link| link.0).map_or(piece.ink, Ink::Arrow),
                );
                picture.cells.extend(piece.address.map(|address| PlacedCell {
                    address,
                    row,
                    columns: start..column,
                }));
                let exit = (at + 2 >= shape.pieces.len()).then_some(end);
                arrows.extend(link.map(|(target, number)| Arrow {
                    number,
                    row,
                    column: start,
                    exit,
                    target,
                }));
            }
            areas.push(Area { row, columns: shape.column..end });
        }
        picture.rows.push(Vec::new());
        (picture, arrows, areas)
    }
}
