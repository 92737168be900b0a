//! Smaller programs, for the shrinker to try.

use gainsay_kit::Declarations;

use super::level::Level;
use super::syntax::{
    Block, Declaration, Definition, Expr, Global, Kind, Program, Term, at_levels, head_constant, sort,
};

impl Program {
    /// The boldest come first.
    pub fn simplifications(&self) -> Vec<Self> {
        let with = |place: usize, new: Option<Declaration>| {
            let mut program = self.clone();
            program.declarations.splice(place..=place, new);
            program
        };
        let places = || self.declarations.iter().enumerate().rev();
        let is_used = |place: usize, it: &Declaration| self.declarations[place + 1..].iter().any(|user| user.uses(it));
        let mut programs: Vec<_> =
            places().filter(|(place, it)| !is_used(*place, it)).map(|(place, _)| with(place, None)).collect();
        programs.extend(places().filter_map(|(place, _)| self.inlined(place)));
        for (place, declaration) in places() {
            programs.extend((0..declaration.levels().len()).flat_map(|level| self.without_level(place, level)));
            let count = match declaration {
                Declaration::Definition(it) => it.ty.arrows().0.len(),
                Declaration::Block(it) => it.parameters,
            };
            programs.extend((0..count).rev().filter_map(|argument| self.without_argument(place, argument)));
            if let Declaration::Block(block) = declaration {
                for (name, ty) in block.data.iter().flat_map(|data| &data.constructors) {
                    let fields = block.parameters..ty.arrows().0.len();
                    programs.extend(fields.filter_map(|field| self.without_field(place, name, field)));
                }
            }
            let smaller = match declaration {
                Declaration::Definition(it) => smaller_definitions(it).map(Declaration::Definition).collect(),
                Declaration::Block(it) => smaller_blocks(it).into_iter().map(Declaration::Block).collect::<Vec<_>>(),
            };
            programs.extend(smaller.into_iter().chain(with_simpler_terms(declaration)).map(|it| with(place, Some(it))));
        }
        let nodes = self.nodes();
        programs.retain(|program| program.nodes() < nodes);
        programs
    }

    /// With the definition at `place` put in for each use of it.
    fn inlined(&self, place: usize) -> Option<Self> {
        let Declaration::Definition(it) = &self.declarations[place] else { return None };
        let mut declarations = self.declarations.rewritten(&mut |term| match term.shape() {
            Expr::Constant(name, levels) if *name == it.name => Some(at_levels(&it.body, &it.levels, levels)),
            _ => contractum(term),
        });
        declarations.remove(place);
        Some(Self { declarations })
    }

    /// With each of the lowest numbers for a level parameter of the declaration at `place`.
    fn without_level(&self, place: usize, level: usize) -> [Self; 3] {
        let old = &self.declarations[place];
        let mut kept = old.levels().to_vec();
        let name = kept.remove(level);
        // A recursor may have a level of its own, which comes first.
        let from_end = old.levels().len() - level;
        let shortened = self.declarations.rewritten(&mut |term| match term.shape() {
            Expr::Constant(name, levels) if levels.len() >= from_end && old.declares(name) => {
                let mut levels = levels.to_vec();
                levels.remove(levels.len() - from_end);
                Some(Expr::Constant(name.clone(), levels.into()).into())
            }
            _ => None,
        });
        [0, 1, 2].map(|number| {
            let mut program = Self { declarations: shortened.clone() };
            let declaration = &mut program.declarations[place];
            *declaration = declaration
                .with_terms(&mut |term| at_levels(term, std::slice::from_ref(&name), &[Level::number(number)]));
            *declaration.levels_mut() = kept.clone().into();
            program
        })
    }

    /// Without an argument of the definition at `place`, or a parameter of the block there, if only calls pass it on.
    fn without_argument(&self, place: usize, argument: usize) -> Option<Self> {
        let old = &self.declarations[place];
        let mut program = self.without_in_calls(&|name| old.declares(name), argument);
        let mut is_needed = false;
        let mut new = program.declarations[place].with_terms(&mut |term| {
            let shorter = term.without_binder(argument);
            is_needed |= shorter.is_none();
            shorter.unwrap_or_else(|| term.clone())
        });
        if let Declaration::Block(block) = &mut new {
            block.parameters -= 1;
        }
        program.declarations[place] = new;
        (!is_needed).then_some(program)
    }

    /// Without an argument of a constructor of the block at `place`.
    fn without_field(&self, place: usize, constructor: &Global, argument: usize) -> Option<Self> {
        let mut program = self.without_in_calls(&|name| name == constructor, argument);
        let Declaration::Block(block) = &mut program.declarations[place] else { return None };
        let (_, ty) = block.data.iter_mut().flat_map(|data| &mut data.constructors).find(|it| it.0 == *constructor)?;
        *ty = ty.without_binder(argument)?;
        Some(program)
    }

    /// Without the argument at `place` in each call of a constant that `is_meant`.
    fn without_in_calls(&self, is_meant: &dyn Fn(&Global) -> bool, place: usize) -> Self {
        let is_meant = |head: &Term| head_constant(head).is_some_and(is_meant);
        Self { declarations: self.declarations.with_terms(&mut |term| term.without_argument(&is_meant, place)) }
    }
}

/// What a β-redex or a let comes to.
fn contractum(term: &Term) -> Option<Term> {
    match term.shape() {
        Expr::Let(_, _, value, body) => Some(body.substitute_one(value)),
        Expr::Apply(function, argument) => match function.shape() {
            Expr::Lambda(_, _, body) => Some(body.substitute_one(argument)),
            _ => None,
        },
        _ => None,
    }
}

/// The definition of its type alone, in each of the lowest sorts.
fn smaller_definitions(definition: &Definition) -> impl Iterator<Item = Definition> {
    let in_sort = |number| Definition {
        kind: Kind::Regular,
        ty: sort(Level::number(number)),
        body: definition.ty.clone(),
        ..definition.clone()
    };
    (0..3).map(in_sort)
}

/// Without one claim, datatype or constructor.
fn smaller_blocks(block: &Block) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut add = |change: &dyn Fn(&mut Block)| {
        let mut smaller = block.clone();
        change(&mut smaller);
        blocks.push(smaller);
    };
    for place in 0..block.claims.len() {
        add(&|block| drop(block.claims.remove(place)));
    }
    for (place, data) in block.data.iter().enumerate() {
        if block.data.len() > 1 {
            add(&|block| drop(block.data.remove(place)));
        }
        for constructor in 0..data.constructors.len() {
            add(&|block| drop(block.data[place].constructors.remove(constructor)));
        }
    }
    blocks
}

fn with_simpler_terms(declaration: &Declaration) -> Vec<Declaration> {
    let terms = declaration.all_terms();
    let leaves = [sort(Level::Zero)];
    let mut declarations = Vec::new();
    // A part often stands in the type and in the body, and can change only in both.
    let polymorphic = terms.iter().flat_map(Term::subterms).map(|it| it.term).filter(|it| !it.levels().is_empty());
    let mut repeated = Term::repeated(&terms);
    for part in polymorphic {
        if !repeated.contains(&part) {
            repeated.push(part);
        }
    }
    for old in repeated {
        for new in contractum(&old).into_iter().chain(old.hoistings(1)).chain(with_lower_levels(&old)) {
            declarations.push(declaration.with_copies_replaced(&old, &new));
        }
    }
    declarations.extend(in_both(declaration));
    declarations.extend(declaration.with_one_term(&mut |_, term| term.simplifications(&leaves, &contractum)));
    declarations
}

/// The same for parts that mention a definition's arguments, which its type and its body bind alike.
fn in_both(declaration: &Declaration) -> Vec<Declaration> {
    fn replaced(term: &Term, depth: u32, (at, old, new): (u32, &Term, &Term)) -> Term {
        if depth >= at {
            return term.replace_everywhere(old, new);
        }
        term.map(|binders, child| replaced(child, depth + binders, (at, old, new)))
    }
    let Declaration::Definition(definition) = declaration else { return Vec::new() };
    let mut seen = Vec::new();
    for part in definition.ty.subterms().into_iter().filter(|it| it.term.loose() > 0 && it.term.nodes() > 1) {
        let unused = (0..part.depth).take_while(|index| !part.term.mentions(*index)).count() as u32;
        let outermost = part.term.strengthen(unused).map(|term| (part.depth - unused, term));
        seen.extend(outermost.filter(|it| !seen.contains(it)));
    }
    let simpler = |(at, old): (u32, Term)| {
        let children = old.spine().1.into_iter().cloned().chain(contractum(&old));
        let news: Vec<_> = children.chain((0..at.min(4)).map(Term::variable)).collect();
        news.into_iter().map(move |new| declaration.with_terms(&mut |term| replaced(term, 0, (at, &old, &new))))
    };
    seen.into_iter().flat_map(simpler).collect()
}

/// A sort or a constant, with a part of one of its levels in the place of that level.
fn with_lower_levels(term: &Term) -> Vec<Term> {
    let mut terms = Vec::new();
    for level in term.levels() {
        level.for_each_part(&mut |part| {
            let lower = term.map_levels(|own| if std::ptr::eq(own, level) { part.clone() } else { own.clone() });
            terms.extend(lower.filter(|_| part != level).map(Term::new));
        });
    }
    terms
}
