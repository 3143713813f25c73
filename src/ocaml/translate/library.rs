//! The built-in signatures. A module is read when it is first named, and a value's type when the
//! value is first used.

use blue_typesystems::blue::term::{Name, NameKind, Overload, Term, TermId};
use blue_typesystems::notation::Constructor;
use blue_typesystems::text::{Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use super::expressions::Role;
use super::scope::{Entity, Members, Space};
use crate::ocaml::old_parse;
use crate::ocaml::old_parse::ast::{self, Path, Type, Word};
use crate::text::SyntaxErrorKind;

macro_rules! signatures {
    ($($name:literal $file:literal),* $(,)?) => { [$(($name, include_str!(concat!("library/", $file, ".mli")))),*] };
}

const MODULES: &[(&str, &str)] = &signatures![
    "Stdlib" "stdlib", "Array" "array", "Bool" "bool", "Buffer" "buffer", "Bytes" "bytes", "Char" "char",
    "Either" "either", "Filename" "filename", "Float" "float", "Fun" "fun", "Hashtbl" "hashtbl", "Int" "int",
    "Int32" "int32", "Int64" "int64", "Lazy" "lazy", "List" "list", "Nativeint" "nativeint", "Option" "option",
    "Printexc" "printexc", "Printf" "printf", "Queue" "queue", "Random" "random", "Result" "result", "Seq" "seq",
    "Stack" "stack", "String" "string", "Sys" "sys", "Uchar" "uchar", "Unit" "unit",
    "Complex" "complex", "Format" "format", "Random.State" "random.state", "Scanf" "scanf",
    "Scanf.Scanning" "scanf.scanning", "Stream" "stream",
];

/// The types that are in scope from the start, and are no members of `Stdlib`.
const PREDEFINED: &str = include_str!("library/predefined.mli");

/// The other modules that OCaml comes with, besides its `Camlinternal` ones.
const MISSING: &str = "Arg ArrayLabels Atomic Bigarray BytesLabels Callback Digest Dynlink Ephemeron Gc Genlex LargeFile \
    Lexing ListLabels Map Marshal MoreLabels Obj Oo Parsing Pervasives Set StdLabels Str StringLabels Unix UnixLabels Weak";

/// The functions with optional parameters, which the signatures leave out, and how many other
/// parameters come before those.
const OPTIONAL: [(&str, usize); 8] = [
    ("Filename.open_temp_file", 0),
    ("Filename.quote_command", 1),
    ("Filename.temp_file", 0),
    ("Format.pp_print_list", 0),
    ("Format.pp_print_option", 0),
    ("Format.pp_print_seq", 0),
    ("Hashtbl.create", 0),
    ("Hashtbl.rebuild", 0),
];

/// The parent and the name of a built-in module.
fn split(path: &str) -> (&str, &str) {
    path.split_once('.').unwrap_or(("Stdlib", path))
}

pub(super) fn module_names() -> impl Iterator<Item = &'static str> {
    MODULES.iter().map(|&(name, _)| name).filter(|name| !name.contains('.'))
}

/// The constants that stand for OCaml's constructs, in the order of [`PRIMITIVES`].
#[derive(Clone, Copy)]
pub(super) enum Primitive {
    Any,
    Either,
    Exists,
    Fits,
    Like,
    Bind,
    Guarded,
    MatchFailure,
    Raises,
    Raised,
    Try,
    Sequence,
    IfThen,
    While,
    For,
    Assert,
    AssertFalse,
    Lazy,
    Forced,
    NoElements,
    WithElement,
    Element,
}

/// Each one's signature, and its role in a message.
const PRIMITIVES: [(&str, &str); 22] = [
    ("val any : 'a", ""),
    ("val either : 'a -> 'a -> 'a", "this pattern has type {}"),
    ("val exists : ('a -> 'b) -> 'b", ""),
    ("val fits : 'a -> 'a -> bool", "each pattern must have the type of this"),
    ("val like : 'a -> 'a -> 'a", "each pattern must have the type of this"),
    ("val bind : 'a -> 'a -> 'a", "this pattern has type {}"),
    ("val guarded : bool -> bool -> bool", "the guard of this case has type {}"),
    ("val match_failure : 'a", ""),
    ("val raises : exn -> 'a", "this matches an exception"),
    ("val raised : 'a -> exn", ""),
    ("val try_with : 'a -> (exn -> 'a) -> 'a", "each handler must have the type of this"),
    ("val sequence : 'a -> 'b -> 'b", ""),
    ("val if_then : bool -> unit -> unit", "in an `if` without `else`, this part has type {}"),
    ("val while_do : bool -> 'a -> unit", "the condition of `while` has type {}"),
    ("val for_do : int -> int -> (int -> 'a) -> unit", "the bounds of `for` have type {}"),
    ("val assert_that : bool -> unit", "`assert` takes {}"),
    ("val assert_false : 'a", ""),
    ("val delay : 'a -> 'a lazy_t", ""),
    ("val forced : 'a lazy_t -> 'a", ""),
    ("val no_elements : 'a array", ""),
    ("val with_element : 'a -> 'a array -> 'a array", "the elements of an array have one type"),
    ("val element : 'a array -> 'a", ""),
];

struct Value<'a> {
    module: usize,
    word: Word,
    ty: Option<Type<'a>>,
    name: Option<Name>,
}

#[derive(Default)]
pub(super) struct Library<'a> {
    pub stdlib: usize,
    /// The predefined names, as a module that no path reaches.
    pub predefined: usize,
    /// The module whose signature is being translated.
    pub current: Option<usize>,
    loaded: FxHashMap<&'static str, usize>,
    values: Vec<Value<'a>>,
    primitives: [Option<Name>; PRIMITIVES.len()],
}

impl<'a> Lowering<'a> {
    pub(super) fn load_stdlib(&mut self) {
        self.scope.modules.extend([Members::default(), Members::default()]);
        (self.library.stdlib, self.library.predefined) = (0, 1);
        self.library.loaded.insert(MODULES[0].0, self.library.stdlib);
        self.library.current = Some(self.library.predefined);
        for base in [Constructor::INT, Constructor::BOOL, Constructor::STRING, Constructor::UNIT] {
            self.define(Space::Type, self.program.notation.constructors[base].spelling, Entity::Type(base));
        }
        self.declare_base_constructors();
        self.signature(PREDEFINED);
        self.library.current = Some(self.library.stdlib);
        self.signature(MODULES[0].1);
        (self.library.current, self.format) = (None, None);
    }

    /// The path of a built-in module.
    pub(super) fn library_path(&self, module: usize) -> Option<&'static str> {
        self.library.loaded.iter().find(|&(_, &loaded)| loaded == module).map(|(&path, _)| path)
    }

    /// A submodule of a built-in module.
    pub(super) fn library_module(&mut self, parent: usize, name: Symbol) -> Option<usize> {
        let wanted = (self.library_path(parent)?, self.program.text(name));
        let &module = MODULES.iter().find(|(path, _)| split(path) == wanted)?;
        Some(self.library.loaded.get(module.0).copied().unwrap_or_else(|| self.load(module)))
    }

    /// Those of `Stdlib` are always in reach, unless the program has hidden them.
    pub(super) fn open_built_in_submodules(&mut self, parent: usize) {
        let Some(path) = self.library_path(parent) else { return };
        for (_, name) in MODULES[1..].iter().map(|module| split(module.0)).filter(|module| module.0 == path) {
            let name = self.program.symbols.get_or_intern(name);
            let is_needed = parent != self.library.stdlib || self.scope.all(Space::Module, name).next().is_some();
            if let Some(module) = is_needed.then(|| self.library_module(parent, name)).flatten() {
                self.scope.push((Space::Module, name), Entity::Module(module), true);
            }
        }
    }

    fn load(&mut self, (name, signature): (&'static str, &str)) -> usize {
        let module = self.scope.modules.len();
        self.scope.modules.push(Members::default());
        self.library.loaded.insert(name, module);
        let prefix = format!("{name}.");
        let outside = (self.library.current.replace(module), std::mem::replace(&mut self.prefix, prefix), self.format);
        // The module may be first named in the middle of a declaration.
        let ingredients = std::mem::take(&mut self.data.ingredients);
        self.signature(signature);
        self.data.ingredients = ingredients;
        (self.library.current, self.prefix, self.format) = outside;
        module
    }

    fn signature(&mut self, text: &str) {
        match old_parse::signature(text, &mut self.program.symbols, self.arena) {
            Ok(items) => self.structure(items),
            Err(error) => self.object(error.kind, Span::default()),
        }
    }

    pub(super) fn is_missing_module(&self, within: Option<usize>, name: &str) -> bool {
        match within {
            Some(module) if module != self.library.stdlib => self.library_path(module).is_some(),
            _ => name.starts_with("Camlinternal") || MISSING.split(' ').any(|missing| missing == name),
        }
    }

    pub(super) fn declare_built_in(&mut self, word: Word, ty: Option<Type<'a>>) {
        let module = self.library.current.unwrap_or(self.library.stdlib);
        self.define(Space::Value, word.symbol, Entity::BuiltIn(self.library.values.len()));
        self.library.values.push(Value { module, word, ty, name: None });
    }

    pub(super) fn built_in(&mut self, index: usize, role: Role, span: Span) -> TermId {
        let Value { module, word, ty, name } = self.library.values[index];
        let Some(ty) = ty else {
            self.object(SyntaxErrorKind::Unsupported("functions with labelled arguments"), span);
            return self.primitive(Primitive::Any, span);
        };
        let name = name.unwrap_or_else(|| {
            let path = self.library_path(module).filter(|_| module != self.library.stdlib);
            let spelling = path.map_or_else(String::new, |path| format!("{path}.")) + self.program.text(word.symbol);
            self.built_in_constant(module, &spelling, &ty, NameKind::Constant)
        });
        self.library.values[index].name = Some(name);
        let spelling = self.program.spelling(name);
        match (OPTIONAL.iter().find(|optional| optional.0 == spelling), role) {
            (None, _) => self.mention(name, span),
            (Some(&(_, before)), Role::Applied(arguments)) if arguments > before => self.mention(name, span),
            (Some(&(_, before)), _) => self.with_options(name, role == Role::Passed && before == 0, span),
        }
    }

    /// A function that keeps its optional parameters, unless it `may_drop` them and a function is expected.
    fn with_options(&mut self, name: Name, may_drop: bool, span: Span) -> TermId {
        let kept = SyntaxErrorKind::Unsupported("functions that keep an optional parameter");
        if !may_drop {
            self.object(kept, span);
            return self.mention(name, span);
        }
        let (usual, candidates) = (Term::Name(self.rejected(kept)), self.program.candidates.len() as u32);
        self.program.candidates.push(FxHashMap::from_iter([(Constructor::ARROW, name)]));
        self.overloaded(Overload::by_expected_type(usual, candidates), span)
    }

    /// The name of the value of `Stdlib` that a path means.
    pub(super) fn stdlib_value(&mut self, path: &Path) -> Option<&str> {
        let Entity::BuiltIn(index) = self.again(|this| this.resolve(Space::Value, path))? else { return None };
        let value = &self.library.values[index];
        (value.module == self.library.stdlib).then(|| self.program.text(value.word.symbol))
    }

    fn built_in_constant(&mut self, module: usize, spelling: &str, ty: &Type<'a>, kind: NameKind) -> Name {
        let outside = self.library.current.replace(module);
        let scheme = self.closed_type(ty);
        self.library.current = outside;
        self.constant(spelling, scheme, kind)
    }

    pub(super) fn primitive(&mut self, primitive: Primitive, span: Span) -> TermId {
        let name = self.library.primitives[primitive as usize].unwrap_or_else(|| {
            let (signature, role) = PRIMITIVES[primitive as usize];
            let Ok(&[ast::Item::Val(word, Some(ty))]) =
                old_parse::signature(signature, &mut self.program.symbols, self.arena)
            else {
                return self.rejected(SyntaxErrorKind::Malformed(signature));
            };
            let spelling = self.program.text(word.symbol).to_owned();
            let name = self.built_in_constant(self.library.stdlib, &spelling, &ty, NameKind::Constructor);
            self.interface.roles.insert(name, role);
            name
        });
        self.library.primitives[primitive as usize] = Some(name);
        self.mention(name, span)
    }

    /// A type that is in scope from the start, whatever the program calls by its name.
    pub(super) fn predefined(&mut self, name: &str) -> Constructor {
        let symbol = self.program.symbols.get_or_intern(name);
        match self.initial(Space::Type, symbol) {
            Some(Entity::Type(constructor)) => constructor,
            _ => Constructor::UNIT,
        }
    }

    /// Gives each built-in type whose name the program takes for its own a path that OCaml reads.
    pub(super) fn distinguish_hidden_types(&mut self) {
        let constructors = &mut self.program.notation.constructors;
        let taken: FxHashSet<Symbol> =
            constructors.iter().filter(|info| info.span.is_some()).map(|info| info.spelling).collect();
        for info in constructors.iter_mut().filter(|info| info.span.is_none() && taken.contains(&info.spelling)) {
            let name = self.program.symbols.resolve(&info.spelling);
            let module = module_names()
                .find(|module| name != "result" && module.eq_ignore_ascii_case(name.trim_end_matches("_t")))
                .or((name == "exn").then_some("Printexc"));
            let path = module.map_or_else(|| format!("Stdlib.{name}"), |module| format!("Stdlib.{module}.t"));
            info.spelling = self.program.symbols.get_or_intern(path);
        }
    }
}
