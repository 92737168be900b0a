//! Universe levels, and their order.

use std::collections::BTreeMap;
use std::fmt;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    Zero,
    Next(Rc<Level>),
    Max(Rc<Level>, Rc<Level>),
    /// Zero if the second is, and otherwise the maximum. It is the level of a product.
    IMax(Rc<Level>, Rc<Level>),
    Parameter(Rc<str>),
}

/// A level as a maximum: each of its bases, with the most that is added to that.
type Maximum<'a> = BTreeMap<&'a Level, u32>;

impl Level {
    pub fn number(number: u32) -> Self {
        Self::Zero.plus(number)
    }

    #[must_use]
    pub fn plus(self, count: u32) -> Self {
        (0..count).fold(self, |level, _| Self::Next(Rc::new(level)))
    }

    /// What is left when all successors are taken off, and their number.
    pub fn offset(&self) -> (&Self, u32) {
        let mut base = self;
        let mut count = 0;
        while let Self::Next(below) = base {
            base = below;
            count += 1;
        }
        (base, count)
    }

    /// The maximum, which is one of the two if a glance shows that.
    pub fn larger(left: Self, right: Self) -> Self {
        let has_part = |whole: &Self, part: &Self| matches!(whole, Self::Max(a, b) if **a == *part || **b == *part);
        let ((left_base, left_count), (right_base, right_count)) = (left.offset(), right.offset());
        if left_base == right_base {
            if left_count > right_count { left } else { right }
        } else if left == Self::Zero || has_part(&right, &left) {
            right
        } else if right == Self::Zero || has_part(&left, &right) {
            left
        } else {
            Self::Max(Rc::new(left), Rc::new(right))
        }
    }

    /// The level of a product, without an `imax` if a glance shows that none is needed.
    pub fn of_product(domain: Self, codomain: Self) -> Self {
        if codomain.is_never_zero() {
            Self::larger(domain, codomain)
        } else if codomain == Self::Zero || matches!(domain.offset(), (Self::Zero, 0 | 1)) || domain == codomain {
            codomain
        } else {
            Self::IMax(Rc::new(domain), Rc::new(codomain))
        }
    }

    pub fn is_never_zero(&self) -> bool {
        self.is_positive(&|_| false)
    }

    pub fn is_always_zero(&self) -> bool {
        !self.is_positive(&|_| true)
    }

    /// Visits this level and all below it.
    pub fn for_each_part<'a>(&'a self, visit: &mut dyn FnMut(&'a Self)) {
        visit(self);
        match self {
            Self::Zero | Self::Parameter(_) => {}
            Self::Next(below) => below.for_each_part(visit),
            Self::Max(left, right) | Self::IMax(left, right) => {
                left.for_each_part(visit);
                right.for_each_part(visit);
            }
        }
    }

    pub fn nodes(&self) -> usize {
        let mut nodes = 0;
        self.for_each_part(&mut |_| nodes += 1);
        nodes
    }

    pub fn has(&self, test: impl Fn(&Self) -> bool) -> bool {
        let mut found = false;
        self.for_each_part(&mut |part| found = found || test(part));
        found
    }

    pub fn has_parameter(&self) -> bool {
        self.has(|part| matches!(part, Self::Parameter(_)))
    }

    /// This level with `values` for the parameters `names`.
    #[must_use]
    pub fn instantiate(&self, names: &[Rc<str>], values: &[Self]) -> Self {
        let inside = |level: &Self| level.instantiate(names, values);
        match self {
            Self::Parameter(name) => {
                names.iter().zip(values).find(|(own, _)| *own == name).map_or(self, |(_, value)| value).clone()
            }
            Self::Next(below) => inside(below).plus(1),
            Self::Max(left, right) | Self::IMax(left, right) => match (inside(left), inside(right)) {
                (new_left, new_right) if new_left == **left && new_right == **right => self.clone(),
                (left, right) if matches!(self, Self::Max(..)) => Self::larger(left, right),
                (left, right) => Self::of_product(left, right),
            },
            Self::Zero => Self::Zero,
        }
    }

    /// Whether this is an `imax` with a parameter in it that is always a `max`, such as `imax u 1`.
    pub fn is_idle_imax(&self) -> bool {
        matches!(self, Self::IMax(_, right) if right.is_never_zero()) && self.has_parameter()
    }

    /// The same as [`instantiate`](Self::instantiate), for kernels that cannot see through an idle `imax`. Some make a
    /// `max` of its instance, and some leave it an `imax`. So here it gets a third form, `imax (imax l m) m`, which has
    /// the same value and is plainly equal to neither.
    #[must_use]
    pub fn instantiate_apart(&self, names: &[Rc<str>], values: &[Self]) -> Self {
        let inside = |level: &Self| level.instantiate_apart(names, values);
        let usual = self.instantiate(names, values);
        match self {
            _ if !self.has(Self::is_idle_imax) || !usual.has_parameter() => usual,
            Self::Next(below) => inside(below).plus(1),
            Self::Max(left, right) => Self::larger(inside(left), inside(right)),
            Self::IMax(left, right) if self.is_idle_imax() => {
                let left = match &**left {
                    Self::IMax(first, again) if again == right => first,
                    _ => left,
                };
                let right = Rc::new(inside(right));
                Self::IMax(Rc::new(Self::IMax(Rc::new(inside(left)), Rc::clone(&right))), right)
            }
            Self::IMax(left, right) => Self::of_product(inside(left), inside(right)),
            Self::Zero | Self::Parameter(_) => usual,
        }
    }

    /// The same level, without each `imax` that is a number or a parameter at a glance. Every kernel sees those.
    #[must_use]
    pub fn evaluated(&self) -> Self {
        match self {
            Self::Zero | Self::Parameter(_) => self.clone(),
            Self::Next(below) => below.evaluated().plus(1),
            Self::Max(left, right) => Self::larger(left.evaluated(), right.evaluated()),
            Self::IMax(left, right) => {
                let (left, right) = (left.evaluated(), right.evaluated());
                match Self::of_product(left.clone(), right.clone()) {
                    simple if matches!(simple.offset(), (Self::Zero, _) | (Self::Parameter(_), 0)) => simple,
                    _ => Self::IMax(Rc::new(left), Rc::new(right)),
                }
            }
        }
    }

    /// Whether it is at most `other` by the laws of `max` alone, with each `imax` taken as an unknown.
    pub fn is_plainly_at_most(&self, other: &Self) -> bool {
        self == other || is_below(&self.maximum(), &other.maximum())
    }

    fn maximum(&self) -> Maximum<'_> {
        let mut maximum = Maximum::new();
        self.add_to(&mut maximum, 0, None);
        maximum
    }

    /// Whether it is at most `other` for all values of the parameters. `None` if there are too many cases to try.
    pub fn is_at_most(&self, other: &Self) -> Option<bool> {
        const MOST_PARAMETERS: usize = 10;
        let mut parameters = Vec::new();
        for level in [self, other] {
            level.for_each_part(&mut |part| {
                if matches!(part, Self::Parameter(_)) && !parameters.contains(&part) {
                    parameters.push(part);
                }
            });
        }
        // Once it is known which parameters are zero, each `imax` is a maximum or zero.
        let holds = |case: usize| {
            let is_positive =
                |it: &Self| parameters.iter().position(|own| *own == it).is_some_and(|at| case >> at & 1 == 1);
            let [mut small, mut large] = [Maximum::new(), Maximum::new()];
            self.add_to(&mut small, 0, Some(&is_positive));
            other.add_to(&mut large, 0, Some(&is_positive));
            is_below(&small, &large)
        };
        (parameters.len() <= MOST_PARAMETERS).then(|| (0..1 << parameters.len()).all(holds))
    }

    /// Enters this level plus `added` in `maximum`. In a `case`, which says which parameters are positive, a base
    /// stands for its parameter less one.
    fn add_to<'a>(&'a self, maximum: &mut Maximum<'a>, added: u32, case: Option<&dyn Fn(&Self) -> bool>) {
        let (base, count) = match (self, case) {
            (Self::Next(below), _) => return below.add_to(maximum, added + 1, case),
            (Self::IMax(_, right), Some(case)) if !right.is_positive(case) => (&Self::Zero, added),
            (Self::Max(left, right), _) | (Self::IMax(left, right), Some(_)) => {
                left.add_to(maximum, added, case);
                return right.add_to(maximum, added, case);
            }
            (Self::Parameter(_), Some(is_positive)) if is_positive(self) => (self, added + 1),
            (Self::Parameter(_), Some(_)) => (&Self::Zero, added),
            _ => (self, added),
        };
        let most = maximum.entry(base).or_default();
        *most = count.max(*most);
    }

    /// Whether it is above zero in a `case`, which says which parameters are.
    fn is_positive(&self, case: &dyn Fn(&Self) -> bool) -> bool {
        match self {
            Self::Zero => false,
            Self::Next(_) => true,
            Self::Parameter(_) => case(self),
            Self::Max(left, right) => left.is_positive(case) || right.is_positive(case),
            Self::IMax(_, right) => right.is_positive(case),
        }
    }

    /// Its text, in parentheses unless it is one word.
    pub fn as_atom(&self) -> String {
        match self.offset() {
            (Self::Zero, _) | (Self::Parameter(_), 0) => self.to_string(),
            _ => format!("({self})"),
        }
    }
}

fn is_below(small: &Maximum<'_>, large: &Maximum<'_>) -> bool {
    small.iter().all(|(base, count)| match base {
        Level::Zero => large.values().any(|most| most >= count),
        _ => large.get(base).is_some_and(|most| most >= count),
    })
}

impl fmt::Display for Level {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.offset() {
            (Self::Zero, number) => write!(out, "{number}"),
            (Self::Parameter(name), 0) => out.write_str(name),
            (Self::Max(left, right), 0) => write!(out, "max {} {}", left.as_atom(), right.as_atom()),
            (Self::IMax(left, right), 0) => write!(out, "imax {} {}", left.as_atom(), right.as_atom()),
            (base, count) => write!(out, "{} + {count}", base.as_atom()),
        }
    }
}
