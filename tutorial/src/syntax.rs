use gainsay::engine::{Case, Class, Diagnostic, Span};

use self::Form::*;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Form {
    Var(u32),
    Type,
    Bool,
    Lit(bool),
    Pi,
    Fun,
    App,
    If,
}

const FORMS: [Form; 8] = [Type, Bool, Lit(true), Lit(false), Pi, Fun, App, If];
const WORDS: [&str; 8] = ["Type", "Bool", "true", "false", "pi", "fun", "app", "if"];
const PARTS: [usize; 8] = [0, 0, 0, 0, 2, 2, 2, 4];

/// Variables are de Bruijn indices. Every form but `App` binds one in its second part.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Term(pub Form, pub Vec<Term>);

pub const fn leaf(form: Form) -> Term {
    Term(form, Vec::new())
}

impl Term {
    fn parts(&self) -> impl Iterator<Item = (u32, &Term)> {
        self.1.iter().enumerate().map(|(place, part)| (u32::from(place == 1 && self.0 != App), part))
    }

    /// Puts `value(i)` for each variable `i` that is free under `depth` binders.
    pub fn substitute(&self, depth: u32, value: &dyn Fn(u32) -> Term) -> Term {
        match self.0 {
            Var(index) if index >= depth => value(index - depth).shift(depth),
            form => Term(form, self.parts().map(|(binds, part)| part.substitute(depth + binds, value)).collect()),
        }
    }

    pub fn shift(&self, by: u32) -> Term {
        if by == 0 { self.clone() } else { self.substitute(0, &|index| leaf(Var(index + by))) }
    }

    pub fn instantiate(&self, argument: &Term) -> Term {
        self.substitute(0, &|index| if index == 0 { argument.clone() } else { leaf(Var(index - 1)) })
    }

    pub fn show(&self, depth: u32) -> String {
        let word = FORMS.iter().position(|form| *form == self.0).map_or("", |place| WORDS[place]);
        let parts: String = self.parts().map(|(binds, part)| format!(" {}", part.show(depth + binds))).collect();
        match self.0 {
            Var(index) => format!("x{}", depth - 1 - index),
            Type | Bool | Lit(_) => word.to_owned(),
            App => format!("({word}{parts})"),
            Pi | Fun | If => format!("({word} x{depth}{parts})"),
        }
    }
}

fn read<'a>(words: &mut impl Iterator<Item = &'a str>, scope: &[&'a str]) -> Option<Term> {
    let first = words.next()?;
    if let Some(index) = scope.iter().rev().position(|name| *name == first) {
        return Some(leaf(Var(index as u32)));
    }
    let word = if first == "(" { words.next()? } else { first };
    let which = (0..8).find(|&which| WORDS[which] == word && (PARTS[which] > 0) == (first == "("))?;
    let (form, count) = (FORMS[which], PARTS[which]);
    let inner = if count > 0 && form != App { [scope, &[words.next()?]].concat() } else { scope.to_vec() };
    let parts = (0..count).map(|place| read(words, if place == 1 { &inner } else { scope })).collect::<Option<_>>()?;
    (count == 0 || words.next()? == ")").then_some(Term(form, parts))
}

impl Case for Term {
    const EXTENSION: &'static str = "tiny";

    fn print(&self) -> String {
        self.show(0)
    }

    fn parse(text: &str) -> Result<Self, Diagnostic> {
        let spaced = text.replace('(', " ( ").replace(')', " ) ");
        let mut words = spaced.lines().filter(|line| !line.starts_with("--")).flat_map(str::split_whitespace);
        let term = read(&mut words, &[]).filter(|_| words.next().is_none());
        term.ok_or_else(|| Diagnostic::new(Class::Parse, "term", Span::default(), "this is not a closed term"))
    }

    fn nodes(&self) -> usize {
        1 + self.1.iter().map(Term::nodes).sum::<usize>()
    }

    fn simplifications(&self) -> Vec<Self> {
        crate::rules::steps(self)
    }
}
