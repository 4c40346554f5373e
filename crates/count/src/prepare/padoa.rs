//! Finds defined variables by Padoa's method: a variable is defined by some others if two models
//! that agree on those cannot differ on it.
//!
//! A solver gets two copies of the clauses, and for each variable a *link* that makes its copies
//! equal. The shown variables are tried one by one against all that are still shown. The links of
//! those to come are a stack of assumptions, of which the solver keeps the prefix (Soos and Meel,
//! ICCAD 2022).

use bisat_core::{Answer, Config, Error, Limits, Role, Solver, Steering};

use crate::formula::{Formula, Lit, Part, Var, is_positive, var_of};

/// One query may have a conflict for every so many ticks of the whole budget.
const TICKS_PER_CONFLICT: u64 = 50_000;

/// Variables that the remaining shown ones define, and whether more `ticks` are likely to find more.
pub fn defined_variables(
    steering: &mut Steering,
    formula: &Formula,
    whole: &Part,
    ticks: u64,
) -> (Vec<Var>, bool) {
    let mut twins = Twins {
        solver: Solver::new(&Config::default()),
        ticks_left: ticks,
        conflicts: ticks / TICKS_PER_CONFLICT,
        has_given_up: false,
        defined: Vec::new(),
    };
    // If the copies are too large for a solver, what has been found so far still holds.
    let fits =
        twins.load(formula, whole).and_then(|()| twins.find(steering, formula, whole)).is_ok();
    let is_unfinished = twins.has_given_up || twins.ticks_left == 0;
    let wants_more = fits && is_unfinished && !twins.defined.is_empty();
    (twins.defined, wants_more)
}

struct Twins {
    solver: Solver,
    ticks_left: u64,
    /// The limit of each query, and whether one has met it.
    conflicts: u64,
    has_given_up: bool,
    defined: Vec<Var>,
}

/// The literal in copy 0 or 1.
fn twin(lit: Lit, copy: i32) -> i32 {
    let var = 3 * var_of(lit) as i32 + 1 + copy;
    if is_positive(lit) { var } else { -var }
}

fn link(var: Var) -> i32 {
    3 * var as i32 + 3
}

/// The two copies differ.
fn difference(var: Var) -> [i32; 2] {
    [link(var) - 2, -(link(var) - 1)]
}

impl Twins {
    fn load(&mut self, formula: &Formula, whole: &Part) -> Result<(), Error> {
        let solver = &mut self.solver;
        let mut lits = Vec::new();
        for (&clause, copy) in whole.clauses.iter().flat_map(|it| [(it, 0), (it, 1)]) {
            lits.clear();
            lits.extend(formula.lits(clause).iter().map(|&lit| twin(lit, copy)));
            solver.add_clause(&lits)?;
        }
        for &var in &whole.variables {
            let [left, right] = difference(var);
            solver.add_clause(&[-link(var), left, right])?;
            solver.add_clause(&[-link(var), -left, -right])?;
        }
        Ok(())
    }

    fn find(
        &mut self,
        steering: &mut Steering,
        formula: &Formula,
        whole: &Part,
    ) -> Result<(), Error> {
        let mut occurrences = vec![0u32; formula.variable_count()];
        let lits = whole.clauses.iter().flat_map(|&clause| formula.lits(clause));
        lits.for_each(|&lit| occurrences[var_of(lit) as usize] += 1);
        let with_role = |role| -> Vec<Var> {
            let has_role = |&var: &Var| formula.role(var) == role && occurrences[var as usize] > 0;
            whole.variables.iter().copied().filter(has_role).collect()
        };

        // Those in few clauses are tried first, as they are the easiest to eliminate.
        let mut shown = with_role(Role::Shown);
        shown.sort_by_key(|&var| std::cmp::Reverse(occurrences[var as usize]));
        let mut links: Vec<i32> = shown.iter().map(|&var| link(var)).collect();
        while let Some(var) = shown.pop() {
            links.truncate(shown.len());
            links.extend(difference(var));
            match self.ask(steering, &links)? {
                None => return Ok(()),
                Some(Answer::Unsatisfiable) => self.defined.push(var),
                Some(_) => self.solver.add_clause(&[link(var)])?,
            }
        }

        let mut hidden = with_role(Role::Hidden);
        hidden.sort_by_key(|&var| std::cmp::Reverse(formula.name(var)));
        while let Some(var) = hidden.pop() {
            match self.ask(steering, &difference(var))? {
                None => return Ok(()),
                Some(Answer::Unsatisfiable) => {
                    self.defined.push(var);
                    self.solver.add_clause(&[link(var)])?;
                }
                Some(Answer::Satisfiable) => hidden.retain(|&other| {
                    let [left, right] = difference(other).map(|lit| self.solver.value(lit));
                    left != right
                }),
                Some(Answer::Unknown) => {}
            }
        }
        Ok(())
    }

    /// `None` once the budget is spent or the count has been stopped.
    fn ask(
        &mut self,
        steering: &mut Steering,
        assumptions: &[i32],
    ) -> Result<Option<Answer>, Error> {
        if self.ticks_left == 0 || steering.is_stopped() {
            return Ok(None);
        }
        self.solver.set_limits(Limits::default().conflicts(self.conflicts).ticks(self.ticks_left));
        let before = self.solver.statistics().ticks;
        let answer = self.solver.solve(assumptions)?;
        let spent = self.solver.statistics().ticks - before + assumptions.len() as u64;
        self.ticks_left = self.ticks_left.saturating_sub(spent);
        self.has_given_up |= answer == Answer::Unknown;
        steering.spend(spent as usize);
        Ok(Some(answer))
    }
}
