//! A program that was read, its inference, and the report on it.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use blue_typesystems::blue::error::{TypeError, TypeErrorKind};
use blue_typesystems::blue::term::{BindingId, Choices, Name, NameKind, Program};
use blue_typesystems::engine::site::Names;
use blue_typesystems::engine::watch::{Event, Watch};
use blue_typesystems::types::Types;
use blue_typesystems::{Entry, Settings, System, Typing, infer_with};
use rustc_hash::FxHashSet;

use super::messages::{self, Explainer};
use super::parse;
use crate::calculus::parser::Rules;
use crate::ocaml::translate::{Interface, table2};
use crate::report::{self, Diagnostic, Line, Report, Verdict};
use crate::text::source::Source;
use crate::text::types::TypeWriter;
use crate::text::{Language, SyntaxError, SyntaxErrorKind};

/// A program that was read without error.
pub(crate) struct Reading {
    pub program: Program,
    /// Present for ML.
    pub interface: Option<Interface>,
    warnings: Vec<SyntaxError>,
    /// Once this is set, the solver stops at its next event.
    pub interrupt: Option<Arc<AtomicBool>>,
}

impl Reading {
    /// Reads the text of a Blue program.
    pub fn of_blue(source: &Source, rules: Rules) -> Result<Reading, Vec<Diagnostic>> {
        let (program, errors) =
            parse::read(&source.text, rules).map_err(|error| vec![report::syntax_error(source, &error)])?;
        Reading::new(source, program, None, errors, SyntaxError::is_warning)
    }

    /// Takes a parsed program, unless the parser left an error that is not `tolerated`.
    pub fn new(
        source: &Source,
        program: Program,
        interface: Option<Interface>,
        errors: Vec<SyntaxError>,
        tolerated: impl Fn(&SyntaxError) -> bool,
    ) -> Result<Reading, Vec<Diagnostic>> {
        if errors.iter().all(tolerated) {
            return Ok(Reading { program, interface, warnings: errors, interrupt: None });
        }
        Err(in_order(errors.iter().map(|error| report::syntax_error(source, error)).collect()))
    }

    pub fn language(&self) -> Language {
        if self.interface.is_some() { Language::Ml } else { Language::Blue }
    }

    pub fn infer(&self, settings: Settings) -> Typing {
        self.infer_watched(settings, Watch::default())
    }

    pub fn infer_watched(&self, settings: Settings, watch: Watch) -> Typing {
        let mut typing = self.infer_with_best_choices(settings, watch);
        if let Some(interface) = &self.interface {
            interface.fail_escaping_types(&self.program, &mut typing);
        }
        typing
    }

    /// OCaml chooses among the types that share a name by all that it has inferred so far, which
    /// includes a group's uses of its own members. Where those are polymorphic they tell less, so
    /// a failure gets a second try with the choices of ⊢∀B.
    fn infer_with_best_choices(&self, settings: Settings, watch: Watch) -> Typing {
        let typing = self.run(settings, Choices::default(), watch);
        let has_shared_names = self.interface.as_ref().is_some_and(|interface| interface.has_shared_names);
        if !has_shared_names || settings.system.is_decidable() || self.verdict(&typing) <= Verdict::Unknown {
            return typing;
        }
        let choices = self.infer(Settings { system: System::ForallB, ..settings }).choices;
        let second = self.run(settings, choices, Watch::default());
        if second.errors.len() < typing.errors.len() { second } else { typing }
    }

    fn run(&self, settings: Settings, choices: Choices, watch: Watch) -> Typing {
        let Watch { mut listener, trace, pictures, statistics } = watch;
        let mut listener = |event: &Event, types: &Types, names: &dyn Names| {
            if self.interrupt.as_ref().is_some_and(|interrupt| interrupt.load(Ordering::Relaxed)) {
                return ControlFlow::Break(());
            }
            listener.as_mut().map_or(ControlFlow::Continue(()), |listener| listener(event, types, names))
        };
        infer_with(
            &self.program,
            settings,
            choices,
            Watch { listener: Some(&mut listener), trace, pictures, statistics },
        )
    }

    /// Makes the program plain core ML if each of its constants has a type, and says whether so.
    pub fn fix_overloads(&mut self) -> bool {
        let overloaded = (!self.program.overloads.is_empty()).then(|| self.program.terms.clone());
        if overloaded.is_some() {
            let choices = self.infer(Settings::default()).choices;
            self.program.fix_overloads(&choices);
        }
        let is_typed = table2::constants(&self.program)
            .into_iter()
            .all(|name| self.program.names[name].kind != NameKind::Rejected);
        if let Some(terms) = overloaded
            && !is_typed
        {
            self.program.terms = terms;
        }
        is_typed
    }

    pub fn report(&self, source: &Source, settings: Settings) -> Report {
        match self.refuse(source, settings) {
            Some(report) => report,
            None => self.report_of(source, settings, &self.infer(settings)),
        }
    }

    /// The report on a program that these rules do not apply to.
    pub fn refuse(&self, source: &Source, settings: Settings) -> Option<Report> {
        let passed = self.warnings.iter().filter(|error| !error.is_warning()).cloned();
        let refused: Vec<Diagnostic> =
            passed.chain(self.refusals(settings)).map(|refusal| report::syntax_error(source, &refusal)).collect();
        (!refused.is_empty()).then(|| Report::invalid(settings.system, in_order(refused)))
    }

    pub fn report_of(&self, source: &Source, settings: Settings, typing: &Typing) -> Report {
        let (program, system, language) = (&self.program, settings.system, self.language());
        let mut diagnostics = self.diagnostics(source, settings, typing);

        let mut writer = TypeWriter::new(program, &typing.types, language);
        let mut line = |name: Option<Name>, entry: Entry| Line {
            name: name.map_or("-", |name| program.spelling(name)).to_owned(),
            ty: writer.scheme(entry.ty),
            assumes: entry.assumes.map(|failed| program.spelling(failed).to_owned()),
            primitive: name.and_then(|name| self.primitive(source, name)),
        };
        let mut free = typing.free.clone();
        free.sort_by_key(|&(name, _)| program.spelling(name));
        let free = free.into_iter().map(|(name, entry)| line(Some(name), entry)).collect();
        let shown = typing
            .definitions
            .iter()
            .filter(|(name, entry)| self.is_shown(*name) && entry.assumes.is_none_or(|failed| self.is_shown(failed)));
        let definitions = shown.map(|&(name, entry)| line(Some(name), entry)).collect();
        let process = typing.process.map(|entry| line(None, entry));
        if writer.cut {
            diagnostics.push(report::types_cut());
        }
        Report { language, system, verdict: self.verdict(typing), free, definitions, process, diagnostics }
    }

    /// The primitive of an `external`, as written.
    pub fn primitive(&self, source: &Source, name: Name) -> Option<String> {
        self.interface.as_ref()?.externals.get(&name).map(|span| source.text[span.range()].to_owned())
    }

    pub fn diagnostics(&self, source: &Source, settings: Settings, typing: &Typing) -> Vec<Diagnostic> {
        let lost =
            typing.lost_results.iter().map(|&term| report::subtype::lost_result(self.program.spans[term])).collect();
        let coarse = Vec::from_iter(messages::coarse_types(&self.program, &typing.coarse));
        in_order([self.warnings(source, settings.system), self.errors(source, settings, typing), lost, coarse].concat())
    }

    pub fn warnings(&self, source: &Source, system: System) -> Vec<Diagnostic> {
        // Where free names have one type, an undeclared one is ordinary unless it looks misspelt.
        let applies = |warning: &&SyntaxError| {
            !(system.is_decidable()
                && matches!(warning.kind, SyntaxErrorKind::Undeclared { suggestion: None, defined_later: None }))
        };
        let declarable = (system == System::B).then(|| self.declarable_val()).flatten();
        let warnings = self.warnings.iter().filter(applies).chain(&declarable);
        warnings.map(|warning| report::syntax_error(source, warning)).collect()
    }

    /// ⊢B may declare a variable because nothing is polymorphic. A generic `val` is, and may be passed for it.
    fn declarable_val(&self) -> Option<SyntaxError> {
        let program = &self.program;
        let mut free = program.free.iter().map(|&name| program.names[name]);
        let val = free.find(|info| info.annotation.is_some_and(|scheme| scheme.generic))?.span;
        let declaration = program.variable_declarations().next()?;
        Some(*SyntaxErrorKind::DeclarableVal { val }.at(declaration.span))
    }

    /// As OCaml does, a report on ML leaves out the values that later ones hide.
    pub fn is_shown(&self, name: Name) -> bool {
        self.interface.as_ref().is_none_or(|interface| interface.exported.contains(&name))
    }

    pub fn verdict(&self, typing: &Typing) -> Verdict {
        let rejection = |name: Name| self.interface.as_ref().and_then(|interface| interface.rejections.get(&name));
        let of_error = |error: &TypeError| match error.kind {
            TypeErrorKind::TooDeep => Verdict::Invalid,
            TypeErrorKind::Rejected(name, _)
                if matches!(
                    rejection(name),
                    Some(SyntaxErrorKind::Unbound { .. } | SyntaxErrorKind::Unsupported(_))
                ) =>
            {
                Verdict::Invalid
            }
            ref kind if kind.is_refutation() => Verdict::Untypable,
            _ => Verdict::Unknown,
        };
        typing.errors.iter().map(of_error).max().unwrap_or(Verdict::Typable)
    }

    /// The declarations of variables, which need ⊢B or weak references to be sound.
    fn refusals(&self, settings: Settings) -> impl Iterator<Item = SyntaxError> {
        let are_refused = settings.system != System::B && !settings.weak_references;
        let refused = self.program.variable_declarations().filter(move |_| are_refused);
        refused.map(|it| *SyntaxErrorKind::DeclaredVariable { binder: self.program.names[it.name].span }.at(it.span))
    }

    fn errors(&self, source: &Source, settings: Settings, typing: &Typing) -> Vec<Diagnostic> {
        if typing.errors.is_empty() {
            return Vec::new();
        }
        let remedies = if self.verdict(typing) == Verdict::Untypable { self.remedies(settings) } else { Vec::new() };
        let mut explainer = Explainer::new(source, &self.program, self.interface.as_ref(), &typing.types);
        let explain = |error: &TypeError| {
            let accepting = |remedy: &&Remedy| {
                remedy.failing.is_empty() || (remedy.is_complete && !remedy.failing.contains(&error.definition))
            };
            let whole = remedies.iter().find(|remedy| remedy.failing.is_empty());
            let note = whole.or(remedies.iter().find(accepting)).map(|remedy| {
                format!(
                    "`{}` accepts this {}",
                    remedy.flags,
                    if remedy.failing.is_empty() { "program" } else { "part" }
                )
            });
            explainer.explain(error).notes(note)
        };
        let mut errors: Vec<Diagnostic> = typing.errors.iter().map(explain).collect();
        errors.extend(
            typing.cut_short.then(|| {
                Diagnostic::warning("unexamined", "so many definitions failed that the rest were not examined")
            }),
        );
        errors
    }

    /// How the program fares under each stronger choice of rules, up to the first that accepts it.
    fn remedies(&self, settings: Settings) -> Vec<Remedy> {
        let stronger = System::ALL
            .into_iter()
            .filter(|&system| system > settings.system && (system.is_decidable() || !settings.recursive_types));
        let stronger = stronger.map(|system| {
            (format!("--system {}", system.name()), Settings { system, report_groups: false, ..settings })
        });
        let ml_groups =
            settings.report_groups.then(|| ("--groups ml".to_owned(), Settings { report_groups: false, ..settings }));
        // In ML a cyclic type is nearly always a mistake, which `--rectypes` would only hide.
        let cyclic = (settings.system.is_decidable() && !settings.recursive_types && self.interface.is_none())
            .then(|| ("--rectypes".to_owned(), Settings { recursive_types: true, ..settings }));
        let mut remedies: Vec<Remedy> = Vec::new();
        for (flags, settings) in ml_groups.into_iter().chain(stronger).chain(cyclic) {
            if remedies.last().is_some_and(|remedy| remedy.failing.is_empty())
                || self.refusals(settings).next().is_some()
            {
                continue;
            }
            let typing = self.infer(settings);
            let failing = typing.errors.iter().map(|error| error.definition).collect();
            remedies.push(Remedy { flags, failing, is_complete: !typing.cut_short });
        }
        remedies
    }
}

/// Other rules, and the definitions that fail under them.
struct Remedy {
    flags: String,
    failing: FxHashSet<Option<BindingId>>,
    is_complete: bool,
}

/// In the order of the file, and last those that point at nothing.
fn in_order(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| (diagnostic.place().is_none(), diagnostic.place()));
    diagnostics
}
