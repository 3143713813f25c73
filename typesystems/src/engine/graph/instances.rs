//! Whether one type already is an instance of another.

use super::rows::FewFields;
use super::{Graph, Head, Level, Node, Type};

impl Graph {
    /// Whether a substitution that leaves alone the variables at `fixed` and below takes `source` to
    /// `target` as they stand. It binds nothing. It may miss an instance, such as one with more labels.
    pub fn is_plain_instance(&mut self, source: Type, target: Type, fixed: Level) -> bool {
        // A node's mark is its image.
        self.marks.start(self.table.len());
        self.stack.clear();
        self.stack.push((source, target.0));
        while let Some((source, target)) = self.stack.pop() {
            let ((source, general), (target, instance)) = (self.find(source), self.find(Type(target)));
            let matches = if self.trim_node(source, general) <= fixed {
                self.is_same(source, target)
            } else if let Some(image) = self.marks.get(source) {
                self.is_same(Type(image), target)
            } else {
                self.marks.set(source, target.0);
                general.is_variable() || self.push_matching_parts((source, general), (target, instance))
            };
            if !matches {
                return false;
            }
        }
        true
    }

    /// Whether two roots are one node, or one constant.
    fn is_same(&mut self, one: Type, other: Type) -> bool {
        one == other || {
            let (one, other) = (self.node(one), self.node(other));
            one.head == other.head && one.arity == 0 && other.arity == 0 && !one.is_variable()
        }
    }

    /// Pairs the parts of two structures, if they have one constructor or the same labels.
    fn push_matching_parts(&mut self, (source, general): (Type, Node), (target, instance): (Type, Node)) -> bool {
        let same_constructor = match (general.head, instance.head) {
            (Head::Row(_), Head::Row(_)) => return self.push_matching_fields(source, target),
            (Head::Apply(one), Head::Apply(other)) => one == other && general.arity == instance.arity,
            (Head::Record, Head::Record) | (Head::Present(_), Head::Present(_)) => true,
            _ => false,
        };
        if same_constructor {
            for index in 0..general.arity() {
                self.stack.push((self.part(general, index), self.part(instance, index).0));
            }
        }
        same_constructor
    }

    fn push_matching_fields(&mut self, source: Type, target: Type) -> bool {
        let (mut general, mut instance) = (FewFields::new(), FewFields::new());
        let ends = (self.collect_fields(source, &mut general), self.collect_fields(target, &mut instance).0);
        self.stack.push(ends);
        self.stack.extend(general.iter().zip(&instance).map(|(one, other)| (one.1, other.1.0)));
        general.iter().map(|field| field.0).eq(instance.iter().map(|field| field.0))
    }
}
