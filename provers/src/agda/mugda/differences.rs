//! Where Mugda and Agda differ for a known cause. `docs/provers/agda-and-rocq.md` has an example of each.
//!
//! A cause counts only if it accounts for the whole difference. Where Agda reads a program differently, the program is
//! rewritten to say what Agda reads, and our checker must then accept it. Where Agda lacks a check, ours is left out.

use gainsay_calculi::mugda::Premise;
use gainsay_calculi::mugda::check::Waived;
use gainsay_calculi::mugda::syntax::{Block, Clause, Declaration, Expr, Pattern, Program, Term};
use gainsay_engine::{Class, Span};

use super::judge::Judge;
use super::patterns::{at_parameters, parameters_of};
use super::positivity::{with_best_signs, without_unused_arguments};
use super::readings::{self, Clauses};
use super::subpatterns;

/// Why Agda accepts `program`, which was read from `text`, although `judge` rejects its last declaration.
pub(super) fn agda_accepts(text: &str, program: &Program, judge: Judge<'_>) -> Option<&'static str> {
    let (objection, Judge { probe, waived }) = (judge.objection(program)?, judge);
    // One cause may hide another. Each rewriting below leaves nothing more for itself to do, so this ends.
    let settles = |rewritten: &Program, judge: Judge<'_>| match judge.objection(rewritten) {
        None => true,
        Some(next) => {
            let is_new = next.rule != objection.rule || (next.class == Class::Type && next.span != objection.span);
            is_new && agda_accepts(text, rewritten, judge).is_some()
        }
    };
    let by = |cause, rewritten: Option<Program>| rewritten.filter(|it| settles(it, judge)).map(|_| cause);
    let as_data = Some(readings::codata_as_data(program)).filter(|rewritten| rewritten != program);
    by("codata-is-data", as_data.clone()).or_else(|| {
        let program = as_data.as_ref().unwrap_or(program);
        let waiving = |cause, waived: Waived| settles(program, Judge { probe, waived: &waived }).then_some(cause);
        let without_sizes = || waiving("sizes-are-unrestricted", Waived { sizes: true, ..waived.clone() });
        let dots = dots_at_parameters(program);
        let is_around = |dot: &Span| dot.range_in(text).contains(&objection.span.range_in(text).start);
        match (objection.class, objection.rule) {
            (_, "TYPE-PI") => settles(program, Judge { probe: &probe.flip(Premise::SizeNotAResult), waived })
                .then_some("size-as-result"),
            (_, "admIndSize" | "sizeCon") => without_sizes(),
            (Class::Type, "CHK-INF")
                if &text[objection.span.range_in(text)] == "Size" && !dots.iter().any(is_around) =>
            {
                without_sizes()
            }
            (Class::Type, _) if dots.iter().any(is_around) => {
                waiving("dot-pattern-at-parameter", Waived { dots, ..waived.clone() })
            }
            (Class::Type, _) => by("eta", Some(readings::eta_contracted(program))),
            (Class::Positivity, _) => {
                by("positivity-is-inferred", Some(with_best_signs(program, judge))).or_else(|| {
                    by("parameter-is-unused", Some(with_best_signs(&without_unused_arguments(program), judge)))
                })
            }
            (Class::Termination, _) => by("let-is-substituted", readings::reduced(program, Clauses::None))
                .or_else(|| by("call-is-reduced", readings::reduced(program, Clauses::UpToRecursive)))
                .or_else(|| by("lambda-is-a-pattern", readings::with_lambdas_as_patterns(program)))
                .or_else(|| subpatterns::cause(program, judge))
                .or_else(|| by("agda-bug-unreachable-clause", skipping_to_unreachable(program, judge)))
                .or_else(|| relies_on_the_limit(text, program, judge).then_some("agda-bug-limit-size")),
            _ => None,
        }
    })
}

/// Whether Agda accepts `program` just because it takes the limit size for smaller than its successor.
fn relies_on_the_limit(text: &str, program: &Program, judge: Judge<'_>) -> bool {
    let Some(rest) = without_clauses_past_the_limit(program, judge) else { return false };
    // The clauses that are taken out have been found to cover their cases.
    let probe = judge.probe;
    let probe = &if probe.on(Premise::ClausesCover) { probe.flip(Premise::ClausesCover) } else { probe.fresh() };
    let judge = Judge { probe, ..judge };
    judge.objection(&rest).is_none() || agda_accepts(text, &rest, judge).is_some()
}

/// Why Agda finds these `errors` in `program`, which we accept.
pub(super) fn agda_rejects(program: &Program, judge: Judge<'_>, errors: &[String]) -> Option<&'static str> {
    let mut checker = judge.checker();
    checker.program(program).ok()?;
    let says_only = |words| errors.iter().all(|it| it.contains(words));
    let covers = |splits| program.blocks().all(|block| checker.covers_within(block, splits).is_ok());
    if says_only("I'm not sure if there should be a case") {
        return (covers(2) && checker.has_hard_split.get()).then_some("unification-is-stuck");
    }
    let is_about_absurdity = says_only("Incomplete pattern matching") || says_only("should be empty");
    (is_about_absurdity && covers(2) && !covers(1)).then_some("coverage-looks-deeper")
}

/// Why Agda does not end on `program`: while it checks a function of the last block, it unfolds an earlier one of that
/// block, and one of those fails our termination check.
pub(super) fn agda_hangs(program: &Program, judge: Judge<'_>) -> Option<&'static str> {
    let (Declaration::Block(block), earlier) = program.declarations.split_last()? else { return None };
    let loops_before = |place: usize| {
        let mut block = block.clone();
        block.functions[place..].iter_mut().for_each(|later| later.clauses = [].into());
        let declarations = [earlier, &[Declaration::Block(block)]].concat();
        judge.objection(&Program { declarations }).is_some_and(|it| it.class == Class::Termination)
    };
    (1..block.functions.len()).any(loops_before).then_some("unfolds-before-termination-check")
}

/// The places of the dot patterns at a constructor's parameter, which the export has to leave out.
fn dots_at_parameters(program: &Program) -> Vec<Span> {
    let (parameters, mut omitted) = (parameters_of(program), Vec::new());
    for pattern in program.clauses().flat_map(|clause| &clause.patterns) {
        at_parameters(pattern, &|constructor| parameters.get(&constructor.id).copied().unwrap_or(0), &mut omitted);
    }
    let mut places = Vec::new();
    for pattern in &omitted {
        pattern.for_each(&mut |part| {
            if let Pattern::Dot(term) = part {
                places.push(term.span());
            }
        });
    }
    places
}

/// `program` with its calls reduced as Agda 2.6.2 wrongly does, if its last block has a clause that is not needed.
fn skipping_to_unreachable(program: &Program, judge: Judge<'_>) -> Option<Program> {
    let block = program.blocks().last()?;
    let mut checker = judge.checker();
    checker.program(program).err()?;
    let has_spare_clause = block.functions.iter().any(|function| {
        (1..function.clauses.len()).any(|spare| {
            let mut function = function.clone();
            function.clauses = [&function.clauses[..spare], &function.clauses[spare + 1..]].concat().into();
            checker.covers(&Block { corecursive: false, functions: vec![function] }).is_ok()
        })
    });
    readings::reduced(program, Clauses::AllButRecursive).filter(|_| has_spare_clause)
}

/// `program` without the recursive clauses of its last block that have the dot pattern `.#` in an argument whose type
/// has the size `$ ($ #)`. Agda takes that for `$ #`, and `#` for smaller. `None` if there is no such clause, or if the
/// block does not cover its cases.
fn without_clauses_past_the_limit(program: &Program, judge: Judge<'_>) -> Option<Program> {
    let (Declaration::Block(block), earlier) = program.declarations.split_last()? else { return None };
    let mut checker = judge.checker();
    checker.program(program).err()?;
    checker.covers(block).ok()?;
    let successor = |size| Term::new(Expr::Successor(size));
    let limit = Term::new(Expr::Infinity);
    let beyond = successor(successor(limit.clone()));
    let has_limit = |pattern: &Pattern| pattern.to_term().spine().1.contains(&&limit);
    let mut rest = block.clone();
    for function in &mut rest.functions {
        let is_past_the_limit = |clause: &Clause| {
            let mut arguments = clause.patterns.iter().zip(function.head.ty.arrows().0);
            block.functions.iter().any(|callee| clause.body.names(callee.head.name.id))
                && arguments.any(|(pattern, ty)| has_limit(pattern) && ty.spine().1.contains(&&beyond))
        };
        function.clauses = function.clauses.iter().filter(|clause| !is_past_the_limit(clause)).cloned().collect();
    }
    (rest != *block).then(|| Program { declarations: [earlier, &[Declaration::Block(rest)]].concat() })
}
