//! The `bisat` command as a shell or a script drives it: what `solve` and `bmc` have in common.

#![cfg(feature = "cli")]

mod faults;
mod harness;
mod manual;
mod shell;
mod stopping;
