//! `blue repl`

mod completion;
mod lines;
mod pipe;
mod session;

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use blue_typesystems::{Settings, System};
use clap::{Args, ValueEnum};

use self::lines::{Lines, Typed};
use self::session::{Draft, Entry, MOST_ENTRIES, Session};
use super::compare::output_width;
use super::console::{Console, Stop};
use super::flags::{ColorFlag, RuleFlags, SystemFlag};
use super::input::language_of;
use super::languages::REPL;
use super::watching::Progress;
use crate::analysis::load;
use crate::inference::{self, Answer, Inferable, Select};
use crate::report::comparison::{self, Comparison};
use crate::report::{Diagnostic, Verdict, printable, text, type_errors};
use crate::text::Language;
use crate::text::source::{Source, read_file};

const HELP: &str = "\
Enter items, processes and judgements. An entry can have several lines; a blank line or `;;` ends it.
Tab completes a name or a command.
  :type TEXT                show the type of TEXT, and do not keep it
  :system [SYSTEM]          show the system, or type the entries in another
  :lang [blue|ml]           show the language, or start afresh in another
  :compare [TEXT]           the entries, or TEXT after them, in all four systems
  :trace [on|off|TEXT]      show the solver's steps for each entry, or for TEXT
  :load FILE                enter the text of a file
  :undo                     take back the last entry, `:load`, `:system` or `:lang`
  :help                     show this
  :quit                     leave, as Ctrl-D does
";

/// Enter items and processes one at a time, and see their types
#[derive(Args)]
#[command(after_help = format!("{HELP}\nExample:\n  blue repl --lang ml --system forall-b"))]
#[command(mut_arg("lang", |flag| REPL.describe(flag)))]
pub(super) struct Repl {
    /// The language to start in
    #[arg(long, value_enum, default_value_t)]
    lang: Language,
    #[command(flatten)]
    system: SystemFlag,
    #[command(flatten)]
    rules: RuleFlags,
    #[command(flatten)]
    color: ColorFlag,
}

impl Repl {
    pub fn run(&self, console: &mut Console) -> Result<(), Stop> {
        if let Err(refusal) = REPL.check(self.lang) {
            let source = Source::new("<repl>", String::new());
            return console.show(&self.color.outcome(&source, Verdict::Invalid, String::new(), &[refusal]));
        }
        let session = Session::new(self.lang, self.rules.options(self.system.system)?);
        let interrupt = Arc::default();
        let mut dialogue = Dialogue {
            flags: self,
            console,
            session,
            versions: Vec::new(),
            before_entry: 0,
            count: 0,
            is_tracing: false,
            interrupt,
        };
        // Flags that do not go with the language would refuse every entry.
        if dialogue.draft(dialogue.session.clone(), Entry::empty())?.is_none() {
            dialogue.console.conclude(Verdict::Invalid);
            return Ok(());
        }
        let mut lines = Lines::open(&dialogue.interrupt)?;
        if lines.is_terminal() {
            dialogue.console.say(concat!("blue ", env!("CARGO_PKG_VERSION"), ". `:help` lists the commands.\n"))?;
        }
        while let Some(typed) = lines.next(&dialogue.session, dialogue.console)? {
            dialogue.interrupt.store(false, Ordering::Relaxed);
            let outcome = match typed {
                Typed::Entry(_) if dialogue.session.is_full() => {
                    let refusal =
                        format!("the limit of {MOST_ENTRIES} entries is reached; `:load` enters a file as one");
                    if !lines.is_terminal() {
                        return Err(Stop::Usage(refusal));
                    }
                    Err(Stop::Usage(refusal))
                }
                Typed::Entry(text) => dialogue.enter(text),
                Typed::Continued(text) => dialogue.enter_again(text),
                Typed::Command(word, _) if word == "quit" || word == "q" => break,
                Typed::Command(word, argument) => dialogue.obey(&word, &argument),
            };
            match outcome {
                Err(Stop::Usage(message)) => {
                    dialogue.console.complain(format!("error: {}\n", printable(&message)).as_bytes())?;
                }
                other => other?,
            }
        }
        Ok(())
    }
}

type Program = Box<dyn Inferable>;

struct Dialogue<'a, 'c> {
    flags: &'a Repl,
    console: &'a mut Console<'c>,
    session: Session,
    /// The earlier sessions, each with the name of the step that ended it.
    versions: Vec<(Session, String)>,
    /// How many of them there were before the last entry.
    before_entry: usize,
    /// How many entries were typed in, good or bad.
    count: usize,
    is_tracing: bool,
    /// Set by Ctrl-C.
    interrupt: Arc<AtomicBool>,
}

impl Dialogue<'_, '_> {
    fn obey(&mut self, word: &str, argument: &str) -> Result<(), Stop> {
        let usage = |message: &str| Err(Stop::Usage(message.to_owned()));
        match (word, argument) {
            ("help", _) => self.console.say(HELP),
            ("system", "") => self.console.say(&format!("{}\n", self.session.options.settings.system.name())),
            ("system", _) => match System::named(argument) {
                Some(system) => self.change_system(system),
                None => usage("the systems are b, forall-b, d, m and sub"),
            },
            ("lang", "") => self.console.say(&format!("{}\n", self.session.language)),
            ("lang", _) => match Language::from_str(argument, true) {
                Ok(language) if REPL.languages.contains(&language) => self.change_language(language),
                _ => usage("the languages are blue and ml"),
            },
            ("type" | "t", "") => usage("`:type` needs a process or an expression"),
            ("type" | "t", _) => {
                let entry = self.numbered(argument.to_owned());
                self.check(self.session.clone(), entry, false).map(drop)
            }
            ("compare", _) => self.compare(argument),
            ("trace", "" | "on" | "off") => {
                self.is_tracing = if argument.is_empty() { !self.is_tracing } else { argument == "on" };
                self.console.say(if self.is_tracing { "tracing is on\n" } else { "tracing is off\n" })
            }
            ("trace", _) => {
                let entry = self.numbered(argument.to_owned());
                self.check(self.session.clone(), entry, true).map(drop)
            }
            ("load", "") => usage("`:load` needs a file"),
            ("load", _) => self.load(argument.trim_matches('"')),
            ("undo", "") => {
                let Some((session, step)) = self.versions.pop() else { return usage("there is nothing to undo") };
                self.session = session;
                self.console.say(&format!("undid {}\n", printable(&step)))
            }
            ("undo", _) => usage("`:undo` takes no argument"),
            _ => usage(&format!("there is no command `:{word}`; `:help` lists them")),
        }
    }

    fn numbered(&mut self, text: String) -> Entry {
        self.count += 1;
        Entry { name: format!("<entry {}>", self.count), text }
    }

    fn enter(&mut self, text: String) -> Result<(), Stop> {
        let entry = self.numbered(text);
        self.before_entry = self.versions.len();
        self.advance(entry.name.clone(), self.session.clone(), entry).map(drop)
    }

    /// Replaces the last entry by a longer one. If that fails, the session stays as it is.
    fn enter_again(&mut self, text: String) -> Result<(), Stop> {
        let entry = Entry { name: format!("<entry {}>", self.count), text };
        let before = self.versions.get(self.before_entry).map_or(&self.session, |version| &version.0).clone();
        let step = entry.name.clone();
        self.console.say(&format!("continuing {step}\n"))?;
        if let Some(next) = self.check(before.clone(), entry, self.is_tracing)? {
            self.versions.truncate(self.before_entry);
            self.versions.push((before, step));
            self.session = next;
        }
        Ok(())
    }

    fn load(&mut self, path: &str) -> Result<(), Stop> {
        let (source, failure) = load(path, read_file(Path::new(path)));
        if let Some(failure) = failure {
            return self.complain(&source, &[failure]);
        }
        let session = match language_of(Path::new(path)).filter(|&language| language != self.session.language) {
            None => self.session.clone(),
            Some(language) if self.session.is_empty() => Session::new(language, self.session.options),
            Some(language) => {
                return Err(Stop::Usage(format!("the file is in another language; `:lang {language}` starts afresh")));
            }
        };
        self.advance(format!(":load {path}"), session, Entry { name: source.name, text: source.text }).map(drop)
    }

    fn change_system(&mut self, system: System) -> Result<(), Stop> {
        let mut session = self.session.clone();
        session.options = self.flags.rules.options(system)?;
        if self.advance(format!(":system {}", system.name()), session, Entry::empty())? {
            return Ok(());
        }
        Err(Stop::Usage(format!("the system stays {}", self.session.options.settings.system.name())))
    }

    fn change_language(&mut self, language: Language) -> Result<(), Stop> {
        if language == self.session.language {
            return Ok(());
        }
        let (step, had_entries) = (format!(":lang {language}"), !self.session.is_empty());
        if self.advance(step, Session::new(language, self.session.options), Entry::empty())? && had_entries {
            self.console.say("starting afresh; `:undo` brings the entries back\n")?;
        }
        Ok(())
    }

    /// Goes on from `session` with `entry`, if that is typable, and says whether it was.
    fn advance(&mut self, step: String, session: Session, entry: Entry) -> Result<bool, Stop> {
        let is_traced = self.is_tracing && !entry.text.is_empty();
        let Some(next) = self.check(session, entry, is_traced)? else { return Ok(false) };
        self.versions.push((std::mem::replace(&mut self.session, next), step));
        Ok(true)
    }

    /// Shows what `entry` adds or changes, or its errors. Gives the session with it, if it is typable.
    fn check(&mut self, session: Session, entry: Entry, is_traced: bool) -> Result<Option<Session>, Stop> {
        let settings = session.options.settings;
        let Some((draft, mut program)) = self.draft(session, entry)? else { return Ok(None) };
        if is_traced {
            if let Some(errors) = program.refusal(&draft.source, settings) {
                return self.explain(&draft, errors).map(|()| None);
            }
            draft.trace(&*program, &|| self.interrupt.load(Ordering::Relaxed), self.console)?;
        }
        draft.narrow(&mut *program);
        let mut answer = match self.answer(&draft, &*program, settings, &|subjects| draft.keep_visible(subjects)) {
            Ok(answer) => answer,
            Err(errors) => return self.explain(&draft, errors).map(|()| None),
        };
        answer.note_remedies(&*program, &draft.source, settings, &|| self.is_interrupted());
        if self.was_interrupted(&draft)? {
            return Ok(None);
        }
        let verdict = answer.verdict();
        let mut diagnostics = answer.take_diagnostics();
        if verdict == Verdict::Untypable {
            draft.investigate(&*program, settings, &mut diagnostics);
        }
        self.explain(&draft, diagnostics)?;
        if verdict != Verdict::Typable {
            return Ok(None);
        }
        let (session, news) = draft.accept(answer.subjects);
        self.console.say(&news)?;
        // A judgement is a question, and is not kept.
        match &answer.judgement {
            Some(judgement) => self.console.say(&text::derivable(judgement)).map(|()| None),
            None => Ok(Some(session)),
        }
    }

    /// Types a draft, with progress on a terminal meanwhile, unless Ctrl-C stops it.
    fn answer(
        &self,
        draft: &Draft,
        program: &dyn Inferable,
        settings: Settings,
        select: Select,
    ) -> Result<Answer, Vec<Diagnostic>> {
        Progress::new(true).during(|watch| {
            inference::until(&|| self.is_interrupted(), watch, |watch| {
                program.answer(&draft.source, settings, select, watch)
            })
        })
    }

    fn compare(&mut self, text: &str) -> Result<(), Stop> {
        let entry = if text.is_empty() { Entry::empty() } else { self.numbered(text.to_owned()) };
        // As in `blue compare`, the flags count, and not what the session's system implies.
        let (mut session, options) = (self.session.clone(), self.flags.rules.options(System::ForallB)?);
        session.options = options;
        let Some((draft, program)) = self.draft(session, entry)? else { return Ok(()) };
        let infer = |settings| self.answer(&draft, &*program, settings, &|subjects| draft.keep_compared(subjects));
        let comparison = match Comparison::new(program.language(), options.settings, infer) {
            Ok(comparison) => comparison,
            Err(errors) => return self.explain(&draft, errors),
        };
        if self.was_interrupted(&draft)? {
            return Ok(());
        }
        self.console.say(&comparison::table(&comparison, output_width(), |offset| draft.place(offset)))
    }

    /// Reads the session with one more entry, or shows why it cannot be read.
    fn draft(&mut self, session: Session, entry: Entry) -> Result<Option<(Draft, Program)>, Stop> {
        let draft = Draft::new(session, entry);
        match draft.read() {
            Ok(program) => Ok(Some((draft, program))),
            Err(diagnostics) => self.explain(&draft, diagnostics).map(|()| None),
        }
    }

    fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    /// Says so if Ctrl-C has stopped the work on a draft.
    fn was_interrupted(&mut self, draft: &Draft) -> Result<bool, Stop> {
        let was_interrupted = self.is_interrupted();
        if was_interrupted {
            self.explain(draft, vec![type_errors::interrupted().note("the earlier entries are kept")])?;
        }
        Ok(was_interrupted)
    }

    fn explain(&mut self, draft: &Draft, diagnostics: Vec<Diagnostic>) -> Result<(), Stop> {
        draft.by_entry(diagnostics).iter().try_for_each(|(source, diagnostics)| self.complain(source, diagnostics))
    }

    fn complain(&mut self, source: &Source, diagnostics: &[Diagnostic]) -> Result<(), Stop> {
        // No entry bears on the exit code.
        self.console.show(&self.flags.color.outcome(source, Verdict::Typable, String::new(), diagnostics))
    }
}
