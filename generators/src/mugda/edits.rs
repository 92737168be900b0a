//! Near misses by the grammar alone: one edit of a term, a pattern, a list of clauses or a flag.

use gainsay_calculi::mugda::Slot;
use gainsay_calculi::mugda::syntax::{Clause, Constant, Declaration, Expr, Function, Pattern, Place, Program, Term};
use gainsay_engine::Choices;
use gainsay_kit::generate::{Generate, Table, edit, with_one_moved};
use gainsay_kit::{Index, Name};

use super::disguises::disguised;
use super::features::Feature;
use super::scope::{Generator, functions};

/// `program` with one edit, unless several tries find nothing to change. What follows the declaration that changed is
/// often dropped, since it may not fit any more, and the search for harm makes uses of its own.
pub(super) fn edited(choices: &mut Choices, program: Program) -> Program {
    let edits: Table<'_, Choices, _> = &[
        ("term", 8, &|choices| of_a_term(choices, &program)),
        ("pattern", 6, &|choices| of_a_pattern(choices, &program)),
        ("clauses", 1, &|choices| of_the_clauses(choices, &program)),
        ("flag", 2, &|choices| of_a_flag(choices, &program)),
        ("disguise", 6, &|choices| disguised(choices, &program)),
    ];
    let edit = |_| choices.span("edit", |choices| choices.by_one(edits));
    let Some(mut edited) = (0..4).find_map(edit) else { return program };
    if edited.declarations.len() == program.declarations.len() && choices.chance(1, 2) {
        let unchanged =
            edited.declarations.iter().zip(&program.declarations).take_while(|(new, old)| new == old).count();
        edited.declarations.truncate(unchanged + 1);
    }
    edited
}

impl Generator<'_> {
    /// `declaration`, which is about to be made, and now and then with an edit in one of its types. The rest of the
    /// program is then built to fit the edit.
    pub(super) fn perhaps_edited(&mut self, declaration: Declaration) -> Declaration {
        // The first datatype is plain, and offers little to edit.
        if !self.uses(Feature::Edit, 1, if self.declarations.is_empty() { 6 } else { 2 }) {
            return declaration;
        }
        self.features.turn_off(Feature::Edit);
        let number = self.declarations.len();
        // The parameters and the kind of a datatype stay, as the generator has relied on them.
        let kept = if let Declaration::Data(data) = &declaration { data.parameters.len() + 1 } else { 0 };
        let program = Program { declarations: [&self.declarations[..], std::slice::from_ref(&declaration)].concat() };
        let weight = |slot: Slot, nth| u32::from(slot.declaration == number && nth >= kept);
        with_a_term_edited(self.choices, &program, &weight).declarations.pop().unwrap_or(declaration)
    }
}

/// The lets that use a declaration are seldom edited, since the search for harm makes uses of its own.
fn of_a_term(choices: &mut Choices, program: &Program) -> Option<Program> {
    let weight = |slot: Slot, _| match program.declarations[slot.declaration] {
        Declaration::Let(_) => 1,
        _ if slot.is_type => 2,
        _ => 8,
    };
    Some(with_a_term_edited(choices, program, &weight))
}

/// `weight` is told where a term stands, and how many of its declaration's terms come before it.
fn with_a_term_edited(choices: &mut Choices, program: &Program, weight: &dyn Fn(Slot, usize) -> u32) -> Program {
    let mut edited = program.clone();
    edit(choices, &mut |visit| {
        let mut in_scope = 0;
        let mut earlier = vec![0; program.declarations.len()];
        edited = program.map_terms(|slot, term| {
            // Every constant can be borrowed, from the place where it comes into scope.
            let is_recursive = !slot.is_type && matches!(program.declarations[slot.declaration], Declaration::Block(_));
            while in_scope < slot.declaration + usize::from(is_recursive) {
                for head in program.declarations[in_scope].heads() {
                    visit(&head.name.term(), 0, 0);
                }
                in_scope += 1;
            }
            earlier[slot.declaration] += 1;
            visit(term, slot.depth, weight(slot, earlier[slot.declaration] - 1))
        });
    });
    edited
}

/// `program` with the clauses of one function changed.
fn with_other_clauses(
    choices: &mut Choices,
    program: &Program,
    change: impl FnOnce(&mut Choices, &Function) -> Option<Vec<Clause>>,
) -> Option<Program> {
    let mut program = program.clone();
    let mut functions = functions(&mut program);
    let place = choices.below(functions.len());
    let function = functions.get_mut(place)?;
    function.clauses = change(choices, function)?.into();
    Some(program)
}

fn of_the_clauses(choices: &mut Choices, program: &Program) -> Option<Program> {
    with_other_clauses(choices, program, |choices, function| {
        choices.pick(&with_one_moved(&function.clauses).collect::<Vec<_>>()).cloned()
    })
}

fn of_a_pattern(choices: &mut Choices, program: &Program) -> Option<Program> {
    with_other_clauses(choices, program, |choices, function| {
        let datatypes = program.declarations.iter().take_while(|it| !it.heads().contains(&&function.head));
        let constructors = datatypes.flat_map(|declaration| match declaration {
            Declaration::Data(data) => {
                let arity = |ty: &Term| data.parameters.len() + ty.arrows().0.len();
                data.constructors.iter().map(|it| (it.name.clone(), arity(&it.ty))).collect()
            }
            _ => Vec::new(),
        });
        let mut clauses = function.clauses.to_vec();
        let place = choices.below(clauses.len());
        clauses[place] = with_another_pattern(choices, clauses.get(place)?, &constructors.collect::<Vec<_>>())?;
        Some(clauses)
    })
}

/// `clause` with another form in the place of one pattern. A variable that is no longer bound gives way to what
/// stands in its place.
fn with_another_pattern(choices: &mut Choices, clause: &Clause, constructors: &[(Constant, usize)]) -> Option<Clause> {
    let mut all = Vec::new();
    clause.for_each_pattern(|pattern| all.push(pattern));
    let position = choices.below(all.len());
    let old = *all.get(position)?;
    let variables = clause.variables().len() as u32;
    let fresh = |nth: usize| Pattern::Variable(Name::Hint("x"), Index(variables + nth as u32));
    let dot = |choices: &mut Choices| match old {
        Pattern::Constructor(..) | Pattern::Successor(..) => Some(old.to_term()),
        _ if choices.chance(1, 2) => Some(Term::variable(choices.below(variables as usize) as u32)),
        _ => Some(choices.pick(&constructors.iter().filter(|it| it.1 == 0).collect::<Vec<_>>())?.0.term()),
    };
    let new = choices.by_one(&[
        ("dot", 2, &|choices| dot(choices).map(Pattern::Dot)),
        ("variable", 1, &|_| Some(fresh(0))),
        ("constructor", 1, &|choices| {
            let (name, arity) = choices.pick(constructors)?;
            let parts = match old {
                Pattern::Constructor(_, parts, _) if parts.len() == *arity => parts.clone(),
                _ => (0..*arity).map(fresh).collect(),
            };
            Some(Pattern::Constructor(name.clone(), parts, Place::default()))
        }),
        ("successor", 1, &|_| Some(Pattern::Successor(Box::new(old.clone()), Place::default()))),
    ])?;
    let mut positions = 0..;
    let patterns = clause.patterns.iter().map(|pattern| replaced(pattern, &mut positions, position, &new)).collect();
    let mut edited = Clause { patterns, ..clause.clone() };
    if let (Pattern::Variable(_, index), false) = (old, matches!(new, Pattern::Successor(..))) {
        edited =
            edited.map_terms(&mut |term| *term = term.replace_everywhere(&Term::variable(index.0), &new.to_term()));
    }
    edited.with_patterns(edited.patterns.clone()).filter(|edited| edited != clause)
}

/// `pattern` with `new` at `position`, where `positions` counts in the order of [`Pattern::for_each`].
fn replaced(pattern: &Pattern, positions: &mut std::ops::RangeFrom<usize>, position: usize, new: &Pattern) -> Pattern {
    let is_here = positions.next() == Some(position);
    let mut inside = |part| replaced(part, positions, position, new);
    match pattern {
        _ if is_here => new.clone(),
        Pattern::Constructor(name, parts, place) => {
            Pattern::Constructor(name.clone(), parts.iter().map(inside).collect(), *place)
        }
        Pattern::Successor(size, place) => Pattern::Successor(Box::new(inside(size)), *place),
        Pattern::Variable(..) | Pattern::Dot(_) => pattern.clone(),
    }
}

/// `sized`, `codata`, `cofun`, or the `+` of a parameter.
fn of_a_flag(choices: &mut Choices, program: &Program) -> Option<Program> {
    let mut program = program.clone();
    let mut flags: Vec<&mut bool> = Vec::new();
    for declaration in &mut program.declarations {
        match declaration {
            Declaration::Data(data) => {
                let takes_a_size = data.head.ty.arrows().0.first().is_some_and(|it| *it.shape() == Expr::Size);
                flags.push(&mut data.coinductive);
                flags.extend(takes_a_size.then_some(&mut data.sized));
                flags.extend(data.parameters.iter_mut().map(|parameter| &mut parameter.positive));
            }
            Declaration::Block(block) => flags.push(&mut block.corecursive),
            Declaration::Let(_) => {}
        }
    }
    let place = choices.below(flags.len());
    **flags.get_mut(place)? ^= true;
    Some(program)
}
