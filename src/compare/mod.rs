//! One program under several sets of rules.

mod approximations;
mod systems;
