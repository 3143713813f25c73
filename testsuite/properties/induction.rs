//! Induction on bare machines: it refutes the hard ones and no solvable one, and its checker refuses forgeries.

use blue_typesystems::evidence::induction::{Machine, Move, Port, Proof, Reason, Side, check};
use blue_typesystems::induction::{DEFAULT_BUDGET, refute};
use fastrand::Rng;

use crate::product::run;
use crate::runner::seeds;

const SMART: [u32; 24] = [7, 19, 20, 13, 9, 12, 22, 0, 21, 4, 16, 17, 5, 3, 18, 23, 10, 11, 14, 1, 2, 8, 6, 15];

/// The machines with four states and two symbols that the solver leaves unknown.
const HARD: [[u32; 16]; 5] = [
    [4, 6, 8, 9, 0, 12, 1, 14, 2, 3, 13, 15, 5, 10, 7, 11],
    [4, 6, 8, 10, 0, 12, 1, 13, 2, 14, 3, 15, 5, 7, 9, 11],
    [4, 6, 8, 13, 0, 12, 1, 10, 2, 14, 7, 15, 5, 3, 9, 11],
    [4, 6, 8, 14, 0, 12, 1, 9, 2, 7, 13, 15, 5, 10, 3, 11],
    [5, 6, 9, 8, 13, 0, 1, 14, 3, 2, 15, 12, 11, 4, 7, 10],
];

fn hard_machines() -> impl Iterator<Item = Machine> {
    HARD.iter().map(|partners| Machine::from_matching(2, partners)).chain([Machine::from_matching(3, &SMART)])
}

fn refuted(machine: &Machine) -> Proof {
    refute(machine, DEFAULT_BUDGET).unwrap_or_else(|| panic!("no proof for {machine:?}"))
}

/// A machine, and the problem that it stands for. Half have dead ends or choices.
pub fn random_machine(seed: u64) -> (Machine, String) {
    let rng = &mut Rng::with_seed(seed);
    let (states, parts, images) = (rng.u32(1..=4), rng.u32(1..=3), rng.u32(1..=3));
    let mut ports = Vec::new();
    let mut text = String::new();
    let name = |Port { state, side, symbol }| format!("'v{state}_{}_{symbol}", side as u8);
    for state in 0..states {
        let [parts, images] = [(Side::Part, parts), (Side::Image, images)]
            .map(|(side, count)| Vec::from_iter((0..count).map(|symbol| Port { state, side, symbol })));
        let term = Vec::from_iter(parts.iter().copied().map(name)).join(", ");
        text.extend(images.iter().map(|&image| format!("f({term}) <={} {}\n", image.symbol + 1, name(image))));
        ports.extend(parts.into_iter().chain(images));
    }
    rng.shuffle(&mut ports);
    let mut equations: Vec<(Port, Port)> = ports.chunks_exact(2).map(|pair| (pair[0], pair[1])).collect();
    if rng.bool() {
        equations.truncate(rng.usize(equations.len() / 2..=equations.len()));
        equations.extend((0..rng.u8(..3)).map(|_| (ports[rng.usize(..ports.len())], ports[rng.usize(..ports.len())])));
    }
    text.extend(equations.iter().map(|&(one, other)| format!("{} = {}\n", name(one), name(other))));
    (Machine { equations }, text)
}

#[test]
fn the_hard_machines_are_refuted_and_their_proofs_can_be_saved() {
    for machine in hard_machines() {
        let saved = serde_json::to_string(&refuted(&machine)).unwrap();
        assert_eq!(check(&machine, &serde_json::from_str(&saved).unwrap()), Ok(()));
        assert_eq!(refute(&machine, 1000), None);
    }
}

#[test]
fn numbers_dead_ends_and_choices_do_not_hide_a_machine() {
    let spread = |port: Port| Port { state: u32::MAX - 7 * port.state, symbol: 1000 * port.symbol + 5, ..port };
    let smart = Machine::from_matching(3, &SMART);
    let mut equations: Vec<_> = smart.equations.iter().map(|&(one, other)| (spread(one), spread(other))).collect();
    equations.insert(0, (Port { state: 0, side: Side::Part, symbol: 9 }, equations[3].0));
    refuted(&Machine { equations });
    assert_eq!(refute(&Machine::default(), DEFAULT_BUDGET), None);
}

#[test]
fn no_solvable_machine_is_refuted() {
    let (mut solvable, mut proofs, mut total) = (0, 0, 0);
    for seed in seeds(1000) {
        let (machine, text) = random_machine(seed);
        let is_solvable = run(&["semiunify", "--bound", "20000", "-e", &text]).unwrap().0 == 0;
        let is_refuted = refute(&machine, 200_000).is_some();
        assert!(!(is_solvable && is_refuted), "BLUE_SEED={seed}\n{text}");
        (solvable, proofs, total) = (solvable + usize::from(is_solvable), proofs + usize::from(is_refuted), total + 1);
    }
    println!("{solvable} solvable and {proofs} refuted of {total}");
    assert!(total < 100 || 8 * solvable.min(proofs) >= total);
}

#[test]
fn a_proof_with_one_change_is_refused() {
    for machine in hard_machines() {
        let proof = refuted(&machine);
        let assert_refused = |change: &dyn Fn(&mut Proof)| {
            let mut forged = proof.clone();
            change(&mut forged);
            assert!(check(&machine, &forged).is_err(), "{forged:?}");
        };
        for at in 0..proof.steps.len() {
            assert_refused(&|proof| proof.steps[at].1.symbol ^= 1);
            assert_refused(&|proof| _ = proof.steps.remove(at));
        }
        for (at, lemma) in proof.lemmas.iter().enumerate() {
            assert_refused(&|proof| proof.lemmas[at].to.state ^= 1);
            assert_refused(&|proof| proof.lemmas[at].from.path.front.push_front(0));
            assert_refused(&|proof| proof.lemmas[at].moves.push(Move::Steps(1)));
            for position in 0..lemma.moves.len() {
                assert_refused(&|proof| _ = proof.lemmas[at].moves.remove(position));
                assert_refused(&|proof| match &mut proof.lemmas[at].moves[position] {
                    Move::Steps(number) | Move::Lemma { offset: number, .. } => *number += 1,
                });
            }
        }
        for other in hard_machines().filter(|other| *other != machine) {
            assert!(check(&other, &proof).is_err());
        }
    }
}

#[test]
fn a_circular_or_endless_proof_is_refused() {
    let machine = Machine::from_matching(3, &SMART);
    let proof = refuted(&machine);
    let reason = |change: fn(&mut Proof)| {
        let mut forged = proof.clone();
        change(&mut forged);
        check(&machine, &forged).unwrap_err().reason
    };
    let circular = |proof: &mut Proof| {
        proof.lemmas[0].moves = vec![Move::Lemma { index: 0, offset: proof.lemmas[0].base_cases }];
    };
    assert_eq!(reason(circular), Reason::WindowNotSmaller);
    assert_eq!(reason(|proof| proof.lemmas.clear()), Reason::NoConclusion);
    assert_eq!(reason(|proof| proof.lemmas[0].to.path.front.push_back(0)), Reason::NoConclusion);
    assert_eq!(reason(|proof| proof.lemmas.truncate(1)), Reason::LemmaDoesNotApply);
    assert_eq!(reason(|proof| proof.lemmas[0].base_cases = u32::MAX), Reason::TooLong);
    assert_eq!(reason(|proof| proof.lemmas[0].moves = vec![Move::Steps(u32::MAX)]), Reason::TooLong);
    assert_eq!(reason(|proof| proof.lemmas[0].moves = vec![Move::Lemma { index: 0, offset: !0 }]), Reason::TooLong);
}
