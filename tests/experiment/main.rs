//! `bisat experiment`, driven as a user drives it.

#![cfg(feature = "cli")]

mod browser;
mod faults;
mod file;
mod lab;
mod report;
mod resume;
mod run;
mod slurm;
