//! The counts and enumerations of `include/bisat.h`.

use std::ffi::{CString, c_char, c_int, c_void};
use std::ops::ControlFlow;

use super::instance::Handle;
use crate::count::{Ending, Query};

type Visit = unsafe extern "C" fn(*mut c_void, *const i32, usize) -> c_int;

/// # Safety
/// `shown` is null, or points to `size` numbers.
unsafe fn showing(shown: *const i32, size: usize) -> Query {
    if shown.is_null() {
        return Query::new();
    }
    // SAFETY: it is not null, and the caller vouches for the rest.
    Query::new().showing(unsafe { std::slice::from_raw_parts(shown, size) })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn bisat_count(
    handle: Handle<'_>,
    shown: *const i32,
    size: usize,
) -> *const c_char {
    let Some(instance) = handle else { return std::ptr::null() };
    // SAFETY: the header asks this of the client's array.
    let query = unsafe { showing(shown, size) };
    let count = instance
        .ask("bisat_count", |solver, assumptions| query.assuming(assumptions).count(solver));
    instance.count = count.flatten().and_then(|count| CString::new(count.to_string()).ok());
    instance.count.as_ref().map_or(std::ptr::null(), |digits| digits.as_ptr())
}

#[unsafe(no_mangle)]
unsafe extern "C" fn bisat_enumerate(
    handle: Handle<'_>,
    shown: *const i32,
    size: usize,
    cubes: c_int,
    data: *mut c_void,
    visit: Option<Visit>,
) -> c_int {
    let Some(instance) = handle else { return 0 };
    // SAFETY: the header asks this of the client's array.
    let query = unsafe { showing(shown, size) }.cubes(cubes != 0);
    let ending = instance.ask("bisat_enumerate", |solver, assumptions| {
        query.assuming(assumptions).for_each_model(solver, |lits| {
            // SAFETY: the client gave us this function to call with this data, and the literals
            // outlive the call.
            match visit.map(|visit| unsafe { visit(data, lits.as_ptr(), lits.len()) }) {
                Some(0) => ControlFlow::Continue(()),
                _ => ControlFlow::Break(()),
            }
        })
    });
    (ending == Some(Ending::Complete)).into()
}
