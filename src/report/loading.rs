//! The errors of an input that cannot be read.

use std::io;

use super::Diagnostic;
use crate::text::source::{SIZE_LIMIT, Source};

/// The source of what was read, which is empty if there is an error.
pub(crate) fn load(name: &str, bytes: io::Result<Option<Vec<u8>>>) -> (Source, Option<Diagnostic>) {
    let failure = match bytes {
        Ok(Some(bytes)) => return (Source::decode(name, bytes), None),
        Ok(None) => {
            Diagnostic::error("too-large", format!("the input passes the size limit of {} MiB", SIZE_LIMIT >> 20))
        }
        Err(error) => {
            let is_program = error.kind() == io::ErrorKind::NotFound && name.contains(' ') && !name.contains('/');
            Diagnostic::error("unreadable", format!("cannot read it: {error}"))
                .notes(is_program.then_some("a program on the command line needs `-e` before it"))
        }
    };
    (Source::new(name, String::new()), Some(failure))
}
