//! A typed syntax tree as JSON, for a checker with a syntax of its own. `docs/your-checker.md` gives the format.

#[cfg(feature = "calculi")]
mod cic;
#[cfg(feature = "calculi")]
mod mugda;
#[cfg(feature = "calculi")]
mod pts;
#[cfg(feature = "calculi")]
mod writing;

use serde_json::{Value, json};

use crate::export::Exported;
use crate::format::Format;

pub(crate) static FORMAT: Format = Format {
    name: "json",
    aliases: &[],
    extension: "json",
    joiner: '-',
    comment: None,
    is_corpus: false,
    exports: &[
        #[cfg(feature = "calculi")]
        ("pts", &pts::PureTypeSystems),
        #[cfg(feature = "calculi")]
        ("cic", &cic::EXPORT),
        #[cfg(feature = "calculi")]
        ("mugda", &mugda::Mugda),
    ],
};

impl Exported {
    /// Compares our [`claims`](Self::claims) with the normal forms in a checker's `output`: each is a line with the
    /// object `{"name": …, "normal_form": …}`. Gives how many are the same, or the name of one that is not.
    pub fn confirmed_by(&self, output: &str) -> Result<u64, &str> {
        let theirs: Vec<Value> = output.lines().filter_map(|line| serde_json::from_str(line).ok()).collect();
        let mut confirmed = 0;
        for (name, ours) in &self.claims {
            match theirs.iter().find(|line| line["name"] == **name).and_then(|line| line.get("normal_form")) {
                Some(theirs) if nameless(theirs, &mut Vec::new()) == nameless(ours, &mut Vec::new()) => confirmed += 1,
                Some(_) => return Err(name),
                None => {}
            }
        }
        Ok(confirmed)
    }
}

/// `term`, with a number for each bound name. The names of the binders around it are `bound`.
fn nameless<'a>(term: &'a Value, bound: &mut Vec<&'a Value>) -> Value {
    if let Some(level) = term.get("var").and_then(|name| bound.iter().rposition(|own| *own == name)) {
        return json!(level);
    } else if let Some(names) = term["binds"].as_array() {
        bound.extend(names);
        let body = nameless(&term["in"], bound);
        bound.truncate(bound.len() - names.len());
        return json!([names.len(), body]);
    }
    match term {
        Value::Object(fields) => fields.iter().map(|(key, value)| (key.clone(), nameless(value, bound))).collect(),
        _ => term.clone(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn normal_forms_are_compared_up_to_the_names_of_binders() {
        let lambda = |name, body| json!({ "lambda": { "sort": 0 }, "body": { "binds": [name], "in": body } });
        let first = |outer, inner| lambda(outer, lambda(inner, json!({ "var": outer })));
        let file = Exported { claims: vec![("k".to_owned(), first("a", "b"))], ..Exported::default() };
        let verdict =
            |name, term| file.confirmed_by(&format!("ok\n{}\n", json!({ "name": name, "normal_form": term })));
        assert_eq!(verdict("k", first("x", "y")), Ok(1));
        assert_eq!(verdict("k", first("x", "x")), Err("k"), "the inner binder hides the outer");
        assert_eq!(verdict("other", first("x", "x")), Ok(0));
    }
}
