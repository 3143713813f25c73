//! How many machines a size has, without listing them.

use super::Size;

/// A cycle type: how many cycles of each length a permutation has. The length is the index.
type Cycles = Vec<u32>;

/// The logarithm to base 10 of the number of renamings, N! K!².
pub(super) fn log_renamings(size: Size) -> f64 {
    log_product(1..=size.states) + 2.0 * log_product(1..=size.arity)
}

/// The logarithm to base 10 of a lower bound: the matchings, divided by the most that one class can have.
pub(super) fn log_at_least(size: Size) -> f64 {
    log_product((1..size.ports()).step_by(2)) - log_renamings(size)
}

fn log_product(factors: impl Iterator<Item = u32>) -> f64 {
    factors.map(|factor| f64::from(factor).log10()).sum()
}

/// Burnside's lemma: the mean number of matchings that a renaming fixes. It is exact for the sizes of a census, whose
/// counts have fewer digits than an `f64`.
pub(super) fn exactly(size: Size) -> u64 {
    let (of_states, of_symbols) = (cycle_types(size.states), cycle_types(size.arity));
    let mut mean = 0.0;
    for states in &of_states {
        for parts in &of_symbols {
            for images in &of_symbols {
                let ports = on_ports(size, states, [parts, images]);
                mean += fixed_matchings(&ports) * frequency(states) * frequency(parts) * frequency(images);
            }
        }
    }
    mean.round() as u64
}

/// The cycle types of the permutations of so many things.
fn cycle_types(things: u32) -> Vec<Cycles> {
    let mut partial = vec![(vec![0], things)];
    for length in 1..=things {
        let extend = |(cycles, left): (Cycles, u32)| {
            (0..=left / length).map(move |count| ([&cycles[..], &[count]].concat(), left - count * length))
        };
        partial = partial.into_iter().flat_map(extend).collect();
    }
    partial.into_iter().filter(|&(_, left)| left == 0).map(|(cycles, _)| cycles).collect()
}

/// Each length that occurs, with its number of cycles.
fn lengths(cycles: &Cycles) -> impl Iterator<Item = (u32, u32)> {
    (0..).zip(cycles.iter().copied()).filter(|&(_, count)| count > 0)
}

/// The share of all permutations that have this cycle type.
fn frequency(cycles: &Cycles) -> f64 {
    lengths(cycles).flat_map(|(length, count)| (1..=count).map(move |nth| 1.0 / f64::from(length * nth))).product()
}

/// A cycle of states and a cycle of symbols make gcd cycles of ports, each of length lcm.
fn on_ports(size: Size, states: &Cycles, sides: [&Cycles; 2]) -> Cycles {
    let mut ports = vec![0; size.ports() as usize];
    for (length, count) in lengths(states) {
        for (other_length, other_count) in sides.into_iter().flat_map(lengths) {
            let gcd = (1..=length).rfind(|it| length % it == 0 && other_length % it == 0).unwrap_or(1);
            ports[(length * other_length / gcd) as usize] += count * other_count * gcd;
        }
    }
    ports
}

/// A cycle is matched with another of its length, in as many ways, or if that is even with itself, half a turn on.
fn fixed_matchings(ports: &Cycles) -> f64 {
    let ways = |(length, count): (u32, u32)| {
        let with_itself = if length % 2 == 0 { 1.0 } else { 0.0 };
        let (mut with_one_less, mut ways) = (0.0, 1.0);
        for others in 0..count {
            (with_one_less, ways) = (ways, with_itself * ways + f64::from(others * length) * with_one_less);
        }
        ways
    };
    lengths(ports).map(ways).product()
}
