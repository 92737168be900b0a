-- Admissibility looks only at arguments of type `Size`, so a function into `Size` hides one from it.
data Unit : Set { unit : Unit }
sized codata Stream : Size -> Set { cons : (i : Size) -> Unit -> Stream i -> Stream ($ i) }
fun head : (g : Unit -> Size) -> Stream ($ (g unit)) -> Unit { head g (cons .(g unit) x rest) = x }
cofun loop : (i : Size) -> Stream i {
  loop ($ $ i) = cons ($ i) (head (\u -> i) (loop ($ i))) (loop ($ i)) }
eval let main : Unit = head (\u -> #) (loop #)
