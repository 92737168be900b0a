//! Functions by clauses: their patterns, their bodies, and whether they cover every case.

use gainsay_engine::Class;
use gainsay_kit::{Fueled, Name, OutOfFuel, deep};

use super::context::Local;
use super::unify::Misfit;
use super::{Instance, Judged, Kernel, reject};
use crate::cic::Missing::Undefined;
use crate::cic::matching::signature::Matched;
use crate::cic::matching::syntax::{Clause, Expr, Function, Global, Pattern, Sort, Term, map_slots, slots};
use crate::cic::{Answer, Partial, Premise, Rule};

/// What a row of patterns stands for, under its slots.
pub struct Row {
    pub arguments: Vec<Term>,
    pub result: Term,
    /// The instances of datatypes that it takes apart.
    pub split: Vec<Instance>,
}

/// Why some clauses do not cover a case.
pub enum Uncovered {
    Missing(Vec<Pattern>),
    Undecided,
}

impl Kernel<'_> {
    /// Makes the slots of `patterns` the whole context, with the types that they get from a function of type `ty`.
    pub fn bind_row(&mut self, ty: &Term, patterns: &[Pattern]) -> Result<Row, Misfit> {
        let leaves = slots(patterns);
        self.context.clear();
        for leaf in &leaves {
            let name = if let Pattern::Variable(name) = leaf { name.clone() } else { Name::Hint("_") };
            self.context.push(Local { name, ty: Sort::SET.term(), value: None, depth: leaves.len() as u32 });
        }
        let mut split = Vec::new();
        let (arguments, result) = self.type_patterns(ty.clone(), patterns, &mut 0, &mut split)?;
        Ok(Row { arguments, result, split })
    }

    /// The terms that `patterns` stand for as arguments of a `ty`, and the type that is left.
    fn type_patterns(
        &mut self,
        mut ty: Term,
        patterns: &[Pattern],
        next_slot: &mut u32,
        split: &mut Vec<Instance>,
    ) -> Result<(Vec<Term>, Term), Misfit> {
        let mut terms = Vec::new();
        for pattern in patterns {
            let product = self.whnf(&ty)?;
            let Expr::Pi(_, domain, codomain) = product.shape() else {
                return Err(Misfit::Shape("there are too many patterns"));
            };
            let term = if let Pattern::Constructor(constructor, parts) = pattern {
                let wrong = Misfit::Shape("a constructor pattern has the wrong type, or too few parts");
                let instance = self
                    .instance(domain)
                    .defined()?
                    .filter(|it| it.data.constructors.contains(constructor))
                    .ok_or(wrong)?;
                let own = self.type_applied(constructor, &instance.parameters).defined()?.ok_or(wrong)?;
                let (fields, result) = self.type_patterns(own, parts, next_slot, split)?;
                let result = self.instance(&result).defined()?.filter(|it| !it.data.is_coinductive).ok_or(wrong)?;
                self.unify_all(&result.indices, &instance.indices)?;
                split.push(instance.clone());
                constructor.term().applied(instance.parameters.into_iter().chain(fields))
            } else {
                self.context[*next_slot as usize].ty = domain.clone();
                *next_slot += 1;
                self.variable_at(*next_slot - 1)
            };
            ty = codomain.substitute_one(&term);
            terms.push(term);
        }
        Ok((terms, ty))
    }

    /// For each constructor of the type of `slot` in the row that is bound: `patterns` with that one in the slot.
    pub fn refinements(&mut self, patterns: &[Pattern], slot: u32) -> Partial<Vec<Vec<Pattern>>> {
        let instance = self.type_of(&self.variable_at(slot)).and_then(|ty| self.instance(&ty))?;
        let refine = |constructor: &Global| {
            let depth = self.depth();
            let mut ty = self.type_applied(constructor, &instance.parameters)?;
            ty = self.bind_domains(&ty, usize::MAX)?;
            let fields = self.context.drain(depth as usize..).map(|field| Pattern::Variable(field.name)).collect();
            let pattern = matches!(ty.head().0.shape(), Expr::Global(_))
                .then(|| Pattern::Constructor(constructor.clone(), fields))
                .ok_or(Undefined)?;
            Ok(map_slots(patterns, &mut |place, leaf| match leaf {
                _ if place == slot as usize => pattern.clone(),
                // What a dot pattern says is under the old slots.
                Pattern::Dot(_) => Pattern::Variable(Name::Hint("x")),
                _ => leaf.clone(),
            }))
        };
        instance.data.constructors.iter().map(refine).collect()
    }

    /// Whether some constructor fits `slot`, if that can be told. The row is bound before and after.
    pub fn is_inhabited(&mut self, ty: &Term, patterns: &[Pattern], slot: u32) -> Partial<bool> {
        let rows = self.refinements(patterns, slot)?;
        let misfits: Vec<_> = rows.iter().map(|row| self.bind_row(ty, row).err()).collect();
        let own = self.bind_row(ty, patterns).err();
        if own.iter().chain(misfits.iter().flatten()).any(|misfit| *misfit == Misfit::OutOfFuel) {
            return Err(OutOfFuel.into());
        }
        let all_conflict = misfits.iter().all(|misfit| *misfit == Some(Misfit::Conflict));
        (own.is_none() && (all_conflict || misfits.contains(&None))).then_some(!all_conflict).ok_or(Undefined)
    }

    pub(super) fn check_clauses(&mut self, function: &Function) -> Judged<()> {
        let target = self.sort_of_type(&function.ty)?;
        for clause in &function.clauses {
            self.check_clause(function, clause, target)?;
        }
        let uncovered = self.uncovered(&function.ty, &function.clauses)?;
        self.context.clear();
        let message = match uncovered {
            _ if self.probe.premise(Premise::ClausesCover, uncovered.is_none()) => return Ok(()),
            Some(Uncovered::Missing(_)) => format!("the clauses of `{}` miss a case", function.name),
            _ => format!("it cannot be told whether the clauses of `{}` cover every case", function.name),
        };
        reject(Class::Coverage, "coverage", &function.ty, message)
    }

    fn check_clause(&mut self, function: &Function, clause: &Clause, target: Sort) -> Judged<()> {
        self.probe.fire(Rule::Clause);
        let at = clause.body.as_ref().unwrap_or(&function.ty);
        let row = match self.bind_row(&function.ty, &clause.patterns) {
            Ok(row) => row,
            Err(Misfit::OutOfFuel) => return Err(OutOfFuel.into()),
            Err(Misfit::Shape(message)) => return reject(Class::Type, "clause", at, message),
            Err(Misfit::Conflict | Misfit::Stuck) => {
                return reject(Class::Type, "clause", at, "the indices of a pattern do not unify");
            }
        };
        for instance in &row.split {
            self.check_elimination(&instance.data, target, at)?;
        }
        for (slot, leaf) in (0..).zip(slots(&clause.patterns)) {
            match leaf {
                Pattern::Dot(term) => {
                    let variable = self.variable_at(slot);
                    let ty = self.infer(&variable)?;
                    self.check(term, &ty)?;
                    if !self.convertible(&variable, term)? {
                        return reject(Class::Type, "dot pattern", term, "this is not what the other patterns force");
                    }
                }
                Pattern::Absurd => {
                    let is_empty =
                        self.is_inhabited(&function.ty, &clause.patterns, slot).is(|has_value| !has_value)?;
                    if !self.probe.premise(Premise::AbsurdIsEmpty, is_empty) {
                        let message = "the type of an absurd pattern may have a value";
                        return reject(Class::Coverage, "absurd pattern", at, message);
                    }
                }
                _ => {}
            }
        }
        clause.body.as_ref().map_or(Ok(()), |body| self.check(body, &row.result))
    }

    /// The first case of a function of type `ty` that `clauses` do not cover. It leaves some row bound.
    pub fn uncovered(&mut self, ty: &Term, clauses: &[Clause]) -> Fueled<Option<Uncovered>> {
        self.cover(ty, clauses, Vec::new())
    }

    /// Whether the clauses before `place` cover all that the one there matches.
    pub fn is_unreachable(&mut self, ty: &Term, clauses: &[Clause], place: usize) -> Fueled<bool> {
        Ok(self.cover(ty, &clauses[..place], clauses[place].patterns.clone())?.is_none())
    }

    /// Splits `case` on what the first clause that may match it is waiting for.
    fn cover(&mut self, ty: &Term, clauses: &[Clause], mut case: Vec<Pattern>) -> Fueled<Option<Uncovered>> {
        let mut row = match self.bind_row(ty, &case) {
            Ok(row) => row,
            Err(Misfit::OutOfFuel) => return Err(OutOfFuel),
            Err(Misfit::Conflict) => return Ok(None),
            Err(_) => return Ok(Some(Uncovered::Undecided)),
        };
        self.spend(1 + case.len())?;
        for clause in clauses {
            let force = &mut |term: &Term| self.whnf(term);
            match self.signature.bind(&clause.patterns, &mut row.arguments, force, &mut Vec::new())? {
                None => return Ok(None),
                Some(Matched::TooFewArguments) => {
                    case.push(Pattern::Variable(Name::Hint("x")));
                    return deep(|| self.cover(ty, clauses, case));
                }
                Some(Matched::Blocked(term)) => {
                    let cases = self.level_of(&term).ok_or(Undefined).and_then(|slot| self.refinements(&case, slot));
                    let Some(cases) = cases.defined()? else { return Ok(Some(Uncovered::Undecided)) };
                    return cases
                        .into_iter()
                        .find_map(|case| deep(|| self.cover(ty, clauses, case)).transpose())
                        .transpose();
                }
                Some(_) => {}
            }
        }
        Ok(Some(Uncovered::Missing(case)))
    }
}
