//! Near misses that know no typing rule.

use std::rc::Rc;

use gainsay_calculi::cic::recursors::syntax::{Declaration, Global, Kind, Term, generic};
use gainsay_kit::Declarations;
use gainsay_kit::generate::{choose, edit};

use super::scope::Generator;

#[derive(Clone, Copy)]
enum Edit {
    Term,
    /// A level parameter is dropped, or bound twice.
    Levels,
    /// It takes a name that something has already.
    Name,
    /// A leaf gives way to one of the names that are being declared.
    Circle,
    /// Another kind of definition, or another number of parameters.
    Header,
}

impl Generator<'_> {
    pub(super) fn edited(&mut self, mut declaration: Declaration) -> Declaration {
        let edits = [(Edit::Term, 24), (Edit::Levels, 2), (Edit::Name, 1), (Edit::Circle, 2), (Edit::Header, 3)];
        match (choose(self.choices, edits), &mut declaration) {
            (Edit::Term, declaration) => {
                edit(self.choices, &mut |visit| *declaration = declaration.with_terms(&mut |term| visit(term, 0, 1)));
            }
            (Edit::Levels, declaration) => {
                let mut levels = declaration.levels().to_vec();
                let last = levels.pop().unwrap_or_else(|| Rc::from("u"));
                if self.choices.chance(1, 2) {
                    levels.extend([last.clone(), last]);
                }
                *declaration.levels_mut() = levels.into();
            }
            (Edit::Name, Declaration::Definition(definition)) => {
                if let Some(taken) = self.constant(|_| true) {
                    definition.name = taken.name.clone();
                    self.declarations.iter_mut().for_each(|(it, is_wanted)| *is_wanted |= it.declares(&taken.name));
                }
            }
            (Edit::Name, Declaration::Block(block)) => {
                let data = &mut block.data[0];
                let taken =
                    data.constructors.first().map(|(name, _)| name.clone()).filter(|_| self.choices.chance(1, 2));
                if let Some((name, _)) = data.constructors.last_mut() {
                    *name = taken.unwrap_or_else(|| Global(format!("{}.rec", data.name).into()));
                }
            }
            (Edit::Circle, declaration) => *declaration = self.circular(declaration),
            (Edit::Header, Declaration::Definition(definition)) => definition.kind = Kind::Theorem,
            (Edit::Header, Declaration::Block(block)) => {
                block.parameters = (block.parameters + 2 * self.choices.below(2)).saturating_sub(1);
            }
        }
        declaration
    }

    fn circular(&mut self, declaration: &Declaration) -> Declaration {
        let names = declaration.globals();
        let own = generic(names[self.choices.below(names.len())], declaration.levels());
        let terms = declaration.all_terms();
        let old = &terms[self.choices.below(terms.len())];
        let position = if self.choices.chance(1, 2) { 0 } else { self.choices.below(old.nodes()) };
        let new = old.replace_subterm(position, &own);
        declaration.with_terms(&mut |term: &Term| if term.same(old) { new.clone() } else { term.clone() })
    }
}
