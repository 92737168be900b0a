//! Solving a unification problem that is written out.

use gainsay_engine::Probe;
use gainsay_kit::{Fuel, Fueled, Index, Name};
use petgraph::algo::toposort;
use petgraph::graphmap::DiGraphMap;

use super::unknowns::Written;
use super::{Failure, Origin, Relation, Unified, Unifier};
use crate::caledon::program::{Declaration, Item, Role};
use crate::caledon::reduce::Reduce;
use crate::caledon::signature::Signature;
use crate::caledon::syntax::{Context, Expr, Term, TermExt, mark};

/// A mixed prefix, as a substitution that leaves its universal variables alone in the context.
#[derive(Default)]
pub struct Prefix {
    /// The term for each variable, and the number of universal variables that it lives among.
    values: Vec<(Term, u32)>,
    universals: u32,
}

impl Prefix {
    pub fn universal(&mut self) {
        self.universals += 1;
        self.values.push((Term::variable(0), self.universals));
    }

    pub fn existential(&mut self, value: Term) {
        self.values.push((value, self.universals));
    }

    pub fn apply(&self, term: &Term) -> Term {
        term.map_free(0, &mut |depth, index| match Index(index).entry(&self.values) {
            Some((value, universals)) => value.shift(self.universals - universals + depth),
            None => Term::escaped(&Name::Hint("x")),
        })
    }
}

/// The values that `problem` gives its existential variables, if it gives one to each.
pub fn planted(problem: &[Item]) -> Option<Vec<Term>> {
    let mut prefix = Prefix::default();
    let mut values = Vec::new();
    for item in problem {
        match item {
            Item::Forall(..) => prefix.universal(),
            Item::Exists(_, _, value) => {
                let value = prefix.apply(value.as_ref()?);
                values.push(value.clone());
                prefix.existential(value);
            }
            Item::Equation(..) => {}
        }
    }
    Some(values)
}

/// What the unifier makes of a problem.
pub struct Solution {
    /// For each existential variable: its name, the universal variables outside it, and its value among those.
    pub values: Vec<(Name, Context, Term)>,
    /// What the values leave open, as constants. `None` if a value or one of those would depend on itself.
    pub open: Option<Vec<Declaration>>,
    /// The equations that are still postponed.
    pub postponed: Vec<(Context, Term, Term)>,
}

/// Solves `problem`, and then asks that its existential variables have the values `instance`, as far as that goes.
pub fn solve_problem(
    problem: &[Item],
    instance: &[Term],
    signature: &Signature,
    probe: &Probe,
    fuel: &Fuel,
) -> Unified<Solution> {
    let mut unifier = Unifier::new(signature, probe, fuel);
    let mut prefix = Prefix::default();
    let mut values = Vec::new();
    for item in problem {
        match item.map(|term| prefix.apply(term)) {
            Item::Forall(name, ty) => {
                unifier.context.push((name, ty));
                prefix.universal();
            }
            Item::Exists(name, ty, _) => {
                let unknown = unifier.fresh(&ty, Origin::Hole)?;
                prefix.existential(unknown.clone());
                values.push((name, unifier.context.clone(), unknown));
            }
            Item::Equation(left, right) => unifier.equate(&left, &right)?,
        }
    }
    for ((_, context, unknown), value) in values.iter().zip(instance) {
        unifier.within(context.clone(), |unifier| unifier.require(Relation::Equal, unknown, value))?;
    }
    unifier.solution(values)
}

impl Unifier<'_> {
    /// The rules take the two sides of an equation to have one type, so that is asked for first. Two types need no
    /// more than to be types.
    fn equate(&mut self, left: &Term, right: &Term) -> Unified {
        let (one, other) = (self.type_of(left)?, self.type_of(right)?);
        let is_sort = |unifier: &Self, ty| unifier.force(ty).map(|ty| matches!(*ty, Expr::Sort(_)));
        if !is_sort(self, &one)? || !is_sort(self, &other)? {
            self.require(Relation::Equal, &one, &other)?;
        }
        self.require(Relation::Equal, left, right)
    }

    /// Whether an unknown stands rigidly in its own solution, directly or through others. This checks the occurs check,
    /// and shares no code with it.
    fn has_a_cycle(&self) -> Unified<bool> {
        let mut graph = DiGraphMap::<usize, ()>::new();
        for (unknown, value) in self.state.solutions() {
            let mut rigid = vec![value];
            while let Some(part) = rigid.pop() {
                self.fuel.burn(1)?;
                let (head, arguments) = part.spine();
                match &**head {
                    Expr::Unknown(other) => _ = graph.add_edge(unknown.0, other.0, ()),
                    Expr::Lambda(_, _, _, body) if arguments.is_empty() => rigid.push(body),
                    Expr::Pi(_, _, domain, codomain) => rigid.extend([domain, codomain]),
                    Expr::Constant(_) if self.value(head).is_none() => rigid.extend(arguments.iter().map(|it| it.1)),
                    _ => {}
                }
            }
        }
        Ok(toposort(&graph, None).is_err())
    }

    fn solution(&self, mut values: Vec<(Name, Context, Term)>) -> Unified<Solution> {
        if self.has_a_cycle()? {
            return Ok(Solution { values, open: None, postponed: Vec::new() });
        }
        let mut written = Written::default();
        let terms = values.iter().map(|(_, _, value)| self.resolve(value, &mut written)).collect::<Fueled<Vec<_>>>()?;
        let named = |term: &Term| {
            term.map_marked(mark::UNKNOWN, 0, &mut |_, leaf| match **leaf {
                Expr::Unknown(unknown) if !self.state.is_solved(unknown) => {
                    Some(Term::constant(&format!("?X{}", unknown.0)))
                }
                _ => None,
            })
        };
        let declared = |(leaf, ty): (Term, Term)| match &*named(&leaf) {
            Expr::Constant(name) => Some(Declaration::new(name.clone(), named(&ty), Role::Constant)),
            _ => None,
        };
        let open =
            self.parameters(&terms, &mut written)?.ok().and_then(|found| found.into_iter().map(declared).collect());
        values.iter_mut().zip(&terms).for_each(|((_, _, value), term)| *value = named(term));
        let postponed = self.state.postponed.iter().map(|constraint| {
            let [left, right] = [&constraint.left, &constraint.right].map(|side| self.resolve(side, &mut written));
            Ok((constraint.context.clone(), left?, right?))
        });
        Ok(Solution { values, open, postponed: postponed.collect::<Result<_, Failure>>()? })
    }
}
