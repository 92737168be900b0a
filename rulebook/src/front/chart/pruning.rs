//! Which phrases cannot be part of a whole one. Without them, a long chain of operators is read in linear time.

use rustc_hash::FxHashMap;

use crate::model::lexicon::TokenId;
use crate::model::{Grammar, Notation, Operand, Piece, SortId, closure};

/// A sort, and the least level that a phrase of it needs to be of use.
pub(super) type Demand = (SortId, u8);

pub(super) struct Pruning {
    /// The least level with which a phrase of a sort can end before a token, or before any if that is `None`.
    before: FxHashMap<(SortId, Option<TokenId>), u8>,
    /// For each sort: whether a phrase of it can start with one of a lower level, by way of another sort.
    can_rise: Vec<bool>,
}

impl Pruning {
    pub(super) fn new(grammar: &Grammar, notations: &[&Notation]) -> Self {
        let can_rise = (0..grammar.sorts.len() as u16).map(|sort| can_rise(grammar, notations, SortId(sort))).collect();
        let mut pruning = Self { before: FxHashMap::default(), can_rise };
        // Each sort, with another whose phrases can end in one of its own.
        let mut endings = Vec::new();
        for notation in notations {
            for (index, item) in notation.items.iter().enumerate() {
                let Piece::Operand(operand) = item.piece else { continue };
                let operand = &notation.operands[operand];
                for sort in grammar[operand.sort].includes.iter().copied().chain([operand.sort]) {
                    match notation.items.get(index + 1).map(|next| &next.piece) {
                        Some(Piece::Token(token, _)) => _ = pruning.allow(sort, Some(*token), operand.level),
                        Some(Piece::Operand(_)) => _ = pruning.allow(sort, None, operand.level),
                        None if sort == notation.sort && notation.is_open_right() => {}
                        None => endings.push((sort, notation.sort)),
                    }
                }
            }
        }
        endings.sort();
        endings.dedup();
        let mut waiting: Vec<_> = pruning.before.keys().copied().collect();
        while let Some((outer, token)) = waiting.pop() {
            for &(inner, _) in endings.iter().filter(|(_, own)| *own == outer) {
                if pruning.allow(inner, token, 0) {
                    waiting.push((inner, token));
                }
            }
        }
        pruning
    }

    /// Says whether no phrase of `sort` was allowed there before.
    fn allow(&mut self, sort: SortId, token: Option<TokenId>, level: u8) -> bool {
        let known = self.before.get(&(sort, token)).copied();
        self.before.insert((sort, token), known.map_or(level, |known| known.min(level)));
        known.is_none()
    }

    /// Whether `token` can come after a phrase of `sort` that ends with one of the level `trail`.
    pub(super) fn may_precede(&self, sort: SortId, trail: u8, token: Option<TokenId>) -> bool {
        [token, None].iter().any(|&token| self.before.get(&(sort, token)).is_some_and(|&least| trail >= least))
    }

    /// What `operand` asks of a phrase, if a phrase that fails it cannot grow into one that meets it.
    pub(super) fn demand(&self, operand: &Operand) -> Option<Demand> {
        (operand.level > 0 && !self.can_rise[operand.sort.index()]).then_some((operand.sort, operand.level))
    }
}

fn can_rise(grammar: &Grammar, notations: &[&Notation], sort: SortId) -> bool {
    let grown = |corner: SortId| -> Vec<SortId> {
        let starts =
            |it: &Notation| it.items[0].piece.operand().is_some_and(|at| grammar.accepts(it.operands[at].sort, corner));
        notations.iter().filter(|it| it.sort != corner && starts(it)).map(|it| it.sort).collect()
    };
    closure(vec![sort], grown).into_iter().flat_map(grown).any(|own| grammar.accepts(sort, own))
}
