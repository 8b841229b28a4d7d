//! The rules for the parts of an expression that take a step: calls above all.

use super::io::next_value;
use super::rules::{Answer, Cesk, Frame, Rule, Step};
use super::store::{Address, NO_CELL, Slot, Value};
use crate::languages::while_lang::syntax::{Expr, ExprId, ItemId, Mode, Part, ProcId};
use crate::limits;
use crate::machine::Stop;

/// A value that waits to be used, with the cell that it came from if that is a variable's or a field's.
#[derive(Clone, Default)]
pub struct Operand {
    pub value: Value,
    pub cell: Option<Address>,
}

/// Whose variables C can name.
#[derive(Clone, Copy, Default)]
pub struct Scope {
    /// The call, counted from 1; 0 is the top level.
    pub call: u32,
    /// Where that call's bindings start in `env`. In an argument that passes by name, they also end.
    pub base: u32,
    pub end: Option<u32>,
}

/// A call that is under way, or the use of a parameter that passes by name.
#[derive(Clone, Copy, Default)]
pub struct Call {
    /// The hole that waits for the value: the caller's C, its operands and its scope.
    pub item: ItemId,
    pub done: u32,
    pub first: u32,
    pub caller: Scope,
    /// The call in the program. Its arguments are the operands above the caller's own.
    pub site: ExprId,
    pub procedure: ProcId,
    /// The size of `env` before the call.
    pub base: u32,
    /// Under static scope, the call of the procedure that this one is declared in.
    pub link: u32,
}

impl From<Value> for Operand {
    fn from(value: Value) -> Self {
        Self { value, cell: None }
    }
}

impl Cesk {
    /// Gives C's parts their values, from left to right, up to the first that takes a step.
    #[inline(never)]
    pub(super) fn work_on_parts(&mut self) -> Result<Option<Rule>, Stop> {
        self.made = self.first + self.done..self.first + self.done;
        while let Some(&Part { expr, guard }) =
            self.tree.parts(self.control).get(self.done as usize)
        {
            let operand = match self.tree[expr] {
                _ if guard.is_some_and(|guard| !self.eval().holds(guard)) => Operand::default(),
                Expr::Call(call) => return self.call(expr, call as usize).map(Some),
                Expr::Input => return self.input().map(Some),
                Expr::Array(_) | Expr::Zeros(_) => return self.array(expr).map(Some),
                _ => match self.eval().named_argument(expr) {
                    Some((call, argument)) => return self.name(expr, call, argument).map(Some),
                    None => self.eval().operand(expr)?,
                },
            };
            self.fill_hole(operand);
        }
        Ok(None)
    }

    /// `call`: evaluate the arguments; push `call(the hole, E)`; bind the parameters; C = the body.
    fn call(&mut self, site: ExprId, call: usize) -> Step {
        let procedure = self.eval().callee(site, call)?;
        let count = self.tree[procedure].parameters.len();
        for at in 0..count {
            let argument = self.tree[self.tree.calls[call].arguments][at];
            let operand = self.eval().passed(argument, self.tree[procedure].parameters[at])?;
            self.set_operand(self.done + at as u32, operand);
        }
        self.store.reserve(self.cells_needed(procedure))?;
        let link = self.link_for(procedure);
        self.wait(Frame::Call, site, procedure, link)?;
        self.scope =
            Scope { call: self.calls.len() as u32, base: self.env.len() as u32, end: None };
        self.assigned = self.store.cells.len();
        for at in 0..count {
            let parameter = self.tree[procedure].parameters[at];
            let var = parameter.var;
            let argument = &self.operands[self.first as usize + at];
            match (parameter.mode, argument.cell) {
                _ if parameter.is_repeat => {}
                (Mode::Name, _) => self.env.push(Slot { var, address: NO_CELL }),
                (Mode::Reference, Some(address)) => self.env.push(Slot { var, address }),
                (Mode::Result, _) => self.bind(var, Value::default()),
                _ => self.bind(var, argument.value.clone()),
            }
        }
        for at in 0..self.tree[procedure].locals.len() {
            self.bind(self.tree[procedure].locals[at], Value::default());
        }
        self.first += count as u32;
        self.go_to(self.tree[procedure].body);
        Ok(Rule::Call)
    }

    /// `name`: push `name(the hole, E)`; C = the argument, in the E of the call that gave it.
    fn name(&mut self, site: ExprId, call: Call, argument: ItemId) -> Step {
        self.wait(Frame::Argument, site, call.procedure, 0)?;
        self.scope = call.scope_of_caller();
        self.go_to(argument);
        Ok(Rule::Name)
    }

    /// `argument`: evaluate it; pop the frame and restore its E; the value and its cell fill the hole.
    #[inline(never)]
    pub(super) fn argument(&mut self, argument: ExprId) -> Step {
        let operand = self.eval().operand(argument)?;
        if self.kont.top().is_none() {
            // Only the debugger evaluates an argument that nothing waits for.
            self.assigned = operand.cell.unwrap_or(NO_CELL);
            self.answer = Some(Answer::Value(operand.value));
            return Ok(Rule::Argument);
        }
        self.drop_frame();
        self.give(operand);
        Ok(Rule::Argument)
    }

    /// `read`: the input's next value fills the hole.
    fn input(&mut self) -> Step {
        self.fill_hole(next_value(&self.input)?.into());
        self.input.advance();
        self.assigned = NO_CELL;
        Ok(Rule::Read)
    }

    /// `array`: evaluate the fields, allocate; the location fills the hole.
    fn array(&mut self, expr: ExprId) -> Step {
        let mut fields = self.eval().fields(expr)?;
        self.assigned = self.store.allocate_array(&mut fields, 0)?;
        self.fill_hole(Value::Array(self.assigned).into());
        Ok(Rule::Array)
    }

    /// Pushes a frame in which C waits with the operands that it has so far.
    #[inline(always)]
    fn wait(
        &mut self,
        frame: Frame,
        site: ExprId,
        procedure: ProcId,
        link: u32,
    ) -> Result<(), Stop> {
        if self.kont.len() >= limits::CELLS {
            return Err(limits::frames().into());
        }
        let Self { control: item, done, first, scope: caller, .. } = *self;
        let base = self.env.len() as u32;
        self.calls.push(Call { item, done, first, caller, site, procedure, base, link });
        self.kont.push(|| frame);
        self.first += done;
        Ok(())
    }

    /// Gives a value to the hole that has just become C.
    #[inline(always)]
    pub(super) fn give(&mut self, operand: Operand) {
        self.made.start = self.first + self.done;
        self.fill_hole(operand);
    }

    #[inline(always)]
    fn fill_hole(&mut self, operand: Operand) {
        self.set_operand(self.done, operand);
        self.done += 1;
        self.made.end = self.first + self.done;
    }

    /// Above C's own operands the stack holds only leftovers, which are overwritten.
    #[inline(always)]
    pub(super) fn set_operand(&mut self, position: u32, operand: Operand) {
        match (self.first + position) as usize {
            at if at < self.operands.len() => self.operands[at] = operand,
            _ => self.operands.push(operand),
        }
    }

    #[inline(always)]
    fn cells_needed(&self, procedure: ProcId) -> usize {
        let procedure = &self.tree[procedure];
        let first = (self.first + self.done) as usize;
        let fresh = procedure.parameters.iter().zip(first..).filter(|&(parameter, at)| {
            match parameter.mode {
                Mode::Name => false,
                Mode::Reference => self.operands[at].cell.is_none(),
                _ => !parameter.is_repeat,
            }
        });
        fresh.count() + procedure.locals.len()
    }

    pub fn newest_call(&self) -> &Call {
        &self.calls[self.calls.len() - 1]
    }
}

impl Call {
    /// The caller's scope as it was at the call.
    pub fn scope_of_caller(self) -> Scope {
        Scope { end: self.caller.end.or(Some(self.base)), ..self.caller }
    }
}
