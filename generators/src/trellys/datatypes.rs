//! Declarations of datatypes.

use std::rc::Rc;

use gainsay_calculi::trellys::program::{Constructor, Datatype, Place};
use gainsay_calculi::trellys::syntax::Relevance::{Irrelevant, Relevant};
use gainsay_calculi::trellys::syntax::{Binder, Expr, Term, TermExt};
use gainsay_kit::Level;
use gainsay_kit::generate::{Generate, when};

use super::features::NearMiss;
use super::scope::{Generator, binder};

impl Generator<'_> {
    pub(super) fn datatype(&mut self, name: &str, names: [&str; 3]) -> Rc<Datatype> {
        let datatype = self.scoped(|this| {
            let mut datatype = Datatype { name: name.into(), parameters: Vec::new(), constructors: None };
            for ninths in [5, 3] {
                datatype.parameters.extend(this.perhaps("parameter", ninths, 9, Self::parameter));
            }
            this.context.declare(&Rc::new(datatype.clone()));
            if this.choices.chance(1, 24) {
                return datatype;
            }
            let mut constructors: Vec<Constructor> = Vec::new();
            let is_empty = this.choices.chance(1, 16);
            for (name, sixteenths) in names.into_iter().zip([15, 11, 3]).filter(|_| !is_empty) {
                let declare = |this: &mut Self| this.constructor_declaration(name, &datatype, &constructors);
                let constructor = this.perhaps("constructor", sixteenths, 16, declare);
                constructors.extend(constructor);
            }
            Datatype { constructors: Some(constructors), ..datatype }
        });
        let datatype = Rc::new(datatype);
        self.context.declare(&datatype);
        self.datatypes.push(Rc::clone(&datatype));
        datatype
    }

    pub(super) fn parameter(&mut self) -> Binder {
        let ty = self.by_one(&[
            ("number", 2, &|_| Term::nat()),
            ("type", 1 + self.features.polymorphism, &|_| Term::star()),
            ("anything", 2, &|this| this.ty(2)),
        ]);
        let parameter = binder(Relevant, ty);
        self.bind(&parameter, NearMiss::ErasedVariable);
        parameter
    }

    fn constructor_declaration(&mut self, name: &str, datatype: &Datatype, siblings: &[Constructor]) -> Constructor {
        // A constructor is read with the number of parameters that its name had last, so that number has to agree.
        let alike = self.datatypes.iter().skip(1).filter(|other| other.parameters.len() == datatype.parameters.len());
        let others = siblings.iter().chain(alike.flat_map(|other| other.constructors()));
        let taken: Vec<_> = others.map(|other| other.name.clone()).collect();
        let reused = (!taken.is_empty() && self.misses(NearMiss::ReusedName, 1 + siblings.len() as u32 * 2))
            .then(|| self.choices.pick(&taken));
        let name = reused.flatten().cloned().unwrap_or_else(|| name.into());
        let fields = self.scoped(|this| {
            let field = |ninths| this.perhaps("field", ninths, 9, |this| this.field(datatype, !siblings.is_empty()));
            [6, 4, 2].into_iter().filter_map(field).collect()
        });
        Constructor { name, fields, place: Place::default() }
    }

    /// A field, which is then in scope. It may be of the datatype itself if `recursive` is set.
    pub(super) fn field(&mut self, datatype: &Datatype, recursive: bool) -> Binder {
        let (depth, count) = (self.context.depth(), datatype.parameters.len() as u32);
        let parameters: Vec<_> = (0..count).map(|level| Term::at_level(Level(level), depth)).collect();
        let itself = Term::new(Expr::Data(datatype.name.clone(), parameters.clone()));
        let ty = self.by_one(&[
            ("any", 5, &|_| None),
            // A parameter is equated with a term of its type.
            ("index", when(count > 0, 1 + self.features.equations), &|this| {
                let parameter = this.choices.pick(&parameters)?;
                let ty = this.context.type_of(parameter)?;
                Some(Term::equation(parameter.clone(), this.value(&ty, 2)?))
            }),
            ("itself", when(recursive, 3), &|_| Some(itself.clone())),
            ("another instance", when(recursive, 1), &|this| this.instance(datatype, 2)),
            // The datatype may stand on either side of an arrow.
            ("function", when(recursive, 1), &|this| {
                let (itself, other) = (itself.clone(), this.ty(1));
                let (domain, range) = if this.choices.chance(1, 2) { (itself, other) } else { (other, itself) };
                Some(Expr::Pi(binder(this.relevance(), domain), range.shift(1)).into())
            }),
            ("claim", self.features.equations, &|this| Some(this.claim(3))),
        ]);
        let ty = ty.unwrap_or_else(|| match self.facts(|_| true).into_iter().next() {
            Some(latest) => self.type_about(latest, 3),
            None => self.ty(3),
        });
        let is_proof = matches!(*ty, Expr::Eq(..));
        let relevance = if is_proof && self.choices.chance(1, 2) { Irrelevant } else { self.relevance() };
        // The types of later fields may mention this one anywhere.
        self.bind(&binder(Relevant, ty.clone()), NearMiss::ErasedField);
        binder(relevance, ty)
    }
}
