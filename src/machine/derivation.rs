//! A run in the textbook's notation: as a sequence of configurations, or as a tree of judgements.

use std::rc::Rc;

use super::Machine;

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "terminal", derive(clap::ValueEnum))]
pub enum Style {
    Sequence,
    Tree,
}

/// Text is made only for the lines that are shown, and only as long as there is room for.
pub type Later<T> = Rc<dyn Fn(usize) -> T>;

/// A state: the names that are visible, each with its value as an answer would have it.
pub type Variables = Vec<NamedValue>;

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NamedValue {
    pub name: String,
    pub spelling: String,
    pub value: String,
}

/// One of the statements that a `;` joins.
#[derive(Clone)]
pub struct Statement {
    pub text: String,
    pub is_loop: bool,
}

/// A configuration of a sequence, or a node of a tree.
#[derive(Clone)]
pub struct Line {
    pub depth: usize,
    /// The rule that has led to the configuration, or that proves the node.
    pub rule: Option<&'static str>,
    /// The machine's step at which the line starts.
    pub step: u64,
    /// A final configuration has none.
    pub statements: Later<Vec<Statement>>,
    pub before: Later<Variables>,
    /// A node has these two once it is proved. `exit` is a value, or what has left it early.
    pub after: Option<Later<Variables>>,
    pub exit: Option<String>,
}

/// Watches a run, and writes its derivation. It evaluates nothing itself.
pub trait Deriver {
    /// Hears of the step that has led from `before` to `after`, which is at `step`.
    fn hear(&mut self, before: &dyn Machine, after: &dyn Machine, step: u64);
    /// In a tree, each conclusion comes before its premises.
    fn lines(&self) -> &[Line];
}
