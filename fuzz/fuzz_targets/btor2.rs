//! BTOR2. A model that is accepted must have a first state, and give a witness and a waveform.

#![no_main]

use std::io::{Read, sink};

use bisat::aiger::{Simulator, Trace};
use bisat::design::Finding;
use bisat::waveform::Drawing;

/// A few lines can stand for millions of gates, and making those is no fault.
const MAX_SIZE: u64 = 1 << 14;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(mut input) = bisat_fuzz::input(bytes, u64::MAX).and_then(|it| it.into_text()) else {
        return;
    };
    let mut text = Vec::new();
    let Ok(_) = input.read_to_end(&mut text) else { return };
    let Ok(design) = bisat::btor2::parse_within(&text, MAX_SIZE) else { return };

    let model = design.model();
    let inputs = vec![true; model.inputs()];
    let state = model.initial_state(&vec![None; model.latches().len()], &inputs);
    let mut simulator = Simulator::new(model, &state);
    simulator.step(&inputs);
    assert!(simulator.is_initial());

    let trace = Trace { state, inputs: vec![inputs; 2] };
    assert!(design.answer("b0", Finding::Failed(&trace)).contains("\n@1\n"));
    Drawing { model, wires: &design.wires(), top: "top" }.write(&trace, "", None, sink()).unwrap();
});
