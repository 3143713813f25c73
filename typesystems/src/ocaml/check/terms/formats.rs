//! Format strings. A string literal is one where a format is expected.

use super::super::Checker;
use crate::engine::graph::{Head, Place, Type};
use crate::ocaml::check::modules::BuiltIn;
use crate::ocaml::error::{ErrorKind, Reason};
use crate::ocaml::model::path::{ARROW, Path};
use crate::text::Span;

/// Formats nest at most this deep. Each level doubles the type.
const MOST_NESTED: u32 = 16;

/// What a conversion takes.
enum Conversion {
    Value(Path),
    /// `%a`
    PrinterAndValue,
    /// `%t`
    Printer,
    /// `%r`, or `%_r` if its value is dropped.
    Reader {
        is_dropped: bool,
    },
    /// `%{…%}`: a format of this type.
    Format(Vec<Conversion>),
    /// `%(…%)`: a format of this type, unless that is dropped, and then its arguments.
    Substitution {
        inner: Vec<Conversion>,
        is_dropped: bool,
    },
}

/// The parameters that a format adds to its function, and the readers that a scan takes before it.
#[derive(Default)]
struct Parameters {
    values: Vec<Type>,
    readers: Vec<Type>,
}

impl Checker<'_> {
    pub(super) fn check_format(&mut self, text: &str, span: Span, expected: Type, reason: Reason) {
        let conversions = match conversions(&mut &*text, None, 0, &self.modules.built_in) {
            Ok(conversions) => conversions,
            Err(error) => return self.report(span, error),
        };
        let ends = [(); 2].map(|()| self.engine.fresh());
        let parameters = self.format_parameters(&conversions, ends, span);
        let found = self.format_type(&parameters, ends, span);
        if self.options.keeps_choices {
            let scheme = self.freeze(found, 0, span);
            self.choose(|it| _ = it.formats.insert(span, scheme));
        }
        self.expect(span, expected, found, reason);
    }

    fn arrows(&mut self, parameters: &[Type], result: Type) -> Type {
        parameters.iter().rev().fold(result, |result, &parameter| {
            self.engine.graph.add(Head::Apply(ARROW), &[parameter, result], Place::NONE)
        })
    }

    /// `(values -> 'f, channel, printed, readers -> 'e, 'e, 'f) format6`
    fn format_type(&mut self, parameters: &Parameters, [channel, printed]: [Type; 2], span: Span) -> Type {
        let (scanner, result) = (self.engine.fresh(), self.engine.fresh());
        let (function, readers) = (self.arrows(&parameters.values, result), self.arrows(&parameters.readers, scanner));
        self.apply(self.modules.built_in.format, &[function, channel, printed, readers, scanner, result], span)
    }

    /// The same parameters for another channel and another result of printing.
    fn with_ends(&mut self, general: &Parameters, generic: [Type; 2], ends: [Type; 2], span: Span) -> Parameters {
        let mut parts = [&generic[..], &general.values, &general.readers].concat();
        self.engine.graph.instantiate(&mut parts, self.engine.level, self.engine.level, Place::NONE);
        for (end, copy) in ends.into_iter().zip(parts.drain(..2)) {
            self.expect(span, end, copy, Reason::Context);
        }
        Parameters { readers: parts.split_off(general.values.len()), values: parts }
    }

    fn format_parameters(&mut self, conversions: &[Conversion], ends: [Type; 2], span: Span) -> Parameters {
        let ([channel, printed], mut parameters) = (ends, Parameters::default());
        for conversion in conversions {
            match conversion {
                Conversion::Value(path) => parameters.values.push(self.constant(*path, span)),
                Conversion::PrinterAndValue => {
                    let value = self.engine.fresh();
                    parameters.values.extend([self.arrows(&[channel, value], printed), value]);
                }
                Conversion::Printer => parameters.values.push(self.arrows(&[channel], printed)),
                Conversion::Reader { is_dropped } => {
                    let value = self.engine.fresh();
                    parameters.readers.push(self.arrows(&[channel], value));
                    parameters.values.extend((!is_dropped).then_some(value));
                }
                Conversion::Format(inner) => {
                    let ends = [(); 2].map(|()| self.engine.fresh());
                    let inner = self.format_parameters(inner, ends, span);
                    parameters.values.push(self.format_type(&inner, ends, span));
                }
                Conversion::Substitution { inner, is_dropped } => {
                    let generic = [(); 2].map(|()| self.engine.graph.variable(self.engine.level + 1));
                    let general = self.format_parameters(inner, generic, span);
                    if !is_dropped {
                        let own = [(); 2].map(|()| self.engine.fresh());
                        let given = self.with_ends(&general, generic, own, span);
                        parameters.values.push(self.format_type(&given, own, span));
                    }
                    let inner = self.with_ends(&general, generic, ends, span);
                    parameters.values.extend(inner.values);
                    parameters.readers.extend(inner.readers);
                }
            }
        }
        parameters
    }
}

/// Takes the conversions from `text`, up to `%` and the `closer` of a format within a format.
fn conversions(text: &mut &str, closer: Option<u8>, depth: u32, types: &BuiltIn) -> Result<Vec<Conversion>, ErrorKind> {
    let mut all = Vec::new();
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
        let value = |path: Path| Some(Conversion::Value(path));
        let (conversion, length) = match rest.as_bytes() {
            [b'l', b'd' | b'i' | b'u' | b'x' | b'X' | b'o', ..] => (value(types.int32), 2),
            [b'L', b'd' | b'i' | b'u' | b'x' | b'X' | b'o', ..] => (value(types.int64), 2),
            [b'n', b'd' | b'i' | b'u' | b'x' | b'X' | b'o', ..] => (value(types.nativeint), 2),
            [b'd' | b'i' | b'u' | b'x' | b'X' | b'o' | b'l' | b'L' | b'n' | b'N', ..] => (value(types.int), 1),
            [b's' | b'S', ..] => (value(types.string), 1),
            [b'c' | b'C', ..] => (value(types.char), 1),
            [b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'h' | b'H', ..] => (value(types.float), 1),
            [b'b' | b'B', ..] => (value(types.bool), 1),
            [b'a' | b't', ..] if is_dropped => return Err(ErrorKind::BadFormat(Some('_'))),
            [b'a', ..] => (Some(Conversion::PrinterAndValue), 1),
            [b't', ..] => (Some(Conversion::Printer), 1),
            [b'r', ..] => (Some(Conversion::Reader { is_dropped }), 1),
            [b'!' | b'%' | b'@' | b',', ..] => (None, 1),
            // The first member of a set may be `]`.
            [b'[', b'^', _, set @ ..] | [b'[', _, set @ ..] => {
                let end = set.iter().position(|&byte| byte == b']').ok_or(ErrorKind::BadFormat(None))?;
                (value(types.string), rest.len() - set.len() + end + 1)
            }
            [last, ..] if Some(*last) == closer => {
                *text = &rest[1..];
                return Ok(all);
            }
            [opener @ (b'{' | b'('), ..] if depth < MOST_NESTED => {
                rest = &rest[1..];
                let inner = conversions(&mut rest, Some(if *opener == b'{' { b'}' } else { b')' }), depth + 1, types)?;
                all.extend(match opener {
                    b'{' => (!is_dropped).then_some(Conversion::Format(inner)),
                    _ => Some(Conversion::Substitution { inner, is_dropped }),
                });
                *text = rest;
                continue;
            }
            _ if before.ends_with('@') => (None, 0),
            _ => return Err(ErrorKind::BadFormat(rest.chars().next())),
        };
        let [width_star, precision_star] = [width, precision].map(|number| usize::from(number == "*"));
        let ty = if let Some(Conversion::Value(path)) = conversion { Some(path) } else { None };
        let is_text = ty == Some(types.string) || ty == Some(types.bool);
        let stars = match rest.as_bytes() {
            [b'c' | b'[', ..] if width_star > 0 => return Err(ErrorKind::BadStar),
            [b'c' | b'C' | b'[', ..] => 0,
            [b'l' | b'L' | b'n' | b'N', ..] if length == 1 => 0,
            // A precision stands in for the width.
            _ if is_text && !has_width => precision_star,
            _ if is_text => width_star,
            _ if ty == Some(types.float) || (ty.is_some() && !is_dropped) => width_star + precision_star,
            _ if ty.is_some() => width_star,
            _ => 0,
        };
        if is_dropped && stars > 0 {
            return Err(ErrorKind::BadStar);
        }
        all.extend((0..stars).map(|_| Conversion::Value(types.int)));
        if !is_dropped || ty.is_none() {
            all.extend(conversion);
        }
        *text = &rest[length..];
    }
    if closer.is_some() { Err(ErrorKind::BadFormat(None)) } else { Ok(all) }
}

/// The `*` or the digits at the start of `text`, and the rest.
fn number(text: &str) -> (&str, &str) {
    let rest = text.strip_prefix('*').unwrap_or_else(|| text.trim_start_matches(|digit: char| digit.is_ascii_digit()));
    text.split_at(text.len() - rest.len())
}
