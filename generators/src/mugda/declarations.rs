//! The order of a program's declarations, its blocks of functions, and the lets that use them.

use gainsay_calculi::mugda::check::Value;
use gainsay_calculi::mugda::syntax::{Block, Declaration, Expr, Function, Id, Let, Term};

use super::Generator;
use super::clauses::Design;
use super::features::Feature;
use super::scope::{Role, Scope};
use super::terms::Budget;

/// How often a declaration is attempted before the program goes on without it.
const ATTEMPTS: usize = 3;

impl Generator<'_> {
    pub(super) fn declarations(&mut self) {
        self.declaration(1, 1, |this| this.datatype(false));
        let is_rich = [Feature::Parameters, Feature::Indices, Feature::HigherOrder].into_iter().any(|it| self.has(it));
        self.declaration(if is_rich { 9 } else { 4 }, 10, |this| this.datatype(false));
        if self.has(Feature::Codata) {
            self.declaration(9, 10, |this| this.datatype(true));
            self.declaration(9, 10, |this| this.block(true));
        }
        for round in 0..self.choices.size().div_ceil(15).max(1) {
            self.declaration(if is_rich { 3 } else { 1 }, 10, |this| this.datatype(false));
            self.declaration(if round == 0 { 19 } else { 8 }, 20, |this| {
                let corecursive = this.uses(Feature::Codata, 1, 4);
                this.block(corecursive)
            });
            self.declaration(3, 10, |this| this.global_let());
        }
        if self.has(Feature::Variants) {
            self.declaration(19, 20, |this| this.variants());
        }
    }

    /// Makes a declaration about `times` in `out_of`.
    fn declaration(&mut self, times: u32, out_of: u32, declare: fn(&mut Self) -> Option<()>) {
        self.span("declaration", |this| {
            if this.choices.chance(times, out_of) {
                (0..ATTEMPTS).find_map(|_| {
                    this.refresh();
                    this.span("attempt", declare)
                });
            }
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
            designs.push(self.design(&ty, focus, corecursive));
            block.functions.push(Function { head: self.constant('f', ty.clone()), clauses: [].into() });
            if designs.len() == 3 || !self.uses(Feature::Mutual, if designs.len() == 1 { 3 } else { 1 }, 5) {
                break;
            } else if self.choices.chance(1, 2) {
                (ty, focus) = self.function_type(corecursive)?;
            }
        }
        self.evaluator.declare_block(&block).ok()?;
        let outside = self.globals.len();
        let defined = self.define(&mut block, &designs);
        self.globals.truncate(outside);
        defined?;
        self.evaluator.signature.enable(&block);
        self.refresh();
        let ids: Vec<Id> = block.functions.iter().map(|function| function.head.name.id).collect();
        for function in &block.functions {
            self.globals.extend(self.global(function.head.name.id, Role::Defined));
            self.put_in_play(&function.head.ty);
        }
        self.declarations.push(Declaration::Block(block));
        for (place, id) in ids.into_iter().enumerate() {
            for tenths in [10, 4].into_iter().skip(place.min(1)) {
                self.span("use", |this| {
                    this.choices.chance(tenths, 10).then(|| (0..ATTEMPTS).find_map(|_| this.use_function(id)))
                });
            }
        }
        Some(())
    }

    fn design(&mut self, ty: &Term, focus: usize, corecursive: bool) -> Design {
        let domains = ty.arrows().0;
        let size = domains.iter().position(|domain| *domain.shape() == Expr::Size);
        let principal = match size {
            Some(size) if corecursive || self.choices.chance(2, 3) => size,
            _ if self.choices.chance(1, 5) => self.choices.below(domains.len()),
            _ => focus,
        };
        let arity =
            if self.choices.chance(1, 8) { self.choices.below(domains.len()).max(focus + 1) } else { domains.len() };
        Design { corecursive, arity: arity.min(domains.len()), focus, principal, budget: self.budget(5) }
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

    /// An `eval let` that applies a function to all its arguments.
    fn use_function(&mut self, id: Id) -> Option<()> {
        self.refresh();
        let (scope, head) = (Scope::default(), self.global(id, Role::Defined)?);
        let budget = self.choices.below(self.budget(3) as usize) as Budget + 2;
        let (body, ty) = self.application(&scope, &head, head.outline.arrows, None, budget)?;
        self.declare_let(self.quote(&scope, &ty)?, body, true).map(drop)
    }

    fn global_let(&mut self) -> Option<()> {
        let (body, ty, _) = self.anything(&Scope::default(), self.budget(3))?;
        let id = self.declare_let(ty, body, true)?;
        self.globals.extend(self.global(id, Role::Defined));
        Some(())
    }

    pub(super) fn declare_let(&mut self, ty: Term, body: Term, eval: bool) -> Option<Id> {
        let definition = Let { head: self.constant('t', ty), body, eval };
        let id = definition.head.name.id;
        self.evaluator.declare_let(&definition).ok()?;
        self.declarations.push(Declaration::Let(definition));
        Some(id)
    }
}
