//! The reader as a C library; `include/c4.h` is made from these sources and states the contract.
//!
//! Every exported function runs inside `status::guard`, and takes pointers that may be null.
//! A question has two exports, one for a `C4Position` and one for a `C4State`, and one body.
//!
//! For a chip, which is any target without an operating system, the crate is `no_std`. All that
//! differs there is in `platform`.

#![cfg_attr(target_os = "none", no_std)]
#![allow(unsafe_code)]
// One contract covers every function, and stands at the top of the header.
#![allow(clippy::missing_safety_doc)]

mod analysis;
mod boards;
mod camera;
mod card;
#[cfg(feature = "large-boards")]
mod estimates;
mod memory;
mod notation;
mod opponent;
mod platform;
mod position;
mod review;
mod search;
mod state;
mod status;
mod strategy;
mod table;
mod text;
#[cfg(feature = "large-boards")]
mod tricky;
mod version;
