//! The rules for the parts of an expression that take a step: calls above all.

use super::io::next_value;
use super::rules::{Answer, Cesk, Frame, Rule, Step};
use super::store::{Address, NO_CELL, Slot, Value};
use crate::languages::while_lang::syntax::{
    Expr, ExprId, ItemId, Mode, Parameter, Part, ProcId, ResolvedCall,
};
use crate::limits;
use crate::machine::NoStep;
use crate::memory::seldom;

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
    /// The sizes of `env` and of K before the call.
    pub base: u32,
    pub depth: u32,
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
    pub(super) fn work_on_parts(&mut self) -> Result<Option<Rule>, NoStep> {
        self.was_done = self.done;
        while (self.done as usize) < self.tree.parts(self.control).len() {
            let tree = self.tree.clone();
            let part = &tree.parts(self.control)[self.done as usize];
            let rule = match &part.call {
                Some(call) => Some(self.call(part.expr, call)?),
                None => self.other_part(part)?,
            };
            if rule.is_some() {
                return Ok(rule);
            }
        }
        Ok(None)
    }

    #[cold]
    fn other_part(&mut self, &Part { expr, guard, .. }: &Part) -> Result<Option<Rule>, NoStep> {
        match (&self.tree[expr], self.eval().named_argument(expr)) {
            _ if guard.is_some_and(|guard| !self.eval().holds(guard)) => {
                self.fill_hole(Operand::default());
                Ok(None)
            }
            (&Expr::Call(call), _) => {
                let callee = self.eval().callee(expr, call as usize)?;
                self.call(expr, &self.tree.resolve_call(&self.tree.calls[call as usize], callee))
                    .map(Some)
            }
            (Expr::Input, _) => self.input().map(Some),
            (Expr::Array(_) | Expr::Zeros(_), _) => self.array(expr).map(Some),
            (_, Some((call, argument))) => self.name(expr, call, argument).map(Some),
            _ => {
                self.fill_hole(self.eval().operand(expr)?);
                Ok(None)
            }
        }
    }

    /// `call`: evaluate the arguments; push `call(the hole, E)`; bind the parameters; C = the body's
    /// first statement.
    #[inline(always)]
    fn call(&mut self, site: ExprId, call: &ResolvedCall) -> Step {
        let mut cells = call.locals.len();
        for (position, &(argument, parameter)) in (self.done..).zip(&call.arguments) {
            cells += match parameter.mode {
                Mode::Value if !parameter.is_repeat => {
                    self.set_operand(position, self.eval().value(argument)?.into());
                    1
                }
                _ => self.pass(position, argument, parameter)?,
            };
        }
        self.store.reserve(cells)?;
        self.wait(Frame::Call, site, call.callee, self.call_to(call.within))?;
        self.scope =
            Scope { call: self.calls.len() as u32, base: self.env.len() as u32, end: None };
        self.assigned = self.store.cells.len();
        for &(_, parameter) in &call.arguments {
            match parameter.mode {
                Mode::Value if !parameter.is_repeat => {
                    self.bind(parameter.var, self.operands[self.first as usize].value.clone())
                }
                _ => self.bind_parameter(parameter),
            }
            self.first += 1;
        }
        for &local in &call.locals {
            self.bind(local, Value::default());
        }
        let (first, rest) = call.body;
        if !rest.is_empty() {
            self.kont.push(|| Frame::Seq(rest));
        }
        self.go_to(first);
        Ok(Rule::Call)
    }

    /// Keeps an argument that is more than a value, and says how many fresh cells its parameter needs.
    #[cold]
    fn pass(
        &mut self,
        position: u32,
        argument: ExprId,
        parameter: Parameter,
    ) -> Result<usize, NoStep> {
        let operand = self.eval().passed(argument, parameter)?;
        let has_own_cell = parameter.has_own_cell(operand.cell.is_some());
        self.set_operand(position, operand);
        Ok(has_own_cell.into())
    }

    #[cold]
    fn bind_parameter(&mut self, Parameter { var, mode, is_repeat, .. }: Parameter) {
        let argument = &self.operands[self.first as usize];
        match (mode, argument.cell) {
            _ if is_repeat => {}
            (Mode::Value | Mode::ValueResult, _) | (Mode::Reference, None) => {
                self.bind(var, argument.value.clone())
            }
            (Mode::Result, _) => self.bind(var, Value::default()),
            (_, cell) => self.env.push(Slot { var, address: cell.unwrap_or(NO_CELL) }),
        }
    }

    /// `name`: push `name(the hole, E)`; C = the argument, in the E of the call that gave it.
    fn name(&mut self, site: ExprId, call: Call, argument: ItemId) -> Step {
        self.wait(Frame::Argument, site, call.procedure, 0)?;
        self.scope = call.scope_of_caller();
        self.go_to(argument);
        Ok(Rule::Name)
    }

    /// `argument`: evaluate it; pop the frame and restore its E; the value and its cell fill the hole.
    pub(super) fn argument(&mut self, argument: ExprId) -> Step {
        let operand = self.eval().operand(argument)?;
        if self.kont.top().is_none() {
            // Only the debugger evaluates an argument that nothing waits for.
            self.assigned = operand.cell.unwrap_or(NO_CELL);
            self.answer = Some(Answer::Value(operand.value));
            return Ok(Rule::Argument);
        }
        self.drop_frame();
        self.fill_hole(operand);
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
    ) -> Result<(), NoStep> {
        let depth = self.kont.len() as u32;
        if depth as usize >= limits::CELLS {
            return Err(limits::frames().into());
        }
        let Self { control: item, done, first, scope: caller, .. } = *self;
        let base = self.env.len() as u32;
        self.calls.push(Call { item, done, first, caller, site, procedure, base, depth, link });
        self.kont.push(|| frame);
        self.first += done;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn fill_hole(&mut self, operand: Operand) {
        self.set_operand(self.done, operand);
        self.done += 1;
    }

    /// Above C's own operands the stack holds only leftovers, which are overwritten.
    #[inline(always)]
    pub(super) fn set_operand(&mut self, position: u32, operand: Operand) {
        match (self.first + position) as usize {
            at if at < self.operands.len() => self.operands[at] = operand,
            _ => {
                seldom();
                self.operands.push(operand)
            }
        }
    }

    #[inline(always)]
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
