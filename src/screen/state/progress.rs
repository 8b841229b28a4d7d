//! The user's way through a document: its runs, its stops, and the commands on the way to one.

use std::collections::{BTreeMap, HashMap, HashSet, VecDeque};

use super::sheet::Sheet;

use crate::debugger::document::Document;
use crate::debugger::lesson::{Lesson, Stop};
use crate::debugger::{Debugger, Settings};
use crate::error::Error;
use crate::machine::Decision;

pub struct Progress {
    pub document: Document,
    pub lesson: Lesson,
    pub settings: Settings,
    /// The run that the debugger has, and the debuggers of the others that have been visited.
    pub run: usize,
    pub parked: HashMap<usize, Debugger>,
    pub stop: Option<usize>,
    /// Each stop that has been reached.
    pub arrivals: HashMap<usize, Arrival>,
    pub script: VecDeque<Task>,
    /// The lines of the commands that have been run and must not run twice, such as `input`.
    pub spent: HashSet<usize>,
    /// Why the last stop that was headed for was not reached.
    pub failure: Option<Error>,
    /// By line, the commands that have probably not done what was meant.
    pub slips: BTreeMap<usize, Error>,
    /// The last table that was on show, which the next stop may go on with.
    pub table: Option<Sheet>,
    /// The first row of the stop's text that is on show.
    pub top: usize,
    /// The answer has been revealed without a guess, so all the replies show in place of the text.
    pub shows_replies: bool,
}

/// All that a stop leaves to the next.
#[derive(Clone, Default)]
pub struct Arrival {
    pub step: u64,
    pub decisions: Vec<Decision>,
    /// What follows `versus`, and that run's lead.
    pub versus: Option<(String, i64)>,
}

/// One thing to do as soon as the debugger is at rest. Lines are the lesson's.
#[rustfmt::skip]
pub enum Task {
    Command { line: usize, text: String },
    /// The command's motion should have ended at this step, or else at its breakpoint.
    Check { line: usize, text: String, step: Option<u64> },
    /// A command that the user typed while the machine ran.
    Typed(String),
    Goto(u64),
    /// Back to the panes as they first show.
    #[cfg(any(feature = "web", test))]
    Clear,
    Arrive(usize),
}

impl Progress {
    pub fn new(document: Document, settings: Settings) -> Result<Self, Error> {
        Ok(Self {
            lesson: document.lesson()?,
            document,
            settings,
            run: 0,
            parked: HashMap::new(),
            stop: None,
            arrivals: HashMap::new(),
            script: VecDeque::new(),
            spent: HashSet::new(),
            failure: None,
            slips: BTreeMap::new(),
            table: None,
            top: 0,
            shows_replies: false,
        })
    }

    /// The runs of a lesson share the memory for history.
    pub fn settings_of(&self, run: usize) -> Settings {
        let options = self.lesson.runs[run].options_over(&self.settings.options);
        Settings {
            options,
            history_bytes: self.settings.history_bytes / self.lesson.runs.len(),
            ..self.settings
        }
    }

    pub fn start(&self, run: usize) -> Result<Debugger, Error> {
        let mut debugger =
            Debugger::new(self.lesson.runs[run].program.clone(), self.settings_of(run))?;
        debugger.look_ahead();
        Ok(debugger)
    }

    pub fn current(&self) -> Option<&Stop> {
        self.lesson.stops.get(self.stop?)
    }

    /// Adds a stop after those of the current run, and returns its index.
    pub fn add(&mut self, note: Stop) -> usize {
        let at = self.lesson.stops.partition_point(|stop| stop.run <= note.run);
        self.lesson.stops.insert(at, note);
        self.arrivals.retain(|&stop, _| stop < at);
        at
    }
}
