//! The typed constants that constructors, records, tuples and literals become.

use blue_typesystems::blue::term::{Name, NameKind, Overload, Term, TermId};
use blue_typesystems::notation::{Constructor, Meaning, Scheme, TypeId, Variable, Written};
use blue_typesystems::text::{Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use super::declarations::DataId;
use super::library::Primitive;
use super::scope::{Entity, Space};
use crate::ocaml::old_parse::ast::{Literal, Path, Word};
use crate::text::SyntaxErrorKind;

/// What is done with a constructor or a record.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Form<'a> {
    /// `C`, `C e` or `C (e, e)` with `written` arguments. If `spread`, they come one by one, and
    /// else as one tuple.
    Construct {
        written: usize,
        spread: bool,
    },
    /// The pattern `C _`.
    Wildcard,
    /// One of a constructor's arguments, or all as one tuple.
    Argument(Option<usize>),
    /// `{l = e}`, which in a pattern need not be complete.
    Record {
        labels: &'a [Symbol],
        complete: bool,
    },
    /// `{e with l = e}`
    With(&'a [Symbol]),
    Select(Symbol),
    Set(Symbol),
}

/// A constructor or a label as it stands in the source.
#[derive(Clone, Copy)]
pub(super) struct Usage {
    space: Space,
    symbol: Symbol,
    /// What it is unless a type says otherwise.
    pub usual: Option<DataId>,
    /// Whether a type can say otherwise.
    is_open: bool,
}

#[derive(Default)]
pub(super) struct Constants<'a> {
    data: FxHashMap<(DataId, Form<'a>), Name>,
    /// The table of candidates of each name, form and exception in scope, and how many namesakes
    /// it has taken in.
    tables: FxHashMap<(Symbol, Form<'a>, Option<DataId>), (u32, usize)>,
    /// By the width, and the component to take if it takes one.
    tuples: FxHashMap<(usize, Option<usize>), Name>,
    literals: FxHashMap<&'static str, Name>,
    /// The variables that a type may choose to be inline records, with their patterns' constructors.
    pub maybe_inline: FxHashMap<Name, (Usage, TermId)>,
    pub formats: FxHashMap<String, u32>,
}

impl<'a> Lowering<'a> {
    pub(super) fn constant(&mut self, spelling: &str, body: TypeId, kind: NameKind) -> Name {
        let name = self.hidden_name(spelling, Span::default(), kind);
        self.program.names[name].annotation = Some(Scheme { body, generic: true, partial: false });
        name
    }

    pub(super) fn fresh_variable(&mut self, number: usize) -> TypeId {
        let letter = char::from(b'a' + (number % 26) as u8);
        let spelling = self.program.symbols.get_or_intern(if number < 26 {
            letter.to_string()
        } else {
            format!("{letter}{number}")
        });
        let variable = self.program.notation.variable(spelling, Span::default(), Meaning::Quantified);
        self.program.notation.add(Written::Variable(variable), None)
    }

    /// The constant that builds a tuple, or that takes a component of one.
    pub(super) fn tuple_constant(&mut self, width: usize, component: Option<usize>, span: Span) -> TermId {
        let name = self.constants.tuples.get(&(width, component)).copied().unwrap_or_else(|| {
            let parts: Vec<TypeId> = (0..width).map(|number| self.fresh_variable(number)).collect();
            let notation = &mut self.program.notation;
            let tuple = notation.add(Written::Apply(Constructor::TUPLE, parts.as_slice().into()), None);
            let (spelling, ty, kind) = match component {
                None => (format!("tuple{width}"), notation.function(&parts, tuple), NameKind::Constructor),
                Some(index) => (
                    format!("tuple{width}_{}", index + 1),
                    notation.function(&[tuple], parts[index]),
                    NameKind::Constant,
                ),
            };
            let name = self.constant(&spelling, ty, kind);
            self.interface.roles.insert(name, "");
            self.constants.tuples.insert((width, component), name);
            name
        });
        self.mention(name, span)
    }

    pub(super) fn tuple(&mut self, parts: &[TermId], span: Span) -> TermId {
        let constant = self.tuple_constant(parts.len(), None, span);
        self.apply(constant, parts, span)
    }

    pub(super) fn literal(&mut self, literal: Literal, span: Span) -> TermId {
        let (ty, text) = match literal {
            Literal::Int(value) => return self.program.term(Term::Integer(value), span),
            Literal::String(text) => return self.program.term(Term::String(text), span),
            Literal::Other(ty, text) => (ty, text),
        };
        let name = self.constants.literals.get(ty).copied().unwrap_or_else(|| {
            let [string, result] =
                [Constructor::STRING, self.predefined(ty)].map(|base| self.program.notation.base(base));
            let function = self.program.notation.function(&[string], result);
            let name = self.constant(&format!("{ty}_literal"), function, NameKind::Constant);
            self.constants.literals.insert(ty, name);
            name
        });
        let (constant, text) = (self.mention(name, span), self.program.term(Term::String(text), span));
        self.apply(constant, &[text], span)
    }

    /// `None`, with an error, if no type has this constructor or label.
    pub(super) fn usage(&mut self, space: Space, path: &Path) -> Option<Usage> {
        let symbol = path.last.symbol;
        let namesakes = self.data.namesakes.get(&(space, symbol)).filter(|_| path.modules.is_empty());
        let (entity, is_shared) = match namesakes.map(|namesakes| namesakes.have_several_owners) {
            Some(is_shared) => (self.find(space, symbol), is_shared),
            None => (Some(self.resolve(space, path)?), false),
        };
        let usual = if let Some(Entity::Data(id)) = entity { Some(id) } else { None };
        Some(Usage { space, symbol, usual, is_open: is_shared || usual.is_none() })
    }

    /// The record that these labels belong to: the latest in scope that has them all, and no
    /// others if `complete`. The path of one label serves for all.
    pub(super) fn record_usage(&mut self, paths: &[&Path], complete: bool) -> Option<Usage> {
        let qualified = paths.iter().find(|path| !path.modules.is_empty());
        let mut usage = self.usage(Space::Label, qualified.or(paths.first())?)?;
        for path in paths {
            if !self.data.namesakes.contains_key(&(Space::Label, path.last.symbol)) {
                self.resolve(Space::Label, path)?;
            }
        }
        if usage.is_open {
            let mut fitting = self
                .data_in_scope(Space::Label, usage.symbol)
                .filter(|&id| paths.iter().all(|path| self.data.all[id].fields.contains_key(&path.last.symbol)))
                .peekable();
            let latest = fitting.peek().copied();
            usage.usual = fitting
                .find(|&id| !complete || self.data.all[id].fields.len() == paths.len())
                .or(latest)
                .or(usage.usual);
        }
        Some(usage)
    }

    /// Whether a constructor holds an inline record, whichever type it belongs to.
    pub(super) fn surely_holds_record(&self, usage: Usage) -> bool {
        !usage.is_open && usage.usual.is_some_and(|id| self.data.all[id].holds_record)
    }

    /// A use of the variable in a pattern `C r`, where a type chooses `C` and so whether `r` may escape.
    pub(super) fn unless_inline_record(&mut self, name: Name, usage: Usage, head: TermId, span: Span) -> TermId {
        let escapes = self.rejected(SyntaxErrorKind::InlineRecordEscapes);
        let meaning = |id: DataId| if self.data.all[id].holds_record { escapes } else { name };
        let members = &self.data.namesakes[&(usage.space, usage.symbol)].members;
        let table = members.iter().map(|&id| (self.data.all[id].owner, meaning(id))).collect();
        let (usual, candidates) = (Term::Name(usage.usual.map_or(name, meaning)), self.program.candidates.len() as u32);
        self.program.candidates.push(table);
        let follows = Some(head);
        self.overloaded(
            Overload { usual, usual_type: None, candidates, by_result: false, by_argument: false, follows },
            span,
        )
    }

    /// Whether it takes a type to tell if a constructor holds an inline record.
    pub(super) fn is_mixed(&self, usage: Usage) -> bool {
        usage.is_open && self.data.namesakes[&(usage.space, usage.symbol)].are_mixed
    }

    /// Whether the `written` arguments of a constructor can come one by one, whichever it is.
    pub(super) fn spreads(&self, usage: Usage, written: usize) -> bool {
        let namesakes = usage.is_open.then(|| self.data.namesakes.get(&(usage.space, usage.symbol))).flatten();
        let any = usage.usual.or(namesakes.map(|namesakes| namesakes.members[0]));
        written > 1
            && any.is_some_and(|id| self.data.all[id].parts.len() == written)
            && namesakes.is_none_or(|namesakes| !namesakes.have_several_arities)
    }

    /// The constant for `form`, overloaded if the type must choose it.
    pub(super) fn data_constant(
        &mut self,
        usage: Option<Usage>,
        form: Form<'a>,
        follows: Option<TermId>,
        span: Span,
    ) -> TermId {
        let Some(usage) = usage else { return self.primitive(Primitive::Any, span) };
        let usual = match usage.usual {
            Some(id) => self.constant_of(id, form),
            None => self.rejected(self.unbound(None, usage.space, Word { symbol: usage.symbol, span })),
        };
        if !usage.is_open {
            return self.mention(usual, span);
        }
        self.interface.has_shared_names = true;
        self.open_choices += 1;
        // A type reaches the constructors that are out of scope, but `exn` does not.
        let exn = self.predefined("exn");
        let exception = self.data_in_scope(usage.space, usage.symbol).find(|&id| self.data.all[id].owner == exn);
        let key = (usage.symbol, form, exception);
        let (candidates, known) = self.constants.tables.get(&key).copied().unwrap_or_else(|| {
            self.program.candidates.push(FxHashMap::default());
            (self.program.candidates.len() as u32 - 1, 0)
        });
        let newcomers = self.data.namesakes[&(usage.space, usage.symbol)].members[known..].to_vec();
        self.constants.tables.insert(key, (candidates, known + newcomers.len()));
        for id in newcomers {
            if self.data.all[id].owner == exn && Some(id) != exception {
                continue;
            }
            let name = self.constant_of(id, form);
            self.program.candidates[candidates as usize].insert(self.data.all[id].owner, name);
        }
        let by_result = matches!(form, Form::Construct { .. } | Form::Wildcard | Form::Record { .. } | Form::With(_));
        let by_argument = !by_result || matches!(form, Form::With(_));
        let usual_type = usage.usual.map(|id| self.data.all[id].owner);
        self.overloaded(
            Overload { usual: Term::Name(usual), usual_type, candidates, by_result, by_argument, follows },
            span,
        )
    }

    pub(super) fn overloaded(&mut self, overload: Overload, span: Span) -> TermId {
        self.program.overloads.push(overload);
        self.program.term(Term::Overloaded(self.program.overloads.len() as u32 - 1), span)
    }

    pub(super) fn constant_of(&mut self, id: DataId, form: Form<'a>) -> Name {
        if let Some(&name) = self.constants.data.get(&(id, form)) {
            return name;
        }
        let name = match self.signature_of(id, form) {
            Ok((parameters, result)) => {
                let ty = self.program.notation.function(&parameters, result);
                let builds = !matches!(form, Form::Argument(_) | Form::Select(_) | Form::Set(_));
                let (spelling, role) = self.describe(id, form);
                let name =
                    self.constant(&spelling, ty, if builds { NameKind::Constructor } else { NameKind::Constant });
                self.interface.roles.extend(role.map(|role| (name, role)));
                name
            }
            Err(what) => self.rejected(what),
        };
        self.constants.data.insert((id, form), name);
        name
    }

    /// The spelling of a constant in the translation, and its role in a message.
    fn describe(&self, id: DataId, form: Form<'a>) -> (String, Option<&'static str>) {
        let text = |symbol: &Symbol| self.program.text(*symbol);
        let joined = |labels: &[Symbol]| labels.iter().map(text).collect::<Vec<_>>().join("_");
        let name = match text(&self.data.all[id].spelling) {
            "[]" => "nil",
            "::" => "cons",
            name => name,
        };
        match form {
            Form::Construct { .. } => {
                (name.to_owned(), (name == "cons").then_some("the elements of a list have one type"))
            }
            Form::Wildcard => (format!("{name}_any"), None),
            Form::Argument(index) => (format!("{name}_{}", index.unwrap_or(0) + 1), Some("")),
            Form::Record { labels, .. } => (format!("{name}_of_{}", joined(labels)), Some("")),
            Form::With(labels) => {
                (format!("{name}_with_{}", joined(labels)), Some("this field is of a record of type {}"))
            }
            Form::Select(label) => (format!("{name}_get_{}", text(&label)), Some("this is a field of {}")),
            Form::Set(label) => (format!("{name}_set_{}", text(&label)), Some("assigning this field takes {}")),
        }
    }

    /// The parameters and the result of a constant, or why the form does not fit.
    fn signature_of(&mut self, id: DataId, form: Form<'a>) -> Result<(Vec<TypeId>, TypeId), SyntaxErrorKind> {
        let (program, datum) = (&mut self.program, &self.data.all[id]);
        let (result, parts) = (datum.result, &datum.parts);
        let name = |symbol: Symbol| program.symbols.resolve(&symbol).to_owned();
        let field = |label: &Symbol| {
            datum
                .fields
                .get(label)
                .copied()
                .ok_or_else(|| SyntaxErrorKind::NoSuchField { field: name(*label), record: name(datum.spelling) })
        };
        let types_of = |labels: &[Symbol]| {
            labels.iter().map(|label| Ok(parts[field(label)?.0])).collect::<Result<Vec<TypeId>, SyntaxErrorKind>>()
        };
        let mut whole = || match parts[..] {
            [only] => only,
            [] => result,
            _ => program.notation.add(Written::Apply(Constructor::TUPLE, parts.as_slice().into()), None),
        };
        Ok(match form {
            Form::Construct { written, .. } if written != parts.len() && !(parts.len() == 1 && written > 1) => {
                return Err(SyntaxErrorKind::ConstructorArity {
                    constructor: name(datum.spelling),
                    expected: parts.len(),
                    found: written,
                });
            }
            Form::Construct { written: 0, .. } | Form::Wildcard => (Vec::new(), result),
            Form::Construct { spread: true, .. } => (parts.clone(), result),
            Form::Construct { .. } => (vec![whole()], result),
            Form::Argument(Some(index)) => (vec![result], parts.get(index).copied().unwrap_or(result)),
            Form::Argument(None) => (vec![result], whole()),
            Form::Record { labels, complete } => {
                let (types, given) = (types_of(labels)?, labels.iter().collect::<FxHashSet<_>>());
                let missing = datum
                    .fields
                    .iter()
                    .filter(|(label, _)| complete && !given.contains(label))
                    .min_by_key(|(_, field)| field.0);
                match missing {
                    Some((&label, _)) => {
                        return Err(SyntaxErrorKind::UndefinedField {
                            field: name(label),
                            others: parts.len() - given.len() - 1,
                        });
                    }
                    None => (types, result),
                }
            }
            Form::Select(label) => (vec![result], parts[field(&label)?.0]),
            Form::Set(label) => match field(&label)? {
                (position, true) => (vec![result, parts[position]], program.notation.base(Constructor::UNIT)),
                _ => return Err(SyntaxErrorKind::ImmutableField(name(label))),
            },
            Form::With(labels) => {
                let types = types_of(labels)?;
                let renaming = self.changing_parameters(id, labels);
                let parameters =
                    [result].into_iter().chain(types.into_iter().map(|ty| self.renamed(ty, &renaming))).collect();
                (parameters, self.renamed(result, &renaming))
            }
        })
    }

    /// New variables for the parameters of a record that only the replaced fields mention.
    fn changing_parameters(&mut self, record: DataId, replaced: &[Symbol]) -> FxHashMap<Variable, Variable> {
        let (datum, notation) = (&self.data.all[record], &self.program.notation);
        let mut changing = notation.variables_of(datum.result);
        for (label, &(position, _)) in &datum.fields {
            if !changing.is_empty() && !replaced.contains(label) {
                let kept = notation.variables_of(datum.parts[position]);
                changing.retain(|parameter| !kept.contains(parameter));
            }
        }
        let variables = &mut self.program.notation.variables;
        changing.into_iter().map(|parameter| (parameter, variables.push(variables[parameter]))).collect()
    }
}
