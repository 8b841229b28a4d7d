//! Where a run pauses, in a form that costs a step almost nothing to test.

use super::{CellId, Machine, Registers};
use crate::source::Site;

/// A run pauses in each state that meets any of these. The debugger then takes a closer look.
#[derive(Default)]
pub struct Trap {
    /// C is one of these.
    pub sites: Sites,
    /// At those sites, this must hold too. Asking from within the run is quicker than pausing it.
    pub test: Option<Box<SiteTest>>,
    /// The last step took a rule whose number is a bit of this.
    pub rules: u64,
    /// The last step wrote one of these.
    pub cells: Vec<CellId>,
    /// C's level is below this.
    pub level: u64,
}

pub type SiteTest = dyn Fn(&dyn Machine) -> bool;

impl Trap {
    /// `as_machine` gives the state as the machine that the test takes.
    #[inline(always)]
    pub fn catches<M: Registers>(
        &self,
        machine: &M,
        rule: usize,
        as_machine: fn(&M) -> &dyn Machine,
    ) -> bool {
        // `any` would cost each step a call, even with no cells.
        for &cell in &self.cells {
            if machine.wrote(cell) {
                return true;
            }
        }
        self.rules >> rule & 1 == 1
            || self.sites.contains(machine.site())
                && self.test.as_ref().is_none_or(|test| test(as_machine(machine)))
            || self.level > 0 && machine.level() < self.level
    }
}

#[derive(Clone, Default)]
pub struct Sites(Vec<bool>);

impl Sites {
    #[inline(always)]
    pub fn contains(&self, site: Site) -> bool {
        self.0.get(site.0 as usize) == Some(&true)
    }

    pub fn iter(&self) -> impl Iterator<Item = Site> {
        (0..).zip(&self.0).filter(|(_, is_in)| **is_in).map(|(at, _)| Site(at))
    }
}

impl FromIterator<Site> for Sites {
    fn from_iter<I: IntoIterator<Item = Site>>(sites: I) -> Self {
        let mut marks = Vec::new();
        for site in sites {
            marks.resize(marks.len().max(site.0 as usize + 1), false);
            marks[site.0 as usize] = true;
        }
        Self(marks)
    }
}
