//! Where a run pauses, in a form that costs a step almost nothing to test.

use super::{CellId, Registers};
use crate::source::Site;

/// A run pauses in each state that meets any of these. The debugger then takes a closer look.
#[derive(Default)]
pub struct Trap {
    /// C is one of these.
    pub sites: Sites,
    /// The last step took a rule whose number is a bit of this.
    pub rules: u64,
    /// The last step wrote one of these.
    pub cells: Vec<CellId>,
    /// C's level is below this.
    pub level: u64,
}

impl Trap {
    #[inline(always)]
    pub fn catches(&self, machine: &impl Registers, rule: usize) -> bool {
        self.rules >> rule & 1 == 1
            || self.sites.contains(machine.site())
            || self.cells.iter().any(|&cell| machine.wrote(cell))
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
