//! Random commands under a tiny budget, against a history that keeps every state.

use std::cell::LazyCell;

use proptest::prelude::*;

use super::*;
use crate::machine::{COLLECT, CellId, Decision, EDIT, State, StoreView};
use crate::source::Site;
use crate::testing::seeded;
use crate::view::{Pane, View};

/// Each has a variable `n`, and those with a store collect often.
const PROGRAMS: [(&str, &str, Option<usize>); 5] = [
    (
        "a.imp",
        "int n; n := 30; for (var i := 0; i < 9; i++) { vec a = [n]; n := a[0] + 1 or n := 2 } par for (var j := 0; j < 9; j++) n := n - j",
        Some(12),
    ),
    (
        "a.imp",
        "int n; n := 27; while n != 1 do if n % 2 = 0 then n := n / 2 else { vec a = [n]; n := 3 * a[0] + 1; print n }",
        Some(9),
    ),
    (
        "a.while",
        "let n = 40; vec keep = [0, 0]
         do0 (n) {
           vec pair = [n, keep[0]]
           let i = 3
           do0 (i) { let x = i; keep[0] = keep[0] + x; i = i + -1 }
           if0 (keep[1]) keep[1] = pair else keep[1] = 0
           n = n + -1
         }
         keep[n + -1]",
        Some(20),
    ),
    (
        "a.scm",
        "(define n 0)
         (define (fib i) (set! n (modulo (+ n 1) 40))
           (if (< i 2) (call/cc (λ (k) (k i))) (+ (fib (- i 1)) (fib (- i 2)))))
         (fib 9)",
        Some(60),
    ),
    ("a.lam", "((λ (f x) (f (f (f (f x))))) (λ (f x) (f (f (f x)))) (λ (n) (+ n 1)) 0)", None),
];

enum Point {
    /// A kind or a rule, perhaps only if n is above this.
    Named(&'static str, Option<i64>),
    Line(Vec<Site>),
    Watch(CellId),
    /// A write to any variable called n.
    Name,
}

struct Naive {
    program: Program,
    settings: Settings,
    states: Vec<State>,
}

/// An edit may make a run endless.
const MOST_STEPS: u64 = 1500;

impl Naive {
    fn new((file, text, space): (&str, &str, Option<usize>)) -> Self {
        let program = Program::parse(file, text).unwrap();
        let options = Options { space, ..Options::default() };
        let settings = Settings { options, max_steps: Some(MOST_STEPS), ..Settings::default() };
        Self { program, settings, states: Vec::new() }.with(Vec::new())
    }

    /// A fresh run, with these decisions on its tape from the start.
    fn with(&self, decisions: Vec<Decision>) -> Self {
        let first = self.program.start(&self.settings.options).unwrap().state().clone();
        first.machine.tape().replace(decisions);
        let next = |state: &State| {
            let mut state = state.clone();
            (state.step < MOST_STEPS && state.advance()).then_some(state)
        };
        Self {
            program: self.program.clone(),
            settings: self.settings.clone(),
            states: std::iter::successors(Some(first), next).collect(),
        }
    }

    fn wrote(&self, step: usize, cell: CellId) -> bool {
        self.written(step).any(|(store, address)| store.identify(address) == Some(cell))
    }

    fn written(&self, step: usize) -> impl Iterator<Item = (&dyn StoreView, usize)> {
        let store = self.states[step].machine.describe().store();
        store
            .into_iter()
            .flat_map(|store| store.written().into_iter().flatten().map(move |at| (store, at)))
    }

    /// Looks n up in E, with no query.
    fn n(&self, step: usize) -> Option<i64> {
        let machine = self.states[step].machine.describe();
        let bindings = machine.bindings(0..machine.binding_count());
        bindings.iter().rfind(|binding| binding.name == "n")?.value.as_i64()
    }

    fn stops(&self, step: usize, point: &Point) -> bool {
        let machine = &*self.states[step].machine;
        let rule = self.states.get(step + 1).and_then(|next| next.machine.rule());
        let runs_c = rule.is_some_and(|rule| rule != COLLECT && rule != EDIT);
        match *point {
            Point::Watch(cell) => self.wrote(step, cell),
            Point::Name => self
                .written(step)
                .any(|(store, at)| store.cell(at).unwrap().place.as_deref() == Some("n")),
            Point::Line(ref sites) => runs_c && sites.contains(&machine.site()),
            Point::Named(name, least) => {
                (rule == Some(name) || runs_c && machine.kind() == name)
                    && (least.is_none() || self.n(step) > least)
            }
        }
    }

    fn landing(&self, from: usize, motion: Motion, points: &[Point]) -> usize {
        let last = self.states.len() - 1;
        let depth = |step: usize| self.states[step].machine.level();
        let (direction, arrives): (_, &dyn Fn(usize) -> bool) = match motion {
            Goto(step) => return last.min(step as usize),
            LastWrite(cell) => {
                return (0..from).rfind(|&step| self.wrote(step, cell)).unwrap_or(from);
            }
            Steps(way, count) => (way, &move |step| step.abs_diff(from) == count as usize),
            Continue(way) => (way, &|_| false),
            Motion::Until => (Forward, &|_| false),
            Over(way) => (way, &|step| depth(step) <= depth(from)),
            Out(way) => (way, &|step| depth(step) < self.states[from].machine.out_level()),
        };
        let ends =
            |&step: &usize| arrives(step) || points.iter().any(|point| self.stops(step, point));
        match direction {
            Forward => (from + 1..last).find(ends).unwrap_or(last),
            Back => (0..from).rfind(ends).unwrap_or(0),
        }
    }
}

/// All that the panes would show.
fn shown(program: &Program, moment: &Moment) -> Vec<(String, bool)> {
    let view = View::new(moment, 0);
    let rows = Pane::all(program).flat_map(|pane| view.rows(pane, 0..view.len(pane)));
    let rows = rows.map(|row| (row.key + &row.text + &row.notes.concat(), row.changed));
    rows.chain([(view.now.control().text().to_owned(), moment.now.state().has_ended())]).collect()
}

fn play(naive: &Naive, history_bytes: usize, commands: &[(u8, bool, usize)]) {
    let settings = Settings { history_bytes, ..naive.settings.clone() };
    let mut debugger = Debugger::new(naive.program.clone(), settings).unwrap();
    debugger.history =
        History::new(debugger.moment.now.state().clone(), 13, history_bytes, Some(MOST_STEPS));
    let definition = naive.program.definition();
    let mut edited = None;
    let mut points = Vec::new();
    for &(command, forward, number) in commands {
        let original = naive;
        let naive = edited.as_ref().unwrap_or(original);
        let from = debugger.step() as usize;
        let way = if forward { Forward } else { Back };
        let store = debugger.moment().now.memory().filter(|store| store.extent() > 0);
        let address = store.map(|store| number % store.extent());
        let cell = store.zip(address).and_then(|(store, address)| store.identify(address));
        let motion = match (command, cell) {
            (0, _) => {
                let names = definition
                    .kinds
                    .iter()
                    .copied()
                    .chain(definition.rules.iter().map(|rule| rule.name));
                let name = names.cycle().nth(number).unwrap();
                let least = forward.then_some(20);
                debugger
                    .command(&format!("break {name} {}", if forward { "if n > 20" } else { "" }))
                    .unwrap();
                points.push(Point::Named(name, least));
                continue;
            }
            (1, _) => {
                if debugger.command(&format!("break {}", number % 12)).is_ok() {
                    let mut steps =
                        Vec::from_iter(debugger.program.listing(0).steps_on(number % 12 - 1));
                    if steps.iter().any(|step| !["seq", "block"].contains(&step.1)) {
                        steps.retain(|step| !["seq", "block"].contains(&step.1));
                    }
                    points.push(Point::Line(steps.iter().map(|step| step.0).collect()));
                }
                continue;
            }
            (13, _) if store.is_some() => {
                let bound = naive.n(from).map(|_| Point::Watch(debugger.cell("n")));
                debugger.command("watch n").unwrap();
                points.push(bound.unwrap_or(Point::Name));
                continue;
            }
            (14, _) => {
                let expected = naive
                    .n(from)
                    .map_or("`n` is not in scope at this step".into(), |n| format!("n = {n}"));
                assert_eq!(debugger.says("print n"), expected);
                continue;
            }
            (15, _) => {
                // A watched cell does not outlive its run.
                debugger.breakpoints.delete(|point| point.cell().is_some());
                points.retain(|point| !matches!(point, Point::Watch(_)));
                assert!(debugger.save(&format!("\n{}", debugger.program.source().text)).is_empty());
                assert_eq!(debugger.step(), from as u64);
                continue;
            }
            (16..=18, _) => {
                debugger.breakpoints.delete(|point| point.cell().is_some());
                points.retain(|point| !matches!(point, Point::Watch(_)));
                let decided = match command {
                    16 => debugger.set(&format!("n = {}", number % 50)),
                    17 => debugger.unset(forward),
                    _ => debugger.choose_next(),
                };
                let Ok(step) = decided else { continue };
                let naive = edited.insert(original.with(debugger.decisions()));
                assert!(command != 16 || naive.n(step as usize) == Some(number as i64 % 50));
                debugger.start(Goto(step), 1);
                assert_eq!(debugger.finish(), step);
                assert_shows(naive, &debugger);
                continue;
            }
            (2, Some(cell)) => {
                let point = Breakpoint::watch_cell(address.unwrap(), None, &debugger.moment().now);
                debugger.breakpoints.insert(point.unwrap());
                points.push(Point::Watch(cell));
                continue;
            }
            (3, _) => {
                debugger.command("delete").unwrap();
                points.clear();
                continue;
            }
            (4, Some(cell)) => LastWrite(cell),
            (5 | 6, _) => Steps(way, 1 + number as u64 % if command == 5 { 2 } else { 300 }),
            (7 | 8, _) => Continue(way),
            (9, _) => Over(way),
            (10, _) => Out(way),
            _ => Goto(number as u64),
        };
        debugger.start(motion, 1);
        let step = if command == 8 {
            // An interrupted run may stop anywhere, but on a true state.
            (0..number % 8).for_each(|_| debugger.work());
            debugger.interrupt();
            debugger.finish() as usize
        } else {
            naive.landing(from, motion, &points)
        };
        assert_eq!(debugger.finish(), step as u64, "{motion:?} from {from}");
        assert_shows(naive, &debugger);
    }
}

fn assert_shows(naive: &Naive, debugger: &Debugger) {
    let step = debugger.step() as usize;
    let before = step.checked_sub(1).map(|step| naive.states[step].clone());
    let expected = Moment::new(&naive.program, before, naive.states[step].clone());
    assert_eq!(shown(&naive.program, debugger.moment()), shown(&naive.program, &expected));
}

#[test]
fn any_commands_land_where_a_history_that_keeps_everything_does() {
    let naive = LazyCell::new(|| PROGRAMS.map(Naive::new));
    let commands = prop::collection::vec((0..19u8, any::<bool>(), 0..1300usize), 1..40);
    let budget = prop::sample::select(vec![0, 10_000, 60_000]);
    proptest!(seeded(300), |(program in 0..PROGRAMS.len(), budget in budget, commands in commands)| {
        play(&naive[program], budget, &commands);
    });
}
