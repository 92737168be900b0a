//! Whether a parameter may be declared positive, by a test that errs on the safe side.

use gainsay_calculi::mugda::check::Kind;
use gainsay_calculi::mugda::syntax::{Data, Expr, Term};
use gainsay_kit::{Index, Level};

use super::scope::Generator;

impl Generator<'_> {
    /// Whether the parameter at `place` is plainly strictly positive.
    pub(super) fn is_positive_parameter(&self, data: &Data, place: usize) -> bool {
        let is_positive_in = |ty: &Term, depth: usize| {
            Level(place as u32).index(depth as u32).is_some_and(|Index(index)| self.is_positive(data, place, ty, index))
        };
        let mut later = data.parameters.iter().enumerate().skip(place + 1);
        !data.parameters[place].is_family_over_sizes()
            && later.all(|(depth, parameter)| is_positive_in(&parameter.ty, depth))
            && data.constructors.iter().all(|constructor| {
                let mut fields = constructor.ty.arrows().0.into_iter().zip(data.parameters.len()..);
                fields.all(|(field, depth)| is_positive_in(field, depth))
            })
    }

    /// Whether the variable `index`, which is the parameter at `place` of `data`, is plainly strictly positive in `ty`.
    pub(super) fn is_positive(&self, data: &Data, place: usize, ty: &Term, index: u32) -> bool {
        let (head, arguments) = ty.spine();
        let is_positive_at =
            |position| match ty.head_constant().map(|name| (name, self.evaluator.signature.kind(name.id))) {
                Some((name, _)) if *name == data.head.name => position == place,
                Some((_, Some(Kind::Data(family)))) => family.is_positive(position),
                _ => false,
            };
        match head.shape() {
            Expr::Pi(_, domain, codomain) => {
                !domain.mentions(index) && self.is_positive(data, place, codomain, index + 1)
            }
            Expr::Variable(_) | Expr::Constant(_) => arguments.iter().enumerate().all(|(position, argument)| {
                !argument.mentions(index)
                    || (is_positive_at(position) && self.is_positive(data, place, argument, index))
            }),
            _ => !ty.mentions(index),
        }
    }
}
