//! The check passes the built-in plugins, and catches faulty ones.

mod faulty;
mod properties;
