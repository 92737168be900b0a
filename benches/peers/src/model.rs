//! A model as a [`Calculus`], so that its properties make a suite.

use gainsay_engine::{
    Calculus, Case, Checked, Choices, Class, Diagnostic, Ending, EvalOptions, Evaluation, Probe, Span, Switch,
};

pub(crate) struct Model<T> {
    pub(crate) name: &'static str,
    pub(crate) citation: &'static str,
    pub(crate) switches: &'static [Switch],
    pub(crate) generate: fn(&mut Choices) -> T,
    pub(crate) is_typed: fn(&T, &Probe) -> bool,
    /// The term after one step, or how its evaluation has ended.
    pub(crate) step: fn(&T, &Probe) -> Result<T, Ending>,
}

impl<T: Case> Model<T> {
    fn typed(&self, text: &str, probe: &Probe) -> Result<T, Diagnostic> {
        let ill_typed = || Diagnostic::new(Class::Type, "typing", Span::from(0..text.len()), "this term has no type");
        Some(T::parse(text)?).filter(|term| (self.is_typed)(term, probe)).ok_or_else(ill_typed)
    }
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
        Checked::new(self.typed(text, probe).map(drop))
    }

    fn evaluate(&self, text: &str, probe: &Probe, options: &EvalOptions) -> Result<Vec<Evaluation>, Diagnostic> {
        let (mut term, mut trace) = (self.typed(text, probe)?, Vec::new());
        for _ in 0..options.fuel {
            trace.extend(options.trace.then(|| term.print()));
            match (self.step)(&term, probe) {
                Ok(next) => term = next,
                Err(ending) => return Ok(vec![Evaluation::new("main", ending, Some(term.print()), trace)]),
            }
        }
        Ok(vec![Evaluation::new("main", Ending::OutOfFuel, None, trace)])
    }

    fn generate(&self, choices: &mut Choices, _near_miss: bool) -> String {
        (self.generate)(choices).print()
    }
}
