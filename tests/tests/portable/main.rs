//! The suite that runs on every back end and architecture.

mod auto;
mod bits;
mod calls;
mod codecs;
mod construction;
mod forged;
mod frames;
mod golden;
mod guard_pages;
mod handles;
mod hpack;
mod items;
mod lanes;
mod layouts;
mod limits;
pub mod macros;
mod other_coders_bugs;
mod phrases;
mod pivots;
mod random_codes;
mod seeking;
mod sequences;
mod single;
#[cfg(not(target_family = "wasm"))]
mod stacks;
mod strings;
mod values;
