//! Words for OCaml's rules of form.

use blue_typesystems::ocaml::error::Rule;

/// The rule, as a message for a program that breaks it.
pub(super) fn statement(rule: Rule) -> &'static str {
    match rule {
        Rule::RecursiveVariables => "`let rec` can only define variables",
        Rule::ValueCase => "a `match` needs a case for a value",
        Rule::HandlerPlace => "an `exception` or `effect` pattern can only be a case of `match`",
        Rule::MixedGuard => "a case that matches both a value and an exception cannot have a guard",
        Rule::VariableName => "the name of a type variable cannot start with `_`",
        Rule::Rebinding => "this constructor is not an exception, or not one of the type that is extended",
        Rule::Extensible => "only a type that is declared as `type t = ..` can be extended",
        Rule::VariantForm => "a variant inherits only from an exact variant, and lists each tag that it requires",
        Rule::ConstructorResult => "the result of a constructor must be the type that it belongs to",
        Rule::ExistentialPlace => "a pattern here cannot bind an existential type or a module",
        Rule::ExistentialNames => {
            "`(type a)` after a constructor names each of its existential types, in an annotated argument"
        }
        Rule::PrivateAbstract => "a `private` type needs a definition",
        Rule::Regularity => "a recursive abbreviation must pass on its own parameters",
        Rule::RecursiveModuleType => "a recursive module needs a written module type",
        Rule::FreshTypes => "this makes fresh types, which only a functor of `()` may do",
        Rule::AliasOfParameter => "a signature cannot make an alias of a functor's parameter or of an application",
        Rule::PackageConstraint => "the type of a first-class module can only constrain an abstract type",
        Rule::AliasedModule => "`:=` cannot take an item out of a module that has an alias in the signature",
        Rule::Continuation => "the continuation of an effect is a variable or `_`",
    }
}
