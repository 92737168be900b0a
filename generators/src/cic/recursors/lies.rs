//! Something false about a block, and a declaration that is accepted only if that is believed.

use std::rc::Rc;

use gainsay_calculi::cic::recursors::level::Level;
use gainsay_calculi::cic::recursors::local::{lambda, open_products};
use gainsay_calculi::cic::recursors::signature::{Constant, Role};
use gainsay_calculi::cic::recursors::syntax::{
    Block, Claim, Count, Declaration, Definition, Expr, Fact, Global, Kind, LOCAL, Term, generic, sort,
};
use gainsay_kit::generate::{Generate, choose, edit_term};

use super::declarations::TRIES;
use super::eliminations::Major;
use super::scope::{Generator, Scope};

/// How many declarations are drawn in search of one that needs the lie.
const USES: usize = 12;

impl Generator<'_> {
    /// Unless the lie `is_told`, the block is written as it is.
    pub(super) fn misread_block(&mut self, is_told: bool) {
        let accepted = (0..TRIES).find_map(|_| {
            let block = self.draw(Self::block)?;
            let known = self.kernel.signature.constants().len();
            self.kernel.declare(&block).is_ok().then_some((block, known))
        });
        let Some((Declaration::Block(honest), known)) = accepted else { return };
        let truth = self.kernel.signature.clone();
        let constants = &truth.constants()[known..];
        let mut block = honest.clone();
        for _ in 0..TRIES {
            block = honest.clone();
            if is_told {
                block.claims.extend(self.claim(constants));
            } else {
                self.simplify(&mut block);
            }
            self.kernel.forget_after(known);
            let Ok(()) = self.kernel.trust(&Declaration::Block(block.clone())) else { return };
            if self.kernel.signature.constants()[known..] != *constants {
                break;
            }
        }
        self.declarations.push((Declaration::Block(if is_told { block.clone() } else { honest }), true));
        let believed = self.kernel.signature.clone();
        let written = self.declarations.len();
        for _ in 0..USES {
            self.kernel.restart(believed.clone());
            self.declarations.truncate(written);
            if !self.draw(|it| it.use_of(&block)).is_some_and(|declaration| self.offer(declaration, true)) {
                continue;
            }
            self.kernel.restart(truth.clone());
            if self.declarations[written..].iter().any(|(declaration, _)| self.kernel.declare(declaration).is_err()) {
                return;
            }
        }
        self.declarations.truncate(written);
    }

    /// Makes `block` pass for a simpler one, of which a kernel allows more.
    fn simplify(&mut self, block: &mut Block) {
        let name = block.data[0].name.clone();
        let recursor = Global(format!("{name}.rec").into());
        let beliefs = [
            (None, 2),
            (Some((&name, Fact::Count(Count::Recursive, 0))), 1),
            (Some((&name, Fact::Count(Count::Indices, 0))), 1),
            (Some((&recursor, Fact::Count(Count::K, 1))), 1),
            (Some((&recursor, Fact::Large)), 1),
        ];
        match choose(self.choices, beliefs) {
            Some((about, fact)) => block.claims.push(Claim { about: about.clone(), fact }),
            None => block.data[0].constructors.truncate(1),
        }
    }

    fn claim(&mut self, constants: &[Rc<Constant>]) -> Option<Claim> {
        let recursors: Vec<_> = constants.iter().filter(|it| matches!(it.role, Role::Recursor(_))).collect();
        let about = *self.choices.pick(&recursors)?;
        let Role::Recursor(recursor) = &about.role else { return None };
        let claim = |about: &Constant, fact| Some(Claim { about: about.name.clone(), fact });
        self.by_one(&[
            ("count", 5, &|it| it.choices.pick(constants).and_then(|about| claim(about, it.miscount(about)?))),
            ("K", 3, &|_| claim(about, Fact::Count(Count::K, usize::from(!recursor.k)))),
            ("not recursive", 1, &|_| claim(constants.first()?, Fact::Count(Count::Recursive, 0))),
            ("large", 2, &|_| claim(about, Fact::Large)),
            ("type", 3, &|it| claim(about, Fact::Type(it.misstated(about, &about.ty)))),
            ("rule", 5, &|it| {
                let place = it.choices.below(recursor.rules.len());
                claim(about, Fact::Rule(place, it.other_rule(about, &recursor.rules.get(place)?.right)))
            }),
        ])
    }

    /// Any value for one of the numbers and flags that a `constant` has.
    fn miscount(&mut self, constant: &Constant) -> Option<Fact> {
        let can_be = |count, value| constant.role.clone().set(count, value).is_some();
        let counts: Vec<_> = Count::all().filter(|&count| can_be(count, 0)).collect();
        let count = *self.choices.pick(&counts)?;
        let is_flag = matches!(count, Count::K | Count::Recursive | Count::Reflexive);
        let value = self.choices.below(if is_flag { 2 } else { 4 });
        (!matches!(count, Count::Rules) || can_be(count, value)).then_some(Fact::Count(count, value))
    }

    /// Another right side for a rule of `recursor`. Most often it calls one of the variables that `right` binds.
    fn other_rule(&mut self, recursor: &Constant, right: &Term) -> Term {
        self.kernel.begin(&recursor.levels);
        self.levels = recursor.levels.clone();
        let Some((variables, _)) = self.kernel.type_of(right).ok().map(|ty| open_products(&ty)) else {
            return right.clone();
        };
        let draw = |it: &mut Self| {
            it.scope = Scope::default();
            let call = it.under(&variables, |it| it.any_call_of_variable(0))?;
            let (result, new) = (it.kernel.type_of(&call).ok()?, lambda(&variables, &call));
            // The type of a minor premise ends in a motive, which has an argument.
            (result.head().1 > 0 && new != *right && !new.has(LOCAL)).then_some(new)
        };
        let tries = if self.choices.chance(2, 3) { 2 * TRIES } else { 0 };
        (0..tries).find_map(|_| draw(self)).unwrap_or_else(|| self.misstated(recursor, right))
    }

    /// A term like `term`, which belongs to `constant`. It is well typed if one such is found.
    fn misstated(&mut self, constant: &Constant, term: &Term) -> Term {
        let mut new = term.clone();
        self.kernel.begin(&constant.levels);
        for _ in 0..4 * TRIES {
            new = self.edited_inside(term);
            if self.kernel.checked_type_of(&new).is_ok() && self.kernel.convertible(term, &new) == Ok(false) {
                break;
            }
        }
        new
    }

    /// `term` with one edit, most often under all its λs.
    fn edited_inside(&mut self, term: &Term) -> Term {
        let mut depth = 0;
        let mut body = term;
        while let Expr::Lambda(_, _, inner) = body.shape() {
            (depth, body) = (depth + 1, inner);
        }
        term.replace_subterm(term.nodes() - body.nodes(), &edit_term(self.choices, body, depth))
    }

    /// A declaration that depends on what is claimed of `block`.
    fn use_of(&mut self, block: &Block) -> Option<Declaration> {
        let claim = block.claims.first().filter(|it| matches!(it.fact, Fact::Large | Fact::Type(_)));
        if let Some(claim) = claim.filter(|_| self.choices.chance(1, 2)) {
            let constant = self.kernel.signature.get(&claim.about)?.clone();
            return Some(Declaration::Definition(Definition {
                kind: Kind::Regular,
                name: self.names.fresh("f"),
                levels: constant.levels.clone(),
                ty: constant.ty.clone(),
                body: generic(&constant.name, &constant.levels),
            }));
        }
        let major = self.major(2, &|it| block.data.iter().any(|data| data.name == it.name))?;
        // Without a claim, the recursor is not the one that a kernel has.
        if block.claims.is_empty() || self.choices.chance(1, 4) {
            return self.use_as_structure(&major);
        }
        // A wrong rule is seldom well typed, unless all motives are one type.
        let goal = self.choices.chance(2, 3).then(|| self.assume(&sort(Level::number(1))));
        self.may_assume = true;
        let term = self.eliminated(&major, goal.as_ref(), 0)?;
        let reduct = self.kernel.whnf(&term).ok()?;
        self.stated(&term, &reduct)
    }

    /// A projection from `major`, or an equation that holds by η.
    fn use_as_structure(&mut self, major: &Major) -> Option<Declaration> {
        if self.choices.chance(1, 2) {
            let field = self.projected(major)?;
            let ty = self.kernel.type_of(&field).ok()?;
            return Some(self.definition_of(&field, ty));
        }
        let expanded = self.kernel.signature.expanded(&major.value, &major.ty).filter(|_| self.choices.chance(2, 3));
        let other = expanded.unwrap_or_else(|| self.assume(&major.ty));
        self.stated(&major.value, &other)
    }
}
