//! Near misses that know no typing rule: edits of a program's trees by the grammar alone.

use std::mem::discriminant;

use gainsay_engine::Choices;

use super::weights::{choose, recent_first};
use crate::{Index, Shape, Subterm, Tree};

/// A syntax whose nodes can be edited.
pub trait Editable: Shape {
    /// The nodes that differ from this one in their form, mode, sort, flag or sign, or in their list of branches.
    fn variants(&self) -> Vec<Self>;

    /// Whether the node can stand in any slot, as a program's text allows. The tag of a branch cannot be replaced
    /// by any other term, for example: `position` says which child is meant.
    fn takes_any_term(&self, _position: usize) -> bool {
        true
    }
}

/// The variants of a list such as the branches of a `case`: with one item left out, put first, or there twice.
pub fn with_one_moved<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).flat_map(|at| {
        let (item, others) = (&items[at..=at], [&items[..at], &items[at + 1..]].concat());
        [[item, &others].concat(), [item, items].concat(), others]
    })
}

/// One of the trees of a program. See [`Visitor`].
struct Site<S: Shape> {
    term: Tree<S>,
    depth: u32,
    weight: u32,
}

#[derive(Clone, Copy)]
enum Edit {
    /// Another form, mode, sort or flag.
    Variant,
    /// Another variable in scope, or a leaf from elsewhere in the program.
    Leaf,
    /// One of its children, so that an argument or an annotation is dropped.
    Hoist,
    /// Two children, or a child and a grandchild, change places.
    Swap,
    /// A subterm from elsewhere.
    Graft,
    /// A node from elsewhere, with this subterm in one of its slots.
    Wrap,
}

const EDITS: [(Edit, u32); 6] =
    [(Edit::Variant, 6), (Edit::Leaf, 6), (Edit::Hoist, 2), (Edit::Swap, 1), (Edit::Graft, 5), (Edit::Wrap, 1)];

/// How many places and edits are tried before the program is left as it is.
const TRIES: usize = 8;

/// Changes one subterm of a program, or every copy of it in one of the program's trees. The result is well scoped,
/// and whether it is well typed is for the checker under test to say.
///
/// `visit` must give its argument each tree of the program in turn, and put the result in that tree's place. A subterm
/// may be taken from the same tree or from an earlier one, so each tree must be in the scope of those before it.
pub fn edit<S: Editable>(choices: &mut Choices, visit: &mut dyn FnMut(&mut Visitor<'_, S>)) {
    let mut sites = Vec::new();
    visit(&mut |term, depth, weight| {
        sites.push(Site { term: term.clone(), depth, weight });
        term.clone()
    });
    edit_one(choices, &mut sites);
    let mut edited = sites.into_iter();
    visit(&mut |old, _, _| edited.next().map_or_else(|| old.clone(), |site| site.term));
}

/// `term`, which is under `depth` variables, after one [`edit`].
pub fn edit_term<S: Editable>(choices: &mut Choices, term: &Tree<S>, depth: u32) -> Tree<S> {
    let mut sites = [Site { term: term.clone(), depth, weight: 1 }];
    edit_one(choices, &mut sites);
    sites[0].term.clone()
}

/// It takes a tree, the number of variables in scope around that, and how often each of its nodes should be edited
/// compared with those of other trees. A tree of weight zero is only borrowed from.
pub type Visitor<'a, S> = dyn FnMut(&Tree<S>, u32, u32) -> Tree<S> + 'a;

fn edit_one<S: Editable>(choices: &mut Choices, sites: &mut [Site<S>]) -> Option<()> {
    let weights: Vec<_> = sites.iter().map(|site| site.weight * site.term.nodes() as u32).collect();
    choices.span("edit", |choices| {
        (0..TRIES).find_map(|_| {
            let which = choices.weighted(&weights)?;
            let term = edited(choices, &sites[..=which]).filter(|term| *term != sites[which].term)?;
            sites[which].term = term;
            Some(())
        })
    })
}

/// The last of `sites`, edited.
fn edited<S: Editable>(choices: &mut Choices, sites: &[Site<S>]) -> Option<Tree<S>> {
    let site = sites.last()?;
    let edit = choose(choices, EDITS);
    choices.note_near_miss(("edit", edit as u8));
    let fits = |part: &Subterm<S>| match edit {
        Edit::Variant => !part.term.variants().is_empty(),
        Edit::Leaf => part.term.nodes() == 1,
        Edit::Hoist | Edit::Swap => part.term.nodes() > 1,
        Edit::Graft | Edit::Wrap => true,
    };
    let parts: Vec<_> = open_slots(&site.term).into_iter().filter(fits).collect();
    let part = choices.pick(&parts)?;
    let (old, scope) = (&part.term, site.depth + part.depth);
    // What has the form of the old subterm is likelier to be admitted in its place.
    let keeps_form = choices.chance(2, 3);
    let resembles = |it: &Tree<S>| it != old && (!keeps_form || discriminant(it.shape()) == discriminant(old.shape()));
    let new = match edit {
        Edit::Variant => {
            let new = varied(choices, old)?;
            // A mode is often stated twice, as on a function and on its application.
            let first = new.children().into_iter().next().filter(|_| choices.chance(1, 2));
            first.and_then(|(_, first)| Some(new.with_child(0, &varied(choices, &first)?))).unwrap_or(new)
        }
        Edit::Leaf if old.as_variable().is_some() == keeps_form => {
            Tree::variable(recent_first(choices, (0..scope.min(12)).collect())?)
        }
        Edit::Leaf => borrowed(choices, sites, scope, |it| it.nodes() == 1 && resembles(it))?,
        Edit::Hoist => choices.pick(&old.children()).and_then(|(binders, child)| child.strengthen(*binders))?,
        Edit::Swap => swapped(choices, old)?,
        Edit::Graft => borrowed(choices, sites, scope, |it| it.nodes() <= 4 + 2 * old.nodes() && resembles(it))?,
        Edit::Wrap => {
            let wrapper = borrowed(choices, sites, scope, |it| (2..=12).contains(&it.nodes()))?;
            let slot = choices.below(wrapper.children().len());
            let (binders, _) = wrapper.children().into_iter().nth(slot).filter(|_| wrapper.takes_any_term(slot))?;
            wrapper.with_child(slot, &old.shift(binders))
        }
    };
    // A type often stands in several places, and is still accepted only if it changes in all of them.
    if let (Some(old), Some(new)) = (old.strengthen(part.depth), new.strengthen(part.depth))
        && choices.chance(1, 4)
    {
        return Some(site.term.replace_everywhere(&old, &new));
    }
    Some(site.term.replace_subterm(part.position, &new))
}

fn varied<S: Editable>(choices: &mut Choices, term: &Tree<S>) -> Option<Tree<S>> {
    let variants = term.variants();
    let place = choices.below(variants.len());
    variants.into_iter().nth(place).map(Tree::new)
}

/// The subterms that stand where any term may.
fn open_slots<S: Editable>(term: &Tree<S>) -> Vec<Subterm<S>> {
    let mut parts = term.subterms();
    let mut is_open = vec![true; parts.len()];
    for part in &parts {
        let mut position = part.position + 1;
        for (slot, (_, child)) in part.term.children().iter().enumerate() {
            is_open[position] = part.term.takes_any_term(slot);
            position += child.nodes();
        }
    }
    parts.retain(|part| is_open[part.position]);
    parts
}

/// A subterm of `sites` that is `wanted`, moved to a place with `scope` variables. Each of its variables keeps its
/// level if that is in scope, and is otherwise the innermost.
fn borrowed<S: Editable>(
    choices: &mut Choices,
    sites: &[Site<S>],
    scope: u32,
    wanted: impl Fn(&Tree<S>) -> bool,
) -> Option<Tree<S>> {
    let site = if choices.chance(1, 3) { choices.pick(sites)? } else { sites.last()? };
    let parts: Vec<_> = site.term.subterms().into_iter().filter(|part| wanted(&part.term)).collect();
    let part = choices.pick(&parts).filter(|part| part.term.loose() == 0 || scope > 0)?;
    Some(part.term.map_free(0, &mut |binders, index| {
        let moved = Index(index).level(site.depth + part.depth).and_then(|level| level.index(scope));
        Tree::variable(binders + moved.map_or(0, |index| index.0))
    }))
}

/// `term` with two of its children exchanged, or with a child and a grandchild, as two arguments of one function are.
fn swapped<S: Editable>(choices: &mut Choices, term: &Tree<S>) -> Option<Tree<S>> {
    let children = term.children();
    let (one, other) = (choices.below(children.len()), choices.below(children.len()));
    let ((binders, first), (other_binders, second)) = (children.get(one)?, children.get(other)?);
    if one == other || !term.takes_any_term(one) || !term.takes_any_term(other) {
        return None;
    }
    let moved = |term: &Tree<S>, from: u32, to: u32| {
        Some(term.strengthen(from.saturating_sub(to))?.shift(to.saturating_sub(from)))
    };
    let grandchildren = first.children();
    match grandchildren.last().filter(|_| binders == other_binders && choices.chance(1, 2)) {
        Some((0, last)) => {
            Some(term.with_child(one, &first.with_child(grandchildren.len() - 1, second)).with_child(other, last))
        }
        _ => Some(
            term.with_child(one, &moved(second, *other_binders, *binders)?)
                .with_child(other, &moved(first, *binders, *other_binders)?),
        ),
    }
}
