//! Threads, described.

use crate::languages::while_lang::machine::{Address, Cesk, Rule};
use crate::languages::while_lang::syntax::Item;
use crate::machine::{BRIEF, Log, Narration, ThreadInfo};
use crate::source::text::count;

impl Cesk {
    pub fn thread_name(&self, thread: usize) -> String {
        Vec::from_iter(self.threads.all[thread].path.iter().map(|fork| fork.number.to_string()))
            .join(".")
    }

    /// The state with another thread's C, E and K, to be looked at.
    pub fn in_thread(&self, thread: usize) -> Self {
        let mut state = Self { log: Log::default(), ..self.clone() };
        state.switch_to(thread);
        state
    }

    pub fn thread_infos(&self) -> Vec<ThreadInfo> {
        let info = |at: usize| {
            let state = self.in_thread(at);
            let fork = *self.threads.all[at].path.last()?;
            Some(ThreadInfo {
                name: self.thread_name(at),
                is_next: at == self.threads.current,
                can_move: self.turn.movable.contains(&at),
                own_frames: state.kont.len().saturating_sub(fork.frames),
                own_bindings: state
                    .env
                    .len()
                    .saturating_sub(fork.bindings.max(state.scope.base as usize)),
                machine: Box::new(state),
            })
        };
        (0..self.threads.all.len()).filter_map(info).collect()
    }

    pub fn name_in_other_thread(&self, address: Address) -> Option<String> {
        self.threads.all.iter().enumerate().filter(|(at, _)| *at != self.threads.current).find_map(
            |(at, thread)| {
                let slot = thread.env.iter().rev().take(32).find(|slot| slot.address == address)?;
                Some(format!(
                    "{} in thread {}",
                    self.tree.spelt(self.tree[slot.var].name),
                    self.thread_name(at)
                ))
            },
        )
    }

    /// Tells of the rules in `threads.rs`, and says whether this is one.
    pub fn tell_of_threads(&self, after: &Self, step: &mut Narration) -> bool {
        let s = self.tree.statement(after.control, BRIEF);
        match self.tree[self.control] {
            Item::Or(sides) => {
                let side = 1 + sides.iter().position(|side| side == after.control).unwrap_or(0);
                step.say(
                    format!("side {side} of {} is chosen: {s}", sides.iter().len()),
                    [("sᵢ", s)],
                );
            }
            Item::Par(branches) => step.say(
                format!(
                    "{} start; what follows waits for all of them",
                    count(branches.iter().len(), "thread")
                ),
                [],
            ),
            Item::Atomic(_) => {
                step.say("no other thread moves until this statement ends".to_owned(), [("s", s)])
            }
            Item::Await(test) => step.say(
                format!("{}, so the wait is over", self.working(test)),
                [("e", self.tree.code(test))],
            ),
            _ => return false,
        }
        true
    }

    /// Adds whose step it is, and whether that is its last.
    pub fn name_the_thread(&self, rule: Rule, after: &Self, step: &mut Narration) {
        let depth = |state: &Self| {
            state.threads.all.get(state.threads.current).map_or(0, |thread| thread.path.len())
        };
        let ending = match () {
            _ if after.threads.has_finished => "; the thread ends",
            _ if rule != Rule::Par && depth(after) < depth(self) => {
                "; the last thread ends, and so does the par"
            }
            _ => "",
        };
        if !self.threads.all.is_empty() {
            step.sentence = format!(
                "thread {}: {}{ending}",
                self.thread_name(self.threads.current),
                step.sentence
            );
        }
    }
}
