//! What `include/bisat.h` has for single literals: propagation, fixed values, flips, phases and freezes.

use std::ffi::c_int;
use std::mem::MaybeUninit;

use bisat_core::Solver;

use super::instance::Handle;
use crate::freezes::Freezes;

#[unsafe(no_mangle)]
extern "C" fn bisat_propagate(
    handle: Handle<'_>,
    lits: Option<&mut MaybeUninit<*const i32>>,
    size: Option<&mut MaybeUninit<usize>>,
) -> c_int {
    let mut implied = (std::ptr::null(), 0);
    let conflict = handle.and_then(|instance| {
        let conflict;
        (conflict, instance.implied) = instance.ask("bisat_propagate", |solver, assumptions| {
            solver.propagate(assumptions).map(|found| (found.conflict, found.literals.to_vec()))
        })?;
        implied = (instance.implied.as_ptr(), instance.implied.len());
        Some(conflict)
    });
    lits.map(|lits| lits.write(implied.0));
    size.map(|size| size.write(implied.1));
    conflict.map_or(-1, |conflict| if conflict { 20 } else { 0 })
}

#[unsafe(no_mangle)]
extern "C" fn bisat_fixed(handle: Handle<'_>, lit: i32) -> c_int {
    let value = handle.and_then(|instance| instance.visit(|solver| solver.fixed(lit))?);
    value.map_or(0, |value| if value { 1 } else { -1 })
}

#[unsafe(no_mangle)]
extern "C" fn bisat_flippable(handle: Handle<'_>, lit: i32) -> c_int {
    let can_flip = |solver: &mut Solver| Ok(solver.can_flip(lit)?);
    handle.and_then(|it| it.try_visit("bisat_flippable", can_flip)).map_or(0, c_int::from)
}

#[unsafe(no_mangle)]
extern "C" fn bisat_flip(handle: Handle<'_>, lit: i32) -> c_int {
    let flip = |solver: &mut Solver| Ok(solver.flip(lit)?);
    handle.and_then(|instance| instance.try_visit("bisat_flip", flip)).map_or(0, c_int::from)
}

#[unsafe(no_mangle)]
extern "C" fn bisat_phase(handle: Handle<'_>, lit: i32) {
    hint(handle, lit, Freezes::set_phase);
}

#[unsafe(no_mangle)]
extern "C" fn bisat_unphase(handle: Handle<'_>, lit: i32) {
    hint(handle, lit, Freezes::unset_phase);
}

#[unsafe(no_mangle)]
extern "C" fn bisat_freeze(handle: Handle<'_>, lit: i32) {
    hint(handle, lit, Freezes::freeze);
}

#[unsafe(no_mangle)]
extern "C" fn bisat_melt(handle: Handle<'_>, lit: i32) {
    hint(handle, lit, Freezes::melt);
}

#[unsafe(no_mangle)]
extern "C" fn bisat_frozen(handle: Handle<'_>, lit: i32) -> c_int {
    let is_frozen = handle.and_then(|it| it.hint(|freezes, solver| freezes.is_frozen(solver, lit)));
    is_frozen.map_or(0, c_int::from)
}

#[unsafe(no_mangle)]
extern "C" fn bisat_max_variable(handle: Handle<'_>) -> i32 {
    handle.and_then(|instance| instance.visit(|solver| solver.max_variable())).unwrap_or(0)
}

fn hint(handle: Handle<'_>, lit: i32, change: fn(&mut Freezes, &mut Solver, i32)) {
    if let Some(instance) = handle {
        instance.hint(|freezes, solver| change(freezes, solver, lit));
    }
}
