//! Reads a whole program: each imported module after its heading, then the program's own module.

mod data;
mod terms;

use gainsay_engine::{Class, Diagnostic, Import};
use gainsay_kit::{Fuel, Judged, Level, Name, Reading, Scope, Shape, Tokens, scope_error};
use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::Token;
use super::syntax::{Declaration, Expr, Form, Program, Term};

/// The most nodes that the kind definitions of a program may add when they are written out.
const MAX_EXPANSION: u64 = 5_000_000;

/// A bound variable.
#[derive(Clone, Copy)]
struct Local<'text> {
    level: u32,
    /// For the recursive function of a μ: the datatype, which is a part of the names of the two variables before it.
    datatype: Option<&'text str>,
}

struct Global<'text> {
    level: u32,
    module: usize,
    /// For a constructor.
    datatype: Option<&'text str>,
}

struct Parser<'text> {
    tokens: Tokens<'text, Token>,
    declarations: Vec<Declaration>,
    globals: FxHashMap<&'text str, Vec<Global<'text>>>,
    locals: Scope<'text, Local<'text>>,
    depth: u32,
    /// Each module that has been read: its file, and the modules that it sees, itself among them.
    modules: Vec<(Option<&'text str>, FxHashSet<usize>)>,
    /// Whether a dash before a space ends the term, as in the proof of a ρ, or is an erased application.
    dash_ends: bool,
    expansion: Fuel,
}

/// The files that one module imports.
pub fn imports(text: &str) -> Vec<Import> {
    let Ok(mut tokens) = Tokens::<Token>::new(text) else { return Vec::new() };
    let mut imports = Vec::new();
    while tokens.peek().is_some() {
        if tokens.eat(Token::Import) && tokens.peek() == Some(Token::Name) {
            let name = tokens.text();
            imports.push(Import::new(format!("{name}.ced"), tokens.span(), format!("#file {name}\n")));
        }
        if tokens.peek() != Some(Token::Import) {
            tokens.advance();
        }
    }
    imports
}

impl Program {
    pub(super) fn read(text: &str) -> Judged<Self> {
        let mut parser = Parser {
            tokens: Tokens::new(text)?,
            declarations: Vec::new(),
            globals: FxHashMap::default(),
            locals: Scope::default(),
            depth: 0,
            modules: Vec::new(),
            dash_ends: false,
            expansion: Fuel::new(MAX_EXPANSION),
        };
        while parser.tokens.peek() == Some(Token::Heading) {
            let file = parser.tokens.advance().trim_start_matches("#file ");
            parser.module(Some(file))?;
        }
        parser.declarations.iter_mut().for_each(|declaration| declaration.imported = true);
        parser.module(None)?;
        match parser.tokens.peek() {
            Some(_) => Err(parser.tokens.unexpected("a definition, since a file has one module")),
            None => Ok(Self(parser.declarations)),
        }
    }
}

impl<'text> Reading<'text> for Parser<'text> {
    type Token = Token;

    fn tokens(&mut self) -> &mut Tokens<'text, Token> {
        &mut self.tokens
    }
}

impl<'text> Parser<'text> {
    fn module(&mut self, file: Option<&'text str>) -> Judged<()> {
        self.tokens.expect(Token::Module, "`module` and a name")?;
        self.tokens.expect(Token::Name, "the module's name")?;
        self.tokens.expect(Token::Dot, "`.`")?;
        let mut visible = FxHashSet::from_iter([self.modules.len()]);
        while self.tokens.eat(Token::Import) {
            let name = self.tokens.expect(Token::Name, "the name of a file, without `.ced`")?;
            let imported = self.modules.iter().find(|(file, _)| *file == Some(name));
            let (_, seen) = imported.ok_or_else(|| self.scope_error(format!("the file `{name}.ced` is not loaded")))?;
            visible.extend(seen);
            self.tokens.expect(Token::Dot, "`.`")?;
        }
        self.modules.push((file, visible));
        while !matches!(self.tokens.peek(), None | Some(Token::Heading | Token::Module)) {
            if self.tokens.eat(Token::Data) {
                self.datatype()?
            } else {
                self.definition()?
            }
            self.tokens.expect(Token::Dot, "`.`, to end the definition")?;
        }
        Ok(())
    }

    fn definition(&mut self) -> Judged<()> {
        let name = self.fresh_name("a definition")?;
        let classifier = self.if_after(Token::Colon, Self::term)?;
        let term = self.after(Token::Equals, "`=`", Self::term)?;
        let form = match classifier {
            None if name.starts_with('κ') => Form::Kind(term),
            classifier => Form::Definition(classifier, term),
        };
        self.declare(name, form, None);
        Ok(())
    }

    fn fresh_name(&mut self, wanted: &str) -> Judged<&'text str> {
        let name = self.tokens.expect(Token::Name, wanted)?;
        if self.visible(name).next().is_some() {
            Err(self.scope_error(format!("`{name}` is defined twice")))
        } else {
            Ok(name)
        }
    }

    fn declare(&mut self, name: &'text str, form: Form, datatype: Option<&'text str>) {
        let global = Global { level: self.depth, module: self.modules.len() - 1, datatype };
        self.globals.entry(name).or_default().push(global);
        self.declarations.push(Declaration { name: Name::written(name), form, imported: false });
        self.depth += 1;
    }

    fn visible(&self, name: &str) -> impl Iterator<Item = &Global<'text>> {
        let sees =
            |global: &&Global<'_>| self.modules.last().is_some_and(|(_, visible)| visible.contains(&global.module));
        self.globals.get(name).into_iter().flatten().filter(sees)
    }

    /// What the name that was taken last refers to.
    fn resolve(&self, name: &str) -> Judged<Term> {
        let span = self.tokens.previous_span();
        let variable = |level: u32| Term::at(span, Expr::variable(Level(level).within(self.depth)));
        if let Some(level) = self.locals.get(name).map(|local| local.level).or_else(|| self.variable_of_mu(name)) {
            return Ok(variable(level));
        }
        match self.visible(name).collect::<Vec<_>>()[..] {
            [] => Err(self.scope_error(format!("`{name}` is not in scope"))),
            [global] => match &self.declarations[global.level as usize].form {
                Form::Kind(kind) => {
                    let too_large = format!("the kind definitions, written out, have over {MAX_EXPANSION} nodes");
                    self.expansion
                        .burn(kind.nodes() as u64)
                        .map_err(|_| Diagnostic::new(Class::Limit, "size", span, too_large))?;
                    Ok(kind.shift(self.depth - global.level))
                }
                _ => Ok(variable(global.level)),
            },
            _ => Err(self.scope_error(format!("`{name}` is defined by two imported modules"))),
        }
    }

    /// The level of `I/rec`, `toI/rec` or `fromI/rec`.
    fn variable_of_mu(&self, name: &str) -> Option<u32> {
        let (prefix, recursion) = name.rsplit_once('/')?;
        let Local { level, datatype } = *self.locals.get(recursion)?;
        match prefix.strip_suffix(datatype?)? {
            "" => Some(level - 2),
            "to" | "from" => Some(level - 1),
            _ => None,
        }
    }

    fn bind(&mut self, name: &'text str, datatype: Option<&'text str>) {
        self.locals.push(name, Local { level: self.depth, datatype });
        self.depth += 1;
    }

    fn unbind(&mut self, count: usize) {
        (0..count).for_each(|_| self.locals.pop());
        self.depth -= count as u32;
    }

    fn scope_error(&self, message: String) -> Diagnostic {
        scope_error(self.tokens.previous_span(), message)
    }
}
