//! Type and exception declarations.

use blue_typesystems::deep;
use blue_typesystems::notation::{Constructor, ConstructorInfo, Meaning, Notation, TypeId, Variable, Written};
use blue_typesystems::text::{Span, Symbol};
use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Lowering;
use super::scope::{Entity, Space};
use super::types::Variables;
use super::variance::Variance;
use crate::ocaml::old_parse::ast::{
    Arguments, ConstructorDeclaration, Definition, FieldDeclaration, TypeDeclaration, Word,
};
use crate::text::SyntaxErrorKind;

define_index_type! {
    pub(super) struct DataId = u32;
}

/// A constructor of a variant, or a record type.
pub(super) struct Datum {
    /// The constructor's or the type's full name.
    pub spelling: Symbol,
    /// The type that it builds, with abbreviations expanded at the head.
    pub owner: Constructor,
    pub result: TypeId,
    /// The types of a constructor's arguments or a record's fields.
    pub parts: Vec<TypeId>,
    /// The position of each field, and whether it is mutable.
    pub fields: FxHashMap<Symbol, (usize, bool)>,
    /// Whether this is a constructor that holds an inline record.
    pub holds_record: bool,
}

/// All that share a name, in scope or not: OCaml picks among them by type.
#[derive(Default)]
pub(super) struct Namesakes {
    pub members: Vec<DataId>,
    pub have_several_owners: bool,
    pub have_several_arities: bool,
    /// Whether some hold an inline record, and some do not.
    pub are_mixed: bool,
}

#[derive(Default)]
pub(super) struct Data {
    pub all: IndexVec<DataId, Datum>,
    pub namesakes: FxHashMap<(Space, Symbol), Namesakes>,
    pub variances: FxHashMap<Variable, Variance>,
    /// The constructors of each variant, or the one record, with their names in order.
    pub definitions: FxHashMap<Constructor, Vec<(Symbol, DataId)>>,
    /// The types that the current group of declarations is made of, and whether each is mutable.
    pub ingredients: Vec<(TypeId, bool)>,
}

impl<'a> Lowering<'a> {
    pub(super) fn type_declarations(&mut self, declarations: &[TypeDeclaration<'a>], nonrec: bool) {
        let constructors: Vec<Constructor> =
            declarations.iter().map(|declaration| self.type_constructor(declaration)).collect();
        let declared = || declarations.iter().zip(constructors.iter().copied());
        let define_all = |this: &mut Self| {
            declared().for_each(|(declaration, id)| this.define(Space::Type, declaration.name.symbol, Entity::Type(id)))
        };
        if !nonrec {
            define_all(self);
        }
        for (declaration, constructor) in declared() {
            let mut variables = self.parameters(declaration, constructor);
            let expansion = declaration.manifest.map(|manifest| self.written(&manifest, &mut variables));
            self.program.notation.constructors[constructor].expansion = expansion;
            self.data.ingredients.extend(expansion.map(|expansion| (expansion, false)));
        }
        let mut finished = FxHashMap::default();
        for (declaration, constructor) in declared() {
            if is_cyclic(&self.program.notation, constructor, constructors[0], &mut finished) {
                self.object(SyntaxErrorKind::CyclicAbbreviation, declaration.name.span);
                constructors.iter().for_each(|&member| self.program.notation.constructors[member].expansion = None);
                break;
            }
        }
        // Of two types of one group with a constructor or label in common, the first is the usual one.
        declared().rev().for_each(|(declaration, constructor)| self.definition(declaration, constructor));
        if nonrec {
            define_all(self);
        }
        if self.library.current.is_none() {
            declared().for_each(|(declaration, constructor)| self.check_reexport(declaration.name, constructor));
        }
        self.infer_variances(declarations, &constructors);
    }

    fn type_constructor(&mut self, declaration: &TypeDeclaration<'a>) -> Constructor {
        let named = declaration
            .parameters
            .iter()
            .map(|parameter| parameter.name)
            .filter(|word| self.program.text(word.symbol) != "_");
        self.check_distinct(named.collect(), "type parameter");
        let mut parameters = SmallVec::new();
        for (position, parameter) in declaration.parameters.iter().enumerate() {
            let mut name = parameter.name;
            if self.program.text(name.symbol) == "_" {
                name.symbol = self.program.symbols.get_or_intern(format!("any{position}"));
            }
            parameters.push(self.type_variable(name, Meaning::Parameter));
        }
        let spelling = self.qualify(declaration.name.symbol);
        let span = self.library.current.is_none().then_some(declaration.name.span);
        self.program.notation.constructors.push(ConstructorInfo { spelling, parameters, expansion: None, span })
    }

    fn parameters(&self, declaration: &TypeDeclaration<'a>, constructor: Constructor) -> Variables {
        let names = declaration.parameters.iter().map(|parameter| parameter.name.symbol);
        Variables {
            bound: names.zip(self.program.notation.constructors[constructor].parameters.iter().copied()).collect(),
            others: None,
        }
    }

    /// A constructor applied to its own parameters.
    fn applied_to_parameters(&mut self, constructor: Constructor) -> TypeId {
        let notation = &mut self.program.notation;
        let parameters = notation.constructors[constructor].parameters.clone();
        let arguments =
            parameters.into_iter().map(|parameter| notation.add(Written::Variable(parameter), None)).collect();
        notation.add(Written::Apply(constructor, arguments), None)
    }

    /// The constructor at the head of a type, once abbreviations are expanded.
    pub(super) fn owner(&self, mut constructor: Constructor) -> Constructor {
        let notation = &self.program.notation;
        while let Some(&Written::Apply(inner, _)) =
            notation.constructors[constructor].expansion.map(|expansion| &notation.types[expansion])
        {
            constructor = inner;
        }
        constructor
    }

    fn definition(&mut self, declaration: &TypeDeclaration<'a>, constructor: Constructor) {
        let mut variables = self.parameters(declaration, constructor);
        let words: Vec<Word> = match declaration.definition {
            Definition::Abstract => return,
            Definition::Variant(variants) => variants.iter().map(|variant| variant.name).collect(),
            Definition::Record(fields) => fields.iter().map(|field| field.name).collect(),
        };
        let members: Vec<(Symbol, DataId)> = match declaration.definition {
            Definition::Variant(variants) => {
                self.check_distinct(words, "constructor");
                let define = |variant: &ConstructorDeclaration<'a>| {
                    (variant.name.symbol, self.variant(variant, constructor, &mut variables))
                };
                variants.iter().map(define).collect()
            }
            Definition::Record(fields) => {
                let record = self.record_type(fields, constructor, &mut variables);
                words.iter().for_each(|word| self.define(Space::Label, word.symbol, Entity::Data(record)));
                words.iter().map(|word| (word.symbol, record)).collect()
            }
            Definition::Abstract => return,
        };
        self.data.definitions.insert(constructor, members);
    }

    /// Blue's own `bool` and `unit` as variants, so that a program can take their constructors' names.
    pub(super) fn declare_base_constructors(&mut self) {
        for (base, names) in [(Constructor::BOOL, &["false", "true"][..]), (Constructor::UNIT, &["()"])] {
            let declare = |name: &&str| {
                let name = Word { symbol: self.program.symbols.get_or_intern(name), span: Span::default() };
                let declaration = ConstructorDeclaration { name, arguments: Arguments::Tuple(&[]) };
                (name.symbol, self.variant(&declaration, base, &mut Variables::none()))
            };
            let members = names.iter().map(declare).collect();
            self.data.definitions.insert(base, members);
        }
    }

    pub(super) fn exception(&mut self, declaration: &ConstructorDeclaration<'a>) {
        let exn = self.predefined("exn");
        let exception = self.variant(declaration, exn, &mut Variables::none());
        self.data.ingredients.clear();
        let notation = &self.program.notation;
        let mut variables = self.data.all[exception].parts.iter().flat_map(|&part| notation.variables_of(part));
        if variables.any(|variable| notation.variables[variable].meaning == Meaning::Abstract) {
            self.object(
                SyntaxErrorKind::Unsupported("exceptions that carry a locally abstract type"),
                declaration.name.span,
            );
        }
    }

    fn variant(
        &mut self,
        declaration: &ConstructorDeclaration<'a>,
        constructor: Constructor,
        variables: &mut Variables,
    ) -> DataId {
        let spelling = self.qualify(declaration.name.symbol);
        let parts: Vec<TypeId> = match declaration.arguments {
            Arguments::Tuple(types) => {
                let parts: Vec<TypeId> = types.iter().map(|ty| self.written(ty, variables)).collect();
                self.data.ingredients.extend(parts.iter().map(|&part| (part, false)));
                parts
            }
            // An inline record is a type of its own, whose labels only its type can reach.
            Arguments::Record(fields) => {
                let mut info = self.program.notation.constructors[constructor].clone();
                let name =
                    format!("{}.{}", self.program.text(info.spelling), self.program.text(declaration.name.symbol));
                (info.spelling, info.expansion) = (self.program.symbols.get_or_intern(name), None);
                let inline = self.program.notation.constructors.push(info);
                let record = self.record_type(fields, inline, variables);
                vec![self.data.all[record].result]
            }
        };
        let holds_record = matches!(declaration.arguments, Arguments::Record(_));
        let (owner, result) = (self.owner(constructor), self.applied_to_parameters(constructor));
        let variant =
            self.data.all.push(Datum { spelling, owner, result, parts, fields: FxHashMap::default(), holds_record });
        self.add_namesake(Space::Constructor, declaration.name.symbol, variant);
        self.define(Space::Constructor, declaration.name.symbol, Entity::Data(variant));
        variant
    }

    fn record_type(
        &mut self,
        declared: &[FieldDeclaration<'a>],
        constructor: Constructor,
        variables: &mut Variables,
    ) -> DataId {
        self.check_distinct(declared.iter().map(|field| field.name).collect(), "field");
        let parts: Vec<TypeId> = declared.iter().map(|field| self.written(&field.ty, variables)).collect();
        self.data.ingredients.extend(parts.iter().zip(declared).map(|(&part, field)| (part, field.mutable)));
        let fields = declared
            .iter()
            .enumerate()
            .map(|(position, field)| (field.name.symbol, (position, field.mutable)))
            .collect();
        let spelling = self.program.notation.constructors[constructor].spelling;
        let (owner, result) = (self.owner(constructor), self.applied_to_parameters(constructor));
        let record = self.data.all.push(Datum { spelling, owner, result, parts, fields, holds_record: false });
        declared.iter().for_each(|field| self.add_namesake(Space::Label, field.name.symbol, record));
        record
    }

    pub(super) fn add_namesake(&mut self, space: Space, symbol: Symbol, id: DataId) {
        let namesakes = self.data.namesakes.entry((space, symbol)).or_default();
        if let Some(&first) = namesakes.members.first() {
            let (first, new) = (&self.data.all[first], &self.data.all[id]);
            namesakes.have_several_owners |= first.owner != new.owner;
            namesakes.have_several_arities |= first.parts.len() != new.parts.len();
            namesakes.are_mixed |= first.holds_record != new.holds_record;
        }
        namesakes.members.push(id);
    }

    pub(super) fn check_distinct(&mut self, mut words: Vec<Word>, noun: &'static str) {
        if words.len() < 2 {
            return;
        }
        words.sort_by_key(|word| (word.symbol, word.span));
        let repeated = words.windows(2).filter(|pair| pair[0].symbol == pair[1].symbol);
        let repeated: Vec<(Span, Span)> = repeated.map(|pair| (pair[0].span, pair[1].span)).collect();
        repeated
            .into_iter()
            .for_each(|(first, second)| self.object(SyntaxErrorKind::Duplicate { noun, first: Some(first) }, second));
    }
}

/// Whether expanding an abbreviation of the group that starts at `first` would never end.
fn is_cyclic(
    notation: &Notation,
    constructor: Constructor,
    first: Constructor,
    finished: &mut FxHashMap<Constructor, bool>,
) -> bool {
    let Some(expansion) = notation.constructors[constructor].expansion.filter(|_| constructor >= first) else {
        return false;
    };
    if let Some(&is_finished) = finished.get(&constructor) {
        return !is_finished;
    }
    finished.insert(constructor, false);
    let mut cyclic = false;
    notation.for_each_within(expansion, |part| {
        cyclic =
            cyclic || matches!(part, Written::Apply(inner, _) if deep(|| is_cyclic(notation, *inner, first, finished)));
    });
    finished.insert(constructor, true);
    cyclic
}
