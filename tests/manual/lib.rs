//! The manual's pages, as doctests. In a crate of their own, an edit to a page rebuilds no suite.

#[cfg(doctest)]
include!(concat!(env!("OUT_DIR"), "/pages.rs"));
