//! A random program as a bare tree, so that it can be spoilt and shrunk with no regard for its grammar.

use super::pairs::TestLanguage;
use crate::source::sexp::{self, Sexp};
use crate::source::text::quote;

#[derive(Clone, PartialEq)]
pub enum Sketch {
    /// A name or a keyword.
    Word(String),
    /// Printed as it is, such as a number.
    Literal(String),
    List(Vec<Sketch>),
}

impl From<&str> for Sketch {
    fn from(word: &str) -> Self {
        Self::Word(word.to_owned())
    }
}

impl From<i64> for Sketch {
    fn from(n: i64) -> Self {
        Self::Literal(n.to_string())
    }
}

macro_rules! list {
    ($($part:expr),*) => { Sketch::List(vec![$(Sketch::from($part)),*]) };
}
pub(super) use list;

impl Sketch {
    /// Reads one of our own s-expressions.
    pub fn read(text: &str) -> Self {
        fn convert(form: &Sexp, text: &str) -> Sketch {
            match (form.span.of(text), form.as_list()) {
                (json, _) if serde_json::from_str::<serde_json::Value>(json).is_ok() => {
                    Sketch::Literal(json.to_owned())
                }
                (_, Some(parts)) => {
                    Sketch::List(parts.iter().map(|part| convert(part, text)).collect())
                }
                (word, None) => word.into(),
            }
        }
        convert(&sexp::read(text).expect("our own s-expressions are well formed").forms[0], text)
    }

    pub fn parts(&self) -> &[Self] {
        if let Self::List(parts) = self { parts } else { &[] }
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Word(_) => 8,
            Self::Literal(text) => {
                2 + text.len().min(3) + usize::from(!text.starts_with('0')) + text.len() / 4
            }
            Self::List(parts) => 8 + parts.iter().map(Self::size).sum::<usize>(),
        }
    }

    /// The path to every node below this one, outer ones first.
    pub fn paths(&self) -> Vec<Vec<usize>> {
        let mut paths = vec![(self, Vec::new())];
        let mut at = 0;
        while let Some((node, path)) = paths.get(at).cloned() {
            paths.extend(
                node.parts()
                    .iter()
                    .enumerate()
                    .map(|(index, part)| (part, [&path[..], &[index]].concat())),
            );
            at += 1;
        }
        paths.into_iter().skip(1).map(|found| found.1).collect()
    }

    pub fn at(&self, path: &[usize]) -> &Self {
        path.iter().fold(self, |node, &index| &node.parts()[index])
    }

    /// A copy with `nodes` in the place of the one at `path`.
    pub fn spliced(&self, path: &[usize], nodes: Vec<Self>) -> Self {
        let nodes = if path.len() == 1 {
            nodes
        } else {
            vec![self.parts()[path[0]].spliced(&path[1..], nodes)]
        };
        Self::List([&self.parts()[..path[0]], &nodes, &self.parts()[path[0] + 1..]].concat())
    }

    /// A copy with `new` for every `old`.
    pub fn substituted(&self, old: &Self, new: &Self) -> Self {
        match self {
            _ if self == old => new.clone(),
            Self::List(parts) => {
                Self::List(parts.iter().map(|part| part.substituted(old, new)).collect())
            }
            _ => self.clone(),
        }
    }

    /// On one line if it is short, and otherwise with a line for each of its own parts.
    pub fn text(&self, language: TestLanguage) -> String {
        let line = self.printed(language, " ");
        if line.len() < 72 { line } else { self.printed(language, "\n ") }
    }

    fn printed(&self, language: TestLanguage, gap: &str) -> String {
        let parts = || Vec::from_iter(self.parts().iter().map(|part| part.printed(language, " ")));
        match (self, language) {
            (Self::Word(word), TestLanguage::Json) => quote(word),
            (Self::Word(text) | Self::Literal(text), _) => text.clone(),
            (_, TestLanguage::Json) => format!("[{}]", parts().join(&format!(",{gap}"))),
            (_, TestLanguage::Core) => format!("({})", parts().join(gap)),
        }
    }
}
