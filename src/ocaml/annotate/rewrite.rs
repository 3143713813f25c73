//! The edits that turn `f x y = body` into `f : scheme = fun x y -> body`.

use blue_typesystems::ocaml::NeededAnnotation;
use blue_typesystems::text::Span;

use crate::text::source::{Edit, Source};

fn insert(at: u32, text: impl Into<String>) -> Edit {
    Edit { span: Span { start: at, end: at }, text: text.into() }
}

/// The edits that write some annotations, in order.
pub(super) fn edits<'a>(source: &Source, annotations: impl IntoIterator<Item = &'a NeededAnnotation>) -> Vec<Edit> {
    let mut edits: Vec<Edit> = annotations.into_iter().flat_map(|it| edits_for(source, it)).collect();
    edits.sort_by_key(|edit| edit.span);
    edits
}

/// The edits for one definition. Those at one place are in order.
fn edits_for(source: &Source, annotation: &NeededAnnotation) -> Vec<Edit> {
    let &NeededAnnotation { name, scheme: Some(ref scheme), layout: ref member } = annotation else {
        return Vec::new();
    };
    // A space, unless the character at hand is one.
    let apart = |neighbour: Option<char>| if neighbour.is_some_and(char::is_whitespace) { "" } else { " " };
    let before = |at: u32| apart(source.text[..at as usize].chars().next_back());
    let after = |at: u32| apart(source.text[at as usize..].chars().next());
    let equal = member.equal;

    // `fun` takes no coercion, so one moves behind the right side.
    let mut edits = Vec::new();
    if let Some((types, end)) = member.coercion {
        let colon = source.text[..types as usize].rfind(':').map_or(types, |colon| colon as u32);
        let coercion = Span { start: colon, end: equal.start };
        let gap = source.text[equal.end as usize..].bytes().take_while(u8::is_ascii_whitespace).count() as u32;
        edits.push(Edit { span: coercion, text: String::new() });
        edits.push(insert(equal.end + gap, "("));
        edits.push(insert(end, format!(" {})", source.text[coercion.range()].trim_end())));
    }

    if member.has_parameters {
        edits.push(insert(name.end, format!(" : {scheme} = fun{}", after(name.end))));
        if let (Some(result), true) = (member.annotation, member.is_annotation_loose) {
            edits.extend([insert(result.start, "("), insert(result.end, ")")]);
        }
        edits.push(Edit { span: equal, text: format!("{}->{}", before(equal.start), after(equal.end)) });
        return edits;
    }

    // The scheme takes the place of any older annotation, and of parentheses round the name.
    let end = member.annotation.map_or(member.pattern.end, |ty| ty.end);
    if member.pattern.start < name.start {
        edits.push(insert(member.pattern.start, before(member.pattern.start)));
        edits.extend(remove(source, Span { start: member.pattern.start, end: name.start }));
    }
    edits.push(insert(name.end, format!(" : {scheme}")));
    edits.extend(remove(source, Span { start: name.end, end }));
    edits.push(insert(end, after(end)));
    if !member.abstract_types.is_empty() {
        let types: Vec<&str> = member.abstract_types.iter().map(|span| &source.text[span.range()]).collect();
        edits.push(insert(equal.end, format!(" fun (type {}) ->{}", types.join(" "), after(equal.end))));
    }
    edits
}

/// Text that holds a comment is not deleted: it becomes a comment.
fn remove(source: &Source, span: Span) -> Vec<Edit> {
    if source.text[span.range()].contains("(*") {
        vec![insert(span.start, " (* "), insert(span.end, " *)")]
    } else {
        vec![Edit { span, text: String::new() }]
    }
}

/// For each of some edits: where its text ends in the edited text, and the place that it replaced.
pub(super) struct Shifts(Vec<(u32, Span)>);

impl Shifts {
    pub fn of(edits: &[Edit]) -> Shifts {
        let (mut old_end, mut new_end) = (0, 0);
        let shift = |edit: &Edit| {
            new_end += edit.span.start - old_end + edit.text.len() as u32;
            old_end = edit.span.end;
            (new_end, edit.span)
        };
        Shifts(edits.iter().map(shift).collect())
    }

    /// Where an offset of the edited text was before. One in new text is at the start of its edit.
    pub fn before(&self, offset: u32) -> u32 {
        let (earlier, later) = self.0.split_at(self.0.partition_point(|&(end, _)| end <= offset));
        let shifted = earlier.last().map_or(offset, |&(end, replaced)| offset - end + replaced.end);
        later.first().map_or(shifted, |(_, replaced)| shifted.min(replaced.start))
    }
}
