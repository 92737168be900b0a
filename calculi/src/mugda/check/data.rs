//! Datatype declarations (sections 3.4.3 and 5.2.2).

use gainsay_engine::{Class, Diagnostic};

use super::evaluate::{Evaluating, Telescope};
use super::signature::Family;
use super::value::{Atom, Environment, Value};
use super::{Checker, Checking, Context, type_error};
use crate::mugda::Premise;
use crate::mugda::syntax::{Data, Expr, Term, Typed};
use gainsay_kit::{Level, Shape, try_any};

impl Checker<'_> {
    pub(super) fn data(&mut self, data: &Data) -> Checking<()> {
        let mut parameters = Context::default();
        for parameter in &data.parameters {
            self.is_type(&parameters, &parameter.ty)?;
            let takes_size = parameter.positive && parameter.is_family_over_sizes();
            if !self.probe.premise(Premise::PositiveParameterTakesNoSize, !takes_size) {
                let message = "a family of types over sizes may not be declared strictly positive";
                return Err(Diagnostic::new(Class::Positivity, "pos", parameter.ty.span(), message).into());
            }
            parameters = self.assume(&parameters, &parameter.name, &parameter.ty)?;
        }
        // Figure 3.7
        let (_, sort) = self.arguments(&parameters, data, &data.head.ty, true)?;
        if *sort.shape() != Expr::Set {
            return Err(type_error("DataType", sort.span(), "the type of a datatype must end in `Set`"));
        }
        let family = self.evaluator.declare_data(data)?;
        for constructor in &data.constructors {
            // Figure 3.8
            let (context, target) = match self.arguments(&parameters, data, &constructor.ty, true) {
                Err(_) if !self.probe.on(Premise::FieldsAreSmall) => {
                    self.arguments(&parameters, data, &constructor.ty, false)?
                }
                small => small?,
            };
            self.check(&context, target, &Value::SET)?;
            target_form(data, constructor)?;
            let ty = self.evaluator.evaluate(&data.under_parameters(&constructor.ty), &Environment::default())?;
            let telescope = self.evaluator.telescope(&ty)?;
            self.strictly_positive_constructor(data, constructor, &telescope)?;
            if data.sized && !self.waived.sizes && !self.uses_size_well(&family, &telescope)? {
                let message = "a constructor's size must be the size of each recursive field, and occur nowhere else";
                return Err(type_error("sizeCon", constructor.ty.span(), message));
            }
        }
        Ok(self.evaluator.declare_constructors(data, &family)?)
    }

    /// Checks the indices of a datatype or the fields of a constructor, and gives what follows them.
    fn arguments<'t>(
        &self,
        context: &Context,
        data: &Data,
        ty: &'t Term,
        small: bool,
    ) -> Checking<(Context, &'t Term)> {
        let mut context = context.clone();
        let mut rest = ty;
        if data.sized {
            // Figure 5.2
            let takes_size = matches!(ty.shape(), Expr::Pi(_, domain, _) if *domain.shape() == Expr::Size);
            let (Expr::Pi(name, size, codomain), true) = (ty.shape(), takes_size) else {
                let message = "in a sized declaration, this type must take a `Size` first";
                return Err(type_error("Figure 5.2", ty.span(), message));
            };
            (context, rest) = (self.assume(&context, name, size)?, codomain);
        }
        while let Expr::Pi(name, domain, codomain) = rest.shape() {
            if small { self.check(&context, domain, &Value::SET) } else { self.is_type(&context, domain) }?;
            (context, rest) = (self.assume(&context, name, domain)?, codomain);
        }
        Ok((context, rest))
    }

    /// Figure 3.11, for the datatype and for each parameter that is declared strictly positive.
    fn strictly_positive_constructor(&self, data: &Data, constructor: &Typed, ty: &Telescope) -> Checking<()> {
        let declared = data.parameters.iter().zip(&ty.arguments).filter(|(parameter, _)| parameter.positive);
        let parameters = declared.map(|(parameter, (generic, _))| (parameter.name.as_str(), Atom::Generic(*generic)));
        for (name, atom) in parameters.chain([(&*data.head.name.name, Atom::Constant(data.head.name.id))]) {
            for (position, (_, domain)) in ty.arguments.iter().enumerate() {
                if !self.evaluator.strictly_positive(atom, domain)? {
                    let parameters = data.parameters.iter().map(|parameter| &parameter.ty);
                    let written = parameters.chain(constructor.ty.arrows().0).nth(position).unwrap_or(&constructor.ty);
                    let message =
                        format!("`{name}` is not strictly positive in the type of `{}`", constructor.name.name);
                    return Err(Diagnostic::new(Class::Positivity, "sposc", written.span(), message).into());
                }
            }
        }
        Ok(())
    }

    /// `k ⊢ v sizeCon i D` (Figure 5.3). As the prose of section 5.2.2 asks, a recursive occurrence has exactly the size `i`.
    fn uses_size_well(&self, family: &Family, constructor: &Telescope) -> Evaluating<bool> {
        let evaluator = &self.evaluator;
        let Some(((size, _), fields)) = constructor.arguments[family.parameters()..].split_first() else {
            return Ok(false);
        };
        let size = Atom::Generic(*size);
        let misuse = |value: &Value| {
            Ok(match value.constant_spine() {
                Some((id, arguments)) if id == family.id => Some(!self.has_size(family, arguments, size, true)?),
                _ => value.is(size).then_some(true),
            })
        };
        let indices = constructor.result.spine().1.iter().skip(family.parameters() + 1);
        Ok(!try_any(fields, |(_, field)| evaluator.any_part(field, &misuse))?
            && !evaluator.occurs_in_any(size, indices)?)
    }

    /// Whether the `arguments` of a sized datatype have `size` as their size. The thesis lets it occur in the parameters
    /// as well, and in the other indices unless `indices_checked`.
    pub(super) fn has_size(
        &self,
        family: &Family,
        arguments: &[Value],
        size: Atom,
        indices_checked: bool,
    ) -> Evaluating<bool> {
        let Some((parameters, [index, indices @ ..])) = arguments.split_at_checked(family.parameters()) else {
            return Ok(false);
        };
        let in_indices = self.evaluator.occurs_in_any(size, indices)?;
        let elsewhere = in_indices || self.evaluator.occurs_in_any(size, parameters)?;
        Ok(family.sized
            && index.is(size)
            && !(indices_checked && in_indices)
            && self.probe.premise(Premise::SizeOnlyAsIndex, !elsewhere))
    }
}

/// Figures 3.5 and 5.2: a constructor's type ends in the datatype, its parameters, and the successor of its size.
fn target_form(data: &Data, constructor: &Typed) -> Checking<()> {
    let (fields, target) = constructor.ty.arrows();
    let arguments = target.spine().1;
    let depth = data.parameters.len() + fields.len();
    let is_variable = |term: &Term, level: usize| {
        Level(level as u32).index(depth as u32).is_some_and(|index| term.as_variable() == Some(index))
    };
    let has_parameters =
        (0..data.parameters.len()).all(|level| arguments.get(level).is_some_and(|it| is_variable(it, level)));
    if target.head_constant() != Some(&data.head.name) || !has_parameters {
        let message = format!("a constructor's type must end in `{}` and its parameters", data.head.name.name);
        return Err(type_error("Figure 3.5", target.span(), message));
    }
    let size = arguments.get(data.parameters.len()).map(|size| size.shape());
    if data.sized && !matches!(size, Some(Expr::Successor(size)) if is_variable(size, data.parameters.len())) {
        let message = "a constructor of size `i` must make a value of size `$ i`";
        return Err(type_error("Figure 5.2", target.span(), message));
    }
    Ok(())
}
