//! The forms that a program may use. Each case gets its own few, and those that a shrunk program still needs tell one
//! bug of a prover from another.

use gainsay_engine::Probe;
use gainsay_kit::{Declarations, Fueled, try_any};

use crate::cic::matching::check::{FILE_FUEL, Kernel};
use crate::cic::matching::syntax::{
    Conversion, Declaration, Expr, Fix, Global, Pattern, Program, Sort, Term, head_global, slots,
};
use crate::cic::words::words;

words! {
    pub enum Feature {
        Let = "let",
        /// A λ, a let or a match that is applied.
        Redex = "redex",
        Cast = "cast",
        CompiledCast = "compiled-cast",
        /// A match on something other than a variable.
        ComputedScrutinee = "computed-scrutinee",
        InnerFixpoint = "inner-fixpoint",
        /// A fixpoint whose body does not bind its structural argument by a λ.
        BareFixpoint = "bare-fixpoint",
        Mutual = "mutual",
        Cofixpoint = "cofixpoint",
        /// A recursive call among the arguments of another.
        NestedCall = "nested-call",
        /// A function that is defined by recursion, named with too few arguments.
        PartialCall = "partial-call",
        HigherOrder = "higher-order",
        LetField = "let-field",
        Parameter = "parameter",
        Index = "index",
        Prop = "prop",
        StrictProp = "strict-prop",
        /// A function that gives a type.
        ComputedType = "computed-type",
        Polymorphism = "polymorphism",
        Overlap = "overlap",
        /// A clause whose cases the earlier ones cover.
        Unreachable = "unreachable",
        Catchall = "catchall",
        ShortClause = "short-clause",
        Absurd = "absurd",
        Dot = "dot",
        TerminationDepth = "termination-depth",
    }
}

/// The features that `program` uses, in the order of [`Feature::ALL`].
pub fn of(program: &Program) -> Vec<Feature> {
    let mut survey = Survey::default();
    survey.note(Feature::TerminationDepth, program.termination_depth.is_some());
    for declaration in &program.declarations {
        survey.declaration(declaration);
    }
    survey.note(Feature::Unreachable, survey.found.contains(&Feature::Overlap) && has_unreachable(program) == Ok(true));
    survey.found.sort();
    survey.found
}

fn has_unreachable(program: &Program) -> Fueled<bool> {
    let probe = Probe::repaired();
    let mut kernel = Kernel::trusting(program, &probe, FILE_FUEL)?;
    try_any(program.declarations.iter().flat_map(Declaration::functions), |it| {
        try_any(0..it.clauses.len(), |place| kernel.is_unreachable(&it.ty, &it.clauses, place))
    })
}

#[derive(Default)]
struct Survey {
    found: Vec<Feature>,
    /// The recursive functions in scope, each with the number of arguments that a whole call has at least.
    globals: Vec<(Global, usize)>,
    levels: Vec<(u32, usize)>,
}

impl Survey {
    fn note(&mut self, feature: Feature, is_used: bool) {
        if is_used && !self.found.contains(&feature) {
            self.found.push(feature);
        }
    }

    fn declaration(&mut self, declaration: &Declaration) {
        self.note(Feature::Mutual, declaration.data().len() + declaration.functions().len() > 1);
        for data in declaration.data() {
            self.note(Feature::Parameter, data.parameters > 0);
            self.note(Feature::Index, data.ty.arrows().0.len() > data.parameters);
            for (_, ty) in &data.constructors {
                self.note(Feature::LetField, matches!(ty.arrows().1.shape(), Expr::Let(..)));
            }
        }
        let width = |clauses: &[crate::cic::matching::syntax::Clause]| {
            clauses.iter().map(|it| it.patterns.len()).max().unwrap_or(0)
        };
        self.globals = declaration.functions().iter().map(|it| (it.name.clone(), width(&it.clauses))).collect();
        for function in declaration.functions() {
            self.note(Feature::ComputedType, matches!(function.ty.arrows().1.shape(), Expr::Sort(_)));
            for (place, clause) in function.clauses.iter().enumerate() {
                let leaves = slots(&clause.patterns);
                self.note(Feature::Catchall, clause.is_catchall);
                self.note(Feature::ShortClause, clause.patterns.len() < width(&function.clauses));
                self.note(Feature::Absurd, clause.body.is_none());
                self.note(Feature::Dot, leaves.iter().any(|leaf| matches!(leaf, Pattern::Dot(_))));
                self.note(
                    Feature::Overlap,
                    function.clauses[..place].iter().any(|it| overlap(&it.patterns, &clause.patterns)),
                );
            }
        }
        if let Declaration::Definition(definition) = declaration {
            self.note(Feature::ComputedType, matches!(definition.ty.arrows().1.shape(), Expr::Sort(_)));
        }
        for term in declaration.all_terms() {
            self.term(&term, 0, false);
        }
    }

    fn term(&mut self, term: &Term, depth: u32, is_in_call: bool) {
        let (head, arguments) = term.spine();
        let wanted = match head.shape() {
            Expr::Variable(index) => self.levels.iter().find(|(level, _)| level + index.0 + 1 == depth).map(|it| it.1),
            Expr::Global(_) => self.globals.iter().find(|(name, _)| head_global(head) == Some(name)).map(|it| it.1),
            _ => None,
        };
        self.note(Feature::NestedCall, wanted.is_some() && is_in_call);
        self.note(Feature::PartialCall, wanted.is_some_and(|wanted| arguments.len() < wanted));
        self.note(
            Feature::Redex,
            !arguments.is_empty() && matches!(head.shape(), Expr::Lambda(..) | Expr::Let(..) | Expr::Match(_)),
        );
        let known = self.levels.len();
        match head.shape() {
            Expr::Let(..) => self.note(Feature::Let, true),
            Expr::Cast(_, _, Conversion::Lazy) => self.note(Feature::Cast, true),
            Expr::Cast(..) => self.note(Feature::CompiledCast, true),
            Expr::Match(it) => {
                self.note(Feature::ComputedScrutinee, !matches!(it.scrutinee.shape(), Expr::Variable(_)))
            }
            Expr::Sort(Sort::Prop) => self.note(Feature::Prop, true),
            Expr::Sort(Sort::Strict) => self.note(Feature::StrictProp, true),
            Expr::Pi(_, domain, _) => {
                self.note(Feature::HigherOrder, matches!(domain.shape(), Expr::Pi(..)));
                self.note(Feature::Polymorphism, matches!(domain.shape(), Expr::Sort(_)));
            }
            Expr::Fix(fix) => self.fixpoint(fix, depth),
            _ => {}
        }
        let inside = self.levels.split_off(known);
        for (count, child) in head.children() {
            self.levels.extend(inside.iter().filter(|_| count > 0));
            term.descend(|| self.term(&child, depth + count, is_in_call));
            self.levels.truncate(known);
        }
        for argument in arguments {
            term.descend(|| self.term(argument, depth, is_in_call || wanted.is_some()));
        }
    }

    fn fixpoint(&mut self, fix: &Fix, depth: u32) {
        self.note(Feature::InnerFixpoint, !self.levels.is_empty());
        self.note(Feature::Mutual, fix.functions.len() > 1);
        for (level, function) in (depth..).zip(&fix.functions) {
            self.note(Feature::Cofixpoint, function.argument.is_none());
            self.note(Feature::BareFixpoint, function.is_bare());
            self.levels.push((level, function.argument.map_or(0, |place| place + 1)));
        }
    }
}

/// Whether some arguments may match both rows.
fn overlap(ones: &[Pattern], others: &[Pattern]) -> bool {
    ones.iter().zip(others).all(|pair| match pair {
        (Pattern::Constructor(one, ones), Pattern::Constructor(other, others)) => one == other && overlap(ones, others),
        (one, other) => *one != Pattern::Absurd && *other != Pattern::Absurd,
    })
}
