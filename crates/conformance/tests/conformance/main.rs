//! The check passes the built-in plugins, and catches faulty ones.

mod contexts;
mod counting;
mod faulty;
mod properties;
mod witnesses;
