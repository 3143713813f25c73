//! Property tests: what must hold of `blue` on every program, tried on random ones.
//!
//! For a longer run: `BLUE_CASES=50000 BLUE_SEED=1000000 cargo test --test properties`.

// What the properties share.
mod core_ml;
mod generate;
mod object_terms;
mod pi_terms;
mod printed;
mod process;
mod product;
mod reference;
mod runner;
mod types;

// The properties, by feature.
mod annotated;
mod census;
mod certificates;
mod comparison;
mod coverage;
mod derivations;
mod induction;
mod inference;
mod judgements;
mod long_programs;
mod objects;
mod objects_to_pi;
mod pi;
mod prototypes;
mod reduction;
mod semiunify;
mod shared_labels;
mod subtyping;
mod theorem;
