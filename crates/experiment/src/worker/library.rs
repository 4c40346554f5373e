//! Another solver, as a shared library with the IPASIR interface (Balyo, Biere, Iser and Sinz, 2016).
//!
//! Nothing can check that a library keeps to that interface: naming one in an experiment file is
//! running it. It solves in a worker only, where a fault costs no more than that run.

use std::error::Error;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::bmc::{Backend, BackendError};

type Handle = *mut c_void;
type Terminate = extern "C" fn(*mut c_void) -> c_int;

pub struct Library {
    signature: unsafe extern "C" fn() -> *const c_char,
    init: unsafe extern "C" fn() -> Handle,
    add: unsafe extern "C" fn(Handle, i32),
    assume: unsafe extern "C" fn(Handle, i32),
    solve: unsafe extern "C" fn(Handle) -> c_int,
    value: unsafe extern "C" fn(Handle, i32) -> i32,
    /// Some libraries leave it out. They are killed instead.
    set_terminate: Option<unsafe extern "C" fn(Handle, *mut c_void, Terminate)>,
}

impl Library {
    /// The library stays loaded until the process ends.
    pub fn open(path: &Path) -> Result<Self, String> {
        // SAFETY: the user vouches for the library, the types of the fields are those of
        // `ipasir.h`, and the functions stay valid because the library is never unloaded.
        let open = || unsafe {
            let library = std::mem::ManuallyDrop::new(libloading::Library::new(path)?);
            Ok(Self {
                signature: *library.get(b"ipasir_signature")?,
                init: *library.get(b"ipasir_init")?,
                add: *library.get(b"ipasir_add")?,
                assume: *library.get(b"ipasir_assume")?,
                solve: *library.get(b"ipasir_solve")?,
                value: *library.get(b"ipasir_val")?,
                set_terminate: library.get(b"ipasir_set_terminate").ok().map(|symbol| *symbol),
            })
        };
        open().map_err(|error: libloading::Error| {
            format!("not an IPASIR library: {}", error.source().unwrap_or(&error))
        })
    }

    pub fn signature(&self) -> String {
        // SAFETY: IPASIR returns a string that ends in a zero and lives as long as the library.
        let text = unsafe { (self.signature)().as_ref().map(|text| CStr::from_ptr(text)) };
        text.unwrap_or_default().to_string_lossy().into_owned()
    }

    /// Makes a solver that gives up once `stop` is set.
    pub fn start<'a>(&'a self, stop: &'a AtomicBool) -> Result<Instance<'a>, BackendError> {
        // SAFETY: IPASIR allows this call at any time.
        let handle = unsafe { (self.init)() };
        if handle.is_null() {
            return Err("`ipasir_init` returned no solver".into());
        }
        if let Some(set_terminate) = self.set_terminate {
            // SAFETY: the handle is live, and `stop` outlives the instance, and so every solve.
            unsafe { set_terminate(handle, std::ptr::from_ref(stop).cast_mut().cast(), is_set) };
        }
        Ok(Instance { library: self, handle, variables: 0 })
    }
}

extern "C" fn is_set(flag: *mut c_void) -> c_int {
    // SAFETY: this is the pointer that `start` gave the library.
    unsafe { &*flag.cast::<AtomicBool>() }.load(Relaxed).into()
}

pub struct Instance<'a> {
    library: &'a Library,
    handle: Handle,
    /// The largest variable that the solver has seen. Not all can be asked about others.
    variables: i32,
}

impl Instance<'_> {
    fn pass(&mut self, function: unsafe extern "C" fn(Handle, i32), literals: &[i32]) {
        for &literal in literals {
            self.variables = self.variables.max(literal.abs());
            // SAFETY: the handle is live, and `add` and `assume` are allowed in every state.
            unsafe { function(self.handle, literal) };
        }
    }
}

impl Backend for Instance<'_> {
    fn add_clause(&mut self, clause: &[i32]) -> Result<(), BackendError> {
        self.pass(self.library.add, clause);
        self.pass(self.library.add, &[0]);
        Ok(())
    }

    fn solve(&mut self, assumptions: &[i32]) -> Result<Option<bool>, BackendError> {
        self.pass(self.library.assume, assumptions);
        // SAFETY: the handle is live, and no clause is left open.
        match unsafe { (self.library.solve)(self.handle) } {
            10 => Ok(Some(true)),
            20 => Ok(Some(false)),
            0 => Ok(None),
            other => Err(format!("`ipasir_solve` returned {other}").into()),
        }
    }

    /// Asks about the variable, since libraries disagree on the sign for a negative literal.
    fn value(&self, literal: i32) -> bool {
        let variable = literal.abs();
        // SAFETY: the handle is live, and a backend is asked for values only after a model.
        let ask = || unsafe { (self.library.value)(self.handle, variable) };
        (variable <= self.variables && ask() > 0) == (literal > 0)
    }
}
