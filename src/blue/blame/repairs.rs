//! The usual slips of Blue, and the edits that undo them. Each is only a proposal.

use blue_typesystems::blue::term::{Program, Term};
use blue_typesystems::text::{Span, Symbol};

use crate::blame::repairs::{Rank, Repair, Repairs, at};
use crate::blame::{Class, Kind, NodeId, Role, Sketch, Tree};
use crate::report::{Diagnostic, quote};
use crate::text::near_words;

/// A value of each base type.
const DEFAULTS: [(Class, &str); 3] = [(Class::Int, "0"), (Class::String, "\"\""), (Class::Bool, "false")];
/// So many other labels are tried for a wrong one.
const MOST_LABELS: usize = 12;

/// The repairs for a term that has the wrong type, or holds one that has.
pub(super) fn at_node(repairs: &mut Repairs, node: NodeId) {
    let tree = repairs.tree;
    if tree[node].kind == Kind::Apply {
        // The next process starts where the function has all its arguments.
        let parts = &tree[node].parts;
        let arity = repairs.defined_type(parts[0]).map_or(1, Sketch::arity);
        for pair in parts.windows(2).skip(arity) {
            let message = format!("put a `|` before {}", quote(repairs.text(pair[1])));
            repairs.add(Rank::Slip, at(tree[pair[0]].written.end), " |", message);
        }
    }
    if tree[node].role != Role::Called {
        replies(repairs, node);
    }
    repairs.of_call(node, &DEFAULTS);
}

/// `P` for `reply(P)`, and back.
fn replies(repairs: &mut Repairs, node: NodeId) {
    let tree = repairs.tree;
    if let (Kind::Constructor, &[answer]) = (tree[node].kind, &tree[node].parts[..]) {
        repairs.add(Rank::Guess, tree[node].written, repairs.atom(answer), "drop the `reply`");
    } else if !matches!(tree[node].kind, Kind::Function | Kind::Let | Kind::LetRec | Kind::Other) {
        let (text, is_argument) = (format!("reply({})", repairs.bare(node)), tree[node].role == Role::Argument);
        let message = format!("answer with {}", quote(&text));
        repairs.add(Rank::Slip, tree[node].written, if is_argument { format!("({text})") } else { text }, message);
    }
}

/// The repairs for an error about a field: another label in a selection, or in a record that the error marks.
pub(super) fn of_fields(source: &str, program: &Program, tree: &Tree, error: &Diagnostic) -> Vec<Repair> {
    let mut repairs = Repairs::new(tree, source);
    let is_marked = |node: NodeId| error.labels.iter().any(|label| tree[node].span.contains(label.span));
    for node in tree.nodes().filter(|&node| tree[node].kind == Kind::Field && is_marked(node)) {
        wrong_field(&mut repairs, program, selected_label(source, tree, node), &[]);
    }
    for record in tree.nodes().filter(|&node| tree[node].kind == Kind::Record && is_marked(node)) {
        let values = tree[record].parts.iter().filter(|&&part| tree[part].role == Role::FieldValue);
        let label =
            |&value: &NodeId| label_before(source, Span { end: tree[value].written.start, ..tree[record].span });
        let labels: Vec<Span> = values.take(MOST_LABELS).map(label).collect();
        let taken: Vec<&str> = labels.iter().map(|&label| repairs.slice(label)).collect();
        labels.into_iter().for_each(|label| wrong_field(&mut repairs, program, label, &taken));
    }
    repairs.all
}

fn is_in_label(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'')
}

/// The first word of some text.
fn first_word(source: &str, span: Span) -> Span {
    let text = source.get(span.range()).unwrap_or_default();
    let from_word = text.trim_start_matches(|it| !is_in_label(it));
    let start = span.start as usize + text.len() - from_word.len();
    Span::of(start..start + from_word.len() - from_word.trim_start_matches(is_in_label).len())
}

/// The `l` of `P.l`.
fn selected_label(source: &str, tree: &Tree, selection: NodeId) -> Span {
    let start = tree[selection].parts.first().map_or(0, |&record| tree[record].written.end);
    first_word(source, Span { start, end: tree[selection].written.end })
}

/// The label of the last field that starts in some text.
fn label_before(source: &str, span: Span) -> Span {
    let separator = source.get(span.range()).and_then(|text| text.rfind(['[', ','])).unwrap_or(0);
    first_word(source, Span { start: span.start + separator as u32, ..span })
}

/// Tries the labels that are not `taken` for the one at `span`, those that look like it first.
fn wrong_field(repairs: &mut Repairs, program: &Program, span: Span, taken: &[&str]) {
    let label =
        |term: &Term| if let Term::Extend(_, label, _) | Term::Select(_, label) = *term { Some(label) } else { None };
    let mut labels: Vec<Symbol> = program.terms.iter().filter_map(label).collect();
    labels.sort_unstable();
    labels.dedup();
    let written = repairs.slice(span);
    let others =
        labels.iter().map(|&label| program.text(label)).filter(|&other| other != written && !taken.contains(&other));
    let near = near_words(written, others.clone());
    let far = others.filter(|other| !near.contains(other)).take(MOST_LABELS).map(|other| (Rank::Guess, other));
    for (rank, meant) in near.iter().map(|&other| (Rank::Slip, other)).chain(far) {
        repairs.add(rank, span, meant, format!("write {} for {}", quote(meant), quote(written)));
    }
}
