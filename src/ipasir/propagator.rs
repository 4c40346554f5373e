//! The user propagators of `include/bisat.h`.

use std::ffi::{CStr, c_char, c_int, c_void};

use bisat_core::{Control, ExternalClause, Propagator};

use super::ClientData;
use super::instance::Handle;

/// `bisat_propagator`. A null function does what the trait does by default.
#[repr(C)]
#[derive(Clone, Copy)]
struct Callbacks {
    on_assignments: Option<unsafe extern "C" fn(*mut c_void, &mut Control, *const i32, usize)>,
    on_new_level: Option<unsafe extern "C" fn(*mut c_void, &mut Control)>,
    on_backtrack: Option<unsafe extern "C" fn(*mut c_void, &mut Control, usize)>,
    propagate: Option<unsafe extern "C" fn(*mut c_void, &mut Control) -> i32>,
    reason: Option<unsafe extern "C" fn(*mut c_void, &mut Control, i32) -> *const i32>,
    next_clause: Option<unsafe extern "C" fn(*mut c_void, &mut Control, &mut c_int) -> *const i32>,
    decide: Option<unsafe extern "C" fn(*mut c_void, &mut Control) -> i32>,
    check_model:
        Option<unsafe extern "C" fn(*mut c_void, &mut Control, *const i32, usize) -> c_int>,
    are_reasons_forgettable: c_int,
}

/// The client gave us these functions to call with this data.
struct Client {
    callbacks: Callbacks,
    data: ClientData,
}

impl Propagator for Client {
    fn on_assignments(&mut self, control: &mut Control, lits: &[i32]) {
        if let Some(callback) = self.callbacks.on_assignments {
            // SAFETY: see `Client`. The literals outlive the call.
            unsafe { callback(self.data.get(), control, lits.as_ptr(), lits.len()) }
        }
    }

    fn on_new_level(&mut self, control: &mut Control) {
        if let Some(callback) = self.callbacks.on_new_level {
            // SAFETY: see `Client`.
            unsafe { callback(self.data.get(), control) }
        }
    }

    fn on_backtrack(&mut self, control: &mut Control, level: usize) {
        if let Some(callback) = self.callbacks.on_backtrack {
            // SAFETY: see `Client`.
            unsafe { callback(self.data.get(), control, level) }
        }
    }

    fn propagate(&mut self, control: &mut Control) -> Option<i32> {
        // SAFETY: see `Client`.
        Some(unsafe { self.callbacks.propagate?(self.data.get(), control) }).filter(|&lit| lit != 0)
    }

    fn reason(&mut self, control: &mut Control, lit: i32) -> Vec<i32> {
        // SAFETY: see `Client`. The header says what the function has to return.
        let read = |callback: unsafe extern "C" fn(_, &mut Control, _) -> _| unsafe {
            read_clause(callback(self.data.get(), control, lit))
        };
        self.callbacks.reason.and_then(read).unwrap_or_default()
    }

    fn are_reasons_forgettable(&self) -> bool {
        self.callbacks.are_reasons_forgettable != 0
    }

    fn next_clause(&mut self, control: &mut Control) -> Option<ExternalClause> {
        let (callback, mut is_forgettable) = (self.callbacks.next_clause?, 0);
        // SAFETY: see `Client`. The header says what the function has to return.
        let lits = unsafe { read_clause(callback(self.data.get(), control, &mut is_forgettable)) }?;
        Some(ExternalClause { lits, is_forgettable: is_forgettable != 0 })
    }

    fn decide(&mut self, control: &mut Control) -> Option<i32> {
        // SAFETY: see `Client`.
        Some(unsafe { self.callbacks.decide?(self.data.get(), control) }).filter(|&lit| lit != 0)
    }

    fn check_model(&mut self, control: &mut Control, model: &[i32]) -> bool {
        let Some(callback) = self.callbacks.check_model else { return true };
        // SAFETY: see `Client`. The model outlives the call.
        unsafe { callback(self.data.get(), control, model.as_ptr(), model.len()) != 0 }
    }
}

/// # Safety
/// `lits` is null, or points to literals that end with 0.
unsafe fn read_clause(lits: *const i32) -> Option<Vec<i32>> {
    // SAFETY: nothing is read after the 0.
    let all = (0..).map(|at| unsafe { *lits.add(at) });
    (!lits.is_null()).then(|| all.take_while(|&lit| lit != 0).collect())
}

#[unsafe(no_mangle)]
unsafe extern "C" fn bisat_set_propagator(
    handle: Handle<'_>,
    data: *mut c_void,
    callbacks: Option<&Callbacks>,
) -> c_int {
    let set = |solver: &mut bisat_core::Solver| match callbacks {
        Some(&callbacks) => solver.connect_propagator(Client { callbacks, data: ClientData(data) }),
        None => {
            solver.disconnect_propagator();
            Ok(())
        }
    };
    let done =
        handle.and_then(|it| it.try_visit("bisat_set_propagator", |solver| Ok(set(solver)?)));
    done.is_some().into()
}

#[unsafe(no_mangle)]
extern "C" fn bisat_observe(handle: Handle<'_>, lit: i32) -> c_int {
    let done =
        handle.and_then(|it| it.try_visit("bisat_observe", |solver| Ok(solver.observe(lit)?)));
    done.is_some().into()
}

#[unsafe(no_mangle)]
extern "C" fn bisat_ignore(handle: Handle<'_>, lit: i32) {
    if let Some(instance) = handle {
        instance.visit(|solver| solver.ignore(lit));
    }
}

#[unsafe(no_mangle)]
extern "C" fn bisat_control_is_decision(control: &Control, lit: i32) -> c_int {
    control.is_decision(lit).into()
}

#[unsafe(no_mangle)]
extern "C" fn bisat_control_observe(control: &mut Control, lit: i32) {
    control.observe(lit);
}

#[unsafe(no_mangle)]
extern "C" fn bisat_control_backtrack(control: &mut Control, level: usize) {
    control.backtrack(level);
}

#[unsafe(no_mangle)]
unsafe extern "C" fn bisat_control_fail(control: &mut Control, cause: *const c_char) {
    // SAFETY: the header asks for a string or null.
    let cause = (!cause.is_null()).then(|| unsafe { CStr::from_ptr(cause) }.to_string_lossy());
    control.fail(cause.unwrap_or("it gave up".into()));
}
