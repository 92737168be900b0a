//! A calculus's grammar and rules as a LaTeX document that needs only `amsmath` and `amssymb`.

use std::fmt::Write;

use super::{Style, formula, latex, print};
use crate::model::{
    Book, Condition, Meaning, NotationId, Operand, Phrase, Premise, RelationId, RelationKind, Rule, SortId, SortKind,
};

const PREAMBLE: &str = "\\documentclass{article}\n\\usepackage[margin=2cm]{geometry}\n\\usepackage{amsmath,amssymb}\n\
    \\pagestyle{empty}\n\\allowdisplaybreaks\n\\begin{document}\n";

/// The most characters of premises, or of productions, that are set side by side.
const WIDTH: usize = 70;

/// `is_on` says which switches are on, and so which variant of each rule is shown.
pub(crate) fn typeset(book: &Book, is_on: &dyn Fn(usize) -> bool) -> String {
    let page = Page { book, is_on };
    let mut document = format!("{PREAMBLE}\n\\begin{{alignat*}}{{3}}\n");
    let sorts: Vec<_> = book.grammar.sort_ids().filter_map(|sort| page.sort(sort)).collect();
    let _ = writeln!(document, "{}\n\\end{{alignat*}}", sorts.join(" \\\\\n"));
    for relation in book.grammar.relation_ids() {
        let notation = book.grammar[relation].notation.filter(|&it| !book.grammar[it].is_built_in);
        let rules: Vec<_> = page.rules_of(relation).map(|rule| page.rule(rule)).collect();
        if let Some(notation) = notation.filter(|_| !rules.is_empty()) {
            let remark = if book.grammar.is_everywhere(relation) { " (in any context)" } else { "" };
            let _ = writeln!(
                document,
                "\n\\noindent\\fbox{{${}$}}{remark}",
                page.math(&Phrase::generic(&book.grammar, notation))
            );
            let rules = rules.join(" \\hskip 2em plus 1fil\n");
            let _ = writeln!(document, "\\begin{{center}}\\lineskip=1.2em\n{rules}\n\\end{{center}}");
        }
    }
    document + "\n\\end{document}"
}

struct Page<'a> {
    book: &'a Book,
    is_on: &'a dyn Fn(usize) -> bool,
}

impl Page<'_> {
    fn math(&self, phrase: &Phrase) -> String {
        print(self.book, Style::Latex, phrase)
    }

    fn holds(&self, condition: Option<Condition>) -> bool {
        condition.is_none_or(|condition| (self.is_on)(condition.switch) == condition.is_on)
    }

    /// The rules that the user wrote for `relation`, and that are in force.
    fn rules_of(&self, relation: RelationId) -> impl Iterator<Item = &Rule> {
        self.book.rules_of(relation).filter(|rule| self.holds(rule.condition))
    }

    fn sort(&self, id: SortId) -> Option<String> {
        let grammar = &self.book.grammar;
        let sort = &grammar[id];
        let productions: Vec<_> = match sort.kind {
            SortKind::Variables | SortKind::Integers => return None,
            SortKind::Subset { member: own, .. } | SortKind::Evaluation { plug: own, .. } => {
                self.rules_of(own).map(|rule| rule.conclusion[0].clone()).collect()
            }
            SortKind::Plain => {
                let included = sort.includes.iter().map(|&it| Phrase::name(&grammar[it].roots[0], it, sort.span));
                let is_own = |&it: &NotationId| grammar[it].sort == id && grammar[it].meaning == Meaning::Form;
                included
                    .chain(grammar.notation_ids().filter(is_own).map(|form| Phrase::generic(grammar, form)))
                    .collect()
            }
        };
        let roots: Vec<_> = sort.roots.iter().map(|root| latex::name(root)).collect();
        let (binding, others): (Vec<_>, Vec<_>) =
            productions.into_iter().partition(|it| sort.kind == SortKind::Plain && !self.scopes(it).is_empty());
        let binding = binding.iter().map(|it| format!("{} \\qquad {}", self.math(it), self.scopes(it).join(", \\; ")));
        let lines: Vec<_> = self.lines(&others, " \\mid ").into_iter().chain(binding).collect();
        let productions = lines.join(" \\\\\n&&& & \\mid\\; & ");
        Some(format!("& {} \\quad && {} & \\;::=\\; & {productions}", latex::words(&sort.name), roots.join(", ")))
    }

    /// Which variables a production binds in which operands.
    fn scopes(&self, production: &Phrase) -> Vec<String> {
        let operands = production.notation().map_or(&[][..], |form| &self.book.grammar[form].operands);
        let scope = |operand: &Operand| {
            let variables: Vec<_> = operand.binders.iter().map(|&binder| latex::name(&operands[binder].name)).collect();
            format!("\\text{{bind }}{}\\text{{ in }}{}", variables.join(", "), latex::name(&operand.name))
        };
        operands.iter().filter(|operand| !operand.binders.is_empty()).map(scope).collect()
    }

    /// The phrases side by side, on as many lines as they need.
    fn lines(&self, phrases: &[Phrase], separator: &str) -> Vec<String> {
        let mut lines: Vec<(usize, String)> = Vec::new();
        for phrase in phrases {
            let width = print(self.book, Style::Text, phrase).chars().count() + 3;
            match lines.last_mut().filter(|(used, _)| used + width <= WIDTH) {
                Some((used, line)) => {
                    *used += width;
                    *line += &format!("{separator}{}", self.math(phrase));
                }
                None => lines.push((width, self.math(phrase))),
            }
        }
        lines.into_iter().map(|(_, line)| line).collect()
    }

    fn formula(&self, relation: RelationId, arguments: &[Phrase]) -> String {
        let text = formula(self.book, Style::Latex, relation, arguments.to_vec());
        let is_lookup = matches!(self.book.grammar[relation].kind, RelationKind::Lookup { .. });
        if is_lookup { text.replace("\\;\\mathsf{in}\\;", " \\in ") } else { text }
    }

    fn rule(&self, rule: &Rule) -> String {
        let premise = |premise: &Premise| {
            let formula = self.formula(premise.relation, &premise.arguments);
            if premise.is_negated { format!("\\neg({formula})") } else { formula }
        };
        let premises: Vec<_> =
            rule.premises.iter().filter(|premise| self.holds(premise.condition)).map(premise).collect();
        let rows: Vec<_> =
            premises.chunks(if premises.len() == 4 { 2 } else { 3 }).map(|row| row.join(" \\qquad ")).collect();
        let conclusion = self.formula(rule.relation, &rule.conclusion);
        let name =
            rule.name.as_ref().map(|name| format!("\\;\\scriptstyle {}", latex::words(name))).unwrap_or_default();
        match &rows[..] {
            [] if !self.book.grammar.is_judgment(rule.relation) => {
                format!("\\mbox{{${conclusion}\\;{name}$}}")
            }
            [] | [_] => format!("\\mbox{{$\\dfrac{{{}}}{{{conclusion}}}{name}$}}", rows.concat()),
            _ => format!(
                "\\mbox{{$\\dfrac{{\\begin{{gathered}}{{}}{}\\end{{gathered}}}}{{{conclusion}}}{name}$}}",
                rows.join(" \\\\ {}")
            ),
        }
    }
}
