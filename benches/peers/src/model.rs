//! A model as a [`Calculus`], so that its properties make a suite. No command line runs on it, so it reads no files.

use gainsay_engine::{
    Calculus, Case, Checked, Choices, Class, Diagnostic, EvalOptions, Evaluation, Probe, Span, Switch,
};

pub(crate) struct Model<T> {
    pub(crate) name: &'static str,
    pub(crate) citation: &'static str,
    pub(crate) switches: &'static [Switch],
    pub(crate) generate: fn(&mut Choices) -> T,
}

impl<T: Case> Calculus for Model<T> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn extension(&self) -> &'static str {
        T::EXTENSION
    }

    fn citation(&self) -> &'static str {
        self.citation
    }

    fn switches(&self) -> &'static [Switch] {
        self.switches
    }

    fn rules(&self) -> &'static [&'static str] {
        &[]
    }

    fn check(&self, text: &str, probe: &Probe) -> Checked {
        Checked::new(self.evaluate(text, probe, &EvalOptions::default()).map(drop))
    }

    fn evaluate(&self, _: &str, _: &Probe, _: &EvalOptions) -> Result<Vec<Evaluation>, Diagnostic> {
        Err(Diagnostic::new(Class::Limit, "model", Span::default(), "a model reads no files"))
    }

    fn generate(&self, choices: &mut Choices, _near_miss: bool) -> String {
        (self.generate)(choices).print()
    }
}
