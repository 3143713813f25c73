//! Type inference for Boudol's Blue calculus, with polymorphic recursion.
//!
//! [`run`] is the whole command line, on streams of your choice:
//!
//! ```
//! let (mut types, mut errors) = (Vec::new(), Vec::new());
//! let arguments = ["blue", "infer", "-e", r"rec f. \x. f f"];
//! let code = blue::run(arguments, &mut std::io::empty(), &mut types, &mut errors);
//! assert_eq!((code, types.as_slice()), (0, &b"- : 'a -> 'b\n"[..]));
//! ```

mod analysis;
mod annotate;
mod approximations;
mod calculi;
mod cli;
mod comparison;
mod driver;
mod persistent;
mod report;
mod run;
mod source;
mod syntax;
mod translate;

pub use cli::run;
