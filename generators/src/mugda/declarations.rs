//! The order of a program's declarations, its blocks of functions, and the lets that use them.

use gainsay_calculi::mugda::check::Value;
use gainsay_calculi::mugda::syntax::{Block, Declaration, Expr, Function, Id, Let, Term, Typed};
use gainsay_kit::generate::{Generate, weight_in};
use gainsay_kit::{Index, Level};

use super::clauses::Design;
use super::datatypes::Purpose;
use super::features::{Feature, NearMiss};
use super::scope::{Budget, Generator, Role, Scope};

/// How often a declaration is attempted before the program goes on without it.
const ATTEMPTS: usize = 3;

impl Generator<'_> {
    pub(super) fn declarations(&mut self) {
        self.declaration(1, 1, |this| this.datatype(Purpose::Anything));
        if self.has(Feature::EarlyFunction) {
            self.declaration(1, 1, |this| this.block(false));
        }
        if self.has(Feature::Detours) {
            self.one_block();
        } else if self.has(Feature::Absurdity) {
            self.towards_absurdity();
        } else if self.has(Feature::Consumers) {
            self.consumers_and_a_cofun();
        } else if self.has(Feature::Values) {
            self.datatypes_and_values();
        } else {
            self.any_declarations();
        }
    }

    fn one_block(&mut self) {
        let corecursive = self.has(Feature::Codata);
        if corecursive {
            self.declaration(1, 1, |this| this.datatype(Purpose::Codata));
        }
        let one_in = if self.has(Feature::HigherOrder) { 1 } else { 8 };
        self.declaration(1, one_in, |this| this.datatype(Purpose::Anything));
        // An earlier function, which the block may call.
        self.declaration(1, if corecursive { 2 } else { 8 }, |this| {
            let outside = (this.features.clone(), this.granted.clone());
            this.features.turn_off(Feature::Detours);
            this.granted.turn_off(NearMiss::FreeCall);
            let declared = this.block(false);
            (this.features, this.granted) = outside;
            declared
        });
        self.declaration(1, 1, |this| this.block(this.has(Feature::Codata)));
    }

    fn consumers_and_a_cofun(&mut self) {
        self.declaration(1, 1, |this| this.datatype(Purpose::Codata));
        if self.has(Feature::Parameters) {
            self.declaration(1, 1, |this| this.datatype(Purpose::Container));
        }
        if self.has(Feature::LargeElimination) {
            self.declaration(1, 1, |this| this.datatype(Purpose::Anything));
            self.declaration(1, 1, |this| this.block(false));
            self.features.turn_off(Feature::LargeElimination);
        }
        self.declaration(1, 1, |this| this.block(false));
        if self.choices.chance(3, 4) {
            self.granted.turn_off(NearMiss::AnyResult);
            self.granted.turn_off(NearMiss::LooseSize);
        }
        self.declaration(1, 1, |this| this.block(true));
    }

    fn towards_absurdity(&mut self) {
        self.declaration(1, 1, |this| this.empty_datatype());
        if self.has(Feature::Parameters) {
            self.declaration(4, 5, |this| this.datatype(Purpose::Container));
        }
        self.declaration(1, 1, |this| this.datatype(Purpose::Anything));
        self.declaration(1, 1, |this| this.block(false));
        self.declaration(u32::from(!self.ends_in_a_let()), 2, |this| this.block(false));
    }

    fn datatypes_and_values(&mut self) {
        self.declaration(1, 2, |this| this.datatype(Purpose::Anything));
        self.declaration(1, 1, |this| this.datatype(Purpose::Anything));
        for _ in 0..2 {
            self.declaration(1, 1, |this| {
                let datatype = this.some_datatype(|family| !family.constructors.is_empty())?;
                let constructors = &this.evaluator.signature.as_data(&datatype.into())?.0.constructors;
                let constructor = *this.choices.pick(constructors)?;
                let constructor = this.global(constructor, Role::Defined)?;
                let (scope, budget) = (Scope::default(), this.budget(6));
                let (body, ty) = this.application(&scope, &constructor, constructor.outline.arrows, None, budget)?;
                let mut ty = this.quote(&scope, &ty)?;
                if this.grants(NearMiss::OtherPart) {
                    ty = this.with_another_part(&scope, &ty)?;
                    this.granted.turn_off(NearMiss::OtherPart);
                }
                this.declare_let(ty, body, true).map(drop)
            });
        }
    }

    fn any_declarations(&mut self) {
        let enriching = [Feature::Parameters, Feature::Indices, Feature::Equations, Feature::HigherOrder];
        let is_rich = enriching.into_iter().any(|feature| self.has(feature));
        let is_sparse = self.granted.has_any() || self.has(Feature::Variants) || self.has(Feature::Codata);
        if self.has(Feature::Parameters) && !self.has(Feature::LargeTypes) {
            let tenths = if self.grants(NearMiss::AnyOccurrence) { 9 } else { 3 };
            self.declaration(tenths, 10, |this| this.datatype(Purpose::Container));
        }
        let twentieths = weight_in(&[
            ("codata comes instead", self.has(Feature::Codata), 2),
            ("a feature needs it", is_rich, 19),
            ("otherwise", true, 4),
        ]);
        self.declaration(twentieths, 20, |this| this.datatype(Purpose::Anything));
        for _ in 0..2 {
            if self.has(Feature::Codata) && !self.ends_in_a_let() {
                self.declaration(19, 20, |this| this.datatype(Purpose::Codata));
                self.declaration(19, 20, |this| this.block(true));
            }
        }
        if self.has(Feature::Codata) && self.has(Feature::Indices) && !self.has(Feature::Variants) {
            self.declaration(2, 3, |this| this.datatype(Purpose::Predicate));
        }
        for round in 0..self.choices.size().div_ceil(15).max(1) {
            let (is_used, one_in) = (self.ends_in_a_let(), if is_sparse { 20 } else { 5 });
            self.declaration(u32::from(is_used), one_in, |this| this.datatype(Purpose::Anything));
            let tenths = weight_in(&[
                ("nothing is used yet", !is_used, 10),
                ("the program is to be small", is_sparse, if round == 0 { 6 } else { 1 }),
                ("otherwise", true, 3),
            ]);
            self.declaration(tenths, 10, |this| {
                let corecursive = this.uses(Feature::Codata, 1, 3);
                this.block(corecursive)
            });
            let twentieths = weight_in(&[
                ("nothing is used yet", !self.ends_in_a_let(), 19),
                ("the program is to be small", is_sparse, 2),
                ("otherwise", true, 3),
            ]);
            self.declaration(twentieths, 20, |this| this.global_let());
        }
        for _ in 0..2 {
            if self.has(Feature::Calls) && !self.calls_a_fun() {
                self.declaration(19, 20, |this| this.block(false));
            }
        }
        if self.has(Feature::Variants) {
            self.declaration(19, 20, |this| this.variants());
        }
    }

    fn ends_in_a_let(&self) -> bool {
        matches!(self.declarations.last(), Some(Declaration::Let(_)))
    }

    fn calls_a_fun(&self) -> bool {
        self.declarations.windows(2).any(|pair| match pair {
            [Declaration::Block(block), Declaration::Let(first)] if !block.corecursive => {
                let has_clauses = |function: &&Function| !function.clauses.is_empty();
                block.functions.iter().filter(has_clauses).any(|it| first.body.head_constant() == Some(&it.head.name))
            }
            _ => false,
        })
    }

    /// Makes a declaration about `times` in `out_of`.
    fn declaration(&mut self, times: u32, out_of: u32, declare: fn(&mut Self) -> Option<()>) {
        self.perhaps("declaration", times, out_of, |this| {
            (0..ATTEMPTS).find_map(|_| {
                this.refresh();
                this.span("attempt", declare)
            })
        });
    }

    /// The budget of a term that is a `part` of a whole one.
    pub(super) fn budget(&self, part: u32) -> Budget {
        (self.choices.size().min(300) / part) as Budget + 1
    }

    /// A block of functions, and then uses of each.
    fn block(&mut self, corecursive: bool) -> Option<()> {
        let mut block = Block { corecursive, functions: Vec::new() };
        let mut designs = Vec::new();
        let (mut ty, mut focus) = self.function_type(corecursive)?;
        loop {
            let head = self.names.fresh('f', ty.clone());
            let head =
                self.perhaps_retyped(head, corecursive).filter(|head| focus < head.ty.arrows().0.len().max(1))?;
            designs.push(self.design(&head, focus, corecursive));
            block.functions.push(Function { head, clauses: [].into() });
            if designs.len() == 3 || !self.uses(Feature::Mutual, if designs.len() == 1 { 3 } else { 1 }, 5) {
                break;
            } else if self.choices.chance(1, 2) {
                (ty, focus) = self.function_type(corecursive)?;
            }
        }
        self.evaluator.declare_block(&block).ok()?;
        self.left_sides.clear();
        self.helpers.clear();
        let outside = self.globals.len();
        let defined = self.define(&mut block, &designs);
        self.globals.truncate(outside);
        defined?;
        let ids: Vec<Id> = block.functions.iter().map(|function| function.head.name.id).collect();
        block.functions.append(&mut self.helpers);
        self.evaluator.signature.enable(&block);
        self.refresh();
        for function in &block.functions {
            self.globals.extend(self.global(function.head.name.id, Role::Defined));
            self.put_in_play(&function.head.ty);
        }
        self.declarations.push(Declaration::Block(block));
        if corecursive || !self.has(Feature::Consumers) {
            self.uses_of(&ids);
        }
        Some(())
    }

    fn perhaps_retyped(&mut self, head: Typed, corecursive: bool) -> Option<Typed> {
        if !self.has(Feature::Edit) {
            return Some(head);
        }
        let block = Block { corecursive, functions: vec![Function { head, clauses: [].into() }] };
        self.perhaps_edited(Declaration::Block(block)).heads().pop().cloned()
    }

    fn design(&mut self, head: &Typed, focus: usize, corecursive: bool) -> Design {
        let domains = head.ty.arrows().0;
        let size = domains.iter().position(|domain| *domain.shape() == Expr::Size);
        let is_index = |place: &usize| {
            let index = Level(*place as u32).index(focus as u32);
            index.is_some_and(|Index(index)| domains[focus].mentions(index))
                && domains[*place].head_constant().is_some()
        };
        let indices: Vec<usize> = (0..focus).filter(is_index).collect();
        let principal = match size {
            Some(size) if corecursive || self.choices.chance(2, 3) => size,
            _ if !indices.is_empty() && (self.takes(NearMiss::WrongDot, 5, 6) || self.choices.chance(1, 4)) => {
                indices[self.choices.below(indices.len())]
            }
            _ if self.choices.chance(1, 6) => self.choices.below(domains.len()),
            _ => focus,
        };
        let arity =
            if self.choices.chance(1, 8) { self.choices.below(domains.len()).max(focus + 1) } else { domains.len() };
        let arity = arity.min(domains.len());
        Design { function: head.name.id, corecursive, arity, focus, principal, budget: self.budget(5) }
    }

    fn define(&mut self, block: &mut Block, designs: &[Design]) -> Option<()> {
        for (function, design) in block.functions.iter().zip(designs) {
            // A call says nothing of an argument that the callee's clauses do not take.
            let principal = if design.principal < design.arity { design.principal } else { usize::MAX };
            self.globals.push(self.global(function.head.name.id, Role::Recursive { principal })?);
        }
        for (function, design) in block.functions.iter_mut().zip(designs) {
            let ty: Value = self.evaluator.signature.get(function.head.name.id)?.ty.clone();
            function.clauses = self.clauses(&ty, design)?.into();
        }
        Some(())
    }

    fn global_let(&mut self) -> Option<()> {
        let (body, ty, _) = self.anything(&Scope::default(), self.budget(3))?;
        let id = self.declare_let(ty, body, true)?;
        self.globals.extend(self.global(id, Role::Defined));
        Some(())
    }

    pub(super) fn declare_let(&mut self, ty: Term, body: Term, eval: bool) -> Option<Id> {
        let definition = Let { head: self.names.fresh('t', ty), body, eval };
        let id = definition.head.name.id;
        self.evaluator.declare_let(&definition).ok()?;
        self.declarations.push(Declaration::Let(definition));
        Some(id)
    }
}
