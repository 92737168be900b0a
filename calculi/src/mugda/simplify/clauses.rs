//! Programs in which a function has fewer clauses, or matches on less.

use gainsay_kit::{Index, Name, without_each};

use crate::mugda::syntax::{Clause, Declaration, Pattern, Program, Term};

/// A function with more clauses than this only loses them one at a time.
const MOST_CLAUSES: usize = 8;

/// A clause with more constructor patterns than this keeps them.
const MOST_PATTERNS: usize = 16;

impl Program {
    pub(super) fn with_simpler_clauses(&self) -> Vec<Self> {
        let mut smaller = Vec::new();
        for (number, declaration) in self.declarations.iter().enumerate() {
            let Declaration::Block(block) = declaration else { continue };
            for (place, function) in block.functions.iter().enumerate() {
                smaller.extend(simpler(&function.clauses).into_iter().map(|clauses| {
                    let mut program = self.clone();
                    if let Declaration::Block(block) = &mut program.declarations[number] {
                        block.functions[place].clauses = clauses.into();
                    }
                    program
                }));
            }
        }
        smaller
    }
}

/// A clause that matches on less takes the place of all the others, of all but one, or of those after it.
fn simpler(clauses: &[Clause]) -> Vec<Vec<Clause>> {
    let mut lists = Vec::new();
    for (place, (clause, others)) in clauses.iter().zip(without_each(clauses)).enumerate() {
        if clauses.len() <= MOST_CLAUSES {
            let widest = std::iter::successors(Some(clause.clone()), |it| it.wider().into_iter().next()).last();
            for wider in widest.into_iter().chain(clause.wider()) {
                lists.push(vec![wider.clone()]);
                lists.extend(others.iter().map(|other| vec![other.clone(), wider.clone()]));
                lists.push([&clauses[..place], &[wider]].concat());
            }
        }
        lists.push(others);
    }
    lists
}

impl Clause {
    /// The clauses with a variable for one constructor pattern. It also stands for what that pattern bound.
    fn wider(&self) -> Vec<Self> {
        let mut matched = Vec::new();
        self.for_each_pattern(|pattern| matched.extend(matches!(pattern, Pattern::Constructor(..)).then_some(pattern)));
        if matched.len() > MOST_PATTERNS {
            return Vec::new();
        }
        let index = self.variables().len() as u32;
        let (new, variable) = (Pattern::Variable(Name::Hint("x"), Index(index)), Term::variable(index));
        let widened = matched.into_iter().filter_map(|old| {
            let patterns = self.patterns.iter().map(|pattern| replaced(pattern, old, &new)).collect();
            let body = self.body.replace_everywhere(&old.to_term(), &variable);
            Self { body, ..self.clone() }.with_fewer_variables(patterns, &variable)
        });
        widened.collect()
    }

    /// The same as [`with_patterns`](Self::with_patterns), with `filler` for each variable that is no longer bound.
    pub(super) fn with_fewer_variables(&self, patterns: Vec<Pattern>, filler: &Term) -> Option<Self> {
        let clause = Self { patterns, ..self.clone() };
        let bound = clause.indices();
        let filled = clause.map_terms(&mut |term| {
            *term = term.map_free(0, &mut |depth, index| {
                if bound.contains(&index) { Term::variable(depth + index) } else { filler.shift(depth) }
            });
        });
        filled.with_patterns(filled.patterns.clone())
    }
}

/// `pattern` with `new` in the place of the very part `old`.
fn replaced(pattern: &Pattern, old: &Pattern, new: &Pattern) -> Pattern {
    match pattern {
        _ if std::ptr::eq(pattern, old) => new.clone(),
        Pattern::Constructor(name, parts, place) => {
            Pattern::Constructor(name.clone(), parts.iter().map(|part| replaced(part, old, new)).collect(), *place)
        }
        _ => pattern.clone(),
    }
}
