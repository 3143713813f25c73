//! Which rules to apply.

/// The report's type systems, weakest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum System {
    /// ⊢B: no reference is generalised.
    B,
    /// ⊢∀B: a reference is generalised after its `def` group.
    ForallB,
    /// ⊢D: a reference is generalised everywhere but in its own declaration.
    D,
    /// ⊢M: a reference is generalised everywhere.
    #[default]
    M,
    /// First-order subtyping, from the paper on objects. It is no stronger and no weaker than the others.
    Sub,
}

impl System {
    /// The report's four systems, weakest first.
    pub const ALL: [System; 4] = [System::B, System::ForallB, System::D, System::M];

    /// The system of this name, in either case, or of one of its [aliases](System::aliases).
    pub fn named(name: &str) -> Option<System> {
        System::ALL
            .into_iter()
            .chain([System::Sub])
            .find(|system| system.aliases().iter().chain([&system.name()]).any(|own| own.eq_ignore_ascii_case(name)))
    }

    /// Its other names. The report has the first.
    pub fn aliases(self) -> &'static [&'static str] {
        if self == System::ForallB { &["∀b", "forallb", "forall_b"] } else { &[] }
    }

    /// The name that the command line uses.
    pub fn name(self) -> &'static str {
        match self {
            System::B => "b",
            System::ForallB => "forall-b",
            System::D => "d",
            System::M => "m",
            System::Sub => "sub",
        }
    }

    /// Whether typability is decidable.
    pub fn is_decidable(self) -> bool {
        !matches!(self, System::D | System::M)
    }
}

/// A system and its variations.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// The type system.
    pub system: System,
    /// `P | Q` has the type of `Q`, whatever type `P` has.
    pub asymmetric_parallel: bool,
    /// Types may be cyclic. For the decidable systems only.
    pub recursive_types: bool,
    /// In ⊢∀B, a variable that two members of a group share is not generalised.
    pub report_groups: bool,
    /// A variable may be declared, and its type is then weak (the report's Appendix A).
    pub weak_references: bool,
    /// In place of solving, make at most this many of Mycroft's approximations.
    pub iterations: Option<u32>,
    /// Solver steps for one recursive scope. By default it grows with the scope.
    pub bound: Option<u64>,
    /// Keep the type of every term and name, as a [`crate::Detail`].
    pub detail: bool,
}

impl Settings {
    /// A system with no variation but those that it always has.
    pub fn of(system: System) -> Settings {
        let is_sub = system == System::Sub;
        Settings { system, asymmetric_parallel: is_sub, recursive_types: is_sub, ..Settings::default() }
    }
}
