//! Format strings. A string literal is one where a format is expected.

use blue_typesystems::blue::term::{NameKind, Overload, Term, TermId};
use blue_typesystems::notation::{Constructor, TypeId, Written};
use blue_typesystems::text::{Span, Symbol};
use rustc_hash::FxHashMap;

use super::Lowering;
use crate::text::SyntaxErrorKind;

/// What a conversion takes.
#[derive(Clone, Copy)]
enum Argument {
    Value(&'static str),
    /// `%a`
    PrinterAndValue,
    /// `%t`
    Printer,
}

impl Lowering<'_> {
    /// No string can be a format unless the program mentions the type of formats.
    pub(super) fn notice_format(&mut self, constructor: Constructor) {
        let notation = &self.program.notation;
        if self.format.is_some() || notation.constructors[constructor].parameters.len() < 3 {
            return;
        }
        let mut mentioned = vec![constructor];
        if let Some(expansion) = notation.constructors[constructor].expansion {
            notation.for_each_within(expansion, |part| {
                if let Written::Apply(inner, _) = part {
                    mentioned.push(*inner);
                }
            });
        }
        let format = self.predefined("format6");
        self.format = mentioned.into_iter().any(|inner| self.owner(inner) == format).then_some(format);
    }

    pub(super) fn string(&mut self, text: Symbol, span: Span) -> TermId {
        let term = self.program.term(Term::String(text), span);
        self.strings.push((term, text));
        term
    }

    /// Lets the expected type choose what each string is. This comes last, as a string may stand
    /// before the mention of the type that makes it a format.
    pub(super) fn overload_strings(&mut self) {
        let Some(format) = self.format else { return };
        for (term, text) in std::mem::take(&mut self.strings) {
            let overload = self.string_or_format(text, format);
            self.program.terms[term] = Term::Overloaded(self.program.overloads.len() as u32);
            self.program.overloads.push(overload);
        }
    }

    fn string_or_format(&mut self, text: Symbol, format: Constructor) -> Overload {
        let arguments = conversions(self.program.text(text));
        let spelling = match &arguments {
            Ok(arguments) => {
                arguments.iter().fold("format".to_owned(), |spelling, argument| spelling + "_" + argument.name())
            }
            Err(_) => format!("%{}", self.program.text(text)),
        };
        let candidates = self.constants.formats.get(&spelling).copied().unwrap_or_else(|| {
            let name = match arguments {
                Ok(arguments) => {
                    let ty = self.format_type(format, &arguments);
                    self.constant(&spelling, ty, NameKind::Constant)
                }
                Err(what) => self.rejected(what),
            };
            self.program.candidates.push(FxHashMap::from_iter([(format, name)]));
            self.constants.formats.insert(spelling, self.program.candidates.len() as u32 - 1);
            self.program.candidates.len() as u32 - 1
        });
        Overload::by_expected_type(Term::String(text), candidates)
    }

    fn format_type(&mut self, format: Constructor, arguments: &[Argument]) -> TypeId {
        let [channel, printed, scanner, result] = [0, 1, 2, 3].map(|number| self.fresh_variable(number));
        let mut parameters = Vec::new();
        for (number, &argument) in (4..).zip(arguments) {
            match argument {
                Argument::Value(ty) => {
                    let base = self.predefined(ty);
                    parameters.push(self.program.notation.base(base));
                }
                Argument::PrinterAndValue => {
                    let value = self.fresh_variable(number);
                    parameters.extend([self.program.notation.function(&[channel, value], printed), value]);
                }
                Argument::Printer => parameters.push(self.program.notation.function(&[channel], printed)),
            }
        }
        let function = self.program.notation.function(&parameters, result);
        self.program
            .notation
            .add(Written::Apply(format, [function, channel, printed, scanner, scanner, result][..].into()), None)
    }
}

impl Argument {
    fn name(self) -> &'static str {
        match self {
            Argument::Value(ty) => ty,
            Argument::PrinterAndValue => "a",
            Argument::Printer => "t",
        }
    }
}

/// The arguments that a format takes, in order.
fn conversions(mut text: &str) -> Result<Vec<Argument>, SyntaxErrorKind> {
    let mut arguments = Vec::new();
    while let Some((before, specification)) = text.split_once('%') {
        // In a scan, `%_d` reads a value and drops it.
        let (is_dropped, specification) =
            specification.strip_prefix('_').map_or((false, specification), |rest| (true, rest));
        let after_flags = specification.trim_start_matches(['-', '0', '+', ' ', '#']);
        let (width, mut rest) = number(after_flags);
        let has_width = !width.is_empty() || specification[..specification.len() - after_flags.len()].contains('0');
        let mut precision = "";
        if let Some(after) = rest.strip_prefix('.') {
            (precision, rest) = number(after.trim_start_matches(['-', '+']));
        }
        let (argument, length) = match rest.as_bytes() {
            [size @ (b'l' | b'L' | b'n'), b'd' | b'i' | b'u' | b'x' | b'X' | b'o', ..] => (
                Some(Argument::Value(if *size == b'l' {
                    "int32"
                } else if *size == b'L' {
                    "int64"
                } else {
                    "nativeint"
                })),
                2,
            ),
            [b'd' | b'i' | b'u' | b'x' | b'X' | b'o' | b'l' | b'L' | b'n' | b'N', ..] => {
                (Some(Argument::Value("int")), 1)
            }
            [b's' | b'S', ..] => (Some(Argument::Value("string")), 1),
            [b'c' | b'C', ..] => (Some(Argument::Value("char")), 1),
            [b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'h' | b'H', ..] => (Some(Argument::Value("float")), 1),
            [b'b' | b'B', ..] => (Some(Argument::Value("bool")), 1),
            [b'a' | b't', ..] if is_dropped => return Err(SyntaxErrorKind::BadFormat(Some('_'))),
            [b'a', ..] => (Some(Argument::PrinterAndValue), 1),
            [b't', ..] => (Some(Argument::Printer), 1),
            [b'!' | b'%' | b'@' | b',', ..] => (None, 1),
            // The first member of a set may be `]`.
            [b'[', b'^', _, set @ ..] | [b'[', _, set @ ..] => {
                let end = set.iter().position(|&byte| byte == b']').ok_or(SyntaxErrorKind::BadFormat(None))?;
                (Some(Argument::Value("string")), rest.len() - set.len() + end + 1)
            }
            [b'{' | b'(' | b'r', ..] => {
                return Err(SyntaxErrorKind::Unsupported("readers and formats within formats"));
            }
            _ if before.ends_with('@') => (None, 0),
            _ => return Err(SyntaxErrorKind::BadFormat(rest.chars().next())),
        };
        let [width_star, precision_star] = [width, precision].map(|number| usize::from(number == "*"));
        let stars = match (rest.as_bytes(), argument) {
            ([b'c' | b'[', ..], _) if width_star > 0 => return Err(SyntaxErrorKind::BadStar),
            ([b'c' | b'C' | b'[', ..], _) => 0,
            ([b'l' | b'L' | b'n' | b'N', ..], _) if length == 1 => 0,
            // A precision stands in for the width.
            (_, Some(Argument::Value("string" | "bool"))) if !has_width => precision_star,
            (_, Some(Argument::Value("string" | "bool"))) => width_star,
            (_, Some(Argument::Value(ty))) if ty == "float" || !is_dropped => width_star + precision_star,
            (_, Some(Argument::Value(_))) => width_star,
            _ => 0,
        };
        if is_dropped && stars > 0 {
            return Err(SyntaxErrorKind::BadStar);
        }
        arguments.extend(std::iter::repeat_n(Argument::Value("int"), stars));
        arguments.extend(argument.filter(|_| !is_dropped));
        text = &rest[length..];
    }
    Ok(arguments)
}

/// The `*` or the digits at the start of `text`, and the rest.
fn number(text: &str) -> (&str, &str) {
    let rest = text.strip_prefix('*').unwrap_or_else(|| text.trim_start_matches(|digit: char| digit.is_ascii_digit()));
    text.split_at(text.len() - rest.len())
}
