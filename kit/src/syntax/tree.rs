//! Shared, immutable syntax trees. A calculus gives the shape of one node; traversals are written here, once.
//!
//! The larger ones are `#[inline(never)]`. Other crates then use the copy that a calculus's own crate has compiled, and do
//! not optimise one of their own.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::rc::Rc;

use gainsay_engine::Span;
use rustc_hash::FxHasher;

use crate::{Index, deep};

/// One node of a calculus's syntax, whose children are [`Tree`]s. Derive `Eq` and `Hash`: with [`Name`](crate::Name)
/// for the names of binders, they are α-equivalence.
pub trait Shape: Eq + Hash + Sized {
    /// A bound variable.
    fn variable(index: Index) -> Self;

    /// The same, as a tree. [`variables!`](crate::variables) implements it with fewer allocations.
    fn variable_tree(index: u32) -> Tree<Self> {
        Self::variable(Index(index)).into()
    }

    /// The index, if this is a bound variable.
    fn as_variable(&self) -> Option<Index>;

    /// Bits of the calculus's own choosing, which [`Tree::has`] finds anywhere in a tree without a walk.
    fn marks(&self) -> u8 {
        0
    }

    /// Visits each child, with the number of variables that this node binds in it.
    fn for_each_child(&self, visit: impl FnMut(u32, &Tree<Self>));

    /// This node with each child replaced, in the order of [`for_each_child`](Self::for_each_child).
    fn map_children(&self, replace: impl FnMut(u32, &Tree<Self>) -> Tree<Self>) -> Self;
}

/// Implements the methods of [`Shape`] that are about variables, given the variant that holds an [`Index`].
///
/// Each thread has one node for each low index. Variables are about half of the nodes that shifting and substitution
/// make.
#[macro_export]
macro_rules! variables {
    ($shape:ident :: $variant:ident) => {
        fn variable(index: $crate::Index) -> Self {
            Self::$variant(index)
        }

        #[inline]
        fn variable_tree(index: u32) -> $crate::Tree<Self> {
            fn made(index: u32) -> $crate::Tree<$shape> {
                $shape::$variant($crate::Index(index)).into()
            }
            thread_local!(static LOW: Vec<$crate::Tree<$shape>> = (0..128).map(made).collect());
            LOW.with(|low| low.get(index as usize).cloned()).unwrap_or_else(|| made(index))
        }

        fn as_variable(&self) -> Option<$crate::Index> {
            if let Self::$variant(index) = self { Some(*index) } else { None }
        }
    };
}

/// A term: cheap to clone, and safe to compare and drop at any depth. It dereferences to its shape.
pub struct Tree<S: Shape>(Rc<Node<S>>);

struct Node<S: Shape> {
    shape: S,
    hash: u64,
    nodes: u32,
    height: u32,
    loose: u32,
    marks: u8,
    span: Span,
}

/// A subtree no higher than this is walked without a look at the stack.
const SHALLOW: u32 = 16;

impl<S: Shape> Tree<S> {
    /// A tree with no place in a source text.
    pub fn new(shape: S) -> Self {
        Self::at(Span::default(), shape)
    }

    /// A tree that was read from `span`.
    #[inline(never)]
    pub fn at(span: Span, shape: S) -> Self {
        let mut nodes = 1_u32;
        let mut height = 0;
        let mut marks = shape.marks();
        let mut loose = shape.as_variable().map_or(0, |index| index.0.saturating_add(1));
        shape.for_each_child(|binders, child| {
            nodes = nodes.saturating_add(child.0.nodes);
            height = height.max(child.0.height);
            marks |= child.0.marks;
            loose = loose.max(child.0.loose.saturating_sub(binders));
        });
        let mut hasher = FxHasher::default();
        shape.hash(&mut hasher);
        Self(Rc::new(Node { shape, hash: hasher.finish(), nodes, height: height + 1, loose, marks, span }))
    }

    /// The bound variable `index`.
    pub fn variable(index: u32) -> Self {
        S::variable_tree(index)
    }

    /// The root node.
    pub fn shape(&self) -> &S {
        &self.0.shape
    }

    /// Where it was read from.
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The number of nodes, with shared subtrees counted each time. It bounds the cost of a traversal.
    pub fn nodes(&self) -> usize {
        self.0.nodes as usize
    }

    /// The number of nodes on the longest path from the root.
    pub fn height(&self) -> usize {
        self.0.height as usize
    }

    /// One more than the highest free index: zero for a closed term.
    pub fn loose(&self) -> u32 {
        self.0.loose
    }

    /// Whether any node has one of `marks`: see [`Shape::marks`].
    pub fn has(&self, marks: u8) -> bool {
        self.0.marks & marks != 0
    }

    /// Whether the two are one node in memory, which implies that they are equal.
    pub fn same(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    #[inline(never)]
    fn has_shape_of(&self, other: &Self) -> bool {
        self.descend(|| self.shape() == other.shape())
    }

    /// Runs one level of a recursion over this tree, with room on the stack.
    #[inline]
    pub fn descend<T>(&self, level: impl FnOnce() -> T) -> T {
        if self.0.height <= SHALLOW { level() } else { deep(level) }
    }

    /// This node, in the same place, with each child replaced. It is shared if they all are.
    #[must_use]
    pub fn map(&self, mut replace: impl FnMut(u32, &Self) -> Self) -> Self {
        self.map_erased(&mut replace)
    }

    /// The closure's type is hidden, so that a syntax's `map_children` is compiled once, and not for each caller.
    #[inline(never)]
    fn map_erased(&self, replace: &mut dyn FnMut(u32, &Self) -> Self) -> Self {
        let mut is_same = true;
        let shape = self.descend(|| {
            self.shape().map_children(|binders, child| {
                let new = replace(binders, child);
                is_same &= new.same(child);
                new
            })
        });
        if is_same { self.clone() } else { Self::at(self.span(), shape) }
    }

    /// This node with the child at `position` replaced.
    pub fn with_child(&self, position: usize, replacement: &Self) -> Self {
        let mut positions = 0..;
        self.map(|_, child| if positions.next() == Some(position) { replacement } else { child }.clone())
    }

    /// The children, each with the number of variables that this node binds in it.
    #[inline(never)]
    pub fn children(&self) -> Vec<(u32, Self)> {
        let mut children = Vec::new();
        self.for_each_child(|binders, child| children.push((binders, child.clone())));
        children
    }

    /// The same as [`map`](Self::map), up to the first error.
    pub fn try_map<E>(&self, mut replace: impl FnMut(u32, &Self) -> Result<Self, E>) -> Result<Self, E> {
        let mut failure = None;
        let mapped = self.map(|binders, child| {
            if failure.is_none() {
                match replace(binders, child) {
                    Ok(new) => return new,
                    Err(error) => failure = Some(error),
                }
            }
            child.clone()
        });
        failure.map_or(Ok(mapped), Err)
    }

    /// The children of the two trees, pair by pair, if their roots are alike but for those.
    #[inline(never)]
    pub fn zip(&self, other: &Self) -> Option<Vec<(u32, Self, Self)>> {
        if std::mem::discriminant(self.shape()) != std::mem::discriminant(other.shape()) {
            return None;
        }
        let mut theirs = other.children().into_iter();
        let mut pairs = Vec::new();
        let filled = self.shape().map_children(|binders, own| {
            let child = theirs.next().map_or_else(|| own.clone(), |(_, child)| child);
            pairs.push((binders, own.clone(), child.clone()));
            child
        });
        (filled == *other.shape()).then_some(pairs)
    }
}

impl<S: Shape> From<S> for Tree<S> {
    fn from(shape: S) -> Self {
        Self::new(shape)
    }
}

impl<S: Shape> Deref for Tree<S> {
    type Target = S;

    fn deref(&self) -> &S {
        self.shape()
    }
}

impl<S: Shape> Clone for Tree<S> {
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}

impl<S: Shape> PartialEq for Tree<S> {
    fn eq(&self, other: &Self) -> bool {
        self.same(other) || (self.0.hash == other.0.hash && self.has_shape_of(other))
    }
}

impl<S: Shape> Eq for Tree<S> {}

impl<S: Shape> Hash for Tree<S> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl<S: Shape + fmt::Debug> fmt::Debug for Tree<S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.descend(|| self.shape().fmt(formatter))
    }
}

impl<S: Shape> Drop for Node<S> {
    fn drop(&mut self) {
        if self.height > SHALLOW {
            let children = std::mem::replace(&mut self.shape, S::variable(Index(0)));
            deep(|| drop(children));
        }
    }
}
