//! The order in which variables are decided.

mod vmtf;
mod vsids;

use enum_dispatch::enum_dispatch;
pub use vmtf::Vmtf;
pub use vsids::Vsids;

use crate::Var;
use crate::engine::Engine;
use crate::literal::Renumbering;

#[enum_dispatch]
pub trait DecisionOrder {
    /// Adds the variables up to this count.
    fn grow(&mut self, variables: usize);

    /// Favours the variables of a conflict, which are all assigned. May reorder the slice.
    fn bump(&mut self, variables: &mut [Var]);

    fn unassign(&mut self, var: Var);

    /// The best open variable.
    fn next(&mut self, engine: &Engine) -> Option<Var>;

    /// Higher comes first.
    fn priority(&self, var: Var) -> u64;

    /// Makes up for the calls to `unassign` that it missed while the other order was in use.
    fn resume(&mut self);

    fn renumber(&mut self, renumbering: &Renumbering);
}

#[enum_dispatch(DecisionOrder)]
#[derive(Clone)]
pub enum Order {
    Vmtf,
    Vsids,
}
