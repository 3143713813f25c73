//! The signatures of OCaml 5.3's standard library, with `Str`, `Unix` and `Dynlink`.
//!
//! Each unit is read with `Stdlib` opened, and names the other units plainly. `predefined` has the
//! compiler's own types and exceptions. Each `val` and `external` has one line, which is parsed when the value is used.
//!
//! The items after a line `(* dropped *)` are those that OCaml 4.13 had and 5.3 has not. A program may
//! name them, but they are no part of the unit's signature. A module there that the unit already has
//! lists what that module lost.

use blue_typesystems::ocaml::{Interface, Unit, Units};
use blue_typesystems::text::Symbols;
use bumpalo::Bump;

use super::parse;

const DROPPED: &str = "\n(* dropped *)\n";

/// The library, as the only units that a program can name.
pub(crate) struct Library;

impl Units for Library {
    fn library(&self) -> Vec<&str> {
        UNITS.iter().map(|&(name, _)| name).collect()
    }

    fn read<'a>(&'a self, unit: Unit, symbols: &mut Symbols, arena: &'a Bump) -> Option<Interface<'a>> {
        let name = match unit {
            Unit::Library(name) => name,
            Unit::LibraryValue(text) => {
                let items = parse::signature(arena.alloc_str(text), symbols, arena).ok()?;
                return Some(Interface { items, dropped: &[], is_printed: false });
            }
            Unit::Project(_) => return None,
        };
        let (_, text) = UNITS[UNITS.binary_search_by_key(&name, |&(name, _)| name).ok()?];
        let (kept, dropped) = if text.contains(DROPPED) { text.rsplit_once(DROPPED)? } else { (text, "") };
        let items = parse::library_signature(kept, symbols, arena).ok()?;
        let dropped = if dropped.is_empty() { &[] } else { parse::library_signature(dropped, symbols, arena).ok()? };
        Some(Interface { items, dropped, is_printed: false })
    }
}

/// The values, exceptions and modules at the top of a unit, but for its operators.
pub(crate) fn names_in(unit: &str) -> impl Iterator<Item = &'static str> + use<> {
    let text = UNITS.binary_search_by_key(&unit, |&(name, _)| name).map_or("", |index| UNITS[index].1);
    text.split(DROPPED).take(1).flat_map(str::lines).filter_map(|line| {
        let mut words = line.split(' ');
        let (keyword, name) = words.next().zip(words.next())?;
        let is_item = matches!(keyword, "val" | "external" | "exception" | "module") && name != "type";
        (is_item && name.starts_with(char::is_alphabetic)).then_some(name)
    })
}

/// Whether the library has a unit of this name.
pub(super) fn has_unit(name: &str) -> bool {
    UNITS.binary_search_by_key(&name, |&(name, _)| name).is_ok()
}

/// Whether OCaml comes with this module, and the library does not have it.
pub(super) fn lacks_module(name: &str) -> bool {
    name == "CamlinternalAtomic"
}

/// Whether the library leaves out this value of a unit, because its type has an object.
pub(super) fn needs_objects(unit: &str, value: &str) -> bool {
    matches!((unit, value), ("Oo", "copy" | "id") | ("CamlinternalOO", "copy"))
}

/// The name and the signature of each compilation unit, sorted by name.
const UNITS: &[(&str, &str)] = &[
    ("Arg", include_str!("arg.mli")),
    ("Array", include_str!("array.mli")),
    ("ArrayLabels", include_str!("arrayLabels.mli")),
    ("Atomic", include_str!("atomic.mli")),
    ("Bigarray", include_str!("bigarray.mli")),
    ("Bool", include_str!("bool.mli")),
    ("Buffer", include_str!("buffer.mli")),
    ("Bytes", include_str!("bytes.mli")),
    ("BytesLabels", include_str!("bytesLabels.mli")),
    ("Callback", include_str!("callback.mli")),
    ("CamlinternalFormat", include_str!("camlinternalFormat.mli")),
    ("CamlinternalFormatBasics", include_str!("camlinternalFormatBasics.mli")),
    ("CamlinternalLazy", include_str!("camlinternalLazy.mli")),
    ("CamlinternalMod", include_str!("camlinternalMod.mli")),
    ("CamlinternalOO", include_str!("camlinternalOO.mli")),
    ("Char", include_str!("char.mli")),
    ("Complex", include_str!("complex.mli")),
    ("Condition", include_str!("condition.mli")),
    ("Digest", include_str!("digest.mli")),
    ("Domain", include_str!("domain.mli")),
    ("Dynarray", include_str!("dynarray.mli")),
    ("Dynlink", include_str!("dynlink.mli")),
    ("Effect", include_str!("effect.mli")),
    ("Either", include_str!("either.mli")),
    ("Ephemeron", include_str!("ephemeron.mli")),
    ("Filename", include_str!("filename.mli")),
    ("Float", include_str!("float.mli")),
    ("Format", include_str!("format.mli")),
    ("Fun", include_str!("fun.mli")),
    ("Gc", include_str!("gc.mli")),
    ("Genlex", include_str!("genlex.mli")),
    ("Hashtbl", include_str!("hashtbl.mli")),
    ("In_channel", include_str!("in_channel.mli")),
    ("Int", include_str!("int.mli")),
    ("Int32", include_str!("int32.mli")),
    ("Int64", include_str!("int64.mli")),
    ("Lazy", include_str!("lazy.mli")),
    ("Lexing", include_str!("lexing.mli")),
    ("List", include_str!("list.mli")),
    ("ListLabels", include_str!("listLabels.mli")),
    ("Map", include_str!("map.mli")),
    ("Marshal", include_str!("marshal.mli")),
    ("MoreLabels", include_str!("moreLabels.mli")),
    ("Mutex", include_str!("mutex.mli")),
    ("Nativeint", include_str!("nativeint.mli")),
    ("Obj", include_str!("obj.mli")),
    ("Oo", include_str!("oo.mli")),
    ("Option", include_str!("option.mli")),
    ("Out_channel", include_str!("out_channel.mli")),
    ("Parsing", include_str!("parsing.mli")),
    ("Pervasives", include_str!("pervasives.mli")),
    ("Printexc", include_str!("printexc.mli")),
    ("Printf", include_str!("printf.mli")),
    ("Queue", include_str!("queue.mli")),
    ("Random", include_str!("random.mli")),
    ("Result", include_str!("result.mli")),
    ("Scanf", include_str!("scanf.mli")),
    ("Semaphore", include_str!("semaphore.mli")),
    ("Seq", include_str!("seq.mli")),
    ("Set", include_str!("set.mli")),
    ("Stack", include_str!("stack.mli")),
    ("StdLabels", include_str!("stdLabels.mli")),
    ("Stdlib", include_str!("stdlib.mli")),
    ("Str", include_str!("str.mli")),
    ("Stream", include_str!("stream.mli")),
    ("String", include_str!("string.mli")),
    ("StringLabels", include_str!("stringLabels.mli")),
    ("Sys", include_str!("sys.mli")),
    ("Type", include_str!("type.mli")),
    ("Uchar", include_str!("uchar.mli")),
    ("Unit", include_str!("unit.mli")),
    ("Unix", include_str!("unix.mli")),
    ("UnixLabels", include_str!("unixLabels.mli")),
    ("Weak", include_str!("weak.mli")),
    ("predefined", include_str!("predefined.mli")),
];

#[cfg(test)]
mod tests {
    use blue_typesystems::engine::watch::Watch;
    use blue_typesystems::ocaml::{Checker, File, Options};

    use super::*;
    use crate::ocaml::check::check;

    /// The library, with each value read where it stands.
    struct Eager;

    impl Units for Eager {
        fn library(&self) -> Vec<&str> {
            Library.library()
        }

        fn read<'a>(&'a self, unit: Unit, symbols: &mut Symbols, arena: &'a Bump) -> Option<Interface<'a>> {
            let (_, text) = UNITS.iter().find(|(name, _)| matches!(unit, Unit::Library(unit) if unit == *name))?;
            let (kept, dropped) = text.rsplit_once(DROPPED).unwrap_or((text, ""));
            let [items, dropped] = [kept, dropped].map(|text| parse::signature(text, symbols, arena).unwrap());
            Some(Interface { items, dropped, is_printed: false })
        }
    }

    #[test]
    fn a_value_that_is_read_late_has_the_same_type() {
        for (name, _) in UNITS.iter().filter(|unit| unit.0 != "predefined") {
            let [late, early] = [&Library as &dyn Units, &Eager].map(|units| {
                let mut checker = Checker::new(Options::default(), units, Watch::default());
                let text = format!("include module type of {name}");
                let checked = check(&mut checker, &text, File { is_interface: true, ..File::default() }, |_, _| {});
                assert!(checked.is_ok_and(|checked| checked.errors.is_empty()), "{name}");
                checker.ocaml_signature().unwrap()
            });
            assert_eq!(late, early, "{name}");
        }
    }
}
