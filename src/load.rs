//! Puts a whole program together: its specification, what it imports, and itself.

use std::path::{Path, PathBuf};

use gainsay_engine::select;
use gainsay_engine::{Calculus, Class, Diagnostic, Edition, Import, Rules, SavedFailure, Suite};
use gainsay_rulebook::Rulebook;

use crate::arguments::{RuleFlags, Sources};
use crate::campaign::Plan;
use crate::exit::Error;
use crate::input::{self, Input};
use crate::output;

/// The longest chain of imports.
const MAX_IMPORT_DEPTH: usize = 256;

/// A program, and why it could not be put together, if so.
pub(crate) struct Loaded {
    pub(crate) input: Input,
    pub(crate) objection: Option<Diagnostic>,
}

/// What `--spec` names: a rules file, or a member of a family of calculi.
pub(crate) struct Specification {
    suite: Suite,
    input: Input,
    pub(crate) extension: Option<String>,
}

impl Specification {
    pub(crate) fn read(suites: &[Suite], path: Option<&Path>) -> Result<Option<Self>, Error> {
        let Some(path) = path else { return Ok(None) };
        let extension = path.extension().map(|extension| extension.to_string_lossy().to_lowercase());
        Self::parse(suites, Input::of(path, &input::read_text(path)?), extension).map(Some)
    }

    /// The specification whose [`text`](Self::text) a campaign has kept.
    pub(crate) fn stored(suites: &[Suite], plan: &Plan) -> Result<Option<Self>, Error> {
        let Some(text) = &plan.specification else { return Ok(None) };
        let name = Path::new("the campaign's specification");
        let extension = plan.specification_extension.clone();
        if extension.as_deref() == Some(gainsay_rulebook::EXTENSION) {
            return Self::copy_of_rules(name, text, plan.reading.unwrap_or(1)).map(Some);
        }
        Self::parse(suites, Input::of(name, text), extension).map(Some)
    }

    /// The copy of a rules file that a failure has kept.
    pub(crate) fn saved(saved: &SavedFailure) -> Result<Option<Self>, Error> {
        let read = |path: &Path| Self::copy_of_rules(path, &input::read_text(path)?, saved.reading);
        saved.rules_file.as_deref().map(read).transpose()
    }

    fn copy_of_rules(name: &Path, text: &str, reading: u32) -> Result<Self, Error> {
        let input = Input::of(name, &gainsay_rulebook::migrated(text, reading));
        let suite = quiet_rulebook(&input)?.suite().clone();
        Ok(Self { suite, input, extension: Some(gainsay_rulebook::EXTENSION.to_owned()) })
    }

    pub(crate) fn text(&self) -> &str {
        self.input.text.trim_end()
    }

    /// The file goes to the calculus that names its extension. If none does, it goes to the first that takes any.
    fn parse(suites: &[Suite], input: Input, extension: Option<String>) -> Result<Self, Error> {
        if extension.as_deref() == Some(gainsay_rulebook::EXTENSION) {
            return Ok(Self { suite: rulebook(&input)?.suite().clone(), input, extension });
        }
        let calculi = || suites.iter().map(Suite::calculus);
        let owners = calculi().filter(|calculus| calculus.specification_extension() == extension.as_deref());
        match owners.chain(calculi()).find_map(|calculus| calculus.specialise(&input.text)) {
            Some(Ok(suite)) => Ok(Self { suite, input, extension }),
            Some(Err(diagnostic)) => {
                input.complain(&diagnostic);
                Err(Error::Usage(format!("{} is not a specification", input.name())))
            }
            None => Err(Error::Usage("no calculus takes a specification".to_owned())),
        }
    }

    /// The calculus of a rules file. A program of it, unlike one of a family's, does not start with the specification.
    pub(crate) fn of_rules_file(&self) -> Option<&Suite> {
        self.suite.calculus().definition().map(|_| &self.suite)
    }

    /// Fails unless the specification is for `calculus`.
    fn expect_for(&self, calculus: &str) -> Result<(), Error> {
        let own = self.suite.calculus().name();
        if own == calculus { Ok(()) } else { Err(Error::Usage(format!("--spec is for {own}, not {calculus}"))) }
    }
}

/// Reads a rules file, and shows its first mistake if it has one, or else its warnings.
pub(crate) fn rulebook(input: &Input) -> Result<Rulebook, Error> {
    let rulebook = quiet_rulebook(input)?;
    for warning in rulebook.warnings() {
        output::note(format_args!("warning: in {}, {warning}", input.name()));
    }
    Ok(rulebook)
}

fn quiet_rulebook(input: &Input) -> Result<Rulebook, Error> {
    Rulebook::read(&format!("{}\n", input.text.trim_end())).map_err(|mistake| {
        input.complain(&mistake);
        Error::Usage(format!("cannot use the rules in {}", input.name()))
    })
}

pub(crate) fn is_rules_file(name: &str) -> bool {
    Path::new(name).extension().is_some_and(|extension| extension.eq_ignore_ascii_case(gainsay_rulebook::EXTENSION))
}

/// The suite of a user's program: that of the rules file, the one that is named, or the one for its extension.
pub(crate) fn suite_of<'a>(
    suites: &'a [Suite],
    specification: Option<&'a Specification>,
    path: &Path,
    calculus: Option<&str>,
) -> Result<&'a Suite, Error> {
    match specification.and_then(Specification::of_rules_file) {
        Some(suite) if calculus.is_none_or(|name| name == suite.calculus().name()) => Ok(suite),
        None if is_rules_file(&path.to_string_lossy()) => Err(Error::Usage(format!(
            "{0} is a rules file, not a program; `gainsay list {0}` checks it, and --spec uses it",
            path.display()
        ))),
        _ => input::suite_for(suites, path, calculus),
    }
}

/// The calculus of `gen` or `diff`.
pub(crate) struct Chosen {
    pub(crate) suite: Suite,
    pub(crate) rules: Rules,
    pub(crate) specification: Option<Specification>,
}

/// The calculus called `name`, or that of the rules file with that name, as `spec` and `flags` make it.
pub(crate) fn chosen(suites: &[Suite], name: &str, spec: Option<&Path>, flags: &RuleFlags) -> Result<Chosen, Error> {
    let named = is_rules_file(name).then(|| Path::new(name));
    let specification = Specification::read(suites, named.or(spec))?;
    let suites = narrow(suites, specification.as_ref(), &[name.to_owned()])?;
    let suite = if named.is_some() { &suites[0] } else { select::suite(suites, name)? };
    let rules = flags.rules(suites, &[suite.calculus().name()], Edition::Repaired)?;
    Ok(Chosen { suite: suite.clone(), rules, specification })
}

/// The suites to select from: with a specification, only the one that it describes.
pub(crate) fn narrow<'a>(
    suites: &'a [Suite],
    specification: Option<&'a Specification>,
    selectors: &[String],
) -> Result<&'a [Suite], Error> {
    let Some(specification) = specification else { return Ok(suites) };
    for selector in selectors {
        let calculus = selector.split('/').next().unwrap_or_default();
        if suites.iter().any(|suite| suite.calculus().name() == calculus) {
            specification.expect_for(calculus)?;
        }
    }
    Ok(std::slice::from_ref(&specification.suite))
}

pub(crate) fn program(
    calculus: &dyn Calculus,
    path: &Path,
    specification: Option<&Specification>,
    sources: &Sources,
) -> Result<Loaded, Error> {
    specification.map_or(Ok(()), |specification| specification.expect_for(calculus.name()))?;
    let family = specification.filter(|specification| specification.of_rules_file().is_none());
    let input = family.map(|family| family.input.clone()).unwrap_or_default();
    let mut loader = Loader { calculus, folders: &sources.include, input, open: Vec::new(), done: Vec::new() };
    let objection = loader.load(path, None)?;
    Ok(objection.unwrap_or(Loaded { input: loader.input, objection: None }))
}

struct Loader<'a> {
    calculus: &'a dyn Calculus,
    folders: &'a [PathBuf],
    input: Input,
    /// The chain of files that are being loaded, and the files that have been, each by the name that imports it.
    open: Vec<(String, PathBuf)>,
    done: Vec<(String, PathBuf)>,
}

impl Loader<'_> {
    /// Adds a file after its imports. Gives the file with the first import that cannot be had, if there is one.
    fn load(&mut self, path: &Path, import: Option<&Import>) -> Result<Option<Loaded>, Error> {
        let text = input::read_text(path)?;
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        self.open.push((name, identity(path)));
        for import in self.calculus.imports(&text) {
            match self.resolve(path, &import) {
                Ok(None) => {}
                Ok(Some(found)) => {
                    if let Some(refused) = self.load(&found, Some(&import))? {
                        return Ok(Some(refused));
                    }
                }
                Err(diagnostic) => {
                    return Ok(Some(Loaded { input: Input::of(path, &text), objection: Some(diagnostic) }));
                }
            }
        }
        self.done.extend(self.open.pop());
        self.input.text.push_str(import.map_or("", |import| &import.heading));
        self.input.push(path, &text);
        Ok(None)
    }

    /// The file that `import` in the file `from` means, unless it is loaded already.
    fn resolve(&self, from: &Path, import: &Import) -> Result<Option<PathBuf>, Diagnostic> {
        let error = |class, message| Diagnostic::new(class, "import", import.span, message);
        let beside = from.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let folders = || self.folders.iter().map(PathBuf::as_path).chain([beside]);
        let Some(found) = folders().map(|folder| folder.join(&import.file)).find(|path| path.is_file()) else {
            let searched: Vec<_> = folders().map(|folder| folder.display().to_string()).collect();
            let missing = error(Class::Scope, format!("cannot find `{}`", import.file));
            return Err(missing.note(format!("searched {}; --include adds a folder", searched.join(", "))));
        };
        let file = identity(&found);
        if let Some(start) = self.open.iter().position(|(_, open)| *open == file) {
            let cycle: Vec<_> =
                self.open[start..].iter().map(|(name, _)| name.as_str()).chain([&*import.file]).collect();
            return Err(error(Class::Scope, format!("the imports form a cycle: {}", cycle.join(" → "))));
        }
        if self.open.len() == MAX_IMPORT_DEPTH {
            return Err(error(Class::Limit, format!("imports are nested more than {MAX_IMPORT_DEPTH} deep")));
        }
        match self.done.iter().find(|(name, _)| *name == import.file) {
            // A heading is how a checker knows a file by this name. With none, any earlier copy will do.
            _ if import.heading.is_empty() => Ok(self.done.iter().all(|(_, done)| *done != file).then_some(found)),
            None => Ok(Some(found)),
            Some((_, earlier)) if *earlier == file => Ok(None),
            Some((_, earlier)) => Err(error(
                Class::Scope,
                format!("this means {}, but an earlier import meant {}", file.display(), earlier.display()),
            )),
        }
    }
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
