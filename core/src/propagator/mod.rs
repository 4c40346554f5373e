//! User propagators: constraints that the search knows only by asking, after IPASIR-UP (Fazekas,
//! Niemetz, Preiner, Kirchweger, Szeider and Biere, SAT 2023).
//!
//! An *observed* variable is never eliminated, flipped by a witness or collected. So at every level
//! the clauses of the search have the user's models over those variables, and a clause over them
//! can enter without repair. `search/external.rs` has the steps of the search.

mod connection;
mod control;
mod notifier;
mod observed;

use std::any::Any;

pub(crate) use connection::Connection;
pub use control::Control;

/// A constraint that takes part in the search. See [`Solver::connect_propagator`](crate::Solver::connect_propagator).
///
/// It is told of the observed variables as of a stack: each assignment belongs to the level that was
/// last opened, and stands until a backtrack goes below that. Those of level 0 are final. It is up to
/// date whenever it is asked to propagate, for a clause or a decision, or to check a model.
///
/// Every literal that it returns must be of an observed variable.
///
/// ```
/// use bisat_core::{Answer, Config, Control, ExternalClause, Propagator, Solver};
///
/// /// An even number of the observed variables is true.
/// #[derive(Default)]
/// struct Even(Option<ExternalClause>);
///
/// impl Propagator for Even {
///     fn check_model(&mut self, _: &mut Control, model: &[i32]) -> bool {
///         let is_odd = model.iter().filter(|&&lit| lit > 0).count() % 2 == 1;
///         let lits = model.iter().map(|lit| -lit).collect();
///         self.0 = is_odd.then_some(ExternalClause { lits, is_forgettable: true });
///         !is_odd
///     }
///
///     fn next_clause(&mut self, _: &mut Control) -> Option<ExternalClause> {
///         self.0.take()
///     }
/// }
///
/// let mut solver = Solver::new(&Config::default());
/// solver.connect_propagator(Even::default())?;
/// (1..=3).try_for_each(|var| solver.observe(var))?;
/// assert_eq!(solver.solve(&[1, -2])?, Answer::Satisfiable);
/// assert_eq!(solver.value(3), Some(true));
/// assert_eq!(solver.solve(&[1, 2, 3])?, Answer::Unsatisfiable);
/// # Ok::<(), bisat_core::Error>(())
/// ```
#[expect(unused_variables, reason = "the defaults show the names")]
pub trait Propagator: Any + Send {
    /// These literals have become true.
    fn on_assignments(&mut self, control: &mut Control, lits: &[i32]) {}

    /// A level has been opened. It may stay empty.
    fn on_new_level(&mut self, control: &mut Control) {}

    /// The levels above `level` are gone. A literal that the solver keeps from them is told again.
    fn on_backtrack(&mut self, control: &mut Control, level: usize) {}

    /// A literal that the assignments imply. It is asked until it has none. One that is false is a
    /// conflict, and one that is true already is passed over.
    fn propagate(&mut self, control: &mut Control) -> Option<i32> {
        None
    }

    /// Why it has propagated `lit`: a clause with `lit`, and otherwise only literals that were false
    /// by then. It may be asked until the level of that moment is gone, and mostly is not.
    fn reason(&mut self, control: &mut Control, lit: i32) -> Vec<i32> {
        Vec::new()
    }

    /// Whether reasons count as [forgettable](ExternalClause::is_forgettable).
    fn are_reasons_forgettable(&self) -> bool {
        false
    }

    /// A clause to add now, whatever values its literals have. It is asked until it has none.
    fn next_clause(&mut self, control: &mut Control) -> Option<ExternalClause> {
        None
    }

    /// The next decision after the assumptions. With none, or one that has a value, the solver chooses.
    fn decide(&mut self, control: &mut Control) -> Option<i32> {
        None
    }

    /// Whether it accepts a model, of which it sees the observed variables, in order. If not, it must
    /// have a [`next_clause`](Self::next_clause), observe a new variable or force a backtrack.
    fn check_model(&mut self, control: &mut Control, model: &[i32]) -> bool;
}

/// A clause from a [`Propagator`]. It belongs to no scope.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExternalClause {
    /// It may be empty, repeat literals or be a tautology.
    pub lits: Vec<i32>,
    /// The solver may drop it like a learnt clause, as the propagator would enforce it again.
    /// Otherwise it holds for good.
    pub is_forgettable: bool,
}
