//! Lists the perfect matchings of the ports, one of each class under renaming.
//!
//! A matching is the list of each port's partner, and a class is represented by its least list. Ports are matched in
//! order, and a partial matching is dropped as soon as a renaming makes its start less.

/// The partner of a port that has none yet.
const UNMATCHED: u32 = u32::MAX;

/// N states, each with K parts and K images. The ports of state v are numbered from 2Kv, parts first.
#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub states: u32,
    pub arity: u32,
}

impl Size {
    pub fn ports(self) -> u32 {
        2 * self.states * self.arity
    }
}

/// The ways to add a number of pairs to a partial matching, in order.
pub(crate) struct Matchings {
    partners: Vec<u32>,
    /// The first port of each pair that was added.
    added: Vec<usize>,
    pairs: usize,
    has_started: bool,
    renaming: Renaming,
}

impl Matchings {
    /// The first `pairs` pairs of every matching. Some of these have no completion.
    pub fn starts(size: Size, pairs: usize) -> Matchings {
        Matchings::extending(size, vec![UNMATCHED; size.ports() as usize], pairs)
    }

    /// The matchings that have this start.
    pub fn completions(size: Size, start: Vec<u32>) -> Matchings {
        let unmatched = start.iter().filter(|&&partner| partner == UNMATCHED).count();
        Matchings::extending(size, start, unmatched / 2)
    }

    fn extending(size: Size, partners: Vec<u32>, pairs: usize) -> Matchings {
        Matchings { partners, added: Vec::new(), pairs, has_started: false, renaming: Renaming::new(size) }
    }

    /// Gives `port` the first partner from `least` on that can lead to a least list.
    fn pair(&mut self, port: usize, least: usize) -> bool {
        for partner in least..self.partners.len() {
            if self.partners[partner] == UNMATCHED {
                (self.partners[port], self.partners[partner]) = (partner as u32, port as u32);
                if !self.renaming.can_lessen(&self.partners, 0) {
                    self.added.push(port);
                    return true;
                }
                (self.partners[port], self.partners[partner]) = (UNMATCHED, UNMATCHED);
            }
        }
        false
    }

    /// Changes the last pair that can be changed, and removes those after it.
    fn backtrack(&mut self) -> Option<()> {
        loop {
            let port = self.added.pop()?;
            let partner = self.partners[port] as usize;
            (self.partners[port], self.partners[partner]) = (UNMATCHED, UNMATCHED);
            if self.pair(port, partner + 1) {
                return Some(());
            }
        }
    }
}

impl Iterator for Matchings {
    type Item = Vec<u32>;

    fn next(&mut self) -> Option<Vec<u32>> {
        if std::mem::replace(&mut self.has_started, true) {
            self.backtrack()?;
        }
        while self.added.len() < self.pairs {
            let port = self.partners.iter().position(|&partner| partner == UNMATCHED)?;
            if !self.pair(port, port + 1) {
                self.backtrack()?;
            }
        }
        Some(self.partners.clone())
    }
}

/// A renaming of the states, the parts and the substitutions, which is built as the renamed list is compared.
struct Renaming {
    size: Size,
    /// The state of each port, its side, and its symbol.
    ports: Vec<(u32, usize, u32)>,
    /// For the parts, the substitutions and the states: the old name of each new name that is given out so far.
    old_names: [Vec<u32>; 3],
}

/// Where [`Renaming::old_names`] has the states. The sides are 0 and 1.
const STATES: usize = 2;

impl Renaming {
    fn new(size: Size) -> Renaming {
        let split = |port: u32| (port / size.arity / 2, (port / size.arity % 2) as usize, port % size.arity);
        Renaming { size, ports: (0..size.ports()).map(split).collect(), old_names: Default::default() }
    }

    /// Whether the renaming, which leaves the list the same before `port`, can be extended to make it less.
    /// It recurses a few times for each port, and a census has few.
    fn can_lessen(&mut self, partners: &[u32], port: usize) -> bool {
        let Some(&partner) = partners.get(port).filter(|&&partner| partner != UNMATCHED) else { return false };
        let (state, side, symbol) = self.ports[port];
        let Some(&old_state) = self.old_names[STATES].get(state as usize) else {
            return self.try_each(STATES, self.size.states, partners, port);
        };
        let Some(&old_symbol) = self.old_names[side].get(symbol as usize) else {
            return self.try_each(side, self.size.arity, partners, port);
        };
        let old_partner = partners[self.number(old_state, side, old_symbol) as usize];
        if old_partner == UNMATCHED {
            return false;
        }
        let (state, side, symbol) = self.ports[old_partner as usize];
        let given = [STATES, side].map(|kind| (kind, self.old_names[kind].len()));
        let (state, symbol) = (self.new_name(STATES, state), self.new_name(side, symbol));
        let renamed = self.number(state, side, symbol);
        let is_less = renamed < partner || renamed == partner && self.can_lessen(partners, port + 1);
        given.into_iter().for_each(|(kind, count)| self.old_names[kind].truncate(count));
        is_less
    }

    /// Gives the next new name to each old one that has none.
    fn try_each(&mut self, kind: usize, names: u32, partners: &[u32], port: usize) -> bool {
        (0..names).any(|old| {
            if self.old_names[kind].contains(&old) {
                return false;
            }
            self.old_names[kind].push(old);
            let is_less = self.can_lessen(partners, port);
            self.old_names[kind].pop();
            is_less
        })
    }

    /// If it has none yet, the least that is free makes the list least.
    fn new_name(&mut self, kind: usize, old: u32) -> u32 {
        let names = &mut self.old_names[kind];
        let new = names.iter().position(|&name| name == old).unwrap_or(names.len());
        if new == names.len() {
            names.push(old);
        }
        new as u32
    }

    fn number(&self, state: u32, side: usize, symbol: u32) -> u32 {
        (2 * state + side as u32) * self.size.arity + symbol
    }
}
