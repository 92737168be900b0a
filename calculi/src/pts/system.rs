//! What makes one pure type system differ from another: its sorts, axioms and rules.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, LazyLock};

/// A sort, by its place among those of its system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sort(pub u32);

/// A functional specification: a sort has at most one type, and a pair of sorts at most one rule.
#[derive(Debug, PartialEq, Eq)]
pub struct System {
    /// The name of a system that is built in.
    pub(super) name: Option<&'static str>,
    pub(super) sorts: Sorts,
    /// Whether every well-typed term is claimed to be strongly normalising.
    pub normalising: bool,
    /// Whether a type is also in every higher sort, as in Coq. Only the kernel heeds this, and no file can ask for it.
    pub(super) cumulative: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Sorts {
    Finite {
        names: Vec<String>,
        axioms: BTreeMap<Sort, Sort>,
        rules: BTreeMap<(Sort, Sort), Sort>,
    },
    /// CCω: `prop : type0 : type1 : …`, with `prop` impredicative.
    Hierarchy,
}

impl Hash for System {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

const STAR: Sort = Sort(0);
const BOX: Sort = Sort(1);

/// Each corner of the cube, with its rules beside (*, *).
const CUBE: [(&str, &[(Sort, Sort)]); 8] = [
    ("lambda_c", &[(BOX, STAR), (STAR, BOX), (BOX, BOX)]),
    ("lambda_simple", &[]),
    ("lambda_2", &[(BOX, STAR)]),
    ("lambda_p", &[(STAR, BOX)]),
    ("lambda_weak_omega", &[(BOX, BOX)]),
    ("lambda_p2", &[(BOX, STAR), (STAR, BOX)]),
    ("lambda_omega", &[(BOX, STAR), (BOX, BOX)]),
    ("lambda_p_weak_omega", &[(STAR, BOX), (BOX, BOX)]),
];

static BUILT_IN: LazyLock<Vec<Arc<System>>> = LazyLock::new(|| {
    let finite = |name, names: &[&str], top, others: &[(Sort, Sort)]| {
        let rules = others.iter().chain(&[(STAR, STAR)]).map(|&pair| (pair, pair.1)).collect();
        let names = names.iter().map(|&name| name.to_owned()).collect();
        let sorts = Sorts::Finite { names, axioms: [(STAR, top)].into(), rules };
        System { name: Some(name), sorts, normalising: top == BOX, cumulative: false }
    };
    let cube = CUBE.iter().map(|&(name, rules)| finite(name, &["*", "□"], BOX, rules));
    let hierarchy = System::hierarchy(false);
    cube.chain([hierarchy, finite("lambda_star", &["*"], STAR, &[])]).map(Arc::new).collect()
});

impl System {
    /// The lambda cube, CCω and λ*. The first is the Calculus of Constructions, the default.
    pub fn built_in() -> &'static [Arc<Self>] {
        &BUILT_IN
    }

    /// CCω, or with `cumulative` the system that Coq has.
    pub fn hierarchy(cumulative: bool) -> Self {
        Self { name: Some("cc_omega"), sorts: Sorts::Hierarchy, normalising: true, cumulative }
    }

    /// Whether its axioms and rules are all among those of CCω, with its sorts taken in order for `prop`, `type0`, ….
    pub fn is_within_hierarchy(&self) -> bool {
        let Sorts::Finite { axioms, rules, .. } = &self.sorts else { return true };
        let hierarchy = Self::hierarchy(false);
        axioms.iter().all(|(&sort, &ty)| hierarchy.axiom(sort) == Some(ty))
            && rules.iter().all(|(&(from, to), &sort)| hierarchy.rule(from, to) == Some(sort))
    }

    /// Its sorts, or the first four of infinitely many.
    pub fn sorts(&self) -> impl Iterator<Item = Sort> + Clone + use<> {
        let count = match &self.sorts {
            Sorts::Finite { names, .. } => names.len() as u32,
            Sorts::Hierarchy => 4,
        };
        (0..count).map(Sort)
    }

    /// Whether `sort` is one of the system's.
    pub fn has_sort(&self, sort: Sort) -> bool {
        self.axiom(sort).is_some() || self.sorts().any(|own| own == sort)
    }

    /// The type of `sort`, if it has one.
    pub fn axiom(&self, sort: Sort) -> Option<Sort> {
        match &self.sorts {
            Sorts::Finite { axioms, .. } => axioms.get(&sort).copied(),
            Sorts::Hierarchy => sort.0.checked_add(1).map(Sort),
        }
    }

    /// The sort of a product from a type of sort `domain` to one of sort `codomain`, if there are such products.
    pub fn rule(&self, domain: Sort, codomain: Sort) -> Option<Sort> {
        match &self.sorts {
            Sorts::Finite { rules, .. } => rules.get(&(domain, codomain)).copied(),
            Sorts::Hierarchy => Some(if codomain == STAR { STAR } else { domain.max(codomain) }),
        }
    }

    pub(super) fn sort_named(&self, word: &str) -> Option<Sort> {
        match &self.sorts {
            Sorts::Finite { names, .. } => names.iter().position(|name| name == word).map(|place| Sort(place as u32)),
            Sorts::Hierarchy if word == "prop" => Some(STAR),
            Sorts::Hierarchy => word.strip_prefix("type")?.parse::<u32>().ok()?.checked_add(1).map(Sort),
        }
    }

    pub(super) fn sort_name(&self, sort: Sort) -> String {
        match (&self.sorts, sort.0.checked_sub(1)) {
            (Sorts::Finite { names, .. }, _) => names.get(sort.0 as usize).map_or("?", String::as_str).to_owned(),
            (Sorts::Hierarchy, None) => "prop".to_owned(),
            (Sorts::Hierarchy, Some(level)) => format!("type{level}"),
        }
    }
}
