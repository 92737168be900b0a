//! Call sets and orders that come from no program, as cases with a text form.
//!
//! A call set has a line for each call, such as `f -> g [< ?; ? ≤]`. `<=` may stand for `≤`. In a nested
//! call set, an entry may be a matrix too.

use std::rc::Rc;

use gainsay_engine::{Case, Diagnostic, Probe};
use gainsay_kit::calls::{Matrix, Order};
use gainsay_kit::{Fuel, OutOfFuel, Tokens, is_word, syntax_error, without_each};
use logos::Logos;

use super::graph::{Call, CallGraph, judge};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"\s+")]
#[logos(skip r"--[^\n]*")]
enum Token {
    #[regex(r"[A-Za-z0-9_'\u{80}-\u{10ffff}--[\s≤]]+", is_word)]
    Name,
    #[token("->")]
    Arrow,
    #[token("[")]
    Open,
    #[token("]")]
    Close,
    #[token(";")]
    Semicolon,
    #[token("?")]
    Unknown,
    #[token("≤")]
    #[token("<=")]
    AtMost,
    #[token("<")]
    Less,
}

/// Call matrices, which as a case are plain. Each function has the same arity, at least one, in all of them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CallSet {
    pub functions: Vec<Rc<str>>,
    /// The caller, the callee and the matrix.
    pub calls: Vec<(usize, usize, Matrix)>,
}

impl CallSet {
    pub fn judge(&self, probe: &Probe, fuel: &Fuel) -> Result<CallGraph, OutOfFuel> {
        let calls =
            self.calls.iter().cloned().map(|(caller, callee, matrix)| Call { caller, callee, matrix, site: None });
        judge(self.functions.iter().cloned(), calls.collect(), probe, fuel)
    }

    fn read(text: &str, nesting: &mut Nesting) -> Result<Self, Diagnostic> {
        let mut tokens = Tokens::new(text)?;
        let mut set = Self { functions: Vec::new(), calls: Vec::new() };
        let mut arities = Vec::new();
        while tokens.peek().is_some() {
            let start = tokens.span();
            let caller = tokens.expect(Token::Name, "a function")?;
            tokens.expect(Token::Arrow, "`->`")?;
            let callee = tokens.expect(Token::Name, "a function")?;
            let matrix = matrix(&mut tokens, nesting)?;
            let mut place = |name: &str, arity: usize| {
                let place = set.functions.iter().position(|known| &**known == name).unwrap_or_else(|| {
                    set.functions.push(name.into());
                    arities.push(arity);
                    arities.len() - 1
                });
                if arities[place] == arity {
                    return Ok(place);
                }
                let message = format!("`{name}` has {arity} arguments here, and {} before", arities[place]);
                Err(syntax_error(tokens.since(start), message))
            };
            let (caller, callee) = (place(caller, matrix.rows())?, place(callee, matrix.columns())?);
            set.calls.push((caller, callee, matrix));
        }
        Ok(set)
    }
}

impl Case for CallSet {
    const EXTENSION: &'static str = "calls";

    fn print(&self) -> String {
        let line = |(caller, callee, matrix): &(usize, usize, Matrix)| {
            format!("{} -> {} {matrix}\n", self.functions[*caller], self.functions[*callee])
        };
        self.calls.iter().map(line).collect()
    }

    fn parse(text: &str) -> Result<Self, Diagnostic> {
        Self::read(text, &mut Nesting::Refused)
    }

    fn nodes(&self) -> usize {
        self.calls.iter().map(|(_, _, matrix)| 1 + matrix.entries().count()).sum()
    }

    fn simplifications(&self) -> Vec<Self> {
        without_each(&self.calls).map(|calls| Self { calls, functions: self.functions.clone() }).collect()
    }
}

/// Call matrices of the extended order. Their nested matrices are plain, square, and all of one size.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct NestedCalls(pub CallSet);

impl NestedCalls {
    pub fn orders(&self) -> impl Iterator<Item = &Order> {
        self.0.calls.iter().flat_map(|(_, _, matrix)| matrix.entries()).map(|(.., order)| order)
    }
}

impl Case for NestedCalls {
    const EXTENSION: &'static str = "nested";

    fn print(&self) -> String {
        self.0.print()
    }

    fn parse(text: &str) -> Result<Self, Diagnostic> {
        CallSet::read(text, &mut Nesting::Allowed { size: None }).map(Self)
    }

    fn nodes(&self) -> usize {
        let inside = |order: &Order| if let Order::Nested(matrix) = order { matrix.entries().count() } else { 0 };
        self.0.nodes() + self.orders().map(inside).sum::<usize>()
    }

    fn simplifications(&self) -> Vec<Self> {
        self.0.simplifications().into_iter().map(Self).collect()
    }
}

/// Whether an entry may be a matrix.
enum Nesting {
    Refused,
    /// With the size of the first one that was read.
    Allowed {
        size: Option<usize>,
    },
}

fn matrix(tokens: &mut Tokens<'_, Token>, nesting: &mut Nesting) -> Result<Matrix, Diagnostic> {
    let start = tokens.span();
    tokens.expect(Token::Open, "`[`")?;
    let mut rows = vec![row(tokens, nesting)?];
    while tokens.eat(Token::Semicolon) {
        rows.push(row(tokens, nesting)?);
    }
    tokens.expect(Token::Close, "`;` or `]`")?;
    if rows.iter().any(|row| row.len() != rows[0].len()) {
        return Err(syntax_error(tokens.since(start), "the rows of this matrix differ in length"));
    }
    Ok(Matrix::new(rows.len(), rows[0].len(), |row, column| rows[row][column].clone()))
}

/// One order or more.
fn row(tokens: &mut Tokens<'_, Token>, nesting: &mut Nesting) -> Result<Vec<Order>, Diagnostic> {
    let mut orders = Vec::new();
    loop {
        if let (Some(Token::Open), Nesting::Allowed { size }) = (tokens.peek(), &mut *nesting) {
            orders.push(nested(tokens, size)?);
            continue;
        }
        orders.push(match tokens.peek() {
            Some(Token::Unknown) => Order::Unknown,
            Some(Token::AtMost) => Order::AtMost,
            Some(Token::Less) => Order::Less,
            _ if orders.is_empty() => return Err(tokens.unexpected("`<`, `≤` or `?`")),
            _ => return Ok(orders),
        });
        tokens.advance();
    }
}

fn nested(tokens: &mut Tokens<'_, Token>, size: &mut Option<usize>) -> Result<Order, Diagnostic> {
    let start = tokens.span();
    let inner = matrix(tokens, &mut Nesting::Refused)?;
    if [inner.rows(), inner.columns()] != [*size.get_or_insert(inner.rows()); 2] {
        let message = "the nested matrices must be square and of one size";
        return Err(syntax_error(tokens.since(start), message));
    }
    Ok(Order::Nested(Rc::new(inner)))
}

/// Three square matrices of plain orders, all of one size.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Orders(pub [Matrix; 3]);

impl Case for Orders {
    const EXTENSION: &'static str = "orders";

    fn print(&self) -> String {
        self.0.iter().map(|matrix| format!("{matrix}\n")).collect()
    }

    fn parse(text: &str) -> Result<Self, Diagnostic> {
        let mut tokens = Tokens::new(text)?;
        let start = tokens.span();
        let mut next = || matrix(&mut tokens, &mut Nesting::Refused);
        let matrices = [next()?, next()?, next()?];
        let size = matrices[0].rows();
        if tokens.peek().is_some() {
            Err(tokens.unexpected("the end of the file"))
        } else if matrices.iter().any(|matrix| matrix.rows() != size || matrix.columns() != size) {
            Err(syntax_error(tokens.since(start), "the matrices must be square and of one size"))
        } else {
            Ok(Self(matrices))
        }
    }

    fn nodes(&self) -> usize {
        self.0.iter().map(|matrix| matrix.entries().count()).sum()
    }
}
