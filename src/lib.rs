//! Type inference for Boudol's Blue calculus, with polymorphic recursion.
//!
//! An [`Inference`] types the text of a program:
//!
//! ```
//! use blue::{Inference, Language, System, Verdict};
//!
//! let program = "let rec f x = f 1 + f true";
//! let answer = Inference::new(Language::Ml).infer(program);
//! assert_eq!(answer.type_of("f"), Some("'a -> int"));
//!
//! let answer = Inference::new(Language::Ml).system(System::ForallB).infer(program);
//! assert_eq!(answer.verdict(), Verdict::Untypable);
//! let error = answer.diagnostics().next().unwrap();
//! assert_eq!((error.code(), error.place()), ("type-mismatch", Some((1, 23))));
//! ```
//!
//! All else is reached through [`run`], which is the command line on streams of your choice:
//!
//! ```
//! let (mut output, mut errors) = (Vec::new(), Vec::new());
//! let code = blue::run(["blue", "subtype", "int", "Top"], &mut std::io::empty(), &mut output, &mut errors);
//! assert_eq!(code, 0);
//! ```

mod analysis;
mod api;
mod blame;
mod blue;
mod calculus;
mod census;
mod cli;
mod compare;
mod inference;
mod machine;
mod objects;
mod ocaml;
mod persistent;
mod pi;
mod prototypes;
mod report;
mod text;

pub use api::{Answer, Diagnostic, Inference, System};
pub use cli::run;
pub use report::Verdict;
pub use text::Language;
