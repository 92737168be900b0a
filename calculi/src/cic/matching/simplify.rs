//! Smaller programs like a given one, for the shrinker. A term is replaced only by one of its own type.

use gainsay_engine::Probe;
use gainsay_kit::{Declarations, Index, Level, Name};

use crate::cic::matching::check::Kernel;
use crate::cic::matching::reference::contract;
use crate::cic::matching::syntax::{
    Block, Clause, Declaration, Expr, Fix, Global, Match, Pattern, Program, Term, map_slots, slots,
};

const FUEL: u64 = 200_000;

/// How many levels down to look for a subterm to hoist.
const REACH: u32 = 4;

/// A larger term is left as it is, since each candidate copies it.
const MOST_NODES: usize = 2000;

impl Program {
    pub fn simplifications(&self) -> Vec<Self> {
        let mut programs = vec![Self { termination_depth: None, ..self.clone() }];
        let probe = Probe::repaired();
        let Ok(mut kernel) = Kernel::trusting(self, &probe, FUEL) else { return Vec::new() };
        for (place, declaration) in self.declarations.iter().enumerate() {
            let with = |replacements: Vec<Declaration>| {
                let declarations =
                    [&self.declarations[..place], &replacements, &self.declarations[place + 1..]].concat();
                Self { declarations, ..*self }
            };
            if !self.declarations[place + 1..].iter().any(|later| later.names_any(&declaration.globals())) {
                programs.push(with(Vec::new()));
            }
            if let Declaration::Block(block) = declaration {
                programs.extend(
                    smaller_blocks(block).into_iter().map(|it| with(it.into_iter().map(Declaration::Block).collect())),
                );
            }
            for (constructor, ty) in declaration.data().iter().flat_map(|data| &data.constructors) {
                programs.extend(self.without_constructor(constructor));
                let parameters = kernel.signature.owner(constructor).map_or(0, |data| data.parameters);
                let entries = parameters..telescope(ty).len();
                programs.extend(entries.filter_map(|entry| self.without_field(constructor, ty, parameters, entry)));
            }
            kernel.refuel();
            programs.extend(smaller_declarations(&mut kernel, declaration).into_iter().map(|it| with(vec![it])));
        }
        programs.retain(|program| program.nodes() < self.nodes());
        programs.sort_by_cached_key(Self::nodes);
        programs.dedup();
        programs
    }

    /// Rewrites every match, and then every block.
    fn edited(&self, matching: &mut dyn FnMut(&mut Match), block: &mut dyn FnMut(&mut Block)) -> Self {
        let mut declarations = self.declarations.rewritten(&mut |term| {
            let Expr::Match(it) = term.shape() else { return None };
            let mut it = it.clone();
            matching(&mut it);
            Some(Expr::Match(it).into())
        });
        for declaration in &mut declarations {
            if let Declaration::Block(it) = declaration {
                block(it);
            }
        }
        Self { declarations, ..*self }
    }

    fn without_constructor(&self, constructor: &Global) -> Option<Self> {
        let gone = std::slice::from_ref(constructor);
        let matching = &mut |it: &mut Match| it.branches.retain(|branch| branch.constructor != *constructor);
        let program = self.edited(matching, &mut |block| {
            for data in &mut block.data {
                data.constructors.retain(|(name, _)| name != constructor);
            }
            for function in &mut block.functions {
                function.clauses.retain(|clause| !clause.patterns.iter().any(|pattern| pattern.names_any(gone)));
            }
        });
        (!program.declarations.iter().any(|declaration| declaration.names_any(gone))).then_some(program)
    }

    /// Without the field or let at `entry` in the type `ty` of `constructor`, if nothing reads it.
    fn without_field(&self, constructor: &Global, ty: &Term, parameters: usize, entry: usize) -> Option<Self> {
        let entries = telescope(ty);
        let is_field = |term: &&&Term| matches!(term.shape(), Expr::Pi(..));
        let argument = is_field(&&entries[entry]).then(|| entries[..entry].iter().filter(is_field).count());
        let is_read = std::cell::Cell::new(false);
        let unread = |term: Option<Term>, old: &Term| {
            is_read.set(is_read.get() || term.is_none());
            term.unwrap_or_else(|| old.clone())
        };
        let matching = &mut |it: &mut Match| {
            for branch in it.branches.iter_mut().filter(|branch| branch.constructor == *constructor) {
                let Some(index) = branch.names.len().checked_sub(entry - parameters + 1) else { continue };
                branch.body = unread(branch.body.without_variable(index as u32), &branch.body);
                branch.names =
                    [&branch.names[..entry - parameters], &branch.names[entry - parameters + 1..]].concat().into();
            }
        };
        let mut program = self.edited(matching, &mut |block| {
            for (_, ty) in
                block.data.iter_mut().flat_map(|data| &mut data.constructors).filter(|it| it.0 == *constructor)
            {
                *ty = unread(ty.without_binder(entry), ty);
            }
            for clause in block.functions.iter_mut().flat_map(|function| &mut function.clauses) {
                let smaller = argument.map(|argument| without_pattern(clause, constructor, argument - parameters));
                is_read.set(is_read.get() || matches!(smaller, Some(None)));
                *clause = smaller.flatten().unwrap_or_else(|| clause.clone());
            }
        });
        if let Some(argument) = argument {
            let is_meant = |head: &Term| *head == constructor.term();
            program.declarations =
                program.declarations.with_terms(&mut |term| term.without_argument(&is_meant, argument));
        }
        (!is_read.get()).then_some(program)
    }
}

/// The products and lets that `ty` starts with.
fn telescope(mut ty: &Term) -> Vec<&Term> {
    let mut entries = Vec::new();
    while let Expr::Pi(_, _, rest) | Expr::Let(_, _, _, rest) = ty.shape() {
        entries.push(ty);
        ty = rest;
    }
    entries
}

/// `clause` without the part `field` of each pattern for `constructor`, if those are variables that nothing reads.
fn without_pattern(clause: &Clause, constructor: &Global, field: usize) -> Option<Clause> {
    fn prune(patterns: &mut [Pattern], name: &Global, field: usize, next: &mut u32, gone: &mut Vec<u32>) -> Option<()> {
        for pattern in patterns {
            let Pattern::Constructor(own, parts) = pattern else {
                *next += 1;
                continue;
            };
            let slot = *next + slots(&parts[..field.min(parts.len())]).len() as u32;
            prune(parts, name, field, next, gone)?;
            if own == name {
                matches!(parts.get(field)?, Pattern::Variable(_)).then(|| parts.remove(field))?;
                gone.push(slot);
            }
        }
        Some(())
    }
    let (mut clause, mut count, mut gone) = (clause.clone(), 0, Vec::new());
    prune(&mut clause.patterns, constructor, field, &mut count, &mut gone)?;
    gone.sort_unstable();
    clause.patterns = map_slots(&clause.patterns, &mut |_, leaf| match leaf {
        Pattern::Dot(_) if !gone.is_empty() => Pattern::Variable(Name::Hint("x")),
        _ => leaf.clone(),
    });
    if let Some(body) = clause.body {
        clause.body =
            Some(gone.iter().try_fold(body, |body, slot| body.without_variable(Level(*slot).within(count).0))?);
    }
    Some(clause)
}

/// `block` without a member, a clause or a flag, or as blocks of one member each.
fn smaller_blocks(block: &Block) -> Vec<Vec<Block>> {
    let data = block.data.iter().map(|it| Block { data: vec![it.clone()], functions: Vec::new() });
    let apart: Vec<_> =
        data.chain(block.functions.iter().map(|it| Block { data: Vec::new(), functions: vec![it.clone()] })).collect();
    let mut smaller = vec![apart.iter().rev().cloned().collect(), apart];
    for (place, function) in block.functions.iter().enumerate() {
        for clause in 0..function.clauses.len() {
            let (mut without, mut unflagged) = (block.clone(), block.clone());
            without.functions[place].clauses.remove(clause);
            unflagged.functions[place].clauses[clause].is_catchall = false;
            smaller.extend([vec![without], vec![unflagged]]);
        }
    }
    smaller
}

/// `declaration` with one of its terms made smaller.
fn smaller_declarations(kernel: &mut Kernel<'_>, declaration: &Declaration) -> Vec<Declaration> {
    declaration.with_one_term(&mut |_, term| {
        kernel.leave_to(0);
        let mut clauses =
            declaration.functions().iter().flat_map(|it| it.clauses.iter().map(move |clause| (it, clause)));
        let owner = clauses.find(|(_, clause)| clause.body.as_ref().is_some_and(|body| body.same(term)));
        let has_context =
            owner.is_none_or(|(function, clause)| kernel.bind_row(&function.ty, &clause.patterns).is_ok());
        if has_context && term.nodes() <= MOST_NODES { smaller_terms(kernel, term) } else { Vec::new() }
    })
}

fn smaller_terms(kernel: &mut Kernel<'_>, term: &Term) -> Vec<Term> {
    let Some(ty) = kernel.type_of(term).ok().filter(|_| term.nodes() > 1) else { return Vec::new() };
    let mut candidates = Vec::new();
    term.for_each_hoistable(REACH, &mut |part| candidates.extend((!candidates.contains(&part)).then_some(part)));
    candidates.extend((0..kernel.depth()).map(Term::variable));
    if let Ok(instance) = kernel.instance(&ty) {
        candidates.extend(instance.data.constructors.iter().map(|it| instance.constructor(it)));
    }
    candidates.extend(contract(&kernel.signature, term).map(|(_, reduct)| reduct));
    candidates.extend(kernel.whnf(term));
    if let Expr::Fix(fix) = term.shape() {
        candidates.extend((0..fix.functions.len()).filter_map(|place| without_function(fix, place)));
    }
    candidates.retain(|it| it.nodes() < term.nodes() && kernel.is_at_type(it, &ty) == Ok(true));
    // If the fuel runs out, the candidates so far will do.
    let _ = kernel.map_inside(term, &mut |kernel, position, child| {
        candidates.extend(smaller_terms(kernel, child).iter().map(|smaller| term.with_child(position, smaller)));
        Ok(child.clone())
    });
    candidates
}

fn without_function(fix: &Fix, place: usize) -> Option<Term> {
    let mut fix = Some(fix.clone()).filter(|fix| fix.chosen != place)?;
    let Index(index) = Level(place as u32).within(fix.functions.len() as u32);
    fix.functions.remove(place);
    fix.chosen -= usize::from(fix.chosen > place);
    for function in &mut fix.functions {
        function.body = function.body.without_variable(index)?;
    }
    Some(Expr::Fix(Box::new(fix)).into())
}
