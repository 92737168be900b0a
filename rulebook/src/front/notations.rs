//! Makes a notation from the way in which a production, a judgment or a function is written in its declaration.

use gainsay_engine::Span;

use super::{Read, mistake, past_limit, require};
use crate::model::lexicon::{Class, Lexeme};
use crate::model::{
    FORMULA, Grammar, Item, MAX_CHILDREN, Meaning, Notation, NotationId, Operand, Piece, Relation, RelationId,
    RelationKind, SortId, level,
};

/// The most productions, judgments and functions in a file, with those that we add for each sort.
const MAX_NOTATIONS: usize = 1000;

/// The words that give a precedence, each followed by a level.
const SIDES: [(&str, Side); 3] = [("left", Side::Left), ("right", Side::Right), ("nonassoc", Side::Neither)];

/// The side on which an operator may have itself as an operand, without parentheses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
    Neither,
}

/// A notation, and what is said of it after its last token.
pub(super) struct Annotated<'a, 'b> {
    pub(super) lexemes: &'b [Lexeme<'a>],
    pub(super) precedence: Option<(Side, u8)>,
    /// For each `bind`: the variables, and the operands that have them in scope.
    binds: Vec<(Vec<&'b Lexeme<'a>>, Vec<&'b Lexeme<'a>>)>,
}

pub(super) fn span_of(lexemes: &[Lexeme<'_>]) -> Span {
    let ends = lexemes.first().zip(lexemes.last());
    ends.map(|(first, last)| first.span().to(last.span())).unwrap_or_default()
}

pub(super) fn is_word(lexeme: &Lexeme<'_>, word: &str) -> bool {
    lexeme.text == word && lexeme.class != Class::Quoted
}

impl<'a, 'b> Annotated<'a, 'b> {
    pub(super) fn read(lexemes: &'b [Lexeme<'a>]) -> Read<Self> {
        let side = |rest: &[Lexeme<'_>]| match rest {
            [word, number, ..] if number.class == Class::Number => SIDES.iter().find(|(name, _)| is_word(word, name)),
            _ => None,
        };
        let is_annotation = |&at: &usize| is_word(&lexemes[at], "bind") || side(&lexemes[at..]).is_some();
        let mut starts: Vec<_> = (1..lexemes.len()).filter(is_annotation).collect();
        starts.push(lexemes.len());
        let mut annotated = Self { lexemes: &lexemes[..starts[0]], precedence: None, binds: Vec::new() };
        for bounds in starts.windows(2) {
            let annotation = &lexemes[bounds[0]..bounds[1]];
            let names =
                |list: &'b [Lexeme<'a>]| list.iter().filter(|name| name.class != Class::Symbol).collect::<Vec<_>>();
            let wrong = |expected| mistake("annotation", span_of(annotation), format!("expected {expected}"));
            if let Some(&(_, side)) = side(annotation) {
                let level = annotation[1].text.parse().ok().filter(|&it| it <= level::HIGHEST && annotation.len() == 2);
                annotated.precedence = Some((side, level.ok_or_else(|| wrong("one level, from 0 to 20"))?));
            } else {
                let middle = annotation.iter().position(|word| is_word(word, "in"));
                let sides = middle.map(|middle| (names(&annotation[1..middle]), names(&annotation[middle + 1..])));
                let sides = sides.filter(|(variables, scopes)| !variables.is_empty() && !scopes.is_empty());
                annotated.binds.push(sides.ok_or_else(|| wrong("`bind x in b`, or `bind x, y in b, c`"))?);
            }
        }
        Ok(annotated)
    }

    /// The notation for phrases of `sort`. A word is an operand if it is a metavariable, and otherwise a token.
    pub(super) fn notation(&self, grammar: &mut Grammar, sort: SortId, meaning: Meaning) -> Read<Notation> {
        let mut notation = Notation::empty(sort, meaning, span_of(self.lexemes));
        for lexeme in self.lexemes {
            match grammar.sort_of_metavariable(lexeme.text).filter(|_| lexeme.class == Class::Word) {
                Some(own) => notation.push_operand(grammar.carrier(own), lexeme.text, lexeme.follows_space),
                None => notation.push_token(grammar, lexeme.text, lexeme.follows_space),
            }
        }
        for (variables, scopes) in &self.binds {
            for variable in variables {
                let binder = operand_named(&notation, variable)?;
                let message = format!("`{}` is not a variable, so it cannot be bound", variable.text);
                require(grammar.is_variable(notation.operands[binder].sort), "binder", variable.span(), message)?;
                notation.operands[binder].is_binder = true;
                for scope in scopes {
                    let scope = operand_named(&notation, scope)?;
                    notation.operands[scope].binders.push(binder);
                }
            }
        }
        let too_many = |operand: &Operand| operand.binders.len() > MAX_CHILDREN;
        if notation.children().count() > MAX_CHILDREN || notation.operands.iter().any(too_many) {
            return Err(past_limit(notation.span, format!("a notation may have at most {MAX_CHILDREN} operands")));
        }
        let binds_in_binder = notation.operands.iter().any(|operand| operand.is_binder && !operand.binders.is_empty());
        require(!binds_in_binder, "binder", notation.span, "a bound variable cannot be the scope of another")?;
        let is_itself = notation.items.len() == 1 && notation.is_open_left();
        require(!is_itself, "notation", notation.span, "a phrase cannot be written as just another of its own sort")?;
        notation.set_levels(self.precedence);
        Ok(notation)
    }
}

fn operand_named(notation: &Notation, name: &Lexeme<'_>) -> Read<usize> {
    let mut places = (0..notation.operands.len()).filter(|&index| notation.operands[index].name == name.text);
    let wrong = |what| mistake("binder", name.span(), format!("`{}` {what} in this production", name.text));
    match (places.next(), places.next()) {
        (Some(place), None) => Ok(place),
        (Some(_), Some(_)) => Err(wrong("occurs twice").note("tell the two apart by a mark, as in `b1` and `b2`")),
        (None, _) => Err(wrong("is no metavariable")),
    }
}

impl Notation {
    pub(super) fn empty(sort: SortId, meaning: Meaning, span: Span) -> Self {
        let level = level::ATOM;
        Self { sort, items: Vec::new(), operands: Vec::new(), level, meaning, is_built_in: false, span }
    }

    pub(super) fn push_operand(&mut self, sort: SortId, name: &str, follows_space: bool) {
        self.items.push(Item { piece: Piece::Operand(self.operands.len()), follows_space });
        self.operands.push(Operand { sort, name: name.to_owned(), level: 0, is_binder: false, binders: Vec::new() });
    }

    pub(super) fn push_token(&mut self, grammar: &mut Grammar, text: &str, follows_space: bool) {
        let id = if self.is_built_in { grammar.lexicon.adopt(text) } else { grammar.lexicon.declare(text) };
        self.items.push(Item { piece: Piece::Token(id, text.to_owned()), follows_space });
    }

    /// Adds a token that is only printed, so that it does not change how texts are cut.
    pub(super) fn push_unread_token(&mut self, grammar: &mut Grammar, text: &str, follows_space: bool) {
        self.items.push(Item { piece: Piece::Token(grammar.lexicon.adopt("("), text.to_owned()), follows_space });
    }

    /// Gives it and its operands their levels, by the `precedence` that the user gave, or else by its shape.
    pub(super) fn set_levels(&mut self, precedence: Option<(Side, u8)>) {
        let is_operand = |item: &Item| matches!(item.piece, Piece::Operand(_));
        let is_application = self.sort != FORMULA && self.items.len() > 1 && self.items[1..].iter().all(is_operand);
        let ends_in_operand = self.items.last().is_some_and(is_operand);
        let is_arrow = ["->", "=>", "→", "⇒", "⊸", "-o"].iter().any(|arrow| self.shape().contains(arrow));
        let by_shape = match (self.is_open_left(), self.is_open_right()) {
            _ if is_application => (Side::Left, level::APPLICATION),
            (true, true) if is_arrow => (Side::Right, level::ARROW),
            (true, true) => (Side::Left, level::INFIX),
            (true, false) if ends_in_operand => (Side::Left, level::LIST),
            (true, false) => (Side::Left, level::ARGUMENT),
            (false, _) if ends_in_operand && self.items.len() > 1 => (Side::Right, 0),
            (false, _) => (Side::Neither, level::ATOM),
        };
        let (side, own) = precedence.unwrap_or(by_shape);
        self.level = own;
        for index in 0..self.items.len() {
            let Piece::Operand(operand) = self.items[index].piece else { continue };
            let sort = self.operands[operand].sort;
            let neighbours = [index.checked_sub(1), Some(index + 1)].map(|at| self.items.get(at?)?.piece.operand());
            let is_juxtaposed = neighbours.into_iter().flatten().any(|other| self.operands[other].sort == sort);
            self.operands[operand].level = if index == 0 && self.is_open_left() {
                own + u8::from(side != Side::Left)
            } else if index + 1 == self.items.len() && sort == self.sort && (precedence.is_some() || !is_juxtaposed) {
                own + u8::from(side != Side::Right)
            } else if is_juxtaposed || is_application {
                level::ARGUMENT
            } else {
                0
            };
        }
    }
}

impl Grammar {
    pub(super) fn add_notation(&mut self, notation: Notation) -> Read<NotationId> {
        if self.notations.len() == MAX_NOTATIONS {
            return Err(past_limit(notation.span, format!("a file may have at most {MAX_NOTATIONS} notations")));
        }
        self.notations.push(notation);
        Ok(NotationId(self.notations.len() as u16 - 1))
    }

    /// The id that the next relation will get.
    pub(crate) fn next_relation(&self) -> RelationId {
        RelationId(self.relations.len() as u16)
    }

    /// Adds a relation that cannot be written.
    pub(crate) fn add_hidden(&mut self, kind: RelationKind, sorts: Vec<SortId>, inputs: Vec<bool>) -> RelationId {
        let id = self.next_relation();
        self.relations.push(Relation { kind, sorts, inputs, notation: None });
        id
    }

    /// Adds a relation that is written in `notation`. If that is not a formula, the relation is a function with a
    /// result of its sort. Its operands are inputs.
    pub(super) fn add_relation(&mut self, kind: RelationKind, mut notation: Notation) -> Read<RelationId> {
        let mut sorts: Vec<_> = notation.operands.iter().map(|operand| operand.sort).collect();
        let mut inputs = vec![true; sorts.len()];
        if notation.sort != FORMULA {
            sorts.push(notation.sort);
            inputs.push(false);
        }
        let id = self.add_hidden(kind, sorts, inputs);
        notation.meaning = Meaning::Relation(id);
        self[id].notation = Some(self.add_notation(notation)?);
        Ok(id)
    }
}
