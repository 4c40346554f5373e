//! The options of the strategies that have nothing to tune.

bisat_core::options! {
    /// None.
    pub struct NoOptions {}
}
