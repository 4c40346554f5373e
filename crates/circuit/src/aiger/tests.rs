//! The reader on small models: both forms, all sections, and each fault with its line.

use std::fmt::Write;

use super::{Literal, Section, Simulator, parse};

const COUNTER: &str = "aag 5 1 1 0 3 1\n2\n4 10\n4\n6 5 3\n8 4 2\n10 9 7\ni0 enable\nb0 is set\n";

#[test]
fn both_forms_give_the_same_model() {
    let binary = b"aig 5 1 1 0 3 1\n10\n4\n\x01\x02\x04\x02\x01\x02i0 enable\nb0 is set\n";
    assert_eq!(parse(binary).unwrap(), parse(COUNTER.as_bytes()).unwrap());
}

#[test]
fn ascii_variables_may_be_sparse_and_gates_unsorted() {
    let shuffled = "aag 2000000000 1 1 0 3 1\n4000000000\n4 20\n4\n\
                    20 13 9\n12 5 4000000001\n8 4 4000000000\ni0 enable\nb0 is set\n";
    let model = parse(shuffled.as_bytes()).unwrap();
    let codes: Vec<_> = model.gates().iter().map(|gate| gate.map(|literal| literal.0)).collect();
    assert_eq!(codes, [[5, 3], [4, 2], [7, 9]]);
    assert_eq!(model.latches()[0].next, Literal(10));
}

#[test]
fn what_editors_do_changes_nothing() {
    let clean = parse(COUNTER.as_bytes()).unwrap();
    for text in [
        COUNTER.replace('\n', "\r\n"),
        COUNTER.replace('\n', "\r"),
        COUNTER.replace('\n', " \t\n\n "),
        COUNTER.trim_end().to_owned(),
        format!("\u{feff}{COUNTER}"),
    ] {
        assert_eq!(parse(text.as_bytes()).as_ref(), Ok(&clean), "{text:?}");
    }
}

#[test]
fn all_sections_are_read() {
    let text = "aag 4 1 3 1 0 1 1 2 1\n2\n4 2\n6 2 1\n8 2 8\n3\n4\n5\n2\n0\n6\n7\n9\n\
                c0 assumed\nj1 empty\nf0 fair\nc\nfree text\ni9 no symbol\n";
    let model = parse(text.as_bytes()).unwrap();
    let resets: Vec<_> = model.latches().iter().map(|latch| latch.reset).collect();
    assert_eq!(resets, [Some(false), Some(true), None]);
    let lists = [model.outputs(), model.bad(), model.constraints(), model.fairness()];
    assert_eq!(lists, [[Literal(3)], [Literal(4)], [Literal(5)], [Literal(9)]]);
    assert_eq!(model.justice(), [vec![Literal(6), Literal(7)], vec![]]);
    assert_eq!(model.name(Section::Constraint, 0), Some("assumed"));
    assert_eq!(model.name(Section::Justice, 0), None);
    assert_eq!(model.comment(), "free text\ni9 no symbol\n");
}

#[test]
fn a_latch_may_be_reset_to_a_gate_that_reads_a_later_latch() {
    let model = parse(b"aag 9 1 2 0 1\n2\n4 4 19\n6 6 3\n18 6 3\n").unwrap();
    assert_eq!(parse(b"aig 4 1 2 0 1\n4 9\n6 3\n\x02\x03").as_ref(), Ok(&model));
    let latch = model.latches()[0];
    assert_eq!((latch.reset, latch.reset_function), (None, Some(Literal(9))));
    for input in [false, true] {
        let state = model.initial_state(&[None, None], &[input]);
        assert_eq!(state, [input, !input]);
        for first in [false, true] {
            let mut simulator = Simulator::new(&model, &state);
            simulator.step(&[first]);
            assert_eq!(simulator.is_initial(), first == input);
        }
    }
}

#[test]
fn outputs_are_properties_only_where_there_are_no_others() {
    let old = parse(b"aag 1 1 0 1 0\n2\n3\no0 alarm\n").unwrap();
    assert_eq!((old.bad(), old.name(Section::Bad, 0)), (&[Literal(3)][..], Some("alarm")));
    assert_eq!(parse(b"aag 1 1 0 1 0 0 0 1\n2\n3\n1\n2\n").unwrap().bad(), []);
}

#[test]
fn a_deep_chain_in_reverse_order_needs_no_call_stack() {
    let depth = 100_000;
    let mut text = format!("aag {} 1 0 1 {depth}\n2\n{}\n", depth + 1, 2 * depth + 2);
    for node in (2..depth + 2).rev() {
        writeln!(text, "{} {} 2", 2 * node, 2 * node - 1).unwrap();
    }
    assert_eq!(parse(text.as_bytes()).unwrap().gates()[0], [Literal(3), Literal(2)]);
}

#[test]
fn faults_give_their_line_and_cause() {
    let cases: [(&[u8], usize, &str); 25] = [
        (b"", 1, "empty"),
        (b"1 sort bitvec 1\n", 1, "BTOR2"),
        (b"p cnf 1 1\n", 1, "DIMACS"),
        (b"aag 1 1 0\n2\n", 1, "5 to 9 numbers"),
        (b"aag 1 2 0 0 0\n", 1, "declares 1 variables"),
        (b"aag 4294967295 0 0 0 0\n", 1, "more than"),
        (b"aag 99999999999 0 0 0 0\n", 1, "too large"),
        (b"aig 2000000000 2000000000 0 1 0\n2\n", 1, "far more"),
        (b"aig 2000000000 0 0 0 2000000000\n", 2, "truncated"),
        (b"aag 0 0 0 0 0 0 0 1\n4000000000\n", 2, "truncated"),
        (b"aag 1 1 0 0 0\n3\n", 2, "odd"),
        (b"aag 2 2 0 0 0\n2\n2\n", 3, "already defined on line 2"),
        (b"aag 1 1 0 1 0\n2\n-2\n", 3, "expected a number"),
        (b"aag 1 1 0 1 0\n2\n4\n", 3, "undefined"),
        (b"aag 3 1 0 1 1\n2\n4\n4 6 2\n", 4, "literal 6 is never defined"),
        (b"aag 3 1 0 1 2\n2\n4\n4 6 2\n6 4 2\n", 5, "cycle"),
        (b"aag 3 1 1 0 0\n2\n4 2 6\n", 3, "literal 6 is never defined"),
        (b"aig 1 0 1 0 0\n2 4\n", 2, "undefined"),
        (b"aag 4 0 1 0 0\n8 8 9\n", 2, "reset of latch 8 is cyclic"),
        (b"aag 3 0 3 0 0\n2 2 4\n4 4 6\n6 6 4\n", 3, "reset of latch 4 is cyclic"),
        (b"aig 3 1 1 0 1\n4 6\n\x02\x02", 2, "reset of latch 4 is cyclic"),
        (b"aig 1 0 0 0 1\n\x00\x00", 2, "cycle"),
        (b"aig 1 0 0 0 1\n\x03\x00", 2, "negative"),
        (b"aag 1 1 0 0 0\n2\ni1 x\n", 3, "no i1"),
        (b"aag 2 1 0 0 0\n2\n4 2 2\n", 3, "counts"),
    ];
    for (text, line, cause) in cases {
        let error = parse(text).unwrap_err();
        assert!(error.line == line && error.cause.contains(cause), "{cause}: {error}");
    }
}
