//! A program in the export format of lean4export, version 3.1.0.

use std::fmt::Write;

use gainsay_calculi::cic::recursors::level::Level;
use gainsay_calculi::cic::recursors::signature::{Constant, Role};
use gainsay_calculi::cic::recursors::syntax::{Declaration, Global, Kind};
use serde_json::{Value, json};

use super::subject::{Item, Subject};
use super::table::{Entry, Notation, Table};
use crate::export::Exported;

struct Ndjson;

pub(super) fn print(subject: &Subject<'_>) -> Exported {
    let mut table = Table::<Ndjson>::new();
    table.line(&json!({ "meta": {
        "exporter": { "name": "gainsay", "version": env!("CARGO_PKG_VERSION") },
        "lean": { "githash": "", "version": "4.33.0" },
        "format": { "version": "3.1.0" },
    } }));
    table.items(&subject.items);
    table.finish(subject)
}

/// The keys of each line are in the order of the alphabet, as lean4export has them. Some readers count on that.
impl Notation for Ndjson {
    /// Name 0 is the empty one.
    fn name(table: &mut Table<Self>, name: &str) -> usize {
        let (prefix, last) = name.rsplit_once('.').map_or((0, name), |(prefix, last)| (table.name(prefix), last));
        let number = table.name_count() + 1;
        let _ = writeln!(table.text, r#"{{"in":{number},"str":{{"pre":{prefix},"str":{}}}}}"#, json!(last));
        number
    }

    fn entry(table: &mut Table<Self>, number: usize, entry: &Entry) {
        let x = if matches!(entry, Entry::Pi(..) | Entry::Lambda(..) | Entry::Let(..)) { table.name("x") } else { 0 };
        let binder = |ty, body| format!(r#"{{"binderInfo":"default","body":{body},"name":{x},"type":{ty}}}"#);
        let (table_key, key, value) = match entry {
            Entry::Next(below) => ("il", "succ", below.to_string()),
            Entry::Max(left, right) => ("il", "max", format!("[{left},{right}]")),
            Entry::IMax(left, right) => ("il", "imax", format!("[{left},{right}]")),
            Entry::Parameter(name) => ("il", "param", name.to_string()),
            Entry::Variable(index) => ("ie", "bvar", index.to_string()),
            Entry::Sort(level) => ("ie", "sort", level.to_string()),
            Entry::Constant(name, levels) => ("ie", "const", format!(r#"{{"name":{name},"us":{}}}"#, json!(levels))),
            Entry::Apply(function, argument) => ("ie", "app", format!(r#"{{"arg":{argument},"fn":{function}}}"#)),
            Entry::Pi(domain, body) => ("ie", "forallE", binder(domain, body)),
            Entry::Lambda(domain, body) => ("ie", "lam", binder(domain, body)),
            Entry::Let(ty, value, body) => {
                ("ie", "letE", format!(r#"{{"body":{body},"name":{x},"nondep":false,"type":{ty},"value":{value}}}"#))
            }
            Entry::Project(data, field, value) => {
                ("ie", "proj", format!(r#"{{"idx":{field},"struct":{value},"typeName":{data}}}"#))
            }
        };
        let _ = if key < table_key {
            writeln!(table.text, r#"{{"{key}":{value},"{table_key}":{number}}}"#)
        } else {
            writeln!(table.text, r#"{{"{table_key}":{number},"{key}":{value}}}"#)
        };
    }

    fn item(table: &mut Table<Self>, item: &Item) {
        let mut of_role = |is_wanted: fn(&Role) -> bool| -> Vec<Value> {
            item.constants.iter().filter(|it| is_wanted(&it.role)).map(|it| table.constant(it)).collect()
        };
        let line = match &item.declaration {
            Declaration::Definition(definition) => {
                let key = match definition.kind {
                    Kind::Theorem => "thm",
                    Kind::Opaque => "opaque",
                    _ => "def",
                };
                json!({ key: of_role(|_| true).pop() })
            }
            Declaration::Block(_) => json!({ "inductive": {
                "types": of_role(|role| matches!(role, Role::Data(_))),
                "ctors": of_role(|role| matches!(role, Role::Constructor(_))),
                "recs": of_role(|role| matches!(role, Role::Recursor(_))),
            } }),
        };
        table.line(&line);
    }
}

impl Table<Ndjson> {
    fn line(&mut self, value: &Value) {
        let _ = writeln!(self.text, "{value}");
    }

    fn globals(&mut self, names: &[Global]) -> Vec<usize> {
        self.names(names.iter().map(|name| &name.0))
    }

    fn constant(&mut self, Constant { name, levels, ty, role }: &Constant) -> Value {
        let name = self.name(&name.0);
        let mut object = match role {
            Role::Pending => json!({}),
            Role::Definition { kind, body, height } => {
                let mut object = match kind {
                    Kind::Theorem => json!({}),
                    Kind::Opaque => json!({ "isUnsafe": false }),
                    Kind::Abbreviation => json!({ "hints": "abbrev", "safety": "safe" }),
                    Kind::Irreducible => json!({ "hints": "opaque", "safety": "safe" }),
                    Kind::Regular | Kind::Evaluated => json!({ "hints": { "regular": height }, "safety": "safe" }),
                };
                object["value"] = json!(self.term(body));
                object["all"] = json!([name]);
                object
            }
            Role::Data(it) => json!({
                "numParams": it.parameters,
                "numIndices": it.indices,
                "all": self.globals(&it.all),
                "ctors": self.globals(&it.constructors),
                "numNested": it.nested,
                "isRec": it.is_recursive,
                "isReflexive": it.is_reflexive,
                "isUnsafe": false,
            }),
            Role::Constructor(it) => json!({
                "induct": self.name(&it.data.0),
                "cidx": it.place,
                "numParams": it.parameters,
                "numFields": it.fields,
                "isUnsafe": false,
            }),
            Role::Recursor(it) => {
                let rules = it.rules.iter().map(|rule| {
                    let constructor = self.name(&rule.constructor.0);
                    json!({ "ctor": constructor, "nfields": rule.fields, "rhs": self.term(&rule.right) })
                });
                json!({
                    "rules": rules.collect::<Vec<_>>(),
                    "all": self.globals(&it.all),
                    "numParams": it.parameters,
                    "numIndices": it.indices,
                    "numMotives": it.motives,
                    "numMinors": it.minors,
                    "k": it.k,
                    "isUnsafe": false,
                })
            }
        };
        // lean4export writes a level for each parameter, used or not, and some readers look that up.
        for parameter in levels.iter() {
            self.level(&Level::Parameter(parameter.clone()));
        }
        object["name"] = json!(name);
        object["levelParams"] = json!(self.names(levels.iter()));
        object["type"] = json!(self.term(ty));
        object
    }
}
