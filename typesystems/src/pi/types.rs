//! What the written types of π mean, and which of them are well formed.

use super::{Pi, TypeError};
use crate::engine::components::Adjacency;
use crate::notation::TypeId;
use crate::subtyping::{Dialect, Form, FormId, Forms, TooLarge};

/// The nodes that the types of one program may have, beyond the size of all that is written.
const MOST_NODES: usize = 4_000_000;

/// No types yet, in a calculus whose brackets are variant types.
pub fn forms(pi: &Pi) -> Forms {
    Forms::new(Dialect { brackets: Form::Variant, channels: pi.channels.clone() })
}

/// The form of a written type, if each of its recursions passes through a channel or a tag.
pub fn convert(forms: &mut Forms, pi: &Pi, written: TypeId) -> Result<FormId, TypeError> {
    let (notation, first) = (&pi.program.notation, forms.count());
    if first > MOST_NODES + 2 * notation.types.len() {
        return Err(TypeError::TooLarge(TooLarge(MOST_NODES)));
    }
    let form = forms.convert(notation, written, None).map_err(TypeError::TooLarge)?;
    match unguarded(forms, first) {
        Some(part) => Err(TypeError::Unguarded(forms.place(part).unwrap_or_default())),
        None => Ok(form),
    }
}

/// A node from `first` on that leads back to itself through tuples alone, or through nothing.
fn unguarded(forms: &Forms, first: usize) -> Option<FormId> {
    let mut edges: Vec<(u32, u32)> = Vec::new();
    for node in first..forms.count() {
        match &forms[FormId::new(node)] {
            Form::Variable => return Some(FormId::new(node)),
            Form::Apply(_, parts) => {
                let newer = parts.iter().filter_map(|part| part.index().checked_sub(first));
                edges.extend(newer.map(|part| ((node - first) as u32, part as u32)));
            }
            _ => {}
        }
    }
    // A node is added after its parts, but for that of a `mu`.
    if edges.iter().all(|(from, to)| to < from) {
        return None;
    }
    let component = Adjacency::new(forms.count() - first, edges.iter().copied()).components(|to| to);
    let cyclic = edges.iter().find(|&&(from, to)| component[from as usize] == component[to as usize]);
    cyclic.map(|&(from, _)| FormId::new(first + from as usize))
}
