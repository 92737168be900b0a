//! What is known of each constant, with all that a kernel derives from a datatype.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::syntax::{Expr, Global, Kind, Parameters, Term, head_constant};

#[derive(Clone, Debug, PartialEq)]
pub struct Constant {
    pub name: Global,
    pub levels: Parameters,
    pub ty: Term,
    pub role: Role,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    /// A datatype whose constructors are still being checked.
    Pending,
    /// Its height is greater than that of each definition that it mentions.
    Definition {
        kind: Kind,
        body: Term,
        height: u32,
    },
    Data(Datatype),
    Constructor(Constructor),
    Recursor(Recursor),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Datatype {
    pub parameters: usize,
    pub indices: usize,
    /// The datatypes of its block.
    pub all: Rc<[Global]>,
    pub constructors: Vec<Global>,
    /// How many instances of earlier datatypes the block is nested in.
    pub nested: usize,
    /// Whether a field in the block mentions the block.
    pub is_recursive: bool,
    /// Whether such a field is a function.
    pub is_reflexive: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Constructor {
    pub data: Global,
    /// Among the constructors of its datatype, from 0.
    pub place: usize,
    pub parameters: usize,
    pub fields: usize,
}

/// It takes the parameters, the motives, the minor premises, the indices, and last the major premise.
#[derive(Clone, Debug, PartialEq)]
pub struct Recursor {
    /// The datatypes of its block.
    pub all: Rc<[Global]>,
    /// The datatype of the major premise. It is an earlier one if the block is nested in that.
    pub major: Global,
    pub parameters: usize,
    pub motives: usize,
    pub minors: usize,
    pub indices: usize,
    pub rules: Vec<Rewrite>,
    /// Whether any major premise of the right type passes for the one constructor.
    pub k: bool,
}

/// What a recursor makes of a constructor: a function of the parameters, motives, minor premises and fields.
#[derive(Clone, Debug, PartialEq)]
pub struct Rewrite {
    pub constructor: Global,
    pub fields: usize,
    pub right: Term,
}

impl Recursor {
    /// How many arguments come before the indices.
    pub fn leading(&self) -> usize {
        self.parameters + self.motives + self.minors
    }

    /// The place of the major premise among the arguments.
    pub fn major_place(&self) -> usize {
        self.leading() + self.indices
    }
}

impl Datatype {
    /// Whether it has η.
    pub fn is_structure(&self) -> bool {
        self.constructors.len() == 1 && self.indices == 0 && !self.is_recursive
    }
}

#[derive(Clone, Debug, Default)]
pub struct Signature {
    places: FxHashMap<Global, usize>,
    constants: Vec<Rc<Constant>>,
}

impl Signature {
    /// In the order of their declaration.
    pub fn constants(&self) -> &[Rc<Constant>] {
        &self.constants
    }

    pub fn get(&self, name: &Global) -> Option<&Rc<Constant>> {
        self.constants.get(*self.places.get(name)?)
    }

    /// A name that is taken keeps its first meaning.
    pub(super) fn add(&mut self, constant: Constant) {
        self.share(&Rc::new(constant));
    }

    pub fn share(&mut self, constant: &Rc<Constant>) {
        self.places.entry(constant.name.clone()).or_insert(self.constants.len());
        self.constants.push(Rc::clone(constant));
    }

    /// Forgets all but the first `count` constants.
    pub(super) fn truncate(&mut self, count: usize) {
        self.constants.truncate(count);
        self.places.retain(|_, place| *place < count);
    }

    pub fn datatype(&self, name: &Global) -> Option<&Datatype> {
        if let Role::Data(data) = &self.get(name)?.role { Some(data) } else { None }
    }

    /// The datatype that `ty` is an application of.
    pub fn datatype_of(&self, ty: &Term) -> Option<&Datatype> {
        self.datatype(head_constant(ty)?)
    }

    /// The constructor that `term` is an application of.
    pub fn constructor_of(&self, term: &Term) -> Option<&Constructor> {
        if let Role::Constructor(it) = &self.get(head_constant(term)?)?.role { Some(it) } else { None }
    }

    /// The recursor that `term` is an application of.
    pub fn recursor_of(&self, term: &Term) -> Option<&Recursor> {
        if let Role::Recursor(it) = &self.get(head_constant(term)?)?.role { Some(it) } else { None }
    }

    /// The constructors of `ty`, which is a datatype with its arguments, each applied to the parameters.
    pub fn constructors_for(&self, ty: &Term) -> Option<Vec<Term>> {
        let (head, arguments) = ty.spine();
        let Expr::Constant(name, levels) = head.shape() else { return None };
        let data = self.datatype(name)?;
        let parameters = arguments.get(..data.parameters)?;
        let applied = |name: &Global| {
            Term::new(Expr::Constant(name.clone(), Rc::clone(levels))).applied(parameters.iter().copied().cloned())
        };
        Some(data.constructors.iter().map(applied).collect())
    }

    /// `value` as its constructor applied to its projections, if its type `ty` has just one constructor.
    pub fn expanded(&self, value: &Term, ty: &Term) -> Option<Term> {
        let [constructor] = <[Term; 1]>::try_from(self.constructors_for(ty)?).ok()?;
        let Constructor { data, fields, .. } = self.constructor_of(&constructor)?;
        Some(constructor.applied((0..*fields).map(|field| Expr::Project(data.clone(), field, value.clone()).into())))
    }
}
