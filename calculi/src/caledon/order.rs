//! The order in which declarations are checked, since they may refer forward.

use gainsay_engine::{Class, Diagnostic, Probe};
use gainsay_kit::{Fuel, Judged, out_of_fuel};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;
use rustc_hash::FxHashMap;

use super::program::{Declaration, Program, Role};
use super::switches::Premise;
use super::syntax::{Expr, mark};

/// Declarations, by their places, that are checked together.
pub struct Group {
    pub members: Vec<usize>,
    pub is_circular: bool,
}

/// Each declaration after those that it mentions, and otherwise in the order of the file, with the queries last.
pub fn groups(program: &Program, probe: &Probe, fuel: &Fuel) -> Judged<Vec<Group>> {
    let declarations = &program.declarations;
    let (queries, constants): (Vec<_>, Vec<_>) =
        (0..declarations.len()).partition(|&at| declarations[at].role == Role::Query);
    let places: FxHashMap<&str, usize> = constants.iter().map(|&at| (&*declarations[at].name, at)).collect();
    let mut mentions = Vec::new();
    for &from in &constants {
        for term in declarations[from].terms() {
            fuel.burn(term.nodes() as u64).map_err(|_| out_of_fuel(term))?;
            term.for_each_marked(mark::CONSTANT, &mut |leaf| {
                let name = if let Expr::Constant(name) = &**leaf { name } else { "char" };
                mentions.extend(places.get(name).map(|&to| (from as u32, to as u32)));
            });
        }
    }
    let alone = |at| Group { members: vec![at], is_circular: false };
    let mut groups = match mentions.iter().all(|(from, to)| to < from) {
        true => constants.into_iter().map(alone).collect(),
        false => components(declarations.len(), &constants, &mentions),
    };
    for Group { members, .. } in groups.iter().filter(|group| group.is_circular) {
        if let Some(culprit) = members.iter().map(|&at| &declarations[at]).find(|it| !it.is_unsound)
            && !probe.premise(Premise::DeclarationsAreNotCircular, false)
        {
            return Err(circular(culprit, members.iter().map(|&at| &*declarations[at].name).take(8).collect()));
        }
    }
    groups.extend(queries.into_iter().map(alone));
    Ok(groups)
}

fn components(count: usize, roots: &[usize], mentions: &[(u32, u32)]) -> Vec<Group> {
    let mut graph = DiGraph::<(), ()>::new();
    (0..count).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(mentions);
    let components = kosaraju_scc(&graph);
    let mut component_of = vec![0; count];
    let mut unfinished = Vec::new();
    for (number, component) in components.iter().enumerate() {
        component.iter().for_each(|node| component_of[node.index()] = number);
        unfinished.push(component.len());
    }
    let mut walk = DfsPostOrder::empty(&graph);
    let mut groups = Vec::new();
    for &root in roots {
        walk.move_to(NodeIndex::new(root));
        while let Some(node) = walk.next(&graph) {
            let number = component_of[node.index()];
            unfinished[number] -= 1;
            if unfinished[number] == 0 {
                let mut members: Vec<_> = components[number].iter().map(|member| member.index()).collect();
                members.sort_unstable();
                groups.push(Group { is_circular: members.len() > 1 || graph.contains_edge(node, node), members });
            }
        }
    }
    groups
}

fn circular(culprit: &Declaration, cycle: Vec<&str>) -> Diagnostic {
    let message = format!("`{}` is declared in terms of itself", culprit.name);
    Diagnostic::new(Class::Type, "circularity", culprit.place.0, message)
        .note(format!("these depend on one another: {}", cycle.join(", ")))
        .note("`unsound` in place of `defn` allows that")
}
