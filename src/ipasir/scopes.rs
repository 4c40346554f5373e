//! The scopes, constraints and cores of `include/bisat.h`.

use std::ffi::c_int;

use bisat_core::Solver;

use super::instance::Handle;

#[unsafe(no_mangle)]
extern "C" fn bisat_push(handle: Handle<'_>) -> c_int {
    handle.is_some_and(|instance| instance.change_scope("bisat_push", Solver::push)).into()
}

#[unsafe(no_mangle)]
extern "C" fn bisat_pop(handle: Handle<'_>) -> c_int {
    handle.is_some_and(|instance| instance.change_scope("bisat_pop", Solver::pop)).into()
}

#[unsafe(no_mangle)]
extern "C" fn bisat_scopes(handle: Handle<'_>) -> i64 {
    handle.and_then(|instance| instance.visit(|solver| solver.scopes() as i64)).unwrap_or(-1)
}

#[unsafe(no_mangle)]
extern "C" fn bisat_constrain(handle: Handle<'_>, lit_or_zero: i32) {
    if let Some(instance) = handle {
        instance.constrain(lit_or_zero);
    }
}

#[unsafe(no_mangle)]
extern "C" fn bisat_constraint_failed(handle: Handle<'_>) -> c_int {
    let failed = handle.and_then(|instance| instance.visit(|solver| solver.constraint_failed()));
    failed.map_or(0, c_int::from)
}

#[unsafe(no_mangle)]
extern "C" fn bisat_expect_cores(handle: Handle<'_>) {
    if let Some(instance) = handle {
        instance.visit(Solver::expect_cores);
    }
}
