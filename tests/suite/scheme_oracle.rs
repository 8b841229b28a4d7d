//! A direct evaluator, in continuation-passing style, for the Scheme that `scheme_random.rs` generates.

use std::cell::RefCell;
use std::rc::Rc;

use num_bigint::BigInt;
use serde_json::Value as Tree;

#[derive(Clone)]
enum Value<'a> {
    Int(BigInt),
    Bool(bool),
    Fields(Rc<RefCell<Vec<Value<'a>>>>),
    Closure(Vec<&'a Tree>, &'a Tree, Env<'a>),
    Continuation(Then<'a, Value<'a>>),
}

type Cell<'a> = Rc<RefCell<Option<Value<'a>>>>;
type Env<'a> = Vec<(&'a Tree, Cell<'a>)>;
type Then<'a, T> = Rc<dyn Fn(T) -> Step<'a> + 'a>;

enum Step<'a> {
    Eval(&'a Tree, Env<'a>, Then<'a, Value<'a>>),
    Done(String),
}

fn items(tree: &Tree) -> &[Tree] {
    tree.as_array().unwrap()
}

fn with<'a>(env: &Env<'a>, name: &'a Tree, value: Option<Value<'a>>) -> Env<'a> {
    [&env[..], &[(name, Rc::new(value.into()))]].concat()
}

fn cell<'a>(env: &Env<'a>, name: &Tree) -> Option<Cell<'a>> {
    env.iter().rfind(|it| it.0 == name).map(|it| it.1.clone())
}

fn then<'a>(e: &'a Tree, env: Env<'a>, k: impl Fn(Value<'a>) -> Step<'a> + 'a) -> Step<'a> {
    Step::Eval(e, env, Rc::new(k))
}

/// Left to right.
fn each<'a>(
    all: Vec<&'a Tree>,
    env: Env<'a>,
    done: Vec<Value<'a>>,
    k: Then<'a, Vec<Value<'a>>>,
) -> Step<'a> {
    let Some(&next) = all.get(done.len()) else { return k(done) };
    then(next, env.clone(), move |value| {
        each(all.clone(), env.clone(), [&done[..], &[value]].concat(), k.clone())
    })
}

fn apply<'a>(
    function: Value<'a>,
    mut arguments: Vec<Value<'a>>,
    k: Then<'a, Value<'a>>,
) -> Step<'a> {
    match function {
        Value::Closure(names, body, env) => {
            let bind = |env, (name, value)| with(&env, name, Some(value));
            Step::Eval(body, names.into_iter().zip(arguments).fold(env, bind), k)
        }
        Value::Continuation(k) => k(arguments.remove(0)),
        _ => unreachable!("only functions are called"),
    }
}

fn primitive<'a>(name: &str, values: Vec<Value<'a>>, k: Then<'a, Value<'a>>) -> Step<'a> {
    use Value::*;
    let fields = |values| Fields(Rc::new(RefCell::new(values)));
    k(match (name, &values[..]) {
        ("*", [Int(a), Int(b)]) => Int(a * b),
        ("-", [Int(a), Int(b), Int(c)]) => Int(a - b - c),
        ("<", [Int(a), Int(b)]) => Bool(a < b),
        ("begin", [.., last]) => last.clone(),
        ("cons" | "vector" | "list", _) => fields(values),
        ("car", [Fields(all)]) => all.borrow()[0].clone(),
        ("cdr" | "cadr" | "vector-ref", [Fields(all), ..]) => all.borrow()[1].clone(),
        ("set-car!", [Fields(all), new]) => {
            std::mem::replace(&mut all.borrow_mut()[0], new.clone())
        }
        ("call/cc", [f]) => return apply(f.clone(), vec![Continuation(k.clone())], k),
        ("map", [f, Fields(two)]) => {
            let (f, two) = (f.clone(), two.borrow().clone());
            return apply(
                f.clone(),
                two[..1].to_vec(),
                Rc::new(move |a| {
                    let k = k.clone();
                    apply(
                        f.clone(),
                        two[1..].to_vec(),
                        Rc::new(move |b| k(fields(vec![a.clone(), b]))),
                    )
                }),
            );
        }
        _ => unreachable!("{name} is not generated so"),
    })
}

/// Gives each name in turn its value, and then evaluates the body.
fn initialise<'a>(
    pairs: Vec<(&'a Tree, &'a Tree)>,
    body: &'a Tree,
    env: Env<'a>,
    k: Then<'a, Value<'a>>,
) -> Step<'a> {
    let Some(&(name, e)) = pairs.first() else { return Step::Eval(body, env, k) };
    then(e, env.clone(), move |value| {
        cell(&env, name).unwrap().replace(Some(value));
        initialise(pairs[1..].to_vec(), body, env.clone(), k.clone())
    })
}

fn branch<'a>(
    test: &'a Tree,
    env: Env<'a>,
    k: impl Fn(bool, Env<'a>) -> Step<'a> + 'a,
) -> Step<'a> {
    then(test, env.clone(), move |value| k(!matches!(value, Value::Bool(false)), env.clone()))
}

fn cond<'a>(clauses: &'a [Tree], env: Env<'a>, k: Then<'a, Value<'a>>) -> Step<'a> {
    if clauses[0][0] == "else" {
        return Step::Eval(&clauses[0][1], env, k);
    }
    branch(&clauses[0][0], env, move |holds, env| {
        if holds {
            Step::Eval(&clauses[0][1], env, k.clone())
        } else {
            cond(&clauses[1..], env, k.clone())
        }
    })
}

fn eval<'a>(e: &'a Tree, env: Env<'a>, k: Then<'a, Value<'a>>) -> Step<'a> {
    let column =
        |bindings: &'a Tree, at: usize| Vec::from_iter(items(bindings).iter().map(|it| &it[at]));
    match e[0].as_str().filter(|_| cell(&env, &e[0]).is_none()) {
        _ if e.is_number() => k(Value::Int(e.as_i64().unwrap().into())),
        _ if e.is_string() => {
            let value = cell(&env, e).unwrap().borrow().clone();
            value.map_or(Step::Done("unassigned variable".to_owned()), |value| k(value))
        }
        Some("λ") => k(Value::Closure(items(&e[1]).iter().collect(), &e[2], env)),
        Some("displayln") => Step::Eval(&e[1][2], env, k),
        Some("if") => branch(&e[1], env, move |holds, env| {
            Step::Eval(&e[if holds { 2 } else { 3 }], env, k.clone())
        }),
        Some("cond") => cond(&items(e)[1..], env, k),
        Some(form @ ("and" | "or")) => branch(&e[1], env, move |holds, env| {
            if holds == (form == "or") {
                k(Value::Bool(holds))
            } else {
                Step::Eval(&e[2], env, k.clone())
            }
        }),
        Some("set!") => then(&e[2], env.clone(), move |value| {
            let old = cell(&env, &e[1]).unwrap().replace(Some(value));
            old.map_or(Step::Done("unassigned variable".to_owned()), |old| k(old))
        }),
        Some("let*") => then(&e[1][0][1], env.clone(), move |first| {
            let (env, k) = (with(&env, &e[1][0][0], Some(first)), k.clone());
            then(&e[1][1][1], env.clone(), move |second| {
                Step::Eval(&e[2], with(&env, &e[1][1][0], Some(second)), k.clone())
            })
        }),
        Some("letrec") => {
            let names = column(&e[1], 0);
            let env = names.iter().fold(env, |env, name| with(&env, name, None));
            initialise(names.into_iter().zip(column(&e[1], 1)).collect(), &e[2], env, k)
        }
        // (let () (define x e) (define (f p) e) e)
        Some("let") if e[2][0] == "define" => {
            let (header, body) = (&e[3][1], &e[3][2]);
            let env = with(&with(&env, &e[2][1], None), &header[0], None);
            cell(&env, &header[0]).unwrap().replace(Some(Value::Closure(
                vec![&header[1]],
                body,
                env.clone(),
            )));
            initialise(vec![(&e[2][1], &e[2][2])], &e[4], env, k)
        }
        Some("let") => {
            let at = if e[1].is_string() { 2 } else { 1 };
            let inner = with(&env, &e[1], None);
            let function = Value::Closure(column(&e[at], 0), &e[at + 1], inner.clone());
            cell(&inner, &e[1]).unwrap().replace(Some(function.clone()));
            each(
                column(&e[at], 1),
                env,
                Vec::new(),
                Rc::new(move |values| apply(function.clone(), values, k.clone())),
            )
        }
        Some(name) => each(
            items(e)[1..].iter().collect(),
            env,
            Vec::new(),
            Rc::new(move |values| primitive(name, values, k.clone())),
        ),
        None => each(
            items(e).iter().collect(),
            env,
            Vec::new(),
            Rc::new(move |mut values| apply(values.remove(0), values, k.clone())),
        ),
    }
}

/// The program's integer, or its error's words.
pub fn outcome(program: &Tree) -> String {
    let mut step = then(program, Vec::new(), |answer| {
        let Value::Int(n) = answer else { unreachable!("programs give numbers") };
        Step::Done(n.to_string())
    });
    loop {
        match step {
            Step::Eval(e, env, k) => step = eval(e, env, k),
            Step::Done(outcome) => return outcome,
        }
    }
}
