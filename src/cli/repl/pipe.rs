//! The lines of a pipe, in the encodings and with the endings that a file may have.

use std::io::{self, Read};

use crate::text::source::{SIZE_LIMIT, Source};

#[derive(Default)]
pub(super) struct Pipe {
    /// What the pipe has given, of which `start` bytes are taken.
    bytes: Vec<u8>,
    start: usize,
    /// Known once the first bytes have come.
    form: Option<Form>,
    /// Whether the last line ended in CR, so that an LF belongs to it.
    is_after_return: bool,
    has_ended: bool,
}

/// A byte-order mark, and how CR and LF are written after it.
type Form = [&'static [u8]; 3];

const UTF_8: Form = [b"", b"\r", b"\n"];
const UTF_16: [Form; 2] = [[b"\xFF\xFE", b"\r\0", b"\n\0"], [b"\xFE\xFF", b"\0\r", b"\0\n"]];

pub(super) fn too_large() -> io::Error {
    io::Error::other(format!("an entry passes the size limit of {} MiB", SIZE_LIMIT >> 20))
}

impl Pipe {
    /// The next line. It waits for no byte after its ending.
    pub fn line(&mut self, input: &mut dyn Read) -> io::Result<Option<String>> {
        let [mark, cr, lf] = self.form(input)?;
        let width = lf.len();
        if self.is_after_return && self.has(width, input)? && self.unread().starts_with(lf) {
            self.start += width;
        }
        let mut length = 0;
        let ending = loop {
            if !self.has(length + width, input)? {
                length = self.unread().len();
                break &[][..];
            }
            let units = self.unread()[length..].chunks_exact(width);
            length += width * units.take_while(|unit| !unit.iter().eq(cr) && !unit.iter().eq(lf)).count();
            if let Some(ending) = self.unread().get(length..length + width) {
                break ending;
            }
        };
        let (is_return, taken) = (ending == cr, length + ending.len());
        let line = Source::decode("", [mark, &self.unread()[..length]].concat()).text;
        (self.is_after_return, self.start) = (is_return, self.start + taken);
        Ok((taken > 0).then_some(line))
    }

    fn form(&mut self, input: &mut dyn Read) -> io::Result<Form> {
        if let Some(form) = self.form {
            return Ok(form);
        }
        if self.has(1, input)? && !self.unread()[0].is_ascii() {
            self.has(2, input)?;
        }
        let form = UTF_16.into_iter().find(|[mark, ..]| self.unread().starts_with(mark)).unwrap_or(UTF_8);
        self.start += form[0].len();
        Ok(*self.form.insert(form))
    }

    fn unread(&self) -> &[u8] {
        &self.bytes[self.start..]
    }

    /// Waits until so many bytes are unread, and says whether they came.
    fn has(&mut self, count: usize, input: &mut dyn Read) -> io::Result<bool> {
        while self.unread().len() < count && !self.has_ended {
            if self.unread().len() as u64 > SIZE_LIMIT {
                return Err(too_large());
            }
            self.bytes.drain(..std::mem::take(&mut self.start));
            let mut piece = [0; 1 << 13];
            match input.read(&mut piece) {
                Ok(0) => self.has_ended = true,
                Ok(length) => self.bytes.extend(&piece[..length]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(self.unread().len() >= count)
    }
}
