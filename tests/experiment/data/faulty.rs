//! An IPASIR library that calls every query satisfiable, prints what it is given, and at its second
//! query commits the fault that `FAULT` names. The tests compile it with `rustc`.

use std::ffi::{c_char, c_void};
use std::fs::File;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

static QUERIES: AtomicUsize = AtomicUsize::new(0);

fn fault() -> String {
    std::env::var("FAULT").unwrap()
}

#[unsafe(no_mangle)]
extern "C" fn ipasir_signature() -> *const c_char {
    c"faulty 1.0".as_ptr()
}

#[unsafe(no_mangle)]
extern "C" fn ipasir_init() -> *mut c_void {
    std::ptr::dangling_mut()
}

#[unsafe(no_mangle)]
extern "C" fn ipasir_add(_: *mut c_void, literal: i32) {
    println!("{literal}");
}

#[unsafe(no_mangle)]
extern "C" fn ipasir_assume(_: *mut c_void, literal: i32) {
    println!("a{literal}");
}

#[unsafe(no_mangle)]
extern "C" fn ipasir_val(_: *mut c_void, literal: i32) -> i32 {
    literal
}

#[unsafe(no_mangle)]
extern "C" fn ipasir_solve(_: *mut c_void) -> i32 {
    match (QUERIES.fetch_add(1, Ordering::Relaxed), fault().as_str()) {
        (_, "unsat") => 20,
        (1, "crash") => {
            eprintln!("last words");
            std::process::abort()
        }
        (1, "hoard") => {
            let _hoard = std::hint::black_box(vec![1u8; 300 << 20]);
            hang()
        }
        (1, "hang") => hang(),
        // The lock shows whether this process or its child is still alive.
        (1, "fork") => {
            let alive = File::create("alive").unwrap();
            alive.lock().unwrap();
            Command::new("sleep").arg("200").stdin(alive.try_clone().unwrap()).spawn().unwrap();
            File::create("forked").unwrap();
            hang()
        }
        (1, "quit") => 0,
        // Waits for a signal, but only the first time.
        (1, "wait") if File::create_new("waited").is_ok() => {
            std::fs::write("pid", format!("{}\n", std::process::id())).unwrap();
            hang()
        }
        (1.., "wait") => 20,
        (1, "chatter") => {
            println!("{}", "chatter\n".repeat(100_000));
            20
        }
        _ => 10,
    }
}

fn hang() -> i32 {
    std::thread::sleep(Duration::from_secs(200));
    0
}
