//! End-to-end tests: they run the program as a user does, each in a folder of its own.

mod batch;
mod best;
#[cfg(unix)]
mod builds;
mod cases;
mod count;
mod csv;
#[cfg(unix)]
mod escapes;
mod faults;
mod input;
mod kinds;
#[cfg(unix)]
mod matches;
mod opening;
mod pieces;
mod play;
mod probe;
mod review;
mod rules;
#[cfg(unix)]
mod safeguards;
#[cfg(unix)]
mod serve;
mod strategy;
#[cfg(unix)]
mod streams;
mod support;
mod tables;
mod teaching;
mod time;
#[cfg(unix)]
mod unix;
