//! A checker of IDRUP proofs (Fazekas, Pollitt, Fleury and Biere, 2024) that shares no code with
//! the solver. It is built to be obviously right: unit propagation is a loop over all clauses.

use std::collections::{BTreeMap, BTreeSet};

/// Sorted, without repeats.
type Clause = Vec<i32>;
type Check<T = ()> = Result<T, &'static str>;

/// What a proof establishes, for comparison with what the solver was asked and what it said.
#[derive(Debug, PartialEq)]
pub enum Fact {
    Input(Clause),
    Query(Clause),
    Satisfiable,
    /// With the failed assumptions.
    Unsatisfiable(Clause),
    Unknown,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Idle,
    Solving,
    OwesModel,
    OwesCore,
}

/// A multiset of clauses.
#[derive(Default)]
struct Clauses(BTreeMap<Clause, usize>);

#[derive(Default)]
struct Checker {
    state: State,
    inputs: Vec<Clause>,
    active: Clauses,
    weakened: Clauses,
    query: Clause,
    facts: Vec<Fact>,
}

/// The facts that `proof` establishes, or its first wrong line.
pub fn check(proof: &str) -> Result<Vec<Fact>, String> {
    let mut checker = Checker::default();
    let mut lines = proof.lines().zip(1..);
    if lines.next().map(|(line, _)| line) != Some("p idrup") {
        return Err("no header".to_owned());
    }
    for (line, number) in lines {
        checker.step(line).map_err(|fault| format!("line {number}, `{line}`: {fault}"))?;
    }
    require(checker.state == State::Idle, "the last query has no conclusion")?;
    Ok(checker.facts)
}

pub fn normal(literals: &[i32]) -> Clause {
    BTreeSet::from_iter(literals.iter().copied()).into_iter().collect()
}

impl Checker {
    fn step(&mut self, line: &str) -> Check {
        use State::{Idle, OwesCore, OwesModel, Solving};
        let (letter, rest) = line.split_once(' ').ok_or("malformed")?;
        self.state = match (self.state, letter, rest) {
            (Solving, "s", "SATISFIABLE") => OwesModel,
            (Solving, "s", "UNSATISFIABLE") => OwesCore,
            (Solving, "s", "UNKNOWN") => self.establish(Fact::Unknown, Idle),
            (OwesModel, "m", _) => self.model(&parse(rest)?)?,
            (OwesCore, "u", _) => self.core(parse(rest)?)?,
            (Idle, "i", _) => self.input(parse(rest)?),
            (Idle, "q", _) => {
                self.query = parse(rest)?;
                self.establish(Fact::Query(self.query.clone()), Solving)
            }
            (state @ (Idle | Solving), _, _) => self.edit(letter, parse(rest)?).map(|()| state)?,
            _ => return Err("out of place"),
        };
        Ok(())
    }

    fn establish(&mut self, fact: Fact, next: State) -> State {
        self.facts.push(fact);
        next
    }

    fn input(&mut self, clause: Clause) -> State {
        self.inputs.push(clause.clone());
        self.active.add(clause.clone());
        self.establish(Fact::Input(clause), State::Idle)
    }

    fn edit(&mut self, letter: &str, clause: Clause) -> Check {
        match letter {
            "l" => {
                require(self.active.refutes(clause.iter().map(|it| -it)), "not implied")?;
                self.active.add(clause);
            }
            "d" => drop(self.active.take(clause)?),
            "w" => self.weakened.add(self.active.take(clause)?),
            "r" => self.active.add(self.weakened.take(clause)?),
            _ => return Err("out of place"),
        }
        Ok(())
    }

    fn model(&mut self, model: &[i32]) -> Check<State> {
        let holds = |literal: &i32| model.binary_search(literal).is_ok();
        require(!model.iter().any(|literal| holds(&-literal)), "contradicts itself")?;
        require(self.query.iter().all(holds), "misses an assumption")?;
        require(self.inputs.iter().all(|clause| clause.iter().any(holds)), "misses a clause")?;
        Ok(self.establish(Fact::Satisfiable, State::Idle))
    }

    fn core(&mut self, core: Clause) -> Check<State> {
        require(core.iter().all(|literal| self.query.contains(literal)), "not assumed")?;
        require(self.active.refutes(core.iter().copied()), "no conflict")?;
        Ok(self.establish(Fact::Unsatisfiable(core), State::Idle))
    }
}

impl Clauses {
    fn add(&mut self, clause: Clause) {
        *self.0.entry(clause).or_default() += 1;
    }

    fn take(&mut self, clause: Clause) -> Check<Clause> {
        let copies = self.0.remove(&clause).ok_or("no such clause")?;
        if copies > 1 {
            self.0.insert(clause.clone(), copies - 1);
        }
        Ok(clause)
    }

    /// Whether unit propagation from `literals` ends in a conflict.
    fn refutes(&self, literals: impl Iterator<Item = i32>) -> bool {
        let mut values = Values::default();
        for literal in literals {
            if values.is_false(literal) {
                return true;
            }
            values.assign(literal);
        }
        loop {
            let mut has_grown = false;
            for clause in self.0.keys() {
                match values.first_two_not_false(clause) {
                    (0, _) => return true,
                    (unit, 0) => has_grown |= values.assign(unit),
                    _ => {}
                }
            }
            if !has_grown {
                return false;
            }
        }
    }
}

/// For each variable, its true literal or 0.
#[derive(Default)]
struct Values(Vec<i32>);

impl Values {
    fn is_false(&self, literal: i32) -> bool {
        let variable = literal.unsigned_abs() as usize;
        variable < self.0.len() && self.0[variable] == -literal
    }

    /// Returns whether that is news.
    fn assign(&mut self, literal: i32) -> bool {
        let variable = literal.unsigned_abs() as usize;
        self.0.resize(self.0.len().max(variable + 1), 0);
        std::mem::replace(&mut self.0[variable], literal) != literal
    }

    /// With 0 for a missing one.
    fn first_two_not_false(&self, clause: &[i32]) -> (i32, i32) {
        let mut first = 0;
        for &literal in clause {
            match first {
                _ if self.is_false(literal) => {}
                0 => first = literal,
                _ => return (first, literal),
            }
        }
        (first, 0)
    }
}

fn parse(words: &str) -> Check<Clause> {
    let numbers: Result<Vec<i32>, _> = words.split(' ').map(str::parse).collect();
    match numbers.as_deref() {
        Ok([literals @ .., 0]) if !literals.contains(&0) => Ok(normal(literals)),
        _ => Err("malformed"),
    }
}

fn require(condition: bool, fault: &'static str) -> Check {
    if condition { Ok(()) } else { Err(fault) }
}

const SOUND: &str = "p idrup\ni 1 2 0\ni -1 2 0\ni -2 -3 4 0\ni -2 -3 -4 0\nq 3 5 0\nl 2 0\n\
    d 1 2 0\nl -3 0\ns UNSATISFIABLE\nu 3 0\nw -1 2 0\nq 1 0\nr -1 2 0\ns SATISFIABLE\nm 1 2 -3 0\n";

#[test]
fn a_sound_proof_is_accepted() {
    let answers = [Fact::Unsatisfiable(vec![3]), Fact::Query(vec![1]), Fact::Satisfiable];
    assert!(check(SOUND).unwrap().ends_with(&answers));
}

#[test]
fn each_kind_of_damage_is_rejected() {
    for (old, new, fault) in [
        ("p idrup\n", "", "no header"),
        ("l 2 0", "l 1 0", "not implied"),
        ("l 2 0\n", "", "not implied"),
        ("l 2 0", "d -1 2 0\nl 2 0", "not implied"),
        ("l 2 0", "w -1 2 0\nl 2 0", "not implied"),
        ("l 2 0", "l 2", "malformed"),
        ("l 2 0", "i 2 0", "out of place"),
        ("d 1 2 0", "d 1 2 0\nd 2 1 0", "no such clause"),
        ("r -1 2 0", "r 1 2 0", "no such clause"),
        ("u 3 0", "u 5 0", "no conflict"),
        ("u 3 0", "u -2 0", "not assumed"),
        ("u 3 0\n", "", "out of place"),
        ("s UNSATISFIABLE", "s SATISFIABLE", "out of place"),
        ("m 1 2 -3", "m 1 2 3 -3", "contradicts itself"),
        ("m 1 2 -3", "m -1 2 -3", "misses an assumption"),
        ("m 1 2 -3", "m 1 2 3 4", "misses a clause"),
        ("m 1 2 -3 0\n", "", "no conclusion"),
    ] {
        let error = check(&SOUND.replace(old, new)).expect_err(new);
        assert!(error.ends_with(fault), "{old} -> {new}: {error}");
    }
}
