-- Figure 4.1: this terminates, but nothing shows that `rev2` keeps the length of a list.
data List (+ A : Set) : Set { nil : List A; cons : A -> List A -> List A }
mutual {
  fun rev : (A : Set) -> List A -> List A {
    rev .A (nil A) = nil A;
    rev .A (cons A x rest) = cons A (rev1 A x rest) (rev2 A x rest) }
  fun rev1 : (A : Set) -> A -> List A -> A {
    rev1 .A a (nil A) = a;
    rev1 .A a (cons A x rest) = rev1 A x rest }
  fun rev2 : (A : Set) -> A -> List A -> List A {
    rev2 .A a (nil A) = nil A;
    rev2 .A a (cons A x rest) = rev A (cons A a (rev A (rev2 A x rest))) } }
