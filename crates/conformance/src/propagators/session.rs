//! Plays a problem on a solver with a [`Hider`], and on a plain one that gets every clause.

use std::time::{Duration, Instant};

use bisat_core::{Answer, Config, Error, Limits, Solver, Statistics};
use fastrand::Rng;

use super::hider::{Hider, MANNERS, Manner, Tally};
use crate::oracle::Oracle;
use crate::problem::{Step, Stop};

/// A variable that is observed during a query must be below this.
const LATE_VARIABLES: i32 = 1 << 30;

pub struct Session {
    solver: Solver,
    plain: Solver,
    /// The clauses outside scopes, which alone may fix a literal.
    lasting: Oracle,
    /// Those of each open scope, after the lasting ones.
    clauses: Vec<Vec<Vec<i32>>>,
    /// These two are for the next query.
    constraint: Option<Vec<i32>>,
    stop: Option<Stop>,
    hidden_share: f64,
    manners: Vec<Manner>,
    tally: Tally,
    rng: Rng,
}

impl Session {
    pub fn new(config: &Config, mut rng: Rng) -> Result<Self, Error> {
        let mut solver = Solver::new(config);
        solver.connect_propagator(Hider::new(rng.fork()))?;
        Ok(Self {
            solver,
            plain: Solver::new(&Config::default()),
            lasting: Oracle::default(),
            clauses: vec![Vec::new()],
            constraint: None,
            stop: None,
            hidden_share: [0.03, 0.1, 0.4, 1.0][rng.usize(..4)],
            manners: (0..rng.usize(1..5)).map(|_| MANNERS[rng.usize(..MANNERS.len())]).collect(),
            tally: Tally::new(),
            rng,
        })
    }

    pub fn finish(mut self) -> Result<(Tally, Statistics), Error> {
        self.reconnect()?;
        Ok((self.tally, self.solver.statistics()))
    }

    fn hider(&mut self) -> &mut Hider {
        self.solver.propagator().expect("it is connected")
    }

    fn both(&mut self, call: impl Fn(&mut Solver) -> Result<(), Error>) -> Result<(), Error> {
        call(&mut self.plain).and_then(|()| call(&mut self.solver))
    }

    pub fn step(&mut self, step: &Step) -> Result<(), Error> {
        match step {
            Step::Add(clause) => self.add(clause)?,
            Step::Solve(assumptions) => self.query(assumptions)?,
            Step::Push => {
                self.clauses.push(Vec::new());
                self.both(Solver::push)?;
            }
            Step::Pop => {
                self.clauses.pop();
                self.both(Solver::pop)?;
            }
            Step::Constrain(clause) => self.constraint = Some(clause.clone()),
            Step::Stop(stop) => self.stop = Some(*stop),
            Step::Freeze(lit) => self.observe(*lit)?,
            Step::Thaw(lit) => self.ignore_if_unused(lit.abs()),
            Step::Phase(lit) => self.solver.set_phase(*lit),
            Step::Count(_) | Step::ReadCores(_) => {}
        }
        Ok(())
    }

    fn add(&mut self, clause: &[i32]) -> Result<(), Error> {
        self.clauses.last_mut().expect("the first stays").push(clause.to_vec());
        let is_lasting = self.clauses.len() == 1;
        if is_lasting {
            self.lasting.add(clause);
        }
        if !is_lasting || self.rng.f64() >= self.hidden_share {
            return self.both(|solver| solver.add_clause(clause));
        }
        for &lit in clause {
            if lit.abs() >= LATE_VARIABLES || self.rng.u8(..8) > 0 {
                self.observe(lit)?;
            }
        }
        let manner = self.manners[self.rng.usize(..self.manners.len())];
        self.hider().clauses.push((clause.to_vec(), manner));
        self.plain.add_clause(clause)
    }

    fn observe(&mut self, lit: i32) -> Result<(), Error> {
        self.hider().observed.insert(lit.abs());
        self.solver.observe(lit)
    }

    fn ignore_if_unused(&mut self, var: i32) {
        self.solver.thaw(var);
        let hider = self.hider();
        let mut hidden = hider.clauses.iter().filter(|it| it.1 != Manner::Given);
        if !hidden.any(|it| it.0.iter().any(|lit| lit.abs() == var)) && hider.observed.remove(&var)
        {
            hider.stack.forget(var);
            *self.tally.entry("ignored variable").or_default() += 1;
            self.solver.ignore(var);
        }
    }

    /// Shows the solver all clauses, has it answer alone, and connects a new propagator.
    fn reconnect(&mut self) -> Result<(), Error> {
        let hider = self.hider();
        let (hidden, tally) =
            (std::mem::take(&mut hider.clauses), std::mem::take(&mut hider.tally));
        tally.into_iter().for_each(|(event, count)| *self.tally.entry(event).or_default() += count);
        self.solver.disconnect_propagator();
        // The hidden clauses belong to no scope.
        let scopes = self.clauses[1..].to_vec();
        scopes.iter().try_for_each(|_| self.solver.pop())?;
        for (clause, _) in hidden.iter().filter(|it| it.1 != Manner::Given) {
            self.solver.add_clause(clause)?;
        }
        for scope in &scopes {
            self.solver.push()?;
            scope.iter().try_for_each(|clause| self.solver.add_clause(clause))?;
        }
        self.arm(None);
        let answer = self.solver.solve(&[])?;
        assert_eq!(answer, self.plain.solve(&[])?, "after the disconnection");
        if answer == Answer::Satisfiable {
            self.flip_some()?;
            self.check_model(&[], None);
        }
        self.solver.connect_propagator(Hider::new(self.rng.fork()))
    }

    fn arm(&mut self, stop: Option<Stop>) {
        let limits = Limits::default().deadline(Instant::now() + Duration::from_secs(60));
        self.solver.set_limits(match stop {
            Some(Stop::Conflicts(conflicts)) => limits.conflicts(conflicts),
            Some(Stop::Ticks(ticks)) => limits.ticks(ticks),
            Some(Stop::Polls(decisions)) => limits.decisions(decisions),
            Some(Stop::Interrupt) | None => limits,
        });
        match stop {
            Some(Stop::Interrupt) => self.solver.interrupter().interrupt(),
            _ => self.solver.interrupter().clear(),
        }
    }

    fn query(&mut self, assumptions: &[i32]) -> Result<(), Error> {
        if self.rng.u8(..16) == 0 {
            self.reconnect()?;
        }
        let (stop, constraint) = (self.stop.take(), self.constraint.take());
        self.arm(stop);
        constraint.iter().try_for_each(|clause| self.solver.constrain(clause))?;
        (self.hider().accepted, self.hider().whims) = (None, self.rng.u32(..8).saturating_sub(3));
        let answer = match self.solver.solve(assumptions) {
            Err(Error::Propagator(cause)) if cause == "on a whim" => {
                *self.tally.entry("failure").or_default() += 1;
                return self.reconnect();
            }
            answer => answer?,
        };
        match answer {
            Answer::Satisfiable => {
                self.flip_some()?;
                let accepted = self.hider().accepted.take();
                let accepted = accepted.expect("the propagator has seen the model");
                self.check_model(&[assumptions, &accepted].concat(), constraint);
            }
            Answer::Unsatisfiable => self.check_core(assumptions, constraint)?,
            Answer::Unknown => assert!(stop.is_some(), "no answer in time"),
        }
        let event = ["model", "refutation", "stopped query"][answer as usize];
        *self.tally.entry(event).or_default() += 1;

        // The oracle is slow, and gets a sample.
        let fixed = self.hider().stack.fixed().to_vec();
        let mut probe = fixed.iter().filter(|_| self.rng.usize(..fixed.len()) < 2);
        assert!(probe.all(|&lit| self.lasting.implies(&[lit])), "{fixed:?} were told as final");
        Ok(())
    }

    /// That must leave a model.
    fn flip_some(&mut self) -> Result<(), Error> {
        if self.rng.u8(..8) == 0 {
            for var in 1..self.solver.max_variable().min(20) {
                *self.tally.entry("flip").or_default() += u64::from(self.solver.flip(var)?);
            }
        }
        Ok(())
    }

    fn check_model(&self, lits: &[i32], constraint: Option<Vec<i32>>) {
        let holds = |lit: &i32| self.solver.value(*lit) == Some(true);
        assert!(lits.iter().all(holds), "the model lacks one of {lits:?}");
        for clause in self.clauses.iter().flatten().chain(&constraint) {
            assert!(clause.iter().any(holds), "the model falsifies {clause:?}");
        }
    }

    fn check_core(&mut self, assumed: &[i32], constraint: Option<Vec<i32>>) -> Result<(), Error> {
        let core = self.solver.failed_assumptions().to_vec();
        assert!(core.iter().all(|lit| assumed.contains(lit)), "{core:?} were not all assumed");
        if let Some(clause) = constraint.filter(|_| self.solver.constraint_failed()) {
            self.plain.constrain(&clause)?;
        }
        assert_eq!(self.plain.solve(&core)?, Answer::Unsatisfiable, "{core:?} is no core");
        Ok(())
    }
}
