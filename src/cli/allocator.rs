//! Turns running out of memory into a refusal. Rust would abort with a signal, which a script
//! cannot tell from a crash.

use std::alloc::{GlobalAlloc, Layout, System};

/// The system's allocator, but when memory runs out it says so and exits with status 1.
/// Install it with `#[global_allocator]`, as the [module's example](super) does.
#[derive(Clone, Copy, Debug)]
pub struct Allocator;

/// Has large blocks go back to the system when they are freed. By itself, glibc soon keeps them for
/// reuse, and the arenas that each garbage collection leaves behind rarely fit again.
pub(super) fn return_freed_blocks() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: this only sets a parameter, under the allocator's own lock.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 1 << 15);
    }
}

#[inline]
fn or_refuse(block: *mut u8) -> *mut u8 {
    if block.is_null() { refuse() } else { block }
}

#[cold]
fn refuse() -> ! {
    const MESSAGE: &str = "bisat: error: out of memory\n";
    // SAFETY: the pointer and the length are those of a constant. The standard library's printing
    // and exit take locks and may allocate, which an allocator must not do.
    unsafe {
        libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
        libc::_exit(1)
    }
}

// SAFETY: every call goes to `System` unchanged, and none unwinds.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: our caller's contract is that of `System`.
        or_refuse(unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: our caller's contract is that of `System`.
        or_refuse(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        // SAFETY: our caller's contract is that of `System`, which made `block`.
        or_refuse(unsafe { System.realloc(block, layout, new_size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: our caller's contract is that of `System`, which made `block`.
        unsafe { System.dealloc(block, layout) }
    }
}
