//! Definitions, and the loop that draws a declaration until the kernel accepts one, or a near miss is made.

use std::rc::Rc;

use gainsay_calculi::cic::recursors::features::Feature;
use gainsay_calculi::cic::recursors::level::Level;
use gainsay_calculi::cic::recursors::local::{Local, lambda, pi};
use gainsay_calculi::cic::recursors::signature::Constant;
use gainsay_calculi::cic::recursors::syntax::{Declaration, Definition, Kind, LOCAL, Term, sort};
use gainsay_kit::Declarations;
use gainsay_kit::generate::{Generate, NearMisses, choose, when};

use super::features::NearMiss;
use super::scope::{Generator, Scope};

/// How often a declaration is drawn before it is given up.
pub(super) const TRIES: usize = 4;

impl Generator<'_> {
    pub(super) fn hypotheses(&mut self, most: usize) {
        for _ in 0..most {
            if !self.choices.chance(2, 3) {
                break;
            }
            let ty = self.any_type(2);
            self.assume(&ty);
        }
    }

    pub(super) fn definition(&mut self) -> Option<Declaration> {
        self.hypotheses(3);
        let budget = self.budget();
        let (body, ty) = self.any_term(budget)?;
        Some(self.definition_of(&body, ty))
    }

    /// A definition that takes a proof apart.
    fn definition_from_proof(&mut self) -> Option<Declaration> {
        let is_proposition = |it: &Constant| *it.ty.arrows().1 == sort(Level::Zero);
        let major = self.major(2, &is_proposition)?;
        let body = if self.choices.chance(1, 2) { self.projected(&major) } else { self.eliminated(&major, None, 2) }?;
        let ty = self.kernel.type_of(&body).ok()?;
        Some(self.definition_of(&body, ty))
    }

    pub(super) fn definition_of(&mut self, body: &Term, mut ty: Term) -> Declaration {
        if self.choices.chance(1, 4) {
            ty = self.convertible_with(&ty);
        }
        let keeps_all = self.choices.chance(1, 3);
        let arguments = if keeps_all { self.scope.hypotheses() } else { self.scope.needed_by(&[body, &ty]) };
        Declaration::Definition(self.defined(&arguments, body, &ty))
    }

    pub(super) fn defined(&mut self, arguments: &[Local], body: &Term, ty: &Term) -> Definition {
        let is_proof = self.kernel.level_of(ty) == Ok(Level::Zero);
        let is_data = arguments.is_empty() && self.levels.is_empty() && self.kernel.signature.datatype_of(ty).is_some();
        let kinds = [
            (Kind::Regular, 8),
            (Kind::Evaluated, when(is_data && !is_proof, 24)),
            (Kind::Abbreviation, 2),
            (Kind::Irreducible, 2),
            (Kind::Theorem, self.features.if_on(Feature::Theorem, when(is_proof, 12))),
            (Kind::Opaque, self.features.if_on(Feature::Opaque, 2)),
        ];
        Definition {
            kind: choose(self.choices, kinds),
            name: self.names.fresh("f"),
            levels: self.levels.clone(),
            ty: pi(arguments, ty),
            body: lambda(arguments, body),
        }
    }

    pub(super) fn good_declaration(&mut self, is_wanted: bool) {
        let draw = self.kind_of_declaration(when(is_wanted, 4));
        self.good(draw, is_wanted);
    }

    /// Adds the first of a few draws that the kernel accepts.
    fn good(&mut self, draw: fn(&mut Self) -> Option<Declaration>, is_wanted: bool) {
        for _ in 0..TRIES {
            if self.draw(draw).is_some_and(|declaration| self.offer(declaration, is_wanted)) {
                return;
            }
        }
    }

    fn kind_of_declaration(&mut self, equations: u32) -> fn(&mut Self) -> Option<Declaration> {
        let blocks = if self.names.is_unused() { 8 } else { 2 };
        let kinds: [(fn(&mut Self) -> _, _); 3] =
            [(Self::block, blocks), (Self::definition, 3), (Self::equation, equations)];
        choose(self.choices, kinds)
    }

    /// Adds `declaration` if the kernel accepts it.
    pub(super) fn offer(&mut self, declaration: Declaration, is_wanted: bool) -> bool {
        let is_accepted = is_closed(&declaration) && self.kernel.declare(&declaration).is_ok();
        if is_accepted {
            self.declarations.push((declaration, is_wanted));
        }
        is_accepted
    }

    pub(super) fn near_miss(&mut self) {
        let kinds = [
            (NearMiss::Equation, 8),
            (NearMiss::Goal, 3),
            (NearMiss::Elimination, 3),
            (NearMiss::Level, 2),
            (NearMiss::Occurrence, 3),
            (NearMiss::Edit, 8),
            (NearMiss::Delusion, 4),
            (NearMiss::Lie, self.features.if_on(Feature::Claim, 6)),
        ];
        let near_miss = choose(self.choices, kinds);
        self.choices.note_near_miss(("of recursors", near_miss));
        let draw = match near_miss {
            NearMiss::Lie | NearMiss::Delusion => return self.misread_block(near_miss == NearMiss::Lie),
            NearMiss::Equation => Self::equation,
            NearMiss::Elimination => Self::definition_from_proof,
            NearMiss::Level | NearMiss::Occurrence => Self::block,
            NearMiss::Goal | NearMiss::Edit => self.kind_of_declaration(2),
        };
        if near_miss == NearMiss::Elimination && self.choices.chance(1, 2) {
            self.good(|it| it.block_at(Level::Zero), false);
        }
        let drawn = (0..TRIES).find_map(|_| {
            self.near_misses = NearMisses::only(near_miss, 1);
            self.draw(draw)
        });
        if let Some(declaration) = drawn {
            let declaration = if near_miss == NearMiss::Edit { self.edited(declaration) } else { declaration };
            self.declarations.push((declaration, true));
        }
    }

    /// Draws a declaration in an empty scope, with level parameters of its own.
    pub(super) fn draw(&mut self, draw: impl FnOnce(&mut Self) -> Option<Declaration>) -> Option<Declaration> {
        let declaration = self.span("declaration", |this| {
            let on = this.features.weight(Feature::LevelParameter);
            let count = choose(this.choices, [(0, 3), (1, 4 * on), (2, 3 * on), (3, on)]);
            this.levels = ["u", "v", "w"][..count].iter().copied().map(Rc::from).collect();
            this.scope = Scope::default();
            this.may_assume = this.choices.chance(2, 3);
            this.kernel.begin(&this.levels);
            draw(this)
        });
        let most_nodes = 60 + 20 * self.choices.size() as usize;
        let is_small = |it: &Declaration| it.all_terms().iter().map(|term| term.nodes()).sum::<usize>() <= most_nodes;
        declaration.filter(|it| self.kernel.spend(1).is_ok() && is_small(it) && is_closed(it))
    }

    /// The nodes to spend on the main term of a declaration.
    pub(super) fn budget(&mut self) -> usize {
        1 + self.choices.below(1 + self.choices.size() as usize / 3)
    }
}

/// A term can carry off the variable that stands for a datatype, which is seldom in scope.
fn is_closed(declaration: &Declaration) -> bool {
    !declaration.all_terms().iter().any(|term| term.has(LOCAL))
}
