//! The type graph for Graphviz.

use std::collections::BTreeSet;
use std::fmt::Write;

use blue_typesystems::engine::site::Names;
use blue_typesystems::engine::watch::Picture;
use blue_typesystems::notation::Constructor;
use blue_typesystems::types::{Shape, TypeRef, Types};

use super::printable;
use super::trace::{self, Subject};
use crate::text::source::Source;

const ON_CYCLE: &str = ", color=red, fontcolor=red, penwidth=2";
/// Graphviz refuses a very long string.
const LONGEST_LABEL: usize = 200;

/// One graph, made of the pictures of one input.
#[derive(Default)]
pub(crate) struct Drawing {
    body: String,
    pictures: usize,
    legend: BTreeSet<String>,
}

/// `text` as a DOT string that shows just that text.
fn quoted(text: &str) -> String {
    let text: String = printable(text).chars().take(LONGEST_LABEL).collect();
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"))
}

impl Drawing {
    pub fn add(&mut self, subject: Subject, picture: &Picture, types: &Types, names: &dyn Names) {
        self.pictures += 1;
        let (prefix, out) = (self.pictures, &mut self.body);
        let node = |ty: TypeRef| format!("n{prefix}_{}", ty.index());
        let cycle = &picture.cycle;
        let steps: BTreeSet<(TypeRef, TypeRef)> =
            cycle.iter().copied().zip(cycle.iter().copied().cycle().skip(1)).collect();
        let mark = |is_on_cycle: bool| if is_on_cycle { ON_CYCLE } else { "" };
        // One call writes them all, since a call may take time in the size of the graph.
        let variables: Vec<TypeRef> = types
            .indices()
            .filter(|&ty| matches!(types[ty], Shape::Generic | Shape::Weak | Shape::Numbered(_)))
            .collect();
        let mut variables = (subject.write_types)(types, &variables, names).into_iter();
        for (ty, shape) in types.iter_enumerated() {
            let label = match shape {
                Shape::Apply(Constructor::ARROW, _) => "→".to_owned(),
                Shape::Apply(constructor, _) => names.constructor(*constructor).into_owned(),
                Shape::Record(..) => "[ ]".to_owned(),
                Shape::Present(_) => "present".to_owned(),
                Shape::Generic | Shape::Weak | Shape::Numbered(_) => variables.next().unwrap_or_default(),
                Shape::Absent => "absent".to_owned(),
                Shape::Elided => "…".to_owned(),
                Shape::Rigid(variable) => match names.variable(*variable) {
                    "_" => "_".to_owned(),
                    name => format!("'{name}"),
                },
            };
            let outline = if shape.is_variable() { "ellipse" } else { "box" };
            _ = writeln!(
                out,
                "  {} [label={}, shape={outline}{}];",
                node(ty),
                quoted(&label),
                mark(cycle.contains(&ty))
            );
            let parts = shape.parts();
            let labels: Vec<String> = match shape {
                Shape::Record(fields, rest) => rest
                    .iter()
                    .map(|_| "rest")
                    .chain(fields.iter().map(|field| names.label(field.0)))
                    .map(str::to_owned)
                    .collect(),
                _ => (1..=parts.len())
                    .map(|position| if parts.len() > 1 { position.to_string() } else { String::new() })
                    .collect(),
            };
            for (part, label) in parts.into_iter().zip(labels) {
                _ = writeln!(
                    out,
                    "  {} -> {} [label={}{}];",
                    node(ty),
                    node(part),
                    quoted(&label),
                    mark(steps.contains(&(part, ty)))
                );
            }
        }
        for (position, &(name, ty)) in picture.names.iter().enumerate() {
            let label = quoted(name.map_or("the process", |name| names.reference(name).0));
            _ = writeln!(
                out,
                "  name{prefix}_{position} [label={label}, shape=plaintext];\n  name{prefix}_{position} -> {} [style=dotted];",
                node(ty)
            );
        }
        let mut drawn = BTreeSet::new();
        for &(site, image) in
            picture.images.iter().filter(|(_, image)| drawn.insert((image.source, image.target, image.inequality)))
        {
            let style = format!(
                "style=dashed, color=blue, fontcolor=blue, constraint=false{}",
                mark(steps.contains(&(image.source, image.target)))
            );
            _ = writeln!(
                out,
                "  {} -> {} [xlabel=\"S{}\", {style}];",
                node(image.source),
                node(image.target),
                image.inequality
            );
            self.legend.insert(format!("S{}: {}", image.inequality, trace::site(subject.source, names, site)));
        }
        if !cycle.is_empty() {
            self.legend.insert("red: a cycle that makes a type deeper than itself".to_owned());
        }
        if picture.is_partial {
            self.legend.insert("only the oldest part of a large graph is shown".to_owned());
        }
    }

    pub fn finish(self, source: &Source) -> String {
        let lines = [&source.name].into_iter().chain(&self.legend).map(|line| quoted(line) + " + \"\\l\"");
        format!(
            "digraph types {{\n  label={};\n  ordering=out;\n{}}}\n",
            lines.collect::<Vec<_>>().join(" + "),
            self.body
        )
    }
}
