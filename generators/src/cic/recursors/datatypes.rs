//! Blocks of datatypes. While one is built, a variable stands for each datatype applied to the parameters, and the
//! hypotheses become those parameters.

use gainsay_calculi::cic::recursors::features::Feature;
use gainsay_calculi::cic::recursors::level::Level;
use gainsay_calculi::cic::recursors::local::{Local, mentions_local, pi, replace_locals, terms};
use gainsay_calculi::cic::recursors::signature::Role;
use gainsay_calculi::cic::recursors::syntax::{Block, Data, Declaration, Global, Term, generic, sort};
use gainsay_kit::generate::{Generate, choose, when};

use super::features::NearMiss;
use super::scope::Generator;

/// The datatypes that are being declared.
struct Members {
    stand_ins: Vec<Local>,
    level: Level,
    may_recur: bool,
}

impl Generator<'_> {
    pub(super) fn block(&mut self) -> Option<Declaration> {
        let level = if self.choices.chance(1, 2) { self.level() } else { self.level_of_container() };
        self.block_at(level)
    }

    pub(super) fn block_at(&mut self, level: Level) -> Option<Declaration> {
        for _ in 0..choose(self.choices, [(0, 3), (1, 4), (2, 2), (3, 1)]) {
            let ty = if self.choices.chance(1, 2) { sort(level.clone()) } else { self.any_type(2) };
            self.assume(&ty);
        }
        let mutual = self.features.if_on(Feature::Mutual, 1);
        let count = choose(self.choices, [(1, 8), (2, 3 * mutual), (3, mutual)]);
        let stand_ins = (0..count).map(|_| Local::named("D", self.arity(&level))).collect();
        let members = Members { stand_ins, level, may_recur: self.choices.chance(3, 4) };
        let mut constructors = Vec::new();
        for stand_in in &members.stand_ins {
            let count = choose(self.choices, [(1, 8), (0, 1), (2, 6), (3, 2)]);
            constructors.push((0..count).map(|_| self.constructor(&members, stand_in, 0)).collect::<Option<Vec<_>>>()?);
        }
        self.closed_block(&members.stand_ins, &constructors)
    }

    /// A level at which there are datatypes to be nested in.
    fn level_of_container(&mut self) -> Level {
        if self.choices.chance(1, 3) { Level::Zero } else { self.level_of_depth(0).plus(1) }
    }

    fn closed_block(&mut self, stand_ins: &[Local], constructors: &[Vec<Term>]) -> Option<Declaration> {
        let parameters = self.scope.hypotheses();
        if parameters.iter().any(|it| mentions_local(it.ty(), |local| stand_ins.contains(local))) {
            return None;
        }
        let names: Vec<_> = stand_ins.iter().map(|_| self.names.fresh("D")).collect();
        let datatype = |local: &Local| {
            let place = stand_ins.iter().position(|it| it == local)?;
            Some(generic(&names[place], &self.levels).applied(terms(&parameters)))
        };
        let data = names.iter().zip(stand_ins).zip(constructors).map(|((name, stand_in), types)| {
            let constructor = |(letter, ty)| {
                (Global(format!("{name}.{letter}").into()), pi(&parameters, &replace_locals(ty, &datatype)))
            };
            let constructors = ('a'..).zip(types).map(constructor).collect();
            Data { name: name.clone(), ty: pi(&parameters, stand_in.ty()), constructors }
        });
        let (levels, data) = (self.levels.clone(), data.collect());
        Some(Declaration::Block(Block { levels, parameters: parameters.len(), data, claims: Vec::new() }))
    }

    /// The type of a datatype, after its parameters.
    fn arity(&mut self, level: &Level) -> Term {
        let arity = if self.choices.chance(1, 3) {
            let ty = self.any_type(1);
            self.product(ty, |it| it.arity(level))
        } else if self.strikes(NearMiss::Level, 4) {
            sort(self.level_like(level))
        } else {
            sort(level.clone())
        };
        if self.choices.chance(1, 12) { self.convertible_with(&arity) } else { arity }
    }

    /// The rest of the type of a constructor that has `fields` so far.
    fn constructor(&mut self, members: &Members, stand_in: &Local, fields: u32) -> Option<Term> {
        if self.choices.chance(2, 3 + fields) {
            let ty = self.field(members)?;
            let ty = if self.choices.chance(1, 12) { self.convertible_with(&ty) } else { ty };
            let field = [self.variable(ty)];
            return Some(pi(&field, &self.under(&field, |it| it.constructor(members, stand_in, fields + 1))?));
        }
        if self.strikes(NearMiss::Occurrence, 8) {
            return Some(self.under(&members.stand_ins, |it| it.term(&sort(members.level.clone()), 2)));
        }
        self.saturated(stand_in.term(), 1, false)
    }

    fn field(&mut self, members: &Members) -> Option<Term> {
        if self.strikes(NearMiss::Occurrence, 2) {
            return self.under(&members.stand_ins, |it| it.with_any_occurrence(members));
        }
        self.by_one(&[
            ("plain", 8, &|it| Some(it.plain_field(&members.level))),
            ("a datatype of the block", when(members.may_recur, 4), &|it| it.occurrence(members)),
            // The arguments of an earlier datatype may mention the block.
            ("nested", self.features.if_on(Feature::Nested, when(members.may_recur, 4)), &|it| {
                it.nested(members).or_else(|| it.occurrence(members))
            }),
            ("a function into a field", 2, &|it| {
                let domain = it.plain_field(&members.level);
                let variable = [it.variable(domain)];
                Some(pi(&variable, &it.under(&variable, |it| it.field(members))?))
            }),
        ])
    }

    fn plain_field(&mut self, level: &Level) -> Term {
        let own = if self.strikes(NearMiss::Level, 2) {
            self.level_like(level).plus(self.choices.below(2) as u32)
        } else if *level == Level::Zero && self.choices.chance(1, 2) {
            self.level()
        } else {
            self.level_within(level)
        };
        let budget = self.choices.below(3);
        self.term(&sort(own), budget)
    }

    fn occurrence(&mut self, members: &Members) -> Option<Term> {
        let stand_in = self.choices.pick(&members.stand_ins)?;
        self.saturated(stand_in.term(), 1, false)
    }

    fn nested(&mut self, members: &Members) -> Option<Term> {
        let goal = sort(members.level.clone());
        let is_container = |role: &Role| matches!(role, Role::Data(data) if data.parameters > 0);
        self.under(&members.stand_ins, |it| {
            let mut types = (0..4).filter_map(|_| it.call_constant(&goal, 1, is_container));
            types.find(|ty| mentions_local(ty, |local| members.stand_ins.contains(local)))
        })
    }

    /// A type with the datatypes of the block in scope, as any other.
    fn with_any_occurrence(&mut self, members: &Members) -> Option<Term> {
        let goal = sort(members.level.clone());
        let mut types = (0..4).map(|_| {
            let domain = self.term(&goal, 2);
            if self.choices.chance(1, 2) { domain } else { self.product(domain, |it| it.term(&goal, 1)) }
        });
        types.find(|ty| mentions_local(ty, |local| members.stand_ins.contains(local)))
    }
}
