//! Declarations of datatypes.

use gainsay_calculi::cic::matching::features::Feature;
use gainsay_calculi::cic::matching::signature::Meaning;
use gainsay_calculi::cic::matching::syntax::{Block, Data, Declaration, Expr, Function, Global, Sort, Term, arrow};
use gainsay_kit::generate::{Generate, when};
use gainsay_kit::{Level, Name};

use super::features::{Dialect, NearMiss};
use super::scope::Generator;

#[derive(Clone, Copy)]
enum Field {
    /// Any earlier type.
    Other,
    Recursive,
    /// A function into the datatype.
    Branching,
    /// The datatype inside an earlier one.
    Nested,
    /// What the function of its block gives, or a function from that into the datatype.
    Decoded,
    Let,
    /// The same as the entry before it.
    Again,
    /// Any type at all, with the datatype anywhere in it.
    Unrestricted,
    /// A type that quantifies over `Set`.
    Large,
}

impl Generator<'_> {
    /// The empty type and the identity type if they may be needed, and a few random datatypes.
    pub(super) fn datatypes(&mut self) {
        let name = self.names.fresh("Empty");
        self.empty = Some(name.term());
        let ty = Sort::SET.term();
        self.declare(block(Data { name, is_coinductive: false, parameters: 0, ty, constructors: Vec::new() }));
        self.datatype(Sort::SET, false, false);
        self.by_the_rules(Self::helper_datatypes);
        use NearMiss::{Coinduction, Conversion, Coverage, Positivity, Universe};
        let is_about_data =
            matches!(self.near_misses.focus(), Some(Positivity | Universe | Conversion | Coverage | Coinduction));
        if is_about_data || self.choices.chance(1, 2) {
            self.datatype(Sort::SET, false, false);
        }
    }

    /// What the features of this case need.
    fn helper_datatypes(&mut self) {
        self.identity_type();
        for (feature, sort) in [(Feature::StrictProp, Sort::Strict), (Feature::Prop, Sort::Prop)] {
            if self.weight(feature) > 0 {
                let has_parameter = self.features.has(Feature::Parameter) && self.choices.chance(2, 3);
                self.datatype(sort, has_parameter, false);
            }
        }
        if self.features.has(Feature::Parameter) {
            self.datatype(Sort::SET, true, false);
        }
        if self.features.has(Feature::Index) && self.choices.chance(1, 2) {
            self.datatype(Sort::SET, false, true);
        }
        if self.uses(Feature::ComputedType) {
            self.attempt(&mut Self::type_function);
        }
    }

    /// `data Eq (A : Set) (a : A) : A → Set { refl : Eq A a a }`
    fn identity_type(&mut self) {
        let (name, variable) = (self.names.fresh("Eq"), Term::variable);
        let under_parameters = |ty: Term| {
            Term::from(Expr::Pi(Name::Hint("A"), Sort::SET.term(), Expr::Pi(Name::Hint("a"), variable(0), ty).into()))
        };
        let ty = under_parameters(arrow(variable(1), &Sort::SET.term()));
        let constructors =
            vec![(self.names.fresh("refl"), under_parameters(name.term().applied([1, 0, 0].map(variable))))];
        self.identity = Some(name.clone());
        let globals = self.globals.len();
        self.declare(block(Data { name, is_coinductive: false, parameters: 2, ty, constructors }));
        if !self.features.has(Feature::Index) {
            self.globals.truncate(globals);
        }
    }

    /// A function from a type, or from a value, to a type.
    fn type_function(&mut self) -> Option<Declaration> {
        let domain = if self.choices.chance(1, 2) { Sort::SET.term() } else { self.known_type()? };
        self.function_of(arrow(domain, &Sort::SET.term()), 3)
    }

    fn datatype(&mut self, sort: Sort, has_parameter: bool, has_index: bool) {
        let known = self.program.declarations.len();
        self.attempt(&mut |this| this.datatypes_of(sort, has_parameter, has_index).map(Declaration::Block));
        self.open.clear();
        let declared = self.program.declarations[known..].iter().flat_map(Declaration::data).rev();
        let is_simple = sort == Sort::SET && !has_parameter && !has_index;
        self.simple.extend(declared.filter(|_| is_simple).map(|data| data.name.term()));
    }

    fn datatypes_of(&mut self, sort: Sort, has_parameter: bool, has_index: bool) -> Option<Block> {
        let is_plain = sort == Sort::SET && !has_parameter && !has_index && !self.simple.is_empty();
        let is_coinductive = is_plain && self.uses(Feature::Cofixpoint);
        let mut ty = if has_index { arrow(self.known_type()?, &sort.term()) } else { sort.term() };
        if has_parameter {
            ty = Expr::Pi(Name::Hint("A"), Sort::SET.term(), ty).into();
        }
        let mut block = Block::default();
        for _ in 0..1 + usize::from(is_plain && self.uses(Feature::Mutual)) {
            let (name, parameters) =
                (self.names.fresh(if sort == Sort::SET { "D" } else { "P" }), usize::from(has_parameter));
            block.data.push(Data { name, is_coinductive, parameters, ty: ty.clone(), constructors: Vec::new() });
        }
        for data in &block.data {
            self.kernel.assume_datatype(data, &block).ok()?;
        }
        self.open = block.data.iter().map(|data| data.name.clone()).collect();
        if is_plain
            && self.dialect == Dialect::Clauses
            && self.features.has(Feature::Mutual)
            && self.uses(Feature::ComputedType)
        {
            let domain = if self.choices.chance(1, 2) { block.data[0].name.term() } else { self.known_type()? };
            let function =
                Function { name: self.names.fresh("T"), ty: arrow(domain, &Sort::SET.term()), clauses: Vec::new() };
            self.kernel.signature.insert(&function.name, &function.ty, Meaning::Pending);
            block.functions.push(function);
        }
        let heads = block.clone();
        for data in &mut block.data {
            let second = if is_plain || self.simple.is_empty() { (9, 10) } else { (1, 2) };
            let first = self.span("constructor", |this| this.constructor(data, &heads, true));
            data.constructors.extend(first.map(|ty| (self.names.fresh("c"), ty)));
            for (times, out_of) in [second, (1, 4)] {
                let ty = self.span("constructor", |this| {
                    this.choices.chance(times, out_of).then(|| this.constructor(data, &heads, false))?
                });
                data.constructors.extend(ty.map(|ty| (self.names.fresh("c"), ty)));
            }
        }
        self.kernel.assume(&Declaration::Block(Block { functions: Vec::new(), ..block.clone() })).ok()?;
        for function in &mut block.functions {
            let (known, own) = (self.simple.len(), self.open.clone());
            self.simple.extend(self.ignores(NearMiss::Positivity).then(|| own[0].term()));
            // A variable whose type names the function would put a call wherever that type is written.
            self.open.push(function.name.clone());
            let clauses = self.clauses_in_block(function, own);
            self.open.pop();
            self.simple.truncate(known);
            function.clauses = clauses?;
        }
        if !has_parameter {
            for data in &mut block.data {
                data.ty = self.disguised(&data.ty);
            }
        }
        block.data.iter().all(|data| !data.constructors.is_empty()).then_some(block)
    }

    /// The type of a constructor of `data`. The first is not recursive, so that there are values.
    fn constructor(&mut self, data: &Data, block: &Block, is_first: bool) -> Option<Term> {
        let none = Block::default();
        let fields = &mut |this: &mut Self| {
            let least = usize::from(if is_first { data.parameters > 0 } else { this.choices.chance(7, 8) });
            this.fields(data, if is_first || data.ty.arrows().1 != &Sort::SET.term() { &none } else { block }, least, 0)
        };
        if data.parameters > 0 { self.product(Sort::SET.term(), fields) } else { fields(self) }
    }

    /// At least `least` more fields after the `count` so far, and then the result. Fields may be of the `recursive` datatypes.
    fn fields(&mut self, data: &Data, recursive: &Block, least: usize, count: usize) -> Option<Term> {
        let field = self.span("field", |this| {
            let may_go_on = count < 5 && !this.simple.is_empty();
            let goes_on = least > 0 || (may_go_on && this.odds(2 + this.weight(Feature::LetField), 5));
            goes_on.then(|| this.field(recursive, count > 0))?
        });
        let rest = &mut |this: &mut Self| this.fields(data, recursive, least.saturating_sub(1), count + 1);
        match field {
            Some((ty, None)) => self.product(ty, rest),
            Some((ty, Some(value))) => {
                let rest = self.under(&Name::Hint("z"), &ty, Some(&value), rest)?;
                Some(Expr::Let(Name::Hint("z"), ty, value, rest).into())
            }
            None => self.occurrence(data).map(|result| self.disguised(&result)),
        }
    }

    /// The type of a field, and its value if it is a let.
    fn field(&mut self, recursive: &Block, has_previous: bool) -> Option<(Term, Option<Term>)> {
        let own = self.choices.pick(&recursive.data);
        let has_others = !self.simple.is_empty();
        let may_mix = own.is_some() && has_others;
        let forms = [
            (Field::Recursive, when(own.is_some(), 6)),
            (Field::Other, when(has_others, 4)),
            (Field::Branching, when(may_mix, self.weight(Feature::HigherOrder) / 2)),
            (Field::Nested, when(may_mix, 2 * self.weight(Feature::Parameter))),
            (Field::Decoded, 20 * recursive.functions.len() as u32),
            (Field::Again, when(has_previous, 4)),
            (Field::Let, when(has_others, self.weight(Feature::LetField))),
            (Field::Unrestricted, when(may_mix && self.ignores(NearMiss::Positivity), 20)),
            (Field::Large, when(may_mix && self.ignores(NearMiss::Universe), 20)),
        ];
        let ty = match self.one_of(&forms)? {
            Field::Recursive => self.occurrence(own?)?,
            // The variable is a parameter, which is there to be used.
            Field::Other if self.kernel.depth() == 1 && !has_previous && self.choices.chance(3, 4) => Term::variable(0),
            Field::Other if self.kernel.depth() > 0 && self.choices.chance(1, 3) => self.known_type()?,
            Field::Decoded => {
                let function = recursive.functions.first()?;
                let domain = function.ty.arrows().0[0];
                let is_previous = self.kernel.type_of_variable(0).as_ref() == Some(domain);
                if !is_previous {
                    return Some((domain.clone(), None));
                }
                let decoded = function.name.term().applied([Term::variable(0)]);
                if self.choices.chance(1, 2) { decoded } else { arrow(decoded, &self.occurrence(own?)?) }
            }
            Field::Other => self.small_type()?,
            Field::Branching => arrow(self.known_type()?, &self.occurrence(own?)?),
            Field::Nested => {
                let is_container = |(name, ty): &&(Global, Term)| {
                    ty.arrows().0 == [&Sort::SET.term()] && self.kernel.signature.datatype(name).is_some()
                };
                let containers: Vec<_> =
                    self.globals.iter().filter(is_container).map(|(name, _)| name.term()).collect();
                let container = self.choices.pick(&containers)?.clone();
                let nested = container.applied([self.occurrence(own.filter(|own| !own.is_coinductive)?)?]);
                let is_allowed = self.ignores(NearMiss::Positivity)
                    || self.kernel.is_positive(&nested, &self.open, &self.open).ok()?;
                is_allowed.then_some(nested)?
            }
            Field::Again => return Some((self.kernel.type_of_variable(0)?, self.kernel.value_of_variable(0))),
            Field::Let => {
                let ty = self.small_type()?;
                return Some((ty.clone(), Some(self.term(&ty, 0)?)));
            }
            Field::Unrestricted => (0..4).find_map(|_| {
                let ty = self.with_known(own?, &mut |this| this.term(&Sort::SET.term(), 2))?;
                let steps = if self.dialect == Dialect::Fixpoints { self.choices.below(3) } else { 0 };
                (!self.kernel.is_positive(&ty, &self.open, &self.open).ok()?).then(|| self.expanded(&ty, steps))
            })?,
            Field::Large if self.choices.chance(1, 3) => Sort::SET.term(),
            Field::Large => self.product(Sort::SET.term(), &mut |this| {
                this.with(|it| &mut it.simple, Vec::new(), |this| this.type_in(&Sort::SET.term(), 1))
            })?,
        };
        let is_hidden = self.dialect == Dialect::Fixpoints && !matches!(ty.shape(), Expr::Sort(_));
        Some((if is_hidden { self.disguised(&ty) } else { ty }, None))
    }

    /// The type of a field that is not recursive. It does not mention a recursive field either.
    fn small_type(&mut self) -> Option<Term> {
        self.argument_type().filter(|ty| self.kernel.sort_of(ty).is_ok_and(|sort| sort.level() == 0))
    }

    /// Runs `build` as if `data` were the likeliest of the simple types, and the empty type were one.
    fn with_known(&mut self, data: &Data, build: &mut dyn FnMut(&mut Self) -> Option<Term>) -> Option<Term> {
        let (known, own) = (self.simple.len(), self.occurrence(data)?);
        self.simple.extend(self.empty.clone().into_iter().chain([own]));
        let built = build(self);
        self.simple.truncate(known);
        built
    }

    /// `data` with its parameters, and any indices.
    fn occurrence(&mut self, data: &Data) -> Option<Term> {
        let parameters: Vec<_> = (0..data.parameters as u32).map(|level| self.variable(Level(level))).collect();
        let indices = data.after_parameters(&data.ty).arrows().0;
        let indices = indices.into_iter().map(|ty| self.pattern_term(ty, 2)).collect::<Option<Vec<_>>>()?;
        Some(data.name.term().applied(parameters.into_iter().chain(indices)))
    }
}

fn block(data: Data) -> Declaration {
    Declaration::Block(Block { data: vec![data], functions: Vec::new() })
}
