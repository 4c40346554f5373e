//! The sub-solver, sums and counting, and the techniques that are built on them.

use bisat_core::{Answer, AtMost, Error, Level, Limits, ProofFormat, Round, SubSolver, Xor};
use fastrand::Rng;

use crate::lab::{Lab, Named, deputy};
use crate::techniques::{and, lab_of, parity, unless};

/// Tseitin's formula on a ring with random chords, which no order of additions keeps short.
fn tseitin(nodes: i32, is_contradictory: bool) -> Vec<Vec<i32>> {
    let mut chords: Vec<i32> = (0..nodes).map(|end| nodes + 1 + end / 2).collect();
    Rng::with_seed(1).shuffle(&mut chords);
    let xor = |node: i32| {
        let sign = if node == 0 && is_contradictory { -1 } else { 1 };
        parity(&[sign * (node + 1), (node + 1) % nodes + 1, chords[node as usize]])
    };
    (0..nodes).flat_map(xor).collect()
}

/// Variable `1 + holes * pigeon + hole` puts a pigeon into a hole.
fn pigeons(count: i32, holes: i32, capacity: u32) -> Vec<Vec<i32>> {
    let var = |pigeon, hole| 1 + holes * pigeon + hole;
    let mut clauses: Vec<Vec<i32>> =
        (0..count).map(|pigeon| (0..holes).map(|hole| var(pigeon, hole)).collect()).collect();
    for set in (0..1u32 << count).filter(|set| set.count_ones() == capacity + 1) {
        let crowd = |hole| (0..count).filter(|at| set >> at & 1 == 1).map(move |at| -var(at, hole));
        clauses.extend((0..holes).map(|hole| crowd(hole).collect()));
    }
    clauses
}

/// No conflict has been needed.
#[track_caller]
fn assert_outright(lab: &Lab, counter: &str) {
    assert_eq!((lab.counter(counter), lab.solver.statistics().conflicts), (1, 0));
}

#[test]
fn the_sub_solver_derives_a_core_with_the_conditions_that_it_needs() {
    let crowded = unless(20, unless(21, pigeons(3, 2, 1)));
    let mut lab = lab_of("", &[], &[crowded, vec![vec![7, 8, 22]]].concat());
    lab.first(|round| {
        let mut solver = SubSolver::default();
        round.irredundant().into_iter().for_each(|clause| solver.add(round, clause));
        assert_eq!(solver.solve(round, &[round.lit(-7)], 1000), Answer::Satisfiable);
        assert_eq!([20, 8].map(|name| solver.value(round.lit(name))), [Some(true); 2]);
        assert!(!solver.can_flip(round, round.lit(8).var()));
        assert_eq!(solver.derive_core(round), None);

        let assumptions = [round.lit(-7), round.lit(-20)];
        assert_eq!(solver.solve(round, &assumptions, 0), Answer::Unknown);
        assert_eq!(solver.solve(round, &assumptions, 1000), Answer::Unsatisfiable);
        assert_eq!(solver.derive_core(round), round.find(&[20, 21]));
        assert_eq!(round.level_of(round.lit(20)), Some(Level::new(2)));
    });
    lab.sat(&[-22, -21]);
    lab.sat(&[-20]);
}

#[test]
fn sweep_merges_what_is_equivalent_under_the_trail() {
    // 5 is (1 and 2) and 3, and 7 is 1 and (2 and 3).
    let gates =
        [and(4, 1, 2), and(5, 4, 3), and(6, 2, 3), unless(9, and(7, 1, 6)), vec![vec![7, 8]]];
    let mut lab = lab_of("sweep", &[], &gates.concat());
    lab.last(|round| assert_eq!((round.internal(7), round.rank_of(&[5, 8, 9])), (None, deputy(1))));
    lab.sat(&[-9]);
    lab.agrees_with_input(9);
}

#[test]
fn fraig_refutes_a_miter_that_is_numbered_in_either_direction() {
    const BITS: i32 = 40;
    // Two carry chains over the same inputs, of which one says each majority with AND gates.
    let (mut clauses, mut carries, mut last) = (Vec::new(), [1, 1], 2 * BITS + 1);
    for (a, b) in (1..=BITS).map(|bit| (2 * bit, 2 * bit + 1)) {
        let [c, d] = carries;
        for (sign, (x, y)) in
            [1, -1].into_iter().flat_map(|s| [(a, b), (a, c), (b, c)].map(|p| (s, p)))
        {
            clauses.push(vec![sign * (last + 1), -sign * x, -sign * y]);
        }
        let [both, neither, passed, none] = [2, 3, 4, 5].map(|offset| last + offset);
        let gates = [and(both, a, b), and(neither, -a, -b), and(passed, -neither, d)];
        clauses.extend([gates.concat(), and(none, -both, -passed)].concat());
        (carries, last) = ([last + 1, -none], none);
    }
    clauses.extend(parity(&[-carries[0], carries[1]]));
    let reverse =
        |lits: &Vec<i32>| lits.iter().map(|l| l.signum() * (last + 1 - l.abs())).collect();
    for clauses in [clauses.iter().map(reverse).collect(), clauses.clone()] {
        let mut lab = lab_of("fraig", &[], &clauses);
        lab.unsat(&[]);
        assert!(lab.counter("equivalences") >= BITS as u64 - 1);
        assert!(lab.solver.statistics().conflicts < 10);
    }
}

#[test]
fn sweep_finds_a_unit_that_probing_misses() {
    let mut lab = lab_of("sweep", &[], &unless(20, pigeons(4, 3, 1)));
    lab.sat(&[]);
    assert_eq!((lab.solver.fixed(20), lab.counter("units")), (Some(true), 1));
}

#[test]
fn xor_refutes_short_and_long_sums_under_the_trail() {
    for nodes in [6, 100] {
        let mut lab = lab_of("xor", &[], &unless(500, tseitin(nodes, true)));
        lab.unsat(&[-500]);
        assert_outright(&lab, "contradictions");
        lab.sat(&[]);
    }
}

#[test]
fn xor_finds_units_and_equivalences_of_long_sums() {
    let open_ends = |ends: &[i32]| {
        let mut clauses = tseitin(60, false);
        let variables: Vec<i32> = clauses[0].iter().map(|lit| lit.abs()).collect();
        clauses.splice(..4, parity(&[&variables[..], ends].concat()));
        clauses.push(vec![201, 202, 203]);
        lab_of("xor", &[], &clauses)
    };
    let mut lab = open_ends(&[201]);
    lab.sat(&[]);
    assert_eq!(lab.solver.fixed(201), Some(false));
    let mut lab = open_ends(&[201, 202]);
    lab.last(|round| assert!(round.find(&[201, 203]).is_some())).sat(&[]);
}

#[test]
fn xor_lets_a_shorter_clause_stand_in() {
    let mut clauses = tseitin(20, true);
    clauses[0].pop();
    let mut lab = lab_of("xor", &[], &clauses);
    lab.unsat(&[]);
    assert_outright(&lab, "contradictions");
}

#[test]
fn xor_solves_a_formula_of_nothing_but_xors() {
    let mut clauses = tseitin(200, true);
    clauses.drain(400..404);
    let mut lab = lab_of("xor", &[("xor.ticks_per_literal", "100")], &clauses);
    lab.sat(&[]);
    assert_outright(&lab, "models");
}

/// The answer without any conflict, and whether the technique has stood down.
fn under_proof(technique: &str, format: ProofFormat, clauses: &[Vec<i32>]) -> (Answer, bool) {
    let mut lab = Lab::with(technique, &[], &[]);
    lab.solver.set_proof(format, Box::new(std::io::sink())).unwrap();
    lab.solver.limit_variables(1000);
    lab.solver.set_limits(Limits::default().conflicts(1));
    clauses.iter().for_each(|clause| lab.add(clause));
    let answer = lab.try_solve(&[]).unwrap();
    (answer, lab.solver.statistics().plugins[1].stood_down)
}

#[test]
fn what_a_proof_cannot_cover_is_left_undone() {
    let (done, undone) = ((Answer::Unsatisfiable, false), (Answer::Unknown, true));
    assert_eq!(under_proof("xor", ProofFormat::Drat, &tseitin(100, true)), done);
    assert_eq!(under_proof("xor", ProofFormat::Idrup, &tseitin(10, true)), done);
    assert_eq!(under_proof("xor", ProofFormat::Idrup, &tseitin(100, true)), undone);
    assert_eq!(under_proof("pigeonhole", ProofFormat::Drat, &pigeons(6, 5, 1)), done);
    assert_eq!(under_proof("pigeonhole", ProofFormat::Lrat, &pigeons(13, 4, 3)), done);
    assert_eq!(under_proof("pigeonhole", ProofFormat::Idrup, &pigeons(6, 5, 1)), undone);
}

#[test]
fn a_sum_with_a_missing_clause_is_refused() {
    let mut lab = lab_of("", &[], &parity(&[1, 2, 3])[1..]);
    lab.first(|round| {
        let variables = [1, 2, 3].map(|name| round.lit(name).var()).to_vec();
        let xor = Xor { variables, is_odd: false, clauses: round.irredundant() };
        assert!(round.derive_sum(&[&xor]).is_none());
    });
    let error: Error = lab.try_solve(&[]).unwrap_err();
    assert!(error.to_string().contains("for an XOR that they do not imply"), "{error}");
}

#[test]
fn pigeonhole_refutes_only_a_crowd() {
    for (count, holes, capacity) in [(9, 8, 1), (9, 4, 2)] {
        let mut lab = lab_of("pigeonhole", &[], &unless(500, pigeons(count, holes, capacity)));
        lab.unsat(&[-500]);
        assert_outright(&lab, "refutations");
        lab.sat(&[]);
        lab_of("pigeonhole", &[], &pigeons(count - 1, holes, capacity)).sat(&[]);
    }
}

#[test]
fn pigeonhole_refutes_a_mutilated_chessboard() {
    const SIDE: i32 = 8;
    let is_square =
        |(x, y): (i32, i32)| x.min(y) >= 0 && x.max(y) < SIDE && (x + y) % (2 * SIDE - 2) > 0;
    let mut clauses = Vec::new();
    for (x, y) in (0..SIDE * SIDE).map(|at| (at / SIDE, at % SIDE)).filter(|&it| is_square(it)) {
        let neighbours = [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)].into_iter();
        // A domino is named by its middle.
        let name = |(u, v)| 1 + 2 * SIDE * (x + u) + y + v;
        let dominoes: Vec<i32> = neighbours.filter(|&it| is_square(it)).map(name).collect();
        for (at, &one) in dominoes.iter().enumerate() {
            clauses.extend(dominoes[..at].iter().map(|&other| vec![-one, -other]));
        }
        clauses.push(dominoes);
    }
    let mut lab = lab_of("pigeonhole", &[], &clauses);
    lab.unsat(&[]);
    assert_outright(&lab, "refutations");
}

#[test]
fn a_count_that_does_not_hold_derives_nothing() {
    fn refutes(round: &mut Round, holes: &[&[i32]], bound: usize) -> bool {
        let demands = [[1, 2], [3, 4], [5, 6]].map(|names| round.find(&names).unwrap());
        let limit = |names: &&[i32]| AtMost {
            lits: names.iter().map(|&name| round.lit(name)).collect(),
            bound,
        };
        let limits: Vec<AtMost> = holes.iter().map(limit).collect();
        round.refute_by_counting(&demands, &limits.iter().collect::<Vec<_>>())
    }
    let mut lab = lab_of("", &[], &pigeons(3, 2, 1));
    lab.first(|round| {
        assert!(!refutes(round, &[&[1, 3, 5], &[2, 4]], 1), "a literal is in no limit");
        assert!(!refutes(round, &[&[1, 3, 6], &[2, 4, 5]], 1), "clauses are missing");
        assert!(!refutes(round, &[&[1, 3, 5], &[2, 4], &[6]], 1), "there is room");
        assert!(!refutes(round, &[&[1, 2, 3, 4, 5, 6]], 2), "clauses are missing");
        assert!(refutes(round, &[&[1, 3, 5], &[2, 4, 6]], 1));
    });
    lab.unsat(&[]);
}
