//! The suite that runs on every back end and architecture.

mod bits;
mod calls;
mod codecs;
mod construction;
mod edge_cases;
mod forged;
mod golden;
#[cfg(unix)]
mod guard_pages;
#[cfg(unix)]
mod handles;
mod hpack;
mod items;
mod layouts;
mod limits;
mod macros;
#[cfg(unix)]
mod phrases;
mod random_codes;
#[cfg(unix)]
mod sequences;
mod single;
mod stacks;
