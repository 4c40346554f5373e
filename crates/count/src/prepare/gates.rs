//! Finds the variables that gates define, by following the circuit from its inputs.
//!
//! A variable is *known* once it is an input, or its clauses on known variables leave it no choice.
//! When no more become known, another shown variable is made an input. Those that no gate could
//! define go first, and the others in their order, since encoders number a gate after its inputs.

use crate::counter::COLUMNS;
use crate::formula::{Clause, Formula, Lit, Part, Var, is_positive, var_of};

/// Only the last so many clauses of a variable are tried as a truth table.
const MOST_ROWS: usize = 64;

/// The variables that the inputs define. Some of them may be shown, and then need not be.
pub fn defined_variables(formula: &Formula, whole: &Part) -> Vec<Var> {
    let mut occurrences = vec![Vec::new(); formula.variable_count()];
    for &clause in &whole.clauses {
        formula.lits(clause).iter().for_each(|&it| occurrences[var_of(it) as usize].push(clause));
    }
    let mut finder = Finder { formula, marks: vec![false; 2 * formula.variable_count()] };
    let mut inputs: Vec<Var> =
        whole.variables.iter().copied().filter(|&var| formula.is_shown(var)).collect();
    inputs.sort_by_cached_key(|&var| {
        (finder.may_be_output(var, &occurrences[var as usize]), formula.name(var))
    });

    let mut is_known = vec![false; formula.variable_count()];
    let mut unknown: Vec<usize> = whole.clauses.iter().map(|&it| formula.lits(it).len()).collect();
    // For each variable, the clauses in which it is the only one that is not known.
    let mut ready = vec![Vec::new(); formula.variable_count()];
    let (mut defined, mut news, mut changed) = (Vec::new(), Vec::new(), Vec::new());
    for input in inputs {
        if !std::mem::replace(&mut is_known[input as usize], true) {
            news.push(input);
        }
        while let Some(var) = news.pop() {
            for &clause in &occurrences[var as usize] {
                unknown[clause as usize] -= 1;
                let mut variables = formula.lits(clause).iter().map(|&lit| var_of(lit));
                if unknown[clause as usize] == 1
                    && let Some(last) = variables.find(|&it| !is_known[it as usize])
                {
                    ready[last as usize].push(clause);
                    changed.push(last);
                }
            }
            changed.sort_unstable();
            changed.dedup();
            for output in changed.drain(..) {
                if finder.is_defined(output, &ready[output as usize]) {
                    is_known[output as usize] = true;
                    defined.push(output);
                    news.push(output);
                }
            }
        }
    }
    defined
}

struct Finder<'a> {
    formula: &'a Formula,
    /// By literal; all false between two calls.
    marks: Vec<bool>,
}

impl Finder<'_> {
    /// A guess: it is the output of an AND, or the last variable of a small gate.
    fn may_be_output(&mut self, var: Var, clauses: &[Clause]) -> bool {
        let formula = self.formula;
        let is_earlier = |&lit: &Lit| formula.name(var_of(lit)) <= formula.name(var);
        let own: Vec<Clause> =
            clauses.iter().copied().filter(|&it| formula.lits(it).iter().all(is_earlier)).collect();
        self.is_and(var, clauses) || self.is_function(var, &own) || self.is_function(var, clauses)
    }

    /// Whether these clauses with `var` leave it no choice, whatever values the others have.
    fn is_defined(&mut self, var: Var, clauses: &[Clause]) -> bool {
        // A variable in very many clauses is looked at again only as their number doubles.
        (clauses.len() <= 1000 || clauses.len().is_power_of_two())
            && (self.is_and(var, clauses) || self.is_function(var, clauses))
    }

    /// Without `var`, the binary clauses are units. They must make some other clause false.
    fn is_and(&mut self, var: Var, clauses: &[Clause]) -> bool {
        let others = |&clause: &Clause| {
            self.formula.lits(clause).iter().copied().filter(move |&lit| var_of(lit) != var)
        };
        let binary = || clauses.iter().filter(|&&it| self.formula.lits(it).len() == 2);
        binary().flat_map(others).for_each(|unit| self.marks[unit as usize ^ 1] = true);
        let is_and = clauses.iter().any(|it| others(it).all(|lit| self.marks[lit as usize]));
        binary().flat_map(others).for_each(|unit| self.marks[unit as usize ^ 1] = false);
        is_and
    }

    /// Without `var`, the clauses on the first six other variables must contradict each other.
    fn is_function(&self, var: Var, clauses: &[Clause]) -> bool {
        let mut columns = Vec::new();
        let mut allowed = u64::MAX;
        for &clause in clauses.iter().rev().take(MOST_ROWS) {
            let known = columns.len();
            let mut others = self.formula.lits(clause).iter().filter(|&&lit| var_of(lit) != var);
            let rows = others.try_fold(0, |rows, &lit| {
                let column =
                    columns.iter().position(|&it| it == var_of(lit)).unwrap_or_else(|| {
                        columns.push(var_of(lit));
                        columns.len() - 1
                    });
                COLUMNS.get(column).map(|&own| rows | if is_positive(lit) { own } else { !own })
            });
            match rows {
                Some(rows) => allowed &= rows,
                None => columns.truncate(known),
            }
        }
        allowed == 0
    }
}
