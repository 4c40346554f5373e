//! ASCII and binary AIGER. A model that is accepted must be one that later stages can trust:
//! every gate after its operands, every literal defined, and resets that some state meets.

#![no_main]

use bisat::aiger;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(input) = bisat_fuzz::input(bytes, u64::MAX) else { return };
    let Ok(model) = aiger::read(input) else { return };
    for (index, operands) in model.gates().iter().enumerate() {
        assert!(operands.iter().all(|operand| operand.node() < model.first_gate() + index));
    }
    let sections = [model.outputs(), model.bad(), model.constraints(), model.fairness()];
    let roots = sections.into_iter().flatten().chain(model.justice().iter().flatten());
    let next_states = model.latches().iter().map(|latch| &latch.next);
    let resets = model.latches().iter().flat_map(|latch| &latch.reset_function);
    assert!(roots.chain(next_states).chain(resets).all(|literal| literal.node() < model.nodes()));

    let inputs = vec![true; model.inputs()];
    let state = model.initial_state(&vec![None; model.latches().len()], &inputs);
    let mut simulator = aiger::Simulator::new(&model, &state);
    simulator.step(&inputs);
    assert!(simulator.is_initial());
});
