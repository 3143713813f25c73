//! `type u = t = A | B` must repeat the definition of `t`.

use blue_typesystems::blue::term::{Binding, NameKind};
use blue_typesystems::notation::{Constructor, Scheme, Written};
use blue_typesystems::text::Span;

use super::Lowering;
use super::constants::Form;
use super::declarations::DataId;
use crate::ocaml::old_parse::ast::Word;
use crate::text::SyntaxErrorKind;

impl Lowering<'_> {
    pub(super) fn check_reexport(&mut self, name: Word, constructor: Constructor) {
        let (notation, data) = (&self.program.notation, &self.data);
        let info = &notation.constructors[constructor];
        let (Some(expansion), Some(copy)) = (info.expansion, data.definitions.get(&constructor)) else { return };
        let original = match &notation.types[expansion] {
            Written::Apply(original, arguments) if arguments.len() == info.parameters.len() => {
                let mut pairs = arguments.iter().map(|&argument| &notation.types[argument]).zip(&info.parameters);
                let is_plain = pairs.all(|pair| matches!(pair, (Written::Variable(one), other) if one == other));
                data.definitions.get(original).filter(|_| is_plain)
            }
            _ => None,
        };
        let is_alike = |original: &&Vec<_>| {
            original.iter().map(|member: &(_, DataId)| member.0).eq(copy.iter().map(|member| member.0))
        };
        let Some(original) = original.filter(is_alike) else {
            return self.object(SyntaxErrorKind::DifferentDefinition, name.span);
        };
        let mut pairs: Vec<[DataId; 2]> = original.iter().zip(copy).map(|(old, new)| [old.1, new.1]).collect();
        pairs.dedup();
        let differs = |pair: &[DataId; 2]| {
            let [old, new] = pair.map(|id| &data.all[id]);
            (old.parts.len(), old.holds_record, &old.fields) != (new.parts.len(), new.holds_record, &new.fields)
        };
        if pairs.iter().any(differs) {
            return self.object(SyntaxErrorKind::DifferentDefinition, name.span);
        }
        pairs.into_iter().for_each(|[old, new]| self.require_same_parts(old, new, name.span));
    }

    /// Leaves the comparison of types to inference: the old constant must have the scheme of the new.
    fn require_same_parts(&mut self, old: DataId, new: DataId, span: Span) {
        let new = &self.data.all[new];
        let written = new.parts.len();
        if written == 0 || new.holds_record {
            return;
        }
        let body = self.program.notation.function(&new.parts, new.result);
        let name = self.hidden_name("_", span, NameKind::Defined);
        self.program.names[name].annotation = Some(Scheme { body, generic: true, partial: false });
        let constant = self.constant_of(old, Form::Construct { written, spread: written > 1 });
        let value = self.mention(constant, span);
        self.top_level(Binding::plain(name, span, value));
    }
}
