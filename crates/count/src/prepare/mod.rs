//! Makes the formula smaller at level 0, with the same count.
//!
//! A shown variable that the others *define* has one value in each of their models. So it need not
//! be shown, and the techniques may then eliminate it (Lagniez, Lonca and Marquis, IJCAI 2016). A
//! hidden variable that the shown ones define may be decided, which never counts a model twice.
//! Both kinds become *decidable*.

mod backbone;
mod gates;
mod padoa;

use bisat_core::{Level, Plan, Role, Steering};

use crate::formula::{Formula, Var};

/// How much time a preparation may take.
#[derive(Clone, Copy)]
pub enum Care {
    /// A few walks over the formula.
    Quick,
    /// Also queries for each variable: about so many ticks for the backbone, and again for definitions.
    Thorough(u64),
}

/// Tells whether more care is likely to find more. The trail is at level 0, before and after. If
/// there turns out to be no model, the engine knows.
pub fn prepare(steering: &mut Steering, formula: &mut Formula, care: Care) -> bool {
    if !steering.propagate() {
        return false;
    }
    match care {
        Care::Quick => {
            let whole = formula.read_anew(steering);
            let defined = gates::defined_variables(formula, &whole);
            simplify_without(steering, formula, &defined);
            true
        }
        Care::Thorough(ticks) => {
            backbone::fix_backbone(steering, formula, ticks);
            simplify_without(steering, formula, &[]);
            let whole = formula.read_anew(steering);
            let (defined, wants_more) = padoa::defined_variables(steering, formula, &whole, ticks);
            simplify_without(steering, formula, &defined);
            wants_more
        }
    }
}

/// Runs a round, in which the `defined` variables are no longer shown.
fn simplify_without(steering: &mut Steering, formula: &mut Formula, defined: &[Var]) {
    for &var in defined {
        formula.roles[var as usize] = Role::Decidable;
        steering.set_role(formula.name(var), Role::Decidable);
    }
    steering.simplify(&Plan::at(Level::ROOT));
}
