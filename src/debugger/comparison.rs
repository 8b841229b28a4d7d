//! Finds where two runs first differ: in what they write to a name, in their output, or in their outcome.

use std::collections::{BTreeSet, VecDeque};

use crate::error::Error;
use crate::machine::{BRIEF, Options, State, StoreKind, Write, Writes};
use crate::snapshot::{Runner, Snapshot};
use crate::source::text::{fit, quote};

/// The second run's writes wait for the first's, up to so many: 64 MiB.
const MOST_WAITING: usize = 1 << 21;
/// The output is compared as one more name.
const OUTPUT: usize = 0;

pub struct Comparison {
    runs: [Side; 2],
    names: Vec<String>,
    /// For each name: how many writes have agreed, and those of the second run that come next.
    agreed: Vec<u64>,
    ahead: Vec<VecDeque<Write>>,
    waiting: usize,
    /// The first run's next write, in its batch.
    next: usize,
}

struct Side {
    runner: Runner,
    writes: Writes,
    /// By site, the name that is written there, if both programs write it.
    names: Vec<Option<usize>>,
}

#[derive(Clone)]
pub struct Difference {
    /// In each run, the step after the write that differs, or else the last.
    pub steps: [u64; 2],
    what: What,
}

#[derive(Clone)]
enum What {
    /// The name, or none for the output; how many writes have agreed; and each run's next.
    Write(Option<String>, u64, [Option<Write>; 2]),
    Outcome,
}

impl Side {
    fn name_of(&self, write: &Write) -> Option<usize> {
        write.site.map_or(Some(OUTPUT), |site| *self.names.get(site.0 as usize)?)
    }

    /// Takes a batch of steps, and says whether there were any.
    fn advance(&mut self) -> Result<bool, Error> {
        self.writes.list.clear();
        if self.runner.state().has_ended() {
            return Ok(false);
        }
        self.runner.outcome().transpose()?;
        self.runner.record(&mut self.writes);
        Ok(true)
    }
}

impl Comparison {
    /// Both runners are at step 0.
    pub fn new(runners: [Runner; 2]) -> Self {
        let sites = runners.each_ref().map(|runner| runner.program().code().assignments());
        let [first, second] = sites
            .each_ref()
            .map(|sites| BTreeSet::from_iter(sites.iter().map(|site| site.1.clone())));
        let names =
            Vec::from_iter([String::new()].into_iter().chain(first.intersection(&second).cloned()));
        let mut sites = sites.into_iter();
        let runs = runners.map(|runner| {
            let mut by_site = Vec::new();
            for (site, name) in sites.next().unwrap_or_default() {
                by_site.resize(by_site.len().max(site.0 as usize + 1), None);
                by_site[site.0 as usize] = names.binary_search(&name).ok();
            }
            Side { runner, writes: Writes::default(), names: by_site }
        });
        Self {
            runs,
            agreed: vec![0; names.len()],
            ahead: vec![VecDeque::new(); names.len()],
            names,
            waiting: 0,
            next: 0,
        }
    }

    pub fn into_runners(self) -> [Runner; 2] {
        self.runs.map(|run| run.runner)
    }

    pub fn states(&self) -> [&State; 2] {
        self.runs.each_ref().map(|run| run.runner.state())
    }

    /// Takes a batch of steps. Once it knows, it returns the difference, if there is one.
    pub fn advance(&mut self) -> Result<Option<Option<Difference>>, Error> {
        while let Some(&write) = self.runs[0].writes.list.get(self.next) {
            if let Some(name) = self.runs[0].name_of(&write) {
                match self.ahead[name].pop_front() {
                    Some(other) if other.written == write.written => {
                        self.agreed[name] += 1;
                        self.waiting -= 1;
                    }
                    None if self.advance_second()? => return Ok(None),
                    other => return Ok(Some(Some(self.differ(name, [Some(write), other])))),
                }
            }
            self.next += 1;
        }
        self.next = 0;
        if self.runs[0].advance()? {
            return Ok(None);
        }
        let extra = self
            .ahead
            .iter()
            .enumerate()
            .filter_map(|(name, writes)| Some((name, *writes.front()?)));
        if let Some((name, write)) = extra.min_by_key(|extra| extra.1.step) {
            return Ok(Some(Some(self.differ(name, [None, Some(write)]))));
        }
        if self.advance_second()? {
            return Ok(None);
        }
        let [first, second] = self.runs.each_ref().map(|run| {
            let mut variables = run.runner.snapshot().final_variables();
            variables.iter_mut().for_each(|variables| variables.sort());
            let outcome = || {
                run.runner
                    .outcome()
                    .map(|outcome| outcome.map_err(|error| error.words().to_owned()))
            };
            variables.ok_or_else(outcome)
        });
        Ok(Some((first != second).then(|| Difference {
            steps: self.states().map(|state| state.step),
            what: What::Outcome,
        })))
    }

    fn advance_second(&mut self) -> Result<bool, Error> {
        if self.waiting > MOST_WAITING {
            return Err(Error::limit(
                "the second run is more than 2^21 (2,097,152) writes ahead of the first, and no difference is known yet",
            ));
        }
        let has_moved = self.runs[1].advance()?;
        for write in &self.runs[1].writes.list {
            if let Some(name) = self.runs[1].name_of(write) {
                self.ahead[name].push_back(*write);
                self.waiting += 1;
            }
        }
        Ok(has_moved)
    }

    fn differ(&self, name: usize, writes: [Option<Write>; 2]) -> Difference {
        let steps =
            [0, 1].map(|run| writes[run].map_or(self.states()[run].step, |write| write.step));
        Difference {
            steps,
            what: What::Write(
                (name != OUTPUT).then(|| self.names[name].clone()),
                self.agreed[name],
                writes,
            ),
        }
    }
}

impl Difference {
    /// `states` are the two runs at [`Difference::steps`].
    pub fn sentence(&self, states: [&Snapshot; 2]) -> String {
        let did = |run: usize| match &self.what {
            What::Write(_, _, writes) if writes[run].is_none() => "has ended without it".to_owned(),
            What::Write(Some(name), _, writes) => {
                let store = states[run].memory();
                let value = store.and_then(|store| {
                    Some(store.value(store.written().first()?.start).brief(BRIEF))
                });
                let index = writes[run]
                    .and_then(|write| write.written.index)
                    .map(|index| format!("[{index}]"));
                format!(
                    "writes {} to {name}{}",
                    value.unwrap_or_default(),
                    index.unwrap_or_default()
                )
            }
            What::Write(None, agreed, _) => {
                let text =
                    states[run].machine().output().map(|output| output.since(*agreed as usize));
                format!("prints {}", quote(&fit(&text.unwrap_or_default(), BRIEF)))
            }
            What::Outcome => match states[run].outcome() {
                Some(Ok(answer)) => format!("answers {}", fit(&answer, BRIEF)),
                Some(Err(error)) => format!("fails with `{}`", error.words()),
                None => String::new(),
            },
        };
        let subject = match &self.what {
            What::Write(Some(name), agreed, _) => format!("write {} to {name}", agreed + 1),
            What::Write(None, ..) => "the output".to_owned(),
            What::Outcome => "the outcome".to_owned(),
        };
        let [first, second] = self.steps;
        format!(
            "The runs first differ in {subject}: at step {first} the first {}, and at step {second} the second {}.",
            did(0),
            did(1)
        )
    }
}

/// The options that `spec` gives a second run of the same program, unless it names another program.
pub fn other_options(spec: &str, own: &Options) -> Result<Option<Options>, Error> {
    let mut options = own.clone();
    let is_named = |word: &str| {
        word.split_once('=').is_some_and(|(name, _)| name.chars().all(char::is_alphabetic))
    };
    if !spec.split_whitespace().all(is_named) {
        return Ok(None);
    }
    for word in spec.split_whitespace() {
        if !options.take_word(word)? {
            return Err(Error::usage(format!(
                "`{word}` is no option; there are scope, pass, store, space, set and choose"
            )));
        }
    }
    options.space = options.space.filter(|_| options.store != Some(StoreKind::Plain));
    Ok(Some(options))
}
