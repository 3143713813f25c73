//! The papers' process definitions: `OB`, and for Table 5 `Cell` and `Copy`.
//!
//! A definition `K(x̃) = P` is the server `new K. *K?(x̃). P`, and a call is an output on `K`. Each
//! is closed, so it stands once, before the term, and its own names can clash with none of the source.

use std::rc::Rc;

use blue_typesystems::objects::ObjectCalculus;
use blue_typesystems::text::Symbol;

use super::Limit;
use super::terms::{Translator, Written};
use super::text::tuple;
use super::types::Type;
use crate::calculus::Encoding;

/// The definitions that serve the objects of one type.
#[derive(Clone)]
pub(super) struct Manager {
    /// `OB`
    pub name: String,
    /// In Table 5, one for each method.
    pub cells: Rc<[Cell]>,
}

pub(super) struct Cell {
    /// `Cell`
    pub name: String,
    /// The type of the requests that it serves.
    pub requests: String,
    /// The type of the method that it holds.
    content: String,
}

/// `x1` to `xn`
fn numbered(stem: &str, count: usize) -> Vec<String> {
    (1..=count).map(|index| format!("{stem}{index}")).collect()
}

fn list(lists: &[&[String]], more: &[&str]) -> String {
    tuple(lists.iter().copied().flatten().map(String::as_str).chain(more.iter().copied()))
}

impl Translator<'_> {
    pub(super) fn manager(&mut self, ty: Type, methods: &[(Symbol, Type)]) -> Result<Manager, Limit> {
        if let Some(known) = self.managers.get(&ty) {
            return Ok(known.clone());
        }
        let name = self.fresh.name(&format!("OB_{}", self.types.name(ty)));
        let factorised = methods.iter().filter(|_| self.encoding == Encoding::Factorised).collect::<Vec<_>>();
        let cells = factorised.into_iter().map(|&(label, result)| self.cell(ty, label, result));
        let manager = Manager { name, cells: cells.collect::<Result<_, _>>()? };
        match self.encoding {
            Encoding::Factorised => self.factorised(&manager, ty, methods)?,
            _ => self.direct(&manager.name, ty, methods)?,
        }
        self.managers.insert(ty, manager.clone());
        Ok(manager)
    }

    /// `new K: b(T̃). *K?(x̃).`
    fn define(&mut self, name: &str, types: &str, parameters: &str) -> Written {
        let carried = if parameters.contains(',') { types } else { &types[1..types.len() - 1] };
        self.definitions.put(&format!("new {name}: b({carried}).\n*{name}?{parameters}. "))
    }

    /// A manager's branches: what `method` gives for a selection and an update of each, and `clone`.
    fn requests(
        &mut self,
        methods: &[(Symbol, Type)],
        method: impl Fn(usize) -> [String; 2],
        clone: Option<String>,
    ) -> Written {
        self.definitions.put("s?(request). case request of [")?;
        for (index, &(label, _)) in methods.iter().enumerate() {
            let ([select, update], tag) = (method(index), self.types.tag(label));
            let comma = if index + 1 < methods.len() || clone.is_some() { "," } else { "" };
            self.definitions.put(&format!(
                "\n  {tag}(operation) -> case operation of [\n    sel(x) -> {select},\n    upd(x, y) -> {update}]{comma}"
            ))?;
        }
        self.definitions
            .put(&format!("{}]\n| ", clone.map(|clone| format!("\n  clone(x) -> {clone}")).unwrap_or_default()))
    }

    /// The functional manager is replicated, and makes a new object at each update. The imperative
    /// one serves one request, and then calls itself with the methods as they now are.
    fn direct(&mut self, ob: &str, ty: Type, methods: &[(Symbol, Type)]) -> Written {
        let (b, own) = (numbered("b", methods.len()), format!("b({})", self.types.name(ty)));
        let types: Vec<String> = methods.iter().map(|it| format!("w({})", self.types.arguments(ty, it.1))).collect();
        self.define(ob, &list(&[&types], &[&own]), &list(&[&b], &["s"]))?;
        let call = |s: &str| format!("{ob}!{}", list(&[&b], &[s]));
        let updated = |j: usize, s: &str| format!("{ob}!{}", list(&[&b[..j], &["y".to_owned()], &b[j + 1..]], &[s]));
        if self.objects.calculus == ObjectCalculus::Functional {
            self.definitions.put("*")?;
            let method = |j: usize| [format!("{}!(s, x)", b[j]), format!("new s': {own}. x!s'. {}", updated(j, "s'"))];
            return self.requests(methods, method, None);
        }
        let method = |j: usize| [format!("{}!(s, x) | {}", b[j], call("s")), format!("x!s | {}", updated(j, "s"))];
        self.requests(methods, method, Some(format!("{} | new s': {own}. (x!s' | {})", call("s"), call("s'"))))
    }

    /// The manager of Table 5 has no state: it holds a cell for each method.
    fn factorised(&mut self, Manager { name: ob, cells }: &Manager, ty: Type, methods: &[(Symbol, Type)]) -> Written {
        let (i, j, own) =
            (numbered("i", cells.len()), numbered("j", cells.len()), format!("b({})", self.types.name(ty)));
        let copy = self.copy(cells, ty)?;
        let types: Vec<String> = cells.iter().map(|cell| format!("w({})", cell.requests)).collect();
        self.define(ob, &list(&[&types], &[&own]), &list(&[&i], &["s"]))?;
        self.definitions.put("*")?;
        let method = |k: usize| {
            let select = format!("new g: b({}). {}!read(g). g?(m). m!(s, x)", cells[k].content, i[k]);
            [select, format!("{}!write(y). x!s", i[k])]
        };
        let fresh: String =
            j.iter().zip(&cells[..]).map(|(j, cell)| format!("new {j}: b({}). ", cell.requests)).collect();
        let (manager, filling) = (list(&[&j], &["s'"]), list(&[&i, &j], &["x", "s'"]));
        self.requests(methods, method, Some(format!("{fresh}new s': {own}.\n    ({ob}!{manager} | {copy}!{filling})")))
    }

    /// `Cell(i, m)` holds the method `m`, and serves one request on `i` at a time.
    fn cell(&mut self, ty: Type, label: Symbol, result: Type) -> Result<Cell, Limit> {
        let stem = format!("{}_{}", self.types.name(ty), self.objects.program.text(label));
        let content = format!("w({})", self.types.arguments(ty, result));
        let requests =
            self.types.synonym(&format!("Access_{stem}"), &format!("[read: w({content}), write: {content}]"));
        let name = self.fresh.name(&format!("Cell_{stem}"));
        self.define(&name, &format!("(r({requests}), {content})"), "(i, m)")?;
        self.definitions.put(&format!(
            "i?(request). case request of [\n  read(g) -> g!m | {name}!(i, m),\n  write(y) -> {name}!(i, y)]\n| "
        ))?;
        Ok(Cell { name, requests, content })
    }

    /// `Copy(ĩ, j̃, x, s)` reads the cells `ĩ` in turn, then starts cells at `j̃`, and only then sends `s` on `x`.
    fn copy(&mut self, cells: &[Cell], ty: Type) -> Result<String, Limit> {
        let name = self.fresh.name(&format!("Copy_{}", self.types.name(ty)));
        let [from, to] =
            ['w', 'r'].map(|way| cells.iter().map(|it| format!("{way}({})", it.requests)).collect::<Vec<_>>());
        let types = list(&[&from, &to], &[&self.types.location(ty), &self.types.value(ty)]);
        self.define(&name, &types, &list(&[&numbered("i", cells.len()), &numbered("j", cells.len())], &["x", "s"]))?;
        let mut started = String::new();
        for (cell, k) in cells.iter().zip(1..) {
            self.definitions.put(&format!("new g: b({}). i{k}!read(g). g?(m{k}).\n  ", cell.content))?;
            started += &format!("{}!(j{k}, m{k}) | ", cell.name);
        }
        self.definitions.put(&format!("({started}x!s)\n| ")).map(|()| name)
    }
}
