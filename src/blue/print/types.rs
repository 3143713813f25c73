//! Prints written types, and the `type` items that they need.

use std::collections::BTreeSet;

use blue_typesystems::blue::term::Program;
use blue_typesystems::notation::{Constructor, Meaning, Scheme, TypeId, Variable, Written};

use super::Printer;
use crate::calculus::items::type_head;
use crate::calculus::parser::variables::is_padding;
use crate::calculus::written::as_inferred;
use crate::text::Language;
use crate::text::types::TypeWriter;

impl Printer<'_> {
    pub(super) fn has_type_items(&self) -> bool {
        !self.mentioned.is_empty()
    }

    /// Each item comes after those that it mentions.
    pub(super) fn type_items(&mut self) {
        let program = self.program;
        let mut stack: Vec<(Constructor, bool)> = self.mentioned.iter().rev().map(|&id| (id, false)).collect();
        let mut seen = BTreeSet::new();
        while let Some((constructor, is_ready)) = stack.pop() {
            if is_ready {
                self.type_item(constructor);
            } else if seen.insert(constructor) {
                stack.push((constructor, true));
                let expansion = program.notation.constructors[constructor].expansion;
                stack.extend(
                    expansion
                        .into_iter()
                        .flat_map(|expansion| constructors_in(program, expansion))
                        .map(|id| (id, false)),
                );
            }
        }
    }

    fn type_item(&mut self, constructor: Constructor) {
        self.put(&type_head(self.program, constructor));
        if let Some(expansion) = self.program.notation.constructors[constructor].expansion {
            self.put(" = ");
            self.written(expansion);
        }
        self.put("\n");
    }

    pub(super) fn scheme(&mut self, scheme: Scheme) {
        let (program, notation) = (self.program, &self.program.notation);
        let mut unknowns: BTreeSet<Variable> = notation.variables_of(scheme.body).into_iter().collect();
        unknowns.retain(|&it| notation.variables[it].meaning == Meaning::Unknown && !is_padding(program, it));
        self.put(if unknowns.is_empty() { " : " } else { " : some" });
        unknowns
            .iter()
            .for_each(|&unknown| self.out.extend([" '", program.text(notation.variables[unknown].spelling)]));
        self.put(if unknowns.is_empty() { "" } else { ". " });
        self.written(scheme.body);
    }

    pub(super) fn annotation(&mut self, written: TypeId) {
        self.put(" : ");
        self.written(written);
    }

    /// In a judgement, a variable is generic only if a `forall` lists it.
    fn quantifier(&mut self, written: TypeId) {
        let (program, notation) = (self.program, &self.program.notation);
        let mut generic: BTreeSet<Variable> = notation.variables_of(written).into_iter().collect();
        generic.retain(|&it| notation.variables[it].meaning == Meaning::Quantified && !is_padding(program, it));
        if !generic.is_empty() {
            self.symbol("forall", "∀");
            generic.iter().for_each(|&it| self.out.extend([" '", program.text(notation.variables[it].spelling)]));
            self.put(". ");
        }
    }

    fn written(&mut self, written: TypeId) {
        if self.program.judgement.is_some() {
            self.quantifier(written);
        }
        let (types, root) = as_inferred(self.program, written);
        self.mentioned.extend(constructors_in(self.program, written));
        let text = TypeWriter::new(self.program, &types, Language::Blue).scheme(root);
        self.symbol(&text, &text.replace(" -> ", " → "));
    }
}

/// The constructors in a written type, but for those that Blue has built in.
fn constructors_in(program: &Program, written: TypeId) -> Vec<Constructor> {
    let mut found = Vec::new();
    program.notation.for_each_within(written, |part| {
        found.extend(if let Written::Apply(constructor, _) = part { Some(*constructor) } else { None })
    });
    found.retain(|&constructor| constructor > Constructor::UNIT);
    found
}
