//! The datatypes that a program may start with, and the removal of those that it does not use.

use std::rc::Rc;

use gainsay_calculi::cic::recursors::check::Kernel;
use gainsay_calculi::cic::recursors::parse;
use gainsay_calculi::cic::recursors::signature::Constant;
use gainsay_calculi::cic::recursors::syntax::{CONSTANT, Declaration, Global, Program, head_constant};
use gainsay_engine::Probe;
use gainsay_kit::Declarations;
use rustc_hash::FxHashSet;

use super::scope::{FUEL, Generator};

/// How many of the first entries every program may use.
const ALWAYS: usize = 4;

thread_local! {
    /// Each declaration, with its constants.
    static LIBRARY: Vec<(Declaration, Vec<Rc<Constant>>)> = {
        let probe = Probe::repaired();
        let entry = |declaration: Declaration| {
            let mut kernel = Kernel::new(&probe, FUEL);
            kernel.trust(&declaration).expect("the library is small");
            (declaration, kernel.signature.constants().to_vec())
        };
        parse(include_str!("library.cic")).unwrap_or_default().declarations.into_iter().map(entry).collect()
    };
}

impl Generator<'_> {
    pub(super) fn open_library(&mut self) {
        LIBRARY.with(|library| {
            for (place, (declaration, constants)) in library.iter().enumerate() {
                if place < ALWAYS || self.choices.chance(1, 3) {
                    self.declarations.push((declaration.clone(), false));
                    constants.iter().for_each(|constant| self.kernel.signature.share(constant));
                }
            }
        });
    }

    /// The declarations that are wanted for their own sake, and those that they use.
    pub(super) fn finish(self) -> Program {
        let mut used = FxHashSet::<Global>::default();
        let mut declarations = Vec::new();
        for (declaration, is_wanted) in self.declarations.into_iter().rev() {
            if is_wanted || used.iter().any(|name| declaration.declares(name)) {
                for term in declaration.all_terms() {
                    term.for_each_marked(CONSTANT, &mut |leaf| used.extend(head_constant(leaf).cloned()));
                }
                declarations.push(declaration);
            }
        }
        declarations.reverse();
        Program { declarations }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_library_is_accepted() {
        let library = parse(include_str!("library.cic")).unwrap();
        assert!(library.declarations.len() > ALWAYS);
        assert_eq!(Kernel::new(&Probe::repaired(), FUEL).program(&library), Ok(()));
    }
}
