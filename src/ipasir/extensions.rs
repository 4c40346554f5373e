//! What `include/bisat.h` adds to IPASIR: configuration, limits and statistics.

use std::ffi::{CStr, c_char, c_int};

use bisat_core::Config;

use super::instance::{Fault, Handle, Instance};
use crate::{load_config, registry};

/// # Safety
/// `text` is null, or a C string that outlives the result.
pub(super) unsafe fn read<'a>(text: *const c_char) -> Result<&'a str, Fault> {
    if text.is_null() {
        return Err("the string is NULL".into());
    }
    // SAFETY: it is not null, and the caller vouches for the rest.
    Ok(unsafe { CStr::from_ptr(text) }.to_str().map_err(|_| "the string is not UTF-8")?)
}

/// # Safety
/// `error` is null, or has room for `size` bytes.
unsafe fn init(
    load: impl FnOnce() -> Result<Config, Fault>,
    error: *mut c_char,
    size: usize,
) -> Option<Box<Instance>> {
    let message = match Instance::configured(load) {
        Ok(instance) => return Some(Box::new(instance)),
        Err(fault) => fault.to_string(),
    };
    if !error.is_null() && size > 0 {
        let len = (0..size.min(message.len() + 1)).rfind(|&len| message.is_char_boundary(len))?;
        // SAFETY: `len` is less than `size`, and the message is ours, so they cannot overlap.
        unsafe {
            error.copy_from_nonoverlapping(message.as_ptr().cast(), len);
            error.add(len).write(0);
        }
    }
    None
}

#[unsafe(no_mangle)]
unsafe extern "C" fn bisat_init(
    preset_or_path: *const c_char,
    error: *mut c_char,
    size: usize,
) -> Option<Box<Instance>> {
    // SAFETY: the header asks this of the client's string and buffer.
    unsafe { init(|| Ok(load_config(&registry(), read(preset_or_path)?)?), error, size) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn bisat_init_toml(
    toml: *const c_char,
    error: *mut c_char,
    size: usize,
) -> Option<Box<Instance>> {
    // SAFETY: the header asks this of the client's string and buffer.
    unsafe { init(|| Ok(registry().parse(read(toml)?, "configuration")?), error, size) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn bisat_set_limit(handle: Handle<'_>, name: *const c_char, limit: i64) -> c_int {
    // SAFETY: the client passes a C string.
    let (Some(instance), Ok(name)) = (handle, unsafe { read(name) }) else { return 0 };
    instance.budgets.set(name, limit.try_into().ok()).into()
}

#[unsafe(no_mangle)]
unsafe extern "C" fn bisat_statistic(handle: Handle<'_>, name: *const c_char) -> i64 {
    // SAFETY: the client passes a C string.
    let (Some(instance), Ok(name)) = (handle, unsafe { read(name) }) else { return -1 };
    let found = instance.visit(|solver| solver.statistics().counters().find(|it| it.0 == name));
    found.flatten().map_or(-1, |(_, count)| count as i64)
}
