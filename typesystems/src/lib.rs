//! The engine inside `blue`.
