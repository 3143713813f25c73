//! Refutations by induction: machines, proofs and their checker. The search is `crate::induction`.
//!
//! A *state* is a term `V` with a constructor at its root. Its *ports* are its parts `V.j` and its images `Sᵢ(V)`,
//! and a machine is a set of equations between ports. Write `S_w(V).p` for the subterm at the path `p` of the image of
//! `V` under the word `w` of substitutions. The words `w` and `p` are the machine's two stacks. If `V.j = Sᵢ(U)`, then
//! `S_w(V).jp = S_wi(U).p`, and one side exists exactly when the other does. So a step pops a symbol, follows an
//! equation, and pushes the symbol of the port that it reaches.

mod check;

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

pub use self::check::{Reason, Refusal, check};

/// The number of a part or of a substitution. It means the same at every state.
pub type Symbol = u32;

/// One of the two stacks, and the ports whose symbols it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Side {
    /// The path, and the parts of a state.
    Part,
    /// The word of substitutions, and the images of a state.
    Image,
}

impl Side {
    /// The other side.
    pub fn opposite(self) -> Side {
        match self {
            Side::Part => Side::Image,
            Side::Image => Side::Part,
        }
    }
}

/// A part or an image of a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Port {
    /// Any number that tells the state from the others.
    pub state: u32,
    /// Whether it is a part or an image.
    pub side: Side,
    /// Which part, or under which substitution.
    pub symbol: Symbol,
}

/// Equations between ports. Whoever builds one vouches that in every solution each part that it names exists, and
/// each equation holds.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Machine {
    /// A step may follow one in either direction. A port in none is a dead end, and one in several is a choice.
    pub equations: Vec<(Port, Port)>,
}

impl Machine {
    /// The machine whose states have `arity` parts and as many images, from the partner of each port.
    /// The ports of state v are numbered from 2 · `arity` · v, parts first.
    pub fn from_matching(arity: u32, partners: &[u32]) -> Machine {
        let port = |number: u32| Port {
            state: number / arity / 2,
            side: if (number / arity).is_multiple_of(2) { Side::Part } else { Side::Image },
            symbol: number % arity,
        };
        let pairs = (0..).zip(partners.iter().copied()).filter(|(one, other)| one < other);
        Machine { equations: pairs.map(|(one, other)| (port(one), port(other))).collect() }
    }
}

/// A stack for each n ≥ 0: from the top, `front`, then n copies of `run`, then `back`.
///
/// The top of a path is its first part, and that of a word of substitutions is the one that is applied first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Word {
    /// What lies above the run.
    #[serde(skip_serializing_if = "VecDeque::is_empty")]
    pub front: VecDeque<Symbol>,
    /// What is repeated. It is empty if the word does not depend on n.
    #[serde(skip_serializing_if = "VecDeque::is_empty")]
    pub run: VecDeque<Symbol>,
    /// What lies below the run.
    #[serde(skip_serializing_if = "VecDeque::is_empty")]
    pub back: VecDeque<Symbol>,
}

/// The subterm `S_substitutions(state).path`, for each n.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Window {
    /// Where the head is.
    pub state: u32,
    /// The stack that the next step pops.
    pub facing: Side,
    /// The stack of [`Side::Image`].
    pub substitutions: Word,
    /// The stack of [`Side::Part`].
    pub path: Word,
}

/// For every n ≥ 0 the machine runs from one window to another, so the two are the same subterm.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lemma {
    /// Where the run starts.
    pub from: Window,
    /// Where it ends. It holds as many symbols as `from`.
    pub to: Window,
    /// For each n below this, the checker runs the machine until it stops.
    pub base_cases: u32,
    /// The way from `from` to `to`, both at n + `base_cases`.
    pub moves: Vec<Move>,
}

/// A piece of the proof of a lemma.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum Move {
    /// So many single steps.
    Steps(u32),
    /// The induction hypothesis: a lemma, on the tops of the stacks. It must leave a symbol out.
    Lemma {
        /// An index into [`Proof::lemmas`].
        index: usize,
        /// The lemma is used at n + `offset`.
        offset: u32,
    },
}

/// A proof that no finite terms satisfy the equations of a machine.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Proof {
    /// The equations that the proof follows, each from its first port to its second. No two start at one port.
    pub steps: Vec<(Port, Port)>,
    /// They are proved together, by induction on the size of the window. The first starts with fixed substitutions and
    /// a path that grows with n, and ends with no path. So that image of that state has subterms at every depth.
    pub lemmas: Vec<Lemma>,
}
