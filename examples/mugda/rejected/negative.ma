-- Figure 3.12: `Term` occurs left of an arrow.
data Term : Set { abs : (Term -> Term) -> Term }
