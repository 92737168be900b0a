//! Programs in which a constant takes fewer arguments, wherever it is written.

use gainsay_kit::Declarations;

use crate::mugda::syntax::{Constant, Declaration, Expr, Pattern, Program, Term, Typed};

/// A constant, and the position of one of its arguments.
type Argument<'a> = (&'a Constant, usize);

impl Program {
    /// The programs in which one datatype, constructor or function has lost an argument. One of `fillers` stands for
    /// each variable that is then no longer bound.
    pub(super) fn without_one_argument(&self, fillers: &[Term]) -> Vec<Self> {
        let mut smaller = Vec::new();
        for (number, declaration) in self.declarations.iter().enumerate() {
            let parameters = parameters(declaration);
            smaller.extend((0..parameters).filter_map(|position| self.without_parameter(number, position)));
            for head in declaration.heads() {
                for arrow in 0..head.ty.arrows().0.len() {
                    let without = |filler| self.without_argument(head, arrow, parameters + arrow, filler);
                    match without(None) {
                        Some(program) => smaller.push(program),
                        None => smaller.extend(fillers.iter().filter_map(|filler| without(Some(filler)))),
                    }
                }
            }
        }
        smaller
    }

    /// This program with no size among the arguments of any constant. Sizes cannot go one at a time.
    pub(super) fn without_sizes(&self) -> Option<Self> {
        let mut sizes = Vec::new();
        for declaration in &self.declarations {
            for head in declaration.heads() {
                sizes.extend(size_arrows(&head.ty).into_iter().map(|at| (&head.name, parameters(declaration) + at)));
            }
        }
        let mut program = self.with_shorter_uses(&sizes, None)?.map_terms(|slot, term| {
            let arrows = if slot.is_type { size_arrows(term) } else { Vec::new() };
            arrows.into_iter().fold(term.clone(), |ty, arrow| ty.without_binder(arrow).unwrap_or(ty))
        });
        for declaration in &mut program.declarations {
            if let Declaration::Data(data) = declaration {
                data.sized = false;
            }
        }
        Some(program)
    }

    fn without_argument(&self, head: &Typed, arrow: usize, position: usize, filler: Option<&Term>) -> Option<Self> {
        let ty = head.ty.without_binder(arrow)?;
        let mut program = self.clone();
        for declaration in &mut program.declarations {
            let heads: Vec<&mut Typed> = match declaration {
                Declaration::Data(data) => std::iter::once(&mut data.head).chain(&mut data.constructors).collect(),
                Declaration::Block(block) => block.functions.iter_mut().map(|function| &mut function.head).collect(),
                Declaration::Let(definition) => vec![&mut definition.head],
            };
            if let Some(own) = heads.into_iter().find(|other| other.name == head.name) {
                own.ty = ty.clone();
            }
        }
        program.with_shorter_uses(&[(&head.name, position)], filler)
    }

    /// This program without a parameter of its declaration `number`, unless something but an argument still names it.
    fn without_parameter(&self, number: usize, position: usize) -> Option<Self> {
        let uses: Vec<_> = self.declarations[number].heads().into_iter().map(|head| (&head.name, position)).collect();
        let mut program = self.with_shorter_uses(&uses, None)?;
        let Declaration::Data(data) = &mut program.declarations[number] else { return None };
        data.parameters.remove(position);
        let mut index = 0;
        for later in &mut data.parameters[position..] {
            later.ty = later.ty.without_variable(index)?;
            index += 1;
        }
        for head in std::iter::once(&mut data.head).chain(&mut data.constructors) {
            head.ty = head.ty.without_variable(index)?;
        }
        Some(program)
    }

    /// This program without the `arguments`, in each application and each pattern. Of one constant, the later come first.
    fn with_shorter_uses(&self, arguments: &[Argument<'_>], filler: Option<&Term>) -> Option<Self> {
        let shorter = |term: Term, &(name, position): &Argument<'_>| {
            term.without_argument(&|head| head.head_constant() == Some(name), position)
        };
        let mut program = self.with_terms(&mut |term| arguments.iter().fold(term.clone(), shorter));
        for declaration in &mut program.declarations {
            if let Declaration::Block(block) = declaration {
                for function in &mut block.functions {
                    let clauses = function.clauses.iter().map(|clause| {
                        let mut patterns = clause.patterns.clone();
                        for &argument in arguments {
                            drop_pattern(&function.head.name, &mut patterns, argument);
                        }
                        match filler {
                            Some(filler) => clause.with_fewer_variables(patterns, filler),
                            None => clause.with_patterns(patterns),
                        }
                    });
                    function.clauses = clauses.collect::<Option<_>>()?;
                }
            }
        }
        Some(program)
    }
}

fn parameters(declaration: &Declaration) -> usize {
    if let Declaration::Data(data) = declaration { data.parameters.len() } else { 0 }
}

/// The places of the arrows of `ty` that take a size, the last first.
fn size_arrows(ty: &Term) -> Vec<usize> {
    let domains = ty.arrows().0;
    (0..domains.len()).rev().filter(|&arrow| *domains[arrow].shape() == Expr::Size).collect()
}

fn drop_pattern(owner: &Constant, patterns: &mut Vec<Pattern>, argument @ (name, position): Argument<'_>) {
    if owner == name && position < patterns.len() {
        patterns.remove(position);
    }
    for pattern in patterns {
        if let Pattern::Constructor(constructor, parts, _) = pattern {
            drop_pattern(constructor, parts, argument);
        }
    }
}
