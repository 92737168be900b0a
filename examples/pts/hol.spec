-- Higher-order logic, for --spec.
sorts * □ △
axioms * : □, □ : △
rules (*, *) (□, *) (□, □)
normalising
