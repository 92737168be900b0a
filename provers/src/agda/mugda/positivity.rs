//! Datatypes rewritten to declare what Agda's positivity checker infers.

use gainsay_calculi::mugda::syntax::{Constant, Data, Declaration, Expr, Id, Place, Program, Term, Typed};
use gainsay_engine::Class;
use gainsay_kit::Name;
use rustc_hash::FxHashMap;

use super::judge::Judge;

/// The most parameters of a datatype whose signs are tried in every combination.
const MOST_PARAMETERS: usize = 8;

/// `program`, with a `+` on as many parameters of each datatype as can have one.
pub(super) fn with_best_signs(program: &Program, judge: Judge<'_>) -> Program {
    let mut best = Program::default();
    for declaration in &program.declarations {
        let candidates = match declaration {
            Declaration::Data(data) if data.parameters.len() <= MOST_PARAMETERS => every_signing(data),
            _ => Vec::new(),
        };
        let is_positive = |candidate: &Declaration| {
            let declarations = best.declarations.iter().chain([candidate]).cloned().collect();
            judge.objection(&Program { declarations }).is_none_or(|it| it.class != Class::Positivity)
        };
        let signed = candidates.into_iter().find(is_positive).unwrap_or_else(|| declaration.clone());
        best.declarations.push(signed);
    }
    best
}

/// Those with the most `+` first.
fn every_signing(data: &Data) -> Vec<Declaration> {
    let mut masks: Vec<u32> = (0..1 << data.parameters.len()).collect();
    masks.sort_by_key(|mask| mask.count_zeros());
    let signed = |mask: u32| {
        let mut data = data.clone();
        (0..).zip(&mut data.parameters).for_each(|(place, parameter)| parameter.positive = mask >> place & 1 == 1);
        Declaration::Data(data)
    };
    masks.into_iter().map(signed).collect()
}

/// For a datatype and the place of a parameter that none of its fields uses: an argument that mentions nothing.
type Blanks = FxHashMap<(Id, usize), Term>;

/// `program`, with a new, empty type for each argument that mentions its last datatype, at a parameter that is unused.
pub(super) fn without_unused_arguments(program: &Program) -> Program {
    let ids = program.declarations.iter().flat_map(Declaration::heads).map(|head| head.name.id.0 + 1);
    let name = Constant { id: Id(ids.max().unwrap_or(0)), name: "(nothing)".into() };
    let (mut blanks, mut program) = (Blanks::default(), program.clone());
    for declaration in &program.declarations {
        if let Declaration::Data(data) = declaration {
            add_unused(data, &name, &mut blanks);
        }
    }
    if let Some(Declaration::Data(data)) = program.declarations.last_mut() {
        let own = data.head.name.id;
        blanks.retain(|(id, _), _| *id != own);
        data.constructors
            .iter_mut()
            .for_each(|constructor| constructor.ty = blanked(&constructor.ty, &blanks, &|it| it.names(own)));
    }
    let head = Typed { name, ty: Expr::Set.into(), place: Place::default() };
    let nothing = Data { head, sized: false, coinductive: false, parameters: Vec::new(), constructors: Vec::new() };
    program.declarations.insert(0, Declaration::Data(nothing));
    program
}

/// A parameter that is only handed to unused ones, its own among them, is unused.
fn add_unused(data: &Data, nothing: &Constant, blanks: &mut Blanks) {
    let (id, count) = (data.head.name.id, data.parameters.len());
    for (place, parameter) in data.parameters.iter().enumerate() {
        if let (domains, Expr::Set) = (parameter.ty.arrows().0, parameter.ty.arrows().1.shape()) {
            let ignore = |body, _| Expr::Lambda(Name::Hint("x"), body).into();
            blanks.insert((id, place), domains.iter().fold(nothing.term(), ignore));
        }
    }
    let is_used = |place: usize, blanks: &Blanks| {
        data.constructors.iter().any(|it| blanked(&it.ty, blanks, &|_| true).mentions((count - 1 - place) as u32))
    };
    while let Some(used) = (0..count).find(|&place| blanks.contains_key(&(id, place)) && is_used(place, blanks)) {
        blanks.remove(&(id, used));
    }
}

fn blanked(term: &Term, blanks: &Blanks, wanted: &impl Fn(&Term) -> bool) -> Term {
    if let Expr::Apply(function, argument) = term.shape()
        && let Some(blank) = function.head_constant().and_then(|head| blanks.get(&(head.id, function.head().1)))
        && wanted(argument)
    {
        return term.descend(|| blanked(function, blanks, wanted)).applied([blank.clone()]);
    }
    term.map(|_, child| blanked(child, blanks, wanted))
}
