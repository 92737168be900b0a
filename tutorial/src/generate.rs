use gainsay::engine::Choices;
use gainsay::engine::generate::{Context, NearMisses, Search, recent_first, swarm};

use crate::rules::normal;
use crate::syntax::{Form, Form::*, Term, leaf};

struct Builder<'a> {
    choices: &'a mut Choices,
    patience: u32,
    misses: NearMisses<Form>,
    ifs: u32,
}

impl Search for Builder<'_> {
    fn choices(&mut self) -> &mut Choices {
        self.choices
    }

    fn patience(&mut self) -> &mut u32 {
        &mut self.patience
    }
}

/// A function of a Boolean, whose type may depend on it, applied to one.
pub fn program(choices: &mut Choices, near_miss: bool) -> Option<Term> {
    let (size, ifs, empty) = (choices.size() / 2, swarm(choices, &[2, 6, 12]), Context::default());
    let mut builder = Builder { choices, patience: 200, misses: NearMisses::NONE, ifs };
    let codomain = builder.term(&empty.with(leaf(Bool)), &leaf(Type), size / 4)?;
    builder.misses = NearMisses::draw(builder.choices, if near_miss { 100 } else { 0 }, &[App, If]);
    let function = builder.term(&empty, &Term(Pi, vec![leaf(Bool), codomain]), size)?;
    Some(Term(App, vec![function, builder.term(&empty, &leaf(Bool), size / 4)?]))
}

impl Builder<'_> {
    /// A term of the type `goal`: a typing rule, read from its conclusion to its premises.
    fn term(&mut self, context: &Context<Term>, goal: &Term, size: u32) -> Option<Term> {
        let (goal, inner, size) = (normal(goal).ok()?, u32::from(size > 1), size / 2);
        let rules = [(Bool, 2), (Var(0), 6), (Fun, 8), (Pi, 2 * inner), (App, 2 * inner), (If, self.ifs * inner)];
        self.first_of("term", rules, |this, rule| match (rule, goal.0) {
            (Bool, Bool) => Some(leaf(Lit(this.choices.chance(1, 2)))),
            (Bool, Type) => this.choices.pick(&[leaf(Bool), leaf(Type)]).cloned(),
            (Var(_), _) => {
                let fits = context.iter().filter(|(index, ty)| normal(&ty.shift(index + 1)).as_ref() == Ok(&goal));
                recent_first(this.choices, fits.map(|(index, _)| leaf(Var(index))).collect())
            }
            (Fun, Pi) => this.binder(Fun, context, goal.1[0].clone(), &goal.1[1], 2 * size),
            (Pi, Type) => this.term(context, &goal, size).and_then(|from| this.binder(Pi, context, from, &goal, size)),
            (App, _) => {
                let domain = this.term(context, &leaf(Type), size / 2)?;
                let argument = this.premise(App, context, &domain, size)?;
                Some(Term(App, vec![this.term(context, &Term(Pi, vec![domain, goal.shift(1)]), size)?, argument]))
            }
            (If, _) => {
                let test = this.term(context, &leaf(Bool), size / 8)?;
                let motive = goal.substitute(0, &|index| leaf(Var(if test.0 == Var(index) { 0 } else { index + 1 })));
                let mut branch = |value| this.premise(If, context, &motive.instantiate(&leaf(Lit(value))), size);
                Some(Term(If, vec![test, motive.clone(), branch(true)?, branch(false)?]))
            }
            _ => None,
        })
    }

    fn binder(&mut self, form: Form, context: &Context<Term>, domain: Term, goal: &Term, size: u32) -> Option<Term> {
        Some(Term(form, vec![domain.clone(), self.term(&context.with(domain), goal, size)?]))
    }

    /// A term for a premise of `rule`. As a near miss, it has any type.
    fn premise(&mut self, rule: Form, context: &Context<Term>, goal: &Term, size: u32) -> Option<Term> {
        let goal = if self.misses.strike(self.choices, rule) { &self.term(context, &leaf(Type), 0)? } else { goal };
        self.term(context, goal, size)
    }
}
