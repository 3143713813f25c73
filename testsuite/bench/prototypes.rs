//! The programs of `pro` that the benchmark generates. The size is a number of methods.

/// One literal. Each method has a guard, sends to two others, and overrides a third.
pub fn literal(count: usize) -> String {
    let methods = (0..count).map(|i| {
        let (next, far) = ((i + 1) % count, i * 7 % count);
        format!(
            "m{i} = when(\\s. lt (s <=s size) {i})
  \\s. \\x. <s <- size = \\t. \\a. x> <=s m{next}(x + 1) <=s m{far}(x); s,\n"
        )
    });
    format!("<{}size = \\s. \\a. 0>\n", methods.collect::<String>())
}

/// A chain of extensions. Each method sends to two that it inherits, which give self.
pub fn extensions(count: usize) -> String {
    let lets =
        (1..count).map(|i| format!("let o = <o <-+ m{i} = \\s. \\x. s <=s m{}(x) <=s m{}(x)> in\n", i - 1, i / 2));
    format!("let o = <m0 = \\s. \\x. x + 1; s> in\n{}o\n", lets.collect::<String>())
}

/// Methods that take an object, and a message to each. Every message leaves a choice.
pub fn choices(count: usize) -> String {
    let methods = (0..count).map(|i| format!("m{i} = \\s. \\other. other <=s x + s <=s x,\n"));
    let sends = (0..count).map(|i| format!("o <=s m{i}(<x = \\s. \\a. {i}>);\n"));
    format!("let o = <{}x = \\s. \\a. 0> in\n{}o\n", methods.collect::<String>(), sends.collect::<String>())
}
