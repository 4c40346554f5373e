//! User propagators: what they are told, what a proof records, and each way to misuse one.
//! `crates/conformance/src/propagators` tests them on random problems.

use std::fs::File;
use std::panic::{AssertUnwindSafe, catch_unwind};

use bisat_presets::{Answer, Control, Error, ExternalClause, Limits, ProofFormat, Propagator};
use bisat_presets::{Solver, preset, preset_names};

use crate::idrup::{self, Fact};
use crate::policies::hasty;

/// Makes its moves in order, one whenever it is asked for that kind, and accepts every model but
/// where it says otherwise.
#[derive(Default)]
struct Script {
    moves: Vec<Move>,
    reason: Vec<i32>,
    log: Vec<String>,
}

#[derive(Clone)]
enum Move {
    Propagate(i32),
    Decide(i32),
    Clause(Vec<i32>),
    Reject,
    /// In the place of a decision.
    Run(fn(&mut Control)),
}

impl Script {
    fn take<T>(&mut self, read: impl Fn(&Move) -> Option<T>) -> Option<T> {
        read(self.moves.first()?).inspect(|_| drop(self.moves.remove(0)))
    }
}

impl Propagator for Script {
    fn on_assignments(&mut self, control: &mut Control, lits: &[i32]) {
        let show = |&lit: &i32| format!("{lit}{}", if control.is_decision(lit) { "!" } else { "" });
        self.log.extend(lits.iter().map(show));
    }

    fn on_new_level(&mut self, _: &mut Control) {
        self.log.push("|".into());
    }

    fn on_backtrack(&mut self, _: &mut Control, level: usize) {
        self.log.push(format!("<{level}"));
    }

    fn propagate(&mut self, _: &mut Control) -> Option<i32> {
        self.take(|it| if let Move::Propagate(lit) = it { Some(*lit) } else { None })
    }

    fn reason(&mut self, _: &mut Control, lit: i32) -> Vec<i32> {
        self.log.push(format!("why({lit})"));
        self.reason.clone()
    }

    fn are_reasons_forgettable(&self) -> bool {
        true
    }

    fn next_clause(&mut self, _: &mut Control) -> Option<ExternalClause> {
        let lits =
            self.take(|it| if let Move::Clause(lits) = it { Some(lits.clone()) } else { None });
        Some(ExternalClause { lits: lits?, is_forgettable: false })
    }

    fn decide(&mut self, control: &mut Control) -> Option<i32> {
        if let Some(run) = self.take(|it| if let Move::Run(run) = it { Some(*run) } else { None }) {
            run(control);
            return None;
        }
        self.take(|it| if let Move::Decide(lit) = it { Some(*lit) } else { None })
    }

    fn check_model(&mut self, _: &mut Control, _: &[i32]) -> bool {
        self.take(|it| matches!(it, Move::Reject).then_some(())).is_none()
    }
}

/// A solver whose script observes the variables from 1 to 3.
fn scripted(moves: &[Move], reason: &[i32]) -> Solver {
    let mut config = preset("vanilla").unwrap();
    config.set("audit", "true").unwrap();
    with_script(Solver::new(&config), moves, reason)
}

fn with_script(mut solver: Solver, moves: &[Move], reason: &[i32]) -> Solver {
    let script = Script { moves: moves.to_vec(), reason: reason.to_vec(), log: Vec::new() };
    solver.connect_propagator(script).unwrap();
    (1..=3).for_each(|var| solver.observe(var).unwrap());
    solver
}

fn log(solver: &mut Solver) -> String {
    std::mem::take(&mut solver.propagator::<Script>().unwrap().log).join(" ")
}

#[test]
fn a_reason_is_asked_for_only_when_a_conflict_needs_it() {
    let mut solver = scripted(&[Move::Decide(1), Move::Propagate(2), Move::Decide(3)], &[]);
    assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable);
    assert_eq!(log(&mut solver), "| 1! 2 | 3!");

    let moves = [Move::Decide(1), Move::Propagate(2), Move::Clause(vec![-1, -2]), Move::Decide(2)];
    let mut solver = scripted(&moves, &[2, -1]);
    assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable);
    assert_eq!(log(&mut solver), "| 1! 2 why(2) <0 -1 | 2! | -3!");
}

#[test]
fn a_forced_backtrack_may_go_below_the_assumptions() {
    let mut solver = scripted(&[Move::Decide(2), Move::Run(|control| control.backtrack(0))], &[]);
    solver.add_clause(&[3]).unwrap();
    assert_eq!(solver.solve(&[1]).unwrap(), Answer::Satisfiable);
    assert_eq!(log(&mut solver), "3 | 1! | 2! <0 | 1! | 2!");
}

#[test]
fn a_context_shows_its_premises_as_level_1_and_respects_what_was_told_as_final() {
    let mut solver = with_script(hasty::<false>("audit = true"), &[Move::Decide(1)], &[-1]);
    solver.add_clause(&[2]).unwrap();
    assert_eq!(solver.solve(&[3]).unwrap(), Answer::Satisfiable);
    assert_eq!(log(&mut solver), "| 2 3 | 1!");

    // Only the root gets the reason, which is forgettable.
    solver.propagator::<Script>().unwrap().moves = vec![Move::Propagate(-1)];
    assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable);
    assert_eq!(log(&mut solver), "<0 2 why(-1) -1 | -3!");
    assert_eq!(solver.solve(&[3]).unwrap(), Answer::Satisfiable);
    assert_eq!(log(&mut solver), "<0 | 3");
    assert_eq!((solver.statistics().contexts, solver.statistics().context_queries), (1, 2));
}

#[test]
fn a_flip_relies_on_no_forgettable_clause_that_is_no_longer_enforced() {
    let departures: [fn(&mut Solver); 2] =
        [|solver| drop(solver.disconnect_propagator()), |solver| solver.ignore(1)];
    for depart in departures {
        let mut solver = with_script(hasty::<false>(""), &[], &[1]);
        solver.add_clause(&[1, 4]).unwrap();
        assert_eq!(solver.solve(&[-1]).unwrap(), Answer::Satisfiable);
        // Only the root gets the reason, and takes the clause as satisfied.
        solver.propagator::<Script>().unwrap().moves = vec![Move::Propagate(1)];
        assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable);
        depart(&mut solver);
        assert_eq!(solver.solve(&[-1]).unwrap(), Answer::Satisfiable);
        assert!(!solver.flip(4).unwrap());
        assert_eq!(solver.solve(&[]).unwrap(), Answer::Satisfiable);
        assert!(solver.flip(4).unwrap());
    }
}

#[test]
fn each_misuse_is_an_error_until_the_propagator_is_disconnected() {
    use Move::{Clause, Decide, Propagate, Reject, Run};
    let late = [Decide(1), Propagate(2), Clause(vec![-1, -2])];
    let circular = [Decide(1), Propagate(2), Propagate(3), Clause(vec![-1, -2])];
    let cases: [(&[Move], &[i32], &str); 13] = [
        (&[Propagate(4)], &[], "it propagated 4, which is not an observed literal"),
        (&[Propagate(0)], &[], "it propagated 0, which"),
        (&[Decide(i32::MIN)], &[], "it decided -2147483648, which"),
        (&[Clause(vec![1, i32::MAX])], &[], "it gave a clause with 2147483647, which"),
        (&[Propagate(1)], &[], "it gave [] as the reason of 1, but that clause lacks the literal"),
        (&[Propagate(1)], &[1, 2], "it gave [1, 2] as the reason of 1, but 2 was not false"),
        (&[Propagate(1)], &[1, 4], "it gave a reason with 4, which"),
        (&late, &[-1], "lacks the literal"),
        (&late, &[2, -2], "-2 was not false by then"),
        (&circular, &[2, -3], "-3 was not false by then"),
        (&[Reject], &[], "it rejected a model, and gave no clause"),
        (&[Run(|control| control.observe(1 << 30))], &[], "it observed 1073741824 during a query"),
        (&[Run(|control| control.fail("out of ideas"))], &[], "has failed: out of ideas"),
    ];
    for (moves, reason, cause) in cases {
        let mut solver = scripted(moves, reason);
        solver.add_clause(&[4, 5]).unwrap();
        for _ in 0..2 {
            let error = solver.solve(&[]).unwrap_err();
            assert!(matches!(error, Error::Propagator(_)), "{error}");
            assert!(error.to_string().contains(cause), "{error}");
            assert_eq!(solver.value(1), None);
        }
        assert!(solver.disconnect_propagator().is_some());
        assert_eq!(solver.solve(&[1, -2, -4]).unwrap(), Answer::Satisfiable, "{cause}");
        assert_eq!(solver.solve(&[-4, -5]).unwrap(), Answer::Unsatisfiable, "{cause}");
    }
}

#[test]
fn a_panic_poisons_the_solver() {
    let mut solver = scripted(&[Move::Run(|_| panic!("planted"))], &[]);
    assert!(catch_unwind(AssertUnwindSafe(|| solver.solve(&[]))).is_err());
    assert!(solver.disconnect_propagator().is_some());
    assert!(matches!(solver.solve(&[]), Err(Error::Poisoned)));
}

#[test]
fn what_would_overlook_a_propagator_is_refused() {
    let drat = |solver: &mut Solver| solver.set_proof(ProofFormat::Drat, Box::new(std::io::sink()));
    let mut solver = scripted(&[], &[]);
    assert!(matches!(solver.steer(&[], &[1]), Err(Error::WithPropagator(_))));
    assert!(matches!(drat(&mut solver), Err(Error::WithPropagator(_))));

    solver.disconnect_propagator();
    assert!(matches!(solver.observe(1), Err(Error::NoPropagator)));
    drat(&mut solver).unwrap();
    assert!(matches!(solver.connect_propagator(Script::default()), Err(Error::WithPropagator(_))));
}

#[test]
fn a_limit_ends_a_propagator_that_never_stops_talking() {
    let mut solver = scripted(&vec![Move::Propagate(1); 2000], &[1]);
    solver.set_limits(Limits::default().ticks(1000));
    assert_eq!(solver.solve(&[]).unwrap(), Answer::Unknown);
}

/// No two of the observed variables are true, which it enforces only on models.
#[derive(Default)]
struct AtMostOne {
    given: Vec<Vec<i32>>,
    has_clause: bool,
}

impl Propagator for AtMostOne {
    fn check_model(&mut self, _: &mut Control, model: &[i32]) -> bool {
        let pair: Vec<i32> = model.iter().filter(|&&lit| lit > 0).map(|lit| -lit).take(2).collect();
        self.has_clause = pair.len() == 2;
        self.given.extend(self.has_clause.then(|| idrup::normal(&pair)));
        !self.has_clause
    }

    fn next_clause(&mut self, _: &mut Control) -> Option<ExternalClause> {
        let lits = self.given.last().filter(|_| std::mem::take(&mut self.has_clause))?.clone();
        Some(ExternalClause { lits, is_forgettable: true })
    }
}

#[test]
fn an_idrup_proof_has_its_clauses_as_input() {
    let own = [vec![-7, 1, 2, 3], vec![-8, 4, 5, 6]];
    for name in preset_names() {
        let path = format!("{}/propagator-{name}.idrup", env!("CARGO_TARGET_TMPDIR"));
        let mut solver = Solver::new(&preset(name).unwrap());
        solver.set_proof(ProofFormat::Idrup, Box::new(File::create(&path).unwrap())).unwrap();
        solver.connect_propagator(AtMostOne::default()).unwrap();
        (1..=6).for_each(|var| solver.observe(var).unwrap());
        own.iter().for_each(|clause| solver.add_clause(clause).unwrap());
        assert_eq!(solver.solve(&[7, 8]).unwrap(), Answer::Unsatisfiable);
        assert_eq!(solver.solve(&[7]).unwrap(), Answer::Satisfiable);

        let given = &solver.propagator::<AtMostOne>().unwrap().given;
        assert!(given.len() >= 9, "{name}");
        let facts = idrup::check(&std::fs::read_to_string(&path).unwrap()).expect(name);
        let inputs =
            facts.iter().filter_map(|it| if let Fact::Input(it) = it { Some(it) } else { None });
        assert!(inputs.eq(own.iter().chain(given)), "{name}");
        let refutation = [Fact::Query(vec![7, 8]), Fact::Unsatisfiable(vec![7, 8])];
        assert!(facts.windows(2).any(|pair| pair == refutation), "{name}");
        assert_eq!(facts.last(), Some(&Fact::Satisfiable), "{name}");
    }
}
