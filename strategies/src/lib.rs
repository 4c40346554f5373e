//! The inprocessing strategies of bisat.
