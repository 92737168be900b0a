//! Unannotated terms that need not have a type. They are rich in redexes, at the root and under every binder.

use std::rc::Rc;

use gainsay_calculi::trellys::erased::{Erased, ErasedBranch, Unannotated};
use gainsay_calculi::trellys::erasure::unerase;
use gainsay_calculi::trellys::program::{Constructor, Datatype, Declaration, NAT, Named, Place, Program, Role};
use gainsay_calculi::trellys::syntax::Relevance::{Irrelevant, Relevant};
use gainsay_calculi::trellys::syntax::{Binder, Relevance, Term, TermExt};
use gainsay_engine::Choices;
use gainsay_kit::generate::{Generate, Table, choose, when};
use gainsay_kit::{Index, Name};

/// What is at the root of a raw term, for the statements that speak of one kind of term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Root {
    /// A redex of any kind.
    Redex,
    /// `(λx. m) u`, where `m` is a redex.
    Beta,
    /// An equation between types or data.
    Equation,
}

/// A program whose one term is `raw`.
pub fn raw(choices: &mut Choices, root: Root) -> Program {
    let mut constructor = |name: &str| {
        let relevance =
            |choices: &mut Choices| choose(choices, [(None, 3), (Some(Relevant), 2), (Some(Irrelevant), 1)]);
        let fields = (0..3).filter_map(|_| choices.span("field", relevance));
        let fields = fields.map(|relevance| Binder::new(relevance, "x", Term::nat())).collect();
        Constructor { name: name.into(), fields, place: Place::default() }
    };
    let constructors = Some(vec![constructor("d"), constructor("e")]);
    let datatype = Rc::new(Datatype { name: "D".into(), parameters: Vec::new(), constructors });
    let (weights, size) = (Weights::draw(choices), choices.size());
    let mut generator = Raw { choices, weights, datatypes: [Datatype::nat(), Rc::clone(&datatype)], scope: Vec::new() };
    let term = unerase(&generator.spanned(|this| this.root(root, size * 2 / 3)));
    let named = Named { role: Role::Raw, name: "main".into(), ty: None, term };
    Program { declarations: vec![Declaration::Data(datatype), Declaration::Named(named)] }
}

gainsay_kit::swarm_struct! {
    /// How common each group of forms is in one term.
    struct Weights {
        irrelevance: [1, 0, 3],
        data: [1, 0, 3],
        types: [1, 0, 3],
        aborts: [1, 0, 3],
        recursion: [1, 0, 1],
    }
}

struct Raw<'c> {
    choices: &'c mut Choices,
    weights: Weights,
    datatypes: [Rc<Datatype>; 2],
    /// The bound variables, outermost first. The irrelevant ones have no names in this language.
    scope: Vec<Relevance>,
}

impl Generate for Raw<'_> {
    fn source(&mut self) -> &mut Choices {
        self.choices
    }
}

impl Raw<'_> {
    fn spanned(&mut self, draw: impl FnOnce(&mut Self) -> Unannotated) -> Erased {
        self.span("term", draw).into()
    }

    fn root(&mut self, root: Root, size: u32) -> Unannotated {
        match root {
            Root::Redex => self.redex(size),
            Root::Beta => {
                let body = self.under(&[Relevant], |this| this.spanned(|this| this.redex(size * 2 / 3)));
                Unannotated::App(Unannotated::Lam(Relevant, Name::Hint("x"), body).into(), self.value(size / 3))
            }
            Root::Equation => {
                let side = |this: &mut Self| match (this.datatype(), this.choices.chance(1, 3)) {
                    (datatype, true) => this.constructor(&datatype, size / 4, Self::term),
                    (_, false) => this.type_former(size / 4),
                };
                Unannotated::Eq(self.spanned(side), self.spanned(side))
            }
        }
    }

    fn type_former(&mut self, size: u32) -> Unannotated {
        let product = |this: &mut Self, relevance| {
            let (domain, codomain) = (this.term(size), this.under(&[Relevant], |this| this.term(size)));
            Unannotated::Pi(relevance, Name::Hint("x"), domain, codomain)
        };
        self.by_one(&[
            ("equation", 1, &|this| Unannotated::Eq(this.term(size), this.term(size))),
            ("datatype", 1, &|this| {
                Unannotated::Data(NAT.into(), (0..this.choices.below(3)).map(|_| this.term(size)).collect())
            }),
            ("product", 1, &|this| product(this, Relevant)),
            ("irrelevant product", 1, &|this| product(this, Irrelevant)),
        ])
    }

    fn under(&mut self, binders: &[Relevance], draw: impl FnOnce(&mut Self) -> Erased) -> Erased {
        self.within(|it| &mut it.scope, binders.iter().copied(), draw)
    }

    fn term(&mut self, size: u32) -> Erased {
        let (Weights { irrelevance, data, aborts, .. }, room) = (self.weights, size.min(3));
        let rules: Table<'_, Self, _> = &[
            ("value", 5, &|this| this.value_shape(size)),
            ("redex", 2 * room, &|this| this.redex(size - 1)),
            ("application", room, &|this| match this.odds(irrelevance, 4) {
                true => Unannotated::IrrelevantApp(this.term(size - 1)),
                false => Unannotated::App(this.term(size / 2), this.term(size / 2)),
            }),
            ("abort", aborts, &|_| Unannotated::Abort),
            ("data", when(size > 0, data), &|this| match this.choices.chance(1, 2) {
                true => this.case(size - 1, Self::term),
                false => this.any_constructor(size - 1, Self::term),
            }),
        ];
        self.spanned(|this| this.by_one(rules))
    }

    fn value(&mut self, size: u32) -> Erased {
        self.spanned(|this| this.value_shape(size))
    }

    fn value_shape(&mut self, size: u32) -> Unannotated {
        let relevant = (0..).zip(self.scope.iter().rev()).filter(|(_, relevance)| **relevance == Relevant);
        let variables: Vec<u32> = relevant.map(|(index, _)| index).collect();
        let (Weights { irrelevance, data, types, recursion, .. }, room) = (self.weights, size.min(2));
        let less = size.saturating_sub(1);
        self.by_one(&[
            ("variable", when(!variables.is_empty(), 12 / (1 + size) + 1), &|this| {
                Unannotated::Var(Index(this.choices.pick(&variables).copied().unwrap_or(0)))
            }),
            ("atom", 1, &|this| if this.choices.chance(1, 3) { Unannotated::Join } else { Unannotated::Star }),
            ("λ", 3 * room, &|this| this.lambda(Relevant, less)),
            ("irrelevant λ", irrelevance * room, &|this| this.lambda(Irrelevant, less)),
            ("constructor", data, &|this| match size {
                0 => Unannotated::Con(this.datatypes[0].constructors()[0].name.clone(), std::iter::empty().collect()),
                _ => this.any_constructor(less, Self::value),
            }),
            ("type", types * room, &|this| this.type_former(size / 2)),
            ("rec", recursion * room, &|this| this.recursion(less)),
        ])
    }

    fn lambda(&mut self, relevance: Relevance, size: u32) -> Unannotated {
        Unannotated::Lam(relevance, Name::Hint("x"), self.under(&[relevance], |this| this.term(size)))
    }

    fn recursion(&mut self, size: u32) -> Unannotated {
        Unannotated::Rec(Name::Hint("f"), self.under(&[Relevant], |this| this.value(size)))
    }

    /// A redex, or an application that is one but for its argument.
    fn redex(&mut self, size: u32) -> Unannotated {
        let Weights { irrelevance, data, recursion, .. } = self.weights;
        let argument =
            |this: &mut Self| if this.choices.chance(1, 5) { this.term(size / 2) } else { this.value(size / 2) };
        self.by_one(&[
            ("β", 8, &|this| Unannotated::App(this.lambda(Relevant, size / 2).into(), argument(this))),
            ("irrelevant β", irrelevance, &|this| Unannotated::IrrelevantApp(this.lambda(Irrelevant, size).into())),
            ("case", data, &|this| this.case(size, |this, size| this.any_constructor(size, Self::value).into())),
            ("rec", recursion, &|this| Unannotated::App(this.recursion(size / 2).into(), argument(this))),
            ("irrelevant rec", when(irrelevance > 0, recursion), &|this| {
                Unannotated::IrrelevantApp(this.recursion(size).into())
            }),
        ])
    }

    fn datatype(&mut self) -> Rc<Datatype> {
        Rc::clone(&self.datatypes[self.choices.below(2)])
    }

    fn any_constructor(&mut self, size: u32, field: fn(&mut Self, u32) -> Erased) -> Unannotated {
        let datatype = self.datatype();
        self.constructor(&datatype, size, field)
    }

    fn constructor(&mut self, datatype: &Datatype, size: u32, field: fn(&mut Self, u32) -> Erased) -> Unannotated {
        let constructor = &datatype.constructors()[self.choices.below(2)];
        let size = size / constructor.fields.len().max(1) as u32;
        let fields = constructor.fields.iter().map(|binder| (binder.relevance == Relevant).then(|| field(self, size)));
        Unannotated::Con(constructor.name.clone(), fields.collect())
    }

    /// A case. If the scrutinee is a constructor, the branches are those of its datatype.
    fn case(&mut self, size: u32, scrutinee: fn(&mut Self, u32) -> Erased) -> Unannotated {
        let scrutinee = scrutinee(self, size / 3);
        let is_matched = |it: &Constructor| matches!(&*scrutinee, Unannotated::Con(name, _) if *name == it.name);
        let declares = |datatype: &&Rc<Datatype>| datatype.constructors().iter().any(is_matched);
        let datatype = self.datatypes.iter().find(declares).cloned().unwrap_or_else(|| self.datatype());
        let branches = datatype.constructors().iter().map(|constructor| {
            let relevances = constructor.fields.iter().map(|field| field.relevance);
            ErasedBranch {
                constructor: constructor.name.clone(),
                fields: relevances.clone().map(|relevance| (relevance, Name::Hint("x"))).collect(),
                equation: Name::Hint("y"),
                body: self.under(&Vec::from_iter(relevances.chain([Irrelevant])), |this| this.term(size / 3)),
            }
        });
        Unannotated::Case(scrutinee, branches.collect())
    }
}
