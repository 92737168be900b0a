//! Changing every term of a program or a clause.

use gainsay_kit::Index;

use super::syntax::{Clause, Declaration, Pattern, Program, Term};

/// Where an outermost term stands.
#[derive(Clone, Copy)]
pub struct Slot {
    /// The number of its declaration.
    pub declaration: usize,
    /// The number of variables in scope.
    pub depth: u32,
    /// Whether it is the type of a constant or of a parameter, and not a body or a dot pattern.
    pub is_type: bool,
}

impl Program {
    /// This program with every outermost term replaced. In a block, all the types come before the first clause.
    pub fn map_terms(&self, mut replace: impl FnMut(Slot, &Term) -> Term) -> Self {
        let mut program = self.clone();
        for (declaration, declared) in program.declarations.iter_mut().enumerate() {
            let mut edit = |depth: usize, is_type, term: &mut Term| {
                *term = replace(Slot { declaration, depth: depth as u32, is_type }, term);
            };
            match declared {
                Declaration::Data(data) => {
                    for (depth, parameter) in data.parameters.iter_mut().enumerate() {
                        edit(depth, true, &mut parameter.ty);
                    }
                    for head in std::iter::once(&mut data.head).chain(&mut data.constructors) {
                        edit(data.parameters.len(), true, &mut head.ty);
                    }
                }
                Declaration::Let(definition) => {
                    edit(0, true, &mut definition.head.ty);
                    edit(0, false, &mut definition.body);
                }
                Declaration::Block(block) => {
                    block.functions.iter_mut().for_each(|function| edit(0, true, &mut function.head.ty));
                    for function in &mut block.functions {
                        let clauses = function.clauses.iter().map(|clause| {
                            let depth = clause.variables().len();
                            clause.map_terms(&mut |term| edit(depth, false, term))
                        });
                        function.clauses = clauses.collect();
                    }
                }
            }
        }
        program
    }
}

impl Clause {
    /// This clause with each dot pattern and the body changed.
    pub fn map_terms(&self, edit: &mut dyn FnMut(&mut Term)) -> Self {
        let mut edit_dot = |leaf: &Pattern| {
            let mut leaf = leaf.clone();
            if let Pattern::Dot(term) = &mut leaf {
                edit(term);
            }
            leaf
        };
        let patterns = self.patterns.iter().map(|pattern| pattern.map_leaves(&mut edit_dot)).collect();
        let mut body = self.body.clone();
        edit(&mut body);
        Self { patterns, body, place: self.place }
    }

    /// The indices by which the body knows the variables of the patterns, from left to right.
    pub(super) fn indices(&self) -> Vec<u32> {
        let mut indices = Vec::new();
        self.for_each_pattern(|pattern| {
            if let Pattern::Variable(_, index) = pattern {
                indices.push(index.0);
            }
        });
        indices
    }

    /// This clause with other `patterns`, unless it uses a variable that they no longer bind. They know each old
    /// variable by its old index, and a new one by any index that is not in use.
    pub fn with_patterns(&self, patterns: Vec<Pattern>) -> Option<Self> {
        let clause = Self { patterns, ..self.clone() };
        let kept = clause.indices();
        let renumber = |old: u32| kept.iter().rev().position(|&index| index == old).map(|new| new as u32);
        let mut in_scope = true;
        let mut renumbered = clause.map_terms(&mut |term| {
            *term = term.map_free(0, &mut |depth, old| {
                in_scope &= renumber(old).is_some();
                Term::variable(depth + renumber(old).unwrap_or(0))
            });
        });
        for pattern in &mut renumbered.patterns {
            *pattern = pattern.map_leaves(&mut |leaf| match leaf {
                Pattern::Variable(name, old) => Pattern::Variable(name.clone(), Index(renumber(old.0).unwrap_or(0))),
                _ => leaf.clone(),
            });
        }
        in_scope.then_some(renumbered)
    }
}
