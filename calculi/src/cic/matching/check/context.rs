//! The variables in scope.

use gainsay_kit::{Fueled, Index, Name};

use super::Kernel;
use crate::cic::matching::printer::show;
use crate::cic::matching::syntax::{Expr, Match, Sort, Term};
use crate::cic::{Answer, Partial};

pub(super) struct Local {
    pub(super) name: Name,
    pub(super) ty: Term,
    pub(super) value: Option<Term>,
    /// The number of variables that its type and value are under. Those of a clause are under all its slots, since
    /// unification may solve a variable by a later one.
    pub(super) depth: u32,
}

impl Kernel<'_> {
    pub fn depth(&self) -> u32 {
        self.context.len() as u32
    }

    pub fn bind(&mut self, name: &Name, ty: &Term, value: Option<&Term>) {
        self.context.push(Local { name: name.clone(), ty: ty.clone(), value: value.cloned(), depth: self.depth() });
    }

    /// Leaves all but the outermost `depth` variables.
    pub fn leave_to(&mut self, depth: u32) {
        self.context.truncate(depth as usize);
    }

    /// Runs `judge`, and then leaves the variables that it has bound.
    pub fn scoped<T>(&mut self, judge: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.depth();
        let result = judge(self);
        self.leave_to(depth);
        result
    }

    /// Runs `judge` under one more variable.
    pub fn under<T>(&mut self, name: &Name, ty: &Term, judge: impl FnOnce(&mut Self) -> T) -> T {
        self.scoped(|kernel| {
            kernel.bind(name, ty, None);
            judge(kernel)
        })
    }

    fn local(&self, index: u32) -> Option<&Local> {
        self.context.get(Index(index).level(self.depth())?.0 as usize)
    }

    pub fn name_of_variable(&self, index: u32) -> &str {
        self.local(index).map_or("", |local| local.name.as_str())
    }

    pub fn type_of_variable(&self, index: u32) -> Option<Term> {
        self.local(index).map(|local| local.ty.shift(self.depth() - local.depth))
    }

    pub fn value_of_variable(&self, index: u32) -> Option<Term> {
        let local = self.local(index)?;
        Some(local.value.as_ref()?.shift(self.depth() - local.depth))
    }

    /// The variable with the de Bruijn level `level`.
    pub fn variable_at(&self, level: u32) -> Term {
        Term::variable(self.depth() - 1 - level)
    }

    /// The de Bruijn level of `term`, if it is a variable.
    pub fn level_of(&self, term: &Term) -> Option<u32> {
        if let Expr::Variable(index) = term.shape() { self.depth().checked_sub(index.0 + 1) } else { None }
    }

    pub fn show(&self, term: &Term) -> String {
        if term.nodes() > 2000 { "…".to_owned() } else { show(term, self.context.iter().map(|local| &local.name)) }
    }

    /// Binds what `parent` binds in its child at `position`, which is `count` variables.
    pub fn enter(&mut self, parent: &Term, position: usize, count: u32) -> Fueled<()> {
        let depth = self.depth() + count;
        match parent.shape() {
            _ if count == 0 => {}
            Expr::Pi(name, domain, _) | Expr::Lambda(name, domain, _) => self.bind(name, domain, None),
            Expr::Let(name, ty, value, _) => self.bind(name, ty, Some(value)),
            Expr::Match(it) => drop(self.enter_match(it, position).defined()?),
            Expr::Fix(fix) => {
                for (place, function) in fix.functions.iter().enumerate() {
                    self.bind(&function.name, &function.ty.shift(place as u32), None);
                }
            }
            _ => {}
        }
        // A term that was taken on trust may be ill typed, and still has to be walked.
        self.leave_to(depth);
        while self.depth() < depth {
            self.bind(&Name::Hint("x"), &Sort::Type(u32::MAX - 1).term(), None);
        }
        Ok(())
    }

    fn enter_match(&mut self, it: &Match, position: usize) -> Partial<()> {
        let ty = self.type_of(&it.scrutinee)?;
        let instance = self.instance(&ty)?;
        match position.checked_sub(2) {
            None => self.bind_motive(&instance, &it.names),
            Some(place) => {
                self.bind_fields(&instance, &it.branches[place].constructor, &it.branches[place].names).map(drop)
            }
        }
    }

    /// `term` with each child replaced by what `replace` makes of it and its position, in the child's own context.
    pub fn map_inside(
        &mut self,
        term: &Term,
        replace: &mut dyn FnMut(&mut Self, usize, &Term) -> Fueled<Term>,
    ) -> Fueled<Term> {
        let mut positions = 0..;
        term.try_map(|count, child| {
            let position = positions.next().unwrap_or_default();
            self.scoped(|kernel| kernel.enter(term, position, count).and_then(|()| replace(kernel, position, child)))
        })
    }
}
