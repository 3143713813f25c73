//! `Obj('s. [l: t])`, the type of an encoded object.

use blue_typesystems::blue::term::Program;
use blue_typesystems::notation::{Constructor, Field, Meaning, Notation, TypeId, Variable, Written};
use blue_typesystems::text::{Span, Symbol};
use blue_typesystems::types::{Shape, TypeRef, Types};
use smallvec::smallvec;

/// The written type `mu 's. [get_l: t, put_l: ('s -> t) -> Reply('s), clone: Reply('s)]`.
pub(crate) fn object_type(
    program: &mut Program,
    own: Variable,
    methods: &[(Symbol, TypeId)],
    span: Option<Span>,
) -> TypeId {
    let notation = &mut program.notation;
    let arrow =
        |notation: &mut Notation, from, to| notation.add(Written::Apply(Constructor::ARROW, smallvec![from, to]), span);
    let this = notation.add(Written::Variable(own), span);
    let reply = notation.add(Written::Apply(Constructor::REPLY, smallvec![this]), span);
    let mut fields = vec![(program.symbols.get_or_intern("clone"), Field::Present(reply))];
    for &(label, ty) in methods {
        // The result is named, so that nested objects stay linear in size.
        let name = notation.variable(label, span.unwrap_or_default(), Meaning::Parameter);
        let (result, again) =
            (notation.add(Written::Named(name, ty), notation.spans[ty]), notation.add(Written::Variable(name), span));
        let method = arrow(notation, this, again);
        for (prefix, ty) in [("get", result), ("put", arrow(notation, method, reply))] {
            let field = format!("{prefix}_{}", program.symbols.resolve(&label));
            fields.push((program.symbols.get_or_intern(field), Field::Present(ty)));
        }
    }
    let record = notation.add(Written::Record(fields, None), span);
    notation.add(Written::Named(own, record), span)
}

/// The methods of a type, by name, if it is that of an encoded object.
pub(crate) fn methods<'a>(program: &'a Program, types: &Types, object: TypeRef) -> Option<Vec<(&'a str, TypeRef)>> {
    let Shape::Record(fields, None) = &types[object] else { return None };
    let parts = |ty: TypeRef, wanted: Constructor| match &types[ty] {
        Shape::Apply(constructor, parts) if *constructor == wanted => Some(parts.as_slice()),
        _ => None,
    };
    let replies_self = |ty: TypeRef| parts(ty, Constructor::REPLY) == Some(&[object]);
    let (mut results, mut replacements, mut clones) = (Vec::new(), Vec::new(), false);
    for &(label, field) in fields {
        let Shape::Present(ty) = types[field] else { return None };
        match program.text(label).split_at_checked(4) {
            Some(("clon", "e")) if replies_self(ty) => clones = true,
            Some(("get_", method)) if !method.is_empty() => results.push((method, ty)),
            Some(("put_", method)) => {
                let &[body, answer] = parts(ty, Constructor::ARROW)? else { return None };
                let &[this, result] = parts(body, Constructor::ARROW)? else { return None };
                replacements.extend((this == object && replies_self(answer)).then_some((method, result)));
            }
            _ => return None,
        }
    }
    results.sort_unstable();
    replacements.sort_unstable();
    (clones && results == replacements && fields.len() == 2 * results.len() + 1).then_some(results)
}
