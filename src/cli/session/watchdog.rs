//! The thread that makes sure a run stops within a second of a signal or its time limit.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use bisat_core::Interrupter;
use signal_hook::consts::{SIGINT, SIGTERM, SIGXCPU, SIGXFSZ};
use signal_hook::flag;

use crate::cli::console::Failure;

const POLL: Duration = Duration::from_millis(10);
/// How long the command has to stop by itself. The exit needs time too, to free gigabytes.
const GRACE: Duration = Duration::from_millis(300);
/// How long `cut_short` then has after a signal. It hangs if nobody reads standard output.
const LAST_CALL: Duration = Duration::from_millis(500);

/// The interrupter is set by a signal or at the `deadline`. If the process outlives that by
/// [`GRACE`], `cut_short` is called.
pub fn start(
    deadline: Option<Instant>,
    cut_short: impl FnOnce() + Send + 'static,
) -> Result<Interrupter, Failure> {
    let is_late = move || deadline.is_some_and(|deadline| Instant::now() >= deadline);
    let stop = Arc::new(AtomicBool::new(is_late()));
    let signal = Arc::new(AtomicUsize::new(0));
    for number in [SIGINT, SIGTERM, SIGXCPU] {
        flag::register(number, Arc::clone(&stop))?;
        flag::register_usize(number, Arc::clone(&signal), number as usize)?;
    }
    // With a handler, a write past `ulimit -f` fails like one to a full disk instead of killing us.
    flag::register(SIGXFSZ, Arc::default())?;

    let interrupter = Interrupter::from(stop);
    let watched = interrupter.clone();
    spawn(move || {
        wait_until(|| watched.is_set() || is_late());
        watched.interrupt();
        thread::sleep(GRACE);
        // An answer found in time is printed however slowly it is read, but a signal cannot wait.
        let _ = spawn(move || {
            wait_until(|| signal.load(Ordering::Relaxed) != 0);
            thread::sleep(LAST_CALL);
            let _ = signal_hook::low_level::emulate_default_handler(
                signal.load(Ordering::Relaxed) as _
            );
        });
        cut_short();
    })
    .map_err(|cause| Failure::new(format_args!("cannot start a thread: {cause}")))?;
    Ok(interrupter)
}

/// The stack is small because it counts against a memory cap.
fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    thread::Builder::new().stack_size(256 << 10).spawn(work).map(drop)
}

fn wait_until(condition: impl Fn() -> bool) {
    while !condition() {
        thread::sleep(POLL);
    }
}
