//! The untyped encoding of section 3 of the functional paper. A request is a label, a location and self.
//!
//! The paper matches names. Here a label is an integer with a name, and `if` does the matching.

use blue_typesystems::objects::{ExprId, Method};
use blue_typesystems::text::Symbol;

use super::Limit;
use super::terms::{Translator, Written};

impl Translator<'_> {
    /// `new x. (p!x | *x?(l, r, y). if l == lⱼ then ⟦bⱼ⟧r else …)`. Any other request goes to `rest`, or is lost.
    pub(super) fn naive_object(&mut self, methods: &[Method], rest: Option<&str>, p: &str) -> Written {
        let [x, l, r, y] = ["x", "l", "r", "y"].map(|stem| self.fresh.name(stem));
        self.out.open(&format!("new {x}: {}. ", self.types.channel('b', "")))?;
        self.out.put(&format!("{p}!{x} | *{x}?({l}, {r}, {y})."))?;
        self.out.indentation += 1;
        for &method in methods {
            let (label, this) = (self.label(method.label)?, self.variable(method.this));
            self.out.put(&format!("\nif {l} == {label} then let ({this}) = {y} in "))?;
            self.indented(method.body, &r)?;
            self.out.put(" else")?;
        }
        self.out.put(&rest.map_or_else(|| " 0".to_owned(), |rest| format!(" {rest}!({l}, {r}, {y})")))?;
        self.out.indentation -= 1;
        self.out.close()
    }

    pub(super) fn naive_select(&mut self, object: ExprId, label: Symbol, p: &str) -> Written {
        let label = self.label(label)?;
        let any = self.types.of(None);
        self.await_result(object, any, None, |this, x| this.out.put(&format!("{x}!({label}, {p}, {x})")))
    }

    pub(super) fn naive_update(&mut self, object: ExprId, method: Method, p: &str) -> Written {
        let any = self.types.of(None);
        self.await_result(object, any, None, |this, x| this.naive_object(&[method], Some(x), p))
    }

    fn label(&mut self, label: Symbol) -> Result<String, Limit> {
        if !self.labels.contains_key(&label) {
            let name = self.fresh.name(self.objects.program.text(label));
            self.definitions.put(&format!("let ({name}) = {} in\n", self.labels.len()))?;
            self.labels.insert(label, name);
        }
        Ok(self.labels[&label].clone())
    }
}
