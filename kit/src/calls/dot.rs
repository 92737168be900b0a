//! Call graphs as DOT.

use std::collections::BTreeMap;

use super::graph::CallGraph;

/// The blocks that have a call, in one graph, or `None` if none has.
///
/// Parallel calls share an edge, with a line for each matrix. The calls of an offending cycle are red, and their
/// matrices are marked with `!`.
pub fn to_dot<S>(graphs: &[CallGraph<S>]) -> Option<String> {
    let mut lines = Vec::new();
    for judged in graphs.iter().filter(|judged| judged.graph.edge_count() > 0) {
        let name = |function| quoted(&judged.graph[petgraph::graph::NodeIndex::new(function)]);
        let cycle = judged.offence.as_ref().map_or(&[][..], |(cycle, _)| cycle);
        lines.extend((0..judged.graph.node_count()).map(|function| format!("{};", name(function))));
        let mut edges: BTreeMap<(usize, usize), BTreeMap<String, bool>> = BTreeMap::new();
        for edge in judged.graph.edge_indices() {
            let call = &judged.graph[edge];
            let matrices = edges.entry((call.caller, call.callee)).or_default();
            *matrices.entry(call.matrix.to_string()).or_default() |= cycle.contains(&edge);
        }
        for ((caller, callee), matrices) in edges {
            let marked =
                matrices.iter().map(|(matrix, &offends)| format!("{}{matrix}", if offends { "! " } else { "" }));
            let label = quoted(&marked.collect::<Vec<_>>().join("\n"));
            let style =
                if matrices.values().any(|&offends| offends) { ", color=red, fontcolor=red, penwidth=2" } else { "" };
            lines.push(format!("{} -> {} [label={label}{style}];", name(caller), name(callee)));
        }
    }
    (!lines.is_empty()).then(|| format!("digraph calls {{\n  {}\n}}\n", lines.join("\n  ")))
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}
