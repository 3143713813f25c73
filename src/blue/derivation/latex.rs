//! A valid derivation as a LaTeX document, in pieces small enough for a page.

use std::collections::VecDeque;
use std::fmt::Write;

use blue_typesystems::evidence::derivation::{Construct, Derivation};

use super::tree::rules;
use super::writer::{Addition, Writer};

/// A piece has at most this many levels of rules, and about this many steps.
const PIECE_DEPTH: usize = 4;
const PIECE_STEPS: usize = 10;
/// A rule with more premises than this makes a piece of each, and names the first and the last.
const MOST_PREMISES: usize = 6;
/// Where a judgement cuts its process and its type, and where a context cuts a scheme.
const PART_LENGTH: usize = 48;
const SCHEME_LENGTH: usize = 110;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper,landscape,margin=15mm]{geometry}
\usepackage{mathpartir}
\newcommand{\code}[1]{\mbox{\ttfamily #1}}
\setlength{\parindent}{0pt}
\begin{document}
\small
";

pub(crate) fn document(derivation: &Derivation) -> String {
    let mut document = Document {
        derivation,
        writer: Writer::new(derivation),
        pieces: VecDeque::from([(0, 0, 0)]),
        piece_count: 1,
        context_count: 1,
        steps_left: 0,
        remarks: String::new(),
    };
    let mut out = format!("{PREAMBLE}A derivation in {}.\\par\n", code(&rules(derivation)));
    out.push_str(if derivation.context.is_empty() { "$\\Gamma_{0}$ is empty.\\par\n" } else { "" });
    for assumption in &derivation.context {
        document.remark(0, &Addition::of(assumption.binder()));
    }
    while let Some((number, step, context)) = document.pieces.pop_front() {
        out += &std::mem::take(&mut document.remarks);
        document.steps_left = PIECE_STEPS;
        let rule = document.rule(step, context, 1);
        _ = writeln!(out, "\\begin{{mathpar}}\n\\mathcal{{D}}_{{{number}}} = {rule}\n\\end{{mathpar}}");
    }
    out + &document.remarks + "\\end{document}\n"
}

struct Document<'a> {
    derivation: &'a Derivation,
    writer: Writer<'a>,
    /// The pieces still to write: the number, the last step and the context of each.
    pieces: VecDeque<(usize, usize, usize)>,
    piece_count: usize,
    context_count: usize,
    steps_left: usize,
    /// The lines that follow the current piece.
    remarks: String,
}

impl Document<'_> {
    fn rule(&mut self, index: usize, mut context: usize, depth: usize) -> String {
        let step = &self.derivation.steps[index];
        let (process, ty) = (self.writer.process(index, PART_LENGTH), self.writer.ty(step.ty, PART_LENGTH));
        let conclusion = format!("\\Gamma_{{{context}}} \\vdash {} : {}", code(&process), code(&ty));
        self.steps_left = self.steps_left.saturating_sub(1);
        let (mut premises, is_long) = (Vec::new(), step.premises.len() > MOST_PREMISES);
        for (position, &premise) in step.premises.iter().enumerate() {
            let (lasting, own): (Vec<_>, Vec<_>) =
                self.writer.additions(index, position).into_iter().partition(|addition| addition.lasts);
            context = self.extend(context, &lasting);
            let inner = self.extend(context, &own);
            let is_definition = matches!(self.derivation.steps[premise].term, Construct::Define(_));
            premises.push(if depth < PIECE_DEPTH && self.steps_left > 0 && !is_long && !is_definition {
                self.rule(premise, inner, depth + 1)
            } else {
                self.pieces.push_back((self.piece_count, premise, inner));
                self.piece_count += 1;
                format!("\\mathcal{{D}}_{{{}}}", self.piece_count - 1)
            });
        }
        if is_long {
            premises.splice(1..premises.len() - 1, ["\\cdots".to_owned()]);
        }
        let (premises, name) = (premises.join(" \\\\\n"), &step.rule);
        format!("\\inferrule*[right=\\textnormal{{({name})}}]{{ {premises} }}\n{{{conclusion}}}")
    }

    /// The number of the context that has these additions too.
    fn extend(&mut self, outer: usize, additions: &[Addition]) -> usize {
        let context = self.context_count;
        match additions {
            [] => return outer,
            [only] => {
                let added = code(&self.writer.addition(only, SCHEME_LENGTH));
                _ = writeln!(self.remarks, "$\\Gamma_{{{context}}} = \\Gamma_{{{outer}}}, {added}$\\par");
            }
            _ => {
                _ = writeln!(self.remarks, "$\\Gamma_{{{context}}}$ extends $\\Gamma_{{{outer}}}$:\\par");
                additions.iter().for_each(|addition| self.remark(context, addition));
            }
        }
        self.context_count += 1;
        context
    }

    fn remark(&mut self, context: usize, addition: &Addition) {
        let added = code(&self.writer.addition(addition, SCHEME_LENGTH));
        _ = writeln!(self.remarks, "$\\Gamma_{{{context}}} \\ni {added}$\\par");
    }
}

/// Text in a typewriter font. A character that such a font lacks shows as its code point.
fn code(text: &str) -> String {
    let mut out = String::from("\\code{");
    for character in text.chars() {
        match character {
            'a'..='z' | 'A'..='Z' | '0'..='9' | '(' | ')' | '[' | ']' | '.' | ',' | ':' | '=' | '+' | '*' | '-' => {
                out.push(character);
            }
            '<' | '>' | '|' => out.push(character),
            ' ' => out.push_str("\\ "),
            '…' => out.push_str("\\ldots{}"),
            '\'' => out.push_str("\\symbol{13}"),
            '!'..='~' => _ = write!(out, "\\symbol{{{}}}", u32::from(character)),
            _ => _ = write!(out, "<U+{:04X}>", u32::from(character)),
        }
    }
    out + "}"
}
