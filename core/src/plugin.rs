//! The two kinds of plugin.

/// Says what to simplify.
pub trait Technique: Send {}

/// Says when to simplify, and at which level.
pub trait Strategy: Send {}
