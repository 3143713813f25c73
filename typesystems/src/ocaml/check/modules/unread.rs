//! The values of the library. The type of each is read when it is first asked for.

use std::rc::Rc;

use bumpalo::Bump;

use super::super::Checker;
use super::Text;
use super::scope::{Entity, Open};
use crate::ocaml::model::signature::{ItemKind, Value, ValueId};
use crate::ocaml::syntax::{self, UnreadValue};
use crate::ocaml::{Space, Unit};
use crate::text::Symbol;

/// Consecutive values of a signature, and what was in scope there.
pub(super) struct Unread {
    first: ValueId,
    texts: Vec<&'static str>,
    opens: Vec<Open>,
    entries: Vec<(Space, Symbol, Entity)>,
}

impl Checker<'_> {
    /// Adds values to the current signature.
    pub(super) fn declare_unread(&mut self, values: &[UnreadValue]) {
        let texts = values.iter().map(|value| value.text).collect();
        let (opens, entries) = (self.scope.opens().to_vec(), self.scope.type_level_entries().collect());
        self.modules.unread.push(Rc::new(Unread { first: self.values.next_idx(), texts, opens, entries }));
        let unknown = self.templates.applied(self.modules.broken, 0);
        self.structure().items.reserve(values.len());
        for value in values {
            let id = self.values.push(Value { is_unread: true, ..Value::new(unknown, self.location(value.name.span)) });
            self.add_item(value.name, ItemKind::Value(id), None);
        }
    }

    /// Gives an item its type, if it is a value that has none yet.
    #[inline]
    pub(super) fn complete(&mut self, item: &ItemKind) {
        if let ItemKind::Value(id) = *item
            && self.values[id].is_unread
            && let Some(value) = self.read_value(id)
        {
            self.values[id] = Value { location: self.values[id].location, ..value };
        }
    }

    fn read_value(&mut self, id: ValueId) -> Option<Value> {
        let all = &self.modules.unread;
        let unread = all[..all.partition_point(|unread| unread.first <= id)].last()?.clone();
        let (arena, units, text) = (Bump::new(), self.units, unread.texts[id.index() - unread.first.index()]);
        let item = units.read(Unit::LibraryValue(text), &mut self.tables.symbols, &arena)?.items.first()?;
        self.in_other_text(Text { unit: self.values[id].location.unit, ..Text::default() }, |this| {
            unread.opens.iter().for_each(|open| this.scope.open(open.module, open.is_initial));
            unread.entries.iter().for_each(|&(space, name, entity)| this.scope.push(space, name, entity));
            match item.kind {
                syntax::ItemKind::Val(word, ty) => Some(this.specified_value(word, ty, None)),
                syntax::ItemKind::External(word, ty, primitive) => {
                    Some(this.specified_value(word, ty, Some(primitive)))
                }
                _ => None,
            }
        })
    }
}
