//! A snapshot as rows and pictures. The panes and the exports for people all read a [`View`].

mod code;
pub mod derivation;
mod environment;
pub mod picture;
mod row;
mod stack;
mod store;
mod threads;
pub mod value;

use std::ops::Range;
use std::rc::Rc;

pub use code::Shade;
pub use row::{Laid, Row, grouped, lay_out};

use crate::machine::{COLLECT, CellId, Narration, Read, Status, StoreView, Value, ValueKind};
use crate::memory::Bits;
use crate::snapshot::{Moment, Program, Snapshot, Thread};
use crate::source::Writer;
use crate::source::text::{count, fit, quote};

/// A bigger store is not searched for garbage at every step.
const QUICK_CELLS: usize = 65_536;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pane {
    #[default]
    Control,
    Environment,
    Store,
    Continuation,
}

impl Pane {
    /// The panes that a program's machine has.
    pub fn all(program: &Program) -> impl Iterator<Item = Self> + use<> {
        let has_store = program.definition().has_store();
        let all = [Self::Control, Self::Environment, Self::Store, Self::Continuation];
        all.into_iter().filter(move |&pane| has_store || pane != Self::Store)
    }

    /// The names of its views, as `:view` takes them.
    pub fn view_names(self, state: &Snapshot) -> Vec<&'static str> {
        let program = state.program();
        let derives = program.definition().derives;
        match self {
            Self::Control => {
                (0..program.view_count()).map(|view| program.view_name(view)).collect()
            }
            Self::Environment => vec!["names"],
            Self::Store => vec!["cells", "picture"],
            Self::Continuation => {
                let others = [
                    state.context().map(|_| "context"),
                    state.reworded().map(|_| "machine"),
                    derives.then_some("sequence"),
                    derives.then_some("tree"),
                ];
                ["frames"].into_iter().chain(others.into_iter().flatten()).collect()
            }
        }
    }

    pub fn letter(self) -> char {
        ['C', 'E', 'S', 'K'][self as usize]
    }

    pub fn name(self) -> &'static str {
        ["Control", "Environment", "Store", "Continuation"][self as usize]
    }
}

/// A state, with all that is worked out once for it.
#[derive(Clone)]
pub struct View {
    /// In the words of the listing on show.
    pub now: Snapshot,
    pub listing: usize,
    /// What the last step did, and what the next will do.
    pub did: Option<Rc<Narration>>,
    pub next: Option<Rc<Narration>>,
    /// The cells to mark as read, and their addresses if they have any.
    pub reads: Vec<(CellId, Option<usize>)>,
    /// If this is known, the other cells are garbage.
    pub reachable: Option<Rc<Bits>>,
    /// The cells whose values would answer a question, and whether each is part of a larger value.
    hidden: Vec<(CellId, bool)>,
    pub threads: Rc<[Thread]>,
    /// What the Continuation pane has in place of its frames, and what that is called.
    pub derivation: Option<(&'static str, Rc<[Row]>)>,
    /// The run that this one is compared with.
    pub other: Option<Snapshot>,
    /// The state before the last step, with the C, E and K of the thread that is on show now.
    earlier: Option<Snapshot>,
    /// The address that a question is about.
    asked: Option<usize>,
    /// What was reachable before the last step.
    was_reachable: Option<Rc<Bits>>,
    before: Option<Snapshot>,
    written: Vec<Range<usize>>,
}

impl View {
    pub fn new(moment: &Moment, listing: usize) -> Self {
        let is_as_written = moment.now.program().shows_file(listing);
        let worded =
            |state: &Snapshot| if is_as_written { state.as_written() } else { state.clone() };
        let moment =
            Moment { before: moment.before.as_ref().map(worded), now: worded(&moment.now) };
        let did = moment.last_step().map(Rc::new);
        let Moment { before, now } = moment;
        let next = now.next_step();
        let reads = next.iter().flat_map(|next| &next.reads);
        let mut view = Self {
            did,
            reads: reads.map(|read| (read.cell, read.address)).collect(),
            next: next.map(Rc::new),
            written: now.memory().map(StoreView::written).unwrap_or_default(),
            before,
            ..Self::still(now, listing)
        };
        let name = view.threads.iter().find(|thread| thread.is_next()).map(Thread::name);
        view.earlier = view.before.as_ref().and_then(|before| match before.threads().len() {
            0 if name.is_none() => Some(before.clone()),
            _ => before
                .threads()
                .find(|thread| Some(thread.name()) == name)
                .map(|thread| thread.state),
        });
        let size = view.len(Pane::Store).max(view.now.machine().depth());
        if size <= QUICK_CELLS {
            view.find_garbage();
        }
        let before = view
            .before
            .as_ref()
            .filter(|_| size <= QUICK_CELLS / 16 && view.now.rule() != Some(COLLECT));
        view.was_reachable =
            before.and_then(Snapshot::memory).map(|store| Rc::new(store.reachable()));
        view
    }

    /// A view with nothing marked, as of a frame or a closure that has been opened.
    pub fn still(now: Snapshot, listing: usize) -> Self {
        Self {
            threads: now.threads().collect(),
            derivation: None,
            other: None,
            earlier: None,
            now,
            listing,
            did: None,
            next: None,
            reads: vec![],
            reachable: None,
            hidden: Vec::new(),
            asked: None,
            was_reachable: None,
            before: None,
            written: vec![],
        }
    }

    pub fn program(&self) -> &Program {
        self.now.program()
    }

    pub fn store(&self) -> Option<&dyn StoreView> {
        self.now.memory()
    }

    /// Works out which cells are reachable, and says whether that is news.
    pub fn find_garbage(&mut self) -> bool {
        let found = self.store().filter(|_| self.reachable.is_none()).map(StoreView::reachable);
        found.map(|found| self.reachable = Some(Rc::new(found))).is_some()
    }

    /// Hides what the next step will do, and the value of the cell that is asked about.
    pub fn hiding(self, holder: Option<CellId>, asked: Option<usize>) -> Self {
        let is_part = |cell| Some(self.now.cell(self.store()?.find(cell)?)?.part.is_some());
        let new = holder.map(|cell| (cell, is_part(cell).unwrap_or(false)));
        let hidden = self.hidden.iter().copied().chain(new).collect();
        Self { next: None, reads: Vec::new(), hidden, asked: asked.or(self.asked), ..self }
    }

    fn is_hidden(&self, cell: CellId) -> bool {
        self.hidden.iter().any(|hidden| hidden.0 == cell)
    }

    /// The value of a cell, in about `room` columns.
    fn value(&self, value: &Value, cell: Option<CellId>, room: usize) -> String {
        let hides = |&(hidden, is_part): &(CellId, bool)| {
            cell == Some(hidden) || is_part && value.home().is_some()
        };
        match () {
            _ if self.hidden.iter().any(hides) => "?".to_owned(),
            _ if value.kind() == ValueKind::Continuation => {
                let held = cell.and_then(|cell| self.frames_held(self.store()?.find(cell)?));
                held.map_or_else(|| value.brief(room), |frames| fit(&frames, room))
            }
            _ => value.brief(room),
        }
    }

    /// The answer, cut to `room` columns, or the error; `None` while the machine runs.
    pub fn outcome(&self, room: usize) -> Option<Result<String, String>> {
        match self.now.machine().status() {
            Status::Running | Status::Waiting => None,
            Status::Answered => Some(Ok(Writer::phrase(room, |out| self.now.write_answer(out)))),
            Status::Failed(error) => Some(Err(error.headline())),
        }
    }

    /// The last `bytes` or so of the output.
    pub fn output(&self, bytes: usize) -> String {
        let output = self.now.machine().output();
        output.map(|output| output.since(output.len().saturating_sub(bytes))).unwrap_or_default()
    }

    /// What the last step added to the output, in quotes.
    pub fn printed(&self) -> Option<String> {
        let (old, new) = (self.before.as_ref()?.machine().output()?, self.now.machine().output()?);
        (new.len() > old.len()).then(|| fit(&quote(&new.since(old.len())), 400))
    }

    /// The notes for a pane's title. Each is shown whole or not at all.
    pub fn title(&self, pane: Pane) -> Vec<String> {
        let with_lost = |noun, size: fn(&Snapshot) -> usize, how: &str| {
            let lost = self.earlier.as_ref().map_or(0, size).saturating_sub(size(&self.now));
            let lost = (lost > 0).then(|| format!("{lost} {how}"));
            [count(size(&self.now), noun)].into_iter().chain(lost).collect()
        };
        let calls = self.now.calls_in(0..self.now.continuation().len());
        let thread = self.threads.iter().find(|thread| thread.is_next());
        match (pane, self.now.owner()) {
            (Pane::Environment, owner) if thread.is_some() => thread
                .map(|it| format!("thread {}", it.name()))
                .into_iter()
                .chain(owner.map(|it| format!("in {it}")))
                .collect(),
            (Pane::Continuation, _) if self.derivation.is_some() => {
                self.derivation.iter().map(|it| it.0.to_owned()).collect()
            }
            (Pane::Continuation, _) if thread.is_some() => {
                vec![count(self.threads.len(), "thread")]
            }
            (Pane::Control, _) => {
                let computed = self.now.computed().map(|value| format!("the value {value}"));
                vec![computed.unwrap_or(self.program().listing(self.listing).title.to_owned())]
            }
            (Pane::Environment, Some(owner)) => vec![format!("in {owner}")],
            (Pane::Environment, None) => {
                with_lost("name", |state| state.environment().len(), "gone")
            }
            (Pane::Store, _) => Vec::from_iter(self.store().map(|store| match store.quota() {
                Some(quota) if quota.is_bounded() => {
                    format!("{} of {}", store.used(), count(quota.capacity(), "cell"))
                }
                _ => count(store.used(), "cell"),
            })),
            (Pane::Continuation, _) if calls > 0 => vec![count(calls, "call")],
            (Pane::Continuation, _) => {
                with_lost("frame", |state| state.continuation().len(), "popped")
            }
        }
    }

    /// How many items a pane has: lines, bindings, addresses, or frames and the end of K.
    pub fn len(&self, pane: Pane) -> usize {
        match pane {
            Pane::Control => self.program().listing(self.listing).len(),
            Pane::Environment => self.now.environment().len(),
            Pane::Store => self.store().map_or(0, StoreView::extent),
            Pane::Continuation => {
                self.derivation.as_ref().map_or(self.now.continuation().len() + 1, |it| it.1.len())
            }
        }
    }

    /// A row for each item in a range. Control has [`View::code`] instead.
    pub fn rows(&self, pane: Pane, items: Range<usize>) -> Vec<Row> {
        match pane {
            Pane::Control => Vec::new(),
            Pane::Environment => self.bindings(items),
            Pane::Store => items.map(|address| self.cell(address)).collect(),
            Pane::Continuation => match &self.derivation {
                Some((_, rows)) => derivation::indented(&rows[items]),
                None => self.frames(items),
            },
        }
    }

    /// The `height` rows that matter most to this step, and to the item that is `selected`.
    pub fn relevant_rows(&self, pane: Pane, height: usize, selected: Option<usize>) -> Vec<Row> {
        match pane {
            Pane::Environment if self.len(pane) > height => {
                self.relevant_bindings(height, selected)
            }
            Pane::Store if self.len(pane) > height => self.relevant_cells(height, selected),
            Pane::Continuation if self.derivation.is_some() => {
                self.rows(pane, self.len(pane).saturating_sub(height)..self.len(pane))
            }
            Pane::Continuation if !self.threads.is_empty() => self.thread_rows(height),
            Pane::Continuation if self.len(pane) > height => self.relevant_frames(height, selected),
            _ => self.rows(pane, 0..height.min(self.len(pane))),
        }
    }

    pub fn was_written(&self, address: usize) -> bool {
        self.written.iter().any(|range| range.contains(&address))
    }

    pub fn is_read(&self, address: usize) -> bool {
        self.reads.iter().any(|read| read.1 == Some(address))
    }

    /// The fields that the last step read. E tells a variable's cell, but nothing tells a field's.
    pub fn fields_read(&self) -> impl Iterator<Item = &Read> {
        let reads = self.did.iter().filter(|did| did.rule != COLLECT).flat_map(|did| &did.reads);
        reads.filter(|read| {
            let is_field = |at| {
                self.now.cell_id(at) == Some(read.cell)
                    && self.store().and_then(|store| store.parts(at)).is_some()
            };
            !read.is_path && read.address.is_some_and(|at| is_field(at) && !self.was_written(at))
        })
    }

    /// Whether the last step has cut a cell off.
    pub fn is_new_garbage(&self, address: usize) -> bool {
        self.is_garbage(address)
            && self.was_reachable.as_ref().is_some_and(|old| old.contains(address))
    }

    pub fn is_garbage(&self, address: usize) -> bool {
        self.reachable.as_ref().is_some_and(|reachable| !reachable.contains(address))
    }
}

/// The cells that a step reads and does not write, such as `reads n @3, a[2] @7`.
pub fn reads_of(step: &Narration) -> Option<String> {
    let is_written = |at: usize| step.writes.iter().any(|cells| cells.contains(&at));
    name_cells(
        "reads",
        step.reads.iter().filter(|read| !read.is_path && !read.address.is_some_and(is_written)),
    )
}

pub fn name_cells<'a>(verb: &str, reads: impl Iterator<Item = &'a Read>) -> Option<String> {
    const MOST: usize = 5;
    let mut named = Vec::from_iter(
        reads.filter_map(|read| Some(format!("{}\u{a0}@{}", read.name, read.address?))),
    );
    if named.len() > MOST {
        let more = named.split_off(MOST - 1).len();
        named.push(format!("{more} more"));
    }
    (!named.is_empty()).then(|| format!("{verb} {}", named.join(", ")))
}

/// At most `size` of `len` rows, around `centre`.
pub fn window(len: usize, centre: usize, size: usize) -> Range<usize> {
    let start = centre.saturating_sub(size / 2).min(len.saturating_sub(size));
    start..len.min(start + size)
}
