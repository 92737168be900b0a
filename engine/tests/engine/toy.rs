//! Sums and conditionals, in prefix notation. With its one premise off, `if` can hide a Boolean from `+`.

use gainsay_engine::{
    Budget, Calculus, Case, Checked, Choices, Claim, Class, Diagnostic, EvalOptions, Evaluation, NotHeld, Outcome,
    Probe, Property, Report, RuleName, Rules, Run, Settings, Span, Suite, Switch, SwitchName, Trial, rules, switches,
};

switches! {
    pub enum Premise {
        BranchesAgree = premise("branches-agree", "T_IF", "Both branches have one type."),
        Extra = repair("extra", "nowhere", "A condition that the paper lacks."),
    }
}

rules! {
    pub enum Rule { Plus = "T_PLUS", If = "T_IF", Unused = "T_UNUSED" }
}

#[derive(Clone, Debug, Hash, PartialEq)]
pub enum Term {
    One,
    False,
    Plus(Box<[Term; 2]>),
    If(Box<[Term; 3]>),
}

impl Term {
    fn parts(&self) -> (&str, &[Term]) {
        match self {
            Self::One => ("1", &[]),
            Self::False => ("false", &[]),
            Self::Plus(parts) => ("+", &parts[..]),
            Self::If(parts) => ("if", &parts[..]),
        }
    }

    fn read<'a>(words: &mut impl Iterator<Item = &'a str>) -> Option<Self> {
        let word = words.next()?;
        let mut next = || Self::read(words);
        match word {
            "1" => Some(Self::One),
            "false" => Some(Self::False),
            "+" => Some(Self::Plus(Box::new([next()?, next()?]))),
            "if" => Some(Self::If(Box::new([next()?, next()?, next()?]))),
            "boom" => panic!("boom"),
            _ => None,
        }
    }

    pub fn is_number(&self, probe: &Probe) -> Option<bool> {
        match self {
            Self::One => Some(true),
            Self::False => Some(false),
            Self::Plus(parts) => {
                probe.fire(Rule::Plus);
                (parts[0].is_number(probe)? && parts[1].is_number(probe)?).then_some(true)
            }
            Self::If(parts) => {
                probe.fire(Rule::If);
                let (then, otherwise) = (parts[1].is_number(probe)?, parts[2].is_number(probe)?);
                (!parts[0].is_number(probe)? && probe.premise(Premise::BranchesAgree, then == otherwise))
                    .then_some(then)
            }
        }
    }

    /// `None` if it gets stuck, and otherwise whether the value is a number.
    fn run(&self) -> Option<bool> {
        match self {
            Self::One => Some(true),
            Self::False => Some(false),
            Self::Plus(parts) => (parts[0].run()? && parts[1].run()?).then_some(true),
            Self::If(parts) => parts[2].run(),
        }
    }
}

impl Case for Term {
    const EXTENSION: &'static str = "toy";

    fn print(&self) -> String {
        let (head, parts) = self.parts();
        parts.iter().fold(head.to_owned(), |text, part| format!("{text} {}", part.print()))
    }

    fn parse(text: &str) -> Result<Self, Diagnostic> {
        Self::read(&mut text.split_whitespace())
            .ok_or_else(|| Diagnostic::new(Class::Parse, "syntax", Span::default(), "expected a term"))
    }

    fn nodes(&self) -> usize {
        1 + self.parts().1.iter().map(Self::nodes).sum::<usize>()
    }

    fn simplifications(&self) -> Vec<Self> {
        self.parts().1.to_vec()
    }
}

fn term(choices: &mut Choices, number: bool, size: u32) -> Term {
    choices.span("term", |choices| {
        let inner = if size > 0 { 4 } else { 0 };
        match choices.weighted(&[1, if number { inner } else { 0 }, inner]) {
            Some(1) => Term::Plus(Box::new([term(choices, true, size / 2), term(choices, true, size / 2)])),
            Some(2) => {
                let (test, then) = (term(choices, false, size / 3), term(choices, number, size / 3));
                let near_miss = choices.chance(1, 50);
                Term::If(Box::new([test, then, term(choices, number != near_miss, size / 3)]))
            }
            _ if number => Term::One,
            _ => Term::False,
        }
    })
}

pub fn generate(choices: &mut Choices) -> Term {
    term(choices, true, choices.size())
}

pub fn safety(term: &Term, trial: &Trial) -> Outcome {
    term.is_number(trial.probe()).ok_or(NotHeld::Discarded("ill typed"))?;
    trial.count_step();
    term.run().map(drop).ok_or_else(|| NotHeld::refuted("stuck term", format!("{} is stuck", term.print())))
}

struct Toy;

impl Calculus for Toy {
    fn name(&self) -> &'static str {
        "toy"
    }

    fn extension(&self) -> &'static str {
        Term::EXTENSION
    }

    fn citation(&self) -> &'static str {
        "folklore"
    }

    fn switches(&self) -> &'static [Switch] {
        Premise::ALL
    }

    fn rules(&self) -> &'static [&'static str] {
        Rule::ALL
    }

    fn check(&self, text: &str, _: &Probe) -> Checked {
        Checked::new(Term::parse(text).map(drop))
    }

    fn evaluate(&self, text: &str, probe: &Probe, _: &EvalOptions) -> Result<Vec<Evaluation>, Diagnostic> {
        self.check(text, probe).verdict.map(|()| Vec::new())
    }

    fn generate(&self, choices: &mut Choices, _: bool) -> String {
        generate(choices).print()
    }
}

pub fn suite_with(properties: Vec<Property>) -> Suite {
    Suite::new(Toy, properties)
}

pub const CLAIM: Claim = Claim::new("it", "safety", "Theorem 1", "No term gets stuck.");

/// A suite of one property, `toy/it`.
pub fn suite_of(
    generate: fn(&mut Choices) -> Term,
    test: impl Fn(&Term, &Trial) -> Outcome + Send + Sync + 'static,
) -> Suite {
    suite_with(vec![Property::new(CLAIM, generate, test)])
}

pub fn suite() -> Suite {
    suite_of(generate, safety)
}

pub fn unsound() -> Rules {
    Rules::default().flip("toy/branches-agree")
}

/// The two smallest stuck terms that the unsound rules accept.
pub const SMALLEST: [&str; 2] = ["+ 1 if false 1 false", "+ if false 1 false 1"];

pub fn settings(seed: u64, rules: Rules, jobs: usize) -> Settings {
    let mut settings = Settings::new(seed);
    (settings.rules, settings.jobs) = (rules, jobs);
    settings
}

/// A run of the suite's first property.
pub fn run(suite: &Suite, settings: &Settings, cases: u64) -> Report {
    Run::new(&suite.properties()[0], settings).advance(Budget::Cases(cases), &mut |_| ()).clone()
}
