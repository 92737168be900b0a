//! The call graph of a program's predicates and definitions.

use gainsay_kit::calls::Picture;
use rustc_hash::FxHashSet;

use super::program::{Program, Role};
use super::syntax::{Expr, TermExt, mark};

impl Program {
    /// A predicate calls those that its axioms have as goals, and a definition those that it mentions. A circle of
    /// definitions is red, since writing it out has no end. The picture is empty if nothing calls itself.
    pub fn call_graph(&self) -> Picture {
        let mut picture = Picture::default();
        for axiom in &self.declarations {
            let Role::Axiom(predicate, _) = &axiom.role else { continue };
            let mut rest = &axiom.ty;
            while let Expr::Pi(_, _, goal, codomain) = rest.shape() {
                // A variable that the rest mentions is found by unification, and is no goal.
                if let (Expr::Constant(callee), false) =
                    (TermExt::head(goal.target().0).shape(), codomain.mentions_any(0..1))
                {
                    picture.add_call(predicate, callee);
                }
                rest = codomain;
            }
        }
        let defined: FxHashSet<_> = self.definitions().map(|(declaration, _)| &declaration.name).collect();
        for (declaration, value) in self.definitions() {
            value.for_each_marked(mark::CONSTANT, &mut |leaf| match leaf.shape() {
                Expr::Constant(callee) if defined.contains(callee) => picture.add_call(&declaration.name, callee),
                _ => {}
            });
        }
        picture.mark_loop_among(&Vec::from_iter(defined));
        if picture.has_cycle() { picture } else { Picture::default() }
    }
}
