//! The search engine of bisat, its clause ranks and its plugin interface.
