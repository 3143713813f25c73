//! The `blue` command.

use std::io;
use std::process::ExitCode;

/// Inference makes many small allocations, and touches fresh memory all the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    ExitCode::from(blue::run(std::env::args_os(), &mut io::stdin(), &mut io::stdout(), &mut io::stderr()))
}
