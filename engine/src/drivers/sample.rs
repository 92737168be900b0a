//! Our generators as the `Arbitrary` of `quickcheck` and of `arbitrary`, for use in anyone's own tests.

use std::fmt;
use std::ops::Deref;
use std::rc::Rc;

use arbitrary::Unstructured;
use quickcheck::{Arbitrary, Gen};

use crate::choices::edits::{Pass, complexity};
use crate::choices::source::Source;
use crate::choices::{Choices, DEFAULT_SIZE, Recording};
use crate::property::{Case, panics};

/// A generator as a type, which is how `quickcheck` and `arbitrary` look for one.
pub trait Generator: 'static {
    /// What it makes.
    type Case: Case;

    /// A case, as a function of `choices` alone.
    fn generate(choices: &mut Choices) -> Self::Case;

    /// Whether one of the [simplifications](Case::simplifications) of a case may stand for one that is generated. By
    /// default none may, and a sample is shrunk by its choices alone.
    fn admits(_case: &Self::Case) -> bool {
        false
    }
}

/// A case of the generator `G`, to which it dereferences. `quickcheck` shrinks it by our edits of its choices and then of
/// its terms, and shows it as text.
pub struct Sample<G: Generator> {
    case: Rc<G::Case>,
    recording: Rc<Recording>,
    size: u32,
    /// Which of the simplifications was taken each time, from the case of the recording on.
    simplified: Vec<usize>,
}

impl<G: Generator> Sample<G> {
    fn draw(mut choices: Choices) -> (Self, Source) {
        let (case, size) = (Rc::new(G::generate(&mut choices)), choices.size());
        let (recording, source) = choices.finish();
        (Self { case, recording: Rc::new(recording), size, simplified: Vec::new() }, source)
    }

    /// The case, as a value of your own.
    pub fn case(&self) -> G::Case {
        let generated = G::generate(&mut Choices::replay(self.recording.values.clone(), self.size));
        self.simplified.iter().fold(generated, |case, &taken| case.simplifications().swap_remove(taken))
    }

    /// The body of a fuzz target: tests the case, and shrinks it on the spot if it fails.
    ///
    /// # Panics
    /// With the shrunk case, if `holds` is false of this one or panics.
    #[track_caller]
    pub fn assert(&self, holds: impl Fn(&Self) -> bool) {
        let fault = |sample: &Self| match panics::catch("The test", || holds(sample)) {
            Ok(true) => None,
            Ok(false) => Some("The test is false.".to_owned()),
            Err(panic) => Some(panic.explanation),
        };
        let Some(mut found) = fault(self).map(|fault| (self.clone(), fault)) else { return };
        let fails_alike = |sample: Self, earlier: &str| {
            fault(&sample).filter(|fault| fault.lines().next() == earlier.lines().next()).map(|fault| (sample, fault))
        };
        while let Some(smaller) = found.0.shrink().find_map(|sample| fails_alike(sample, &found.1)) {
            found = smaller;
        }
        panic!("This case fails:\n\n{}\n\n{}", found.0.print().trim_end(), found.1);
    }

    /// The samples of simpler choices. There are none once the terms have been simplified, which no choices would give.
    fn with_simpler_choices(&self) -> impl Iterator<Item = Self> + use<G> {
        let (edited, compared) = (self.clone(), self.clone());
        let passes = Pass::ALL.into_iter().filter(|_| self.simplified.is_empty());
        let sites: Vec<_> =
            passes.flat_map(|pass| (0..pass.sites(&self.recording)).map(move |site| (pass, site))).collect();
        let edits = sites.into_iter().flat_map(move |(pass, site)| pass.edits(&edited.recording, site, edited.size));
        edits.map(|choices| Self::draw(choices).0).filter(move |candidate| {
            complexity(candidate.nodes(), &candidate.recording) < complexity(compared.nodes(), &compared.recording)
        })
    }

    fn with_simpler_terms(self) -> impl Iterator<Item = Self> {
        let nodes = self.nodes();
        let admitted =
            self.simplifications().into_iter().enumerate().filter(move |(_, it)| it.nodes() < nodes && G::admits(it));
        admitted.map(move |(taken, case)| Self {
            case: Rc::new(case),
            simplified: [&self.simplified[..], &[taken]].concat(),
            ..self.clone()
        })
    }
}

impl<G: Generator> Deref for Sample<G> {
    type Target = G::Case;

    fn deref(&self) -> &G::Case {
        &self.case
    }
}

impl<G: Generator> Clone for Sample<G> {
    fn clone(&self) -> Self {
        let (case, recording) = (Rc::clone(&self.case), Rc::clone(&self.recording));
        Self { case, recording, size: self.size, simplified: self.simplified.clone() }
    }
}

impl<G: Generator> fmt::Debug for Sample<G> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.print())
    }
}

impl<G: Generator> Arbitrary for Sample<G> {
    fn arbitrary(generator: &mut Gen) -> Self {
        let size = u32::try_from(generator.size()).unwrap_or(u32::MAX);
        let lent = std::mem::replace(generator, Gen::from_size_and_seed(0, 0));
        let (sample, source) = Self::draw(Choices::new(Source::Quickcheck(Box::new(lent)), size));
        if let Source::Quickcheck(lent) = source {
            *generator = *lent;
        }
        sample
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(self.with_simpler_choices().chain(std::iter::once(self.clone()).flat_map(Self::with_simpler_terms)))
    }
}

impl<'a, G: Generator> arbitrary::Arbitrary<'a> for Sample<G> {
    fn arbitrary(input: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        let bytes = input.peek_bytes(input.len()).unwrap_or_default();
        let (sample, source) = Self::draw(Choices::from_bytes(bytes, DEFAULT_SIZE));
        if let Source::Bytes(_, used, _) = source {
            input.bytes(used)?;
        }
        Ok(sample)
    }
}
