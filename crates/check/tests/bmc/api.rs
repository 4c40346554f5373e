//! Choosing properties, going on after a limit, and working with other solvers.

use bisat_check::bmc::{Backend, BackendError, Checker, Error, Options, Property, Step, Sweeping};
use bisat_circuit::aiger;
use bisat_presets::{Limits, Solver};

use crate::{check, example, model, solver};

/// A shift register of ones. `b0` never fails, `late` does at step 3, and `b2`, named `0`, at 1.
const THREE: &str = "aag 3 0 3 0 0 3\n2 1\n4 2\n6 4\n0\n6\n2\nb1 late\nb2 0\n";

#[test]
fn a_property_is_found_by_name_then_by_label_or_index() {
    let model = model(THREE);
    for (wanted, index) in [("late", 1), ("b0", 0), ("1", 1), ("0", 2)] {
        assert_eq!(Property::find(&model, wanted).unwrap(), [Property::Bad(index)]);
    }
    let error = Property::find(&model, "j0").unwrap_err().to_string();
    assert_eq!(error, "the model has no property `j0`; it has b0, b1 (late), b2 (0)");
}

#[test]
fn only_the_chosen_properties_are_checked() {
    let model = model(THREE);
    let options = Options::default().properties([Property::Bad(1), Property::Bad(1)]);
    let (witnesses, _) = check(&model, solver("default"), &options, 5);
    assert_eq!(
        witnesses.iter().map(ToString::to_string).collect::<String>(),
        "1\nb1\n000\n\n\n\n\n.\n"
    );
    let missing = Options::default().properties([Property::Bad(3)]);
    let refused = Checker::new(&model, solver("default"), &missing);
    assert!(matches!(refused, Err(Error::UnknownProperty { .. })));
}

#[test]
fn the_open_properties_stay_in_order_in_the_middle_of_a_bound() {
    let model = model("aag 1 1 0 0 0 4\n2\n0\n2\n0\n2\n");
    let mut checker = Checker::new(&model, solver("default"), &Options::default()).unwrap();
    assert!(matches!(checker.step(), Ok(Step::Failed(_))));
    assert!(checker.open().eq([0, 2, 3].map(Property::Bad)));
}

#[test]
fn an_audit_changes_no_clause() {
    let model = aiger::open(example("circuits/elevator.aag")).unwrap();
    let [trusted, audited] = [false, true].map(|audit| {
        let spy = Spy { solver: solver("default"), clauses: Vec::new(), lies: false };
        check(&model, spy, &Options::default().audit(audit), 13).1.clauses
    });
    assert!(!trusted.is_empty() && trusted == audited);
}

#[test]
fn a_check_goes_on_after_the_solver_gave_up() {
    let model = aiger::open(example("circuits/elevator.aag")).unwrap();
    let options = Options::default().sweeping(Sweeping::Off);
    let mut checker = Checker::new(&model, solver("default"), &options).unwrap();
    checker.solver_mut().set_limits(Limits::default().conflicts(2));
    let mut stops = 0;
    let witness = loop {
        match checker.step().unwrap() {
            Step::Failed(witness) => break witness,
            step => stops += usize::from(step == Step::Unknown),
        }
    };
    assert!(witness.depth() == 13 && stops > 0);
}

/// Keeps the clauses that it passes on, and may lie about its models.
struct Spy {
    solver: Solver,
    clauses: Vec<Vec<i32>>,
    lies: bool,
}

impl Backend for Spy {
    fn add_clause(&mut self, clause: &[i32]) -> Result<(), BackendError> {
        self.clauses.push(clause.into());
        Backend::add_clause(&mut self.solver, clause)
    }

    fn solve(&mut self, assumptions: &[i32]) -> Result<Option<bool>, BackendError> {
        Backend::solve(&mut self.solver, assumptions)
    }

    fn value(&self, literal: i32) -> bool {
        Backend::value(&self.solver, literal) ^ self.lies
    }

    fn fixed(&self, literal: i32) -> Option<bool> {
        self.solver.fixed(literal)
    }

    fn ticks(&self) -> u64 {
        Backend::ticks(&self.solver)
    }
}

#[test]
fn without_feedback_all_solvers_get_the_same_clauses() {
    let model = aiger::open(example("circuits/arbiter.aag")).unwrap();
    let [one, two] = ["vanilla", "al"].map(|preset| {
        let spy = Spy { solver: solver(preset), clauses: Vec::new(), lies: false };
        check(&model, spy, &Options::default().feedback(false).sweeping(Sweeping::Off), 12)
            .1
            .clauses
    });
    assert!(!one.is_empty() && one == two);
}

#[test]
fn without_feedback_no_trace_spares_a_query() {
    let twins = model("aag 1 1 0 0 0 2\n2\n2\n2\n");
    let queries = [true, false].map(|feedback| {
        let options = Options::default().feedback(feedback);
        let (witnesses, solver) = check(&twins, solver("default"), &options, 0);
        (witnesses.len(), solver.statistics().queries)
    });
    assert_eq!(queries, [(2, 1), (2, 2)]);
}

#[test]
fn a_wrong_model_gives_an_error_and_no_witness() {
    let model = model("aag 1 1 0 1 0\n2\n2\n");
    let liar = Spy { solver: solver("default"), clauses: Vec::new(), lies: true };
    let step = Checker::new(&model, liar, &Options::default()).unwrap().step();
    assert!(matches!(step, Err(Error::Spurious { step: 0, .. })));
}
