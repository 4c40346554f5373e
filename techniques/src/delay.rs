//! The option that all costly techniques have, for [`Budget::with_delay`](bisat_core::Budget::with_delay).

/// Like [`bisat_core::options!`], and adds `delay` to the options.
macro_rules! options_with_delay {
    ($(#[$attribute:meta])* pub struct $name:ident { $($options:tt)* }) => {
        bisat_core::options! {
            $(#[$attribute])*
            pub struct $name {
                $($options)*
                /// In each query but the first, wait until the search has cost this many walks over the formula.
                delay: f64 = 0.0, 0.0..=1_000_000.0;
            }
        }
    };
}

pub(crate) use options_with_delay;
