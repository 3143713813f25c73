//! Edits as a unified diff.

use std::time::Duration;

use similar::TextDiff;

use crate::text::source::{Edit, Source};

/// After this long the search for the shortest diff ends. The diff is still right.
const MOST_TIME: Duration = Duration::from_secs(1);

/// The diff that `patch -p0` applies to the bytes of `source`.
pub(crate) fn unified_diff(source: &Source, edits: &[Edit]) -> Vec<u8> {
    let texts = [source.encode(&[]), source.encode(edits)];
    // To `patch`, only a line feed ends a line.
    let [old, new] = texts.each_ref().map(|text| Vec::from_iter(text.split_inclusive(|&byte| byte == b'\n')));
    let diff = TextDiff::configure().timeout(MOST_TIME).diff_slices(&old, &new);
    // A tab ends a name that has a space in it.
    let end = if source.name.contains(' ') { "\t" } else { "" };
    let mut out = format!("--- {name}{end}\n+++ {name}{end}\n", name = source.name).into_bytes();
    for hunk in diff.unified_diff().iter_hunks() {
        out.extend(format!("{}\n", hunk.header()).bytes());
        for change in hunk.iter_changes() {
            out.extend(change.tag().to_string().bytes());
            out.extend(change.value());
            if !change.value().ends_with(b"\n") {
                out.extend(b"\n\\ No newline at end of file\n");
            }
        }
    }
    out
}
