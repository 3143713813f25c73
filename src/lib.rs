//! Type inference for the Blue calculus.
