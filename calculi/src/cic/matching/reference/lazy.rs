//! Lazy evaluation. It reports divergence only with a certificate: a closed call whose value is needed to find that
//! very value. No order of evaluation gives such a term a normal form.

use gainsay_kit::deep;

use crate::cic::matching::signature::{Matched, Meaning, Signature};
use crate::cic::matching::syntax::{Expr, Term};

/// The most steps to spend on an argument that may not be needed.
const STEPS_AHEAD: u64 = 24;

/// The largest term that an evaluation may make, for each step that it may take.
const NODES_PER_STEP: u64 = 20;

type Halt = crate::cic::Halt<Term>;
type Evaluated = Result<Term, Halt>;

pub struct Machine<'a> {
    signature: &'a Signature,
    steps: u64,
    most_nodes: usize,
    /// Whether the types on binders are part of a normal form.
    pub normalises_annotations: bool,
    is_ahead: bool,
    /// The calls whose weak head normal form is being sought.
    heads: Vec<Term>,
    /// The calls whose whole normal form is being sought.
    wholes: Vec<Term>,
    /// Once a call has come back: it, and the calls on the way, each of which needs the next.
    pub calls_of_loop: Vec<Term>,
}

impl<'a> Machine<'a> {
    /// A machine that may take this many `steps`.
    pub fn new(signature: &'a Signature, steps: u64) -> Self {
        let most_nodes = steps.saturating_mul(NODES_PER_STEP).min(1 << 22) as usize;
        let [heads, wholes, calls_of_loop] = Default::default();
        Self {
            signature,
            steps,
            most_nodes,
            normalises_annotations: true,
            is_ahead: false,
            heads,
            wholes,
            calls_of_loop,
        }
    }

    pub fn steps_left(&self) -> u64 {
        self.steps
    }

    pub fn normal_form(&mut self, term: &Term) -> Evaluated {
        let (heads, wholes) = (self.heads.len(), self.wholes.len());
        let value = self.reduce_head(term, false)?;
        for call in self.heads.split_off(heads) {
            if recent(&self.wholes[..wholes]).contains(&call) {
                self.calls_of_loop = since(&self.wholes, &call);
                return Err(Halt::Diverges(call));
            }
            self.wholes.push(call);
        }
        let normal = deep(|| self.normalise_parts(&value));
        self.wholes.truncate(wholes);
        normal.and_then(|normal| if normal.nodes() > self.most_nodes { Err(Halt::Unknown) } else { Ok(normal) })
    }

    fn normalise_parts(&mut self, value: &Term) -> Evaluated {
        match value.shape() {
            Expr::Apply(function, argument) => {
                Ok(deep(|| self.normalise_parts(function))?.applied([self.normal_form(argument)?]))
            }
            Expr::Lambda(_, _, body) if !self.normalises_annotations => {
                Ok(value.with_child(1, &self.normal_form(body)?))
            }
            _ => value.try_map(|_, child| self.normal_form(child)),
        }
    }

    /// The weak head normal form of a term that is matched on, so that a cofixpoint unfolds.
    pub fn force(&mut self, term: &Term) -> Evaluated {
        let heads = self.heads.len();
        let value = deep(|| self.reduce_head(term, true));
        self.heads.truncate(heads);
        value
    }

    /// Leaves the calls that it went through in `self.heads`.
    fn reduce_head(&mut self, term: &Term, is_forced: bool) -> Evaluated {
        let mut term = term.clone();
        loop {
            let (head, arguments) = term.spine();
            let mut arguments: Vec<_> = arguments.into_iter().cloned().collect();
            let Some((reduct, taken)) = self.reduct(head, &mut arguments, is_forced)? else { return Ok(term) };
            self.steps =
                self.steps.checked_sub(1).filter(|_| reduct.nodes() <= self.most_nodes).ok_or(Halt::Unknown)?;
            term = reduct.applied(arguments.drain(taken..));
        }
    }

    /// What `head` reduces to, and how many of the `arguments` that takes.
    fn reduct(&mut self, head: &Term, arguments: &mut [Term], is_forced: bool) -> Result<Option<(Term, usize)>, Halt> {
        let signature = self.signature;
        let stuck = |arguments: &[Term]| {
            let term = head.clone().applied(arguments.iter().cloned());
            if term.loose() == 0 { Err(Halt::Stuck(term)) } else { Ok(None) }
        };
        Ok(Some(match head.shape() {
            Expr::Lambda(_, _, body) if !arguments.is_empty() => (body.substitute_one(&arguments[0]), 1),
            Expr::Let(_, _, value, body) => (body.substitute_one(value), 0),
            Expr::Cast(term, ..) => (term.clone(), 0),
            Expr::Match(it) => match signature.branch(it, &self.force(&it.scrutinee)?) {
                Some(body) => (body, 0),
                None => return stuck(&[]),
            },
            Expr::Fix(fix) => {
                match fix.function().argument.map(|place| arguments.get_mut(place)) {
                    Some(Some(structural)) => {
                        *structural = self.force(structural)?;
                        if signature.constructed(structural).is_none() {
                            return stuck(arguments);
                        }
                    }
                    None if is_forced => {}
                    _ => return Ok(None),
                }
                self.enter(head, arguments)?;
                (fix.unfolded(head), 0)
            }
            Expr::Global(global) => match signature.meaning(global) {
                Some(Meaning::Definition(body)) => {
                    // A fixpoint notes the call itself.
                    if !matches!(body.shape(), Expr::Fix(_)) {
                        self.enter(head, arguments)?;
                    }
                    (body.clone(), 0)
                }
                Some(Meaning::Function(clauses)) => {
                    self.enter(head, arguments)?;
                    match signature.rewrite(&mut clauses.iter(), arguments, &mut |term| self.force(term))? {
                        Matched::Body(body, taken) => (body, taken),
                        Matched::NoClause if clauses.iter().all(|it| it.patterns.len() <= arguments.len()) => {
                            return stuck(arguments);
                        }
                        _ => return Ok(None),
                    }
                }
                _ => return Ok(None),
            },
            _ => return Ok(None),
        }))
    }

    /// Notes a call. So that a repeated call looks the same, its arguments are evaluated where that is quick; this is
    /// reduction too, so it changes no result.
    fn enter(&mut self, head: &Term, arguments: &mut [Term]) -> Result<(), Halt> {
        if self.is_ahead || head.loose() > 0 || arguments.iter().any(|argument| argument.loose() > 0) {
            return Ok(());
        }
        for argument in arguments.iter_mut() {
            let [heads, wholes, calls_of_loop] = Default::default();
            let mut ahead = Self { steps: STEPS_AHEAD, is_ahead: true, heads, wholes, calls_of_loop, ..*self };
            if let Ok(value) = ahead.constructors(argument, 0) {
                *argument = value;
            }
        }
        let call = head.clone().applied(arguments.iter().cloned());
        if recent(&self.heads).contains(&call) {
            self.calls_of_loop = since(&self.heads, &call);
            return Err(Halt::Diverges(call));
        }
        self.heads.push(call);
        Ok(())
    }

    /// Evaluates `term` as far as it is built of constructors, down to a small depth.
    fn constructors(&mut self, term: &Term, depth: usize) -> Evaluated {
        let value = self.reduce_head(term, false)?;
        if value.height() == 1 || depth > 8 || self.signature.constructed(&value).is_none() {
            return Ok(value);
        }
        let (head, arguments) = value.spine();
        arguments.iter().try_fold(head.clone(), |done, it| Ok(done.applied([self.constructors(it, depth + 1)?])))
    }
}

/// The calls among which to look for a repetition. Looking at them all would make a long evaluation quadratic.
fn recent(calls: &[Term]) -> &[Term] {
    &calls[calls.len().saturating_sub(64)..]
}

/// The `calls` from the last that is `call`.
fn since(calls: &[Term], call: &Term) -> Vec<Term> {
    calls[calls.iter().rposition(|earlier| earlier == call).unwrap_or(0)..].to_vec()
}
