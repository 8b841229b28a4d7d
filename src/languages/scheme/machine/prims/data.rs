//! Pairs, lists, vectors, boxes, promises and procedures.

use super::PrimitiveCode::{Alloc, Control, Effect, Field, Pure, Test};
use super::{Action, Args, Change, MANY, Outcome, PrimitiveRow, arity_error};
use crate::error::Error;
use crate::languages::scheme::machine::value::Value;
use crate::limits;

macro_rules! is {
    ($pattern:pat) => {
        Test(|a| Ok(matches!(a.values[0], $pattern)))
    };
}
pub(super) use is;

const ORDINALS: [&str; 10] =
    ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

#[rustfmt::skip]
pub const ROWS: &[PrimitiveRow] = &[
    ("not false?", 1..=1, is!(Value::Bool(false))),
    ("boolean?", 1..=1, is!(Value::Bool(_))),
    ("boolean=?", 2..=2, Test(|a| {
        let boolean = |at| match a.values[at] {
            Value::Bool(it) => Ok(it),
            _ => Err(a.wrong(at, "boolean expected", "a boolean")),
        };
        Ok(boolean(0)? == boolean(1)?)
    })),
    ("void", 0..=MANY, Pure(|_| Ok(Value::Void))),
    ("void?", 1..=1, is!(Value::Void)),
    ("procedure?", 1..=1, is!(Value::Closure(..) | Value::Prim(_) | Value::Continuation(_))),
    ("call/cc", 1..=1, Control(|a| Ok(Action::CallCc(a.take(0))))),
    ("apply", 2..=MANY, Control(spread)),

    ("null? empty? stream-null?", 1..=1, is!(Value::Nil)),
    ("pair? cons? mpair?", 1..=1, is!(Value::Pair(_))),
    ("list?", 1..=1, Test(|a| Ok(a.length(&a.values[0]).is_some()))),
    ("cons mcons", 2..=2, Alloc(|a| Ok(Change::Pair(a.take(0), a.take(1))))),
    ("list", 0..=MANY, Alloc(|a| Ok(Change::List(a.take_all(), Value::Nil)))),
    ("list*", 1..=MANY, Alloc(|a| {
        let mut items = a.take_all();
        let tail = items.pop().unwrap_or(Value::Nil);
        Ok(Change::List(items, tail))
    })),
    ("mcar stream-car", 1..=1, Field(|a| a.pair(0))),
    ("mcdr rest", 1..=1, Field(|a| Ok(a.pair(0)? + 1))),
    ("car cdr caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar caaddr cadaar cadadr
      caddar cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr", 1..=1, Field(path)),
    ("first second third fourth fifth sixth seventh eighth ninth tenth", 1..=1, Field(|a| {
        let index = ORDINALS.iter().position(|&name| name == a.name).unwrap_or(0);
        let short = || a.wrong(0, "pair expected", &format!("a list that has a {} item", a.name));
        a.pairs(&a.values[0]).nth(index).ok_or_else(short)
    })),
    ("set-car! set-mcar!", 2..=2, Effect(|a| write(a.pair(0)?, a.take(1)))),
    ("set-cdr! set-mcdr!", 2..=2, Effect(|a| write(a.pair(0)? + 1, a.take(1)))),
    ("length", 1..=1, Pure(|a| a.length(&a.values[0]).map(Value::count).ok_or_else(|| a.not_a_list(0)))),
    ("list-ref", 2..=2, Field(|a| nth_pair(a, a.natural(1)?))),
    ("list-tail drop", 2..=2, Pure(|a| match a.natural(1)? {
        0 => Ok(a.take(0)),
        count => Ok(a.cell(nth_pair(a, count - 1)? + 1).clone()),
    })),
    ("take", 2..=2, Alloc(|a| {
        let count = a.natural(1)?;
        count.checked_sub(1).map(|last| nth_pair(a, last)).transpose()?;
        Ok(Change::List(a.pairs(&a.values[0]).take(count).map(|pair| a.cell(pair).clone()).collect(), Value::Nil))
    })),
    ("last", 1..=1, Field(|a| {
        let last = a.length(&a.values[0]).and_then(|_| a.pairs(&a.values[0]).last());
        last.ok_or_else(|| a.wrong(0, "list expected", "a list with an item in it"))
    })),
    ("last-pair", 1..=1, Pure(|a| {
        let last = a.pairs(&a.values[0]).find(|&pair| !matches!(a.cell(pair + 1), Value::Pair(_)));
        last.map(|pair| Value::Pair(pair as u32)).ok_or_else(|| a.wrong(0, "pair expected", "a list that has a last pair"))
    })),
    ("reverse", 1..=1, Alloc(|a| Ok(Change::List(a.list(0)?.into_iter().rev().collect(), Value::Nil)))),
    ("append", 0..=MANY, Alloc(|a| {
        let Some(last) = a.values.len().checked_sub(1) else { return Ok(Change::List(vec![], Value::Nil)) };
        let mut items = Vec::new();
        for at in 0..last {
            items.extend(a.list(at)?);
            if items.len() > limits::CELLS {
                return Err(limits::cells());
            }
        }
        Ok(Change::List(items, a.take(last)))
    })),

    ("vector?", 1..=1, is!(Value::Vector(..))),
    ("vector mvec ivec", 0..=MANY, Alloc(|a| Ok(Change::Vector(a.take_all())))),
    ("make-vector", 1..=2, Alloc(|a| {
        Ok(Change::Filled(a.natural(0)?, a.values.get_mut(1).map_or(Value::count(0), Value::take)))
    })),
    ("vector-length vec-len", 1..=1, Pure(|a| Ok(Value::count(a.vector(0)?.len())))),
    ("vector-ref vec-ref", 2..=2, Field(field)),
    ("vector-set! vec-set!", 3..=3, Effect(|a| write(field(a)?, a.take(2)))),
    ("vector-fill!", 2..=2, Effect(|a| Ok(Change::Write(a.vector(0)?, a.take(1))))),
    ("vector->list", 1..=1, Alloc(|a| Ok(Change::List(a.vector(0)?.map(|at| a.cell(at).clone()).collect(), Value::Nil)))),
    ("vector-copy", 1..=1, Alloc(|a| Ok(Change::Vector(a.vector(0)?.map(|at| a.cell(at).clone()).collect())))),
    ("list->vector", 1..=1, Alloc(|a| Ok(Change::Vector(a.list(0)?)))),

    // SMoL's pair is a vector of two.
    ("mpair pair", 2..=2, Alloc(|a| Ok(Change::Vector(a.take_all())))),
    ("left right", 1..=1, Field(side)),
    ("set-left! set-right!", 2..=2, Effect(|a| write(side(a)?, a.take(1)))),
    // The teaching languages' checks.
    ("%boolean", 1..=1, Pure(|a| match a.take(0) {
        holds @ Value::Bool(_) => Ok(holds),
        other => Err(Error::runtime("boolean expected", format!("in a teaching language a question is true or false, not {}", a.eval.brief(&other)))),
    })),
    ("%list", 1..=1, Pure(|a| match a.take(0) {
        list @ (Value::Nil | Value::Pair(_)) => Ok(list),
        other => Err(Error::runtime("list expected", format!("in a teaching language operand 2 of cons is a list, not {}", a.eval.brief(&other)))),
    })),
    ("%no-clause", 0..=0, Pure(|_| Err(Error::runtime("error", "every question of this cond is false")))),
    ("%two?", 1..=1, is!(Value::Vector(_, 2))),

    ("box?", 1..=1, is!(Value::Box(_))),
    ("box", 1..=1, Alloc(|a| Ok(Change::Box(a.take(0))))),
    ("unbox", 1..=1, Field(contents)),
    ("set-box!", 2..=2, Effect(|a| write(contents(a)?, a.take(1)))),

    // What `delay` and library.scm are made of.
    ("promise?", 1..=1, is!(Value::Promise(_))),
    ("%delay", 1..=1, Alloc(|a| Ok(Change::Promise(a.take(0))))),
    ("%forced? %promised", 1..=1, Field(promised)),
    ("%set-forced! %set-promised!", 2..=2, Effect(|a| write(promised(a)?, a.take(1)))),
    ("%checked", 2..=2, Pure(|a| checked(a, false))),
    ("%all-checked", 2..=2, Pure(|a| checked(a, true))),
];

fn write(address: usize, value: Value) -> Outcome<Change> {
    Ok(Change::Write(address..address + 1, value))
}

/// The cell that a name such as `cadr` leads to.
fn path(a: &mut Args) -> Outcome<usize> {
    let mut ways =
        a.name[1..a.name.len() - 1].bytes().rev().map(|letter| usize::from(letter == b'd'));
    let first = a.pair(0)? + ways.next().unwrap_or(0);
    let further = |at, way| {
        if let Value::Pair(pair) = *a.cell(at) { Some(pair as usize + way) } else { None }
    };
    ways.try_fold(first, further)
        .ok_or_else(|| a.wrong(0, "pair expected", &format!("a pair that has a {}", a.name)))
}

fn nth_pair(a: &Args, mut index: usize) -> Outcome<usize> {
    let pairs = || a.pairs(&a.values[0]);
    let most = a.eval.store.used();
    // A list that is longer than the store goes round.
    if index >= most
        && let Some(inside) = pairs().nth(most.saturating_sub(1))
    {
        let round = Value::Pair(inside as u32);
        let period = a.pairs(&round).skip(1).position(|pair| pair == inside).map_or(1, |at| at + 1);
        index -= (index + 1 - most).next_multiple_of(period);
    }
    pairs().nth(index).ok_or_else(|| {
        a.wrong(1, "index out of range", &format!("within {}", a.eval.brief(&a.values[0])))
    })
}

fn field(a: &mut Args) -> Outcome<usize> {
    let fields = a.vector(0)?;
    Ok(fields.start + a.index(1, 0..fields.len())?)
}

fn side(a: &mut Args) -> Outcome<usize> {
    let Value::Vector(left, 2) = a.values[0] else {
        return Err(a.wrong(0, "pair expected", "a vector of two"));
    };
    Ok(left as usize + usize::from(a.name.contains("right")))
}

fn contents(a: &mut Args) -> Outcome<usize> {
    if let Value::Box(at) = a.values[0] {
        Ok(at as usize)
    } else {
        Err(a.wrong(0, "box expected", "a box"))
    }
}

fn promised(a: &mut Args) -> Outcome<usize> {
    let Value::Promise(at) = a.values[0] else {
        return Err(a.wrong(0, "promise expected", "a promise"));
    };
    Ok(at as usize + usize::from(a.name.contains("promised")))
}

/// The second operand, if it is a list, or a list of lists of one length. The first is who needs that.
fn checked(a: &mut Args, is_many: bool) -> Outcome<Value> {
    let lists = if is_many { a.list(1)? } else { vec![a.values[1].clone()] };
    let blame = |words, what: String| {
        Err(Error::runtime(words, format!("{} is given {what}", a.eval.brief(&a.values[0]))))
    };
    match lists.iter().find(|list| a.length(list).is_none()) {
        Some(bad) => blame("list expected", format!("{}, which is not a list", a.eval.brief(bad))),
        None if lists.windows(2).any(|two| a.length(&two[0]) != a.length(&two[1])) => {
            blame("list expected", "lists of different lengths".to_owned())
        }
        None => Ok(a.take(1)),
    }
}

/// `apply`, which goes on here when it is applied to itself: the list may hold itself.
fn spread(a: &mut Args) -> Outcome<Action> {
    let mut values = a.take_all();
    for _ in 0..limits::NESTING {
        if values.len() < 2 {
            return Err(arity_error("apply", 2..=MANY, values.len()));
        }
        let last = values.len() - 1;
        let listed = Args { name: a.name, values: &mut values, eval: a.eval }.list(last)?;
        values.splice(last.., listed);
        match values.remove(0) {
            Value::Prim(prim) if prim.name() == "apply" => {}
            function => return Ok(Action::Call(function, values)),
        }
    }
    Err(limits::nesting())
}
