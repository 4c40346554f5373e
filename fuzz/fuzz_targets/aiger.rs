//! ASCII and binary AIGER. A model that is accepted must be one that later stages can trust:
//! every gate after its operands, and every literal defined.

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
    assert!(roots.chain(next_states).all(|literal| literal.node() < model.nodes()));
});
