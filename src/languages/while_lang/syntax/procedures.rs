//! Variables, procedures and calls, and which procedure a name means.

use std::ops::Index;

use super::{ExprId, Fields, Item, ItemId, Items, Tree};
use crate::error::Error;
use crate::machine::{Passing, Scoping};
use crate::source::Name;
use crate::source::text::{count, suggestion};

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct VarId(pub u32);

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct ProcId(pub u32);

/// The group of the program's own statements.
pub const TOP_GROUP: usize = 0;

/// One declaration of a variable. The checker fills in all but the name.
#[derive(Clone, Copy, Default)]
pub struct Variable {
    pub name: Name,
    pub owner: Option<ProcId>,
    /// The binding's position in E, counted from where its owner's call starts.
    pub slot: u32,
    /// The newest variable that is in scope where this one is declared.
    pub outer: Option<VarId>,
    /// For a parameter, its position in the list.
    pub position: Option<usize>,
}

/// Where a use of a variable finds its binding.
#[derive(Clone, Copy)]
pub enum Home {
    /// The binding is at this slot of the running call, or of the top level.
    Own(u32),
    /// The variable is declared outside the procedure.
    Outer(VarId),
    /// The binding is the newest of that name in E.
    Newest,
}

/// How an argument reaches its parameter.
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Value,
    Result,
    ValueResult,
    Reference,
    Name,
}

#[derive(Clone, Copy)]
pub struct Parameter {
    pub var: VarId,
    pub mode: Mode,
    /// The program says how the parameter passes, so `--pass` does not.
    pub is_marked: bool,
    /// An earlier parameter, before the `;`, is the same variable.
    pub is_repeat: bool,
}

#[derive(Clone, Default)]
pub struct Procedure {
    pub name: Name,
    pub parameters: Vec<Parameter>,
    /// How many parameters stand before a `;`. With one, the body's undeclared names are its own.
    pub semicolon: Option<usize>,
    pub locals: Vec<VarId>,
    pub body: ItemId,
    /// The return at the body's end.
    pub end: ItemId,
    /// The procedure and the group that the declaration stands in, and the newest variable above it.
    pub owner: Option<ProcId>,
    pub group: usize,
    pub sees: Option<VarId>,
}

#[derive(Clone)]
pub struct CallSite {
    pub name: Name,
    pub arguments: Fields,
    pub semicolon: Option<usize>,
    pub group: usize,
    /// From the checker, unless the callee is found only at the call.
    pub callee: Option<ProcId>,
    /// If an argument passes by name: an [`Item::Argument`](super::Item) for each.
    pub items: Items,
}

/// A call with its procedure found: all that the `call` rule needs, in one place.
#[derive(Clone)]
pub struct ResolvedCall {
    pub callee: ProcId,
    pub arguments: Box<[(ExprId, Parameter)]>,
    pub locals: Box<[VarId]>,
    /// Under static scope, the procedure that the callee is declared in.
    pub within: Option<ProcId>,
    /// The body's first statement, and the others.
    pub body: (ItemId, Items),
}

/// A group of statements. A procedure is visible in all of its group.
#[derive(Clone, Copy, Default)]
pub struct Group {
    pub outer: Option<usize>,
    pub owner: Option<ProcId>,
}

impl Mode {
    pub fn of(passing: Passing) -> Self {
        match passing {
            Passing::Value => Self::Value,
            Passing::Reference => Self::Reference,
            Passing::ValueResult => Self::ValueResult,
            Passing::Name => Self::Name,
        }
    }

    pub fn needs_cell(self) -> bool {
        !matches!(self, Self::Value | Self::Name)
    }

    pub fn is_copied_back(self) -> bool {
        matches!(self, Self::Result | Self::ValueResult)
    }
}

impl Parameter {
    pub fn has_own_cell(self, is_given_a_cell: bool) -> bool {
        !(self.is_repeat
            || self.mode == Mode::Name
            || self.mode == Mode::Reference && is_given_a_cell)
    }
}

impl Tree {
    /// Where C is just after a call, and the statements that then wait.
    pub fn entry(&self, procedure: &Procedure) -> (ItemId, Items) {
        match self[procedure.body] {
            Item::Seq(mut rest) if rest.iter().len() > 1 => {
                (rest.take_first().unwrap_or(procedure.body), rest)
            }
            _ => (procedure.body, Items::default()),
        }
    }

    pub fn resolve_call(&self, call: &CallSite, callee: ProcId) -> ResolvedCall {
        let procedure = &self[callee];
        let arguments =
            self[call.arguments].iter().copied().zip(procedure.parameters.iter().copied());
        ResolvedCall {
            callee,
            arguments: arguments.collect(),
            locals: procedure.locals[..].into(),
            within: procedure.owner.filter(|_| self.scoping == Scoping::Static),
            body: self.entry(procedure),
        }
    }

    pub fn add_variable(&mut self, name: Name) -> VarId {
        self.variables.push(Variable { name, ..Variable::default() });
        VarId(self.variables.len() as u32 - 1)
    }

    /// How a variable passes, if it is a parameter.
    pub fn mode(&self, var: VarId) -> Option<Mode> {
        Some(self[self[var].owner?].parameters[self[var].position?].mode)
    }

    /// The procedure that a call means in a group or those around it, if one has its name. Under
    /// dynamic scope the search stays within one body.
    pub fn procedure_for(&self, call: &CallSite, group: usize) -> Option<Result<ProcId, Error>> {
        let owner = self.groups.get(group)?.owner;
        let mut around = std::iter::successors(Some(group), |&group| self.groups[group].outer)
            .take_while(|&group| {
                self.scoping != Scoping::Dynamic || self.groups[group].owner == owner
            });
        let found = around.find_map(|group| self.declared_in.get(&(group, call.name)))?;
        Some(if found.len() > 1 {
            Err(self.twice(call.name))
        } else {
            self.check_fit(call, found[0]).map(|()| found[0])
        })
    }

    pub fn twice(&self, name: Name) -> Error {
        Error::scope(format!("one group has two procedures called `{}`", &self.names[name]))
            .called("procedure declared twice")
    }

    pub fn unknown_procedure(&self, call: &CallSite) -> Error {
        let name = &self.names[call.name];
        let others = self.procedures.iter().map(|procedure| &self.names[procedure.name]);
        let hint = suggestion(name, others.filter(|&other| other != name).take(1000));
        Error::scope(format!("no procedure `{name}` is visible here{hint}"))
            .called("unknown procedure")
    }

    /// Fails unless the arguments suit the parameters.
    fn check_fit(&self, call: &CallSite, callee: ProcId) -> Result<(), Error> {
        let Procedure { parameters, semicolon, .. } = &self[callee];
        let name = &self.names[call.name];
        let arguments = &self[call.arguments];
        let wrong = |cause: String| Err(Error::scope(cause).called("wrong number of arguments"));
        if arguments.len() != parameters.len() {
            let wanted = count(parameters.len(), "argument");
            return wrong(format!("{name} takes {wanted}, but is given {}", arguments.len()));
        }
        let inputs = semicolon.unwrap_or(
            parameters.iter().take_while(|it| !it.mode.is_copied_back() || !it.is_marked).count(),
        );
        if let Some(given) = call.semicolon.filter(|&given| given != inputs) {
            return wrong(format!(
                "{name} takes {} before the `;`, but is given {given}",
                count(inputs, "argument")
            ));
        }
        let mut pairs = arguments.iter().zip(parameters);
        match pairs.find(|&(&argument, it)| {
            it.is_marked && it.mode.needs_cell() && !self[argument].is_place()
        }) {
            Some((&argument, parameter)) => Err(self.no_cell(argument, parameter.var)),
            None => Ok(()),
        }
    }

    pub fn no_cell(&self, argument: ExprId, parameter: VarId) -> Error {
        let cause = format!(
            "{} has no cell, which `{}` needs; pass a variable or a field",
            self.code(argument),
            self.spelt(self[parameter].name)
        );
        Error::scope(cause).called("cell expected").at(argument.site())
    }
}

impl Index<VarId> for Tree {
    type Output = Variable;

    fn index(&self, id: VarId) -> &Variable {
        &self.variables[id.0 as usize]
    }
}

impl Index<ProcId> for Tree {
    type Output = Procedure;

    fn index(&self, id: ProcId) -> &Procedure {
        &self.procedures[id.0 as usize]
    }
}
