//! Cases that are a program's text, for a test that knows no syntax tree, such as the run of another checker.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::case::{AnyCase, AnyGrammar, Grammar};
use crate::language::diagnostic::Diagnostic;

/// Texts that are measured and shrunk as the cases of another grammar are. Any text is a case.
pub(crate) struct Texts {
    pub(crate) extension: &'static str,
    /// Without one, a text is measured in words, and shrunk by its choices alone.
    pub(crate) model: Option<Arc<dyn AnyGrammar>>,
}

/// A text, and the case that it is. A near miss may be none.
pub(crate) struct Text {
    pub(crate) text: String,
    case: Option<AnyCase>,
}

impl Texts {
    pub(crate) fn read(&self, text: String) -> Text {
        Text { case: self.model.as_ref().and_then(|model| model.parse_any(&text).ok()), text }
    }
}

impl Hash for Text {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

impl Grammar for Texts {
    type Case = Text;

    fn extension(&self) -> &'static str {
        self.extension
    }

    fn print(&self, text: &Text) -> String {
        text.text.clone()
    }

    fn parse(&self, text: &str) -> Result<Text, Diagnostic> {
        Ok(self.read(text.to_owned()))
    }

    fn nodes(&self, text: &Text) -> usize {
        text.case.as_ref().map_or_else(|| text.text.split_whitespace().count(), |case| case.nodes)
    }

    fn simplifications(&self, text: &Text) -> Vec<Text> {
        let (Some(model), Some(case)) = (&self.model, &text.case) else { return Vec::new() };
        model
            .simplify_any(case)
            .into_iter()
            .map(|case| Text { text: model.print_any(&case), case: Some(case) })
            .collect()
    }
}
