//! The forms that can carry a part back to its place: one for each rule of reduction.

use gainsay_calculi::cic::matching::check::Instance;
use gainsay_calculi::cic::matching::features::Feature;
use gainsay_calculi::cic::matching::syntax::{Branch, Conversion, Expr, Fix, Global, Match, Recursive, Sort, Term};
use gainsay_kit::generate::{Generate, when};
use gainsay_kit::{Level, Name};

use super::{CARRIED, DECOY, Gap};
use crate::cic::matching::scope::{FIELD, Generator};

/// Each example carries the `n` of `f n`, and has `d` for a decoy.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Carrier {
    /// `let v = n in f v`
    Let,
    /// `(λv. f v) n`
    Redex,
    /// `(fix g { λv. f v }) n`, which never calls itself.
    Fixpoint,
    /// `match s n { z ⇒ d; s v ⇒ f v }`
    Field,
    /// `match z { z ⇒ f n; s y ⇒ d }`
    Branch,
    /// See [`super::relays`].
    Relay,
    /// `λv. f n v`
    Eta,
    /// `(f n : A)`
    Cast,
}

/// Builds the body of a branch. It gets the branch's number, and the level of its first field.
type Body<'b, 'a> = &'b mut dyn FnMut(&mut Generator<'a>, usize, Level) -> Option<Term>;

impl<'a> Generator<'a> {
    /// Only a let can stand for a type that the rest depends on.
    pub(super) fn carrier(&mut self, must_be_let: bool) -> Option<Carrier> {
        let forms = [
            (Carrier::Let, Feature::Let, 3),
            (Carrier::Redex, Feature::Redex, 3),
            (Carrier::Fixpoint, Feature::InnerFixpoint, 1),
            (Carrier::Field, Feature::ComputedScrutinee, 2),
            (Carrier::Branch, Feature::ComputedScrutinee, 2),
            (Carrier::Relay, Feature::InnerFixpoint, 3),
            (Carrier::Eta, Feature::HigherOrder, 1),
            (Carrier::Cast, Feature::Cast, 1),
        ];
        let weights = forms.map(|(carrier, feature, times)| {
            let is_open = !self.without.contains(&feature) && (carrier == Carrier::Let || !must_be_let);
            (carrier, when(is_open, times * (1 + self.weight(feature))))
        });
        self.one_of(&weights)
    }

    pub(super) fn carry(&mut self, carrier: Carrier, gap: &Gap) -> Option<Term> {
        match carrier {
            Carrier::Let => self.by_lets(gap),
            Carrier::Redex => self.by_redex(gap, false),
            Carrier::Fixpoint => self.by_redex(gap, true),
            Carrier::Field => self.by_field(gap),
            Carrier::Branch => self.by_branch(gap),
            Carrier::Relay => self.by_relay(gap),
            Carrier::Eta => {
                let ty = self.kernel.whnf(&gap.whole_type).ok()?;
                let Expr::Pi(_, domain, _) = ty.shape() else { return None };
                Some(Expr::Lambda(CARRIED, domain.clone(), gap.whole.shift(1).applied([Term::variable(0)])).into())
            }
            Carrier::Cast => Some(Expr::Cast(gap.whole.clone(), gap.whole_type.clone(), Conversion::Lazy).into()),
        }
    }

    /// The names of up to three neighbours. One is [`CARRIED`], and its place comes with them.
    fn neighbours(&mut self) -> (Vec<Name>, usize) {
        let before = usize::from(self.choices.chance(1, 3));
        let after = usize::from(self.choices.chance(1, 4));
        let mut names = vec![DECOY; before + 1 + after];
        names[before] = CARRIED;
        (names, before)
    }

    fn by_lets(&mut self, gap: &Gap) -> Option<Term> {
        let (names, carried) = self.neighbours();
        let mut lets = Vec::new();
        for (place, name) in names.into_iter().enumerate() {
            let ty = self.moved(gap, &gap.part_type);
            let value = if place == carried { self.moved(gap, &gap.part) } else { self.decoy(&ty)? };
            self.kernel.bind(&name, &ty, Some(&value));
            lets.push((name, ty, value));
        }
        let body = self.filled(gap, gap.bound(carried));
        Some(lets.into_iter().rev().fold(body, |body, (name, ty, value)| Expr::Let(name, ty, value, body).into()))
    }

    fn by_redex(&mut self, gap: &Gap, is_fixpoint: bool) -> Option<Term> {
        let (names, carried) = self.neighbours();
        let mut arguments = Vec::new();
        for place in 0..names.len() {
            arguments.push(if place == carried { gap.part.clone() } else { self.decoy(&gap.part_type)? });
        }
        for name in &names {
            self.kernel.bind(name, &self.moved(gap, &gap.part_type), None);
        }
        let mut function = self.filled(gap, gap.bound(carried));
        for (place, name) in names.iter().enumerate().rev() {
            function = Expr::Lambda(name.clone(), gap.part_type.shift(place as u32), function).into();
        }
        self.kernel.leave_to(gap.depth);
        if is_fixpoint {
            let ty = self.kernel.type_of(&function).ok()?;
            let places = self.structural_places(&ty);
            let argument = self.choices.pick(&places).map(|(place, _)| *place).filter(|place| *place < names.len());
            let only = Recursive { name: Name::Hint("g"), argument: Some(argument?), ty, body: function.shift(1) };
            function = Expr::Fix(Box::new(Fix { functions: vec![only], chosen: 0 })).into();
        }
        Some(function.applied(arguments))
    }

    /// Wraps the part in a constructor that has a field of its type, and takes it out again.
    fn by_field(&mut self, gap: &Gap) -> Option<Term> {
        let wrappers = self.wrappers(&gap.part_type);
        let (instance, live, field) = self.choices.pick(&wrappers)?.clone();
        let wrapped = self.constructed(&instance, live, Some((field, &gap.part)))?;
        let mut matching = self.cases(wrapped, &gap.whole_type, &mut |this, branch, first| {
            if branch != live {
                return this.decoy(&this.moved(gap, &gap.whole_type));
            }
            let level = this.fields_from(first).into_iter().nth(field)?;
            Some(this.filled(gap, level))
        })?;
        let first = self.next_level();
        self.kernel.bind_fields(&instance, &instance.data.constructors[live], &[]).ok()?;
        let place = self.fields_from(first).get(field)?.0 - first.0;
        let mut names = matching.branches[live].names.to_vec();
        names[place as usize] = CARRIED;
        matching.branches[live].names = names.into();
        Some(Expr::Match(Box::new(matching)).into())
    }

    /// Each datatype, number of a constructor and number of a field that can hold a `ty`.
    fn wrappers(&mut self, ty: &Term) -> Vec<(Instance, usize, usize)> {
        let mut types = self.simple.clone();
        if self.kernel.sort_of(ty) == Ok(Sort::SET) {
            let is_container = |own: &Term| own.arrows() == (vec![&Sort::SET.term()], &Sort::SET.term());
            let containers = self.globals.iter().filter(|(_, own)| is_container(own));
            types.extend(containers.map(|(name, _)| name.term().applied([ty.clone()])));
        }
        let instances: Vec<_> = types.iter().filter_map(|own| self.kernel.instance(own).ok()).collect();
        let mut wrappers = Vec::new();
        for instance in instances {
            for (number, constructor) in instance.data.constructors.iter().enumerate() {
                let fields = self.fields_of_type(&instance, constructor, ty);
                wrappers.extend(fields.into_iter().map(|field| (instance.clone(), number, field)));
            }
        }
        wrappers
    }

    /// The numbers of the fields of `constructor` that have the type `ty`. Lets are not counted.
    pub(super) fn fields_of_type(&mut self, instance: &Instance, constructor: &Global, ty: &Term) -> Vec<usize> {
        let first = self.next_level();
        self.forgetting(|this| {
            let Ok(_) = this.kernel.bind_fields(instance, constructor, &[]) else { return Vec::new() };
            let ty = ty.shift(this.kernel.depth() - first.0);
            let fields: Vec<_> = this.fields_from(first).into_iter().map(|level| this.variable(level)).collect();
            (0..fields.len()).filter(|&number| this.kernel.is_at_type(&fields[number], &ty) == Ok(true)).collect()
        })
    }

    /// The levels, from `first` on, of the variables that are no lets.
    pub(super) fn fields_from(&self, first: Level) -> Vec<Level> {
        (first.0..self.kernel.depth()).map(Level).filter(|&level| self.value_at(level).is_none()).collect()
    }

    /// Puts the whole in one branch of a match. If the match is on a variable, the branch may not be the one that is
    /// taken, and the search for harm has to tell.
    fn by_branch(&mut self, gap: &Gap) -> Option<Term> {
        let ty = self.known_type()?;
        let instance = self.kernel.instance(&ty).ok()?;
        let live = self.choices.below(instance.data.constructors.len());
        let is_open = self.near_misses.are_allowed && self.choices.chance(1, 3);
        let scrutinee = if is_open { self.term(&ty, 0) } else { self.constructed(&instance, live, None) }?;
        let matching = self.cases(scrutinee, &gap.whole_type, &mut |this, branch, _| match branch == live {
            true => Some(this.moved(gap, &gap.whole)),
            false => this.decoy(&this.moved(gap, &gap.whole_type)),
        })?;
        Some(Expr::Match(Box::new(matching)).into())
    }

    /// The constructor with this number, applied to decoys and perhaps to one `given` field.
    pub(super) fn constructed(
        &mut self,
        instance: &Instance,
        number: usize,
        given: Option<(usize, &Term)>,
    ) -> Option<Term> {
        let field = &mut |this: &mut Self, field, ty: &Term| match given {
            Some((wanted, value)) if wanted == field => Some(value.clone()),
            _ => this.decoy(ty),
        };
        self.with_fields(instance, instance.data.constructors.get(number)?, field).map(|(term, _)| term)
    }

    /// A match on `scrutinee`, each of whose branches has the type `ty`.
    pub(super) fn cases(&mut self, scrutinee: Term, ty: &Term, body: Body<'_, 'a>) -> Option<Match> {
        let own = self.kernel.type_of(&scrutinee).ok()?;
        let instance = self.kernel.instance(&own).ok()?;
        let depth = self.kernel.depth();
        let mut branches = Vec::new();
        for (number, constructor) in instance.data.constructors.iter().enumerate() {
            branches.push(self.scoped("branch", |this| {
                this.kernel.bind_fields(&instance, constructor, &[]).ok()?;
                let names = vec![FIELD; (this.kernel.depth() - depth) as usize];
                this.kernel.rename_from(depth, &names);
                let body = body(this, number, Level(depth))?;
                Some(Branch { constructor: constructor.clone(), names: names.into(), body })
            })?);
        }
        let names = vec![Name::Hint("i"); instance.indices.len() + 1];
        let motive = ty.shift(names.len() as u32);
        Some(Match { data: instance.data.name.clone(), scrutinee, names: names.into(), motive, branches })
    }
}
