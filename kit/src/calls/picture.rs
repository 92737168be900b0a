//! A call graph as it is shown: who calls whom, the matrices where there are any, and a cycle in red.

use std::collections::BTreeMap;

use petgraph::algo::{is_cyclic_directed, kosaraju_scc};
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{EdgeRef, NodeFiltered};
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::CallGraph;

/// The functions of a program and their calls. Functions of one name share a node.
///
/// ```
/// use gainsay_kit::calls::Picture;
///
/// let mut picture = Picture::default();
/// picture.add_call("even", "odd");
/// picture.add_call("odd", "even");
/// picture.mark_loop(&["odd", "even"]);
/// assert!(picture.to_dot().unwrap().contains(r#""even" -> "odd" [color=red"#));
/// ```
#[derive(Default)]
pub struct Picture {
    graph: DiGraph<String, Arrow>,
    nodes: FxHashMap<String, NodeIndex>,
}

/// All the calls from one function to another.
#[derive(Default)]
struct Arrow {
    /// Each matrix, and whether the size-change criterion objects to it.
    matrices: BTreeMap<String, bool>,
    is_red: bool,
    /// Whether the call is known only from a loop: it leaves its block, or is of a function that was passed as an argument.
    is_indirect: bool,
}

impl Picture {
    /// The blocks that have a call, with their matrices. The cycles to which the criterion objects are red.
    pub fn of_blocks<'a, S: 'a>(blocks: impl IntoIterator<Item = &'a CallGraph<S>>) -> Self {
        let mut picture = Self::default();
        for CallGraph { graph, offence } in blocks.into_iter().filter(|block| block.graph.edge_count() > 0) {
            graph.node_weights().for_each(|name| picture.add_function(name));
            let cycle: FxHashSet<_> = offence.iter().flat_map(|(cycle, _)| cycle).collect();
            for call in graph.edge_references() {
                let offends = cycle.contains(&call.id());
                let arrow = picture.arrow(&graph[call.source()], &graph[call.target()]);
                *arrow.matrices.entry(call.weight().matrix.to_string()).or_default() |= offends;
                arrow.is_red |= offends;
            }
        }
        picture
    }

    /// Adds a function, unless it is there.
    pub fn add_function(&mut self, name: &str) {
        self.node(name);
    }

    /// Adds a call with no matrix, unless there is such a call.
    pub fn add_call(&mut self, caller: &str, callee: &str) {
        self.arrow(caller, callee);
    }

    fn node(&mut self, name: &str) -> NodeIndex {
        *self.nodes.entry(name.to_owned()).or_insert_with(|| self.graph.add_node(name.to_owned()))
    }

    fn arrow(&mut self, caller: &str, callee: &str) -> &mut Arrow {
        let (from, to) = (self.node(caller), self.node(callee));
        let edge = self.graph.find_edge(from, to).unwrap_or_else(|| self.graph.add_edge(from, to, Arrow::default()));
        &mut self.graph[edge]
    }

    /// Whether some function calls itself, directly or through others.
    pub fn has_cycle(&self) -> bool {
        is_cyclic_directed(&self.graph)
    }

    /// Makes red the calls of a loop, and no others: each of the `functions` calls the next, and the last the first.
    /// With no functions, nothing changes.
    pub fn mark_loop(&mut self, functions: &[impl AsRef<str>]) {
        if functions.is_empty() {
            return;
        }
        self.graph.edge_weights_mut().for_each(|arrow| arrow.is_red = false);
        for (caller, callee) in functions.iter().zip(functions.iter().cycle().skip(1)) {
            let written = self.graph.edge_count();
            self.arrow(caller.as_ref(), callee.as_ref()).is_red = true;
            self.graph.edge_weights_mut().skip(written).for_each(|new| new.is_indirect = true);
        }
    }

    /// Makes red the outermost cycle among the `functions` that a loop unfolds, where it is not known which calls which.
    /// The cycles below that one belong to calls that return.
    pub fn mark_loop_among(&mut self, functions: &[impl AsRef<str>]) {
        let unfolded: FxHashSet<_> = functions.iter().filter_map(|name| self.nodes.get(name.as_ref())).collect();
        let is_cycle = |members: &Vec<NodeIndex>| members.len() > 1 || self.graph.contains_edge(members[0], members[0]);
        // The components come with the callees first.
        let components = kosaraju_scc(&NodeFiltered::from_fn(&self.graph, |node| unfolded.contains(&node)));
        let cycle: FxHashSet<_> = components.into_iter().rfind(is_cycle).into_iter().flatten().collect();
        for edge in self.graph.edge_indices() {
            let ends = self.graph.edge_endpoints(edge);
            self.graph[edge].is_red |= ends.is_some_and(|(from, to)| cycle.contains(&from) && cycle.contains(&to));
        }
    }

    /// The picture as DOT, unless it is empty. An edge has a line for each matrix, with a `!` on those of a red edge to
    /// which the criterion objects. An indirect call is dashed.
    pub fn to_dot(&self) -> Option<String> {
        let name = |function: NodeIndex| quoted(&self.graph[function]);
        let mut lines: Vec<_> = self.graph.node_indices().map(|function| format!("{};", name(function))).collect();
        let mut calls: Vec<_> = self.graph.edge_references().collect();
        calls.sort_by_key(|call| (call.source(), call.target()));
        for call in calls {
            lines.push(format!("{} -> {}{};", name(call.source()), name(call.target()), call.weight().attributes()));
        }
        (!lines.is_empty()).then(|| format!("digraph calls {{\n  {}\n}}\n", lines.join("\n  ")))
    }
}

impl Arrow {
    fn attributes(&self) -> String {
        let marked = |(matrix, &offends)| format!("{}{matrix}", if offends && self.is_red { "! " } else { "" });
        let matrices: Vec<_> = self.matrices.iter().map(marked).collect();
        let mut attributes = Vec::new();
        attributes.extend((!matrices.is_empty()).then(|| format!("label={}", quoted(&matrices.join("\n")))));
        attributes.extend(self.is_red.then(|| "color=red, fontcolor=red, penwidth=2".to_owned()));
        attributes.extend(self.is_indirect.then(|| "style=dashed".to_owned()));
        if attributes.is_empty() { String::new() } else { format!(" [{}]", attributes.join(", ")) }
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `outer` and `inner` each call themselves, and the former calls the latter.
    fn red_calls(mark: impl FnOnce(&mut Picture)) -> Vec<String> {
        let mut picture = Picture::default();
        for (caller, callee) in [("inner", "inner"), ("outer", "inner"), ("outer", "outer")] {
            picture.add_call(caller, callee);
        }
        mark(&mut picture);
        let dot = picture.to_dot().unwrap().replace('"', "").replace("color=red, fontcolor=red, penwidth=2", "red");
        dot.lines().filter(|line| line.contains("red")).map(|line| line.trim().to_owned()).collect()
    }

    #[test]
    fn a_call_that_returns_is_no_part_of_the_loop() {
        assert_eq!(red_calls(|picture| picture.mark_loop_among(&["inner", "outer"])), ["outer -> outer [red];"]);
        assert_eq!(red_calls(|picture| picture.mark_loop_among(&["inner"])), ["inner -> inner [red];"]);
    }

    #[test]
    fn a_call_that_only_the_loop_shows_is_dashed() {
        let calls = red_calls(|picture| picture.mark_loop(&["outer", "inner"]));
        assert_eq!(calls, ["inner -> outer [red, style=dashed];", "outer -> inner [red];"]);
    }
}
