//! The type graph for Graphviz.

use std::collections::BTreeSet;
use std::fmt::Write;

use blue_typesystems::blue::term::Program;
use blue_typesystems::engine::watch::Picture;
use blue_typesystems::notation::Constructor;
use blue_typesystems::types::{Shape, TypeRef, Types};

use super::{printable, trace};
use crate::text::Language;
use crate::text::source::Source;
use crate::text::types::TypeWriter;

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
    pub fn add(&mut self, source: &Source, program: &Program, picture: &Picture, types: &Types) {
        self.pictures += 1;
        let (prefix, out) = (self.pictures, &mut self.body);
        let node = |ty: TypeRef| format!("n{prefix}_{}", ty.index());
        let cycle = &picture.cycle;
        let steps: BTreeSet<(TypeRef, TypeRef)> =
            cycle.iter().copied().zip(cycle.iter().copied().cycle().skip(1)).collect();
        let mark = |is_on_cycle: bool| if is_on_cycle { ON_CYCLE } else { "" };
        let mut writer = TypeWriter::new(program, types, Language::Blue);
        for (ty, shape) in types.iter_enumerated() {
            let label = match shape {
                Shape::Apply(Constructor::ARROW, _) => "→".to_owned(),
                Shape::Apply(constructor, _) => {
                    program.text(program.notation.constructors[*constructor].spelling).to_owned()
                }
                Shape::Record(..) => "[ ]".to_owned(),
                Shape::Present(_) => "present".to_owned(),
                _ => writer.together([ty]).concat(),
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
                    .chain(fields.iter().map(|field| program.text(field.0)))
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
            let label = quoted(name.map_or("the process", |name| program.spelling(name)));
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
            self.legend.insert(format!("S{}: {}", image.inequality, trace::site(source, program, site)));
        }
        self.legend.extend((!cycle.is_empty()).then(|| "red: a cycle that makes a type deeper than itself".to_owned()));
        self.legend.extend(picture.is_partial.then(|| "only the oldest part of a large graph is shown".to_owned()));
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
