//! ⟦A⟧, the requests that an object of type `A` serves. Each distinct object type gets one `type`
//! item, so the translation of a type is as large as its graph, not its tree.

use std::rc::Rc;

use blue_typesystems::deep;
use blue_typesystems::notation::Constructor;
use blue_typesystems::objects::{ObjectCalculus, Objects, Typing};
use blue_typesystems::subtyping::{Form, FormId};
use blue_typesystems::text::Symbol;
use rustc_hash::FxHashMap;

use super::{Fresh, Limit, Text};
use crate::calculus::Encoding;
use crate::pi::print::word;

/// A longer name of the source is only a synonym, as the translation repeats the name of a type often.
const LONGEST_NAME: usize = 200;

/// A type of the source. Equal types are equal values.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Type {
    Int,
    Bool,
    Object(usize),
}

/// Sorted by symbol.
pub(super) type Methods = Rc<[(Symbol, Type)]>;

pub(super) struct Types<'a> {
    source: &'a Objects,
    typing: &'a Typing,
    /// The naive encoding gives all channels this one type.
    untyped: Option<String>,
    /// Each object type, after those within it, with the name of its item.
    objects: Vec<(Methods, String)>,
    interned: FxHashMap<Methods, Type>,
    converted: FxHashMap<FormId, Type>,
    /// Further items, which may mention those of the object types.
    synonyms: String,
    fresh: Fresh,
}

impl<'a> Types<'a> {
    pub fn new(source: &'a Objects, typing: &'a Typing, encoding: Encoding) -> Types<'a> {
        let program = &source.program;
        let mut fresh = Fresh::avoiding(typing.abbreviations.iter().map(|it| program.text(it.0)));
        let untyped = (encoding == Encoding::Naive).then(|| fresh.name("Name"));
        let (objects, interned, converted, synonyms) = <_>::default();
        let mut types = Types { source, typing, untyped, objects, interned, converted, synonyms, fresh };
        // A type keeps the first name that the source gives it.
        let named: Vec<(Symbol, Type)> = typing.abbreviations.iter().map(|it| (it.0, types.convert(it.1))).collect();
        types.objects.iter_mut().for_each(|object| object.1.clear());
        for (spelling, ty) in named {
            let text = program.text(spelling);
            let name = if matches!(text, "rec" | "def" | "_") { format!("`{text}`") } else { word(text) };
            match ty {
                Type::Object(index) if types.objects[index].1.is_empty() && text.len() <= LONGEST_NAME => {
                    types.objects[index].1 = name
                }
                _ => types.synonyms += &format!("type {name} = {}\n", types.name(ty)),
            }
        }
        for object in types.objects.iter_mut().filter(|object| object.1.is_empty()) {
            object.1 = types.fresh.name("Part");
        }
        types
    }

    /// Where the checker knows no type, the papers allow any.
    pub fn of(&mut self, form: Option<FormId>) -> Type {
        match form {
            Some(form) => self.convert(form),
            None => self.object(Rc::new([])),
        }
    }

    fn convert(&mut self, form: FormId) -> Type {
        if let Some(&known) = self.converted.get(&form) {
            return known;
        }
        let ty = match &self.typing.forms[form] {
            Form::Object(methods) => {
                let methods = methods.iter().map(|&(label, result)| (label, deep(|| self.convert(result)))).collect();
                self.object(methods)
            }
            Form::Apply(Constructor::BOOL, _) => Type::Bool,
            _ => Type::Int,
        };
        self.converted.insert(form, ty);
        ty
    }

    pub fn object(&mut self, methods: Methods) -> Type {
        *self.interned.entry(methods.clone()).or_insert_with(|| {
            let stem = match methods[..] {
                [] => "Empty".to_owned(),
                [(label, _)] => format!("Has_{}", self.source.program.text(label)),
                _ => "Object".to_owned(),
            };
            self.objects.push((methods, self.fresh.name(&stem)));
            Type::Object(self.objects.len() - 1)
        })
    }

    pub fn methods(&self, ty: Type) -> Option<Methods> {
        if let Type::Object(index) = ty { Some(self.objects[index].0.clone()) } else { None }
    }

    /// The type of a method's result.
    pub fn result(&self, ty: Type, label: Symbol) -> Option<Type> {
        let methods = self.methods(ty)?;
        methods.binary_search_by_key(&label, |method| method.0).ok().map(|index| methods[index].1)
    }

    /// ⟦A⟧
    pub fn name(&self, ty: Type) -> &str {
        match ty {
            Type::Int => "int",
            Type::Bool => "bool",
            Type::Object(index) => &self.objects[index].1,
        }
    }

    /// `w(⟦A⟧)`: a client can only send requests.
    pub fn value(&self, ty: Type) -> String {
        if let Type::Object(_) = ty { self.channel('w', self.name(ty)) } else { self.name(ty).to_owned() }
    }

    /// `w(w(⟦A⟧))`
    pub fn location(&self, ty: Type) -> String {
        self.channel('w', &self.value(ty))
    }

    /// T(A, j): a method takes self, and a location for its result.
    pub fn arguments(&self, ty: Type, result: Type) -> String {
        format!("({}, {})", self.value(ty), self.location(result))
    }

    pub fn channel(&self, capability: char, carried: &str) -> String {
        self.untyped.clone().unwrap_or_else(|| format!("{capability}({carried})"))
    }

    /// The tag of a method. In the imperative encodings `clone` is taken, so a method of that name gets a prime.
    pub fn tag(&self, label: Symbol) -> String {
        let text = self.source.program.text(label);
        if self.can_clone() && text.trim_end_matches('\'') == "clone" { format!("{text}'") } else { word(text) }
    }

    fn can_clone(&self) -> bool {
        self.source.calculus == ObjectCalculus::Imperative
    }

    /// Adds an item, and gives its name.
    pub fn synonym(&mut self, stem: &str, ty: &str) -> String {
        let name = self.fresh.name(stem);
        self.synonyms += &format!("type {name} = {ty}\n");
        name
    }

    pub fn items(&self) -> Result<String, Limit> {
        if let Some(name) = &self.untyped {
            return Ok(format!("type {name} = mu 'a. b('a)\n"));
        }
        let request = |&(label, result): &(Symbol, Type)| {
            let (tag, location) = (self.tag(label), self.location(result));
            format!("\n  {tag}: [sel: {location}, upd: (w(w('x)), w((w('x), {location})))]")
        };
        let mut text = Text::default();
        for (methods, name) in &self.objects {
            let clone = self.can_clone().then(|| "\n  clone: w(w('x))".to_owned());
            let requests: Vec<String> = methods.iter().map(request).chain(clone).collect();
            let binder = if requests.is_empty() { "" } else { "mu 'x. " };
            text.put(&format!("type {name} = {binder}[{}]\n", requests.join(",")))?;
        }
        text.put(&self.synonyms).map(|()| text.finish())
    }

    /// One form of each type that was met, in the checker's order.
    pub fn met(&self) -> Vec<(FormId, Type)> {
        let mut forms: FxHashMap<Type, FormId> = FxHashMap::default();
        for (&form, &ty) in &self.converted {
            forms.entry(ty).and_modify(|first| *first = form.min(*first)).or_insert(form);
        }
        let mut met: Vec<_> = forms.into_iter().map(|(ty, form)| (form, ty)).collect();
        met.sort_by_key(|it| it.0);
        met
    }
}
