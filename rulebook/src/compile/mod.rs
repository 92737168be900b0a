//! Turns the rules of a [`Book`] into clauses that can be run, and derives what the file leaves unsaid.

pub(crate) mod choice;
mod clause;
mod contexts;
mod definition;
mod flatten;
mod lemmas;
mod modes;
mod mutants;
mod names;
mod orders;
mod reach;
mod redexes;
mod roles;
pub(crate) mod subject;
mod tables;
mod variant;

use std::sync::{Arc, Mutex, PoisonError};

use gainsay_engine::{Probe, RuleId, Switch, SwitchId, Tables};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::clause::{
    Allowed, Argument, Child, Clause, Pattern, Readiness, SlotClass, Slots, Step, has, members, needs, set_of,
};
pub(crate) use self::definition::{Definition, Lookup, Row};
pub(crate) use self::lemmas::CompiledLemma;
use self::mutants::Mutant;
pub(crate) use self::orders::{Order, is_recursive};
pub(crate) use self::roles::Role;
pub(crate) use self::subject::{Subject, values};
pub(crate) use self::variant::{Shape, Variant};
use crate::front::{Read, mistake};
use crate::model::{Book, Condition, RelationId, Rule};

/// A calculus, ready to run under any setting of its switches.
pub(crate) struct Compiled {
    pub(crate) book: Book,
    pub(crate) subject: Subject,
    pub(crate) lemmas: Vec<CompiledLemma>,
    /// The declared switches, and then one for each mutant.
    pub(crate) switches: &'static [Switch],
    pub(crate) rule_names: &'static [&'static str],
    /// What was recognised, and which mutants cannot be run.
    pub(crate) remarks: Vec<String>,
    switch_ids: Vec<SwitchId>,
    rule_ids: FxHashMap<String, RuleId>,
    mutants: Vec<Mutant>,
    /// By the switches that are off.
    variants: Mutex<FxHashMap<Vec<usize>, Arc<Variant>>>,
}

impl Compiled {
    pub(crate) fn new(mut book: Book) -> Read<Self> {
        let mut remarks = roles::recognise(&mut book)?;
        check_names(&book)?;
        for rule in &book.rules {
            modes::check(&book, rule)?;
        }
        let subject = choice::for_programs(&book).ok_or_else(|| {
            mistake("calculus", (0..1).into(), "the file has no judgment and no reduction, so there is nothing to test")
        })?;
        let (mutants, not_executable) = mutants::derive(&book);
        remarks.extend(not_executable);
        contexts::add_well_formedness(&mut book);
        let lemmas = lemmas::add(&mut book)?;
        let mut tables = Tables::default();
        let switches = book.switches.iter().chain(mutants.iter().map(|mutant| &mutant.switch));
        let switch_ids = switches.map(|switch| tables.switch(*switch)).collect();
        let searched = book.rules.iter().filter(|rule| !book.grammar.is_tabled(rule.relation));
        let rule_ids =
            searched.filter_map(|rule| rule.name.clone()).map(|name| (name.clone(), tables.rule(&name))).collect();
        let (switches, rule_names) = tables.finish();
        let variants = Mutex::default();
        Ok(Self { book, subject, lemmas, switches, rule_names, remarks, switch_ids, rule_ids, mutants, variants })
    }

    pub(crate) fn is_on(&self, probe: &Probe, switch: usize) -> bool {
        probe.on(self.switch_ids[switch])
    }

    /// The clauses that are in force under the switches of `probe`.
    pub(crate) fn variant(&self, probe: &Probe) -> Arc<Variant> {
        let compile = |off: &Vec<usize>| {
            let rules = self.rules(off);
            Arc::new(tables::filled(&self.book, &rules, Variant::new(&self.book, &rules, &self.rule_ids)))
        };
        let mut variants = self.variants.lock().unwrap_or_else(PoisonError::into_inner);
        Arc::clone(variants.entry(self.off(probe)).or_insert_with_key(compile))
    }

    fn off(&self, probe: &Probe) -> Vec<usize> {
        (0..self.switch_ids.len()).filter(|&switch| !self.is_on(probe, switch)).collect()
    }

    /// The rules that a claim about the relations `roots` has to use, under the switches of `probe`. Reflexivity,
    /// symmetry and transitivity are left out, since the other rules often leave nothing for them to derive.
    pub(crate) fn rules_needed(&self, probe: &Probe, roots: &[RelationId]) -> Vec<&'static str> {
        let rules = self.rules(&self.off(probe));
        let reached = reach::reached(&self.book.grammar, &rules, roots);
        let is_needed = |rule: &&Rule| {
            reached.contains(&rule.relation)
                && !rule.is_reflexivity()
                && !matches!(roles::role_of(&self.book, rule), Role::Symmetry { .. } | Role::Transitivity { .. })
        };
        let names: Vec<_> = rules.iter().filter(is_needed).filter_map(|rule| rule.name.as_ref()).collect();
        let is_expected = |name: &&str| names.iter().any(|own| own == name && !self.book.unused.contains(own));
        self.rule_names.iter().copied().filter(is_expected).collect()
    }

    /// The rules that are in force with the switches `off`. If several mutants change one rule, each is a rule.
    fn rules(&self, off: &[usize]) -> Vec<Rule> {
        let holds = |condition: Option<Condition>| condition.is_none_or(|it| off.contains(&it.switch) != it.is_on);
        let mutants: Vec<_> =
            off.iter().filter_map(|switch| self.mutants.get(switch.checked_sub(self.book.switches.len())?)).collect();
        let mut rules = Vec::new();
        for (index, rule) in self.book.rules.iter().enumerate().filter(|(_, rule)| holds(rule.condition)) {
            let before = rules.len();
            rules.extend(mutants.iter().filter(|mutant| mutant.original == index).map(|mutant| mutant.rule.clone()));
            if rules.len() == before {
                rules.push(rule.clone());
            }
        }
        for rule in &mut rules {
            rule.premises.retain(|premise| holds(premise.condition));
        }
        rules
    }
}

/// Two rules may share a name only as variants of one another.
fn check_names(book: &Book) -> Read<()> {
    let mut names = FxHashSet::default();
    for rule in book.rules.iter().filter(|rule| rule.name.is_some() && rule.condition.is_none()) {
        if !names.insert(&rule.name) {
            let error = mistake("rule", rule.span, format!("{} is declared twice", rule.title()));
            return Err(error.note("rename one, or mark them as variants with `when SWITCH` and `unless SWITCH`"));
        }
    }
    Ok(())
}
