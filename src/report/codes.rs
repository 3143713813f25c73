//! What each diagnostic code means. The text is that of the manual, whose examples the tests run.

const PAGE: &str = include_str!("../../docs/diagnostics.md");

/// Each code, with its section in Markdown.
fn sections() -> impl Iterator<Item = (&'static str, &'static str)> {
    PAGE.split("\n## ")
        .skip(1)
        .filter_map(|section| section.split_once('\n'))
        .map(|(code, text)| (code.trim(), text.trim()))
}

pub(crate) fn all<'a>() -> impl Iterator<Item = &'a str> {
    sections().map(|(code, _)| -> &str { code })
}

/// A line for each code, with the first sentence of its section.
pub(crate) fn index() -> String {
    let width = all().map(str::len).max().unwrap_or(0);
    let line = |(code, text): (&str, &str)| {
        let paragraph: Vec<&str> = text.lines().take_while(|line| !line.is_empty()).collect();
        let paragraph = without_links(&paragraph.join(" "));
        format!("{code:width$}  {}\n", paragraph.split_inclusive(". ").next().unwrap_or_default().trim_end())
    };
    sections().map(line).collect()
}

/// The section of a code as plain text, with its examples indented.
pub(crate) fn explanation(code: &str) -> Option<String> {
    let (_, text) = sections().find(|section| section.0 == code)?;
    let (mut out, mut is_example) = (format!("{code}\n\n"), false);
    for line in text.lines() {
        match line {
            _ if line.starts_with("```") => is_example = !is_example,
            _ if is_example && !line.is_empty() => out.extend(["    ", line, "\n"]),
            _ => out.extend([&without_links(line), "\n"]),
        }
    }
    Some(out)
}

/// `[words](target)` becomes `words`.
fn without_links(mut text: &str) -> String {
    let mut out = String::new();
    while let Some((before, after)) = text.split_once("](") {
        let (prose, words) = before.rsplit_once('[').unwrap_or(("", before));
        out.extend([prose, words]);
        text = after.split_once(')').map_or("", |(_, rest)| rest);
    }
    out + text
}
