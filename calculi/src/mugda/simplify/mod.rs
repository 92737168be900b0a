//! Smaller programs like a given one, for the last stage of shrinking.

mod arguments;
mod clauses;
mod constants;

use gainsay_engine::Probe;
use gainsay_kit::{Change, Declarations, Name};

use super::reference::{Reach, Reducer, Strategy};
use super::syntax::{Declaration, Expr, Pattern, Program, Term};

/// A term with more nodes than this is not searched for subterms to hoist.
const LARGEST: usize = 400;

/// How many atoms are tried in the place of a variable that is no longer bound.
const FILLERS: usize = 8;

impl Declarations for Program {
    type Shape = Expr;

    fn with_terms(&self, replace: &mut Change<'_, Expr>) -> Self {
        self.map_terms(|_, term| replace(term))
    }
}

impl Program {
    /// The number of expression and pattern nodes, with one more for each declared constant.
    pub(super) fn node_count(&self) -> usize {
        let mut nodes = self.declarations.iter().map(|declaration| declaration.heads().len()).sum();
        self.for_each_term(|term| nodes += term.nodes());
        self.clauses().for_each(|clause| clause.for_each_pattern(|_| nodes += 1));
        nodes
    }

    /// Well-scoped programs with fewer nodes, the boldest first.
    pub(super) fn smaller(&self) -> Vec<Self> {
        let probe = Probe::repaired();
        let unfolding = Unfolding(Reducer::new(self, &probe));
        let mut smaller = self.without_one_constant(&unfolding);
        smaller.extend(self.without_sizes());
        smaller.extend(self.with_simpler_clauses());
        let identity = Expr::Lambda(Name::Hint("x"), Term::variable(0)).into();
        let fillers: Vec<_> = self.atoms(self.declarations.len()).into_iter().take(FILLERS).chain([identity]).collect();
        smaller.extend(self.without_one_argument(&fillers));
        smaller.extend(self.with_one_term_simpler(&unfolding));
        let nodes = self.node_count();
        smaller.retain(|program| program.node_count() < nodes);
        smaller
    }

    /// Visits every outermost term.
    pub fn for_each_term(&self, mut visit: impl FnMut(&Term)) {
        for declaration in &self.declarations {
            declaration.heads().iter().for_each(|head| visit(&head.ty));
            if let Declaration::Data(data) = declaration {
                data.parameters.iter().for_each(|parameter| visit(&parameter.ty));
            }
        }
        self.lets().for_each(|definition| visit(&definition.body));
        for clause in self.clauses() {
            visit(&clause.body);
            clause.for_each_pattern(|pattern| {
                if let Pattern::Dot(term) = pattern {
                    visit(term);
                }
            });
        }
    }

    /// The datatypes and constructors without arguments of the first `declarations`.
    fn atoms(&self, declarations: usize) -> Vec<Term> {
        let datatypes = self.declarations[..declarations].iter().filter(|it| matches!(it, Declaration::Data(_)));
        datatypes
            .flat_map(Declaration::heads)
            .filter(|head| head.ty.nodes() == 1)
            .map(|head| head.name.term())
            .collect()
    }

    /// The programs in which one subterm has given way to a part of itself, to what it unfolds to, or to an atom.
    fn with_one_term_simpler(&self, unfolding: &Unfolding<'_>) -> Vec<Self> {
        let mut owners = Vec::new();
        self.map_terms(|slot, term| {
            owners.push(slot.declaration);
            term.clone()
        });
        self.with_one_term(&mut |place, term| {
            if term.nodes() > LARGEST {
                return Vec::new();
            }
            term.simplifications(&self.atoms(owners[place]), &|part| Some(unfolding.unfolded(part)))
        })
    }
}

struct Unfolding<'a>(Reducer<'a>);

impl Unfolding<'_> {
    /// `term` after its first step, and after those that remove each λ that this brings to the head of an application.
    fn unfolded(&self, term: &Term) -> Term {
        let strategy = Strategy { outermost: true, rightmost: false, reach: Reach::OutsideBinders };
        let step = self.0.step(term, strategy).filter(|step| step.reduct.nodes() <= LARGEST);
        step.map_or_else(|| term.clone(), |step| contracted(&contracted(&step.reduct)))
    }
}

/// `term` with each β-redex contracted, from the inside out, unless that makes it too large.
fn contracted(term: &Term) -> Term {
    term.rewritten(&mut |part| {
        let Expr::Apply(function, argument) = part.shape() else { return None };
        let Expr::Lambda(_, body) = function.shape() else { return None };
        (part.nodes() <= LARGEST).then(|| body.substitute_one(argument))
    })
}
