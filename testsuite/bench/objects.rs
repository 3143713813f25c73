//! The programs of the object calculi that the benchmark generates. The size is a number of lines.

/// Points that each hold an earlier one, and see it at a larger type.
pub fn functional(lines: usize) -> String {
    let blocks = 1..=lines.div_ceil(6);
    let types = blocks.clone().map(|i| format!("type P{i} = [x: int, y: int, sum: int, back: P{}]\n", i - 1));
    let terms = blocks.map(|i| {
        format!(
            "+ ([x = sigma(s: P{i}) {i},
    y = sigma(s) s.back.x,
    sum = sigma(s) s.x + s.y,
    back = sigma(s) s.back].back <= sigma(s) s.back).x
  * ([x = sigma(s) 1, y = sigma(s) 2].x <= sigma(s: [x: int]) {i}).x\n"
        )
    });
    format!("type P0 = [x: int]\n{};;\n0\n{}", types.collect::<String>(), terms.collect::<String>())
}

/// Accounts that are cloned and updated. Each holds the one before.
pub fn imperative(lines: usize) -> String {
    let blocks = 1..=lines.div_ceil(8);
    let types = blocks.clone().map(|i| format!("type A{i} = [balance: int, pay: int, owner: A{}]\n", i - 1));
    let terms = blocks.map(|i| {
        let before = i - 1;
        format!(
            "let a{i} = [balance = sigma(s: A{i}) {i},
  pay = sigma(s) let n = s.balance in
    (s.balance <= sigma(t) n + 1); n,
  owner = sigma(s) a{before}] in
let copy{i}: [balance: int] = clone(a{i}) in
let paid{i} = a{i}.pay + a{i}.owner.balance in
(copy{i}.balance <= sigma(s) paid{i});\n"
        )
    });
    let (types, terms) = (types.collect::<String>(), terms.collect::<String>());
    format!("type A0 = [balance: int]\n{types};;\nlet a0 = [balance = sigma(s) 0] in\n{terms}a1.balance\n")
}

/// Accounts of recursive types, each behind a mutex. A thread pays into each, and the main one waits for it.
pub fn concurrent(lines: usize) -> String {
    let count = lines.div_ceil(14);
    let types = (1..=count).map(|i| format!("type A{i} = mu 'a. [balance: int, pay: 'a, owner: A{}]\n", i - 1));
    let terms = (1..=count).map(|i| {
        let before = i - 1;
        format!(
            "new a{i}: A{i}. new lock{i}: Mutex. new done{i}: Mutex.
a{i} |-> [balance = sigma(s) {i},
  pay = sigma(s) acquire(lock{i});
    let n = s.balance in
    (s.balance <= sigma(t) n + 1);
    release(lock{i}); s,
  owner = sigma(s) a{before}]
| lock{i} |-> unlocked
| done{i} |-> locked
| (a{i}.pay.pay; release(done{i}); [])
| let waited = acquire(done{i}) in
let copy: [balance: int] = clone(a{i}) in
let total = copy.balance + a{i}.owner.balance in\n"
        )
    });
    let (types, terms) = (types.collect::<String>(), terms.collect::<String>());
    format!("type A0 = [balance: int]\n{types};;\nlet a0 = [balance = sigma(s) 0] in\n{terms}total\n")
}
