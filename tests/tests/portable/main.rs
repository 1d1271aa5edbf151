//! The suite that runs on every back end and architecture.

mod bits;
mod calls;
mod construction;
mod edge_cases;
mod forged;
mod golden;
#[cfg(unix)]
mod guard_pages;
mod hpack;
mod layouts;
mod limits;
mod macros;
mod random_codes;
mod single;
