//! The parts of a syntax tree that every calculus has.

use std::hash::Hash;

use gainsay_kit::{Index, Name, Shape, Tree};
use serde_json::{Value, json};

use crate::export::Exported;
use crate::exporting::Names;

/// The highest term that is written, since readers of JSON recurse.
pub(super) const MOST_HEIGHT: usize = 200;

/// The highest normal form that is claimed. We must be able to read a checker's own.
pub(super) const MOST_CLAIMED_HEIGHT: usize = 50;

/// The file for a program of `calculus`, with the keys of the object `own`.
pub(super) fn file(calculus: &str, is_accepted: bool, own: Value, claims: Vec<(String, Value)>) -> Exported {
    let mut file =
        json!({ "version": 1, "calculus": calculus, "verdict": if is_accepted { "accepted" } else { "rejected" } });
    for (key, value) in own.as_object().into_iter().flatten() {
        file[key] = value.clone();
    }
    file["normal_forms"] = Value::Object(claims.iter().cloned().collect());
    Exported { program: format!("{file}\n"), claims, ..Exported::default() }
}

/// A writer of syntax trees. It says how each form is written, and gets names and the usual forms.
pub(super) trait Writing {
    type Shape: Shape;
    type Global: Eq + Hash;

    fn names(&mut self) -> &mut Names<Self::Global>;

    fn term(&mut self, term: &Tree<Self::Shape>) -> Value;

    fn variable(&mut self, index: Index) -> Value {
        json!({ "var": *self.names().variable(index) })
    }

    /// `body`, under binders for `names`.
    fn scope<'n>(&mut self, names: impl IntoIterator<Item = &'n Name>, body: &Tree<Self::Shape>) -> Value {
        let names: Vec<_> = names.into_iter().map(|name| self.names().bind(name.as_str()).to_string()).collect();
        let body = self.term(body);
        self.names().unbind(names.len());
        json!({ "binds": names, "in": body })
    }

    /// The `form` `pi` or `lambda`.
    fn binder(&mut self, form: &str, name: &Name, [domain, body]: [&Tree<Self::Shape>; 2]) -> Value {
        json!({ form: self.term(domain), "body": self.scope([name], body) })
    }

    fn application(&mut self, function: &Tree<Self::Shape>, argument: &Tree<Self::Shape>) -> Value {
        json!({ "apply": self.term(function), "to": self.term(argument) })
    }

    fn local(&mut self, name: &Name, [ty, value, body]: [&Tree<Self::Shape>; 3]) -> Value {
        json!({ "let": self.term(value), "type": self.term(ty), "body": self.scope([name], body) })
    }

    fn definition(&mut self, name: &str, ty: &Tree<Self::Shape>, body: &Tree<Self::Shape>) -> Value {
        json!({ "define": name, "type": self.term(ty), "term": self.term(body) })
    }
}
