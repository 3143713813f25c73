//! Writes types as text that reads back.

use std::fmt::Write;

use blue_typesystems::blue::term::Program;
use blue_typesystems::deep;
use blue_typesystems::engine::site::Names;
use blue_typesystems::notation::{Constructor, Meaning, Variable};
use blue_typesystems::text::Symbol;
use blue_typesystems::types::{Shape, TypeRef, Types};
use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::lexer::is_plain_name;
use super::{Language, object_types};

/// A type is written as a tree up to this many nodes, or while naming would save little.
const TREE_NODES: u32 = 50_000;
/// A cyclic type is written with `mu` up to this many nodes: nested `mu`s can repeat each other.
const MU_NODES: u32 = 30;
/// When shared parts are named, those up to this size are still written out.
const SMALL_NODES: u32 = 8;
/// After this many bytes in all, each further type is cut short.
const TOTAL_BYTES: usize = 64 << 20;
/// How many nodes a type keeps in a message, or when it is cut short.
const CUT_NODES: u32 = 60;

/// How tightly the surroundings bind.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Context {
    Whole,
    ArrowLeft,
    Operand,
}

/// What the writer knows of a node.
#[derive(Clone, Copy, Default)]
struct Note {
    /// The survey that the next three belong to.
    survey: u32,
    /// Its size as a tree; 0 while the survey is below it.
    size: u32,
    shared: bool,
    cyclic: bool,
    /// Its name stands for it here.
    bound: bool,
    /// The line on which it got its name, and the name's number.
    named: (u32, u32),
}

/// Writes the types of one answer or one message, and names their variables as they first appear.
pub(crate) struct TypeWriter<'a> {
    program: &'a Program,
    types: &'a Types,
    language: Language,
    notes: Notes,
    survey: u32,
    /// The nodes that a survey has yet to visit, kept for its capacity.
    stack: Vec<(TypeRef, bool)>,
    line: u32,
    generic_names: u32,
    weak_names: u32,
    /// The spellings of the rigid variables on this line, which no other variable may take.
    rigid: Vec<(Symbol, TypeRef)>,
    taken: FxHashSet<&'a str>,
    name_shared_parts: bool,
    fuel: u32,
    written: usize,
    /// Whether some type was cut short.
    pub cut: bool,
}

type Notes = IndexVec<TypeRef, Note>;

impl<'a> TypeWriter<'a> {
    pub fn new(program: &'a Program, types: &'a Types, language: Language) -> TypeWriter<'a> {
        TypeWriter {
            program,
            types,
            language,
            notes: index_vec![Note::default(); types.len()],
            survey: 0,
            stack: Vec::new(),
            line: 0,
            generic_names: 0,
            weak_names: 0,
            rigid: Vec::new(),
            taken: FxHashSet::default(),
            name_shared_parts: false,
            fuel: 0,
            written: 0,
            cut: false,
        }
    }

    /// A whole type, on a line of its own.
    pub fn scheme(&mut self, ty: TypeRef) -> String {
        self.start_line();
        if self.written > TOTAL_BYTES {
            self.cut = true;
            self.survey += 1;
            return self.text(ty, false, CUT_NODES);
        }
        let (nodes, cyclic) = self.survey(ty);
        let too_large = self.notes[ty].size > TREE_NODES.max(nodes.saturating_mul(4)) || (cyclic && nodes > MU_NODES);
        let text = self.text(ty, too_large, u32::MAX);
        self.written += text.len();
        text
    }

    /// Types for one message: they share their variables, and each is cut to a length that reads.
    pub fn together<const N: usize>(&mut self, types: [TypeRef; N]) -> [String; N] {
        self.start_message(&types);
        types.map(|ty| self.brief(ty))
    }

    pub fn start_message(&mut self, types: &[TypeRef]) {
        self.start_line();
        types.iter().for_each(|&ty| _ = self.survey(ty));
    }

    /// One more type of the current message.
    pub fn brief(&mut self, ty: TypeRef) -> String {
        self.survey(ty);
        self.text(ty, false, CUT_NODES)
    }

    fn start_line(&mut self) {
        (self.line, self.generic_names) = (self.line + 1, 0);
        self.rigid.clear();
        self.taken.clear();
    }

    /// Finds the shared and the cyclic nodes, counts all, and says whether there is a cycle.
    fn survey(&mut self, root: TypeRef) -> (u32, bool) {
        self.survey += 1;
        let (mut nodes, mut cyclic) = (0, false);
        let mut stack = std::mem::take(&mut self.stack);
        stack.push((root, false));
        while let Some((ty, parts_done)) = stack.pop() {
            if parts_done {
                let mut size: u32 = 1;
                self.for_each_part(ty, |part| size = size.saturating_add(self.notes[part].size));
                self.notes[ty].size = size;
                continue;
            }
            let stand_in = if self.notes[ty].survey == self.survey { self.stand_in(ty) } else { None };
            let note = &mut self.notes[ty];
            if let Some(inner) = stand_in {
                stack.push((inner, false));
            } else if note.survey == self.survey {
                note.shared = true;
                note.cyclic |= note.size == 0;
                cyclic |= note.cyclic;
            } else {
                *note = Note { survey: self.survey, named: note.named, ..Note::default() };
                nodes += 1;
                stack.push((ty, true));
                let first = stack.len();
                self.for_each_part(ty, |part| stack.push((part, false)));
                stack[first..].reverse();
                self.reserve_rigid_name(ty);
            }
        }
        self.stack = stack;
        (nodes, cyclic)
    }

    /// What gets the name when a node is met again: a field's type, and the object in a reply.
    fn stand_in(&self, ty: TypeRef) -> Option<TypeRef> {
        match &self.types[ty] {
            Shape::Present(inner) => Some(*inner),
            Shape::Apply(Constructor::REPLY, answer) => self.methods(answer[0]).map(|_| answer[0]),
            _ => None,
        }
    }

    /// The parts of a type as it is written: those of an encoded object are its methods.
    #[inline]
    fn for_each_part(&self, ty: TypeRef, mut visit: impl FnMut(TypeRef)) {
        match self.methods(ty) {
            Some(methods) => methods.into_iter().for_each(|method| visit(method.1)),
            None => self.types[ty].for_each_part(visit),
        }
    }

    #[inline]
    fn methods(&self, ty: TypeRef) -> Option<Vec<(&'a str, TypeRef)>> {
        let is_closed_record = matches!(self.types[ty], Shape::Record(_, None));
        if is_closed_record { object_types::methods(self.program, self.types, ty) } else { None }
    }

    fn write_object(&mut self, ty: TypeRef, methods: Vec<(&str, TypeRef)>, binds_self: bool, out: &mut String) {
        out.push_str("Obj(");
        if binds_self {
            self.notes[ty].bound = true;
            self.write_variable(ty, out);
            out.push_str(". ");
        }
        self.write_fields(methods.into(), None, true, out);
        self.notes[ty].bound &= !binds_self;
        out.push(')');
    }

    /// Two rigid variables of one spelling differ by a number.
    fn reserve_rigid_name(&mut self, ty: TypeRef) {
        let Shape::Rigid(variable) = self.types[ty] else { return };
        let spelling = self.program.notation.variables[variable].spelling;
        if self.notes[ty].named.0 != self.line {
            let is_first = self.taken.insert(self.program.text(spelling));
            let namesakes = if is_first { 0 } else { self.rigid.iter().filter(|other| other.0 == spelling).count() };
            self.notes[ty].named = (self.line, namesakes as u32);
            self.rigid.push((spelling, ty));
        }
    }

    fn text(&mut self, ty: TypeRef, name_shared_parts: bool, fuel: u32) -> String {
        (self.name_shared_parts, self.fuel) = (name_shared_parts, fuel);
        let mut out = String::with_capacity(24);
        self.write(ty, Context::Whole, &mut out);
        out
    }

    fn write(&mut self, ty: TypeRef, context: Context, out: &mut String) {
        let note = Some(self.notes[ty]).filter(|note| note.survey == self.survey).unwrap_or_default();
        if note.bound {
            return self.write_variable(ty, out);
        }
        if self.fuel == 0 {
            return out.push('…');
        }
        self.fuel -= 1;
        deep(|| {
            let names_cycles = self.name_shared_parts || self.language == Language::Ml;
            if (names_cycles && note.cyclic) || (self.name_shared_parts && note.shared && note.size > SMALL_NODES) {
                self.notes[ty].bound = true;
                out.push('(');
                self.write_shape(ty, Context::Whole, out);
                out.push_str(" as ");
                self.write_variable(ty, out);
                out.push(')');
            } else if let Some(methods) = self.methods(ty) {
                self.write_object(ty, methods, note.cyclic, out);
            } else if note.cyclic {
                self.notes[ty].bound = true;
                out.push_str(if context > Context::Whole { "(mu " } else { "mu " });
                self.write_variable(ty, out);
                out.push_str(". ");
                self.write_shape(ty, Context::Whole, out);
                out.extend((context > Context::Whole).then_some(')'));
                self.notes[ty].bound = false;
            } else {
                self.write_shape(ty, context, out);
            }
        });
    }

    fn write_shape(&mut self, ty: TypeRef, context: Context, out: &mut String) {
        match &self.types[ty] {
            Shape::Generic | Shape::Weak | Shape::Numbered(_) | Shape::Rigid(_) => self.write_variable(ty, out),
            Shape::Apply(Constructor::ARROW, parts) => bracket(context > Context::Whole, out, |out| {
                self.write(parts[0], Context::ArrowLeft, out);
                out.push_str(" -> ");
                self.write(parts[1], Context::Whole, out);
            }),
            Shape::Apply(Constructor::TUPLE, parts) if self.language == Language::Pi => {
                bracket(true, out, |out| self.write_list(parts, ", ", Context::Whole, out));
            }
            Shape::Apply(Constructor::TUPLE, parts) => {
                bracket(context > Context::ArrowLeft, out, |out| self.write_list(parts, " * ", Context::Operand, out));
            }
            Shape::Apply(Constructor::REPLY, parts) => {
                out.push_str("Reply");
                bracket(true, out, |out| self.write(parts[0], Context::Whole, out));
            }
            Shape::Apply(constructor, parts) if self.is_prefix(*constructor) => {
                write_type_name(self.program.text(self.program.notation.constructors[*constructor].spelling), out);
                bracket(!parts.is_empty(), out, |out| self.write_list(parts, ", ", Context::Whole, out));
            }
            Shape::Apply(constructor, parts) => {
                let context = if parts.len() > 1 { Context::Whole } else { Context::Operand };
                bracket(parts.len() > 1, out, |out| self.write_list(parts, ", ", context, out));
                out.extend((!parts.is_empty()).then_some(' '));
                let name = self.program.text(self.program.notation.constructors[*constructor].spelling);
                if self.language == Language::Ml { out.push_str(name) } else { write_type_name(name, out) }
            }
            Shape::Record(fields, rest) => match self.methods(ty) {
                Some(methods) => self.write_object(ty, methods, false, out),
                None => self.write_fields(
                    fields.iter().map(|&(label, field)| (self.program.text(label), field)).collect(),
                    *rest,
                    false,
                    out,
                ),
            },
            Shape::Present(inner) => self.write(*inner, context, out),
            Shape::Absent => out.push_str("absent"),
            Shape::Elided => out.push('…'),
        }
    }

    /// The constructors that a semi-unification problem brings are written `f('a, 'b)`, and so are π's own.
    fn is_prefix(&self, constructor: Constructor) -> bool {
        let notation = &self.program.notation;
        if notation.constructors[constructor].span.is_some() {
            notation.fresh_stem.is_some()
        } else {
            self.language == Language::Pi
        }
    }

    fn write_list(&mut self, parts: &[TypeRef], separator: &str, context: Context, out: &mut String) {
        for (index, &part) in parts.iter().enumerate() {
            out.push_str(if index == 0 { "" } else { separator });
            if self.fuel == 0 {
                return out.push('…');
            }
            self.write(part, context, out);
        }
    }

    fn write_fields(
        &mut self,
        mut fields: SmallVec<[(&str, TypeRef); 4]>,
        rest: Option<TypeRef>,
        is_object: bool,
        out: &mut String,
    ) {
        out.push('[');
        rest.into_iter().for_each(|rest| self.write_variable(rest, out));
        fields.sort_unstable();
        for (index, (label, field)) in fields.into_iter().enumerate() {
            out.push_str(if index == 0 && rest.is_none() { "" } else { ", " });
            if self.fuel == 0 {
                out.push('…');
                break;
            }
            write_label(label, out);
            let (separator, shown) = match self.types[field] {
                Shape::Present(inner) => (": ", inner),
                _ if is_object => (": ", field),
                _ => ("?", field),
            };
            out.push_str(separator);
            self.write(shown, Context::Whole, out);
        }
        out.push(']');
    }

    /// The variables of a semi-unification problem keep their names.
    fn write_numbered(&self, number: u32, out: &mut String) {
        let notation = &self.program.notation;
        let Some(stem) = notation.fresh_stem else { return write_letter(number, out) };
        match notation.variables.raw.get(number as usize) {
            Some(info) => out.push_str(self.program.text(info.spelling)),
            None => _ = write!(out, "{}{}", self.program.text(stem), number as usize - notation.variables.len() + 1),
        }
    }

    fn write_variable(&mut self, ty: TypeRef, out: &mut String) {
        let (line, number) = self.notes[ty].named;
        if matches!(self.types[ty], Shape::Rigid(variable) if self.program.notation.variables[variable].meaning == Meaning::Anonymous)
        {
            return out.push('_');
        }
        if let (Language::Ml, &Shape::Rigid(variable)) = (self.language, &self.types[ty])
            && let Some(name) = abstract_name(self.program, variable)
        {
            return out.push_str(name);
        }
        out.push('\'');
        // In a problem, the name of a shared part must differ from those of all variables.
        if let Some(stem) = self.program.notation.fresh_stem.filter(|_| !self.types[ty].is_variable()) {
            out.extend([self.program.text(stem), "0"]);
        }
        match self.types[ty] {
            Shape::Rigid(variable) => {
                out.push_str(self.program.text(self.program.notation.variables[variable].spelling));
                out.extend((number > 0).then(|| format!("_{}", number + 1)));
            }
            Shape::Numbered(number) => self.write_numbered(number, out),
            Shape::Weak => {
                if line == 0 {
                    self.notes[ty].named = (self.line, self.weak_names);
                    self.weak_names += 1;
                }
                out.push('_');
                match (self.language, self.notes[ty].named.1) {
                    (Language::Ml, number) => _ = write!(out, "weak{}", number + 1),
                    (_, number) => write_letter(number, out),
                }
            }
            _ if line == self.line => write_letter(number, out),
            _ => loop {
                let start = out.len();
                write_letter(self.generic_names, out);
                self.notes[ty].named = (self.line, self.generic_names);
                self.generic_names += 1;
                if !self.taken.contains(&out[start..]) {
                    break;
                }
                out.truncate(start);
            },
        }
    }
}

/// How a trace or a picture writes the types of this program.
pub(crate) fn for_watching(
    program: &Program,
    language: Language,
) -> impl Fn(&Types, &[TypeRef], &dyn Names) -> Vec<String> {
    move |types, roots, _| {
        let mut writer = TypeWriter::new(program, types, language);
        writer.start_message(roots);
        roots.iter().map(|&root| writer.brief(root)).collect()
    }
}

/// The name in the source of a variable that stands for ML's `(type a)`.
pub(crate) fn abstract_name(program: &Program, variable: Variable) -> Option<&str> {
    let info = &program.notation.variables[variable];
    let name = program.text(info.spelling).strip_prefix("type_")?;
    (name.len() == info.span.range().len()).then_some(name)
}

/// `a` to `z`, then `a1` and so on.
pub(crate) fn write_letter(number: u32, out: &mut String) {
    out.push(char::from(b'a' + (number % 26) as u8));
    if number >= 26 {
        _ = write!(out, "{}", number / 26);
    }
}

pub(crate) fn bracket(needed: bool, out: &mut String, inside: impl FnOnce(&mut String)) {
    out.extend(needed.then_some('('));
    inside(out);
    out.extend(needed.then_some(')'));
}

/// An OCaml value's name without the modules that hold it.
pub(crate) fn last_ml_word(name: &str) -> &str {
    let mut last = name;
    while last.starts_with(char::is_uppercase)
        && let Some((_, rest)) = last.split_once('.')
    {
        last = rest;
    }
    last
}

/// Writes an OCaml name, with an operator in parentheses.
pub(crate) fn write_ml_name(name: &str, out: &mut String) {
    let last = last_ml_word(name);
    // An operator is made of ASCII marks, and starts or ends with one.
    let is_letter = |byte: &u8| !byte.is_ascii_punctuation() || matches!(byte, b'_' | b'\'');
    let is_word = last.as_bytes().first().is_none_or(is_letter) && last.as_bytes().last().is_none_or(is_letter);
    if is_word && !matches!(last, "mod" | "land" | "lor" | "lxor" | "lsl" | "lsr" | "asr" | "or") {
        out.push_str(name);
    } else {
        out.extend([&name[..name.len() - last.len()], "( ", last, " )"]);
    }
}

/// Writes a Blue name, in backquotes if it needs them.
pub(crate) fn write_name(name: &str, out: &mut String) {
    if is_plain_name(name) { out.push_str(name) } else { out.extend(["`", name, "`"]) }
}

/// Writes the name of a Blue type, which may be qualified as in `Seq.node`.
pub(crate) fn write_type_name(name: &str, out: &mut String) {
    let mut parts = name.rsplit('.');
    let is_plain = matches!(name, "int" | "bool" | "list")
        || (parts.next().is_some_and(|last| is_plain_name(last) || matches!(last, "set" | "reply"))
            && parts.all(|module| module.starts_with(char::is_uppercase) && is_plain_name(module)));
    if is_plain { out.push_str(name) } else { out.extend(["`", name, "`"]) }
}

pub(crate) fn write_label(label: &str, out: &mut String) {
    if label.bytes().all(|byte| byte.is_ascii_lowercase()) { out.push_str(label) } else { write_name(label, out) }
}
