data A : Set { a : A } data T : Set { leaf : A -> T; node : T -> T -> T }
fun f : T -> A { f (leaf x) = x; f (node x (leaf y)) = f x; f (node x (node y z)) = f (node y z) }
