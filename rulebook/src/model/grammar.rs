//! Sorts, the notations in which their phrases are written, and the relations that formulas are about.

use gainsay_engine::Span;

use super::lexicon::{Lexicon, TokenId, is_mark};

/// Declares a type of index into one of the lists of a [`Grammar`].
macro_rules! index {
    ($(#[$meta:meta])* $name:ident into $list:ident of $item:ty) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(pub(crate) u16);

        impl $name {
            pub(crate) fn index(self) -> usize {
                usize::from(self.0)
            }
        }

        impl std::ops::Index<$name> for Grammar {
            type Output = $item;

            fn index(&self, id: $name) -> &$item {
                &self.$list[id.index()]
            }
        }

        impl std::ops::IndexMut<$name> for Grammar {
            fn index_mut(&mut self, id: $name) -> &mut $item {
                &mut self.$list[id.index()]
            }
        }
    };
}

index!(SortId into sorts of Sort);
index!(
    /// A notation. That of a production also stands for the form of a term.
    NotationId into notations of Notation
);
index!(RelationId into relations of Relation);

/// The most tuples of arguments that a relation with a table may have.
const MAX_TUPLES: usize = 5000;

/// The sort of premises and conclusions.
pub(crate) const FORMULA: SortId = SortId(0);

/// Levels of precedence. A higher one binds more tightly.
pub(crate) mod level {
    pub(crate) const ARROW: u8 = 1;
    pub(crate) const LIST: u8 = 2;
    pub(crate) const INFIX: u8 = 5;
    pub(crate) const APPLICATION: u8 = 9;
    pub(crate) const ARGUMENT: u8 = 10;
    /// The highest that a user can give.
    pub(crate) const HIGHEST: u8 = 20;
    pub(crate) const SUBSTITUTION: u8 = 30;
    pub(crate) const ATOM: u8 = 40;
}

#[derive(Default)]
pub(crate) struct Grammar {
    pub(crate) sorts: Vec<Sort>,
    pub(crate) notations: Vec<Notation>,
    pub(crate) relations: Vec<Relation>,
    pub(crate) lexicon: Lexicon,
}

#[derive(Default)]
pub(crate) struct Sort {
    pub(crate) name: String,
    /// The names of its metavariables, without marks.
    pub(crate) roots: Vec<String>,
    pub(crate) kind: SortKind,
    /// Its productions, without those that are short for others.
    pub(crate) forms: Vec<NotationId>,
    /// The sorts of variables and of integers whose members are also its own.
    pub(crate) includes: Vec<SortId>,
    /// The sorts that can occur in a member, this one too.
    pub(crate) reaches: Vec<SortId>,
    /// Its empty member, if it is a sort of contexts or of stores. A list that is part of a term, as the fields of a
    /// record are, is one only if it declares variables.
    pub(crate) empty_context: Option<NotationId>,
    pub(crate) span: Span,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum SortKind {
    #[default]
    Plain,
    Variables,
    Integers,
    /// The members of another sort of which a relation holds, such as the values among the terms.
    Subset {
        of: SortId,
        member: RelationId,
    },
    /// Members of another sort with one hole, which the function `plug` fills.
    Evaluation {
        of: SortId,
        plug: RelationId,
    },
}

/// A way to write a phrase: tokens, with operands among them.
pub(crate) struct Notation {
    pub(crate) sort: SortId,
    pub(crate) items: Vec<Item>,
    pub(crate) operands: Vec<Operand>,
    pub(crate) level: u8,
    pub(crate) meaning: Meaning,
    /// Whether it is one of ours, such as `a = b`. Where the user has the same, theirs is meant.
    pub(crate) is_built_in: bool,
    pub(crate) span: Span,
}

#[derive(Clone)]
pub(crate) struct Item {
    pub(crate) piece: Piece,
    pub(crate) follows_space: bool,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Piece {
    Token(TokenId, String),
    Operand(usize),
}

#[derive(Clone)]
pub(crate) struct Operand {
    pub(crate) sort: SortId,
    /// The metavariable that stands for it in the declaration.
    pub(crate) name: String,
    /// The least level of a phrase that needs no parentheses here.
    pub(crate) level: u8,
    /// Whether it names a variable that other operands have in scope. Such an operand is no child of a term.
    pub(crate) is_binder: bool,
    /// The operands whose variables it has in scope, the outermost first.
    pub(crate) binders: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Meaning {
    /// A form of term.
    Form,
    /// Short for another phrase: see [`Book::sugar`](super::Book::sugar).
    Sugar,
    /// A formula, or the call of a function.
    Relation(RelationId),
    Parentheses,
    /// The first entry of a context, with the empty context left out. Only programs may write this.
    FirstEntry {
        empty: NotationId,
        entry: NotationId,
    },
}

/// A judgment, a function or a built-in predicate. A function's result is its last argument.
pub(crate) struct Relation {
    pub(crate) kind: RelationKind,
    pub(crate) sorts: Vec<SortId>,
    /// For each argument, whether it has to be known.
    pub(crate) inputs: Vec<bool>,
    pub(crate) notation: Option<NotationId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RelationKind {
    Judgment,
    /// A judgment from a term to a term. If it holds `everywhere`, its rules also apply inside any term.
    Reduction {
        everywhere: bool,
    },
    Function,
    /// Membership in a subset.
    Member,
    /// `x : A in G`. The arguments are the children of an `entry`, with the context moved to the end.
    Lookup {
        entry: NotationId,
    },
    /// The judgment `entry` holds of a context, and of each one before it.
    WellFormed {
        entry: RelationId,
    },
    Equal,
    Unequal,
    /// `x # a`.
    Fresh,
    /// `b[a/x]`, a function.
    Substitute,
    /// `A == B`: the two have a common reduct.
    Convertible {
        by: RelationId,
    },
    /// `a ~>* b`.
    Reduces {
        by: RelationId,
    },
    Less,
    AtMost,
    Arithmetic(Operation),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operation {
    Plus,
    Minus,
    Times,
    Max,
    Min,
}

impl SortKind {
    /// Whether its members have no form.
    pub(crate) fn is_leaf(self) -> bool {
        matches!(self, Self::Variables | Self::Integers)
    }
}

impl Relation {
    /// The reduction by which it compares its operands, if it is a conversion.
    pub(crate) fn conversion(&self) -> Option<RelationId> {
        if let RelationKind::Convertible { by } = self.kind { Some(by) } else { None }
    }

    /// Those of `arguments` that stand at its inputs.
    pub(crate) fn inputs_of<'a, T>(&self, arguments: &'a [T]) -> impl Iterator<Item = &'a T> {
        arguments.iter().zip(&self.inputs).filter_map(|(argument, &is_input)| is_input.then_some(argument))
    }

    /// The others.
    pub(crate) fn outputs_of<'a, T>(&self, arguments: &'a [T]) -> impl Iterator<Item = &'a T> {
        arguments.iter().zip(&self.inputs).filter_map(|(argument, &is_input)| (!is_input).then_some(argument))
    }
}

impl Piece {
    pub(crate) fn token(&self) -> Option<&str> {
        if let Self::Token(_, text) = self { Some(text) } else { None }
    }

    pub(crate) fn operand(&self) -> Option<usize> {
        if let Self::Operand(index) = self { Some(*index) } else { None }
    }
}

impl Notation {
    /// The operands that are children of a term.
    pub(crate) fn children(&self) -> impl Iterator<Item = &Operand> {
        self.operands.iter().filter(|operand| !operand.is_binder)
    }

    fn is_own_operand(&self, item: &Item) -> bool {
        item.piece.operand().is_some_and(|index| self.operands[index].sort == self.sort)
    }

    /// Whether it starts with a phrase of its own sort, as an infix operator does.
    pub(crate) fn is_open_left(&self) -> bool {
        self.items.first().is_some_and(|item| self.is_own_operand(item))
    }

    /// Whether it ends with a phrase of its own sort, as a λ does.
    pub(crate) fn is_open_right(&self) -> bool {
        self.items.last().is_some_and(|item| self.is_own_operand(item))
    }

    /// Whether it can be the last operand of an operator whatever its level, as a λ can: it takes in all that follows.
    pub(crate) fn is_prefix(&self) -> bool {
        matches!(self.items.first(), Some(Item { piece: Piece::Token(..), .. })) && self.is_open_right()
    }

    /// As it was declared, such as `f a`.
    pub(crate) fn shape(&self) -> String {
        let mut shape = String::new();
        for item in &self.items {
            shape += if item.follows_space && !shape.is_empty() { " " } else { "" };
            shape += match &item.piece {
                Piece::Token(_, text) => text,
                Piece::Operand(index) => &self.operands[*index].name,
            };
        }
        shape
    }
}

impl Grammar {
    pub(crate) fn sort_ids(&self) -> impl Iterator<Item = SortId> + use<> {
        (1..self.sorts.len() as u16).map(SortId)
    }

    pub(crate) fn notation_ids(&self) -> impl Iterator<Item = NotationId> + use<> {
        (0..self.notations.len() as u16).map(NotationId)
    }

    pub(crate) fn relation_ids(&self) -> impl Iterator<Item = RelationId> + use<> {
        (0..self.relations.len() as u16).map(RelationId)
    }

    /// The sort of the metavariable `word`: a root, then marks such as `1` or `'`, or `_` and anything.
    pub(crate) fn sort_of_metavariable(&self, word: &str) -> Option<SortId> {
        let has_root = |root: &String| {
            word.strip_prefix(root.as_str()).is_some_and(|rest| rest.starts_with('_') || rest.chars().all(is_mark))
        };
        self.sort_ids().find(|&sort| self[sort].roots.iter().any(has_root))
    }

    /// The sort whose members those of `sort` are: itself, unless it is a subset.
    pub(crate) fn carrier(&self, sort: SortId) -> SortId {
        match self[sort].kind {
            SortKind::Subset { of, .. } => of,
            _ => sort,
        }
    }

    /// Whether a phrase of the sort `found` can stand where one of the sort `wanted` is expected.
    pub(crate) fn accepts(&self, wanted: SortId, found: SortId) -> bool {
        wanted == found || self[wanted].includes.contains(&found)
    }

    /// Whether the integers are members of `sort`.
    pub(crate) fn has_integers(&self, sort: SortId) -> bool {
        self[sort].includes.iter().chain([&sort]).any(|&own| self[own].kind == SortKind::Integers)
    }

    pub(crate) fn can_contain(&self, sort: SortId, part: SortId) -> bool {
        self[sort].reaches.contains(&part)
    }

    /// Whether `sort` is a list of constants.
    pub(crate) fn is_finite(&self, sort: SortId) -> bool {
        let Sort { kind, forms, includes, .. } = &self[sort];
        *kind == SortKind::Plain
            && includes.is_empty()
            && (1..=64).contains(&forms.len())
            && forms.iter().all(|&form| self[form].operands.is_empty())
    }

    /// Whether `sort` has an [empty context](Sort::empty_context).
    pub(crate) fn is_context(&self, sort: SortId) -> bool {
        self[sort].empty_context.is_some()
    }

    pub(crate) fn is_variable(&self, sort: SortId) -> bool {
        self[sort].kind == SortKind::Variables
    }

    pub(crate) fn is_judgment(&self, relation: RelationId) -> bool {
        self[relation].kind == RelationKind::Judgment
    }

    pub(crate) fn is_reduction(&self, relation: RelationId) -> bool {
        matches!(self[relation].kind, RelationKind::Reduction { .. })
    }

    pub(crate) fn is_everywhere(&self, reduction: RelationId) -> bool {
        self[reduction].kind == RelationKind::Reduction { everywhere: true }
    }

    /// Whether `relation` is on finite sorts, and so is computed once, as a table.
    pub(crate) fn is_tabled(&self, relation: RelationId) -> bool {
        let own = &self[relation];
        let tuples = own.sorts.iter().map(|&sort| self[sort].forms.len()).fold(1, usize::saturating_mul);
        matches!(own.kind, RelationKind::Judgment | RelationKind::Function | RelationKind::Unequal)
            && own.notation.is_some()
            && own.sorts.iter().all(|&sort| self.is_finite(sort))
            && tuples <= MAX_TUPLES
    }

    pub(crate) fn find_contexts(&mut self) {
        for sort in self.sort_ids() {
            let mut keys = self[sort].forms.iter().filter_map(|&form| self[form].operands.get(1));
            let declares = keys.any(|key| self.is_variable(key.sort));
            let is_term = |&whole: &SortId| self[whole].kind == SortKind::Plain && self.empty_list(whole).is_none();
            let is_part = self.sort_ids().filter(is_term).any(|whole| self.can_contain(whole, sort));
            self[sort].empty_context = self.empty_list(sort).filter(|_| declares || !is_part);
        }
    }

    /// The empty member of `sort`, if the sort has one constant, and forms that each add an entry on the right.
    pub(crate) fn empty_list(&self, sort: SortId) -> Option<NotationId> {
        let Sort { kind, forms, includes, .. } = &self[sort];
        let adds_entry = |form: &&NotationId| {
            let notation = &self[**form];
            let own = notation.operands.iter().filter(|operand| operand.sort == sort).count();
            notation.is_open_left() && own == 1 && notation.operands.len() > 1
        };
        let mut others = forms.iter().filter(|form| !adds_entry(form));
        let empty = others.next().filter(|&&empty| self[empty].operands.is_empty())?;
        (*kind == SortKind::Plain && includes.is_empty() && forms.len() > 1 && others.next().is_none())
            .then_some(*empty)
    }

    /// The relation that holds of the well-formed contexts of `sort`.
    pub(crate) fn well_formedness(&self, sort: SortId) -> Option<RelationId> {
        self.relation_ids()
            .find(|&id| matches!(self[id].kind, RelationKind::WellFormed { .. }) && self[id].sorts == [sort])
    }

    /// The judgment that holds of each entry of a well-formed context of `sort`.
    pub(crate) fn entry_judgment(&self, sort: SortId) -> Option<RelationId> {
        if let RelationKind::WellFormed { entry } = self[self.well_formedness(sort)?].kind { Some(entry) } else { None }
    }

    /// A relation as it was declared, in backquotes.
    pub(crate) fn describe(&self, relation: RelationId) -> String {
        let notation = self[relation].notation;
        notation.map_or_else(|| "a relation".to_owned(), |notation| format!("`{}`", self[notation].shape()))
    }
}
