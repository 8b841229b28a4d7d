//! Constants: `quote` and `quasiquote`.

use super::core::{Core, Form};
use super::expand::{Expanded, Expander, malformed};
use super::{Constant, Ingredient, Literal};
use crate::error::Error;
use crate::memory::Text;
use crate::source::deep::deep;
use crate::source::sexp::{Sexp, Shape};

impl Expander<'_> {
    pub fn quoted(&mut self, datum: &Sexp, span: crate::source::Span) -> Expanded {
        let mut constant = Constant::default();
        self.add_datum(datum, &mut constant)?;
        if let [Ingredient::Plain(value)] = &constant.recipe[..] {
            return Ok(Core::literal(span, value.clone()));
        }
        self.tree.constants.push(constant);
        Ok(Core::new(span, Form::Quote(self.tree.constants.len() as u32 - 1), Vec::new()))
    }

    fn add_datum(&mut self, datum: &Sexp, constant: &mut Constant) -> Result<(), Error> {
        // Equal literals are the same, as in Racket.
        let mut text = |text: &str| match self.texts.get(text) {
            Some(known) => Ok(known.clone()),
            None => {
                Text::new(text).inspect(|new| _ = self.texts.insert(text.to_owned(), new.clone()))
            }
        };
        let plain = match &datum.shape {
            Shape::Number(n) => Literal::Number(n.clone()),
            Shape::Bool(holds) => Literal::Bool(*holds),
            Shape::Char(c) => Literal::Char(*c),
            Shape::Symbol(name) => Literal::Symbol(text(name)?),
            Shape::String(string) => Literal::String(text(string)?),
            Shape::Foreign(_) => return Err(datum.refusal()),
            Shape::List(items) if items.is_empty() => Literal::Nil,
            Shape::List(items) | Shape::Dotted(items) | Shape::Vector(items) => {
                deep(|| items.iter().try_for_each(|item| self.add_datum(item, constant)))?;
                let (whole, cells) = match datum.shape {
                    Shape::Vector(_) => (Ingredient::Vector(items.len()), items.len()),
                    Shape::Dotted(_) => (Ingredient::List(items.len() - 1), 2 * items.len() - 2),
                    _ => (Ingredient::List(items.len()), 2 * items.len()),
                };
                constant.recipe.extend(
                    datum
                        .as_list()
                        .map(|_| Ingredient::Plain(Literal::Nil))
                        .into_iter()
                        .chain([whole]),
                );
                constant.cells += cells;
                return Ok(());
            }
        };
        constant.recipe.push(Ingredient::Plain(plain));
        Ok(())
    }

    /// `level` counts the quasiquotes inside the outermost.
    pub fn template(&mut self, datum: &Sexp, level: usize) -> Expanded {
        match self.holes(datum, level)? {
            Some(built) => Ok(built),
            None => self.quoted(datum, datum.span),
        }
    }

    /// The code that builds a template, or `None` if it is a constant.
    fn holes(&mut self, datum: &Sexp, level: usize) -> Result<Option<Core>, Error> {
        let (Shape::List(items) | Shape::Dotted(items) | Shape::Vector(items)) = &datum.shape
        else {
            return Ok(None);
        };
        let is_list = datum.as_list().is_some();
        let span = datum.span;
        let level = match mark(datum) {
            Some(("unquote", inside)) if level == 0 => return self.expr(inside).map(Some),
            Some(("unquote-splicing", _)) if level == 0 => {
                return Err(malformed("unquote-splicing", span));
            }
            Some(("quasiquote", _)) => level + 1,
            Some(_) => level - 1,
            None => level,
        };
        // `(a . ,b)` has been read as `(a unquote b)`.
        let (items, tail) = match &items[..] {
            [items @ .., word, tail]
                if is_list
                    && level == 0
                    && !items.is_empty()
                    && word.as_symbol() == Some("unquote") =>
            {
                (items, Some((tail, true)))
            }
            [items @ .., tail] if matches!(datum.shape, Shape::Dotted(_)) => {
                (items, Some((tail, false)))
            }
            items => (items, None),
        };
        let mut parts = Vec::new();
        for item in items {
            let spliced = mark(item).filter(|mark| mark.0 == "unquote-splicing" && level == 0);
            let built =
                deep(|| spliced.map_or_else(|| Ok(None), |(_, list)| self.expr(list).map(Some)))?;
            parts.push((
                item,
                built.is_some(),
                if built.is_some() { built } else { deep(|| self.holes(item, level))? },
            ));
        }
        let built_tail = match tail {
            Some((tail, true)) => Some(self.expr(tail)?),
            Some((tail, false)) => deep(|| self.holes(tail, level))?,
            None => None,
        };
        if built_tail.is_none() && parts.iter().all(|part| part.2.is_none()) {
            return Ok(None);
        }
        let mut rest = match (built_tail, tail) {
            (Some(built), _) => Some(built),
            (None, tail) => tail.map(|(tail, _)| self.quoted(tail, tail.span)).transpose()?,
        };
        let mut run: Vec<Core> = Vec::new();
        let [list, list_onto] = ["list", "list*"].map(|name| self.prim(name));
        let join = |run: &mut Vec<Core>, rest: Option<Core>| match rest {
            _ if run.is_empty() => rest,
            Some(rest) => {
                Some(Core::apply(span, list_onto, run.drain(..).rev().chain([rest]).collect()))
            }
            None => Some(Core::apply(span, list, run.drain(..).rev().collect())),
        };
        for (item, is_spliced, built) in parts.into_iter().rev() {
            let part = built.map_or_else(|| self.quoted(item, item.span), Ok)?;
            if is_spliced {
                rest = Some(Core::apply(
                    span,
                    self.prim("append"),
                    std::iter::once(part).chain(join(&mut run, rest)).collect(),
                ));
            } else {
                run.push(part);
            }
        }
        let list = join(&mut run, rest);
        Ok(if let Shape::Vector(_) = datum.shape {
            list.map(|list| Core::apply(span, self.prim("list->vector"), vec![list]))
        } else {
            list
        })
    }
}

/// What `` ` ``, `,` or `,@` was read as, and the datum after it.
fn mark<'s>(datum: &'s Sexp) -> Option<(&'s str, &'s Sexp<'s>)> {
    let [word, inside] = datum.as_list()? else { return None };
    Some((
        word.as_symbol()
            .filter(|word| ["quasiquote", "unquote", "unquote-splicing"].contains(word))?,
        inside,
    ))
}
