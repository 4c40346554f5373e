//! IPASIR, the C interface of `libbisat.so` and `libbisat.a`. `include/ipasir.h` documents it.
//!
//! C's handle is an opaque pointer. Here it is a reference, which has the same ABI; the client
//! vouches that it came from `ipasir_init`, is not released, and is used by one thread at a time.
//! The exported names cannot clash by accident: to be an IPASIR solver is to own them.

mod budgets;
mod counting;
mod extensions;
mod instance;
mod literals;
mod proofs;
mod propagator;
mod scopes;

use std::ffi::{c_char, c_int, c_void};

use bisat_core::Answer;

use instance::{Handle, Instance};

/// What the client wants passed back to its callback.
struct ClientData(*mut c_void);

// SAFETY: it is never read here, only handed back on the thread that calls `ipasir_solve`.
unsafe impl Send for ClientData {}

impl ClientData {
    fn get(&self) -> *mut c_void {
        self.0
    }
}

#[unsafe(no_mangle)]
extern "C" fn ipasir_signature() -> *const c_char {
    concat!("bisat-", env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

#[unsafe(no_mangle)]
extern "C" fn ipasir_init() -> Box<Instance> {
    Box::new(Instance::from_environment())
}

#[unsafe(no_mangle)]
extern "C" fn ipasir_release(handle: Option<Box<Instance>>) {
    instance::discard(handle);
}

#[unsafe(no_mangle)]
extern "C" fn ipasir_add(handle: Handle<'_>, lit_or_zero: i32) {
    if let Some(instance) = handle {
        instance.add(lit_or_zero);
    }
}

#[unsafe(no_mangle)]
extern "C" fn ipasir_assume(handle: Handle<'_>, lit: i32) {
    if let Some(instance) = handle {
        instance.assume(lit);
    }
}

#[unsafe(no_mangle)]
extern "C" fn ipasir_solve(handle: Handle<'_>) -> c_int {
    match handle.map(Instance::solve) {
        Some(Answer::Satisfiable) => 10,
        Some(Answer::Unsatisfiable) => 20,
        _ => 0,
    }
}

#[unsafe(no_mangle)]
extern "C" fn ipasir_val(handle: Handle<'_>, lit: i32) -> i32 {
    match handle.and_then(|instance| instance.visit(|solver| solver.value(lit))?) {
        Some(true) => lit,
        Some(false) => lit.wrapping_neg(),
        None => 0,
    }
}

#[unsafe(no_mangle)]
extern "C" fn ipasir_failed(handle: Handle<'_>, lit: i32) -> c_int {
    handle.and_then(|instance| instance.visit(|solver| solver.failed(lit))).map_or(0, c_int::from)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ipasir_set_terminate(
    handle: Handle<'_>,
    data: *mut c_void,
    terminate: Option<unsafe extern "C" fn(*mut c_void) -> c_int>,
) {
    let Some(instance) = handle else { return };
    let data = ClientData(data);
    let callback = terminate.map(|terminate| {
        // SAFETY: the client gave us this function to call with this data.
        Box::new(move || unsafe { terminate(data.get()) } != 0) as _
    });
    instance.visit(|solver| solver.set_terminate(callback));
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ipasir_set_learn(
    handle: Handle<'_>,
    data: *mut c_void,
    max_length: c_int,
    learn: Option<unsafe extern "C" fn(*mut c_void, *mut i32)>,
) {
    let Some(instance) = handle else { return };
    let (data, mut terminated) = (ClientData(data), Vec::new());
    let callback = learn.map(|learn| {
        Box::new(move |clause: &[i32]| {
            terminated.clear();
            terminated.extend(clause.iter().chain(&[0]));
            // SAFETY: the client gave us this function to call with this data, and the clause
            // ends with 0 and outlives the call.
            unsafe { learn(data.get(), terminated.as_mut_ptr()) }
        }) as _
    });
    instance.visit(|solver| solver.set_learn(max_length.try_into().unwrap_or(0), callback));
}
