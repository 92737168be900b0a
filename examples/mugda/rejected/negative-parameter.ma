-- Figure 3.13: `A` is declared strictly positive, and is not.
data Fun (+ A : Set) : Set { fn : (A -> A) -> Fun A }
