//! The options of the search.

crate::options! {
    /// The `[search]` table of a configuration.
    pub struct SearchOptions {}
}
