//! Makes step 0, and hands the rules to the driver.

use std::rc::Rc;

use super::ast::{Item, ItemId, Program};
use super::eval::Eval;
use super::io::parse_value;
use super::rules::{Cesk, Rule};
use super::store::{Env, Store, Value};
use crate::error::Error;
use crate::machine::{Input, Log, Machine, Options, Output, RuleSet, Rules, Stop};
use crate::memory::{Int, Stack};
use crate::source::text::{count, suggestion};

impl<S: Store> Cesk<S> {
    /// C is the program, E and S hold its globals, and K is empty.
    pub fn start(
        program: Rc<Program>,
        store: S,
        options: &Options,
    ) -> Result<Box<dyn Machine>, Error> {
        let globals = || program.globals.iter().map(|global| &program.names[global.0]);
        if let Some((name, _)) =
            options.globals.iter().find(|set| globals().all(|name| name != set.0))
        {
            let hint = match program.names.find(name) {
                Some(_) => ", as the program declares it".to_owned(),
                None => suggestion(name, globals()),
            };
            return Err(Error::usage(format!(
                "--set: `{name}` is not a global of this program{hint}"
            )));
        }
        if let Some(quota) =
            store.quota().filter(|quota| quota.is_bounded() && quota.capacity() < globals().len())
        {
            let (need, space) = (count(globals().len(), "cell"), quota.capacity());
            return Err(Error::runtime(
                "out of space",
                format!("the globals need {need}, but the space is {space}"),
            ));
        }
        let mut state = Self {
            program: program.clone(),
            control: program.root,
            env: Env::default(),
            store,
            kont: Stack::default(),
            input: Input::new(options.input.clone(), options.asks),
            output: Output::default(),
            answer: None,
            log: Log::default(),
            assigned: 0,
        };
        for &(name, _) in &program.globals {
            let set = options.globals.iter().rfind(|set| set.0 == program.names[name]);
            state.bind(name, set.map_or(Ok(Value::Int(Int::Small(0))), |set| parse_value(&set.1))?);
        }
        Ok(Box::new(state))
    }

    #[inline(always)]
    pub fn eval(&self) -> Eval<'_> {
        Eval { program: &self.program, env: &self.env, cells: self.store.cells() }
    }

    /// The item that the last step ran.
    pub fn last_item(&self) -> Item {
        self.program[ItemId::at(self.log.from)]
    }
}

impl<S: Store> Rules for Cesk<S> {
    type Rule = Rule;

    #[inline(always)]
    fn fire(&mut self) -> Result<Rule, Stop> {
        self.rule()
    }

    fn collect(&mut self, need: usize) -> Rule {
        self.collect_garbage(need)
    }

    fn has_answer(&self) -> bool {
        self.answer.is_some()
    }

    fn is_waiting(&self) -> bool {
        matches!(self.program[self.control], Item::Read(_)) && self.input.must_wait()
    }

    fn rule_name(&self, rule: Rule) -> &'static str {
        self.last_item().keyword().map_or(rule.name(), |keyword| keyword.rule_name(rule))
    }

    fn log(&self) -> &Log<Rule> {
        &self.log
    }

    fn log_mut(&mut self) -> &mut Log<Rule> {
        &mut self.log
    }
}
