//! The reference evaluator: the three reduction rules, on erased terms.

use std::collections::BTreeSet;

use gainsay_engine::Probe;
use gainsay_kit::{Fuel, Fueled, Index, Name, Rewriting, Shifting, deep};

use super::erase::erase;
use super::rules::Rule;
use super::switches::Premise;
use super::syntax::{Case, Expr, Flavour, Match, Mode, Program, Term, spine};

pub struct Reducer<'a> {
    pub probe: &'a Probe,
    pub fuel: &'a Fuel,
}

/// The case that a match on a constructor takes, and the constructor's arguments.
fn selected(matching: &Match) -> Option<(&Case, Vec<Term>)> {
    let (head, arguments) = spine(&matching.scrutinee);
    let case = matching.cases.iter().find(|case| case.constructor == *head && case.binders.len() == arguments.len())?;
    Some((case, arguments.into_iter().map(|(_, argument)| argument).collect()))
}

impl Rewriting for Reducer<'_> {
    type Shape = Expr;

    fn fuel(&self) -> &Fuel {
        self.fuel
    }

    fn is_redex(&self, term: &Term) -> bool {
        match &**term {
            Expr::Apply(_, function, _) => matches!(**function, Expr::Lambda(..)),
            Expr::Match(matching) => selected(matching).is_some(),
            _ => false,
        }
    }

    fn contract(&self, term: &Term) -> Fueled<Term> {
        let (rule, body, values) = match &**term {
            // (λ x . p1) p2  ⟶  [p2/x] p1
            Expr::Apply(_, function, argument) => match &**function {
                Expr::Lambda(.., body) => (Rule::ReduceBeta, body, vec![argument.clone()]),
                _ => return Ok(term.clone()),
            },
            Expr::Match(matching) => match (selected(matching), &matching.recursion) {
                (None, _) => return Ok(term.clone()),
                // μ' (c ps) { c us ↦ f }  ⟶  [ps/us] f
                (Some((case, arguments)), None) => (Rule::ReduceMuPrime, &case.body, arguments),
                // μ u . (c ps) { cases }  ⟶  [ps/us] [λ v . μ u . v { cases } / u] f
                (Some((case, arguments)), Some(name)) => {
                    let again = term.shift(1).replace_subterm(1, &Term::variable(0));
                    let function = Expr::Lambda(Mode::Kept, Name::Hint("v"), None, again).into();
                    let of_mu = [Expr::Escaped(name.clone()).into(), Expr::identity(), function];
                    (Rule::ReduceMu, &case.body, of_mu.into_iter().chain(arguments).collect())
                }
            },
            _ => return Ok(term.clone()),
        };
        self.probe.fire(rule);
        body.instantiate_within(&values, Shifting::when(self.probe.on(Premise::SubstitutionShifts)), self.fuel)
    }
}

impl Reducer<'_> {
    /// A step at the head.
    pub fn head_step(&self, term: &Term) -> Fueled<Option<Term>> {
        self.fuel.burn(1)?;
        let head = match &**term {
            _ if self.is_redex(term) => return self.contract(term).map(Some),
            Expr::Apply(_, function, _) => function,
            Expr::Match(matching) => &matching.scrutinee,
            _ => return Ok(None),
        };
        // The function and the scrutinee are both the first child.
        Ok(deep(|| self.head_step(head))?.map(|reduct| term.replace_subterm(1, &reduct)))
    }
}

impl Program {
    /// The erasure of `term`, a term in the scope of the first `depth` declarations, with their definitions put in.
    /// Only constructors are free in it.
    pub fn closed_erasure(&self, depth: usize, term: &Term, fuel: &Fuel) -> Fueled<Term> {
        fuel.burn(term.nodes() as u64)?;
        let mut closed = erase(term);
        // The innermost definition goes first, since it may mention those before it.
        let mut pending = BTreeSet::new();
        closed.for_each_free(0, &mut |index| _ = pending.insert(index));
        while let Some(index) = pending.pop_first() {
            let declaration = self.0[..depth].iter().nth_back(index as usize);
            let Some(value) = declaration.and_then(|declaration| declaration.form.term()) else { continue };
            let value = erase(value).shift(index + 1);
            value.for_each_free(0, &mut |index| _ = pending.insert(index));
            let mut copies = 0;
            closed.for_each_free(0, &mut |free| copies += usize::from(free == index));
            fuel.burn((closed.nodes() + copies * value.nodes()) as u64)?;
            closed = closed.map_free(0, &mut |binders, free| {
                if free == index { value.shift(binders) } else { Term::variable(binders + free) }
            });
        }
        Ok(closed)
    }
}

/// Whether `term` is a variable applied to explicit arguments, and if so, which and to how many.
pub fn constructor_form(term: &Term) -> Option<(Index, usize)> {
    let (head, arguments) = spine(term);
    let Expr::Variable(index) = **head else { return None };
    Some((index, arguments.iter().filter(|(flavour, _)| *flavour == Flavour::Explicit).count()))
}
