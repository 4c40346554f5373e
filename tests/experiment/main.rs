//! `bisat experiment`, driven as a user drives it.

#![cfg(feature = "cli")]

mod browser;
mod check;
mod command;
mod counting;
mod expected;
mod faults;
mod file;
mod lab;
mod limits;
mod print;
mod report;
mod resume;
mod run;
mod slurm;
mod tune;
mod workloads;
